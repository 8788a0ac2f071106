"""The figure of signals against time, with jumps as jumps and impulses as arrows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, pairwise
from math import ceil, isfinite, nextafter
from typing import NamedTuple

from symresp.errors import InvalidError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.numeric.values import evaluator_of
from symresp.plots.figure import (
    Annotation,
    Arrow,
    Axis,
    Curve,
    Figure,
    Label,
    Mark,
    Markers,
    Panel,
    Point,
    Series,
    in_unit,
    is_symbol,
    value_label,
)
from symresp.plots.repeats import unrolled
from symresp.plots.sampling import sample
from symresp.plots.time_range import as_float, natural_end, time_scales
from symresp.printing.results.signals import impulses_tree, layout_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.syntax.tree import Node

_MOST_SAMPLES = 20_000
_EARLY_SHARES = [1e-7 * (0.05 / 1e-7) ** (k / 39) for k in range(40)]  # fast modes live near the start of a piece


class _Jump(NamedTuple):
    time: float
    before: float
    after: float


class _Spike(NamedTuple):
    """The impulses at one time."""

    time: float
    direction: int
    formula: Node


class _Trace(NamedTuple):
    pieces: list[Curve]  # between the times at which terms start
    jumps: list[_Jump]
    spikes: list[_Spike]


def _grid(low: float, high: float, density: float) -> list[float]:
    """Times from low to just before high."""
    count = min(ceil((high - low) * density) + 2, _MOST_SAMPLES)
    shares = sorted({*(k / (count - 1) for k in range(count)), *_EARLY_SHARES})
    last = nextafter(high, low)
    return [min(low + (high - low) * share, last) for share in shares]


def _pieces(y: ExactSignal, start: float, end: float) -> list[Curve]:
    fastest = max((abs(scale.rate.imag) for scale in time_scales(y)), default=0.0)
    density = max(500 / (end - start), 5 * fastest)
    breaks = [0.0, *(as_float(term.delay) for term in y.terms)]
    edges = sorted({start, end, *(time for time in breaks if start < time < end)})
    grids = [_grid(low, high, density) for low, high in pairwise(edges)]
    times = [time for grid in grids for time in grid]
    values = sample(y, times)
    if not all(map(isfinite, values)):
        raise InvalidError("the signal grows beyond the range of floats; plot a shorter time")
    points = map(Point, times, values)
    return [Curve(tuple(islice(points, len(grid)))) for grid in grids]


def _spikes(y: ExactSignal, end: float) -> list[_Spike]:
    spikes = []
    for term in y.terms:
        time, impulses = as_float(term.delay), term.impulses
        if impulses and time <= end:
            number = Numerals(4 if y.context.decimal else None)
            formula = impulses_tree(impulses, layout_of(y).elapsed(term.delay, number), number)
            spikes.append(_Spike(time, 1 if as_float(impulses[0].weight) > 0 else -1, formula))
    return spikes


def _trace(y: ExactSignal, start: float, end: float) -> _Trace:
    if not evaluator_of(y).is_real:
        raise UnsupportedError("a complex signal cannot be plotted as one curve")
    if y.until is not None:
        end = min(end, natural_end(y))
    pieces = _pieces(y, start, end)
    peak = max(abs(point.y) for piece in pieces for point in piece.points)
    jumps = [_Jump(late.points[0].x, early.points[-1].y, late.points[0].y) for early, late in pairwise(pieces)]
    if y.unit or (y.split is not None and y.split.free.top):  # it may not have been at rest, and its past is not known
        del pieces[0]
        at_zero = jumps.pop(0)
        if y.split and y.split.origin and y.split.origin.before:
            jumps.append(_Jump(0.0, as_float(y.split.origin.before[0]), at_zero.after))
    visible = [jump for jump in jumps if abs(jump.after - jump.before) > 1e-9 * peak]
    return _Trace(pieces, visible, _spikes(y, end))


def _marks(trace: _Trace, arrow_length: float, end: float, style: Style) -> tuple[Mark, ...]:
    marks: list[Mark] = [*trace.pieces]
    for jump in trace.jumps:
        before, after = Point(jump.time, jump.before), Point(jump.time, jump.after)
        marks += [Curve((before, after), is_guide=True), Markers((before,), "open dot"), Markers((after,), "dot")]
    for spike in trace.spikes:
        tip = Point(spike.time, spike.direction * arrow_length)
        marks.append(Arrow(Point(spike.time, 0.0), tip))
        marks.append(Annotation(tip, Label.of(spike.formula, style), "right" if spike.time < 0.7 * end else "left"))
    return tuple(marks)


def _panel(names: Sequence[str], signals: Sequence[ExactSignal], end: float, style: Style) -> Panel:
    """Of signals that have one unit, or none."""
    unit = signals[0].unit
    start = -0.04 * end
    traces = [_trace(y, start, end) for y in signals]
    heights = [0.0]
    for trace in traces:
        heights += [point.y for piece in trace.pieces for point in piece.points]
        heights += [jump.before for jump in trace.jumps]
    arrow_length = 0.7 * (max(heights) - min(heights)) or 1.0
    heights += [spike.direction * arrow_length * 1.12 for trace in traces for spike in trace.spikes]
    margin = 0.06 * (max(heights) - min(heights)) or 1.0
    time = signals[0].base.time
    own_style = (
        style.but(name={"V": "v", "A": "i"}[unit]) if unit and not (style.name or all(map(is_symbol, names))) else style
    )
    is_named_on_axis = bool(unit) and len(names) == 1 and is_symbol(names[0]) and not style.name
    return Panel(
        x=Axis(in_unit(Label.of(time, style), unit and "s"), start, end),
        y=Axis(
            in_unit(value_label(names, time, own_style), unit),
            min(heights) - margin,
            max(heights) + margin,
            marks_zero=True,
        ),
        series=tuple(
            Series("" if is_named_on_axis else name, _marks(trace, arrow_length, end, style))
            for name, trace in zip(names, traces)
        ),
    )


def signal_figure(names: Sequence[str], signals: Sequence[ExactSignal], end: float | None, style: Style) -> Figure:
    """Signals of different units get a panel each. Without an end, the time range is chosen from the poles."""
    end = end or max(natural_end(unrolled(y, None)) for y in signals)
    panels = []
    for unit in dict.fromkeys(y.unit for y in signals):
        own = [(name, unrolled(y, end)) for name, y in zip(names, signals) if y.unit == unit]
        panels.append(_panel([name for name, _ in own], [y for _, y in own], end, style))
    return Figure(tuple(panels), style.decimal_comma)
