"""Text that is easy to misread. Each is compared with a plain spelling of the same thing, is refused, or warns."""

import pytest
import sympy

import symresp as sr
from symresp.errors import ParseError
from symresp.parsing.formulas import parse_time
from symresp.parsing.naming.namer import Namer
from tests.reference import exact

PLAIN = "y' + 4y = 8, y(0) = 5"


@pytest.mark.parametrize(
    "typed",
    [
        f"17. {PLAIN}",
        f"(c) {PLAIN}",
        f"3. (b) {PLAIN}",
        f"b) {PLAIN}",
        f"2(a) {PLAIN}",
        f"- ${PLAIN}$",
        f"1.2 ${PLAIN}$",
        f"(iv) {PLAIN}",
        f"1.2.3 {PLAIN}",
        f"Exercise 3.1: {PLAIN} [5 marks]",
        rf"\item {PLAIN}",
        rf"{PLAIN} \qquad (7)",
        f"{PLAIN} ..... (2.1a)",
        "y' + 4y = 8   (1)\ny(0) = 5   (2)",
        "Consider $y' + 4y = 8$, $y(0) = 5$ (7)",
        r"2. Solve the differential equation \(y' + 4y = 8\) exactly, with \(y(0) = 5\).",
        r"\Large y' + 4y \allowbreak = 8, y(0) = 5",
        "L[y] = y' + 4y = 8, y(0) = 5",
        "y' + 4y = 8, -∞ < t < ∞, y(0) = 5",
        f"{PLAIN}, 0 < t < 3",
        rf"{PLAIN}, t \in \mathbb{{R}}",
        "dsolve(diff(y(t), t) + 4*y(t) - 8, y(t), ics={y(0): 5})",
    ],
)
def test_numbering_prose_and_layout_change_nothing(typed):
    assert sympy.expand(sr.solve(typed)["y"].expr - exact("2 + 3*exp(-4*t)")) == 0


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("y' + y = 3 for t < 2, t for t >= 2", "y' + y = 3 + (t - 3) u(t - 2)"),
        ("y' + y = 1 for 0 < t < 1, y(0) = 0", "y' + y = 1 - u(t - 1)"),
        ("y'' = -1, 0 < x < 1, y(0) = 0, y(1) = 0", "y''(x) = -1, y(0) = 0, y(1) = 0"),
        ("y'' = 1 for 0 < t < π, y(0) = 0, y(π) = 0", "y'' = 1, y(0) = 0, y(π) = 0"),
        ("y' + 2y = 6, t > 1, y(1) = 0", "y' + 2y = 6, y(1) = 0"),
        ("y'' + 2y = u(t - 1) from rest", "y'' + 2y = u(t - 1)"),
        ("x' = y\n- y' = x\nx(0) = 1", "x' = y, y' = -x, x(0) = 1"),
        ("x' = y, y' = -x, (x(0),y(0)) = (3,4)", "x' = y, y' = -x, x(0) = 3, y(0) = 4"),
        ("x' = [0 1; -9 0] x, x(0) = (2,3)^T", "x' = [0 1; -9 0] x, x(0) = [2; 3]"),
        (r"v_{C_1}' = v_{C_2}, v_{C_2}' = -v_{C_1}, v_{C_1}(0) = 8", "p' = q, q' = -p, p(0) = 8"),
        ("u'' + 9u = u_{1/3}(t)", "y'' + 9y = u(t - 1/3)"),
        ("y' + y = V_0u(t)", "y' + y = V_0"),
        ("y' + y = v, v = 30 e^(-2t) mV", "y' + y = 0.03 e^(-2t)"),
        ("y' + y = v, v = 5 - 5e^(-2t) mV", "y' + y = 0.005 - 0.005 e^(-2t)"),
        ("R y' + y = 1, R = 5 KΩ", "5000 y' + y = 1"),
        ("R y' + y = 1, R = 2Ω", "2 y' + y = 1"),
        ("y' + w y = 1, w = 2Ω", "y' + 2*Omega*y = 1"),
        ("y' + y = 0, y(0) = x^2", "y'(t) + y(t) = 0, y(0) = x*x"),
        ("y'' + y = 0, dy(0)/dt = 3", "y'' + y = 0, y'(0) = 3"),
        ("(D^3 + D)y = 0, (Dy)(0) = 1, (D^2y)(0) = 2", "y''' + y' = 0, y'(0) = 1, y''(0) = 2"),
        ("y'' + y = 0, y(0) = y_0, y'(0) = y_0'", "x'' + x = 0, x(0) = y_0, x'(0) = dy_0"),
        (r"y' = int_0^t e^{-τ} dτ", "y' = 1 - e^(-t)"),
        ("y[n] - y[n-1]/3 = u[n], y[n] = 0 for n < 0", "y[n] - y[n-1]/3 = u[n]"),
        ("x[i+1] = 4x[i] + 3, x[0] = 1", "x[n+1] = 4x[n] + 3, x[0] = 1"),
        ("Δy_n = 2y_n + 1, y_0 = 1", "y[n+1] = 3y[n] + 1, y[0] = 1"),
        (r"\Delta^2 y[n] = 2, y[0] = 0, y[1] = 1", "y[n+2] - 2y[n+1] + y[n] = 2, y[0] = 0, y[1] = 1"),
        ("T' = -k(T - 20°C), T(0) = 100^\\circ C", "T' = -k(T - 20), T(0) = 100"),
        ("y' + y = Au_0(t-1) + u_2π(t)", "y' + y = A u(t - 1) + u(t - 2π)"),
        ("∇y(n) = n", "y[n] - y[n-1] = n"),
    ],
)
def test_problems_agree_with_their_plain_spelling(typed, plain):
    assert list(sr.solve(typed).values()) == list(sr.solve(plain).values())


