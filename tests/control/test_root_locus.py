import cmath

import numpy as np
import pytest
import sympy as sp

import symresp as sr
from tests.control.reference import closed_poles, random_loop, system

Q = sp.Rational


def gain(num, den, point):
    return -np.polyval(den, point) / np.polyval(num, point)


def damping(pole, discrete):
    rate = cmath.log(pole) if discrete else pole
    return -rate.real / abs(rate)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_random_loci_agree_with_numerical_roots(seed, discrete):
    num, den = random_loop(seed, discrete)
    r = sr.rlocus(system(num, den, discrete=discrete))
    for K, omega in r.crossings:
        point = cmath.exp(1j * float(omega)) if discrete else 1j * float(omega)
        assert min(abs(p - point) for p in closed_poles(num, den, float(K))) < 1e-7
    stationary = np.roots(np.polysub(np.polymul(np.polyder(den), num), np.polymul(den, np.polyder(num))))
    gains = [(x, complex(gain(num, den, x))) for x in stationary if abs(np.polyval(num, x)) > 1e-6]
    wanted = sorted({round(x.real, 5) for x, K in gains if abs(K.imag) < 1e-9 and K.real > -1e-9})
    np.testing.assert_allclose(sorted({complex(x).real for x in r.breakaways}), wanted, atol=1e-4)
    for x in np.linspace(-15.03, 3.07, 40):
        assert any(float(p.inf) <= x <= float(p.sup) for p in _pieces(r.real_axis)) == (gain(num, den, x) > 0)
    for pole, angle in r.departures.items():
        if not isinstance(angle, tuple):
            step = min((p - complex(pole) for p in closed_poles(num, den, 1e-10)), key=abs)
            assert abs(step / abs(step) - cmath.exp(1j * np.radians(float(angle)))) < 1e-2
    K = r.gain_for(zeta=0.4)
    if K is not None:
        assert min(abs(damping(p, discrete) - 0.4) for p in closed_poles(num, den, float(K)) if p.imag > 0) < 1e-8


def _pieces(union):
    return [] if union is sp.EmptySet else union.args if isinstance(union, sp.Union) else [union]


def test_the_rules_on_a_textbook_loop():
    r = sr.rlocus("K/(s(s+2)(s+4))")
    assert (r.centroid, r.angles, r.crossings) == (-2, (60, 180, 300), ((48, sp.sqrt(8)),))
    assert r.breakaways == (-2 + 2 * sp.sqrt(3) / 3,)
    assert r.real_axis == sp.Interval(-sp.oo, -4) | sp.Interval(-2, 0)
    assert r.gain_for(zeta=0.5) == Q(224, 27) == r.gain_at("-2/3 + 2j/sqrt(3)")
    assert r.gain_for(zeta=1) == 16 * sp.sqrt(3) / 9
    with pytest.raises(sr.SymrespError, match="not on the locus.* lacks"):
        r.gain_at("-1+3j")


def test_complex_breakaways():
    assert sr.rlocus("1/(s(s+4)(s^2+4s+20))").breakaways == (-2 - sp.sqrt(6) * sp.I, -2, -2 + sp.sqrt(6) * sp.I)
    # 1 + K/(q² - 1) has double roots at K = 1, at the roots of the irreducible q.
    found = sr.rlocus("1/((s^3+s+3)^2 - 1)").breakaways
    np.testing.assert_allclose(list(map(complex, found)), np.sort_complex(np.roots([1, 0, 1, 3])))


def test_multiple_roots_and_the_rule_of_zero_degrees():
    assert sr.rlocus("(s+2)/(s^2(s+18))").breakaways == (-6, 0)
    assert sr.rlocus("1/(s^2(s+1))").real_axis == sp.Interval(-sp.oo, -1) | sp.FiniteSet(0)
    assert sr.rlocus("1/(s^2+2s+2)^2").departures[-1 + sp.I] == (0, 180)
    r = sr.rlocus("(2-s)/(s(s+3))")
    assert (r.angles, r.real_axis) == ((0,), sp.Interval(-3, 0) | sp.Interval(2, sp.oo))
    r = sr.rlocus("(s^2+1)/(s(s+1))")
    assert (r.centroid, r.angles, r.arrivals) == (None, (), {sp.I: -135, -sp.I: 135})
    assert sr.rlocus("1/(s^2-1)").crossings == ((1, 0),)


def test_sampled_loops():
    crossings = sr.rlocus("(z+0.5)/((z-1)(z-0.5))", dt=0.5).crossings
    assert [K for K, _ in crossings] == [1, 6] and crossings[1][1] == 2 * sp.pi
    r = sr.rlocus("1/(z(z-1))")
    assert (r.gain_for(zeta=1), r.gain_for(zeta=0)) == (Q(1, 4), 1)
    assert damping(closed_poles([1], [1, -1, 0], float(r.gain_for(zeta=0.6)))[0], True) == pytest.approx(0.6)


def test_parameters():
    a = sp.Symbol("a")
    r = sr.rlocus("K/(s(s+a)(s+2a))", assume="a > 0")
    assert (r.centroid, r.crossings) == (-a, ((6 * a**3, sp.sqrt(2) * a),))
    assert sr.rlocus("K/(s(s+4))").gain_for(zeta="1/sqrt(2)") == 8


@pytest.mark.parametrize(
    ("loop", "words"), [("e^(-s)/s", "delay"), ("s", "improper"), ("3", "no pole"), ("1/(s+K)", "factor")]
)
def test_refusals(loop, words):
    with pytest.raises(sr.SymrespError, match=words):
        sr.rlocus(loop)
