"""The Matplotlib back end. It is the only module that loads Matplotlib, and it changes none of its settings."""

from __future__ import annotations

import io
import threading
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib import patches
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from symresp.errors import InvalidError, WrongTypeError
from symresp.plots.figure import (
    Annotation,
    Arrow,
    Circle,
    Curve,
    Figure,
    Label,
    Mark,
    Markers,
    Panel,
    Point,
    Series,
    Stems,
)
from symresp.plots.ticks import ticks_of

_LOCK = threading.RLock()  # Matplotlib's parser of mathematics and its fonts are shared between threads
_DASHES = ("-", "--", "-.", ":")
_LEGEND_LETTERS = 64  # about as many as fit in a row
_VARYING_METADATA = {"svg": ["Date"], "pdf": ["CreationDate"]}  # left out, so that a file is the same in each run


class _Placement(NamedTuple):
    offset: tuple[float, float]  # in points
    horizontal: str
    vertical: str


_PLACEMENTS = {
    "left": _Placement((-6, 0), "right", "center"),
    "right": _Placement((6, 0), "left", "center"),
    "above right": _Placement((5, 6), "left", "baseline"),
    "below right": _Placement((5, -13), "left", "baseline"),
    "above left": _Placement((-5, 6), "right", "baseline"),
    "below left": _Placement((-5, -13), "right", "baseline"),
}


def _mathtext(label: Label) -> str:
    formula = label.latex.replace(r"\bigl", "").replace(r"\bigr", "")
    return f"${formula}$"


