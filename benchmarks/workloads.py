"""The measurements other than one inverse transform. Each returns rows of (work, result)."""

import compileall
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

import mpmath
import numpy as np
import scipy.linalg
import scipy.signal
import sympy

import symresp as sr
from benchmarks.timing import median_time
from tests.reference import series_value

SYSTEM_47 = (
    "(s+0.69)*(s+0.51)*(s+0.36)*(s+0.22)/(((s+0.67)^2+0.2^2)*((s+0.46)^2+0.32^2)*((s+0.16)^2+0.36^2)*(s+0.11)^2)"
)


def _ms(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.2f} s"


def _require(value, true, tolerance):
    if not abs(value - true) <= tolerance * abs(true):
        raise AssertionError(f"{value} is not {true}")


def many_times():
    times, exact = np.linspace(0, 100, 100_000), sympy.sympify(SYSTEM_47, rational=True)
    lists = [[float(c) for c in sympy.Poly(side).all_coeffs()] for side in sympy.fraction(exact)]
    ours, our_values = median_time(lambda: sr.tf(SYSTEM_47).step()(times))
    theirs, (_, their_values) = median_time(lambda: scipy.signal.step(lists, T=times))
    picks = range(0, times.size, 2499)
    true = np.array([float(series_value(exact / sr.s, sympy.Rational(times[k]))) for k in picks])
    errors = [np.abs(x[picks] - true).max() / np.abs(true).max() for x in (our_values, their_values)]
    result = f"{_ms(ours)}, error {errors[0]:.0e}; `scipy.signal.step` {_ms(theirs)}, error {errors[1]:.0e}"
    return [("system (47), derived and evaluated at 100,000 times", f"{result}: **{theirs / ours:.0f}×**")]


def many_digits():
    exact = sympy.sympify(SYSTEM_47, rational=True) / sr.s
    y, function = sr.inverse_laplace(exact), sympy.lambdify(sr.s, exact, "mpmath")
    fresh = []
    first, value = median_time(lambda: fresh[-1].evalf(2, 50), lambda: fresh.append(_derived(exact)))
    later, _ = median_time(lambda: y.evalf(2, 50), lambda: None)
    with mpmath.workdps(50):
        theirs, other = median_time(lambda: mpmath.invertlaplace(function, 2))
        for x in (value, other):
            _require(x, series_value(exact, 2, 60), 1e-45)
    result = f"{_ms(first)} at first and {_ms(later)} after; `mpmath.invertlaplace` {_ms(theirs)}"
    return [("50 digits at one time", f"{result}: **{theirs / first:.0f}×** and **{theirs / later:.0f}×**")]


def _derived(transform):
    y = sr.inverse_laplace(transform)
    str(y)
    return y


def mixed(order):
    factors = (f"(s^2+{k}*s+{k * k + 1})^3*(s+{k + 1})^4" for k in range(1, order // 10 + 1))
    return f"(s+1)/({'*'.join(factors)})"


def growth():
    small, large = (median_time(lambda n=n: str(sr.inverse_laplace(mixed(n))))[0] for n in (100, 1000))
    script = f"import symresp as sr; str(sr.inverse_laplace({mixed(1000)!r})); print(open('/proc/self/status').read())"
    status = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    megabytes = int(status.split("VmHWM:")[1].split()[0]) / 1024
    _require(sr.inverse_laplace(mixed(1000)).evalf("1/2"), series_value(sympy.sympify(mixed(1000)), "1/2"), 1e-14)
    return [
        (
            "mixed family, order 100 to 1000",
            f"{_ms(small)} to {_ms(large)}: **{large / small:.0f}×**, {megabytes:.0f} MB",
        )
    ]


def whole_process():
    def run(*command):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    compileall.compile_dir(Path(sr.__file__).parent, quiet=1)  # as an install does
    program = str(Path(sys.executable).with_name("symresp"))
    pairs = [(run(program, "step", "(s+3)/(s^2+2s+5)"), run(sys.executable, "-c", "import sympy")) for _ in range(11)]
    ours, theirs = map(statistics.median, zip(*pairs))
    return [("`symresp step` as a process", f"{_ms(ours)}; `import sympy` {_ms(theirs)}: **{ours / theirs:.2f}×**")]


def large_problems():
    draw, times = random.Random(1), np.linspace(0, 10, 1000)
    den = [1, *(draw.randint(1, 9) for _ in range(200))]
    assert sympy.Poly(den, sr.s).is_irreducible
    a = np.array([[draw.randint(-9, 9) for _ in range(30)] for _ in range(30)])

    def scalar():
        y = sr.tf([1], den).impulse()
        return str(y), y(times)

    def matrix():
        states = sr.ss(a).response(None, [1] * 30).states
        return [str(x) for x in states], [x(times / 10) for x in states]

    first, (_, values) = median_time(scalar)
    _require(values[-1], series_value(1 / sympy.Poly(den, sr.s).as_expr(), 10), 1e-12)
    second, (_, states) = median_time(matrix)
    _require(states[0][-1], scipy.linalg.expm(a.astype(float)).sum(axis=1)[0], 1e-8)
    return [
        ("irreducible degree 200: print, and evaluate at 1000 times", _ms(first)),
        ("dense 30×30 matrix: the same for all 30 states", _ms(second)),
    ]


def tracking():
    seconds, result = median_time(lambda: sr.track("63/((s+1)^8(s+3)^2(s+7))", "280/((s+5)(s+7)(s+8))", zeros=8))
    _require(float(result.cost), 5.374247e-3, 1e-6)
    return [("8 optimal zeros for an 11th-order plant", _ms(seconds))]


ALL = (many_times, many_digits, growth, whole_process, large_problems, tracking)
