"""The step metrics of a numeric response, from its modes and with no time grid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq

from symresp.model.signal import ExactSignal
from symresp.numeric.balls import BallMode, precisions
from symresp.numeric.curves import Curve
from symresp.numeric.values import evaluator_of
from symresp.printing.results.signals import layout_of
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision


@dataclass(frozen=True)
class Segment:
    """A response from one breakpoint to the next. The last segment never ends, and its length is None."""

    start: arb
    length: arb | None
    curve: Curve

    def windows(self, since: arb) -> Iterable[tuple[arb, arb]]:
        """The intervals to search, from a time within the segment on."""
        return self.curve.windows(since) if self.length is None else [(since, self.length)]


class Extreme(NamedTuple):
    """A largest value, and when it first occurs; None if it is only approached."""

    value: arb
    time: arb | None


def _added(modes: list[BallMode]) -> list[BallMode]:
    """One mode for each pole. What cancels to within the working precision is dropped."""
    groups: list[list[BallMode]] = []
    for mode in modes:
        group = next((group for group in groups if group[0].pole.overlaps(mode.pole)), None)
        if group is None:
            groups.append([mode])
        else:
            group.append(mode)
    found = []
    for group in groups:
        total = sum((acb_poly(mode.coefficients) for mode in group), acb_poly([]))
        kept = acb_poly([acb(0) if c.contains(0) else c for c in total.coeffs()])
        found.append(replace(group[-1], coefficients=kept.coeffs()))
    return found


def _from_time(mode: BallMode, elapsed: arb, scale: acb) -> BallMode:
    """The mode over a scale, in the time since `elapsed`."""
    shifted = acb_poly(mode.coefficients)(acb_poly([elapsed, 1]))
    gain = mode.base.growth_ball(mode.pole, elapsed) / scale
    return replace(mode, coefficients=(shifted * gain).coeffs())


def working_bits(y: ExactSignal, bits: int) -> int:
    """A precision at which the modes are known far better than their cancellation and `bits` require."""
    needed = 3 * bits + 128 + 8 * layout_of(y).digits_cancelled + 12 * y.pole_count
    evaluator = evaluator_of(y)
    for working in precisions(needed + 64):
        with precision(working):
            modes = [mode for index in range(len(y.terms)) for mode in evaluator.modes(index)]
        if all(mode.coefficients[-1].rel_accuracy_bits() >= needed for mode in modes):
            break
    return working


class Deviation:
    """The curve y/scale - offset of a response y, by segment. Use it at one working precision only."""

    def __init__(self, y: ExactSignal, scale: Scalar, offset: int, bits: int) -> None:
        delays = [enclose(term.delay).real for term in y.terms]
        starts = sorted({fmpq(0), *(delay.mid().fmpq() for delay in delays)})
        highest_order = max((function.order for _, function in y.known), default=0)
        taylor_terms = 20 + layout_of(y).digits_cancelled + 2 * highest_order
        self.segments = []
        for begin, end in zip_longest(starts, starts[1:]):
            modes = [BallMode(enclose(y.base.constant_pole), [acb(-offset)], False, y.base)]
            for index, delay in enumerate(delays):
                if delay.mid().fmpq() <= begin:
                    modes += [_from_time(mode, begin - delay, enclose(scale)) for mode in evaluator_of(y).modes(index)]
            length = None if end is None else arb(end - begin).mid()
            self.segments.append(Segment(arb(begin), length, Curve(_added(modes), bits, taylor_terms)))

    @property
    def cut_short(self) -> bool:
        """Whether an overshoot too small to matter may have been passed over."""
        return self.segments[-1].curve.cut_short

    def first_reaches(self, level: arb) -> arb | None:
        """The first time at which it is at or above a level; None if it never is."""
        for segment in self.segments:
            curve = segment.curve
            if not curve(arb(0)) < level:
                return segment.start
            for low, high in segment.windows(arb(0)):
                if (x := next(curve.crossings(level, low, high), None)) is not None:
                    return segment.start + x
                if segment.length is None and not level < 0 and not curve.tail_bound(high) > level:
                    break
        return None

    def last_outside(self, band: arb) -> arb:
        """The time after which it stays within ±band."""
        for segment in reversed(self.segments):
            curve, end = segment.curve, segment.length
            if end is None:
                end = next(
                    high for _, high in curve.windows(arb(0)) if all(c.tail_bound(high) < band for c in (curve, -curve))
                )
            elif abs(curve(end)) > band:
                return segment.start + end
            latest = [next(curve.crossings(level, arb(0), end, True), None) for level in (band, -band)]
            found = [x for x in latest if x is not None]
            if found:
                return segment.start + max(found)
        return arb(0)

    def extreme(self, side: int, floor: int = 0, since: arb | int = 0) -> Extreme:
        """The largest value of side·deviation from a time on, and when it first occurs.

        If it stays below the floor, the result is the floor, with no time.
        """
        best = arb(floor)
        when: arb | None = None

        def candidates(segment: Segment, curve: Curve) -> Iterator[arb]:
            low = (since - segment.start).max(arb(0)).mid()
            yield low
            if segment.length is not None:
                yield segment.length
            for begin, end in replace(segment, curve=curve).windows(low):
                yield from curve.maxima(begin, end, best)
                if segment.length is None and not curve.tail_bound(end) > best:
                    return

        for segment in self.segments:
            curve = segment.curve if side > 0 else -segment.curve
            if segment.length is None or segment.start + segment.length > since:
                for x in candidates(segment, curve):
                    value = curve(x)
                    if value > best or (not value < best and (when is None or segment.start + x < when)):
                        best, when = value, segment.start + x
        return Extreme(best, when)