def _coordinates(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [point.x for point in points], [point.y for point in points]


def _draw_markers(ax: Axes, markers: Markers, colour: str) -> Artist:
    x, y = _coordinates(markers.points)
    if markers.shape in ("dot", "open dot"):
        fill = colour if markers.shape == "dot" else "white"
        return ax.scatter(x, y, s=20, edgecolors=colour, facecolors=fill, zorder=3)
    symbol = "x" if markers.shape == "cross" else "o"
    (line,) = ax.plot(x, y, symbol, color=colour, fillstyle="none", markersize=8, markeredgewidth=1.6)
    return line


def _draw_mark(ax: Axes, mark: Mark, colour: str, dashes: str) -> Artist:
    match mark:
        case Curve(is_guide=True):
            guide = patches.Polygon(mark.points, closed=False, fill=False, color=colour, linestyle=":", linewidth=1)
            return ax.add_patch(guide)
        case Curve():
            (line,) = ax.plot(
                *_coordinates(mark.points), color=colour, linestyle="-" if mark.is_bar else dashes, linewidth=1.7
            )
            return line
        case Markers():
            return _draw_markers(ax, mark, colour)
        case Stems():
            x, y = _coordinates(mark.points)
            ax.vlines(x, 0, y, color=colour, linewidth=1.2)
            return _draw_markers(ax, Markers(mark.points, "dot"), colour)
        case Arrow():
            look = {"arrowstyle": "-|>", "color": colour, "linewidth": 2, "shrinkA": 0, "shrinkB": 0}
            return ax.annotate("", mark.tip, mark.tail, arrowprops=look)
        case Circle():
            return ax.add_patch(patches.Circle(mark.centre, mark.radius, fill=False, color="0.6", linewidth=0.8))
        case Annotation():
            offset, horizontal, vertical = _PLACEMENTS[mark.side]
            text = _mathtext(mark.label)
            if mark.label.latex == mark.label.text:
                text = mark.label.text
            return ax.annotate(
                text, mark.point, offset, textcoords="offset points", ha=horizontal, va=vertical, color=colour
            )


def _draw_legend(ax: Axes, handles: Sequence[Artist], named: Sequence[Series]) -> None:
    """Draw the legend above the panel, where it hides nothing."""
    names = [_mathtext(series.symbol) if series.symbol else series.name for series in named]
    columns = max(1, min(len(names), _LEGEND_LETTERS // (max(len(series.name) for series in named) + 8)))
    legend = ax.legend(handles, names, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, frameon=False)
    for text, series in zip(legend.get_texts(), named):
        text.set_parse_math(series.symbol is not None)  # any other name is text, also if it holds a dollar sign


def _draw_panel(ax: Axes, panel: Panel) -> None:
    handles, named = [], []
    for index, series in enumerate(panel.series):
        artists = [_draw_mark(ax, mark, f"C{index % 10}", _DASHES[index % len(_DASHES)]) for mark in series.marks]
        if series.name:
            handles.append(artists[0])
            named.append(series)
    if panel.x.is_logarithmic:
        ax.set_xscale("log")
    if panel.y.is_logarithmic:
        ax.set_yscale("log")
    if panel.x.marks_zero:
        ax.axvline(0, color="0.6", linewidth=0.8, zorder=1)
    if panel.y.marks_zero:
        ax.axhline(0, color="0.6", linewidth=0.8, zorder=1)
    if panel.x.counts:
        ax.locator_params(axis="x", integer=True)
    if panel.has_equal_scales:
        ax.set_aspect("equal")
    ax.set(xlim=(panel.x.low, panel.x.high), xlabel=_mathtext(panel.x.label))
    ax.set(ylim=(panel.y.low, panel.y.high), ylabel=_mathtext(panel.y.label))
    ax.grid(color="0.9")
    if panel.x.is_logarithmic:
        ax.grid(color="0.95", which="minor", axis="x")
    if panel.y.in_degrees:
        ax.set_yticks([tick.value for tick in ticks_of(panel.y, 6)])
    ax.set_axisbelow(True)
    if named:
        _draw_legend(ax, handles, named)


def _size(figure: Figure) -> tuple[float, float]:
    """In inches."""
    return 6.4, 5.2 if figure.panels[0].has_equal_scales else 2.0 + 1.8 * len(figure.panels)


def _filled(canvas: Canvas, figure: Figure) -> Canvas:
    for row, panel in enumerate(figure.panels, 1):
        _draw_panel(canvas.add_subplot(len(figure.panels), 1, row), panel)
    return canvas


def draw_on(figure: Figure, axes: object) -> Canvas:
    """Draw on the caller's axes, of which there is one for each panel."""
    given = list(axes) if isinstance(axes, list | tuple) else [axes]
    listed = [ax for ax in given if isinstance(ax, Axes)]
    if len(listed) != len(given):
        raise WrongTypeError(f"ax must be Matplotlib axes, not {type(axes).__name__}")
    if len(listed) != len(figure.panels):
        raise InvalidError(f"ax must be a list of as many axes as the plot has panels, which is {len(figure.panels)}")
    with _LOCK:
        for ax, panel in zip(listed, figure.panels):
            _draw_panel(ax, panel)
    canvas = listed[0].figure.figure  # the axes may lie in a subfigure
    assert isinstance(canvas, Canvas)
    return canvas


def draw_apart(figure: Figure) -> Canvas:
    """A Matplotlib figure that pyplot does not know of."""
    with _LOCK:
        return _filled(Canvas(_size(figure), layout="constrained"), figure)


def draw_with_pyplot(figure: Figure) -> Canvas:
    """One that `pyplot.show` shows. A window can be opened by the main thread only, so others draw apart."""
    if threading.current_thread() is not threading.main_thread():
        return draw_apart(figure)
    from matplotlib import pyplot  # slow to load

    with _LOCK:
        canvas = _filled(pyplot.figure(figsize=_size(figure), layout="constrained"), figure)
        if "inline" in pyplot.get_backend():
            pyplot.close(canvas)  # or a notebook would show it twice
    return canvas


def image(figure: Figure, kind: str) -> bytes:
    """The contents of a png, svg or pdf file."""
    buffer = io.BytesIO()
    with _LOCK:
        draw_apart(figure).savefig(
            buffer, format=kind, dpi=150, metadata=dict.fromkeys(_VARYING_METADATA.get(kind, []))
        )
    return buffer.getvalue()
