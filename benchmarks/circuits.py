"""Circuits, from the netlist to the printed result. Each job returns its seconds, or a word."""

from collections.abc import Callable
from typing import NamedTuple

import sympy

import symresp as sr
from benchmarks.contestants import MISSING, load_lcapy
from benchmarks.timing import mean_time
from tests.reference import series_value

MEMBERS = 24
TIME = sympy.Rational(1, 2)


class Problem(NamedTuple):
    """A netlist without its source, which lies between node 1 and the ground, and the true transfer function."""

    lines: str
    output: int  # a node
    gain: sympy.Expr
    is_step: bool = True  # or else the transfer function is asked for


def series_rlc(R, L, C):
    gain = 1 / sympy.sympify(f"({L})*({C})*s**2 + ({R})*({C})*s + 1", {"s": sr.s})
    return Problem(f"R1 1 2 {R}\nL1 2 3 {L}\nC1 3 0 {C}", 3, gain)


def ladder(sections, R):
    """Its gain is found from the far end, one section at a time."""
    voltage, current = sympy.Poly(1, sr.s), sympy.Poly(0, sr.s)
    for _ in range(sections):
        current += voltage * sr.s
        voltage += current * R
    lines = [f"R{k} {k} {k + 1} {R}\nC{k} {k + 1} 0 1" for k in range(1, sections + 1)]
    return Problem("\n".join(lines), sections + 1, 1 / voltage.as_expr())


def sallen_key(k):
    R1, R2, C1, C2 = names = sympy.symbols([f"{name}{k}" for name in ("Ra", "Rb", "Ca", "Cb")])
    lines = "R1 1 2 {}\nR2 2 3 {}\nC1 2 4 {}\nC2 3 0 {}\nE1 4 0 opamp 3 4".format(*names)
    return Problem(lines, 4, 1 / (R1 * R2 * C1 * C2 * sr.s**2 + C2 * (R1 + R2) * sr.s + 1), is_step=False)


FAMILIES: dict[str, Callable[[int], Problem]] = {
    "series RLC, step": lambda k: series_rlc(1 + k % 3, 4 + k, 1),
    "the same with symbols": lambda k: series_rlc(f"Ra{k}", f"La{k}", f"Ca{k}"),
    "RC ladder of 5 sections, step": lambda k: ladder(5, k + 1),
    "Sallen-Key transfer function": sallen_key,
}
LONG_LADDER = {"RC ladder of 50 sections, step": lambda k: ladder(50, k + 1)}


def _at_point(expr):
    """Each symbol gets a value by its first two letters."""
    values = {"Ra": 1, "Rb": 2, "La": 3, "Ca": 5, "Cb": 7}
    return expr.xreplace({x: sympy.Integer(values[x.name[:2]]) for x in expr.free_symbols if x.name[:2] in values})


def _judged(seconds, problems, expressions):
    """The seconds, if each of the first answers has the value of the Taylor series, or of the transfer function."""
    for problem, expr in list(zip(problems, expressions))[:2]:
        gain, found = _at_point(problem.gain), _at_point(expr())
        true = series_value(gain / sr.s, str(TIME)) if problem.is_step else gain.subs(sr.s, TIME)
        value = found.xreplace(dict.fromkeys(found.free_symbols, TIME)).doit().evalf(30, maxn=1000)
        if not abs(complex(value) - complex(true)) <= 1e-6 * abs(complex(true)):
            return "wrong"
    return seconds


def symresp_circuit(family):
    def solve(problem):
        c = sr.circuit(f"V1 1 0 {{u(t)}}\n{problem.lines}")
        result = c.v(problem.output) if problem.is_step else c.tf("V1", f"v({problem.output})")
        str(result)
        return lambda: result.expr if problem.gain.free_symbols - {sr.s} else sympy.Float(result.evalf(TIME, 30), 30)

    problems = list(map(family, range(MEMBERS)))
    seconds, results = mean_time(solve, problems)
    return _judged(seconds, problems, results)


def lcapy_circuit(family):
    lcapy = load_lcapy()
    if lcapy is None:
        return MISSING

    def solve(problem):
        if problem.is_step:
            result = lcapy.Circuit(f"V1 1 0 step 1\n{problem.lines}")[problem.output].V(lcapy.t)
        else:  # its amplifier needs a gain; a symbol and its limit would cost it more time
            result = lcapy.Circuit(f"{problem.lines} 1e12").transfer(1, 0, problem.output, 0)
        str(result)
        return lambda: result.sympy

    problems = list(map(family, range(MEMBERS)))
    seconds, results = mean_time(solve, problems)
    return _judged(seconds, problems, results)
