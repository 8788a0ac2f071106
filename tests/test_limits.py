import math
import random
import re

import pytest

import symresp as sr
from symresp import limits
from symresp.errors import LimitError
from tests.reference import close, exact, series_value

TOO_LARGE = {
    "power": "s^(10^9)",
    "tower": "9^9^9^9",
    "brackets": "(" * 10_000 + "s" + ")" * 10_000,
    "nested powers": "s" + "^s" * 5000,
    "nested roots": "sqrt " * 5000 + "2",
    "exponent": "1e999999999",
    "length": "s+" * 10**6 + "1",
    "power of a power": "((s+1)^2000)^2000",
    "large coefficients": "(s+10^50000)^2000",
    "many symbols": "(a+b+c+d+f+s)^200",
    "delays": "(1+e^(-s))^2000",
    "sum": "+".join(f"1/(s+{k})" for k in range(3000)),
    "radicals": "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17, 19)),
    "factorial": "100000!",
}


@pytest.mark.parametrize("text", TOO_LARGE.values(), ids=TOO_LARGE)
def test_text_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        sr.tf(text)


@pytest.mark.parametrize(
    "work",
    [
        lambda: sr.signal("t^(10^9)"),
        lambda: sr.singularity(10**9),
        lambda: sr.signal("t").evalf(1, 10**9),
        lambda: sr.inverse_laplace("1/(s+e^(-s))", until=10**9),
    ],
)
def test_arguments_past_a_limit_are_refused(work):
    with pytest.raises(LimitError):
        work()


def test_order_1000_prints_integers_beyond_pythons_own_limit():
    y = sr.inverse_laplace("1/(" + "*".join(f"(s+{1000 * k})" for k in range(1, 1001)) + ")")
    assert max(map(len, str(y).split())) > 5000
    assert sr.latex(y).count(r"\frac") == 1000


def test_irreducible_degree_200():
    transform = "1/(s^200 + 2*s + 2)"
    assert close(sr.inverse_laplace(transform).evalf(3, 30), series_value(exact(transform), 3), 29)


def listed(pattern, count, between="*"):
    return between.join(pattern.replace("#", str(k)) for k in range(1, count + 1))


def dense(size):
    draw = random.Random(size)
    return [[draw.randint(1, 9) for _ in range(size)] for _ in range(size)]


def printed(transform):
    return str(sr.inverse_laplace(transform))


TOO_MUCH_WORK = [
    ("COEFFICIENTS", lambda: str(sr.tf("1/(s+1)^700").response(sr.signal("1 - 2u(t-1)").periodic(2, 900)))),
    ("TERMS", lambda: printed(f"1/({listed('(s+a#)', 16)})")),
    ("TERMS", lambda: printed(f"1/((s^9 + {listed('a# s^(#-1)', 9, '+')})(s^9 + {listed('b# s^(#-1)', 9, '+')}))")),
    ("CASES", lambda: sr.inverse_laplace(f"1/({listed('(s+a#)', 8)})").cases()),
    ("DECIMAL_SIZE", lambda: sr.inverse_laplace("1/(s^1100 + 2s + 2)").evalf(1, 10_000)),
    ("CROWDED_ROOTS", lambda: printed("1/((s+1)^160 (s+9)^160 + s)")),
    ("ELIMINATION_STEPS", lambda: sr.ss(dense(150)).transition()),
    ("TABLE_BITS", lambda: sr.ss(dense(56)).transition()),
    ("TABLE_BITS", lambda: str(sr.solve(f"x' = A x, A = {dense(23)}", general=True))),
    ("CONDITIONS", lambda: sr.solve(f"y^(151) = 1, {listed('y(#) = 0', 151, ', ')}")),
    ("CONSTANTS", lambda: sr.solve("y^(700) + y = 0", general=True)),
    ("CONSTANTS", lambda: sr.explain("a_{n+1400} = 2a_n + 1, n ≥ 3", general=True)),
    ("SEQUENCE_POWER", lambda: sr.sequence("n^2000")),
    ("SLICE_DIGITS", lambda: sr.sequence("n")[:1_000_000]),
    ("SLICE_DIGITS", lambda: sr.sequence("(1/7)^n")[:20_000]),
    ("SAMPLED_ORDER", lambda: sr.c2d("1/(s+1)^400", "0.1")),
    ("ROUTH_DEGREE", lambda: str(sr.tf("1/(s+1)^1500").stability())),
    ("SYMBOLIC_ROUTH_DEGREE", lambda: sr.feedback("K/(s+1)^100").stability().condition),
    ("METRIC_ORDER", lambda: sr.step_info("1/(s+1)^300")),
    ("INNER_SIZE", lambda: sr.norm(sr.tf("1/(s+1)^1000"))),
    ("LISTED_ROOTS", lambda: sr.tf("1/(s^101 + 2s + 2)").poles()),
    ("UNWOUND_DEGREE", lambda: sr.tf("1/((s+1)^121 + 2)").frequency_response().phase),
    ("WORKED_ENTRIES", lambda: str(sr.explain(sr.ss(dense(13))))),
]


