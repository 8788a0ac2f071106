"""The worked solutions of damping, of a bandwidth and of Bode's asymptotes."""

from __future__ import annotations

from symresp.control.bandwidth import Bandwidth
from symresp.control.damping import WN, ZETA, Damping
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.values import AnalysisPage
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.scalars.polynomials import Poly, X, monic
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node
from symresp.systems.frequency.asymptotes import GAIN, Asymptotes
from symresp.systems.numbers.roots import factors_of
from symresp.systems.numbers.values import INFINITY


def damping_solution(result: Damping, style: Style) -> Document:
    """Read ω_n and ζ from the denominator, or from each pole."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "G")
    page.state_system("Find the natural frequency and the damping of each pole of")
    s, pole = page.variable, Name(page.letters.fresh("p"))
    if model.whole is not None and model.whole.zeta is not None:
        form = tree.add([tree.raised(s, 2), tree.multiply([tree.TWO, ZETA, WN, s]), tree.raised(WN, 2)])
        page.say("Compare its denominator with the standard form:")
        page.show(equation(page.polynomial_in(model.polynomial), form))
        page.say("The constant term gives the natural frequency, and the middle term then gives the damping:")
        page.show(page.write.relation(WN, model.whole.wn), page.write.relation(ZETA, model.whole.zeta))
    else:
        page.say("Its poles are the roots of {}.", page.polynomial_in(model.polynomial))
    if page.base.is_discrete:
        rate = tree.divide(tree.call("log", s), page.exact(page.base.time_unit))
        page.say("A pole {} stands for the pole {} in continuous time.", s, equation(pole, rate))
    damping = tree.Neg(tree.Ratio(tree.call("real_part", pole), WN))
    page.say("Each pole {} has {} and {}:", pole, equation(WN, tree.call("modulus", pole)), equation(ZETA, damping))
    page.inset(result)
    return page.document


def bandwidth_solution(result: Bandwidth, style: Style) -> Document:
    """Set the squared gain equal to a share of its value at 0."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "G")
    page.state_system("Find the bandwidth of")
    page.state_axis()
    assert model.at_start is not None
    size = tree.divide(page.in_frequency(model.axis.above), page.in_frequency(model.axis.below))
    page.say("Its DC gain is {}. At the bandwidth, the squared gain has fallen", page.exact(model.at_start))
    page.say("to {} of the square of that:", page.exact(model.share))
    level = page.exact(model.share * model.at_start**2)
    page.show(equation(size, level))
    if model.excess.degree() > 0:
        page.say("Clearing the fraction gives")
        page.show(equation(page.in_frequency(monic(model.excess)), tree.ZERO))
    page.say("No frequency solves this, so" if model.value is INFINITY else "The least frequency that solves this is")
    page.inset(result)
    return page.document


def _time_constant_factors(p: Poly, page: AnalysisPage) -> Node:
    """The factors of a polynomial, each with the constant term 1 unless it is the variable itself."""
    factors = ((q if q == X else q * (1 / q[0]), power) for q, power in factors_of(p))
    return tree.multiply(tree.raised(page.polynomial_in(q), power) for q, power in factors)


def asymptote_solution(result: Asymptotes, style: Style) -> Document:
    """Write the time-constant form, and add up the slopes."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "G")
    page.state_system("Find the asymptotes of the Bode magnitude plot of")
    gain, power = model.start
    top, bottom = (_time_constant_factors(p, page) for p in (model.function.num, model.function.den))
    if model.system.transform.top.has_delays:
        page.say("The delay does not change the magnitude, and is left out.")
    page.say("Give each factor the constant term 1, which leaves the gain {} in front:", GAIN)
    page.show(tree.divide(tree.multiply([page.exact(gain), top]), bottom))
    page.say("At low frequencies the slope is {} dB a decade,", tree.integer(20 * power))
    page.say("on a line that has the height of {} at {}.", tree.call("abs", GAIN), equation(page.omega, tree.ONE))
    page.say("Each zero adds 20 dB a decade from the frequency that is its distance from the origin,")
    page.say("and each pole takes as much away:")
    page.inset(result)
    return page.document
