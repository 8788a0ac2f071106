"""The worked solution of sampling a continuous system."""

from __future__ import annotations

from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Page
from symresp.model.system import ExactSystem
from symresp.model.transform import Transform
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.scalars.polynomials import ONE, X
from symresp.syntax import tree
from symresp.syntax.fractions import times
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


_NAMES = {
    "zoh": "under a zero-order hold",
    "foh": "under a triangular first-order hold",
    "impulse": "by impulse invariance",
    "tustin": "by Tustin's rule",
    "matched": "by matched poles and zeros",
}
_INVARIANCES = {"impulse": _Invariance("impulse", 0), "zoh": _Invariance("step", 1), "foh": _Invariance("ramp", 2)}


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
    page.say("At {} it is", equation(y.base.time, times(page.exact(period), base.time)))
    page.show(equation(page.signal(name), formula_of(samples, style).node), mark=",")
    page.say("which has the transform")
    page.show(equation(page.transform(name), transform_tree(page, samples.transform, in_lowest_terms=True)))
    if kept.integrations:
        page.say("Divide by {}, the transform of the sampled {}:", page.rational(source, page.exact), kept.input)
    else:
        page.say("Multiply by the sample time:")
    quotient = tree.multiply([page.rational(RationalFunction(1) / source, page.exact), page.transform(name)])
    page.show(equation(label, quotient, transform_tree(page, given.discrete.transform)))


def sampling_solution(given: Sampled, style: Style) -> Document:
    old = Page(given.continuous.context, style)
    page = Page(given.discrete.context, style, old.base.variables)
    s, z, period = old.base.frequency, page.base.frequency, page.exact(page.base.time_unit)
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
    page.show(equation(label, transform_tree(page, given.discrete.transform)))
    return page.document
