"""The worked solutions of margins, of Nyquist's criterion and of steady-state errors."""

from __future__ import annotations

from symresp.control.margins import GAIN_CROSSOVER, GM, PHASE_CROSSOVER, PM, ExactMargins, Margins, negative_crossings
from symresp.control.nyquist import ExactNyquist, Nyquist
from symresp.control.steady_errors import CONSTANTS, ERRORS, ErrorConstants
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.values import AnalysisPage
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.scalars.polynomials import monic
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Name, Node
from symresp.systems.numbers.values import UNITY, affine, quotient

_HALF_TURN = tree.call("degrees", tree.integer(180))
_MOST_CROSSOVERS = 6


def _real_and_imaginary(page: AnalysisPage, model: ExactNyquist) -> None:
    page.state_axis()
    parts = model.axis
    imaginary = tree.multiply([Constant("j"), tree.call("group", page.in_frequency(parts.imaginary, is_odd=True))])
    top = tree.add([page.in_frequency(parts.real), *([] if parts.imaginary.is_zero() else [imaginary])])
    value = tree.divide(top, page.in_frequency(parts.below))
    if model.delay:
        lag = tree.multiply([Constant("j"), page.omega])
        value = tree.multiply([value, tree.call("exp", tree.Neg(tree.multiply([page.exact(model.delay), lag])))])
    page.say("Multiplying above and below by the conjugate of the denominator gives")
    page.show(equation(page.on_axis, value))


def _gain_margin(page: AnalysisPage, model: ExactMargins) -> None:
    size = tree.call("modulus", page.on_axis)
    if model.delay:
        lag = tree.multiply([page.exact(model.delay), page.omega])
        page.say("The delay leaves the gain as it is, and takes {} from the phase.", lag)
        page.say("The phase crossovers, at which the phase is {} up to whole turns,", tree.Neg(_HALF_TURN))
        page.say("are bracketed on the stretches where it only rises or only falls.")
    elif model.is_real_throughout:
        page.say("This is real at all frequencies. Where it is negative, the point nearest to -1 gives the margin.")
    else:
        page.say("At a phase crossover this is real and negative. The imaginary part vanishes where")
        page.show(equation(page.in_frequency(monic(model.axis.imaginary), is_odd=True), tree.ZERO))
    if not model.gain_margins:
        page.say("At no such frequency is the loop finite and negative, so the gain margin is infinite.")
        return
    page.say("The gain margin there is {}:", tree.Ratio(tree.ONE, size))
    for omega, margin in model.gain_margins[:_MOST_CROSSOVERS]:
        page.show(page.write.relation(PHASE_CROSSOVER, omega), page.write.relation(GM, margin))


def _phase_margin(page: AnalysisPage, model: ExactMargins) -> None:
    page.say("At a gain crossover {}, so", equation(tree.call("modulus", page.on_axis), tree.ONE))
    page.say("the numerator and the denominator have the same squared size:")
    page.show(equation(page.in_frequency(model.axis.above), page.in_frequency(model.axis.below)))
    if not model.phase_margins:
        page.say("No frequency solves this, so the phase margin is infinite.")
        return
    page.say("The phase margin there is {}:", tree.add([_HALF_TURN, tree.call("angle", page.on_axis)]))
    for omega, margin in model.phase_margins:
        page.show(page.write.relation(GAIN_CROSSOVER, omega), page.write.relation(PM, margin, is_angle=True))


