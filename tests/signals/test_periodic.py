"""Inputs that are periodic for all time."""

import pickle
import random

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq

import symresp as sr
from symresp.numeric.trees import ball_value
from symresp.parsing.formulas import parse_time
from symresp.scalars.precision import precision

SQUARE = sr.signal("1 - u(t-1)").periodic(2)
TIMES = np.array([0.3, 1.7, 4.4, 9.1, 1000.2])


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("|sin t|", lambda t: abs(np.sin(t))),
        ("3|2cos(2t + 1)| - e^(-t)", lambda t: 6 * abs(np.cos(2 * t + 1)) - np.exp(-t)),
        ("sin(t) u(sin t)", lambda t: np.maximum(np.sin(t), 0)),
        ("sign(-sin(pi t)) + mod(t, 3)", lambda t: -np.sign(np.sin(np.pi * t)) + t % 3),
        ("e^(mod(t, 2)) u(t - 3)", lambda t: np.exp(t % 2) * (t > 3)),
        ("floor(t/2)", lambda t: t // 2),
        ("f(t) = t^2, f(t + 2) = f(t)", lambda t: (t % 2) ** 2),
    ],
)
def test_text_that_repeats(text, function):
    y = sr.signal(text)
    assert y(TIMES) == pytest.approx(function(TIMES))
    assert float(y.expr.subs(sr.t, sympy.Rational(44, 10))) == pytest.approx(function(4.4))


def printed_value(y, time):
    """Of the text of a formula with the period 2."""
    node = parse_time(str(y).removeprefix("≈ ").partition("  ")[0].replace("τ", f"(t - {2 * (time / 2).floor()})"))
    with precision(128):
        return float(ball_value(node, {"t": time}).real)


def stepped(den, levels, time):
    """The response of 1/den to levels that each last for 1, by powers of the matrix that takes one period."""
    order = len(den) - 1
    generator = mpmath.zeros(order + 1)
    for k in range(order):
        generator[k, k + 1] = 1
        generator[order - 1, k] = -den[order - k]

    def flow(level, span):
        forced = generator.copy()
        forced[order - 1, order] = level
        return mpmath.expm(forced * span)

    count, within = divmod(int(time), len(levels))
    period = mpmath.eye(order + 1)
    for level in levels:
        period = flow(level, 1) * period
    state = period**count
    for level in levels[:within]:
        state = flow(level, 1) * state
    return float((flow(levels[within], time % 1) * state)[0, order])


def test_responses_agree_with_a_matrix_exponential():
    rng = random.Random(3)
    for den in ([1, 2], [1, 0], [1, 2, 1], [1, 1, 3], [1, 0, 2], [1, 3, 1], [1, 2, 3, 1]):
        levels = [rng.randint(-3, 3) for _ in range(rng.randint(1, 2))] + [4]
        first = " + ".join(f"({level})(u(t-{k}) - u(t-{k + 1}))" for k, level in enumerate(levels))
        y = sr.tf([1], den).response(sr.signal(first).periodic(len(levels)))
        with mpmath.workdps(40):
            wanted = [stepped(den, levels, time) for time in (0.5, 7.25, 1e9 + 0.75)]
        assert [y(0.5), y(7.25), y(1e9 + 0.75)] == pytest.approx(wanted, rel=1e-11), den
        assert complex(y.expr.subs(sr.t, sympy.Rational(29, 4)).evalf()) == pytest.approx(wanted[1])
        if sr.tf([1], den).stability():
            assert y.steady_state(1e9 % len(levels) + 0.75) == pytest.approx(wanted[2], rel=1e-11)


def test_the_steady_state_of_a_lag():
    y = sr.tf("1/(s+1)").response(SQUARE, [3])
    assert y.steady_state([0, 1, 1000]) == pytest.approx(np.array([1, np.e, 1]) / (1 + np.e))
    assert y.transient == sr.signal("(3 - 1/(1 + e^1)) e^(-t)")
    assert y.steady_state + y.transient == y == y.zero_input + y.zero_state
    assert str(y.steady_state).endswith("for 0 ≤ t < 2, with period 2")


