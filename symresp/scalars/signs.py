"""Assumptions on parameters, and the signs that follow from them."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq, fmpq_mpoly

from symresp.scalars import cells
from symresp.scalars.cells import Constraint
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Element, Field, Scalar, field_of, generators_of
from symresp.scalars.generators import (
    Exponential,
    Generator,
    Parameter,
    Radical,
    enclose,
    parameters_of,
    scalar_generators,
    scalar_parameters,
    spelling,
    trial_point,
)
from symresp.scalars.precision import precision
from symresp.scalars.properties import constant_sign, is_complex_generator, is_constant, is_real

NEGATIVE, NULL, POSITIVE = frozenset([-1]), frozenset([0]), frozenset([1])
NONZERO, NONNEGATIVE, NONPOSITIVE = NEGATIVE | POSITIVE, NULL | POSITIVE, NULL | NEGATIVE
SIGNS = {"<": NEGATIVE, "=": NULL, ">": POSITIVE, "≠": NONZERO, "≥": NONNEGATIVE, "≤": NONPOSITIVE}

_MARGIN = fmpq(1, 2**60)
_TRIALS = [fmpq(2, 7), fmpq(3), fmpq(0), fmpq(-5), fmpq(-1, 3)]
_WALKS = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 4), (3, 3)]  # the first trial value, and the stride


@dataclass(frozen=True)
class Condition:
    """The statement that a real scalar has one of these signs."""

    value: Scalar
    signs: frozenset[int]

    def substitute(self, values: Mapping[str, Scalar]) -> Condition:
        return Condition(substitute(self.value, values), self.signs)

    @property
    def is_false(self) -> bool:
        """Whether the value is a number that breaks the condition."""
        if not is_constant(self.value):
            return False
        if not is_real(self.value):
            return self.signs != NONZERO
        return constant_sign(self.value) not in self.signs

    def holds_at(self, point: dict[str, fmpq]) -> bool:
        """Whether it provably holds there with room to spare, so that an equation never does."""
        with precision(128):
            ball = enclose(self.value, point)
        if not ball.imag.contains(0):
            return False
        return (1 in self.signs and ball.real > 0) or (-1 in self.signs and ball.real < 0)


@dataclass(frozen=True)
class Assumptions:
    """A set of sign conditions on the parameters, all of which hold."""

    conditions: tuple[Condition, ...] = ()

    def given(self, conditions: Iterable[Condition]) -> Assumptions:
        kept = list(self.conditions)
        for condition in conditions:
            if condition not in kept and (condition.is_false or not is_constant(condition.value)):
                kept.append(condition)
        return Assumptions(tuple(kept)) if len(kept) > len(self.conditions) else self

    @property
    def parameters(self) -> frozenset[str]:
        return parameters_of(c.value for c in self.conditions)

    def are_possible(self) -> bool:
        """Whether the conditions may hold together. It is False only if they provably contradict each other."""
        return _possible(self.conditions)

    def allow(self, value: Scalar, signs: frozenset[int]) -> bool:
        """Whether the value may have one of these signs. It is False only if that is provably impossible."""
        condition = Condition(value, signs)
        if isinstance(value, fmpq) or is_constant(value):
            return not condition.is_false
        if any(c.value == value and c.signs.isdisjoint(signs) for c in self.conditions):
            return False
        bearing = self._bearing_on(value)
        if not bearing and not signs.isdisjoint(_signs_seen(value)):
            return True
        return _possible((*bearing, condition))

    def _bearing_on(self, value: Element) -> list[Condition]:
        """The conditions that share a parameter with the value, directly or through each other."""
        names = value.parameters
        while True:
            linked = [c for c in self.conditions if names & scalar_parameters(c.value)]
            reached = names | parameters_of(c.value for c in linked)
            if reached == names:
                return linked
            names = reached

    def sign(self, value: Scalar) -> int | None:
        """The sign that the value has wherever it is not zero; None if both can occur."""
        if is_constant(value):
            return constant_sign(value)
        if not self.allow(value, NEGATIVE):
            return 1
        return None if self.allow(value, POSITIVE) else -1

    def strict_sign(self, value: Scalar) -> int | None:
        """The sign, if it is the same everywhere."""
        return None if not is_constant(value) and self.allow(value, NULL) else self.sign(value)

    def points(self, names: Iterable[str], count: int) -> list[dict[str, fmpq]]:
        """Up to `count` generic points that meet the conditions, with positive values where they may be."""
        everything = self.parameters | set(names)
        if not everything:
            return [{}]
        found = []
        for seed in range(600):
            point = trial_point(everything, seed, signed=seed >= 200)
            if self.hold_at(point):
                found.append(point)
                if len(found) == count:
                    break
        return found or self._points_from_cells(everything, count)

    def _points_from_cells(self, names: frozenset[str], count: int) -> list[dict[str, fmpq]]:
        field, constraints = _constraints(self.conditions)
        inside = cells.some_open_point(constraints) or {}
        named = {g.name: i for i, g in enumerate(field.generators) if isinstance(g, Parameter)}
        centre = {name: inside[i] for name, i in named.items() if i in inside}
        found = []
        for seed in range(40):
            point = trial_point(names, seed)
            for name, value in centre.items():
                point[name] = value + point[name] / 4**seed
            if self.hold_at(point):
                found.append(point)
        return found[:count]

    def hold_at(self, point: dict[str, fmpq]) -> bool:
        return all(condition.holds_at(point) for condition in self.conditions)


def _signs_seen(value: Element) -> Iterator[int]:
    """Signs that a value in free parameters takes at a few points, which spares most proofs."""
    if not all(isinstance(g, Parameter) for g in value.generators):
        return
    size = value.field.ring.nvars()
    seen = set()
    for start, stride in _WALKS:
        point = [_TRIALS[(start + i * stride) % len(_TRIALS)] for i in range(size)]
        below = fmpq(1) if value.den.is_one() else value.den(*point)
        if below:
            sign = constant_sign(value.num(*point) * below)
            seen.add(sign)
            yield sign
        if seen >= NONZERO and value.den.is_one():
            yield 0  # a polynomial that changes its sign has a zero


def _constraints(conditions: Iterable[Condition]) -> tuple[Field, list[Constraint]]:
    """The conditions as polynomial ones, where a generator is a variable bound by what is known of it."""
    real = [c for c in conditions if not any(map(is_complex_generator, scalar_generators(c.value)))]
    field = field_of(generators_of(c.value for c in real))
    constraints: list[Constraint] = []
    for condition in real:
        num, den = field.fraction(condition.value)
        constraints += [Constraint(num * den, condition.signs), Constraint(den, NONZERO)]
    for index, (generator, x) in enumerate(zip(field.generators, field.variables)):
        scale = field.scales.get(index, field.one)
        if not generator.parameters:
            constraints += _bounds(generator, x, scale)
        elif isinstance(generator, Exponential):
            constraints.append(Constraint(x, POSITIVE))
        elif isinstance(generator, Radical) and index in field.relations:
            constraints += [Constraint(x * scale, NONNEGATIVE), Constraint(field.relations[index], NULL)]
    return field, constraints


def _bounds(constant: Generator, x: fmpq_mpoly, scale: fmpq_mpoly) -> list[Constraint]:
    """Close bounds on the variable x = scale·constant, if the constant is positive and of a moderate size."""
    with precision(80):
        ball = constant.enclose({}).real
        if not abs(ball.log()) < 1000:
            return []
        low = (ball * (1 - _MARGIN)).mid().fmpq()
        high = (ball * (1 + _MARGIN)).mid().fmpq()
    return [Constraint((x - scale * low) * scale, POSITIVE), Constraint((x - scale * high) * scale, NEGATIVE)]


@dataclass(frozen=True)
class _Question:
    """Conditions that compare by spelling: what can be proved of a value depends on how it is written."""

    spelled: tuple[tuple[str, frozenset[int]], ...]
    conditions: tuple[Condition, ...] = dataclasses.field(compare=False)


def _possible(conditions: tuple[Condition, ...]) -> bool:
    spelled = tuple((spelling(c.value), c.signs) for c in conditions)
    return _answer(_Question(spelled, conditions))


@lru_cache(maxsize=4096)
def _answer(question: _Question) -> bool:
    conditions = question.conditions
    if any(c.is_false for c in conditions):
        return False
    _, constraints = _constraints(c for c in conditions if not is_constant(c.value))
    return cells.possible(constraints)
