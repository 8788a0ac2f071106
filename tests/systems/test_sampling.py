"""c2d with cancelled poles, and with poles that have no closed form."""

import mpmath
import numpy as np
import pytest
from scipy.signal import cont2discrete

import symresp as sr

CUBIC = "(s^3+4s^2+2s+1)"


@pytest.mark.parametrize("method", ["zoh", "foh", "impulse", "tustin", "matched"])
@pytest.mark.parametrize(
    ("common", "rest"),
    [("(s-1)", "(s+1)"), ("s", "(s+1)"), ("(s^2+4)", "(s+1)"), ("(s^3+s+1)", "(s+1)"), ("(s-1)", CUBIC)],
)
def test_a_cancelled_unstable_pole_still_counts(common, rest, method):
    G = sr.c2d(f"{common}/({common}{rest})", 1, method)
    assert not G.stability() and G.cancel().stability()
    assert complex(G(2)) == pytest.approx(complex(sr.c2d(f"1/{rest}", 1, method)(2)))


def test_an_oscillation_that_the_samples_miss_still_counts():
    assert not sr.c2d("1/((s^2+pi^2)(s+1))", 2).stability()


def test_a_cancelled_stable_pole_is_left_out():
    assert len(sr.c2d("(s+2)/((s+2)(s+1))", 1).den) == 2


@pytest.mark.parametrize("method", ["zoh", "foh", "impulse", "bilinear"])
@pytest.mark.parametrize("plant", [f"1/{CUBIC}", f"(s-3)/(s{CUBIC})", "s/((s^3+s+1)^2(s+1))"])
def test_decimals_agree_with_scipy(plant, method):
    G = sr.tf(plant)
    num, den, _ = cont2discrete((np.array(G.num, float), np.array(G.den, float)), 0.25, method)
    expected = np.polyval(num[0], 2 + 1j) / np.polyval(den, 2 + 1j)
    assert complex(sr.c2d(G, 0.25, method)("2 + j")) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("period", ["1/1000", "1/4", "50"])
@pytest.mark.parametrize("plant", [f"1/{CUBIC}", f"(s^3 + e^(-s/3))/{CUBIC}", f"pi/(s{CUBIC}^2)"])
def test_a_hold_keeps_twenty_digits_of_the_step_response(plant, period):
    found, true = sr.c2d(plant, period).step(), sr.tf(plant).step()
    with mpmath.workdps(40):
        for k in (1, 12, 400):
            assert abs(found.evalf(k, 30) / true.evalf(f"{k}*{period}", 30) - 1) < 1e-19


@pytest.mark.parametrize("method", ["zoh", "foh", "matched"])
def test_decimals_keep_the_gain_and_the_edge_of_stability(method):
    assert str(sr.c2d(f"3K(s+2)/{CUBIC}", 0.1, method).dcgain()) == "6*K"
    assert sr.c2d(f"s/{CUBIC}", 0.1, method).dcgain() == 0
    assert not sr.c2d("1/(s^6+5s^4+6s^2+1)", 0.1, method).stability()


def test_matched_poles_in_decimals():
    G = sr.c2d(f"(s+2)/{CUBIC}", 0.5, "matched")
    assert np.allclose(np.array(G.den, float), np.poly(np.exp(np.roots([1, 4, 2, 1]) / 2)))
    assert np.allclose(sorted(np.roots(np.array(G.num, float))), [-1, np.exp(-1)])


@pytest.mark.parametrize(("plant", "values"), [("1/(s+a)", {"a": 0}), ("1/((s+a)(s+b))", {"a": 2, "b": 2})])
def test_values_at_which_poles_meet_are_named(plant, values):
    with pytest.raises(sr.SymrespError, match="derived for .*a.*≠.*give the values first"):
        sr.c2d(plant, "T").subs(values)


def test_a_cancelled_pole_with_a_symbol_stays():
    G = sr.c2d("(s-a)/((s-a)(s+b))", "T")
    assert not G.subs(a=1, b=1, T=1).stability() and G.subs(a=-1, b=2, T=1).stability()


@pytest.mark.parametrize(("common", "method"), [("(s-2)", "tustin"), ("(s^3+b s+1)", "zoh")])
def test_a_cancelled_pole_without_an_image_is_refused(common, method):
    with pytest.raises(sr.SymrespError, match=r"zero cancels.*cancel\(\)"):
        sr.c2d(f"{common}/({common}(s+1))", 1, method)
