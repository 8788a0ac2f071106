"""The root locus, with its asymptotes, its direction, and the gains at its breakaways and crossings."""

from __future__ import annotations

from cmath import exp, rect
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from math import acos, pi, radians, sqrt

from symresp.control.root_locus import ExactLocus
from symresp.plots.complex_plane import FloatLoop, Frame, curve, float_roots, point
from symresp.plots.figure import Annotation, Circle, Figure, Label, Mark, Markers, Point, Series, Shape, Side
from symresp.plots.time_range import as_float
from symresp.printing.style import Style
from symresp.syntax.tree import Name
from symresp.systems.numbers.written import ValueWriter

_STEP = 1 / 150  # of the frame, the most that a root moves between two gains
_MOST_STEPS = 4000
_ITERATIONS = 60
_LABEL = 0.08 + 0.025j  # half the width and height of a label, as shares of the frame
_SIDES: dict[Side, complex] = {
    "above right": 1 + 1j,
    "above left": -1 + 1j,
    "below right": 1 - 1j,
    "below left": -1 - 1j,
}


def _roots_at(loop: FloatLoop, gain: float, start: Sequence[complex], size: float) -> list[complex]:
    """The roots of 1 + K·L by Aberth's method, each in the place of the root at the start that is nearest."""
    found = [z + rect(1e-4 * size, 1 + 2.4 * index) for index, z in enumerate(start)]  # off the axis, and apart
    for _ in range(_ITERATIONS):
        largest = 0.0
        for index, z in enumerate(found):
            try:
                value = gain * loop(z)
                slope = sum(1 / (z - p) for p in loop.poles) + value * sum(1 / (z - q) for q in loop.zeros)
                step = 1 / (slope / (1 + value) - sum(1 / (z - w) for k, w in enumerate(found) if k != index))
            except (ZeroDivisionError, OverflowError):  # it is a root already
                continue
            found[index], largest = z - step, max(largest, abs(step) / (size + abs(z)))
        if largest < 1e-8:
            break
    matched = list(start)
    pairs = sorted((abs(z - w), i, k) for i, z in enumerate(start) for k, w in enumerate(found))
    free, unused = set(range(len(start))), set(range(len(start)))
    for _, i, k in pairs:
        if i in free and k in unused:
            matched[i] = found[k]
            free.remove(i)
            unused.remove(k)
    return matched


def branches(loop: FloatLoop, frame: Frame, gains: Sequence[float]) -> list[list[complex]]:
    """The path of each pole as the gain rises through these values, until it nears a zero or leaves the frame."""
    pending, rows = sorted(gain for gain in gains if gain > 0), [loop.poles]
    gain, step = 0.0, 1 / abs(loop(complex(frame.right, frame.top)))
    for _ in range(_MOST_STEPS):
        following = min([gain + step, *pending[:1]])
        row = _roots_at(loop, following, rows[-1], frame.size)
        moves = [abs(a - b) for a, b in zip(rows[-1], row) if frame.holds(a, 0.1) or frame.holds(b, 0.1)]
        move = max(moves, default=0.0) / (_STEP * frame.size)
        if move > 1 and step > 1e-9 * gain:
            step = (following - gain) / min(max(2.0, move), 100.0)
            continue
        gain, step = following, min(step * (2 if move < 0.5 else 1), following)
        rows.append(row)
        pending = [later for later in pending if later > gain]
        visible = [z for z in row if frame.holds(z, 0.1)]
        has_arrived = all(any(abs(z - q) < 0.3 * _STEP * frame.size for q in loop.zeros) for z in visible)
        if not pending and has_arrived and len(visible) == sum(frame.holds(q, 0.1) for q in loop.zeros):
            break
    return [list(path) for path in zip(*rows)]


def _root_marks(roots: Sequence[complex], shape: Shape) -> list[Mark]:
    counts = Counter(roots)
    marks: list[Mark] = [Markers(tuple(map(point, counts)), shape)] if roots else []
    return marks + [Annotation(point(z), Label(f"({k})", f"({k})"), "below right") for z, k in counts.items() if k > 1]


def _damping_guides(zeta: float, frame: Frame, is_discrete: bool) -> list[Mark]:
    if abs(zeta) == 1:
        return []
    if not is_discrete:
        return [frame.ray(0, rect(1, side * acos(-zeta))) for side in (1, -1)]
    rate = -zeta / sqrt(1 - zeta * zeta)
    return [curve((exp(complex(rate, side) * pi * k / 90) for k in range(91)), is_guide=True) for side in (1, -1)]


