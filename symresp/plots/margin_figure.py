"""Bode plots with more on them: the asymptotes of the magnitude, the margins, or the bandwidth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import log10

from symresp.control.bandwidth import BANDWIDTH, ExactBandwidth
from symresp.control.margins import GM, PM, Crossover, ExactMargins, decibels
from symresp.model.system import ExactSystem
from symresp.plots.bode_figure import bode_figure, require_numbers
from symresp.plots.figure import Annotation, Curve, Figure, Label, Mark, Markers, Panel, Point, Series
from symresp.plots.thinning import share_of
from symresp.plots.time_range import as_float
from symresp.printing.style import Style
from symresp.systems.frequency.asymptotes import ExactAsymptotes
from symresp.systems.numbers.values import INFINITY, NOUGHT
from symresp.systems.numbers.written import ValueWriter


def _with_series(panel: Panel, *added: Series) -> Panel:
    """The panel with more series, and with room for all their points."""
    lines = [mark for series in added for mark in series.marks if isinstance(mark, Curve | Markers)]
    heights = [point.y for mark in lines for point in mark.points]
    spare = 0.16 * (panel.y.high - panel.y.low)
    low, high = min([panel.y.low, *(y - spare for y in heights)]), max([panel.y.high, *(y + spare for y in heights)])
    return replace(panel, y=replace(panel.y, low=low, high=high), series=(*panel.series, *added))


def _asymptotes(system: ExactSystem, panel: Panel) -> Series:
    if system.base.is_discrete:
        return Series("", ())
    model = ExactAsymptotes(system)
    gain, power = model.start
    corners = [(float(omega), change) for omega, change in model.corners]

    def height(omega: float) -> float:
        bends = sum(change * log10(omega / corner) for corner, change in corners if corner < omega)
        return 20 * (log10(abs(as_float(gain))) + power * log10(omega) + bends)

    places = [panel.x.low, *(corner for corner, _ in corners if panel.x.low < corner < panel.x.high), panel.x.high]
    return Series("asymptotes", (Curve(tuple(Point(omega, height(omega)) for omega in places)),))


def _height_at(panel: Panel, omega: float) -> float:
    curve = panel.series[0].marks[0]
    assert isinstance(curve, Curve)
    return min(curve.points, key=lambda point: abs(point.x - omega)).y


def _level(panel: Panel, height: float) -> Curve:
    return Curve((Point(panel.x.low, height), Point(panel.x.high, height)), is_guide=True)


def _label(panel: Panel, place: Point, label: Label, is_above: bool) -> Annotation:
    """On the side of the point that the curve does not take, and inside the panel."""
    if share_of(panel.x, place.x) > 0.75:
        return Annotation(place, label, "above left" if is_above else "below left")
    return Annotation(place, label, "above right" if is_above else "below right")


def _bar(panel: Panel, omega: float, level: float, height: float, label: Label | None) -> list[Mark]:
    """A margin: the gap between a level and the curve."""
    ends = (Point(omega, level), Point(omega, height))
    marks: list[Mark] = [_level(panel, level), Curve(ends, is_bar=True), Markers(ends[1:], "dot")]
    if label is not None:
        marks.append(_label(panel, ends[0], label, is_above=height <= level))
    return marks


def _finite(crossovers: Sequence[Crossover]) -> list[Crossover]:
    return [one for one in crossovers if one.frequency is not INFINITY and one.frequency != NOUGHT]


def asymptote_figure(system: ExactSystem, style: Style) -> Figure:
    """A Bode plot with the asymptotes of the magnitude."""
    figure = bode_figure([""], [system], style, _corners(system))
    upper, lower = figure.panels
    return replace(figure, panels=(_with_series(upper, _asymptotes(system, upper)), lower))


def _corners(system: ExactSystem) -> list[float]:
    require_numbers(system)
    return [] if system.base.is_discrete else [float(omega) for omega, _ in ExactAsymptotes(system).corners]


def margin_figure(model: ExactMargins, style: Style) -> Figure:
    """Each margin is a bar, and the nearest two have labels. The range holds every corner and crossover."""
    corners = _corners(model.system)
    gains, phases = _finite(model.gain_margins), _finite(model.phase_margins)
    figure = bode_figure([""], [model.system], style, [*corners, *(float(one.frequency) for one in gains + phases)])
    (upper, lower), write = figure.panels, ValueWriter(model.context, style)
    on_gain: list[Mark] = [_level(upper, 0.0)]
    on_phase: list[Mark] = []
    for one in gains:
        omega, size = float(one.frequency), decibels(one.margin)
        label = Label.of(write.rounded(GM, size), style)
        label = Label(f"{label.text} dB", rf"{label.latex}\,\mathrm{{dB}}")
        on_gain += _bar(upper, omega, 0.0, -float(size), label if one is model.nearest_gain else None)
        level = 180 + 360 * round((_height_at(lower, omega) - 180) / 360)
        on_phase += [_level(lower, level), Markers((Point(omega, level),), "open dot")]
    for one in phases:
        omega, angle = float(one.frequency), float(one.margin)
        level = 180 + 360 * round((_height_at(lower, omega) - angle - 180) / 360)
        label = Label.of(write.rounded(PM, one.margin, is_angle=True), style)
        bar = _bar(lower, omega, level, level + angle, label if one is model.nearest_phase else None)
        on_phase += [replace(x, side="below left") if isinstance(x, Annotation) and angle > 0 else x for x in bar]
        on_gain.append(Markers((Point(omega, 0.0),), "open dot"))
    upper = _with_series(upper, _asymptotes(model.system, upper), Series("", tuple(dict.fromkeys(on_gain))))
    lower = _with_series(lower, Series("", ()), Series("", tuple(dict.fromkeys(on_phase))))
    return replace(figure, panels=(upper, lower))


def bandwidth_figure(model: ExactBandwidth, style: Style) -> Figure:
    """The magnitude alone, with the level at which the bandwidth is read."""
    require_numbers(model.system)
    found = [] if model.value is INFINITY else [float(model.value)]
    figure = bode_figure([""], [model.system], style, found)
    panel = figure.panels[0]
    assert model.at_start is not None
    level = 10 * log10(as_float(model.share * model.at_start**2))
    marks: list[Mark] = [_level(panel, level)]
    for omega in found:
        label = Label.of(ValueWriter(model.context, style).rounded(BANDWIDTH, model.value), style)
        marks += [Markers((Point(omega, level),), "dot"), _label(panel, Point(omega, level), label, is_above=True)]
    return replace(figure, panels=(_with_series(panel, Series("", tuple(marks))),))
