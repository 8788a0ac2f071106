"""Exact values were worked out by hand, and decimals are held against mpmath's root finder."""

import mpmath
import pytest
from sympy import E, Rational, log, pi, sqrt

import symresp as sr


@pytest.mark.parametrize(
    ("problem", "claim", "name", "wanted"),
    [
        ("y'' + y = 0, y(0) = 1", "y = 1/2", "t", (pi / 3, 5 * pi / 3, 7 * pi / 3)),
        ("y''' + 6y'' + 11y' + 6y = 6", "y = 1/8", "t", (log(2),)),  # y = (1 - e^(-t))^3
        ("y' + y = 1 - u(t-1)", "y = 1/4", "t", (log(Rational(4, 3)), log(4 * E - 4))),
        ("t e^(-t)", "y = e^(-1)", "t", (1,)),
        ("y' + y = 1", "y = 1", "t", ()),
        ("y'' + 2y' + 5y = 5", "y = max", "t", (pi / 2,)),
        ("y'' + 2y' + 5y = 5", "y = min", "t", (0,)),
        ("y' + y = 1", "y = max", "t", ()),
        ("sin t", "y = min", "t", (3 * pi / 2, 7 * pi / 2, 11 * pi / 2)),
        ("1/(s+1)^3", "phase = -180°", "omega", (sqrt(3),)),
        ("1/(s+1)^3", "phase = 180°", "omega", ()),
        ("10/(s+1)", "|G| = 0 dB", "omega", (sqrt(99),)),
        ("y' + k y = 0, y(0) = 2", "y(1) = 1", "k", (log(2),)),
        ("y' + k y = 1", "y(1) = 1", "k", (0,)),  # where the general formula divides by zero
        ("y' + k y = 1", "y(∞) = 1/2", "k", (2,)),
        ("y' + k y = 1", "y(∞) = -1", "k", ()),  # k = -1 makes it grow
        ("x'' + 4x' + k x = 0", "zeta = 1", "k", (4,)),
        ("x'' + c x' + 4x = 0", "zeta = 1", "c", (4,)),
        ("x'' + k x = cos 2t", "resonance", "k", (4,)),
    ],
)
def test_exact_values(problem, claim, name, wanted):
    found = sr.find(problem, claim, name, count=3)
    assert len(found) == len(wanted) and not any(x.is_Float for x in found)
    assert all(abs((x - value).evalf(40)) < 1e-30 for x, value in zip(found, wanted))


@pytest.mark.parametrize(
    ("signal", "function", "guesses"),
    [
        ("t e^(-t) - 1/5", lambda t: t * mpmath.exp(-t) - 0.2, (0.3, 2.5)),
        ("t/4 - sin t + 1/8", lambda t: t / 4 - mpmath.sin(t) + 0.125, (0.2, 2.3)),
        ("t e^(-t) - 0.367879", lambda t: t * mpmath.exp(-t) - 0.367879, (0.998, 1.002)),
    ],
)
def test_decimals(signal, function, guesses):
    found = sr.find(signal, "y = 0", "t")
    assert list(map(float, found)) == pytest.approx([float(mpmath.findroot(function, (x, x + 1e-4))) for x in guesses])
    assert not found.goes_on


def test_a_sampled_gain_is_sought_up_to_half_a_turn():
    assert list(map(float, sr.find("1/(z - 1/2)", "|G| = 1", "omega"))) == pytest.approx([float(mpmath.acos(0.25))])


@pytest.mark.parametrize(
    ("problem", "claim", "name", "reason"),
    [
        ("y' + y = 1", "y > 2", "t", "one equation"),
        ("y' + y = 1", "y = 2", "q", "no q"),
        ("y' + k y = 1", "y = 2", "t", "depend on k"),
        ("y' + k y = 0, y(0) = 1", "y(∞) = 0", "k", "range"),
        ("y' = u(t-1)", "y = 0", "t", "every time from 0 to 1"),
    ],
)
def test_refusals(problem, claim, name, reason):
    with pytest.raises(sr.SymrespError, match=reason):
        sr.find(problem, claim, name)
