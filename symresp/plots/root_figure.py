"""The map of the poles and zeros of systems."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from symresp.algebra.factoring import Factors
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError
from symresp.model.system import ExactSystem
from symresp.numeric.balls import roots
from symresp.plots.figure import (
    Annotation,
    Axis,
    Circle,
    Figure,
    Label,
    Mark,
    Markers,
    Panel,
    Point,
    Series,
    Shape,
    Side,
)
from symresp.printing.style import Style
from symresp.scalars.precision import precision


class _Root(NamedTuple):
    point: Point
    multiplicity: int


@precision(256)
def _roots(factors: Factors) -> list[_Root]:
    found = []
    for factor, multiplicity in RationalFunction(1, (), factors).factored.bottom:
        for root in map(complex, roots(factor)):
            if not abs(root) < 1e150:
                raise InvalidError("a root lies outside the range of floats; rescale the variable to plot this")
            found.append(_Root(Point(root.real, root.imag), multiplicity))
    return found


def _marks(found: Sequence[_Root], shape: Shape, side: Side) -> list[Mark]:
    marks: list[Mark] = [Markers(tuple(root.point for root in found), shape)]
    for point, multiplicity in found:
        if multiplicity > 1:
            marks.append(Annotation(point, Label(f"({multiplicity})", f"({multiplicity})"), side))
    return marks


def _series(name: str, system: ExactSystem) -> Series:
    function = system.single_term("a pole-zero map").function
    if function.parameters:
        raise InvalidError(f"to plot, give values to {', '.join(sorted(function.parameters))} with subs() or --set")
    poles = _marks(_roots(function.bottom), "cross", "above right")
    zeros = _marks(_roots(function.top), "ring", "below right")
    return Series(name, (*poles, *zeros))


def part_label(part: str, variable: Label) -> Label:
    """The label of the real or the imaginary axis."""
    return Label(f"{part} {variable.text}", rf"\mathrm{{{part}}}\,{variable.latex}")


def root_figure(names: Sequence[str], systems: Sequence[ExactSystem], style: Style) -> Figure:
    """The origin is always in view, and in discrete time the unit circle."""
    series = tuple(map(_series, names, systems))
    points = [Point(0.0, 0.0)]
    for one in series:
        points += [point for mark in one.marks if isinstance(mark, Markers) for point in mark.points]
    if systems[0].base.is_discrete:
        points += [Point(-1.0, 1.0), Point(1.0, 1.0)]
        first, *others = series
        series = (replace(first, marks=(*first.marks, Circle(Point(0.0, 0.0), 1.0))), *others)
    left = min(point.x for point in points)
    right = max(point.x for point in points)
    top = max(abs(point.y) for point in points)
    size = max(right - left, 2 * top) or 2.0
    spare = max(0.15 * size, (2.6 * top - (right - left)) / 2)
    height = max(top + 0.15 * size, 0.3 * size)
    variable = Label.of(systems[0].base.frequency, style)
    panel = Panel(
        x=Axis(part_label("Re", variable), left - spare, right + spare, marks_zero=True),
        y=Axis(part_label("Im", variable), -height, height, marks_zero=True),
        series=series,
        has_equal_scales=True,
    )
    return Figure((panel,), style.decimal_comma)
