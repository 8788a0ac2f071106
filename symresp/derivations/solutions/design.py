"""The worked solutions of step metrics and of optimal zeros."""

from __future__ import annotations

from symresp.derivations.solutions.responses import GivenResponse, response_solution
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation, matrix
from symresp.derivations.writing.page import Page
from symresp.design.controllers import PidTracking, Reduction, Tracking
from symresp.design.step_table import StepInfo
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum, Transform
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.reading.inputs import Input
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name

_RESPONSES = ("impulse responses", "step responses", "ramp responses")


def metrics_solution(info: StepInfo, route: str, style: Style) -> Document:
    """Find the step response, and read the metrics from it."""
    model = model_of(info)
    y, levels = model.response, model.levels
    gain = y.transform * Transform.monomial(1)
    if not gain.is_loop:
        gain = Transform(DelaySum((delay, function.reduced) for delay, function in gain.top))
    step = GivenResponse(ExactSystem(gain, y.context), Input.read("step", Scope(y.context)), y, standard="step")
    page = Page(y.context, style)
    low, high, band = (Numerals(decimal=True)(100 * share) for share in levels)
    page.say("The rise is timed from the first time at {} % of the final value to the first at {} %.", low, high)
    page.say("The response has settled once it stays within {} % of that value.", band)
    page.say("A peak is where the slope vanishes or the response jumps. Solving for these times gives the metrics:")
    page.inset(info)
    return (*response_solution(step, route, style), *page.document)


def tracking_solution(tracking: Tracking, style: Style) -> Document:
    """State the error as a quadratic form in the coefficients, and minimise it."""
    best = model_of(tracking)
    page = Page(best.context, style)
    s, degree = page.base.frequency, len(best.coefficients) - 1
    letters = {PidTracking: "GWN", Reduction: "GRN"}.get(type(tracking), "GRC")
    plant, reference, polynomial = (Applied(page.letters.fresh(name), 0, s) for name in letters)
    gram, overlaps, row = (Name(page.letters.fresh(name)) for name in "ADc")
    compared = _RESPONSES[best.order] if best.order < len(_RESPONSES) else f"responses of order {best.order}"
    product = tree.multiply([polynomial, plant])
    if isinstance(tracking, PidTracking):
        page.say(
            "Write the controller as {}, and the open loop wanted as {}.",
            *(tree.Ratio(x, s) for x in (polynomial, reference)),
        )
    page.say("Find the polynomial {} of degree {}", polynomial, tree.integer(degree))
    page.say(
        f"for which the {compared} of {{}} and {{}} have the least integral squared difference, where",
        product,
        reference,
    )
    page.show(
        *(
            equation(x, page.rational(f, page.exact))
            for x, f in ((plant, best.plant), (reference, best.reference.reduced))
        )
    )
    k = Name(page.letters.fresh("k", "m"))
    page.say("The difference is linear in the row {} of the coefficients, taken by rising power.", row)
    if best.order:
        page.say("Only the transient parts of the responses enter the integral.")
    page.say("Let {} hold the inner products of the responses of", gram)
    page.say("{} with each other,", tree.multiply([tree.Power(s, k), plant]))
    page.say("and {} those with the response of {}:", overlaps, reference)
    page.show(equation(gram, matrix([list(map(page.exact, entries)) for entries in best.gram])), mark=",")
    page.show(equation(overlaps, matrix([list(map(page.exact, best.overlaps))])))
    if best.held:
        page.say("The steady states agree if the Taylor series of {} and {} at", product, reference)
        page.say("{} agree up to the power {}.", equation(s, tree.ZERO), tree.integer(best.held - 1))
        page.say("Minimising under that condition, by Lagrange's method, gives")
    else:
        page.say("The integral is least where {}, which gives", equation(tree.multiply([row, gram]), overlaps))
    page.show(equation(row, matrix([list(map(page.exact, best.coefficients))])))
    page.say("So the result, with the integral that it leaves, is:")
    page.inset(tracking)
    return page.document
