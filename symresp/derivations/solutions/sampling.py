"""The worked solution of sampling a continuous system."""

from __future__ import annotations

from math import lcm
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.pairs.tables import table_of
from symresp.derivations.transforming.forward import ForwardSteps
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation, is_rounded
from symresp.derivations.writing.page import Page
from symresp.model.system import ExactSystem
from symresp.model.transform import Transform
from symresp.printing.results.signals import formula_of
from symresp.printing.results.systems import system_statement
from symresp.printing.results.table_form import forward_tree
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.generators import Exponential, scalar_generators
from symresp.scalars.polynomials import ONE, X
from symresp.scalars.properties import summands
from symresp.signals.operations import waveform_of_signal
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Applied, Name, Node, Ratio


class Sampled(NamedTuple):
    """A continuous system, and its equivalent by one method of `c2d`."""

    continuous: ExactSystem
    discrete: ExactSystem
    method: str


class _Invariance(NamedTuple):
    """A method that keeps the response to one input at the samples."""

    input: str
    integrations: int  # from the impulse to that input


_DIGITS = 4
_NAMES = {
    "zoh": "under a zero-order hold",
    "foh": "under a triangular first-order hold",
    "impulse": "by impulse invariance",
    "tustin": "by Tustin's rule",
    "matched": "by matched poles and zeros",
}
_INVARIANCES = {"impulse": _Invariance("impulse", 0), "zoh": _Invariance("step", 1), "foh": _Invariance("ramp", 2)}


def _result(page: Page, given: Sampled) -> list[Node]:
    """The discrete system as `c2d` prints it, and in decimals too if it has exponentials of numbers."""
    style = page.style.but(name=None)
    exact = system_statement(given.discrete, style.but(digits=None)).right
    function = given.discrete.transform.undelayed
    if (
        any(isinstance(g, Exponential) for g in scalar_generators(function.gain))
        and function.top
        and not is_rounded(exact)
    ):
        whole = fmpq(lcm(*(int(term.coefficient.q) for c in function.num.coeffs() for term in summands(c))))
        below = tree.multiply([page.exact(whole), page.product(function.bottom, page.exact)])
        exact = over(page.polynomial(function.num * whole, page.exact), below)
    if given.discrete.transform.parameters or style.exact or is_rounded(exact):
        return [exact]
    rounded = system_statement(given.discrete, style.but(digits=style.digits or _DIGITS, form="expanded")).right
    return [exact, rounded] if is_rounded(rounded) else [exact]


def _by_response(page: Page, given: Sampled, kept: _Invariance, label: Node) -> None:
    """The samples of the continuous response are the discrete response to the samples of the input."""
    base, period, style = page.base, page.base.time_unit, page.style.but(name=None)
    inputs = [
        RationalFunction(1 / period),
        base.transform_of_mode(base.constant_pole, ONE),
        base.transform_of_mode(base.constant_pole, X * period),
    ]
    source = inputs[kept.integrations]
    response = given.continuous.transform * Transform.monomial(-kept.integrations)
    y = exact_signal(response, given.continuous.context)
    samples = exact_signal(given.discrete.transform * Transform.of(source), page.context)
    name = page.letters.signal("y", "w", "v")
    page.say("The {} response is", kept.input)
    page.show(equation(Applied(name, 0, y.base.time), formula_of(y, style).node))
    page.say("At {} it is", equation(y.base.time, times(Numerals(decimal=True)(period), base.time)))
    page.show(equation(page.signal(name), formula_of(samples, style).node), mark=",")
    page.say("which has the transform")
    wave = waveform_of_signal(samples, Scope(page.context), "a worked solution")
    rows = forward_tree(samples, page.exact) if wave.roots else ForwardSteps(table_of(page), wave).transform()
    page.show(equation(page.transform(name), rows))
    if kept.integrations:
        page.say("Divide by {}, the transform of the sampled {}:", page.rational(source, page.exact), kept.input)
    else:
        page.say("Multiply by the sample time:")
    quotient = tree.multiply([page.rational(RationalFunction(1) / source, page.exact), page.transform(name)])
    page.show(equation(label, quotient, *_result(page, given)))


def sampling_solution(given: Sampled, style: Style) -> Document:
    old = Page(given.continuous.context, style)
    page = Page(given.discrete.context, style, old.base.variables)
    s, z, period = old.base.frequency, page.base.frequency, Numerals(decimal=True)(page.base.time_unit)
    letter = page.letters.fresh("G", "H", "P")
    label = Applied(page.letters.fresh(f"{letter}_d"), 0, z)
    page.say(f"Find the discrete equivalent, {_NAMES[given.method]} with the sample time {{}}, of", period)
    page.show(equation(Applied(letter, 0, s), transform_tree(old, given.continuous.transform)))
    if given.method in _INVARIANCES:
        _by_response(page, given, _INVARIANCES[given.method], label)
        return page.document
    if given.method == "tustin":
        quotient = Ratio(page.polynomial(X - 1), page.polynomial(X + 1))
        page.say("Put {}:", equation(s, tree.multiply([page.exact(2 / page.base.time_unit), quotient])))
    else:
        root = Name(page.letters.fresh("p", "q", "lambda"))
        image = tree.call("exp", tree.multiply([period, root]))
        page.say("Move each pole and zero {} to {},", root, image)
        page.say("and all zeros at infinity but one to {}.", tree.integer(-1))
        page.say("Choose the gain that agrees at low frequency:")
    page.show(equation(label, *_result(page, given)))
    return page.document
