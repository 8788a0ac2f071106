"""What a figure shows, in plain numbers and text. The back ends only draw this."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.text import TextPrinter
from symresp.syntax.tree import Node

Shape: TypeAlias = Literal["dot", "open dot", "cross", "ring"]
Side: TypeAlias = Literal["left", "right", "above right", "below right"]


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


@dataclass(frozen=True)
class Curve:
    """A line through points. A guide is thin and dotted, as across a jump."""

    points: tuple[Point, ...]
    is_guide: bool = False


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


@dataclass(frozen=True)
class Axis:
    label: Label
    low: float
    high: float
    is_logarithmic: bool = False
    marks_zero: bool = False  # with a grey line across the panel
    counts: bool = False  # it is an index, so that ticks between whole numbers mean nothing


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
