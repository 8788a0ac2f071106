"""The notation of books, forums and other programs, from the text to the result."""

import math

import pytest
import sympy

import symresp as sr
from tests.reference import exact, same

STEP = "Heaviside(t - 2)"
SIGNALS = [
    *((text, STEP) for text in ("u_2(t)", "u_{2}(t)", "H_2(t)", r"{u_0}(t-2)", r"\mathscr{U}\left(t - 2\right)")),
    *((text, STEP) for text in ("u(3(t-2))", "UnitStep[t - 2]", "1.*(t >= 2)", "1 on [2, ∞)", "(1 + sgn(t-2))/2")),
    *((text, STEP) for text in ("piecewise(t < 2, 0, 1)", "Piecewise[{{1, t > 2}}]", "if t < 2 then 0 else 1")),
    (r"\left\{\begin{array}{cl} 0, & 0\le t<2, \\[4pt] 5 & t = 2 \\ 1 & \mbox{otherwise}.\end{array}\right.", STEP),
    (r"u_{\pi/2}(t) + \delta_{3}(t)", "Heaviside(t - pi/2) + DiracDelta(t - 3)"),
    (r"{\cal L}\left( \nicefrac{1}{2} t \right)", "t/2"),
    (r"\mathscr{L}\bigl\{ {t^2 \over {1 + {1 \over 2}}} \bigr\}(s)", "2*t**2/3"),
    ("laplace(t*exp(-t), t, s)", "t*exp(-t)"),
    (r"f(t) = \log_3(9) t = t + t.", "2*t"),
    (r"\frac{d}{dt}\left[t^2\right]", "2*t"),
    ("A e^(-a t) where a = 2A, A = 3", "3*exp(-6*t)"),
]
TRANSFORMS = [
    r"\mathcal{L}^{-1}\left\{\frac{2}{s+5}\right\}",
    "L⁻¹[2/(s+5)]",
    "L^-1(2/(s+5))",
    r"3\mathcal{L}^{-1}\left\{\frac{1}{s+5}\right\} - \frac12 L^{-1}\left[\frac{2}{s+5}\right]",
    "InverseLaplaceTransform[2/(s + 5), s, t]",
    "invlaplace(2/(s+5), s, t);",
    r"H(s) = \frac{Y(s)}{X(s)} = \frac{4}{2s+10} = {2 \over s+5}.",
    r"\frac{2}{s+5} \qquad \operatorname{Re}\{s\} > -5",
    "2/(s+5), ROC: σ > -5",
    "2/(s+5) (s > 0)",
]
EQUATIONS = [
    ("y'' + y = 2e^x, y(0) = 1, y'(0) = 1", "exp(x)"),
    (r"{dy \over dx} = 2 - y", "2 - 2*exp(-x)"),
    ("y'(r) = r", "r**2/2"),
    ("y' = 3y, y = 2 when x = 0", "2*exp(3*x)"),
    (r"\frac{d}{d x} y{\left(x \right)} = \sin{\left(x \right)}", "1 - cos(x)"),
    ("y' = i e^{it}", "exp(I*t) - 1"),
    ("y' = f(t), f(t) = 1 if t < 1 and zero otherwise", "t - (t - 1)*Heaviside(t - 1, 1)"),
    ("y(x).diff(x) = x", "x**2/2"),
    ("'diff(y,x) = x, atvalue(y(x), x=0, 1)", "x**2/2 + 1"),
    ("ode := diff(y(t),t$2) = -y(t); ic := [y(0) = 0, D(y)(0) = 2];", "2*sin(t)"),
    ("DSolve[{D[y[t], {t, 2}] == -y[t], Derivative[1][y][0] == 2}, y[t], t]", "2*sin(t)"),
    ("Eq(Derivative(y(t), (t, 2)), -y(t)), Eq(Subs(Derivative(y(t), t), t, 0), 2)", "2*sin(t)"),
    (r"Solve $y”+y=0$ subject to $y(0)=0$ and $y’_-(0)=2$.", "2*sin(t)"),
    (r"\left\{\begin{aligned} x' &= -y \\ y' &= x \end{aligned}\right. \quad x(0) = 2 y(0) = 0", "2*sin(t)"),
    ("my' = mg, y(0) = 0", "g*t"),
    ("y' = a + b, a = b = 2", "4*t"),
    (r"R C y' + y = 0, R = 2\,\text{k}\Omega, C = 5\,\mu\mathrm{F}, y(0) = 30 mV", "3*exp(-100*t)/100"),
]


@pytest.mark.parametrize(("typed", "means"), SIGNALS)
def test_signals(typed, means):
    assert sr.signal(typed) == sr.signal(exact(means))


@pytest.mark.parametrize("typed", TRANSFORMS)
def test_what_stands_round_a_transform(typed):
    assert sr.inverse_laplace(typed) == sr.signal("2e^(-5t)")


@pytest.mark.parametrize(("typed", "means"), EQUATIONS)
def test_equations(typed, means):
    assert same(sr.solve(typed)["y"].expr, sympy.sympify(means))


