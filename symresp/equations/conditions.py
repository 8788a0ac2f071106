"""The conditions of a problem: values at 0⁻ and 0⁺, and linear relations between values at any times."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from symresp.equations.integral_terms import has_signal
from symresp.equations.linear_forms import Occurrence, difference
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.constants import constant
from symresp.reading.integrals import INFINITY
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.nought import NOUGHT
from symresp.scalars.properties import is_real
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Node, Relation

_BEFORE, _AFTER = Constant("0-"), Constant("0+")
_FAR = parameter("∞")  # no text can name it
_ENDS: dict[Scalar, Node] = {_FAR: INFINITY, -_FAR: tree.Neg(INFINITY)}


class Derivative(NamedTuple):
    """A signal, or one of its derivatives."""

    name: str
    order: int

    def at_origin(self, is_before: bool) -> SignalValue:
        return SignalValue(self.name, self.order, NOUGHT, is_before)


class SignalValue(NamedTuple):
    """A derivative at one time. Where it jumps the value is that after the jump, unless it is the one at 0⁻."""

    name: str
    order: int
    time: Scalar
    is_before: bool = False

    @property
    def derivative(self) -> Derivative:
        return Derivative(self.name, self.order)

    @property
    def infinite_side(self) -> int:
        """Which infinity this value is taken at: 1 for ∞, -1 for -∞, and 0 for a finite time."""
        return (self.time == _FAR) - (self.time == -_FAR)

    @property
    def node(self) -> Node:
        if self.time:
            return Applied(self.name, self.order, _ENDS.get(self.time) or scalar_tree(self.time))
        return Applied(self.name, self.order, _BEFORE if self.is_before else _AFTER)


@dataclass(frozen=True)
class LinearCondition:
    """A condition of the form Σ weight·(a value of a signal) = value."""

    written: Relation
    weights: Mapping[SignalValue, Scalar]
    value: Scalar

    @staticmethod
    def at_origin(derivative: Derivative, value: Scalar, is_before: bool) -> LinearCondition:
        place = derivative.at_origin(is_before)
        return LinearCondition(Relation((place.node, scalar_tree(value)), ("=",)), {place: fmpq(1)}, value)


def places_at_infinity(conditions: Sequence[LinearCondition]) -> list[SignalValue]:
    return list(dict.fromkeys(x for condition in conditions for x in condition.weights if x.infinite_side))


@dataclass(frozen=True)
class Conditions:
    """The conditions of a problem, sorted into single values at 0⁻, single values at 0⁺, and the rest."""

    before: dict[Derivative, Scalar] = field(default_factory=dict)
    after: dict[Derivative, Scalar] = field(default_factory=dict)
    others: list[LinearCondition] = field(default_factory=list)

    @property
    def derivatives(self) -> list[Derivative]:
        """Every derivative that occurs in a condition."""
        elsewhere = [place.derivative for condition in self.others for place in condition.weights]
        return [*self.before, *self.after, *elsewhere]


def _signal_value(node: Applied, scope: Scope) -> SignalValue:
    assert node.argument is not None
    if node.argument in (_BEFORE, _AFTER):
        return SignalValue(node.name, node.order, NOUGHT, node.argument == _BEFORE)
    for end, written in _ENDS.items():
        if node.argument == written:
            return SignalValue(node.name, node.order, end)
    if INFINITY in tree.walk(node.argument):
        raise InvalidError(f"the time in {quote(node)} must be a number, ∞ or -∞")
    decimal = scope.decimal
    time = constant(node.argument, scope)
    if not time:
        scope.decimal = decimal
    if not is_real(time):
        raise InvalidError(f"the time in {quote(node)} must be real")
    return SignalValue(node.name, node.order, time or NOUGHT, is_before=not time)


def _links(chain: Relation) -> Iterator[tuple[Node, Node]]:
    """The pairs of equal sides in a chain. In y(0) = y′(0) = 1, each signal is paired with the value."""
    values = [operand for operand in chain.operands if not has_signal(operand)]
    if len(values) > 1:
        raise InvalidError(f"the condition {quote(chain)} must give one value, as in y(0) = 1")
    if not values:
        return pairwise(chain.operands)
    return ((operand, values[0]) for operand in chain.operands if has_signal(operand))


def _linear_condition(left: Node, right: Node, scope: Scope) -> LinearCondition:
    """Each value is read as if it were a signal, under its own text as a name."""
    written = Relation((left, right), ("=",))
    places: dict[str, SignalValue] = {}

    def as_signal(node: Node) -> Node | None:
        if not isinstance(node, Applied):
            return None
        place = _signal_value(node, scope)
        name = next((name for name, other in places.items() if other == place), to_text(node))
        places[name] = place
        return Applied(name)

    form = difference(tree.rewrite(left, as_signal), tree.rewrite(right, as_signal), scope)
    value = -form.pop(Occurrence(), fmpq(0))
    if any(term != Occurrence(term.signal) for term in form):
        raise UnsupportedError(f"the condition {quote(written)} must be a linear relation between values")
    return LinearCondition(
        written, {places[term.signal]: weight for term, weight in form.items() if term.signal}, value
    )


def read_conditions(chains: Sequence[Relation], scope: Scope) -> Conditions:
    """Read conditions from statements in which every signal is taken at one instant."""
    found = Conditions()
    for left, right in (link for chain in chains for link in _links(chain)):
        condition = _linear_condition(left, right, scope)
        if len(condition.weights) != 1 or any(place.time for place in condition.weights):
            found.others.append(condition)
            continue
        ((place, weight),) = condition.weights.items()
        values = found.before if place.is_before else found.after
        value = condition.value / weight
        if values.setdefault(place.derivative, value) != value:
            raise InvalidError(f"the conditions contradict each other: {quote(left)} is given two values")
    return found
