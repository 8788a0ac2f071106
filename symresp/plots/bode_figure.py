"""The Bode plot of frequency responses: magnitude in decibels and continuous phase in degrees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, degrees, floor, isfinite, log10, pi, remainder, tau
from typing import NamedTuple

from flint import acb, arb

from symresp.algebra.factoring import irreducible_factors
from symresp.errors import InvalidError, SymrespError
from symresp.model.system import ExactSystem
from symresp.model.values import cleared
from symresp.numeric.balls import ball_poly, roots
from symresp.numeric.trees import ball_value
from symresp.plots.figure import Axis, Curve, Figure, Label, Panel, Point, Series
from symresp.plots.time_range import as_float
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import parameter
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.precision import precision
from symresp.syntax.tree import Name, Node
from symresp.systems.frequency.exact import ExactFrequencyResponse

_SAMPLES = 600
_SAMPLES_PER_RADIAN = 8  # of the lag of a delay
_NEAR_A_ROOT = (0.05, 0.3, 0.6, 1, 1.5, 2.5, 4, 8)  # distances from a resonance, in its half-widths


class _Sample(NamedTuple):
    frequency: float
    decibels: float
    phase: float  # in degrees


@precision(256)
def _rates(system: ExactSystem) -> list[complex]:
    """The poles and zeros in continuous time, and the inverse of each delay, apart from the origin."""
    unit = as_float(system.base.time_unit)
    rates = []
    for side in cleared(system.transform):
        for delay, p in side.items():
            factors = irreducible_factors(((p, 1),)) if p.degree() > 0 else ()
            found = [root for factor, _ in factors for root in roots(factor) if not root.contains(0)]
            rates += [complex(system.base.rate_ball(root)) / unit for root in found]
            if delay:
                rates.append(complex(-1 / abs(as_float(delay))))
    if not all(1e-150 < abs(rate) < 1e150 for rate in rates if rate):
        raise InvalidError("a root lies outside the range of floats; rescale the variable to plot this")
    return [rate for rate in rates if rate]


def _longest_delay(system: ExactSystem) -> float:
    return max((as_float(delay) for side in cleared(system.transform) for delay in side), default=0.0)


def _range(system: ExactSystem) -> tuple[float, float]:
    """A decade beyond the corners, but not past the Nyquist frequency or the first turns of a delay."""
    corners = [abs(rate) for rate in _rates(system)] or [1.0]
    low = 10.0 ** floor(log10(min(corners)) - 1 + 1e-9)
    high = 10.0 ** ceil(log10(max(corners)) + 1 - 1e-9)
    if system.base.is_discrete:
        high = pi / as_float(system.base.time_unit)
    elif _longest_delay(system):
        high = min(high, 20 / _longest_delay(system))
    return min(low, 10.0 ** floor(log10(high) - 2)), high


def _frequencies(system: ExactSystem, low: float, high: float) -> list[float]:
    found = [low * (high / low) ** (k / _SAMPLES) for k in range(_SAMPLES + 1)]
    for rate in _rates(system):
        width = abs(rate.real) or abs(rate) * 1e-3
        found += [abs(rate.imag) + side * width * distance for side in (-1, 1) for distance in _NEAR_A_ROOT]
    steps = min(ceil(high * _longest_delay(system) * _SAMPLES_PER_RADIAN), 10 * _SAMPLES)
    found += [high * k / steps for k in range(1, steps)]
    last = high * (1 - 1e-6)  # a zero may lie at the Nyquist frequency itself
    return sorted({min(frequency, last) for frequency in found if low <= frequency <= high * 1.001})


def _phase_formula(system: ExactSystem) -> Node | None:
    try:
        return ExactFrequencyResponse(system, parameter("omega")).phase_tree(Numerals())
    except SymrespError:
        return None


@precision(256)
def _samples(system: ExactSystem, frequencies: Sequence[float]) -> list[_Sample]:
    """Where the phase has no formula, each sample takes the value nearest to the last."""
    sides = [[(enclose(delay), ball_poly(p)) for delay, p in side.items()] for side in cleared(system.transform)]
    formula = _phase_formula(system)
    found = []
    phase = 0.0
    for frequency in frequencies:
        point = acb(0, frequency)
        if system.base.is_discrete:
            point = (point * enclose(system.base.time_unit)).exp()
        top, bottom = (sum((p(point) * (-delay * point).exp() for delay, p in side), acb(0)) for side in sides)
        value = top / bottom
        if not value.is_finite() or value.contains(0):
            continue
        if formula is not None:
            phase = float(ball_value(formula, {"omega": arb(frequency)}).real)
        else:
            phase += remainder(float(arb.atan2(value.imag.mid(), value.real.mid())) - phase, tau)
        found.append(_Sample(frequency, float(20 * abs(value).log() / arb(10).log()), degrees(phase)))
    return [sample for sample in found if isfinite(sample.phase)]


def _panel(x: Axis, label: Label, names: Sequence[str], curves: Sequence[Curve], least_margin: float) -> Panel:
    heights = [point.y for curve in curves for point in curve.points]
    margin = max(0.06 * (max(heights) - min(heights)), least_margin)
    y = Axis(label, min(heights) - margin, max(heights) + margin)
    return Panel(x, y, tuple(Series(name, (curve,)) for name, curve in zip(names, curves)))


def require_numbers(system: ExactSystem) -> None:
    """Refuse to plot a system with parameters, or one that is zero."""
    missing = system.transform.parameters | parameters_of([system.base.time_unit])
    if missing:
        raise InvalidError(f"to plot, give values to {', '.join(sorted(missing))} with subs() or --set")
    if not system.transform.top:
        raise InvalidError("a system that is zero has no Bode plot")


def bode_figure(
    names: Sequence[str], systems: Sequence[ExactSystem], style: Style, marked: Sequence[float] = ()
) -> Figure:
    """The range of frequencies is chosen from the poles, the zeros and the delays, and holds the `marked` ones."""
    for system in systems:
        require_numbers(system)
    ranges = [_range(system) for system in systems]
    low = min(start for start, _ in ranges)
    high = max(end for _, end in ranges)
    if marked:
        low = min(low, 10.0 ** floor(log10(min(marked)) - 0.5))
        if _longest_delay(systems[0]):  # the phase soon falls so far that it would dwarf the margins
            high = 2 * max(*marked, 2 / _longest_delay(systems[0]))
        elif systems[0].base.is_discrete:
            high *= 1.2  # so that a mark at the Nyquist frequency is not lost in the frame
        else:
            high = max(high, 10.0 ** ceil(log10(max(marked)) + 0.5))
    traces = []
    for system, (_, own_end) in zip(systems, ranges):
        traces.append(_samples(system, _frequencies(system, low, own_end if system.base.is_discrete else high)))
    x = Axis(Label.of(Name("omega"), style), low, high, is_logarithmic=True)
    magnitudes = [Curve(tuple(Point(sample.frequency, sample.decibels) for sample in trace)) for trace in traces]
    phases = [Curve(tuple(Point(sample.frequency, sample.phase) for sample in trace)) for trace in traces]
    upper = _panel(x, Label("magnitude (dB)", r"\mathrm{magnitude\ (dB)}"), names, magnitudes, 1.0)
    lower = _panel(x, Label("phase (degrees)", r"\mathrm{phase\ (degrees)}"), ["" for _ in names], phases, 5.0)
    lower = replace(lower, y=replace(lower.y, in_degrees=True))
    return Figure((upper, lower), style.decimal_comma)
