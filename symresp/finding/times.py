"""The times at which a signal is zero, and at which it is largest. None is missed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count, islice, zip_longest

from flint import arb, fmpq

from symresp.algebra.rational import RationalFunction
from symresp.design.step_search import Deviation, working_bits
from symresp.errors import InvalidError, UndecidableError, UnsupportedError
from symresp.finding.polynomials import real_values
from symresp.finding.values import BITS, Value
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term, exact_value
from symresp.model.transform import Transform
from symresp.model.waveform import Smooth, Waveform, shifted
from symresp.numeric.curves import Curve
from symresp.numeric.values import evaluator_of
from symresp.printing.messages import describe
from symresp.reading.causality import exact_signal
from symresp.scalars.cyclotomic import nearest_fraction
from symresp.scalars.elementary import absolute, angle, log
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, constant_sign, is_real, real_and_imaginary
from symresp.signals.parts import final_value

_HIGHEST_POWER = 24  # of e^(gt), where all rates are multiples of g
_MOST_TURNS = 50  # that are compared in the search for a largest value


def _modes(terms: Sequence[Term]) -> Smooth | None:
    """The sum of some terms after the last has started; None if a pole has no closed form."""
    waves = []
    for term in terms:
        for index in range(len(term.fractions.factors)):
            if (modes := term.modes(index)) is None:
                return None
            waves.append(Waveform({None: shifted(dict(modes), -term.delay, term.context.base)}))
    return Waveform.sum(waves).lasting


def _of_real_rates(modes: Smooth) -> list[Value] | None:
    """The zeros of Σ c·e^(pt): by one logarithm for two terms, or as a polynomial in e^(gt)."""
    (first, c), *others = sorted(((pole, p[0]) for pole, p in modes.items()), key=lambda x: enclose(x[0]).real.mid())
    gap = others[0][0] - first
    if len(others) == 1:
        ratio = -c / others[0][1]
        return [Value(log(ratio) / gap)] if constant_sign(ratio) > 0 else []
    steps = [(pole - first) / gap for pole, _ in others]
    whole = [x for x in steps if isinstance(x, fmpq)]
    parts = int(reduce(lambda a, b: a.lcm(b), (x.q for x in whole)))
    if len(whole) < len(steps) or whole[-1] * parts > _HIGHEST_POWER:
        return None
    by_power = {0: c} | {int(step * parts): weight for step, (_, weight) in zip(whole, others)}
    roots = real_values(poly([by_power.get(k, fmpq(0)) for k in range(max(by_power) + 1)]))
    rate = gap / parts
    return [
        Value(None, x.ball().log() / enclose(rate).real) if x.exact is None else Value(log(x.exact) / rate)
        for x in roots
        if (x.ball() > 0 if x.exact is None else constant_sign(x.exact) > 0)
    ]


def _of_one_wave(modes: Smooth, start: Scalar) -> Iterator[Value] | None:
    """The zeros of e^(σt)·(c + A·cos(ωt − φ)), from before a time on."""
    parts = {pole: real_and_imaginary(pole) for pole in modes}
    waves = [pole for pole, (_, rate) in parts.items() if rate and constant_sign(rate) > 0]
    if len(waves) != 1 or any(decay != parts[waves[0]][0] for decay, _ in parts.values()):
        return None
    decay, rate = parts[waves[0]]
    real, imaginary = real_and_imaginary(modes[waves[0]][0])
    level = -modes[decay][0] / (2 * absolute(modes[waves[0]][0])) if decay in modes else fmpq(0)
    if constant_sign(level * level - 1) > 0:
        return iter(())
    centre, spread = angle("atan2", (-imaginary, real)), angle("acos", (level,))
    phases = [centre + spread] if level * level == 1 else [centre - spread, centre + spread]
    first = int(enclose(start * rate / (2 * PI)).real.mid().fmpq().floor()) - 1
    return (Value((phase + 2 * PI * turn) / rate) for turn in count(first) for phase in phases)


def _closed_forms(modes: Smooth, start: Scalar) -> Iterator[Value] | None:
    with precision(2 * BITS):
        if len(modes) == 1:
            return iter(real_values(next(iter(modes.values()))))
        if any(p.degree() > 0 for p in modes.values()):
            return None
        if not all(map(is_real, modes)):
            return _of_one_wave(modes, start)
        found = _of_real_rates(modes)
        return None if found is None else iter(found)


def _is_before(value: Value, time: Scalar) -> bool:
    if value.exact is not None:
        return constant_sign(value.exact - time) < 0
    with precision(2 * BITS):
        return bool(value.ball() < enclose(time).real)


def _proved(x: arb, curve: Curve, start: Scalar, terms: Sequence[Term]) -> Value:
    """A zero that the search came upon: a simple exact one, or a ball across which the sign changes."""
    time = x + enclose(start).real
    for unit in (fmpq(1), PI):
        guess = nearest_fraction(time / enclose(unit).real, 1000) * unit
        is_near = abs(enclose(guess).real - time) < arb(2) ** (-BITS // 4)
        if is_near and (value := exact_value(terms, guess)) is not None and not value:
            return Value(guess)
    reach = (abs(x) * arb(2) ** (16 - BITS)).mid()
    if not curve(x - reach) * curve(x + reach) < 0:
        raise UndecidableError(f"near t = {time.str(6, radius=False)} the two sides may touch, but that is not proved")
    return Value(None, time + arb(0, reach))


def _searched(y: ExactSignal, index: int, start: Scalar, terms: Sequence[Term]) -> Iterator[Value]:
    """The zeros in one segment, by bounds on ever longer windows, until the last term keeps its sign for good."""
    bits = working_bits(y, BITS)
    with precision(bits):
        segment = Deviation(y, fmpq(1), 0, BITS).segments[index]
        curve = segment.curve
        is_zero = curve(arb(0)).contains(0)
        since = curve.leaves_zero_until() if is_zero else arb(0)
        windows = iter(segment.windows(since))
    if is_zero:
        yield Value(start)
    last = arb(-1)
    while True:
        with precision(bits):  # which is never held while a value is handed out
            low, high = next(windows, (None, None))
            if low is None or high is None or not low < high:
                return
            found = []
            for x in islice(curve.crossings(arb(0), low, high), 10_000):
                if x - last > arb(2) ** (-BITS // 4):
                    found.append(_proved(x, curve, start, terms))
                last = x
            is_done = segment.length is None and curve.keeps_sign_from(high)
        yield from found
        if is_done:
            return


def _require_numbers(y: ExactSignal) -> None:
    if y.base.is_discrete:
        raise UnsupportedError("the index of a sequence is not solved for; list its terms with x[:k] or --at")
    if y.parameters:
        raise InvalidError(f"the times depend on {', '.join(sorted(y.parameters))}; give each a value")
    if y.until is not None or not evaluator_of(y).is_real:
        raise UnsupportedError("times are found for real signals that are known for all time")


def zeros_of(y: ExactSignal) -> Iterator[Value]:
    """Each t ≥ 0 at which the signal is zero, rising. At a jump it has the value after it. Impulses do not count."""
    _require_numbers(y)
    with precision(2 * BITS):
        starts = sorted({fmpq(0), *(term.delay for term in y.terms)}, key=lambda x: enclose(x).real.mid())
    for index, (start, end) in enumerate(zip_longest(starts, starts[1:])):
        terms = [term for term in y.terms if constant_sign(term.delay - start) <= 0]
        modes = _modes(terms)
        if modes is not None and not modes:
            until = "on" if end is None else f"to {describe(end)}"
            raise InvalidError(f"the claim holds at every time from {describe(start)} {until}")
        exact = None if modes is None else _closed_forms(modes, start)
        for value in _searched(y, index, start, terms) if exact is None else exact:
            if end is not None and not _is_before(value, end):
                break
            if not _is_before(value, start):
                yield value


def _height(y: ExactSignal, time: Value) -> arb:
    return evaluator_of(y).value(time.ball().mid().fmpq() if time.exact is None else time.exact, BITS).real


def extremes_of(y: ExactSignal, side: int) -> Iterator[Value]:
    """The times at which side·y takes its largest value. There are none if it only approaches one, or has none."""
    _require_numbers(y)
    if y.has_impulses or any(term.delay and term.initial_value for term in y.terms):
        raise UnsupportedError("the largest value is found for a signal without jumps after t = 0")
    slope = exact_signal(y.transform * Transform.monomial(1), y.context)
    turns = list(islice(zeros_of(slope), _MOST_TURNS))
    try:
        limit: Scalar | None = final_value(y)
    except InvalidError:
        limit = None
    if len(turns) == _MOST_TURNS:
        return _among_endless_turns(y, side, slope, turns, limit)
    with precision(2 * BITS):
        corners = [Value(x) for x in {fmpq(0), *(term.delay for term in y.terms)} - {x.exact for x in turns}]
        times = sorted([*corners, *turns], key=lambda x: x.ball().mid())
        heights = [side * _height(y, time) for time in times]
        best = max(heights, key=lambda x: x.mid())
        rises_at_end = side * _height(y, Value(None, times[-1].ball() + 1)) > heights[-1]
        if rises_at_end and (limit is None or side * enclose(limit).real > best):
            return iter(())
        return iter([time for time, height in zip(times, heights) if not height < best - abs(best) * 2.0**-100])


def _among_endless_turns(
    y: ExactSignal, side: int, slope: ExactSignal, turns: list[Value], limit: Scalar | None
) -> Iterator[Value]:
    if limit is None:
        modes = _modes(slope.terms)
        if y.transform.top.has_delays or not modes or len(modes) != 2 or any(real_and_imaginary(p)[0] for p in modes):
            raise UnsupportedError("the signal neither settles nor is one sinusoid, so no largest value is sought")
        with precision(2 * BITS):
            first = int(side * _height(y, turns[1]) > side * _height(y, turns[0]))
        return islice(zeros_of(slope), first, None, 2)
    decaying = exact_signal(y.transform - Transform.of(RationalFunction.of(poly([limit]), poly([0, 1]))), y.context)
    with precision(working_bits(decaying, BITS)):
        time = Deviation(decaying, fmpq(1), 0, BITS).extreme(side).time
        corners = [Value(x) for x in {fmpq(0), *(term.delay for term in y.terms)}]
        near = [x for x in (*turns, *corners) if time is not None and abs(x.ball() - time) < arb(2) ** (-BITS // 4)]
    if time is not None and not near:
        raise UnsupportedError(f"the largest value comes after more than {_MOST_TURNS} turns")
    return iter(near[:1])
