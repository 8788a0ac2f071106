"""What figures in the complex plane share: a loop in floats, the frame, and arrows along a curve."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from symresp.control.loop import Loop
from symresp.errors import InvalidError
from symresp.numeric.balls import roots
from symresp.plots.figure import Arrow, Axis, Curve, Label, Panel, Point, Series
from symresp.plots.root_figure import part_label
from symresp.plots.time_range import as_float
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly
from symresp.scalars.precision import precision
from symresp.systems.numbers.roots import factors_of


def point(z: complex) -> Point:
    return Point(z.real, z.imag)


def curve(path: Iterable[complex], is_guide: bool = False) -> Curve:
    return Curve(tuple(map(point, path)), is_guide)


@precision(256)
def float_roots(p: Poly) -> list[complex]:
    """Each root as often as it occurs."""
    found = [complex(x) for q, power in factors_of(p) for x in roots(q) for _ in range(power)]
    if not all(1e-100 < abs(x) < 1e100 for x in found if x):
        raise InvalidError("a root lies outside the range of floats; rescale the variable to plot this")
    return found


@dataclass(frozen=True)
class FloatLoop:
    """The rational part of a loop by its roots, which loses no digits where they crowd."""

    gain: float
    zeros: list[complex]
    poles: list[complex]

    @staticmethod
    def of(loop: Loop) -> FloatLoop:
        missing = loop.system.transform.parameters | parameters_of([loop.system.base.time_unit])
        if missing:
            raise InvalidError(f"to plot, give values to {', '.join(sorted(missing))} with subs() or --set")
        return FloatLoop(as_float(loop.function.lead), *map(float_roots, loop.reduced))

    def __call__(self, s: complex) -> complex:
        value = complex(self.gain)
        for index, pole in enumerate(self.poles):
            value *= (s - self.zeros[index] if index < len(self.zeros) else 1) / (s - pole)
        return value


@dataclass(frozen=True)
class Frame:
    """A rectangle that is symmetric about the real axis."""

    left: float
    right: float
    top: float

    @staticmethod
    def around(points: Sequence[complex], margin: float) -> Frame:
        """With a margin of this share of its size, and in proportions that suit a page."""
        left, right = min(z.real for z in points), max(z.real for z in points)
        top = max(abs(z.imag) for z in points)
        size = max(right - left, 2 * top) or 2.0
        height = max(top + margin * size, 0.36 * (1 + 2 * margin) * size)
        spare = max(margin * size, (2.4 * height - (right - left)) / 2)
        return Frame(left - spare, right + spare, height)

    @property
    def size(self) -> float:
        return self.right - self.left

    def holds(self, z: complex, spare: float = 0.0) -> bool:
        room = spare * self.size
        return self.left - room <= z.real <= self.right + room and abs(z.imag) <= self.top + room

    def ray(self, start: complex, way: complex) -> Curve:
        """A guide from a point inside to the edge."""
        ends = [(self.right if way.real > 0 else self.left) - start.real, self.top if way.imag > 0 else -self.top]
        reach = min(end / part for end, part in zip(ends, (way.real, way.imag)) if abs(part) > 1e-9)
        return curve([start, start + reach * way], is_guide=True)

    def arrows(self, path: Sequence[complex], shares: Sequence[float] = (0.5,)) -> list[Arrow]:
        """Arrowheads at these shares of the visible length of a path, unless that is short."""
        steps = [(a, b) for a, b in pairwise(path) if self.holds(a) and self.holds(b) and a != b]
        length = sum(abs(b - a) for a, b in steps)
        found, done = [], 0.0
        for a, b in steps if length > 0.06 * self.size else ():
            if any(done <= max(share * length, 0.05 * self.size) < done + abs(b - a) for share in shares):
                way = (b - a) / abs(b - a) * 0.012 * self.size
                found.append(Arrow(point(a - way), point(a + way)))
            done += abs(b - a)
        return found

    def panel(self, variable: Label, series: Sequence[Series]) -> Panel:
        x = Axis(part_label("Re", variable), self.left, self.right, marks_zero=True)
        y = Axis(part_label("Im", variable), -self.top, self.top, marks_zero=True)
        return Panel(x, y, tuple(one for one in series if one.marks), has_equal_scales=True)