@pytest.mark.parametrize(
    ("read", "typed", "plain"),
    [
        (sr.signal, "3 for t < 5\n-2 for t >= 5", "3 - 5u(t - 5)"),
        (sr.signal, "5t, 0 <= t < 1\n0, t >= 1", "5t - 5t u(t - 1)"),
        (sr.signal, "t for 0<t<1,1 for t>1", "t - (t - 1) u(t - 1)"),
        (sr.signal, "t, 0<t<1,2, t>1", "t + (2 - t) u(t - 1)"),
        (sr.signal, r"\displaystyle .5t", "t/2"),
        (sr.signal, r"\begin{eqnarray*} y &=& \cos t \\ && + \sin t \end{eqnarray*}", "cos(t) + sin(t)"),
        (sr.signal, r"\left[e^{5\tau}\right]_0^t", "exp(5t) - 1"),
        (sr.signal, r"t \tau^2 \Big|_{\tau=1}^{t}", "t^3 - t"),
        (sr.signal, r"2\sum_{k=1}^{3} (-1)^k \delta(t - k\pi)", "-2δ(t - π) + 2δ(t - 2π) - 2δ(t - 3π)"),
        (sr.signal, "sum_{i=0}^2 a_i t^i", "a_0 + a_1 t + a_2 t^2"),
        (sr.signal, "u_0 (1 - e^(-t))", "u_0*(1 - e^(-t))"),
        (sr.signal, "a t + b, where a = b = 2", "2t + 2"),
        (sr.signal, "abs(a) t, a < 0, t > 1", "-a*t*u(t - 1)"),
        (sr.signal, "abs(a) t, a < 0", "-a*t"),
        (sr.signal, "C[1] t + _C2 + %k1 t^2, where C1, C2 are constants", "C1*t + C2 + k1*t^2"),
        (sr.signal, "Arect(t-1) + Atu_0(t-1) + cos(2π50t)", "A rect(t - 1) + A t u(t - 1) + cos(100π t)"),
        (sr.signal, "f(t) = t, 0 ≤ t < 1\n = 2 - t, 1 ≤ t < 2\n = 0, t ≥ 2", "ramp(t) - 2ramp(t-1) + ramp(t-2)"),
        (sr.sequence, r"\cos n\pi + \sin \omega n T + a^nu_0[n]", "(-1)^n + sin(ω*T*n) + a^n"),
        (sr.inverse_z, r"\frac{X(z)}{z} = \frac{1}{(z-1)(z-2)}, |z| > 2", "z/((z - 1)(z - 2))"),
        (lambda text: sr.ss(text).A, r"A = \frac12\begin{pmatrix} 2 & 4 \\ 6 & 1 + 7 \end{pmatrix}", "[1 2; 3 4]"),
        (sr.sequence, "C(n+3,3)", "(n + 1)(n + 2)(n + 3)/6"),
        (sr.sequence, "3nu[n] + n3^n + c_12^n", "3*n + n*3^n + c_1*2^n"),
        (sr.sequence, "kroneckerDelta(n, 2)", "δ[n - 2]"),
        (sr.tf, "(3 rad/s)/(s + 3 rad/s)", "3/(s + 3)"),
        (sr.signal, r"\left.\frac{1}{s+1}\right|_{s=2} t", "t/3"),
        (sr.signal, r"t + e^{-2v}|_{v=1}", "t + exp(-2)"),
        (sr.tf, "zpk([-3], [-1, -2], 5)", "5(s + 3)/((s + 1)(s + 2))"),
        (sr.tf, "G = zpk([], [0 -2], 4)", "4/(s (s + 2))"),
    ],
)
def test_formulas_agree_with_their_plain_spelling(read, typed, plain):
    assert read(typed) == read(plain)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("f(t) = -1 for -π<t<0, 1 for 0<t<π, f(t+2π)=f(t)", {1: 1, 4: -1, 7: 1}),
        ("f(t) = t for -1 < t < 1, f(t+2) = f(t)", {0.5: 0.5, 1.5: -0.5}),
        ("f(t) = t for 1 < t < 3, f(t+2) = f(t)", {0.5: 2.5, 3.5: 1.5}),
        ("f(t) = u(t+1) - u(t-1), f(t+4) = f(t)", {0.5: 1, 2: 0, 3.5: 1}),
        ("f(t) = 1 for |t| < 1, 0 otherwise, f(t+4) = f(t)", {0.5: 1, 2: 0, 3.5: 1}),
    ],
)
def test_a_period_may_be_given_over_any_interval(typed, values):
    f = sr.signal(typed)
    assert {time: f(float(time)) for time in values} == pytest.approx(values)


