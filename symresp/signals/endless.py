"""The parts and the values of signals that start again in each period."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symresp import limits
from symresp.algebra.stability import Location
from symresp.caching import cached_property
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.periodic import repetition_of, tail_of
from symresp.model.signal import ExactSignal
from symresp.model.terms import terms_of
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.model.wrapper import Wrapper, model_of
from symresp.numeric.balls import bits_for, to_mpmath
from symresp.numeric.periodic import PeriodicEvaluator
from symresp.printing.display import Shown, Statement
from symresp.printing.messages import describe_poles
from symresp.printing.results.periodic import endless_statement, endless_tree
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of
from symresp.reading.arguments import Expression, Expressions
from symresp.reading.causality import exact_signal
from symresp.signals import parts
from symresp.signals.sampling import ball_at, floats_at

if TYPE_CHECKING:
    import mpmath
    import numpy
    import sympy
    from numpy.typing import NDArray


def impulsive_part(y: ExactSignal) -> ExactSignal:
    """The impulses, which repeat too."""
    impulses = parts.impulsive_part(y.part(y.transform.top))
    return exact_signal(Transform(impulses.known, y.transform.bottom), impulses.context)


def finite_pieces(y: ExactSignal) -> list[ExactSignal]:
    """The signals whose formulas make up that of a signal, endless or not."""
    return [repetition_of(y).cycle, repetition_of(y).rest] if y.is_endless else [y]


def has_unsolved_modes(y: ExactSignal) -> bool:
    """Whether it repeats modes whose poles have no closed form."""
    return y.is_endless and bool(repetition_of(y).unsolved.top)


def _require_decay(y: ExactSignal) -> None:
    """Raise an error unless all modes without a closed form decay."""
    terms = terms_of(repetition_of(y).unsolved.top, y.context)
    for factor in (factor for term in terms for factor, _ in term.fractions.factors):
        if y.base.locate(factor, y.context.assumptions) is not Location.LEFT:
            raise InvalidError(f"there is no periodic steady state, through {describe_poles(factor, y.base)}")


def _passing(y: ExactSignal, purpose: str) -> ExactSignal:
    """The modes that die out, and what the others lack until their last delay."""
    rest = repetition_of(y).rest
    decaying = parts.part_with_poles(rest, Location.LEFT, purpose)
    lasting = parts.part_with_poles(rest, Location.AXIS, purpose).known
    tail = Waveform({None: tail_of(lasting, y.context)}).transform(y.base)
    return decaying.part(decaying.known + lasting - tail)


def transient_part(y: ExactSignal) -> ExactSignal:
    """What keeps the signal from its steady state."""
    _require_decay(y)
    if has_unsolved_modes(y):
        raise UnsupportedError(
            "the transient part has no exact form with these poles; for its values, subtract those of steady_state"
        )
    return _passing(y, "the transient part")


def steady_part(y: ExactSignal) -> ExactSignal:
    """The signal without its impulses and its transient. Modes without a closed form keep their transient."""
    _require_decay(y)
    transient = _passing(y, "the steady state")
    lasting = y.transform - transient.transform - impulsive_part(y).transform
    return exact_signal(lasting, transient.context, None, y.forcing)


class PeriodicSteadyState(Wrapper[ExactSignal], Shown):
    """A periodic steady state as a sum over roots. It has a formula and values, but no exact transform."""

    @cached_property
    def _evaluator(self) -> PeriodicEvaluator:
        return PeriodicEvaluator(self._model, settled=True)

    @cached_property
    def expr(self) -> sympy.Expr:
        """The exact SymPy expression in `symresp.t`."""
        return sympy_of(endless_tree(self._model, settled=True), self._model.context)

    def evalf(self, t: Expression, digits: int = 15) -> mpmath.mpf | mpmath.mpc:
        """The value at one time as an mpmath number, with every digit right."""
        bits = bits_for(limits.DIGITS.count(digits, "digits", least=1))
        return to_mpmath(ball_at(self._model, t, bits, self._evaluator), bits, self._evaluator.is_real)

    def __call__(self, t: Expressions) -> float | complex | NDArray[numpy.inexact]:
        """Values in float64, within 1e-12 of the largest among them."""
        return floats_at(self._model, t, self._evaluator)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PeriodicSteadyState):
            return NotImplemented
        return not (self._model.transform - model_of(other).transform).top

    def __hash__(self) -> int:
        return hash(self._model.parameters)

    def _shown(self, style: Style) -> Statement:
        return endless_statement(self._model, style, settled=True)
