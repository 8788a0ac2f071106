"""The worked solutions that take the route of the convolution integral."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import irreducible_form
from symresp.derivations.solutions.equations import state_initial_values
from symresp.derivations.solutions.responses import GivenResponse, GivenTransform, source_of, state_transform
from symresp.derivations.solving.convolution_integral import integrate_convolution
from symresp.derivations.solving.operators import OperatorForm
from symresp.derivations.solving.stating import page_for, stated
from symresp.derivations.solving.waves import wave_formula, wave_of
from symresp.derivations.transforming.convolution import Convolved
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.transforming.inversion import Inversion, digits_for
from symresp.derivations.writing.agreement import require_same_transform
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation, look_alike
from symresp.derivations.writing.page import Page, Working
from symresp.equations.solution import ExactSolution
from symresp.errors import UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.printing.results.signals import formula_of, remarks_of
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.polynomials import ONE
from symresp.signals.operations import waveform_of_signal
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Node


def _invert(inversion: Inversion, parts: dict[str, RationalFunction]) -> None:
    """Write the inverse of transforms that the page has just defined."""
    page = inversion.page
    for name, function in parts.items():
        label, y = page.transform(name), exact_signal(Transform.of(function), page.context)
        inversion.add(name, y, Working(label, page.rational(function, page.exact), label), is_final=False)
    inversion.finish()


def _meanings(page: Page, parts: dict[str, RationalFunction]) -> list[Node]:
    return [equation(page.transform(name), page.rational(function, page.exact)) for name, function in parts.items()]


def _conclude(page: Page, name: str, y: ExactSignal, reached: Transform, earlier: Node | None = None) -> None:
    """End in the solver's formula, unless the page has just shown it."""
    require_same_transform(reached, y)
    formula = formula_of(y, page.style.but(name=None)).node
    if earlier is not None or not look_alike(formula, page.last_side):
        page.say("Hence")
        page.show(equation(page.signal(name), *filter(None, [earlier, formula])))
    page.holds_for(remarks_of(y))


def _respond(
    page: Page, name: str, source: str, kernel: RationalFunction, forcing: Waveform, y: ExactSignal, system: str = ""
) -> None:
    """Write the steps from Y = Y₀ + H·F, which ends a sentence that is open. A `system` that was stated is that H."""
    free = y.split.free.undelayed.reduced if y.split else RationalFunction(0)
    if kernel.relative_degree < 1 or not forcing.pieces:
        raise UnsupportedError("the route convolution needs an input, and a strictly proper system")
    inversion = Inversion(page, "auto", 2)
    impulse = system or page.letters.signal("h", "w", "q")
    parts = {page.letters.signal(subscripted(name, "0"), subscripted(name, "c")): free} if free else {}
    product = tree.multiply([page.transform(impulse), page.transform(source)])
    whole = tree.add([*map(page.transform, parts), product])
    page.show_with_definitions(
        equation(page.transform(name), whole), meanings=_meanings(page, parts if system else parts | {impulse: kernel})
    )
    _invert(inversion, parts | {impulse: kernel})
    page.say("By {},", inversion.table.cite_convolution())
    label = page.signal(page.letters.signal(subscripted(name, "p"))) if free else page.signal(name)
    if free:
        page.say("the forced part is")
    driven = integrate_convolution(page, label, wave_of(kernel, page.context), forcing)
    total = tree.add([*map(page.signal, parts), label]) if free else None
    _conclude(page, name, y, driven + Transform.of(free), total)