@pytest.mark.parametrize(
    ("read", "typed", "message"),
    [
        (sr.solve, "y' + y = 1 carefully", "leave out the word 'carefully'"),
        (sr.solve, "Take $y' + y = 1$", "leave out the word 'Take'"),
        (sr.solve, "$y' + y = 1$ in a tank", "unexpected|leave out"),
        (sr.solve, "Newton $y' + y = 1$", "'Newton' is set as a word"),
        (sr.solve, "a_n = 4a_n-1, a_0 = 3", r"a_\{n-1\}"),
        (sr.solve, "x_{i+1}' = x", "cannot be given a meaning"),
        (sr.solve, "y'' = 1, y(1) = 2, from rest", "cannot stand with a condition"),
        (sr.solve, "y_n = ∞_{n-1}", "a subscript belongs on a name"),
        (sr.signal, "sen 2t", "write sin for the function sen"),
        (sr.signal, "sh(t)", "sh"),
        (sr.signal, "cot t", "the function cot is not supported"),
        (sr.signal, "tanh^-1(1/2) t", "inverse function of tanh"),
        (sr.signal, "asinh(2) t", "asinh is not supported"),
        (sr.signal, "square wave", "names a shape"),
        (sr.signal, r"\frac1.5t", "put braces round a decimal"),
        (sr.signal, r"\sum_{k=0}^\infty u(t - k)", "the only sums read"),
        (sr.signal, "f(t) = -1 for t < 0, 1 for t > 0, f(t+2) = f(t)", "say where the period starts"),
        (sr.sequence, "2^2n", r"2\^\(2n\) or 2\^\(2\)\*n"),
        (sr.sequence, "cos nπ/2", "is ambiguous"),
        (sr.inverse_z, "z/X(z) = z - 1", "has z as a factor"),
        (sr.inverse_laplace, "E = 1 - Y, Y = E/s", "is given by itself"),
        (sr.solve, "dy/ds = 8y, y(0) = 1", "s is the variable of the transform"),
        (sr.inverse_laplace, "d/ds 1/(s + 1)", "neither rational"),
        (sr.signal, r"\sum_{n=1}^{2} a_{2n} t", "write the sum out"),
        (sr.signal, r"\left. t^2 + t \right|_0^1", "put square brackets"),
        (sr.ss, "A^T = [1 2; 3 4]", "more than a name"),
        (sr.ss, "2A = [1 2; 3 4]", "more than a name"),
        (sr.ztransform, "3e^{-at}", "at has t in it"),
        (sr.tf, "7/(3 + jω)", "write s for jω"),
    ],
)
def test_what_has_no_safe_reading_is_refused(read, typed, message):
    with pytest.raises(sr.SymrespError, match=message):
        read(typed)


