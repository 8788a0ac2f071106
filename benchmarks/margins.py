"""Stability margins beside python-control. Each job takes systems that are built already, and returns its seconds."""

from math import inf, isnan

import control
import numpy as np

import symresp as sr
from benchmarks.timing import mean_time

_SHAPES = {
    "K/(s(s+1))": "1/(s(s+1))",
    "K/(s(s+2)(s+5))": "1/(s(s+2)(s+5))",
    "K/(s+1)³": "1/(4(s+1)^3)",
    "order 4, with a lead": "5(s+2)/(s(s+1)(s+5)(s+20))",
    "order 5, two phase crossovers": "50(s+1)^2/(s^3(s+10)(s+20))",
    "order 30": "10^18/(" + "".join(f"(s+{k}/3)" for k in range(1, 31)) + ")",
}
LOOPS = {name: [f"{gain}*{shape}" for gain in range(10, 46)] for name, shape in _SHAPES.items()}


def _floats(margins):
    numbers = (inf if x is None else float(x) for x in margins)
    return [inf if isnan(x) else x for x in numbers]


def _coefficients(loop):
    return [[float(c) for c in side] for side in (loop.num, loop.den)]


def _is_right(margins, loop):
    """Whether the loop is -1/GM at the phase crossover, and -exp(j·PM) at the gain crossover."""
    gain, phase, phase_crossover, gain_crossover = _floats(margins)
    num, den = _coefficients(loop)
    claims = [(gain_crossover, -np.exp(1j * np.radians(phase))), (phase_crossover, -1 / gain)]
    values = [(np.polyval(num, 1j * omega) / np.polyval(den, 1j * omega), x) for omega, x in claims if omega < inf]
    return gain_crossover < inf and all(abs(value / wanted - 1) < 1e-6 for value, wanted in values)


def _timed(work, texts, convert=lambda loop: loop):
    loops = list(map(sr.tf, texts))
    seconds, results = mean_time(work, list(map(convert, loops)))
    return seconds if all(map(_is_right, results, loops)) else "wrong"


def symresp_exact(texts):
    return _timed(lambda loop: tuple(sr.margin(loop)), texts)


def symresp_floats(texts):
    return _timed(lambda loop: _floats(sr.margin(loop)), texts)


def python_control(texts):
    return _timed(control.margin, texts, lambda loop: control.tf(*_coefficients(loop)))
