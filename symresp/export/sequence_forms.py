"""How generated code computes a sequence: by its formula where that keeps its digits, else by its recurrence."""

from __future__ import annotations

from flint import acb, arb, fmpq

from symresp.algebra.degeneracy import may_vanish
from symresp.algebra.rational import RationalFunction, expand
from symresp.errors import UnsupportedError
from symresp.export.cancellation import samples_cancel
from symresp.export.stable_forms import (
    ModeSum,
    Piece,
    Quotient,
    divisor_of,
    divisors_of,
    modes_of,
    number_of,
    without_divisors,
)
from symresp.model.signal import ExactSignal
from symresp.numeric.values import evaluator_of
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import Poly, coefficients_of, poly
from symresp.scalars.precision import precision
from symresp.syntax import tree

_TRIED_INDICES = (3, 10, 30, 100, 300, 1000, 3000)
_TOLERANCE = 1e-9


def _formula(y: ExactSignal) -> Piece | None:
    """The formula of a sequence with one term, or None if it has unit samples or could lose digits."""
    if len(y.terms) != 1:
        return None
    (term,) = y.terms
    if term.impulses:
        return None
    if y.parameters and (term.function.order > 1 or divisors_of(term)):
        return None
    if not y.parameters and samples_cancel(term):
        return None
    return Piece(scalar_tree(term.delay), ModeSum(modes_of(term)))


def _in_shifts(p: Poly) -> list[Scalar]:
    """The coefficients of the rising powers of 1/z."""
    coefficients = list(reversed(coefficients_of(p)))
    while not coefficients[-1]:
        coefficients.pop()
    return coefficients


@precision(128)
def _in_doubles(p: Poly) -> list[complex]:
    return [complex(enclose(c)) for c in _in_shifts(p)]


def _simulated(function: RationalFunction) -> list[complex]:
    """The samples that the generated helper would compute, from the first that is not zero."""
    numerator = _in_doubles(function.num)
    samples = [numerator[index] if index < len(numerator) else 0j for index in range(_TRIED_INDICES[-1] + 1)]
    for factor, power in function.bottom:
        lead, *others = _in_doubles(factor)
        feedback = {lag: c for lag, c in enumerate(others, 1) if c}
        for _ in range(power):
            for index, sample in enumerate(samples):
                past = sum(c * samples[index - lag] for lag, c in feedback.items() if lag <= index)
                samples[index] = (sample - past) / lead
    return samples


def _refuse_drift(y: ExactSignal, function: RationalFunction) -> None:
    samples = _simulated(function)
    for index in _TRIED_INDICES:
        peak = max(abs(sample.real) + abs(sample.imag) for sample in samples[: index + 1])
        if not peak < 1e300:
            return
        true = evaluator_of(y).value(fmpq(index + function.relative_degree), 60)
        with precision(128):
            has_drifted = abs(true - acb(samples[index])) > arb(peak) * _TOLERANCE
        if has_drifted:
            raise UnsupportedError(
                f"in double precision the formula cancels, and the recurrence drifts within {index} steps; "
                "call the sequence itself, which adds digits as needed"
            )


def _recurrence(y: ExactSignal) -> Piece:
    """The recurrence of a sequence, with a section for each factor, as their product would blur close poles."""
    function = without_divisors(y.known.undelayed.reduced)
    if not y.parameters:
        _refuse_drift(y, function)
    divisor = divisor_of(function.gain)
    numerator = _in_shifts(expand(function.top) * (function.gain * divisor))
    sections = [(_in_shifts(factor), power) for factor, power in (*function.bottom, (poly([divisor]), 1))]
    sections = [(section, power) for section, power in sections if section != [1]] or [([fmpq(1)], 1)]
    delay = function.relative_degree
    if may_vanish([section[0] for section, _ in sections], y.context.assumptions):  # it may then start earlier
        numerator = [*(fmpq(0) for _ in range(delay)), *numerator]
        delay = 0
    quotient = Quotient(
        numerator=list(map(number_of, numerator)),
        factors=[list(map(number_of, section)) for section, _ in sections],
        powers=[power for _, power in sections],
        is_real=function.is_real,
    )
    return Piece(tree.integer(delay), quotient)


def sequence_pieces(y: ExactSignal) -> list[Piece]:
    """How to compute a sequence. A quotient has its coefficients in rising powers of 1/z."""
    if not y.known:
        return []
    return [_formula(y) or _recurrence(y)]
