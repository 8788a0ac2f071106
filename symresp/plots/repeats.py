"""Endless signals in plots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from flint import fmpq

from symresp.errors import InvalidError, UnsupportedError
from symresp.model.cycles import period_of
from symresp.model.periodic import repetition_of
from symresp.model.signal import ExactSignal
from symresp.numeric.periodic import PeriodicEvaluator
from symresp.plots.figure import Axis, Curve, Figure, Label, Panel, Point, Series
from symresp.plots.time_range import as_float, natural_end
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.syntax.tree import Applied

_SAMPLES = 450
_FEWEST_PERIODS = 3
_MOST_PERIODS = 25


def _natural_count(y: ExactSignal) -> int:
    """Enough for what does not repeat to run its course."""
    repetition = repetition_of(y)
    others = [x for x in (repetition.rest, y.part(repetition.unsolved.top)) if x.known]
    settling = max(map(natural_end, others), default=0.0)
    return min(max(ceil(settling / as_float(repetition.period)) + 1, _FEWEST_PERIODS), _MOST_PERIODS)


def unrolled(y: ExactSignal, end: float | None) -> ExactSignal:
    """The signal with its repeats written out until an end, or for a natural time."""
    if not y.is_endless:
        return y
    if y.parameters:
        raise InvalidError(f"to plot, give values to {', '.join(sorted(y.parameters))} with subs() or --set")
    period = period_of(y.transform)
    count = _natural_count(y) if end is None else ceil(end / as_float(period))
    return replace(exact_signal(y.split or y.transform, y.context, period * count, y.forcing), unit=y.unit)


def steady_state_figure(names: Sequence[str], states: Sequence[ExactSignal], end: float | None, style: Style) -> Figure:
    """Of steady states that are sums over roots, and so have values but no terms."""
    evaluators = [PeriodicEvaluator(y, settled=True) for y in states]
    if not all(evaluator.is_real for evaluator in evaluators):
        raise UnsupportedError("a complex signal cannot be plotted as one curve")
    end = end or _FEWEST_PERIODS * max(as_float(evaluator.period) for evaluator in evaluators)
    times = [end * k / _SAMPLES for k in range(_SAMPLES + 1)]
    curves = []
    for evaluator in evaluators:
        values = [float(evaluator.value(fmpq(*time.as_integer_ratio()), 53).real) for time in times]
        curves.append(Curve(tuple(map(Point, times, values))))
    heights = [0.0, *(point.y for curve in curves for point in curve.points)]
    margin = 0.06 * (max(heights) - min(heights)) or 1.0
    time = states[0].base.time
    label = Label.of(Applied(style.name or "y", 0, time), style)
    panel = Panel(
        x=Axis(Label.of(time, style), 0.0, end),
        y=Axis(label, min(heights) - margin, max(heights) + margin, marks_zero=True),
        series=tuple(Series(name, (curve,)) for name, curve in zip(names, curves)),
    )
    return Figure((panel,), style.decimal_comma)