def _gain_marks(
    marked: Sequence[tuple[Label, complex]], paths: Sequence[Sequence[complex]], frame: Frame
) -> list[Mark]:
    """A dot at each point and its conjugate, and the gain beside one of them, where it covers the least."""
    dots = tuple(point(w) for _, z in marked for w in dict.fromkeys([z, z.conjugate()]))
    marks: list[Mark] = [Markers(dots, "dot")] if dots else []
    drawn = [z for path in paths for z in path]
    taken: list[complex] = []

    def centre(place: complex, side: Side) -> complex:
        return place + complex(_SIDES[side].real * _LABEL.real, _SIDES[side].imag * _LABEL.imag) * 1.2 * frame.size

    def clutter(middle: complex) -> int:
        def count(points: Sequence[complex], reach: float) -> int:
            gaps = ((z - middle) / (reach * frame.size) for z in points)
            return sum(abs(gap.real) < _LABEL.real and abs(gap.imag) < _LABEL.imag for gap in gaps)

        return count(drawn, 1) + 100 * count(taken, 2) + 50 * (not frame.holds(middle, -_LABEL.real))

    for label, z in marked:
        choices = [(place, side) for place in (z, z.conjugate()) for side in _SIDES]
        place, side = min(choices, key=lambda choice: clutter(centre(*choice)))
        taken.append(centre(place, side))
        marks.append(Annotation(point(place), label, side))
    return marks


def locus_figure(locus: ExactLocus, style: Style) -> Figure:
    """The frame holds the poles, the zeros, the centroid and every marked point."""
    loop, fixed = FloatLoop.of(locus), float_roots(locus.cancelled)
    marked = [(gain, complex(z)) for gain, z in locus.chosen]
    marked += [(gain, complex(locus.point_at(omega))) for gain, omega in locus.crossings]
    marked += [(gain, complex(z)) for gain, z in locus.breakaways if complex(z).imag >= 0 and float(gain) > 0]
    marked = list({(round(z.real, 9), round(z.imag, 9)): (gain, z) for gain, z in marked}.values())
    shown = [0, *loop.poles, *loop.zeros, *fixed, *(z for _, z in marked)]
    shown += [-1 + 1j, 1 + 1j] if locus.is_discrete else []
    shown += [complex(locus.centroid)] if locus.centroid and len(locus.angles) > 1 else []
    frame = Frame.around(shown, 0.22)
    gains = [float(gain) for gain, _ in marked]
    paths = branches(loop, frame, gains)
    bounded = [path for path in paths if frame.holds(path[-1]) and max(map(abs, path)) < 3 * frame.size]
    if not all(frame.holds(z, -0.02) for path in bounded for z in path):  # an arc to a zero bulges out
        frame = Frame.around([*shown, *(z for path in bounded for z in path)], 0.15)
        paths = branches(loop, frame, gains)
    lines: list[Mark] = []
    for path in paths:
        runs = [list(run) for is_near, run in groupby(path, lambda z: frame.holds(z, 0.05)) if is_near]
        lines += [curve(run) for run in runs if len(run) > 1]
        lines += frame.arrows(path, (0.08, 0.7))
    lines += [*_root_marks([*loop.poles, *fixed], "cross"), *_root_marks([*loop.zeros, *fixed], "ring")]
    guides: list[Mark] = [Circle(Point(0.0, 0.0), 1.0)] if locus.is_discrete else []
    if locus.centroid is not None and len(locus.angles) > 1:
        guides += [frame.ray(complex(locus.centroid), rect(1, radians(float(angle)))) for angle in locus.angles]
    if locus.zeta is not None:
        guides += _damping_guides(as_float(locus.zeta), frame, locus.is_discrete)
    write = ValueWriter(locus.context, style)
    labels = [(Label.of(write.rounded(Name(locus.gain_name), gain), style), z) for gain, z in marked]
    guides += _gain_marks(labels, paths, frame)
    series = [Series("", tuple(lines)), Series("", tuple(guides))]
    return Figure((frame.panel(Label.of(locus.system.base.frequency, style), series),), style.decimal_comma)
