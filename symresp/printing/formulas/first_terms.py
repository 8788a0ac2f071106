"""A sequence as its first terms and then its modes, where unit samples would otherwise cancel most of those."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair
from symresp.model.terms import Term
from symresp.printing.values.ordering import position
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import X

_Z = RationalFunction.of(X)
_LARGE_ALONE = 20  # one unit sample is usual in print, unless it is this many times the size of the terms,
_LARGE_TOGETHER = 2  # but several are not


def _start(term: Term) -> int:
    assert isinstance(term.delay, fmpq)
    return int(term.delay.p)


def _size(value: Scalar) -> fmpq:
    real, imaginary = position(value, {})
    return abs(real) + abs(imaginary)


def _samples(term: Term, end: int) -> list[Scalar]:
    """The values of a term from n = 0 to just before the end."""
    own = term.context.base.initial_values(term.transform, end - _start(term))
    return [*(fmpq(0) for _ in range(_start(term))), *own]


def _tail(term: Term, start: int) -> RationalFunction:
    """The transform of a term's values from an index on, counted from there."""
    function = term.transform
    for value in _samples(term, start)[_start(term) :]:
        function = (function - RationalFunction(value)) * _Z
    return function


def _from_zero(term: Term) -> Term:
    """An oscillation that starts at n = 1 as one from n = 0 and a unit sample, which spares it cos Ω(n - 1)."""
    oscillates = any(isinstance(block, Pair) for block in term.blocks)
    return Term.of((term.transform / _Z).reduced, term.context) if oscillates else term


def with_first_terms(terms: Sequence[Term]) -> Sequence[Term]:
    """The terms of a sequence of numbers, in print order: δ[n] + 2.5δ[n - 1] + 4.25·0.5ⁿ⁻²·u[n - 2].

    They come back unchanged unless their unit samples are large beside the sequence, as in -16δ[n] - 6δ[n - 1] + ….
    """
    if len(terms) == 1 and _start(terms[0]) == 1 and not terms[0].impulses:
        return [_from_zero(terms[0])]
    weights = {_start(term): impulse.weight for term in terms for impulse in term.impulses}
    end = max(weights, default=-1) + 1
    early = [term for term in terms if _start(term) < end]
    with_modes = [term for term in early if term.fractions.factors]
    if not with_modes or end - _start(with_modes[0]) > 2 * len(weights) + 1:
        return terms
    reach = end + max(term.function.order for term in with_modes)
    values = [total(column) for column in zip(*(_samples(term, reach) for term in early))]
    ratio = _LARGE_TOGETHER if len(weights) > 1 else _LARGE_ALONE
    if max(map(_size, weights.values())) <= ratio * max(map(_size, values)):
        return terms
    context = terms[0].context
    first = [Term.of(RationalFunction(x), context, fmpq(index)) for index, x in enumerate(values[:end]) if x]
    tail = RationalFunction.sum([_tail(term, end) for term in with_modes])
    return [*first, Term.of(tail, context, fmpq(end)), *terms[len(early) :]]