@pytest.mark.parametrize(
    "system", ["1/(s^3+2s^2+3s+1)", "s/((s+1.1)(s+2.37)(s+3.141))", "e^(-3s)/((s^2+s+3)(s^2+s+1))"]
)
def test_decimal_formulas_agree_with_the_series(system):
    y, series = (sr.tf(system).response(SQUARE, until=until) for until in (None, 10))
    assert y(5.3) == pytest.approx(series(5.3), rel=1e-11)
    assert printed_value(y, fmpq(53, 10)) == pytest.approx(series(5.3), abs=1e-4)
    assert printed_value(y.steady_state, fmpq(13, 10)) == pytest.approx(y(1001.3), abs=1e-4)


def test_resonance_grows():
    y = sr.solve("y'' + y = f(t), f(t) = 1 - 2u(t - pi), f(t + 2pi) = f(t)")["y"]
    assert y.evalf("10^6 pi") == -2 * 10**6  # each half period adds 2 to the swing


def test_equations_agree_with_the_series():
    text = "x' = -x + y + |sin t|, y' = -2y + g, g = sign(cos t), x(0) = 1, y(1) = 0"
    endless, series = sr.solve(text)["x"], sr.solve(text, until=10)["x"]
    assert endless(TIMES[:4]) == pytest.approx(series(TIMES[:4]))


def test_symbols():
    wave = sr.signal("1 - u(t - T/2)", assume="T > 0").periodic("T")
    y = sr.tf("1/(tau s + 1)", assume="tau > 0").response(wave)
    assert y.subs(T=2, tau=1) == sr.tf("1/(s+1)").response(SQUARE)
    assert y.steady_state.subs(T=2, tau=1)(0) == pytest.approx(1 / (1 + np.e))


def test_algebra():
    assert SQUARE + SQUARE.delay(1) == sr.signal(1)
    assert sr.signal("sin t").periodic("2 pi") == sr.signal("sin t")
    assert {SQUARE, sr.signal("1 - u(t-1) + u(t-2) - u(t-3)").periodic(4)} == {SQUARE}
    assert SQUARE.diff().impulsive == SQUARE.diff()
    assert SQUARE.evalf("10^40 + 1") == 0 and SQUARE(-0.5) == 0


def test_a_steady_state_over_roots_is_stored_and_plotted():
    y = sr.tf("1/(s^3+2s^2+3s+1)").response(SQUARE)
    assert sr.from_json(sr.to_json(y.steady_state)) == y.steady_state
    times, values = sr.plot(y.steady_state).axes[0].lines[0].get_data()
    assert values[::40] == pytest.approx(y(np.array(times[::40]) + 1000))


def test_it_is_stored_and_plotted():
    y = sr.tf("1/(s+1)").response(SQUARE, [1])
    assert pickle.loads(pickle.dumps(y)) == y == sr.from_json(sr.to_json(y))
    times, values = sr.plot(y).axes[0].lines[2].get_data()
    assert values == pytest.approx(y(times))


@pytest.mark.parametrize(
    ("work", "word"),
    [
        (lambda: sr.feedback("e^(-s)").step(), "until"),
        (lambda: sr.feedback("e^(-s)/s").response(SQUARE), "until"),
        (lambda: SQUARE + sr.signal("|sin t|"), "until"),
        (lambda: SQUARE.jumps(), "until"),
        (lambda: sr.signal("t |sin t|"), "switches infinitely often"),
        (lambda: SQUARE.final_value(), "no final value"),
        (lambda: sr.tf("1/(s-1)").response(SQUARE).steady_state, "grows"),
    ],
)
def test_refusals(work, word):
    with pytest.raises(sr.SymrespError, match=word):
        work()
