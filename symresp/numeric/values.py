"""The value of a signal at one time, to any accuracy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, fmpq

from symresp.errors import InvalidError, LimitError, UndecidableError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term, exact_value
from symresp.model.wrapper import remembered
from symresp.numeric.balls import BallMode, modes, precisions
from symresp.scalars.field import Scalar, total
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import evaluate, poly
from symresp.scalars.precision import current_bits, precision
from symresp.scalars.properties import constant_sign

_SUSPECT_ZERO_BITS = 2048
_MOST_BITS_FOR_ZERO = 1 << 17


class _Started(NamedTuple):
    """A term that has started, by its position among the terms, and the time since then."""

    position: int
    elapsed: Scalar


class Evaluator:
    """Evaluates a signal without parameters, and keeps its modes at each precision used."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = terms
        self.is_real = all(term.function.is_real for term in terms)
        self._modes: dict[tuple[int, int], list[BallMode]] = {}

    def modes(self, term: int) -> list[BallMode]:
        """The modes of one term at the working precision."""
        key = (term, current_bits())
        if key not in self._modes:
            self._modes[key] = modes(self.terms[term])
        return self._modes[key]

    def value(self, time: Scalar, bits: int) -> acb:
        """A ball good to this many bits, or an exact zero."""
        every = [_Started(i, time - term.delay) for i, term in enumerate(self.terms)]
        started = [term for term in every if constant_sign(term.elapsed) >= 0]
        exact = total(map(self._exact_part, started))  # these often cancel, as after a pulse
        tested = False
        for working in precisions(bits + 40):
            with precision(working):
                value = sum(map(self._ball_part, started), enclose(exact))
                if self.is_real:
                    value = acb(value.real)
            if value.is_zero() or value.rel_accuracy_bits() >= bits:
                return value
            if working >= _SUSPECT_ZERO_BITS and not tested and value.contains(0):
                tested = True
                if self._is_zero(started, time):
                    return acb(0)
            if working >= _MOST_BITS_FOR_ZERO + bits and value.is_finite() and value.contains(0):
                break
        raise UndecidableError("the terms cancel to more than 39,000 digits, but the value is not provably zero")

    def _exact_part(self, started: _Started) -> Scalar:
        """The whole term at its start, and later its polynomial in time, which belongs to the constant pole."""
        term = self.terms[started.position]
        if not started.elapsed:
            return term.initial_value
        base = term.context.base
        wanted = poly([-base.constant_pole, 1])
        for index, (factor, _) in enumerate(term.fractions.factors):
            if factor == wanted:
                mu: list[Scalar] = [c[0] for c in term.fractions.exact(index)]
                return evaluate(poly(base.mode_polynomial(base.constant_pole, mu)), started.elapsed)
        return fmpq(0)

    def _ball_part(self, started: _Started) -> acb:
        """What `_exact_part` leaves."""
        if not started.elapsed:
            return acb(0)
        elapsed = enclose(started.elapsed).real
        constant_pole = enclose(self.terms[started.position].context.base.constant_pole)
        varying = [mode for mode in self.modes(started.position) if not (mode.pole - constant_pole).is_zero()]
        return sum((mode(elapsed) for mode in varying), acb(0))

    def _is_zero(self, started: Sequence[_Started], time: Scalar) -> bool:
        try:
            return exact_value([self.terms[term.position] for term in started], time) == 0
        except (LimitError, UnsupportedError):  # too many radicals for a proof; more precision may still tell
            return False


@remembered
def evaluator_of(y: ExactSignal) -> Evaluator:
    """The cached evaluator of a signal, whose terms must have no parameters."""
    missing = parameters_of(x for term in y.terms for x in (term.delay, term.function))
    if missing:
        raise InvalidError(f"to get numbers, give values to {', '.join(sorted(missing))} with subs() or --set")
    return Evaluator(y.terms)
