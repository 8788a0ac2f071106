"""The worked solution of a root locus: the rules for sketching it, one by one."""

from __future__ import annotations

from symresp.control.root_locus import CENTROID, THETA, ExactLocus, RootLocus
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.values import AnalysisPage
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.scalars.polynomials import monic
from symresp.syntax import tree
from symresp.syntax.tree import Name
from symresp.systems.numbers.values import NOUGHT, order, parts


def _branches(page: AnalysisPage, locus: ExactLocus) -> None:
    top, bottom = locus.reduced
    page.say("The branches start at the poles {}.", page.roots_of(bottom))
    if top.degree():
        page.say("They end at the zeros {}, or at infinity.", page.roots_of(top))
    if locus.sign < 0:
        page.say("The leading coefficient is negative, so the rules are those for 0°.")
    count = "an odd" if locus.sign > 0 else "an even"
    page.say(f"A real point is on the locus if {count} number of real poles and zeros lie to its right")
    if locus.real_axis:
        page.conclude("(each counted as often as it occurs), which gives", [locus.segments_tree(page.write)])
    else:
        page.say("(each counted as often as it occurs), and none is.")


def _asymptotes(page: AnalysisPage, locus: ExactLocus) -> None:
    if locus.centroid is None:
        page.say("There are as many zeros as poles, so there are no asymptotes.")
        return
    count = tree.integer(len(locus.angles))
    zeros, poles = (page.exact(-monic(p)[p.degree() - 1]) if p.degree() else tree.ZERO for p in locus.reduced)
    page.say("The poles outnumber the zeros by {}, so as many branches go to infinity,", count)
    page.say("at the angles {}.", page.values(locus.angles, is_angle=True))
    page.say("Their asymptotes meet at the sum of the poles less that of the zeros, over this number:")
    difference = tree.Sum((poles, tree.Neg(tree.call("group", zeros) if isinstance(zeros, tree.Neg) else zeros)))
    page.show(equation(CENTROID, tree.Ratio(difference, count), page.write.brief(locus.centroid)))


def _breakaways(page: AnalysisPage, locus: ExactLocus) -> None:
    if locus.stationary.degree() < 1:
        page.say("The gain is nowhere stationary along the locus, so no branches meet.")
        return
    gain = equation(Name(locus.gain_name), tree.Neg(tree.Ratio(tree.ONE, page.at(page.variable))))
    page.say("Branches meet where the derivative of {} vanishes:", gain)
    page.show(equation(page.polynomial_in(monic(locus.stationary)), tree.ZERO))
    if not locus.breakaways:
        page.say("At no root is the gain real and at least 0, so there is no breakaway.")
        return
    page.say("The roots at which the gain is real and at least 0 are")
    for value, point in locus.breakaways:
        page.show(page.write.relation(page.variable, point), page.write.relation(Name(locus.gain_name), value))


def _crossings(page: AnalysisPage, locus: ExactLocus) -> None:
    boundary = "unit circle" if locus.is_discrete else "imaginary axis"
    if locus.runs_along_axis:
        page.say(f"The loop is real all along the {boundary}, so a branch that reaches it runs along it.")
        return
    page.state_axis()
    page.say(f"On the {boundary} the gain is real where")
    page.show(equation(page.in_frequency(monic(locus.axis.imaginary), is_odd=True), tree.ZERO))
    page.say("It is also positive at" if locus.crossings else "It is positive at none of these, so no branch crosses.")
    for gain, omega in locus.crossings:
        page.show(page.write.relation(page.omega, omega), page.write.relation(Name(locus.gain_name), gain))


def _directions(page: AnalysisPage, locus: ExactLocus) -> None:
    total = "180°" if locus.sign > 0 else "0°"
    if locus.departures or locus.arrivals:
        page.say(
            f"Close to a complex pole or zero, the angles from the zeros less those from the poles must make {total}."
        )
    for words, found in (("The departure from", locus.departures), ("The arrival at", locus.arrivals)):
        for point, angles in found:
            if order(parts(point)[1], NOUGHT, locus.assumptions) > 0:
                page.say(f"{words} {{}} is", page.write.brief(point))
                page.show(*(page.write.relation(THETA, angle, is_angle=True) for angle in angles))


def locus_solution(result: RootLocus, style: Style) -> Document:
    """Apply each rule in a paragraph of its own."""
    locus = model_of(result)
    page = AnalysisPage(locus.system, style, "L")
    gain = Name(locus.gain_name)
    characteristic = equation(tree.add([tree.ONE, tree.multiply([gain, page.at(page.variable)])]), tree.ZERO)
    page.state_system("Find the root locus of the open loop")
    page.say("The poles of the closed loop solve {}", characteristic)
    page.say("for {}.", tree.Relation((gain, tree.ZERO), ("≥",)))
    for rule in (_branches, _asymptotes, _breakaways, _crossings, _directions):
        with page.as_far_as_known():
            rule(page, locus)
        page.new_paragraph()
    page.say("In summary:")
    page.inset(result)
    return page.document
