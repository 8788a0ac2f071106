"""The Nyquist curve, with its direction, the images of its indentations, and the point -1."""

from __future__ import annotations

from cmath import exp, log, rect
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from math import ceil, pi

from symresp.control.nyquist import ExactNyquist
from symresp.plots.complex_plane import FloatLoop, Frame, curve
from symresp.plots.figure import Annotation, Figure, Label, Mark, Markers, Point, Series
from symresp.plots.time_range import as_float
from symresp.printing.style import Style
from symresp.syntax.tree import Name

_LARGEST_WHOLE = 25.0  # beyond this size, a curve that is drawn whole would hide the point -1
_LARGEST_RADIUS = 10.0
_SAMPLES = 400
_DEPTH = 12


def _contour(
    loop: FloatLoop, rates: Sequence[complex], value: Callable[[complex], complex], end: float
) -> list[complex]:
    """The upper half of the contour in s, or in ln z. It passes each pole on the axis where |L| is very large."""
    sizes = [abs(rate) for rate in rates if abs(rate) > 1e-12] or [1.0]
    low = min(*sizes, end) * 1e-4
    frequencies = {0.0, end, *(low * (end / low) ** (k / _SAMPLES) for k in range(_SAMPLES))}
    frequencies |= {abs(rate.imag) + k * abs(rate.real) / 2 for rate in rates for k in range(-6, 7)}
    path = {omega: complex(0, omega) for omega in frequencies if 0 <= omega <= end}
    for centre in {abs(rate.imag) for rate in rates[: len(loop.poles)] if abs(rate.real) <= 1e-12 * max(1, abs(rate))}:
        radius = low
        while abs(value(complex(radius, centre))) < 100 * _LARGEST_WHOLE and radius > 1e-13 * centre + 1e-100:
            radius /= 4
        path = {omega: s for omega, s in path.items() if abs(omega - centre) > radius}
        nearing = [complex(0, centre + side * radius * 1.5**k) for k in range(1, 80) for side in (1, -1)]
        arc = [complex(0, centre) + rect(radius, pi * k / 64) for k in range(-32, 33)]
        path |= {
            s.imag: s for s in [*(s for s in nearing if abs(s.imag - centre) < 100 * low), *arc] if 0 <= s.imag <= end
        }
    return [path[omega] for omega in sorted(path)]


def _refined(
    start: complex, end: complex, image: Callable[[complex], complex], step: float, depth: int
) -> Iterator[complex]:
    """The images of the points after `start` up to `end`, in steps that are short on the page."""
    middle = (start + end) / 2
    if depth and abs(image(start) - image(middle)) + abs(image(middle) - image(end)) > step:
        yield from _refined(start, middle, image, step, depth - 1)
        yield from _refined(middle, end, image, step, depth - 1)
    else:
        yield image(end)


def _radius(values: Sequence[complex]) -> float:
    """The size beyond which the curve is drawn inward. It leaves room for the crossings near -1."""
    if max(map(abs, values)) <= _LARGEST_WHOLE:
        return 2 * _LARGEST_WHOLE
    crossings = [
        abs(a) for a, b in pairwise(values) if a.imag * b.imag <= 0 and a.real < 0 and abs(a) < _LARGEST_RADIUS
    ]
    return float(ceil(max([2.0, *crossings]) * 1.5))


def nyquist_figure(model: ExactNyquist, style: Style) -> Figure:
    """Where |L| is very large or infinite, the curve is drawn inward onto a circle. That keeps its encirclements."""
    loop, delay = FloatLoop.of(model), as_float(model.delay)
    roots = [*loop.poles, *loop.zeros]
    rates = [log(z) if z else complex(-1) for z in roots] if model.is_discrete else roots

    def value(s: complex) -> complex:
        return loop(exp(s)) if model.is_discrete else loop(s) * exp(-delay * s)

    end = pi if model.is_discrete else max([1 / delay if delay else 1e-3, *map(abs, rates)]) * (30 if delay else 1000)
    while (
        not model.is_discrete
        and model.function.relative_degree
        and abs(value(complex(0, end))) > (0.05 if delay else 0.003)
    ):
        end *= 2
    path = _contour(loop, rates, value, end)
    radius = _radius(list(map(value, path)))

    def image(s: complex) -> complex:
        found = value(s)
        return found if abs(found) < radius else found / abs(found) * radius

    step = max(1.0, *(abs(image(s)) for s in path)) / 60
    depth = _DEPTH if delay * end < 1e4 else 4
    upper = [image(path[0]), *(z for a, b in pairwise(path) for z in _refined(a, b, image, step, depth))]
    frame = Frame.around([-1, 0, *upper], 0.08)
    near: list[list[complex]] = []
    far: list[list[complex]] = []
    for is_near, steps in groupby(pairwise(upper), lambda pair: min(map(abs, pair)) < radius * (1 - 1e-9)):
        (first, second), *others = steps
        (near if is_near else far).append([first, second, *(z for _, z in others)])

    def mirrored(runs: list[list[complex]]) -> list[list[complex]]:
        return [[z.conjugate() for z in reversed(run)] for run in runs]

    def marks(runs: list[list[complex]], is_guide: bool = False) -> tuple[Mark, ...]:
        return (*(curve(run, is_guide) for run in runs), *(x for run in runs for x in frame.arrows(run, (0.4,))))

    minus_one = Point(-1.0, 0.0)
    series = [
        Series("positive ω", marks(near)),
        Series("negative ω", marks(mirrored(near))),
        Series(f"beyond {radius:.0f}, drawn inward", marks([*far, *mirrored(far)], is_guide=True)),
        Series("", (Markers((minus_one,), "cross"), Annotation(minus_one, Label("−1", "-1"), "above left"))),
    ]
    return Figure((frame.panel(Label.of(Name("L"), style), series),), style.decimal_comma)
