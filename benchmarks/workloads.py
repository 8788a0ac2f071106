"""The measurements other than one inverse transform. Each returns rows of (work, result)."""

import compileall
import csv
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mpmath
import numpy as np
import scipy.linalg
import scipy.signal
import sympy

import symresp as sr
from benchmarks.timing import duration, median_time
from symresp.wording.worded import Worded
from tests.reference import series_value

SYSTEM_47 = (
    "(s+0.69)*(s+0.51)*(s+0.36)*(s+0.22)/(((s+0.67)^2+0.2^2)*((s+0.46)^2+0.32^2)*((s+0.16)^2+0.36^2)*(s+0.11)^2)"
)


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
    result = f"{duration(ours)}, error {errors[0]:.0e}; `scipy.signal.step` {duration(theirs)}, error {errors[1]:.0e}"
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
    result = f"{duration(first)} at first and {duration(later)} after; `mpmath.invertlaplace` {duration(theirs)}"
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
            f"{duration(small)} to {duration(large)}: **{large / small:.0f}×**, {megabytes:.0f} MB",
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
    return [
        (
            "`symresp step` as a process",
            f"{duration(ours)}; `import sympy` {duration(theirs)}: **{ours / theirs:.2f}×**",
        )
    ]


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
        ("irreducible degree 200: print, and evaluate at 1000 times", duration(first)),
        ("dense 30×30 matrix: the same for all 30 states", duration(second)),
    ]


def tracking():
    seconds, result = median_time(lambda: sr.track("63/((s+1)^8(s+3)^2(s+7))", "280/((s+5)(s+7)(s+8))", zeros=8))
    _require(float(result.cost), 5.374247e-3, 1e-6)
    return [("8 optimal zeros for an 11th-order plant", duration(seconds))]


def _students_answers(count):
    """Different attempts at e^(-3t)(2cos 2t - 3sin 2t), and whether each is right."""
    draw = random.Random(1)
    answers = {}
    while len(answers) < count:
        scale, digits = draw.randint(2, 999), draw.randint(3, 9)
        cosine, sine, rate = draw.randint(3, 30), draw.randint(4, 30), draw.randint(1, 9)
        amplitude, phase = f"{math.sqrt(13):.{digits}f}", f"{math.atan(1.5):.{draw.randint(3, 9)}f}"
        kinds = [
            (f"e^(-3t)({2 * scale}cos 2t - {3 * scale}sin 2t)/{scale}", True),
            (f"{amplitude} e^(-3t) cos(2t + {phase})", True),
            (f"{draw.uniform(3, 3.5):.3f} e^(-3t) cos(2t + {draw.uniform(50, 60):.2f}°)", False),
            (f"e^(-{rate}t)({cosine}cos {draw.randint(1, 4)}t - {sine}sin 2t)", False),
            (f"{draw.uniform(1, 1.9):.2f}e^(-3t)cos(2t) - {draw.uniform(2, 4):.2f}e^(-3t)sin(2t)", False),
            (f"{cosine}/{scale * 20} e^(-3t)cos 2t - 3e^(-3t) sin 2t", False),
        ]
        answer, is_right = draw.choice(kinds)
        answers[answer] = is_right
    return answers


def sheet():
    """By the wall clock, as the command uses all cores."""
    answers = _students_answers(2000)
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "answers.csv"), Path(folder, "verdicts.csv")
        with source.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("student", "answer"), *enumerate(answers)])
        command = ["check", "2s/(s^2+6s+13)", "--answers", source, "--output", target]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "symresp", *command], capture_output=True)
        seconds = time.perf_counter() - start
        with target.open(newline="", encoding="utf-8-sig") as file:
            verdicts = [row["verdict"] for row in csv.DictReader(file)]
    for verdict, is_right in zip(verdicts, answers.values(), strict=True):
        assert verdict in (("correct", "rounded") if is_right else ("wrong",))
    result = f"{duration(seconds)}: **{duration(seconds / len(answers))} a row**"
    return [("a sheet of 2,000 different answers to one problem", result)]


_EXERCISES = (
    "Solve the initial value problem $y'' + {0}y' + {1}y = \\cos {0}t$, where $y(0) = 1$ and $y'(0) = {1}$.",
    "Find the inverse Laplace transform of $F(s) = \\frac{{{0}s + 1}}{{s(s^2 + {0}s + {1})}}$. [4 marks]",
    "A unity feedback system has the open-loop transfer function {1}/(s(s + {0})). Find its step response.",
)


def words():
    """Each exercise is read, and then solved and printed, by the processor's clock."""
    reading = solving = 0.0
    texts = [text.format(k % 9 + 2, k + 3) for k in range(200) for text in _EXERCISES]
    for index, text in enumerate(texts):
        problem = Worded(source=text)
        start = time.process_time()
        assert problem.exercise.only
        read = time.process_time()
        str(problem.whole(problem.results))
        if index >= len(texts) // 3:  # the first ones load modules
            reading, solving = reading + read - start, solving + time.process_time() - read
    each = duration(reading / (len(texts) - len(texts) // 3))
    return [("understanding the words of an exercise", f"{each}: **{reading / solving:.2f} of solving it**")]


ALL = (words, sheet, many_times, many_digits, growth, whole_process, large_problems, tracking)
