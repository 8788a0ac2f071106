"""Generated code at high repeated poles, where parameters cost digits, and under names that a language has."""

import math
import shutil
import subprocess
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import symresp as sr

LANGUAGES = [
    "python",
    pytest.param("c", marks=pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")),
    pytest.param("octave", marks=pytest.mark.skipif(not shutil.which("octave-cli"), reason="there is no Octave")),
]


@pytest.fixture(params=LANGUAGES)
def run(request, tmp_path):
    """Calls the code of a signal with each row of arguments."""

    def call(y, rows, name="y"):
        source = sr.code(y, request.param, name=name)
        if request.param == "python":
            module = {}
            exec(source, module)
            return [module[name](*row) for row in rows]
        name += "_" * (f" {name}_(" in source)
        calls = [f'printf("%.17g ", {name}({", ".join(map(repr, row))}));' for row in rows]
        if request.param == "c":
            main = ["int printf(const char *, ...);", "int main(void) {", *calls, "}"]
            (tmp_path / "main.c").write_text("\n".join([source, *main]))
            subprocess.run(["cc", "-Wall", "-Werror", "main.c", "-lm"], cwd=tmp_path, check=True)
            command = [tmp_path / "a.out"]
        else:
            (tmp_path / f"{name}.m").write_text(source)
            command = ["octave-cli", "--norc", "--eval", " ".join(calls)]
        return list(map(float, subprocess.check_output(command, cwd=tmp_path, text=True).split()))

    return call


@pytest.mark.parametrize(
    ("plant", "values"), [("1/(1e-9s+1)^40", []), ("1/(T s+1)^40", [1e-9]), ("a^40/(s+a)^40", [1e9])]
)
def test_forty_equal_lags_give_the_gamma_distribution(run, plant, values):
    G, times = sr.tf(plant, assume="T > 0, a > 0" if values else None), [0, 1, 40, 200, 10**9]
    rows = [[time * 1e-9, *values] for time in times]
    density = [float(1e9 * mpmath.mpf(x) ** 39 * mpmath.exp(-x) / mpmath.factorial(39)) for x in times]
    assert np.allclose(run(G.impulse(), rows), density, rtol=1e-10, atol=0)
    total = [float(mpmath.gammainc(40, 0, x, regularized=True)) for x in times]
    assert np.allclose(run(G.step(), rows), total, rtol=1e-10, atol=0)


def test_a_loop_is_judged_only_where_it_is_known(run):
    true = sum(Fraction((-1) ** (k + 1) * (30 - k) ** k, math.factorial(k)) for k in range(1, 30))
    assert run(sr.feedback("e^(-s)/s").step(until=30), [[30.0]]) == [pytest.approx(true, abs=1e-8)]


def test_a_pulse_gives_nan_where_its_terms_cancel(run):
    y = sr.inverse_laplace("(1 - e^(-T s))/(s(s+a))", assume="T > 0, a > 0")
    soon, late, short = run(y, [[2.0, 1.0, 1.0], [100.0, 1.0, 1.0], [2.0, 1e-12, 1.0]])
    assert soon == pytest.approx(math.exp(-1) - math.exp(-2)) and abs(late) < 1e-15 and math.isnan(short)
    growing = sr.inverse_laplace("K(1 - e^(1-s))/(s-1)")
    during, after, long_after = run(growing, [[0.5, 2.0], [3.0, 2.0], [50.0, 2.0]])
    assert during == pytest.approx(2 * math.exp(0.5)) and abs(after) < 1e-13 and math.isnan(long_after)
    assert run(sr.signal("K (u(t-1) - u(t-2))"), [[time, 3.0] for time in (0.0, 1.5, 9.0)]) == [0, 3, 0]


def test_a_real_sequence_is_real_and_gives_nan_where_it_drifts(run):
    *found, drifted = run(sr.sequence("sin(w n)"), [[3, 0.5], [6, math.pi / 6], [2000, 0.1], [80000, 1e-6]])
    assert np.allclose(found, [math.sin(1.5), 0, math.sin(200)], atol=1e-10) and math.isnan(drifted)
    x = sr.sequence("r^n n cos(w n + p)")
    assert run(x, [[5, 0.3, 0.9, 0.7]]) == [pytest.approx(0.9**5 * 5 * math.cos(3.8))]
    y = sr.inverse_laplace("sin(p)/(s^2 + 2cos(p) s + 1)")
    assert run(y, [[2.0, 1.0]]) == [pytest.approx(math.exp(-2 * math.cos(1)) * math.sin(2 * math.sin(1)))]


@pytest.mark.parametrize("name", ["len", "fmod", "M_E", "complex", "sort", "floor", "peak"])
def test_a_name_that_the_language_has(run, name):
    y = sr.inverse_laplace("(1 + e^(-s))/((s+1)(s+b))")
    true = sum(math.exp(-time) - math.exp(-2 * time) for time in (3, 2))
    assert run(y, [[3.0, 2.0]], name) == [pytest.approx(true)]
    assert run(y.subs(b=sympy.Symbol(name)), [[3.0, 2.0]]) == [pytest.approx(true)]
