"""Discrete-time systems and sampling, against SciPy and against the continuous responses."""

import random

import control
import numpy as np
import pytest
import scipy.signal
import sympy

import symresp as sr
from tests.reference import exact, same

PLANTS = ["1/(s+2)", "(s+3)/(s(s+1))", "4/(s^2+2s+5)", "(2s+1)/(s+1)^3", "1/s^2", "s/(s^2+9)", "1/(s^2-2)"]


def test_every_way_to_give_a_system():
    G = sr.tf("H(z) = (2z+1)/(z^2-0.5z)")
    for other in (
        sr.tf("(2z^-1 + z^-2)/(1 - 0.5z^-1)"),
        sr.tf([2, 1], [1, -0.5, 0], dt=0.1),
        sr.zpk([-0.5], [0, 0.5], 2, dt=True),
        sr.tf("y[n] - 0.5y[n-1] = 2x[n-1] + x[n-2]"),
        sr.tf("y(k+2) - 0.5y(k+1) = 2u(k+1) + u(k)"),
        sr.tf((2 * sr.z + 1) / (sr.z**2 - sr.z / 2)),
        sr.tf(scipy.signal.dlti([2, 1], [1, -0.5, 0])),
        sr.tf(control.tf([2, 1], [1, -0.5, 0], 0.25)),
        sr.ss(control.ss([[0, 1], [0, 0.5]], [[0], [1]], [[1, 2]], 0, 1)).tf()[0, 0],
        sr.ss(G).tf()[0, 0],
    ):
        assert other == G and other.dt
    assert sr.tf("(2s+1)/(s^2-0.5s)") != G and G.poles() == {0: 1, sympy.Rational(1, 2): 1}
    assert same(G.partial_fractions().expr, G.expr)


def test_a_response_from_initial_values_is_that_of_a_filter():
    b, a, past = [1, 2, 0], [1, -0.5, 0.25], [3, -1]
    times = np.arange(12)
    expected, _ = scipy.signal.lfilter(b, a, np.cos(times), zi=scipy.signal.lfiltic(b, a, past))
    assert sr.tf(b, a, dt=1).response("cos n", past)(times) == pytest.approx(expected, abs=1e-12)
    assert sr.tf("1", dt=0.5).ramp()[:3] == [0, sympy.Rational(1, 2), 1]


def test_state_space_is_powers_of_the_matrix():
    A = sympy.Matrix([[2, 1, 0], [0, 2, 1], [0, 0, 0]])
    model = sr.ss(A, [0, 0, 1], [1, 0, 0], dt=1)
    assert all(model.transition().subs(sr.n, k) == A**k for k in range(5))
    state, found = sympy.Matrix([1, -1, 2]), model.response("n", [1, -1, 2])
    for k in range(5):
        assert [x[k] for x in found.states] == list(state) and found.outputs[0][k] == state[0]
        state = A * state + sympy.Matrix([0, 0, k])


def test_connections():
    assert sr.feedback("K/(z(z-1))") == sr.tf("K/(z^2-z+K)")
    assert sr.feedback(2, "1/z") == sr.tf("2z/(z+2)") == sr.tf(2) * sr.tf("z/(z+2)")
    assert (sr.tf("1/z") * sr.tf([1], [1, 0], dt="T")).subs(T=2).dt == 2


@pytest.mark.parametrize(
    "work",
    [
        lambda: sr.tf("1/(z-0.5)") * sr.tf("1/(s+1)"),
        lambda: sr.tf("1/(s+1)") + "1/(z-0.5)",
        lambda: sr.feedback("1/z", "1/s"),
        lambda: sr.tf("1/z") * (1 / sr.s),
        lambda: sr.tf("1/z", dt=1) * sr.tf("1/z", dt=2),
        lambda: sr.tf("1/z") * control.tf([1], [1, 1]),
        lambda: sr.tf("1/z").response(sr.signal("t")),
        lambda: sr.tf("1/s").response(sr.sequence("n")),
        lambda: sr.tf("1/s", dt=1),
    ],
)
def test_time_bases_and_sample_times_do_not_mix(work):
    with pytest.raises(sr.SymrespError, match="discrete|sample times"):
        work()


@pytest.mark.parametrize("plant", PLANTS)
def test_holds_and_impulse_invariance_are_right_at_the_samples(plant):
    draw = random.Random(plant)
    period, delay = draw.choice([0.25, 0.5, 1]), draw.choice([0, 0.3, 0.5, 1.1])
    G, k = sr.tf(f"e^(-{delay}s) * {plant}"), np.arange(9)
    assert sr.c2d(G, period).step()(k) == pytest.approx(G.step()(period * k), abs=1e-11)
    assert sr.c2d(G, period, "foh").ramp()(k) == pytest.approx(G.ramp()(period * k), abs=1e-11)
    assert sr.c2d(G, period, "impulse").impulse()(k) == pytest.approx(period * G.impulse()(period * k), abs=1e-11)


@pytest.mark.parametrize(("ours", "scipys"), [("zoh",) * 2, ("foh",) * 2, ("impulse",) * 2, ("tustin", "bilinear")])
def test_each_method_is_scipys(ours, scipys):
    num, den, _ = scipy.signal.cont2discrete(([1, 3], [1, 3, 7, 5]), 0.2, scipys)
    expected = np.polyval(num.ravel(), 1.5 + 1j) / np.polyval(den, 1.5 + 1j)
    found = sr.c2d("(s+3)/(s^3+3s^2+7s+5)", 0.2, ours).expr.subs(sr.z, 1.5 + 1j)
    assert complex(found) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("plant", "method", "expected"),
    [
        ("a/(s+a)", "zoh", "(1-exp(-a*T))/(z-exp(-a*T))"),
        ("1/s^2", "zoh", "T**2*(z+1)/(2*(z-1)**2)"),
        ("1/s", "tustin", "T*(z+1)/(2*(z-1))"),
        ("e^(-3T s/2)/s", "zoh", "T*(z+1)/(2*z**2*(z-1))"),
        ("(s+a)/(s+b)", "matched", "a/b*(1-exp(-b*T))/(1-exp(-a*T))*(z-exp(-a*T))/(z-exp(-b*T))"),
        ("a/(s(s+a))", "matched", "T*(1-exp(-a*T))*(z+1)/(2*(z-1)*(z-exp(-a*T)))"),
    ],
)
def test_a_symbolic_sample_time(plant, method, expected):
    assert same(sr.c2d(plant, "T", method).expr, exact(expected))


def test_a_symbolic_delay_within_a_period():
    G = sr.c2d("e^(-L s)/s", "T", assume="0 < L < T")
    assert same(G.expr, exact("((T - L)*z + L)/(z*(z - 1))"))
    with pytest.raises(sr.SymrespError, match="derived for"):
        G.subs(L=3, T=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("s", 1), "proper"),
        (("s/(s+1)", 1, "impulse"), "strictly proper"),
        (("e^(-s/2)/s", 1, "tustin"), "multiple"),
        (("1/(s^3+a s+1)", 1), "no closed form"),
        (("1/(s^3+s+1)", "T"), "no closed form"),
        (("1/s", -1), "positive"),
        (("1/z", 1), "already"),
        (("1/s", 1, "euler"), "method"),
    ],
)
def test_sampling_refusals_name_the_cause(arguments, cause):
    with pytest.raises(sr.SymrespError, match=cause):
        sr.c2d(*arguments)
