"""The SVG back end. It needs no library, so it also draws in a browser."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import cycle
from math import atan2, degrees
from typing import NamedTuple

from symresp.plots.figure import Annotation, Arrow, Circle, Curve, Figure, Mark, Markers, Panel, Point, Shape, Stems
from symresp.plots.thinning import share_of, thinned
from symresp.plots.ticks import between_decades, ticks_of


class _Pen(NamedTuple):
    colour: str
    dashes: str


class _Offset(NamedTuple):
    x: int
    y: int
    anchor: str


_PENS = (_Pen("#1450a0", "none"), _Pen("#b3261e", "7 4"), _Pen("#1b7331", "8 3 2 3"), _Pen("#b85c00", "2 3"))
_OFFSETS = {
    "left": _Offset(-7, 4, "end"),
    "right": _Offset(7, 4, "start"),
    "above right": _Offset(5, -6, "start"),
    "below right": _Offset(5, 15, "start"),
    "above left": _Offset(-5, -6, "end"),
    "below left": _Offset(-5, 15, "end"),
}
_SHAPES = {
    "dot": '<circle r="3" stroke="none"/>',
    "open dot": '<circle r="3" fill="white"/>',
    "cross": '<path d="M-4 -4L4 4M-4 4L4 -4" stroke-width="2"/>',
    "ring": '<circle r="4.5" fill="none" stroke-width="2"/>',
}
# Lengths are in pixels.
_LETTER = 7.5  # about the width of one
_LINE = 20.0
_RIGHT_MARGIN = 16.0
_TICK_SPACING = Point(75.0, 45.0)
_ASPECT = 0.5


@dataclass(frozen=True)
class _Frame:
    """Where a panel's plotting area lies in the picture."""

    panel: Panel
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def x(self, value: float) -> float:
        return self.left + self.width * share_of(self.panel.x, value)

    def y(self, value: float) -> float:
        return self.bottom - self.height * share_of(self.panel.y, value)

    def at(self, point: Point) -> str:
        return f"{self.x(point.x):.1f},{self.y(point.y):.1f}"

    @property
    def box(self) -> str:
        return f'x="{self.left:.1f}" y="{self.top:.1f}" width="{self.width:.1f}" height="{self.height:.1f}"'


def _text(words: str, x: float, y: float, anchor: str) -> str:
    printable = "".join(filter(str.isprintable, words))
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" stroke="none">{escape(printable)}</text>'


def _rule(start: Point, end: Point, look: str) -> str:
    return f'<path d="M{start.x:.1f},{start.y:.1f}L{end.x:.1f},{end.y:.1f}" {look}/>'


def _markers(points: Iterable[Point], shape: Shape, frame: _Frame) -> str:
    return "".join(f'<g transform="translate({frame.at(point)})">{_SHAPES[shape]}</g>' for point in points)


def _curve_look(pen: _Pen) -> str:
    return f'stroke-width="2" stroke-dasharray="{pen.dashes}"'


def _drawn(mark: Mark, pen: _Pen, frame: _Frame) -> str:
    match mark:
        case Curve():
            look = (
                'stroke-dasharray="1 3"' if mark.is_guide else 'stroke-width="2"' if mark.is_bar else _curve_look(pen)
            )
            points = " ".join(map(frame.at, thinned(mark, frame.panel)))
            return f'<polyline points="{points}" fill="none" stroke-linejoin="round" {look}/>'
        case Markers():
            return _markers(mark.points, mark.shape, frame)
        case Stems():
            lines = "".join(f"M{frame.at(point)}V{frame.y(0):.1f}" for point in mark.points)
            return f'<path d="{lines}"/>' + _markers(mark.points, "dot", frame)
        case Arrow(tail, tip):
            angle = degrees(atan2(frame.y(tip.y) - frame.y(tail.y), frame.x(tip.x) - frame.x(tail.x)))
            head = f'<path d="M2 0L-9 -4V4Z" transform="translate({frame.at(tip)}) rotate({angle:.0f})"/>'
            return f'<path d="M{frame.at(tail)}L{frame.at(tip)}" stroke-width="2"/>' + head
        case Circle(centre, radius):
            x, y = frame.x(centre.x), frame.y(centre.y)
            radii = f'rx="{frame.x(centre.x + radius) - x:.1f}" ry="{y - frame.y(centre.y + radius):.1f}"'
            return f'<ellipse cx="{x:.1f}" cy="{y:.1f}" {radii} fill="none" stroke="#888"/>'
        case Annotation(point, label, side):
            offset = _OFFSETS[side]
            return _text(label.text, frame.x(point.x) + offset.x, frame.y(point.y) + offset.y, offset.anchor)


