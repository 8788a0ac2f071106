import pickle

import pytest
import sympy
from hypothesis import given

import symresp as sr
from tests.reference import cases, close, exact, same, series_value, t
from tests.strategies import smooth_signals, transforms


def named(*files):
    return pytest.mark.parametrize(
        "case", [case for name in files for case in cases(name)], ids=lambda case: case["name"]
    )


def derive(case):
    return sr.inverse_laplace(case["transform"], until=case.get("until")).subs(case.get("at", {}))


@named("inverse", "parameters", "loops")
def test_reference_values_and_impulses(case):
    y = derive(case)
    assert y.impulses == {(exact(time), order): exact(weight) for time, order, weight in case["impulses"]}
    for time, value in case["values"].items():
        assert close(y.evalf(time, 30), value, 29)
        assert y(float(exact(time))) == pytest.approx(float(value), rel=1e-12, abs=0)


@named("inverse", "parameters", "loops")
def test_the_expression_is_real_and_has_the_reference_value(case):
    expr, (time, value) = derive(case).expr, list(case["values"].items())[-1]
    assert not expr.has(sympy.I, sympy.Float)
    assert close(expr.subs(t, exact(time)).evalf(60), value, 20)


@given(transforms)
def test_values_agree_with_the_taylor_series(transform):
    value, true = sr.inverse_laplace(transform).evalf("3/7", 25), series_value(transform, "3/7")
    assert close(value, true, 24) or value == 0 and abs(true) < 1e-40


@given(transforms)
def test_the_transform_undoes_the_inverse(transform):
    assert sympy.cancel(sr.signal(sr.inverse_laplace(transform).expr).transform - transform) == 0


@given(smooth_signals)
def test_the_inverse_undoes_the_transform(expr):
    back = sr.inverse_laplace(sr.signal(expr).transform).expr
    assert abs((back - expr).subs(t, sympy.Rational(5, 7)).evalf(40)) < 1e-30


@given(smooth_signals)
def test_a_switched_signal_keeps_its_values(expr):
    y = sr.signal(expr * sympy.Heaviside(t - 1))
    assert y(0.9) == 0
    assert abs(y.evalf(2, 30) - expr.subs(t, 2).evalf(40)) < 1e-10


@pytest.mark.parametrize(
    ("transform", "signal"),
    [
        ("(e^(-s) - e^(-2s))^2/s", "u(t-2) - 2u(t-3) + u(t-4)"),
        ("exp(-2s-1)/s", "exp(-1) u(t-2)"),
        ("sinh(s)/(s e^s)", "(1 - u(t-2))/2"),
        ("e^(-sqrt(2) s)/s + e^(-(a+b)s)", "u(t - sqrt(2)) + δ(t - a - b)"),
        ("1/(s+1+2j)", "e^(-(1+2j)t)"),
        ("(s - sqrt(2))/(s^2-2)", "e^(-sqrt(2) t)"),
        ("1/((s^2-2)(s-sqrt(2)))", "sqrt(2)/4 t e^(sqrt(2) t) - sinh(sqrt(2) t)/4"),
        ("-1", "t δ'(t)"),
        ("s + 2", "e^(-2t) δ'(t)"),
    ],
)
def test_table_pairs(transform, signal):
    assert sr.inverse_laplace(transform) == sr.signal(signal)


def test_algebra():
    y = sr.signal("e^(-t)")
    assert 2 * y - y / 2 + 1 == sr.signal("1 + 1.5e^(-t)")
    assert y * sr.signal("sin t") == sr.signal("e^(-t) sin t")
    assert y.diff() == sr.signal("δ(t) - e^(-t)") and y.integrate() == sr.signal("1 - e^(-t)")
    assert y.convolve(y).delay(2) == sr.signal("(t-2) e^(2-t) u(t-2)")
    assert y != y + sr.signal("1e-40")


def test_signals_are_immutable_hashable_and_picklable():
    y = sr.tf("1/(s^2 + a)", assume="a > 0").response("sin(t + 1)", [1])
    copy = pickle.loads(pickle.dumps(y))
    assert {y: 1}[copy] == 1 and str(copy) == str(y) and copy.zero_input == y.zero_input
    with pytest.raises(AttributeError):
        y.expr = 0


def test_the_users_own_symbols_come_back():
    a, s, x = sympy.Symbol("a", positive=True), sympy.Symbol("s", complex=True), sympy.Symbol("x")
    y = sr.inverse_laplace(1 / (s + a))
    assert y.expr == sympy.exp(-a * t)
    assert y.as_expr(x, causal=True) == sympy.exp(-a * x) * sympy.Heaviside(x, 1)


def test_a_loop_needs_until_and_stops_there():
    loop = sr.feedback("e^(-s)/s")
    with pytest.raises(sr.SymrespError, match="until"):
        loop.step()
    y = loop.step(until=2)
    assert y(2.0) == 1
    for late in (lambda: y(2.01), lambda: y.evalf(3), lambda: (y + sr.signal("t"))([1, 3]), y.final_value):
        with pytest.raises(sr.SymrespError, match="until"):
            late()


def test_a_periodic_input():
    (case,) = (case for case in cases("loops") if case["name"] == "square wave into a lag")
    y = sr.tf("1/(s+1)").response(sr.signal("1 - 2u(t-1)").periodic(2, until="13/2"))
    assert close(y.evalf("13/2", 30), case["values"]["13/2"], 29)


def test_transient_and_steady_state():
    y = sr.tf("s/(s+1)").response("δ(t) + sin t")
    assert (y.impulsive, y.transient, y.steady_state) == tuple(
        map(sr.signal, ("δ(t)", "-3/2 e^(-t)", "(cos t + sin t)/2"))
    )
    with pytest.raises(sr.SymrespError, match="grows"):
        sr.signal("e^t").steady_state  # noqa: B018


@pytest.mark.parametrize(
    ("transform", "value"), [("5/(s(s^3+6s^2+8s+10))", "1/2"), ("(1-e^(-s))/s^2", 1), ("(1+e^(-pi s))/(s^2+1)", 0)]
)
def test_final_values(transform, value):
    assert same(sr.final_value(transform), value)


@pytest.mark.parametrize(
    ("transform", "why"),
    [("1/(s^2+1)", "oscillates"), ("1/s^2", "grows"), ("1/(s^3+s+1)", "right half-plane"), ("1/(s+a)", "depends on a")],
)
def test_a_missing_final_value_says_why(transform, why):
    with pytest.raises(sr.SymrespError, match=why):
        sr.final_value(transform)
