"""The stem plot of sequences."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor, isfinite

from flint import arb

from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.numeric.balls import precisions
from symresp.numeric.values import evaluator_of
from symresp.plots.figure import Axis, Figure, Label, Panel, Point, Series, Stems, value_label
from symresp.plots.time_range import as_float, natural_end, time_scales
from symresp.printing.style import Style
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import coefficients_of
from symresp.scalars.precision import precision

_FEWEST_STEMS = 10
_FEWEST_GROWING_STEMS = 4  # more would flatten the first ones
_USUAL_STEMS = 60  # after the last shift, unless an end is given
_MOST_STEMS = 2000


def _long_division(function: RationalFunction, count: int) -> list[arb]:
    """The first samples of a real causal transform, at the working precision."""
    top = [enclose(c).real for c in reversed(coefficients_of(function.num))]
    lead, *others = (enclose(c).real for c in reversed(coefficients_of(function.den)))
    feedback = {lag: c for lag, c in enumerate(others, 1) if not c.is_zero()}
    drive = dict(enumerate(top, function.relative_degree))
    samples: list[arb] = []
    for index in range(count):
        past = sum((c * samples[index - lag] for lag, c in feedback.items() if lag <= index), arb(0))
        samples.append((drive.get(index, arb(0)) - past) / lead)
    return samples


def _samples(y: ExactSignal, count: int) -> list[float]:
    if not evaluator_of(y).is_real:
        raise UnsupportedError("a complex sequence cannot be plotted as stems")
    for bits in precisions():
        with precision(bits):
            balls = _long_division(y.known.undelayed.reduced, count)
            tolerance = max(ball.abs_lower() for ball in balls) * 1e-12 + 1e-300
            if all(ball.rad() <= tolerance for ball in balls):
                break
    samples = [0.0 if ball.contains(0) else float(ball) for ball in balls]
    if not all(map(isfinite, samples)):
        raise InvalidError("the sequence grows beyond the range of floats; plot fewer terms with until")
    return samples


def _last_index(y: ExactSignal) -> int:
    last_shift = round(max((as_float(term.delay) for term in y.terms), default=0.0))
    grows = any(scale.rate.real > 0 for scale in time_scales(y))
    fewest = _FEWEST_GROWING_STEMS if grows else _FEWEST_STEMS
    return max(min(ceil(natural_end(y)), last_shift + _USUAL_STEMS), last_shift + 2, fewest)


def sequence_figure(names: Sequence[str], sequences: Sequence[ExactSignal], end: float | None, style: Style) -> Figure:
    """Without an end, the range of the index is chosen from the poles."""
    last = max(map(_last_index, sequences)) if end is None else floor(end)
    if last > _MOST_STEMS:
        raise InvalidError(f"a plot shows a sequence up to index {_MOST_STEMS} at most; give an earlier until")
    series = []
    heights = [0.0]
    for name, y in zip(names, sequences):
        samples = _samples(y, last + 1)
        heights += samples
        series.append(Series(name, (Stems(tuple(Point(index, value) for index, value in enumerate(samples))),)))
    margin = 0.06 * (max(heights) - min(heights)) or 1.0
    spare = max(0.5, 0.03 * last)
    time = sequences[0].base.time
    panel = Panel(
        x=Axis(Label.of(time, style), -spare, last + spare, counts=True),
        y=Axis(value_label(names, time, style), min(heights) - margin, max(heights) + margin, marks_zero=True),
        series=tuple(series),
    )
    return Figure((panel,), style.decimal_comma)