def _axes(frame: _Frame, decimal_comma: bool) -> Iterator[str]:
    panel = frame.panel
    for x in map(frame.x, between_decades(panel.x)):
        yield _rule(Point(x, frame.top), Point(x, frame.bottom), 'stroke="#f1f1f1"')
    for tick in ticks_of(panel.x, frame.width / _TICK_SPACING.x, decimal_comma):
        x = frame.x(tick.value)
        colour = "#888" if panel.x.marks_zero and tick.value == 0 else "#e6e6e6"
        yield _rule(Point(x, frame.top), Point(x, frame.bottom), f'stroke="{colour}"')
        yield _text(tick.text, x, frame.bottom + 16, "middle")
    for tick in ticks_of(panel.y, frame.height / _TICK_SPACING.y, decimal_comma):
        y = frame.y(tick.value)
        colour = "#888" if panel.y.marks_zero and tick.value == 0 else "#e6e6e6"
        yield _rule(Point(frame.left, y), Point(frame.right, y), f'stroke="{colour}"')
        yield _text(tick.text, frame.left - 6, y + 4, "end")
    yield f'<rect {frame.box} fill="none" stroke="#888"/>'
    yield _text(panel.x.label.text, frame.left + frame.width / 2, frame.bottom + 14 + _LINE, "middle")
    yield _text(panel.y.label.text, frame.left, frame.top - 8, "start")


class _Key(NamedTuple):
    """An entry of the legend, and where it begins."""

    drawing: str
    y: float


def _legend(frame: _Frame) -> list[_Key]:
    """In rows below the panel, where it hides nothing."""
    keys = []
    x, y = frame.left, frame.bottom + 10 + 2 * _LINE
    for series, pen in zip(frame.panel.series, cycle(_PENS)):
        if not series.name:
            continue
        size = 50 + _LETTER * len(series.name)
        if x > frame.left and x + size > frame.right:
            x, y = frame.left, y + _LINE
        is_guide = isinstance(series.marks[0], Curve) and series.marks[0].is_guide
        look = 'stroke-dasharray="1 3"' if is_guide else _curve_look(pen)
        sample = _rule(Point(x, y), Point(x + 28, y), f'stroke="{pen.colour}" {look}')
        keys.append(
            _Key(sample + _text(series.symbol.text if series.symbol else series.name, x + 34, y + 4, "start"), y)
        )
        x += size
    return keys


def _frame(panel: Panel, left: float, top: float, width: float) -> _Frame:
    if not panel.has_equal_scales:
        return _Frame(panel, left, top, width, max(_ASPECT * width, 170.0))
    aspect = (panel.y.high - panel.y.low) / (panel.x.high - panel.x.low)
    width = min(width, width / aspect)
    return _Frame(panel, left, top, width, aspect * width)


def _contents(frame: _Frame, number: int) -> Iterator[str]:
    """Curves end at the frame, but labels may reach beyond it."""
    yield f'<clipPath id="panel{number}"><rect {frame.box}/></clipPath>'
    for series, pen in zip(frame.panel.series, cycle(_PENS)):
        yield f'<g stroke="{pen.colour}" fill="{pen.colour}">'
        for mark in series.marks:
            drawing = _drawn(mark, pen, frame)
            yield f'<g clip-path="url(#panel{number})">{drawing}</g>' if isinstance(mark, Curve) else drawing
        yield "</g>"


def svg(figure: Figure, width: float = 640.0) -> str:
    """A picture of this many pixels across. Its type has one size, whatever the width."""
    most_ticks = width / _TICK_SPACING.y
    longest = max(len(tick.text) for panel in figure.panels for tick in ticks_of(panel.y, most_ticks))
    left = 12 + _LETTER * longest
    parts: list[str] = []
    height = 0.0
    for number, panel in enumerate(figure.panels):
        frame = _frame(panel, left, height + _LINE + 4, width - left - _RIGHT_MARGIN)
        legend = _legend(frame)
        parts += [*_axes(frame, figure.decimal_comma), *_contents(frame, number), *(key.drawing for key in legend)]
        height = legend[-1].y + _LINE if legend else frame.bottom + 2 * _LINE
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13" fill="#222">'
    return "\n".join([head, *parts, "</svg>"])
