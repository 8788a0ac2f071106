"""The pgfplots back end."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from symresp.plots.figure import Annotation, Arrow, Axis, Circle, Curve, Figure, Mark, Markers, Panel, Point, Stems
from symresp.plots.thinning import thinned
from symresp.plots.ticks import ticks_of
from symresp.printing.writers.latex import escape


class _Pen(NamedTuple):
    colour: str
    dashes: str


_PENS = (
    _Pen("blue!70!black", "solid"),
    _Pen("red!70!black", "dashed"),
    _Pen("green!45!black", "dashdotted"),
    _Pen("orange!90!black", "densely dotted"),
)
_SHAPES = {
    "dot": "mark=*, mark size=1.5pt",
    "open dot": "mark=*, mark size=1.5pt, mark options={fill=white}",
    "cross": "thick, mark=x, mark size=3pt",
    "ring": "thick, mark=o, mark size=3pt",
}
_ANCHORS = {
    "left": "east",
    "right": "west",
    "above right": "south west",
    "below right": "north west",
    "above left": "south east",
    "below left": "north east",
}
_COMMON_OPTIONS = (
    "width=0.85\\linewidth",
    "grid=major",
    "grid style={black!10}",
    "tick label style={font=\\footnotesize}",
    "legend style={font=\\footnotesize, at={(0.5,1.03)}, anchor=south, draw=none, column sep=4pt}",
    "legend columns=4",
    "/pgf/number format/fixed",
    "/pgf/number format/precision=4",
)


def _at(point: Point) -> str:
    return f"(axis cs:{point.x:.6g},{point.y:.6g})"


def _look(mark: Mark, pen: _Pen) -> str:
    """The options that a mark is drawn with."""
    match mark:
        case Curve(is_guide=True):
            return f"{pen.colour}, densely dotted"
        case Curve():
            return f"{pen.colour}, {'solid' if mark.is_bar else pen.dashes}, thick, line join=round"
        case Markers():
            return f"{pen.colour}, only marks, {_SHAPES[mark.shape]}"
        case Stems():
            return f"{pen.colour}, ycomb, {_SHAPES['dot']}"
        case Arrow():
            return f"{pen.colour}, very thick, -stealth"
        case Circle():
            return "black!50"
        case Annotation():
            return f"{pen.colour}, anchor={_ANCHORS[mark.side]}, font=\\footnotesize"


def _plot(look: str, points: Sequence[Point]) -> str:
    if not points:
        return ""
    pairs = [f"({x:.6g},{y:.6g})" for x, y in points]
    rows = "\n  ".join(" ".join(pairs[i : i + 5]) for i in range(0, len(pairs), 5))
    return f"\\addplot[{look}, forget plot] coordinates {{\n  {rows}}};"


def _drawn(mark: Mark, pen: _Pen, panel: Panel) -> str:
    look = _look(mark, pen)
    match mark:
        case Curve():
            return _plot(look, thinned(mark, panel))  # TeX is slow, and its memory small
        case Markers() | Stems():
            return _plot(look, mark.points)
        case Arrow():
            return f"\\draw[{look}] {_at(mark.tail)} -- {_at(mark.tip)};"
        case Circle(centre, radius):
            x = f"{centre.x:.6g}+{radius:.6g}*cos(x)"
            y = f"{centre.y:.6g}+{radius:.6g}*sin(x)"
            return f"\\addplot[{look}, domain=0:360, samples=91, forget plot] ({{{x}}}, {{{y}}});"
        case Annotation():
            return f"\\node[{look}] at {_at(mark.point)} {{${mark.label.latex}$}};"


def _axis_options(letter: str, axis: Axis) -> list[str]:
    options = [f"{letter}min={axis.low:.6g}", f"{letter}max={axis.high:.6g}", f"{letter}label={{${axis.label.latex}$}}"]
    if axis.is_logarithmic:
        options += [f"{letter}mode=log", f"{letter}minorgrids", "minor grid style={black!5}"]
    if axis.in_degrees:
        options.append(f"{letter}tick={{{','.join(f'{tick.value:g}' for tick in ticks_of(axis, 6))}}}")
    return options


def _picture(panel: Panel, decimal_comma: bool) -> str:
    options = [*_COMMON_OPTIONS, *_axis_options("x", panel.x), *_axis_options("y", panel.y)]
    options.append("axis equal image" if panel.has_equal_scales else "height=0.48\\linewidth")
    if decimal_comma:
        options.append("/pgf/number format/use comma")
    lines = ["\\begin{tikzpicture}", f"\\begin{{axis}}[{', '.join(options)}]"]
    if panel.x.marks_zero:
        lines.append(f"\\draw[black!50] {_at(Point(0, panel.y.low))} -- {_at(Point(0, panel.y.high))};")
    if panel.y.marks_zero:
        lines.append(f"\\draw[black!50] {_at(Point(panel.x.low, 0))} -- {_at(Point(panel.x.high, 0))};")
    for series, pen in zip(panel.series, cycle(_PENS)):
        if series.name:
            lines.append(f"\\addlegendimage{{{_look(series.marks[0], pen)}}}")
            entry = f"${series.symbol.latex}$" if series.symbol else escape(series.name)
            lines.append(f"\\addlegendentry{{{entry}}}")
        lines += [_drawn(mark, pen, panel) for mark in series.marks]
    lines += ["\\end{axis}", "\\end{tikzpicture}"]
    return "\n".join(line for line in lines if line)


def pgfplots(figure: Figure) -> str:
    """A tikzpicture for each panel."""
    return "\n\n".join(_picture(panel, figure.decimal_comma) for panel in figure.panels)