def equation_by_convolution(solution: ExactSolution, form: OperatorForm, style: Style) -> Document:
    """The worked solution of one equation with initial values: the free response, and the input convolved."""
    problem, solutions = solution.problem, solution.solutions
    (name,), ((operator,),) = problem.unknowns, form.operators
    page = page_for(solution, style)
    state_initial_values(page, solution, stated(page, solution, solution.fit.before))
    y = solutions.signal(solutions.member[name])
    driven = solutions.member[name].driven * Transform.of(RationalFunction.of(operator))
    forcing = waveform_of_signal(exact_signal(driven, page.context), Scope(page.context), "a worked solution")
    defined = [
        x for x in problem.inputs if not (problem.input_wave(x, Scope(page.context)).transform(page.base) - driven.top)
    ]
    source = defined[0] if defined else page.letters.signal("f", "g", "r")
    if not defined:
        page.say("Write {} for the forcing.", equation(page.signal(source), wave_formula(page, forcing)))
    page.say("Transforming the equation and solving for {} gives", page.transform(name))
    _respond(page, name, source, RationalFunction.of(ONE, operator), forcing, y)
    return page.document


def response_by_convolution(given: GivenResponse, style: Style) -> Document:
    """The worked solution of the response of a system from rest, as its impulse response convolved with the input."""
    y, system = given.signal, given.system
    if (
        given.drive.wave is None
        or system.transform.is_loop
        or system.transform.top.has_delays
        or y.split
        and y.split.free.top
    ):
        raise UnsupportedError(
            "the route convolution needs a system at rest with no delay, and a formula for its input"
        )
    page = Page(y.context, style, digits=digits_for([y], style))
    name = style.name or page.letters.signal(*(x for x in ("y", "z", "w") if x != given.input_label))
    source = source_of(page, given)
    page.say("Find the response, from rest, of the system")
    impulse = page.letters.signal(*filter(None, ((given.system_label or "").lower(), "g", "h", "w")))
    page.show(equation(page.transform(impulse), transform_tree(page, system.transform)), mark="")
    page.conclude("to the input", [equation(page.signal(source.name), source.typed)])
    page.say("The response has the transform")
    _respond(page, name, source.name, system.transform.undelayed, given.drive.wave, y, impulse)
    return page.document


def _two_factors(function: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
    """Two strictly proper functions with this product. The first has one power of one factor, or all of that factor."""
    bottom = function.bottom
    for place, (factor, power) in reversed(list(enumerate(bottom))):
        own = power if len(bottom) > 1 else (power + 1) // 2
        rest = (*bottom[:place], *bottom[place + 1 :], *([(factor, power - own)] if own < power else []))
        first, second = RationalFunction(function.gain, function.top, ((factor, own),)), RationalFunction(1, (), rest)
        if rest and first.relative_degree > 0:
            return first, second
    raise UnsupportedError("this transform is no product of two strictly proper ones; take the route transform")


def inverse_by_convolution(given: GivenTransform, style: Style) -> Document:
    """The worked solution of an inverse transform, as the convolution of the inverses of two factors."""
    y = given.signal
    if y.transform.is_loop or y.transform.top.has_delays:
        raise UnsupportedError("the route convolution needs a transform with no delay; take the route transform")
    page = Page(y.context, style, digits=digits_for([y], style))
    name, _ = state_transform(page, given)
    factors = _two_factors(irreducible_form(page, y.transform.undelayed))
    parts = {page.letters.signal("g", "h", "v", "w"): function for function in factors}
    page.say("It is a product,")
    product = tree.multiply(map(page.transform, parts))
    page.show_with_definitions(equation(page.transform(name), product), meanings=_meanings(page, parts))
    inversion = Inversion(page, "auto", 2)
    _invert(inversion, parts)
    page.say("By {},", inversion.table.cite_convolution())
    reached = integrate_convolution(page, page.signal(name), *(wave_of(function, page.context) for function in factors))
    _conclude(page, name, y, reached)
    return page.document


def convolution_by_integral(given: Convolved, style: Style) -> Document:
    """The worked solution of f ⋆ g from its definition."""
    if len(given.operands) != 2:
        raise UnsupportedError("the route convolution takes two signals; take the route transform")
    page = Page(given.signal.context, style, tree.names(given.typed), digits_for([given.signal], style))
    name = style.name or page.letters.signal("y", "z", "x")
    page.say("Find")
    page.show(equation(page.signal(name), given.typed))
    page.say("By the definition of the convolution,")
    _conclude(page, name, given.signal, integrate_convolution(page, page.signal(name), *given.operands))
    return page.document
