"""The controllable, the observable and the modal form of a system with one input and one output."""

from __future__ import annotations

from cmath import log
from dataclasses import replace
from math import inf
from typing import Self

from flint import fmpq

from symresp import limits
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Block, Pole, Roots, blocks
from symresp.control.analysis import read_system
from symresp.control.matrices import Vector, transposed, unit
from symresp.control.reachability import Pair
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.state import Matrix, StateModel, identity
from symresp.model.wrapper import model_of
from symresp.printing.messages import describe_poles
from symresp.printing.values.ordering import position, typical_point
from symresp.reading.arguments import Assume, Expression, SampleTime, Substitution, SystemLike
from symresp.reading.scope import Scope
from symresp.reading.systems import state_model_of
from symresp.scalars.field import Scalar
from symresp.scalars.properties import J
from symresp.systems.numbers.values import strict_sign
from symresp.systems.state_space import StateSpace

FORMS = ("controllable", "reachable", "observable", "modal")


def _model(a: Matrix, b: Vector, c: Vector, function: RationalFunction, context: Context) -> StateModel:
    direct = fmpq(0) if function.relative_degree else function.lead
    return StateModel(a, transposed([b]), (c,), ((direct,),), identity(len(a)), context)


def _controllable(function: RationalFunction, context: Context) -> StateModel:
    size, scale = function.order, 1 / function.den.leading_coefficient()
    first, c = (
        tuple(p[k] * scale for k in reversed(range(size))) for p in (-function.den, function.num % function.den)
    )
    return _model((first, *identity(size)[:-1]), unit(size, 0), c, function, context)


def with_states_reversed(model: StateModel) -> StateModel:
    """The same model with its states in the opposite order."""
    return replace(model, a=tuple(row[::-1] for row in model.a[::-1]), b=model.b[::-1], c=(model.c[0][::-1],))


def _cell_and_weights(block: Block, context: Context) -> tuple[Matrix, list[Scalar]]:
    """The cell on the diagonal of a real Jordan block, and the block's entries in C."""
    if isinstance(block, Roots):
        raise UnsupportedError(
            f"{describe_poles(block.factor, context.base)} have no closed form, so there is no exact modal form"
        )
    if isinstance(block, Pole):
        return ((block.value,),), list(block.coefficients[::-1])
    sign = context.assumptions.sign(block.imaginary) or 1
    sigma, omega = block.real, block.imaginary * sign
    weights = [x for odd, even in zip(block.odd[::-1], block.even[::-1]) for x in (odd * sign, even)]
    return ((sigma, omega), (-omega, sigma)), weights


def _modal(function: RationalFunction, context: Context) -> StateModel:
    for q, _ in function.factored.bottom:
        if q.degree() == 2:
            strict_sign(q[1] * q[1] - 4 * q[0], context.assumptions)  # real or complex must not be left open
    point = typical_point(function.parameters, context.assumptions)

    def rank(found: tuple[Matrix, list[Scalar]]) -> tuple[float, float]:
        (row, *_), _ = found
        place = position(row[0] + (J * row[1] if row[1:] else 0), point)
        pole = complex(float(place[0]), float(place[1]))
        if context.base.is_discrete:
            return (round(abs(log(pole)), 12) if pole else inf), pole.real
        return round(abs(pole), 12), pole.real

    found = blocks(PartialFractions(function.factored), context.assumptions)
    size = function.order
    a: list[list[Scalar]] = [[fmpq(0)] * size for _ in range(size)]
    b: list[Scalar] = []
    c: list[Scalar] = []
    for cell, weights in sorted((_cell_and_weights(block, context) for block in found), key=rank):
        first, step = len(c), len(cell)
        for k in range(len(weights)):
            start = first + k - k % step
            a[first + k][start : start + step] = cell[k % step]
            if k + step < len(weights):
                a[first + k][first + k + step] = fmpq(1)
        b += unit(len(weights), len(weights) - 1)
        c += weights
    return _model(tuple(map(tuple, a)), tuple(b), tuple(c), function, context)


class CanonicalForm(StateSpace):
    """A state-space model that remembers its form. It equals any model with the same matrices."""

    def __init__(self, model: StateModel, form: str) -> None:
        super().__init__(model)
        self._form = form

    def __reduce__(self) -> tuple[type[Self], tuple[StateModel, str]]:  # type: ignore[override]
        return type(self), (self._model, self._form)

    def __eq__(self, other: object) -> bool:
        return self._model == model_of(other) if isinstance(other, StateSpace) else NotImplemented

    __hash__ = StateSpace.__hash__

    def subs(self, /, *values: Substitution, **named: Expression) -> StateSpace:
        """Give parameters values, or expressions in others."""
        return StateSpace(self._model).subs(*values, **named)


def form_of(result: CanonicalForm) -> str:
    """Which of the forms a model has: "controllable", "observable" or "modal"."""
    return result._form


def canonical_form(
    G: SystemLike, form: str = "controllable", reverse: bool = False, *, assume: Assume = None, dt: SampleTime = None
) -> CanonicalForm:
    """A model of G in the "controllable" (or "reachable"), "observable" or "modal" form.

    The coefficients stand in the first row or column, or with `reverse` in the last. The modal form is real: it has
    Jordan blocks and blocks [σ ω; -ω σ], by rising natural frequency.

    >>> import symresp as sr
    >>> sr.canonical_form("(s+4)/(s^2+3s+2)", "controllable", reverse=True).A.tolist()
    [[0, 1], [-2, -3]]
    """
    if form not in FORMS:
        raise InvalidError(f"the form must be one of {', '.join(FORMS)}, not {form!r}")
    system = read_system(G, assume, dt)
    function, context = system.rational("a canonical form"), system.context
    if not function.order or function.relative_degree < 0 or not function.is_real:
        raise UnsupportedError("a canonical form needs a real, proper transfer function with at least one pole")
    limits.STATES.check(function.order)
    given = state_model_of(G, Scope())
    if given is not None and not given.is_descriptor and (pair := Pair(given, form == "observable")).rank < given.size:
        raise InvalidError(
            f"the model is not {pair.word}, so no change of states gives this form; "
            "to realize only its transfer function, give tf(model)"
        )
    model = _modal(function, context) if form == "modal" else _controllable(function, context)
    if form == "observable":
        model = replace(model, a=transposed(model.a), b=transposed(model.c), c=transposed(model.b))
    model = with_states_reversed(model) if reverse and form != "modal" else model
    return CanonicalForm(model, "controllable" if form == "reachable" else form)