def margin_solution(result: Margins, style: Style) -> Document:
    """Find the crossovers from the real part, the imaginary part and the size of the loop."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "L")
    page.state_system("Find the gain and phase margins of the open loop")
    _real_and_imaginary(page, model)
    for step in (_gain_margin, _phase_margin):
        page.new_paragraph()
        with page.as_far_as_known():
            step(page, model)
    page.new_paragraph()
    page.say("The margins that count are those nearest to instability:")
    page.inset(result)
    return page.document


def _count(name: str, count: int) -> Node:
    return equation(Name(name), tree.integer(count))


def _open_poles(page: AnalysisPage, model: ExactNyquist) -> None:
    boundary, region = ("unit circle", "outside it") if model.is_discrete else ("imaginary axis", "right of it")
    if model.function.order:
        page.say("Its poles are {}.", page.roots_of(model.function.den))
    page.say(
        f"The contour runs along the {boundary}, and encloses the poles {region}: {{}}.",
        _count("P", model.open_poles.right),
    )
    if model.open_poles.axis:
        page.say(f"It is indented round each pole on the {boundary}, so as to leave that pole out.")
        page.say("The image of an indentation is a clockwise arc of infinite radius, of half a turn for each pole.")


def _crossings(page: AnalysisPage, model: ExactNyquist) -> None:
    if model.delay:
        page.say("The curve can pass left of -1 only while the gain exceeds 1,")
        page.say("so the phases at the gain crossovers tell how often it does.")
    elif model.axis.imaginary.is_zero():
        page.say("The curve lies on the real axis.")
    elif found := negative_crossings(model, model.axis.imaginary):
        page.say("Where the imaginary part vanishes, the curve meets the negative real axis:")
        for omega, margin in found:
            value = affine(quotient(UNITY, margin), -UNITY.scalar)
            page.show(page.write.relation(page.omega, omega), page.write.relation(Name(page.letter), value))
    else:
        page.say("At no frequency is it finite, real and negative.")
    if model.encirclements is None:
        page.say("So the curve goes through -1, and the closed loop has a pole on the contour.")
        return
    page.say(
        "With its mirror image for the negative frequencies, the number of times that it goes clockwise round -1 is"
    )
    page.say("{}.", _count("N", model.encirclements))
    page.say("The closed loop has {} unstable poles:", equation(Name("Z"), tree.add([Name("N"), Name("P")])))


def nyquist_solution(result: Nyquist, style: Style) -> Document:
    """Count the unstable poles of the open loop, and the encirclements."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "L")
    page.state_system("Decide by Nyquist's criterion whether negative feedback is stable round the loop")
    with page.as_far_as_known():
        _open_poles(page, model)
    page.new_paragraph()
    _real_and_imaginary(page, model)
    with page.as_far_as_known():
        _crossings(page, model)
    page.inset(result)
    return page.document


def error_solution(result: ErrorConstants, style: Style) -> Document:
    """Take the three limits, and apply the final value theorem."""
    model = model_of(result)
    page = AnalysisPage(model.system, style, "L")
    page.state_system("Find the type, the error constants and the steady-state errors of the open loop")
    point = page.exact(page.base.constant_pole)
    page.say(
        "Its type is the number of its poles at {}, which is {}.",
        equation(page.variable, point),
        tree.integer(model.system_type),
    )
    factor: Node = page.variable
    if model.is_discrete:
        factor = tree.divide(tree.add([page.variable, tree.integer(-1)]), page.exact(page.base.time_unit))
    page.say("The error constants are")
    for degree, name in enumerate(CONSTANTS):
        limit = tree.call("limit", tree.multiply([tree.raised(factor, degree), page.at(page.variable)]), point)
        page.show(equation(name, limit, page.write.brief(model.constant(degree))), mark="," if degree < 2 else ".")
    if model.may_be_stable:
        page.say("The error is the input divided by {}.", tree.add([tree.ONE, page.at(page.variable)]))
        page.say(
            "While the closed loop is stable, the final value theorem gives for the step, the ramp and the parabola"
        )
        divisors = [tree.add([tree.ONE, CONSTANTS[0]]), *CONSTANTS[1:]]
        page.show(*(equation(error, tree.Ratio(tree.ONE, divisor)) for error, divisor in zip(ERRORS, divisors)))
    else:
        page.say("The final value theorem does not apply:")
    page.inset(result)
    return page.document