@pytest.mark.parametrize(
    ("read", "typed", "kept", "message"),
    [
        (sr.solve, "mass y' + y = 1", "mass*y' + y = 1", "mass is read as a parameter"),
        (sr.solve, "y' + y = 0, y(0) = 5 (7)", "y' + y = 0, y(0) = 35", r"the closing \(7\)"),
        (sr.solve, "y' + y = 1, 0 < t < 1", "y' + y = 1 - u(t - 1)", "zero outside the range"),
        (sr.solve, "y' + y = 1, y(0) = 0, t > 2", "y' + y = 1", "belongs to no formula"),
        (sr.solve, "(a) y' + a y = 1", "y' + a y = 1", "the letter of a part"),
        (sr.solve, "y' + y = 5 mV", "y' + y = 5 mV*1", "if it is a unit"),
        (sr.solve, "y' + b y = 1, b = 2Ω", "y' + 2*Omega*y = 1", "write ohm for the unit"),
        (sr.signal, "2. e^(-t)", "2e^(-t)", "only numbers the problem"),
        (sr.signal, "t\ne^(-t)", "t e^(-t)", "is read as a product"),
        (sr.signal, "e^(-t) u(t) * u(t)", "e^(-t)", "for a convolution, write ⋆"),
        (sr.signal, "(e^t) * (e^(2t))", "e^(3t)", "for a convolution, write ⋆"),
        (sr.signal, r"(D^2 + 3D)\cos 2t", "(D^2 + 3D)*cos(2t)", "for a derivative"),
        (sr.signal, "u_1 (t - 1)", "u(t - 2)", "is read as a step"),
        (sr.signal, "t (1,2) + 1", "1.2t + 1", "for a pair"),
        (sr.signal, "a t, a = 1/3 = 0.3", "0.3t", "the last is taken"),
        (sr.solve, "y' + y = t (2)\ny(0) = 1", "y' + y = 2t, y(0) = 1", r"the closing \(2\)"),
        (sr.solve, "T' = 0, T(0) = 90°", "T' = 0, T(0) = π/2", "for a temperature"),
        (sr.signal, "5e-2t", "t/20", r"write 5e\^\(-2t\)"),
        (sr.signal, r"2\frac{1}{2}", "1", "mixed number"),
        (sr.signal, "x_1(t-1)", "x_1*(t - 1)", "no function here"),
        (sr.signal, "H(jω) e^(jωt)", "H*j*ω*e^(jωt)", "no function here"),
        (sr.signal, "u_0(t) = d/dt u_1(t)", "δ(t - 1)", "is read as a label"),
        (sr.signal, "1 + x_p (t)", "1 + x_p*t", "no function here"),
        (sr.solve, "Δy' + Δy = 1", "Δ*y' + Δ*y = 1", "for one quantity"),
        (sr.solve, "(2) y' + y = 1", "y' + y = 1", "the number of the problem"),
        (sr.signal, "f(a) δ(t - a)", "f*a*δ(t - a)", "no function here"),
        (sr.tf, "1/(1 - 0.5z-1)", "-2/z", r"write z\^-1"),
        (sr.sequence, "A2^n", "(A2)^n", "for a product"),
        (sr.tf, "1 + jω", "[1 + j*ω]/[1]", "constant gain"),
    ],
)
def test_a_doubtful_reading_is_kept_with_a_warning(read, typed, kept, message):
    with pytest.warns(sr.ReadingWarning, match=message) as caught:
        result = read(typed)
    assert result == read(kept)
    assert caught[0].filename == __file__


def test_from_rest_leaves_no_constants():
    assert sr.solve("y' + y = 1 from rest", general=True)["y"].expr == exact("1 - exp(-t)")


def test_inputs_have_their_everyday_names():
    system = sr.tf("1/(s+1)")
    assert system.response("unit step") == system.response("a step input") == system.step()


def test_x_and_z_are_parameters_where_time_is_known():
    assert (sr.signal("t") * "x^2").expr == exact("x**2*t")
    assert (sr.tf("1/s") * "z").impulse().expr == exact("z")


def test_a_token_that_a_rule_loses_stops_the_reading(monkeypatch):
    whole = Namer.expression
    monkeypatch.setattr(Namer, "expression", lambda self, terms: whole(self, terms[:1]))
    with pytest.raises(ParseError, match="'7' cannot be given a meaning") as error:
        parse_time("t + 7")
    assert error.value.position == 4


def test_a_diagram_without_its_input_is_not_read_in_silence():
    with pytest.warns(sr.ReadingWarning, match="X is in no equation"):
        sr.tf("Y = G E, E = R", input="X", output="Y")