@pytest.mark.parametrize("name, work", TOO_MUCH_WORK, ids=[name for name, _ in TOO_MUCH_WORK])
def test_long_work_is_refused_with_the_name_of_its_limit(name, work):
    with pytest.raises(LimitError, match=re.escape(getattr(limits, name).quantity)):
        work()


def test_a_clamped_beam_with_nested_radicals_prints_and_meets_its_conditions():
    y = sr.solve("y'''' + y'' + 2y = 1, y(0)=0, y'(0)=0, y(1)=0, y'(1)=1")["y"]
    assert "cos(0.978318t)" in str(y)  # √(2√2 + 1)/2
    assert [y(0.0), y(1.0), y.diff()(1.0)] == pytest.approx([0, 0, 1], abs=1e-12)


def test_the_phase_of_a_plant_of_order_30_is_continuous():
    """The 1 hardly moves the poles, so the phase is that of thirty lags."""
    phase = sr.tf(f"1/({listed('(s+#)', 30)} + 1)").frequency_response(7).phase
    assert float(phase) == pytest.approx(-sum(math.atan(7 / k) for k in range(1, 31)))


def test_many_small_factors_beside_each_other():
    transform = f"1/({listed('(s^3+s+#)', 25)})"
    assert close(sr.inverse_laplace(transform).evalf(3, 20), series_value(exact(transform), 3), 19)


def test_many_critical_values_of_one_parameter_are_few_cases():
    assert len(sr.inverse_laplace(f"1/((s+a){listed('(s+#)', 12)})").cases()) == 13


def test_the_cases_of_separate_quadratics_are_not_overestimated():
    """Each has complex roots, real ones, or a double root at -1 or at 1."""
    assert len(sr.inverse_laplace(listed("1/(s^2 + a# s + 1)", 3, "+")).cases()) == 4**3


def test_a_high_power_that_is_multiplied_out_is_still_factored():
    assert str(sr.inverse_laplace("1/(s^1301 + s^1300)")).count("e^(-t)") == 1


def test_the_response_of_a_matrix_too_large_to_invert_whole():
    """The first terms of the expansion at infinity are x(0), A·x(0), …."""
    a = dense(90)
    expansion = sr.initial_value_expansion(sr.ss(a).response(None, [1] * 90).states[0].transform, 3)
    assert list(expansion.values) == [1, sum(a[0]), sum(x * sum(row) for x, row in zip(a[0], a))]


@pytest.mark.parametrize("indices", [slice(40), slice(30, -3, -2), slice(5, 900, 300), slice(4, 4)])
def test_a_slice_has_the_terms_of_its_indices(indices):
    x = sr.sequence("n (2/3)^n + delta[n - 3]")
    wanted = range(indices.start or 0, indices.stop, indices.step or 1)
    assert x[indices] == [k * exact("2/3") ** k + int(k == 3) if k >= 0 else 0 for k in wanted]


def test_many_roots_are_worked_out_as_one_sum():
    assert "Σ_{r: r^21 + r + 3 = 0} 1/((21r^20 + 1)(s - r))" in str(sr.explain("1/(s^21 + s + 3)"))
