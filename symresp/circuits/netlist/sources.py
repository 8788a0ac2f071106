"""What follows the nodes of an independent source: DC, AC, SIN, PULSE, PWL, EXP or a formula in t."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from symresp import doubts, limits
from symresp.algebra.rational import RationalFunction
from symresp.circuits.netlist.values import Values
from symresp.circuits.network import Drive, Sinusoid
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.cycles import every
from symresp.model.transform import NOTHING, DelaySum, Transform
from symresp.model.waveform import ORIGIN, Waveform
from symresp.reading.constants import apply_function, constant, whole_number
from symresp.reading.periodic import split_waveform
from symresp.reading.scope import Scope
from symresp.scalars.elementary import exp
from symresp.scalars.field import Scalar, reciprocal
from symresp.scalars.polynomials import X, poly
from symresp.scalars.properties import PI, J, apparent_sign, is_constant, is_real
from symresp.syntax import tree
from symresp.syntax.tree import Node

_ZERO = fmpq(0)
_STEP, _RAMP = RationalFunction(1, (), ((X, 1),)), RationalFunction(1, (), ((X, 2),))
_UNREAD = ("sffm", "am", "trnoise", "trrandom", "wavefile")


class _Shape(NamedTuple):
    """A level that has always been there, and the transform of what is added to it from 0 on."""

    level: Scalar
    change: Transform = NOTHING


def _padded(name: str, numbers: Sequence[Scalar], least: int, most: int) -> list[Scalar]:
    if not least <= len(numbers) <= most:
        raise InvalidError(f"{name} takes {least} to {most} values, not {len(numbers)}")
    return [*numbers, *[_ZERO] * (most - len(numbers))]


def _edge(start: Scalar, duration: Scalar, height: Scalar, scope: Scope) -> DelaySum:
    """A straight rise, which is a step if it takes no time."""
    if not scope.delay(duration):
        return DelaySum([(start, _STEP.scaled(height))])
    scope.rely_on_nonzero(duration)
    return DelaySum([(start, _RAMP.scaled(height / duration)), (start + duration, _RAMP.scaled(-height / duration))])


def _pulse(numbers: Sequence[Scalar], scope: Scope) -> _Shape:
    low, high, delay, rise, fall, width, period, count = _padded("PULSE", numbers, 2, 8)
    first = _edge(_ZERO, rise, high - low, scope)
    if len(numbers) > 5:
        first += _edge(rise + scope.delay(width), fall, low - high, scope)
    first = first.times(RationalFunction(1), scope.delay(delay))
    if not scope.delay(period):
        return _Shape(low, Transform(first))
    if scope.assumptions.sign(period - rise - width - fall) == -1:
        raise InvalidError("the period of PULSE is shorter than its rise, width and fall together")
    if count:
        repeats = range(whole_number(count, "the number of pulses"))
        return _Shape(low, Transform(DelaySum.sum(first.times(RationalFunction(1), k * period) for k in repeats)))
    scope.repeats = True
    scope.rely_on_nonzero(period)
    return _Shape(low, Transform(first, every(period)))


def _broken_line(numbers: Sequence[Scalar], scope: Scope) -> _Shape:
    if not numbers or len(numbers) % 2:
        raise InvalidError("PWL takes pairs of a time and a value")
    limits.DELAY_TERMS.check(len(numbers) // 2)
    edges = []
    for (start, before), (end, after) in pairwise(zip(numbers[::2], numbers[1::2])):
        if scope.assumptions.sign(end - start) == -1:
            raise InvalidError("the times of PWL must not fall")
        edges.append(_edge(scope.delay(start), end - start, after - before, scope))
    return _Shape(numbers[1], Transform(DelaySum.sum(edges)))


def _cosine(wave: Sinusoid, damping: Scalar, scope: Scope) -> RationalFunction:
    """The transform of a cosine that starts at 0 and decays at this rate."""
    omega = wave.omega or _ZERO
    cosine, sine = (apply_function(name, [wave.phase], scope) for name in ("cos", "sin"))
    top = poly([damping * cosine - omega * sine, cosine])
    return RationalFunction.of(top, poly([damping**2 + omega**2, 2 * damping, 1])).scaled(wave.amplitude)


def _as_cosine(numbers: Sequence[Scalar]) -> Sinusoid:
    _, amplitude, hertz, _, _, degrees, _ = _padded("SIN", numbers, 3, 7)
    return Sinusoid(amplitude, (degrees - 90) * PI / 180, 2 * PI * hertz)


def _sine(numbers: Sequence[Scalar], scope: Scope) -> _Shape:
    offset, amplitude, _, delay, damping, _, cycles = _padded("SIN", numbers, 3, 7)
    if cycles:
        raise UnsupportedError("SIN with a number of cycles is not read; write a formula, as in {sin(t) u(2pi - t)}")
    wave = _as_cosine(numbers)
    start = amplitude * apply_function("cos", [wave.phase], scope)
    return _Shape(offset + start, Transform.of(_cosine(wave, damping, scope) - _STEP.scaled(start), scope.delay(delay)))


def _exponential(numbers: Sequence[Scalar], scope: Scope) -> _Shape:
    low, high, *times = _padded("EXP", numbers, 4, 6)
    terms = []
    for height, delay, tau in [(high - low, *times[:2]), (low - high, *times[2:])][: 1 + (len(numbers) > 4)]:
        approach = _STEP - RationalFunction.of(poly([1]), poly([reciprocal(tau), 1]))
        terms.append((scope.delay(delay), approach.scaled(height)))
    return _Shape(low, Transform(DelaySum(terms)))


_SHAPES: dict[str, Callable[[Sequence[Scalar], Scope], _Shape]] = {
    "sin": _sine,
    "sine": _sine,
    "pulse": _pulse,
    "pwl": _broken_line,
    "exp": _exponential,
}


def steady(level: Scalar) -> Drive:
    """A constant that has always been on."""
    return _shaped(_Shape(level))


def _shaped(shape: _Shape, sinusoid: Sinusoid | None = None) -> Drive:
    past: dict[Scalar, Scalar] = {ORIGIN: shape.level} if shape.level else {}
    return Drive(Transform.of(_STEP.scaled(shape.level)) + shape.change, past, sinusoid)


def _formula(node: Node, word: str, scope: Scope) -> Drive:
    """It starts at 0, unless it says what holds before, as u(-t) does."""
    if not tree.mentions(node, "t"):
        return steady(constant(node, scope))
    wave, repeating = split_waveform(node, scope)
    if wave.lasting and ORIGIN in wave.pieces and not wave.has_past:
        doubts.warn(f"{word} is read as zero before t = 0; for a part that was on before, multiply that by u(-t)")
    past = wave.lasting if wave.has_past else {}
    if any(polynomial.degree() for polynomial in past.values()):
        raise UnsupportedError("before t = 0 a source may be a constant, an exponential or a sinusoid, but no ramp")
    transform = Transform(wave.transform(scope.base)) + repeating
    if any(not function.is_real for _, function in transform.top):
        raise InvalidError(f"{word} is not real")
    return Drive(transform, {pole: p[0] for pole, p in past.items()}, _sinusoid_in(wave, scope))


def _sinusoid_in(wave: Waveform, scope: Scope) -> Sinusoid | None:
    """The one sinusoid at which a formula ends, beside constants. Its amplitude is complex."""
    modes = Waveform.sum([Waveform({None: smooth}) for smooth in wave.pieces.values()]).lasting
    pair = [(pole, p) for pole, p in modes.items() if pole]
    if len(pair) != 2 or pair[0][0] + pair[1][0] or pair[0][1].degree() or not is_real(pair[0][0] * J):
        return None
    pole, p = pair[(scope.assumptions.sign(pair[0][0] / J) or apparent_sign(pair[0][0] / J)) < 0]
    return Sinusoid(2 * p[0], _ZERO, pole / J)


def _with_cosine(drive: Drive, wave: Sinusoid, scope: Scope) -> Drive:
    """A cosine that has always been on is added."""
    past = dict(drive.past)
    for sign in (1, -1) if wave.omega is not None else ():
        pole = sign * J * (wave.omega or _ZERO)
        past[pole] = past.get(pole, _ZERO) + wave.amplitude * exp(sign * J * wave.phase) / 2
    added = NOTHING if wave.omega is None else Transform.of(_cosine(wave, _ZERO, scope))
    return Drive(drive.transform + added, past, wave)


def _grouped(words: Sequence[str]) -> dict[str, list[str]]:
    """The words after each keyword. Those before the first belong to DC."""
    groups: dict[str, list[str]] = {}
    current = "dc"
    for word in words:
        if word.lower() in _UNREAD:
            raise UnsupportedError(f"{word} is not read; the waveforms are SIN, PULSE, PWL, EXP and formulas in t")
        if word.lower() in ("dc", "ac", *_SHAPES):
            current = word.lower()
            if current in groups:
                raise InvalidError(f"{word} is given twice")
            groups[current] = []
        elif word != '""':
            groups.setdefault(current, []).append(word)
    return groups


def read_drive(words: Sequence[str], values: Values) -> Drive:
    """As in SPICE, a waveform takes the place of the DC value."""
    scope, groups = values.scope, _grouped(words)
    level, alternating = groups.pop("dc", []), groups.pop("ac", None)
    if len(groups) > 1 or len(level) > 1:
        typed = " ".join(groups if len(groups) > 1 else level)[:60]
        raise InvalidError(f"a source has one value or one waveform, not {typed}; a formula stands in braces")
    drive = _formula(values.tree(level[0]), level[0], scope) if level else Drive()
    for name, arguments in groups.items():
        numbers = [values.scalar(word) for word in arguments]
        for index in range(2, len(numbers), 2) if name == "pwl" else ():
            if arguments[index].startswith("+"):  # LTspice counts such a time from the one before
                numbers[index] += numbers[index - 2]
        if numbers:  # LTspice leaves an empty SINE() on a source for AC analysis
            is_lasting_sine = name.startswith("sin") and not any(numbers[4:5])
            drive = _shaped(_SHAPES[name](numbers, scope), _delayed_cosine(numbers) if is_lasting_sine else None)
    if alternating is None:
        return drive
    amplitude, degrees, omega = _padded("AC", [values.scalar(word) for word in alternating or ["1"]], 1, 3)
    if not amplitude:
        return drive
    wave = Sinusoid(amplitude, degrees * PI / 180, omega if len(alternating) == 3 else None)
    if wave.omega is not None and drive.sinusoid is not None:
        raise InvalidError("it has two sinusoids; use two sources")
    if wave.omega is not None and not is_constant(omega):
        scope.rely_on_nonzero(scope.delay(omega))
    return _with_cosine(drive, wave, scope)


def _delayed_cosine(numbers: Sequence[Scalar]) -> Sinusoid:
    wave = _as_cosine(numbers)
    return wave._replace(phase=wave.phase - (wave.omega or _ZERO) * sum(numbers[3:4], _ZERO))
