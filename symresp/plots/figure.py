"""What a figure shows, in plain numbers and text. The back ends only draw this."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.text import TextPrinter
from symresp.syntax.names import GREEK, canonical, stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node

Shape: TypeAlias = Literal["dot", "open dot", "cross", "ring"]
Side: TypeAlias = Literal["left", "right", "above right", "below right", "above left", "below left"]

_SYMBOL = re.compile(r"[A-Za-zΑ-ω]+(_[A-Za-z0-9]+|[0-9]*)")
_MOST_NAMES_ON_AXIS = 3


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class Label:
    """Mathematics, as plain text and as LaTeX without dollar signs."""

    text: str
    latex: str

    @staticmethod
    def of(node: Node, style: Style) -> Label:
        return Label(TextPrinter(style)(node), LatexPrinter(style, inline=True)(node))


def is_symbol(name: str) -> bool:
    """Whether a name is a letter with at most a subscript, such as x1, theta or v_C, and so is set as mathematics."""
    stem, _ = stem_and_subscript(canonical(name)) if _SYMBOL.fullmatch(name) else ("", "")
    return len(stem) == 1 or stem in GREEK


def in_unit(label: Label, unit: str) -> Label:
    """The label of an axis with its unit, if it has one."""
    return Label(f"{label.text} [{unit}]", rf"{label.latex}\ [\mathrm{{{unit}}}]") if unit else label


def value_label(names: Sequence[str], time: Node, style: Style) -> Label:
    """The label of an axis of signals: the style's name, or else the names of the curves if they are symbols."""
    shown = [style.name or "y"]
    if not style.name and all(map(is_symbol, names)):
        stems = dict.fromkeys(stem_and_subscript(canonical(name))[0] for name in names)
        shown = list(names if len(names) <= _MOST_NAMES_ON_AXIS else stems)
    labels = [Label.of(Applied(name, 0, time), style) for name in shown]
    return Label(", ".join(label.text for label in labels), ",\\ ".join(label.latex for label in labels))


@dataclass(frozen=True)
class Curve:
    """A line through points. A guide is thin and dotted, as across a jump."""

    points: tuple[Point, ...]
    is_guide: bool = False
    is_bar: bool = False  # it measures a gap, and is solid whatever the pen


@dataclass(frozen=True)
class Markers:
    points: tuple[Point, ...]
    shape: Shape


@dataclass(frozen=True)
class Stems:
    """Dots, each on a line from y = 0."""

    points: tuple[Point, ...]


@dataclass(frozen=True)
class Arrow:
    tail: Point
    tip: Point


@dataclass(frozen=True)
class Circle:
    """A thin grey circle for reference, such as the unit circle."""

    centre: Point
    radius: float


@dataclass(frozen=True)
class Annotation:
    """A label on one side of a point."""

    point: Point
    label: Label
    side: Side


Mark: TypeAlias = Curve | Markers | Stems | Arrow | Circle | Annotation


@dataclass(frozen=True)
class Series:
    """Marks that share a pen, which the back end picks by position. The legend shows the name with the first mark."""

    name: str  # plain text; empty for no entry in the legend
    marks: tuple[Mark, ...]

    @property
    def symbol(self) -> Label | None:
        """The name as mathematics, if it is a symbol."""
        return Label.of(Name(self.name), PLAIN) if is_symbol(self.name) else None


@dataclass(frozen=True)
class Axis:
    label: Label
    low: float
    high: float
    is_logarithmic: bool = False
    marks_zero: bool = False  # with a grey line across the panel
    counts: bool = False  # it is an index, so that ticks between whole numbers mean nothing
    in_degrees: bool = False  # so that ticks stand at round parts of a turn


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    has_equal_scales: bool = False


@dataclass(frozen=True)
class Figure:
    """Panels, one below the other."""

    panels: tuple[Panel, ...]
    decimal_comma: bool = False