def test_the_variable_can_be_given():
    assert sr.solve("y' = x", variable="x")["y"].expr == sympy.Symbol("x") ** 2 / 2
    with pytest.raises(sr.SymrespError, match="nothing fixes x"):
        sr.solve("y' = x", variable="t")


@pytest.mark.parametrize(
    "typed",
    [
        r"A = \left(\begin{array}{rr} 0 & 1 \\ 0 & 0 \\ \end{array}\right).",
        "Matrix([[0, 1], [0, 0]])",
        "matrix([0,1],[0,0])",
        "np.array([[0, 1], [0, 0]])",
        "{{0,1},{0,0}}",
        "[0 0; 1 0]^T",
    ],
)
def test_matrices(typed):
    assert sr.ss(typed).transition() == sympy.Matrix([[1, sr.t], [0, 1]])


def test_units_in_times_values_conditions_and_assumptions():
    assert sr.signal("t").evalf("250 ms") == 0.25
    assert sr.tf("1/(R s + 1)").subs(R="2 kΩ") == sr.tf("1/(2000s + 1)")
    assert sr.tf("1/(s + 1)").response(None, "5 mA")(1.0) == pytest.approx(0.005 / math.e)
    assert sr.signal("u(t - a) u(t - 1)", assume="0 < a < 900 ms") == sr.signal("u(t - 1)")


@pytest.mark.parametrize(
    ("problem", "answer", "verdict"),
    [
        ("y' + y = 0, y(0) = 2", "y = 2e^{-x}", "correct"),
        ("y' + y = 0, y(0) = 2", "y = 2e^{x}", "wrong"),
        ("y'' + y = x, y'(0) = 1", "y = x", "correct"),
        ("dy/dx = 2x", "y(x) = 2x^2", "wrong"),
        ("1/(s+1)", r"y = \mathcal{L}^{-1}\{1/(s+1)\} = e^{-t}", "correct"),
        ("1/(s+1)", r"y = \mathcal{L}^{-1}\{1/(s+2)\} = e^{-t}", "wrong"),
        ("1/(3s)", "y = 1/3 ≈ 0.333", "rounded"),
        ("1/(3s)", "y = 0.3 + 1/30 = 1/2 = 1/3", "wrong"),
        ("ℒ{δ(t)}", "Y(s) = 1", "correct"),
        ("ℒ{e^(2t)}", "F(s) = 1/(s-2), s > 2.", "correct"),
        ("2.4/s", "y = 2.", "wrong"),
    ],
)
def test_answers(problem, answer, verdict):
    assert sr.check(problem, answer).verdict == verdict


@pytest.mark.parametrize("letter", "xzut")
def test_partial_fractions_take_any_one_variable(letter):
    problem, right, wrong = (x.replace("#", letter) for x in ("1/(#(#+1))", "1/# - 1/(#+1)", "1/# + 1/(#+1)"))
    assert sr.check(problem, f"{problem} = {right}", kind="partial-fractions").verdict == "correct"
    assert sr.check(problem, wrong, kind="partial-fractions").verdict == "wrong"


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: sr.solve("x^2 y'' + y = 0"), "varies with x"),
        (lambda: sr.solve("y' = y^2 + x"), r"y\^2 is nonlinear"),
        (lambda: sr.solve("y'' + y = sec t"), "sec is not supported"),
        (lambda: sr.solve("dy/dx = t"), "has t too"),
        (lambda: sr.solve("$y' = y$ but $y(0) = 1$"), "leave out the word 'but'"),
        (lambda: sr.solve("y' = y, y(0) = 2 ft"), "only SI units"),
        (lambda: sr.check("y' = t", "x^2/2"), "the answer is in x, but the problem is in t"),
        (lambda: sr.inverse_laplace("1/(s+1), Re(s) < -1"), "not that of a causal signal"),
        (lambda: sr.inverse_laplace("1/((s+2)(s-1)), -2 < Re s < 1"), "not that of a causal signal"),
        (lambda: sr.inverse_laplace("1/(s-2), s > 0"), "contains a pole"),
        (lambda: sr.inverse_laplace("F(s) = 1/s = 1/s^2"), "are not equal"),
        (lambda: sr.inverse_laplace("sY(s) = 1/s"), "not a function"),
        (lambda: sr.inverse_laplace("(s y(0) + 1)/s^2"), "not a function"),
        (lambda: sr.signal("exp(I*t)"), "I is ambiguous"),
        (lambda: sr.solve("m x'' + c x' + k x = 0, c^2 = 4k m"), "no signal in it"),
        (lambda: sr.inverse_laplace("Y(s)/s = 1/s"), "not a function"),
        (lambda: sr.inverse_laplace(r"\frac{Y(s)}{s} = 1/s"), "not a function"),
        (lambda: sr.signal("t = 2t"), "one expression|not equal"),
        (lambda: sr.signal(r"\mathcal{F}\{t\}"), "operator F"),
        (lambda: sr.signal("a t where a = b, b = a"), "defined by each other"),
    ],
)
def test_a_refusal_names_the_true_cause(work, cause):
    with pytest.raises(sr.SymrespError, match=cause):
        work()


def test_u_is_the_unknown_where_there_is_no_other():
    assert sr.solve("d/dt u(t) = 1")["u"] == sr.signal("t")
