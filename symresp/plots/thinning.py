"""Fewer points for the same line, for back ends that write each point as text."""

from __future__ import annotations

from math import hypot, log

from symresp.plots.figure import Axis, Curve, Panel, Point

_TOLERANCE = 4e-4  # of the panel's size


def share_of(axis: Axis, value: float) -> float:
    """Where a value lies: 0 at the low end of the axis, and 1 at the high end."""
    if axis.is_logarithmic:
        return log(value / axis.low) / log(axis.high / axis.low)
    return (value - axis.low) / (axis.high - axis.low)


def _distance(point: Point, start: Point, end: Point) -> float:
    """From a point to a segment, which is a single point where a curve closes."""
    x, y, dx, dy = point.x - start.x, point.y - start.y, end.x - start.x, end.y - start.y
    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy or 1.0), 0.0), 1.0)
    return hypot(x - share * dx, y - share * dy)


def thinned(curve: Curve, panel: Panel) -> list[Point]:
    """The points that the line needs (Douglas and Peucker)."""
    shown = [Point(share_of(panel.x, point.x), share_of(panel.y, point.y)) for point in curve.points]
    kept = {0, len(shown) - 1}
    pending = [(0, len(shown) - 1)]
    while pending:
        first, last = pending.pop()
        distances = [_distance(point, shown[first], shown[last]) for point in shown[first : last + 1]]
        largest = max(distances)
        if largest > _TOLERANCE:
            farthest = first + distances.index(largest)
            kept.add(farthest)
            pending += [(first, farthest), (farthest, last)]
    return [curve.points[index] for index in sorted(kept)]
