"""Damping, bandwidth, steady-state errors and Bode's asymptotes."""

import cmath

import numpy as np
import pytest
import sympy as sp

import symresp as sr
from tests.control.reference import Response, random_loop, roots, system

Q = sp.Rational


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(2, 7))
def test_random_closed_loops(seed, discrete):
    num, den = random_loop(seed, discrete)
    den = [int(c) for c in np.polyadd(num, den)]
    G = system(num, den, discrete=discrete)
    d = sr.damp(G)
    rates = sorted((cmath.log(p) if discrete else p for p in roots(den)), key=abs)
    np.testing.assert_allclose(list(map(float, d.wn)), np.abs(rates), rtol=1e-9)
    np.testing.assert_allclose(list(map(float, d.zeta)), [-p.real / abs(p) for p in rates], rtol=1e-9)
    response = Response(num, den, discrete=discrete)
    level = float(abs(response(0)))
    for drop, share in ((None, 0.5**0.5), (6, 10**-0.3), (3.01, 10**-0.1505)):
        low = response.grid[abs(response.values) < level * share]
        assert float(sr.bandwidth(G, drop)) == pytest.approx(low[0] if len(low) else np.inf, rel=1e-3)


def test_damping():
    d = sr.damp("1/((s+3)^2(s^2+2s+4)(s-1))")
    assert (d.wn, d.zeta, d.poles[1]) == ((1, 2, 2, 3, 3), (-1, Q(1, 2), Q(1, 2), 1, 1), -1 + sp.sqrt(3) * sp.I)
    assert tuple(sr.damp("1/(s(s+2))")) == ((0, 2), (None, 1), (0, -2))
    assert sr.damp("1/(s^6+6s^4+9s^2+1)").zeta == (0,) * 6
    assert tuple(sr.damp("1/(z(z-1)(z+1))")) == ((0, sp.pi, sp.oo), (None, 0, 1), (1, -1, 0))
    assert "ω_n = 2, ζ = 5/4" in str(sr.damp("1/((s+1)(s+4))"))


def test_damping_with_parameters():
    m, c, k = sp.symbols("m c k")
    d = sr.damp("1/(m s^2+c s+k)", assume="m, c, k > 0, c^2 < 4 m k")
    assert (d.wn[0].subs({m: 4, k: 9}), d.zeta[0].subs({m: 4, k: 9, c: 3})) == (Q(3, 2), Q(1, 4))
    undecided = sr.damp("1/(s^2 + 2 zeta w s + w^2)", assume="w, zeta > 0")
    assert "ω_n = w" in str(undecided)
    with pytest.raises(sr.SymrespError, match="depends on"):
        _ = undecided.zeta


def test_bandwidth():
    assert sr.bandwidth("-2 e^(-s)/(s+3)") == 3
    assert sr.bandwidth("(s+1)/(s+1.2)") == sp.oo
    assert sr.bandwidth("0.5/(z-0.5)", dt=0.1) == 10 * sp.acos(Q(3, 4))
    assert sr.bandwidth("1/(tau s+1)", assume="tau > 0") == 1 / sp.Symbol("tau")
    assert float(sr.bandwidth("2/(s+3)", -3)) == pytest.approx(3 * (10**0.3 - 1) ** 0.5)
    for G, words in (("1/s", "infinite"), ("s/(s+1)", "zero")):
        with pytest.raises(sr.SymrespError, match=words):
            sr.bandwidth(G)


@pytest.mark.parametrize(
    ("loop", "dt", "count"),
    [("30/(s(s+2)(s+5))", None, 1), ("12(s+1)/(s^2(s+4))", None, 2), ("3/(s-1)", None, 0), ("0.3/(z-1)", 0.1, 1)],
)
def test_errors_agree_with_the_final_value(loop, dt, count):
    L = sr.tf(loop, dt=dt)
    e = sr.error_constants(L)
    name = ("step", "ramp", "parabola")[count]
    error = sr.feedback(sr.tf(1, dt=dt), L).response("t^2/2" if count == 2 else name)
    assert e.type == count and float(e.error(name)) == pytest.approx(error(200))
    assert count == 2 or abs(e.error("parabola")) == sp.oo
    assert count == 0 or e.error("step") == 0


def test_the_error_of_an_unstable_loop_is_refused():
    e = sr.error_constants("100/(s(s+2)(s+5))")
    assert (e.Kp, e.Kv, e.Ka) == (sp.oo, 10, 0)
    for loop in (e, sr.error_constants("2 e^(-s)/s"), sr.error_constants("K/(s(s+1)(s+2))")):
        with pytest.raises(sr.SymrespError, match="stab"):
            loop.error("ramp")


@pytest.mark.parametrize(
    ("G", "wanted"),
    [
        ("5000(s+2)/(s(s^2+3s+25)(s+40)^2)", ((2, 5, 40), (-20, 0, -40, -80), Q(1, 4))),
        ("12s(s-3)/((s+3)(s^2+7s+6))", ((1, 3, 6), (20, 0, 0, -20), -2)),
        ("e^(-s)/(s^4+16)", ((2,), (0, -80), Q(1, 16))),
        ("3/s", ((), (-20,), 3)),
    ],
)
def test_asymptotes(G, wanted):
    found = sr.tf(G).frequency_response().asymptotes
    assert (found.corners, found.slopes, found.gain) == wanted


def test_sampled_oscillators_keep_their_damping():
    """Their coefficients have sines, over which a real quadratic splits into complex factors."""
    d = sr.damp(sr.c2d("4/(s^2+2s+4)", 0.5))
    assert [complex(x) for x in (*d.wn, *d.zeta)] == pytest.approx([2, 2, 0.5, 0.5])
    undamped = sr.c2d("1/(s^2+1)", 0.5)
    assert sr.damp(undamped).zeta == (0, 0)
    num, den = ([float(c) for c in side] for side in (undamped.num, undamped.den))
    q = sr.nyquist(undamped)
    assert (q.open_unstable, q.closed_unstable) == (0, sum(abs(np.roots(np.polyadd(num, den))) > 1))
