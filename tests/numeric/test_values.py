import flint
import mpmath
import numpy as np
import pytest
import sympy

import symresp as sr
from tests.reference import cases, close, exact, series_value


@pytest.mark.parametrize(
    ("signal", "time"),
    [
        (lambda: sr.signal("sin t"), "pi"),
        (lambda: sr.signal("sin(sqrt(2) t)"), "pi/sqrt(2)"),
        (lambda: sr.signal("e^(-t) - 1/2"), "ln 2"),
        (lambda: sr.signal("(t - 1) e^(-t)"), 1),
        (lambda: sr.signal("e^(-t) (u(t) - u(t - 1))"), 3),
        (lambda: sr.inverse_laplace("1/(s^3+s+1)"), 0),
        (lambda: sr.inverse_laplace("e^(-s)/(s^3+s+1)"), 1),
        (lambda: sr.signal("e^t"), -1),
    ],
)
def test_an_exact_zero_is_zero(signal, time):
    assert signal().evalf(time, 40) == 0


def test_a_near_zero_is_not():
    with mpmath.workdps(2100):
        true = mpmath.sin(mpmath.pi - mpmath.mpf(10) ** -2000)
    assert close(sr.signal("sin t").evalf("pi - 10^-2000", 30), true, 29)


def test_the_tail_after_a_pulse():
    with mpmath.workdps(40):
        assert close(sr.tf("1/(1e-6s+1)").response("u(t) - u(t-1)").evalf(2, 30), mpmath.exp(-(10**6)), 29)


def test_a_thousand_digits_leave_the_global_precisions_alone():
    before = mpmath.mp.dps, flint.ctx.prec
    value = sr.inverse_laplace("1/(s^3+s+1)").evalf("1/3", 1000)
    assert (mpmath.mp.dps, flint.ctx.prec) == before
    assert close(value, series_value(exact("1/(s^3+s+1)"), "1/3", 1000), 1000)


def test_a_value_at_a_jump_is_the_limit_from_the_right():
    y = sr.signal("δ(t) + 2 + 3u(t - 0.1)")
    assert list(y([-1e-300, 0, 0.09, 0.1])) == [0, 2, 2, 5]
    assert y.evalf(0.1) == 5


RATIONAL = [case for case in cases("inverse") if "exp" not in case["transform"] and case["name"] != "wide scale"]


@pytest.mark.parametrize("case", RATIONAL, ids=lambda case: case["name"])
@pytest.mark.parametrize("end", [1e-3, 3.0])
def test_arrays_are_within_1e_12_of_their_largest_value(case, end):
    times = np.linspace(0, end, 3001)
    values = sr.inverse_laplace(case["transform"])(times)
    for k in (1, 1234, 3000):
        true = float(series_value(exact(case["transform"]), sympy.Rational(times[k]), 20))
        assert abs(values[k] - true) <= 1e-12 * np.abs(values).max()


def test_arrays_for_stiff_systems_long_times_and_cancelled_tails():
    times = np.geomspace(1e-15, 10, 2000)
    assert np.abs(sr.signal("e^(-t) - e^(-1e9 t)")(times) - (np.expm1(-times) - np.expm1(-1e9 * times))).max() < 1e-12
    assert np.abs(sr.signal("sin t")(times * 1e7) - np.sin(times * 1e7)).max() < 1e-12
    assert not sr.signal("e^(-t) (u(t) - u(t - 1))")(times + 1).any()


def test_shapes_and_types():
    y = sr.signal("t")
    assert type(y(2)) is float and y("1/4") == 0.25
    assert y([[1, 2]]).shape == (1, 2) and y([]).shape == (0,)
    assert abs(sr.signal("e^(j t)")(1.0) - np.exp(1j)) < 1e-15
    assert sr.signal("e^t")(1000.0) == np.inf
    for bad in (np.nan, 1j, None, [1, [2]]):
        with pytest.raises(sr.SymrespError):
            y(bad)
    with pytest.raises(sr.SymrespError, match="give values to a"):
        sr.signal("a t")(1.0)
