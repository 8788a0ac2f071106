"""Claims about the quantities of a problem. "partly" marks a true claim that is not what was asked."""

import json

import pytest

import symresp as sr
from symresp.topics.registry import ENTRIES, pose


def about(problem, claims, **options):
    return [pytest.param(problem, answer, expected, options, id=answer) for answer, expected in claims]


CLAIMS = [
    *about(
        "y'' + 3y' + 2y = 4, y(0) = 1, y'(0) = 0",
        [
            ("y = 2 - 2e^(-t) + e^(-2t)", "correct"),
            ("So y(t) = 2 - 2e^(-t) + e^(-2t).", "correct"),
            ("⇒ y = 2 - 2e^(-t) + e^(-2t)", "correct"),
            ("2 - 2e^(-t) + e^(-2t) = y(t)", "correct"),
            ("y - 2 = -2e^(-t) + e^(-2t)", "partly"),
            ("s^2 Y - s + 3(sY - 1) + 2Y = 4/s", "partly"),
            ("s^2 Y - s + 3(sY - 2) + 2Y = 4/s", "wrong"),
            ("s^2 Y(s) - s y(0) - y'(0) + 3(sY(s) - y(0)) + 2Y(s) = 4/s", "partly"),
            ("(s^2+3s+2)Y = 4/s + s + 3", "partly"),
            (r"\mathcal{L}\{y''\} = s^2 Y - s", "partly"),
            (r"\mathcal{L}\{y''\} = s^2 Y", "wrong"),
            (r"\mathcal{L}\{y\} = (s^2+3s+4)/(s(s+1)(s+2))", "partly"),
            ("y'' + 3y' + 2y = 4", "undecided"),
            ("y'' + 3y' + 2y = 5", "wrong"),
            ("y(0) = 1", "undecided"),
            ("y(0) = 1, y'(0) = 0", "undecided"),
            ("y(0) = 2", "wrong"),
            ("y(0+) = 1, y'(0+) = 0", "partly"),
            ("y''(0+) = 2", "partly"),
            ("y(1) = 1.40", "partly rounded"),
            ("y = 2 - 2/e + e^(-2) at t = 1", "partly"),
            ("y(∞) = 2", "partly"),
            (r"y(\infty) > 1", "partly"),
            ("y(∞) < 1", "wrong"),
            ("r = -1, -2", "partly"),
            ("r = -1 or r = -2", "partly"),
            ("r_1 = -1, r_2 = -2", "partly"),
            ("r_{1,2} = (-3 ± 1)/2", "partly"),
            (r"\lambda = \frac{-3 \pm \sqrt{9-8}}{2} = -1, -2", "partly"),
            ("r = -1, -3", "wrong"),
            ("r_1 = -1, r_2 = -1", "wrong"),
            ("r = -1", "undecided"),
            ("The roots are -1 and -2", "partly"),
            ("m^2 + 3m + 2 = (m+1)(m+2) = 0", "partly"),
            ("s^2 + 3s + 2 = 0", "partly"),
            ("k^2+3k+2=0", "partly"),
            ("λ^2 + 3λ - 2 = 0", "wrong"),
            ("ζ = 3/(2√2), ω_n = √2", "partly"),
            ("y_p = 2", "partly"),
            ("y_p(t) = A = 2", "partly"),
            ("y_p = A", "undecided"),
            ("y_p = 3", "wrong"),
            ("y_h = -2e^(-t) + e^(-2t)", "partly"),
            ("y_h = -2e^(-t) + 5e^(-2t)", "undecided"),
            ("y_{ss} = 2", "partly"),
            ("steady state = 2", "partly"),
            ("y_tr = -2e^(-t) + e^(-2t)", "partly"),
            ("y_{zi} = 2e^(-t) - e^(-2t)", "partly"),
            ("zero-state response: 2 - 4e^(-t) + 2e^(-2t)", "partly"),
            ("y_zs = 2 - 4e^(-t) + 3e^(-2t)", "wrong"),
            ("y = y_h + y_p = 2 - 2e^(-t) + e^(-2t)", "correct"),
            ("y = y_zi + y_zs = 2 - 2e^(-t) + e^(-2t)", "correct"),
            ("y_1 = e^(-t), y_2 = e^(-2t)", "partly"),
            ("y_1 = e^(-t), y_2 = e^(-3t)", "wrong"),
            ("Y(s) = A/s + B/(s+1) + C/(s+2)", "undecided"),
            ("Y(s) = A/s + B/(s+1)", "wrong"),
            ("y(t) = 1/(s+1)", "undecided"),
            ("C1 = 3", "undecided"),
            ("y ≠ 2 - 2e^(-t) + e^(-2t)", "wrong"),
            ("2y = 2 - 2e^(-t) + e^(-2t)", "wrong"),
            ("y' = 2 - 2e^(-t) + e^(-2t)", "wrong"),
            ("dy/dt = 2e^(-t) - 2e^(-2t)", "partly"),
            ("y = 2 - 2e^(-t) + e^(-2t) V", "correct"),
            (r"y = (2 - 2e^(-t) + e^(-2t)) \text{ m}", "correct"),
            ("y = 1000(2 - 2e^(-t) + e^(-2t)) mV", "correct"),
            ("y = 2 - 2e^(-t) + e^(-2t), y(0+) = 1, Y = (s^2+3s+4)/(s(s+1)(s+2))", "correct"),
        ],
    ),
    *about(
        "a_n = 5a_{n-1} - 6a_{n-2}, a_0 = 1, a_1 = 4",
        [
            ("a_n = 2*3^n - 2^n", "correct"),
            ("a[n] = 2*3^n - 2^n, n ≥ 2", "correct"),
            ("a[n] = 2*3^n - 2^n, n ≥ 5", "undecided"),
            ("a_2 = 14", "partly"),
            ("a_2 = 15", "wrong"),
            ("a_0 = 1", "undecided"),
            ("a_{n+1} = 6*3^n - 2*2^n", "partly"),
            ("a_n = 5a_{n-1} - 6a_{n-2}", "undecided"),
            ("r^2 - 5r + 6 = 0", "partly"),
            ("r = 2, 3", "partly"),
            ("A(z) = (z^2 - z)/(z^2-5z+6)", "partly"),
            ("A(z)/z = 2/(z-3) - 1/(z-2)", "partly"),
            ("1, 4, 14, 46, ...", "partly"),
            ("a_n = A 2^n + B 3^n = 2*3^n - 2^n", "correct"),
            ("a_h = A 2^n + B 3^n", "partly"),
        ],
    ),
    *about(
        "x' = x + 2y, y' = 3x + 2y",
        [
            ("λ_1 = 4, λ_2 = -1", "partly"),
            ("λ_1 = 4, v_1 = [2; 3], λ_2 = -1, v_2 = [1; -1]", "partly"),
            ("λ_1 = 4, v_1 = [1; -1]", "wrong"),
            ("v_1 = [1; 2]", "wrong"),
            ("eigenvalues: 4, -1", "partly"),
            ("a saddle", "partly"),
            ("stable node", "wrong"),
            ("e^{At} = 1/5 [2e^(4t) + 3e^(-t), 2e^(4t) - 2e^(-t); 3e^(4t) - 3e^(-t), 3e^(4t) + 2e^(-t)]", "partly"),
            ("x = 2A e^(4t) + B e^(-t), y = 3A e^(4t) - B e^(-t)", "correct"),
            ("x = 2A e^(4t) + B e^(-t)", "undecided"),
            ("A = [1 2; 3 2]", "undecided"),
        ],
    ),
    *about(
        lambda: sr.ss("[2 1; 0 2]").transition(),
        [
            ("e^{tA} = [e^(2t), t e^(2t); 0, e^(2t)]", "correct"),
            ("exp(A t) = [e^(2t), t e^(2t); 0, e^(2t)]", "correct"),
            ("e^{-At} = [e^(-2t), -t e^(-2t); 0, e^(-2t)]", "partly"),
            ("(sI - A)^{-1} = [1/(s-2), 1/(s-2)^2; 0, 1/(s-2)]", "partly"),
            ("Φ(t) = [e^(2t), t e^(2t); 0, e^(2t)]", "correct"),
        ],
    ),
    *about(
        lambda: sr.ss("[2 0; 0 5]", dt=1).transition(),
        [
            ("A^n = [2^n, 0; 0, 5^n]", "correct"),
            ("A^2 = [4, 0; 0, 25]", "partly"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s+1)").frequency_response(1),
        [
            ("|G(j1)| = 1/√2", "partly"),
            ("|G(jω)| = 1/√2, ∠G(jω) = -45°", "correct"),
            ("|G|^2 = 1/2", "partly"),
            ("20 log|G| = -3.01 dB", "partly rounded"),
            (r"20 \log_{10}|G| = -3.01", "partly rounded"),
            ("arg G = -π/4", "partly"),
            ("Re(G) = 1/2", "partly"),
            ("phase = -45", "undecided"),
            ("|G| < 1", "partly"),
            ("|G(2j)| = 1/√5", "partly"),
            ("G(j) = 1/(1+j)", "correct"),
            ("the phase is -45 degrees", "partly"),
            ("gain = -4 dB", "wrong"),
        ],
    ),
    *about(
        lambda: sr.feedback("K/(s(s+1)(s+2))").stability(),
        [
            ("unstable for K > 6", "undecided"),
            ("unstable for K > 5", "wrong"),
            ("s^3 + 3s^2 + 2s + K = 0", "partly"),
            ("The system is stable for 0 < K < 6", "correct"),
            (r"K \in (0, 6)", "correct"),
            ("stable for all K", "wrong"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s^2+1)").stability(),
        [
            ("marginally stable", "correct"),
            ("stable", "wrong"),
            ("poles: ±j", "partly"),
        ],
    ),
    *about(
        lambda: sr.step_info("25/(s^2+6s+25)"),
        [
            ("t_p = 0.785 s", "rounded"),
            ("t_p = 785 ms", "rounded"),
            ("peak time = π/4", "rounded"),
            ("M_p = 9 %", "rounded"),
            ("M_p = 0.095", "rounded"),
            ("M_p = 10 %", "wrong"),
            ("ζ = 0.6", "partly"),
            ("%OS = 9.48", "rounded"),
            ("t_p = 0.785 V", "undecided"),
        ],
    ),
    *about(
        "1/((s-2)(s-3))",
        [
            ("x(t) = (e^{2t}) * (e^{3t}) = e^{3t} - e^{2t}", "correct"),
            ("(e^{2t}) * (e^{3t})", "undecided"),
            ("g(t) = e^(3t) - e^(2t)", "correct"),
            ("Y(s)/X(s) = 1/(s-3) - 1/(s-2)", "partly"),
            ("poles: 2, 3", "partly"),
            (r"\mathcal{L}^{-1}\{F(s)\} = e^(3t) - e^(2t)", "correct"),
            (r"\mathcal{L}^{-1}\{1/((s-2)(s-3))\} = e^(3t) - e^(2t)", "correct"),
            ("1 ↔ 1/s", "undecided"),
            ("sF(s) = s/((s-2)(s-3))", "partly"),
            ("f(0+) = 0", "partly"),
        ],
    ),
    *about(
        lambda: sr.laplace("cos 2t"),
        [
            ("s/(s^2+4), s > 0", "correct"),
            (r"\mathcal{L}\{\cos 2t\} = s/(s^2+4)", "correct"),
            ("s/(s^2+4), s > -1", "wrong"),
            ("cos 2t", "undecided"),
        ],
    ),
    *about(
        "x^2 y'' - 6y = 0",
        [
            ("y = 1/x^2", "correct"),
            ("y = x^2", "wrong"),
        ],
        kind="particular",
    ),
    *about(
        "y' + y = 1, y(0) = 0",
        [
            ("1 - 1.01e^(-t)", "rounded"),
            ("1.01 - e^(-0.99t)", "rounded"),
            ("1 - 1.05e^(-t)", "wrong"),
        ],
        tolerance="2%",
    ),
    *about(
        lambda: sr.signal("3cos 5t - 4 sin 5t"),
        [
            ("amplitude = 5", "partly"),
            ("amplitude = 6", "wrong"),
            ("T = 2π/5", "partly"),
            ("R = 6", "undecided"),
        ],
    ),
    *about(
        "y' + y = δ(t), y(0) = 0",
        [
            ("y(0+) = 1", "partly"),
            ("y' = -e^(-t)", "partly"),
            ("y' = δ(t) - e^(-t)", "partly"),
            ("y' = 2δ(t) - e^(-t)", "wrong"),
            ("y(0+) = 0", "wrong"),
            ("sY + Y = 1", "partly"),
            ("y' + y = δ(t)", "undecided"),
        ],
    ),
    *about(
        "y'' + 4y = 0",
        [
            ("y = A cos 2t + B sin 2t", "correct"),
            ("y = A cos 2x + B sin 2x", "correct"),
            ("y_h = A cos 2t + B sin 2t", "correct"),
            (r"\{\cos 2t, \sin 2t\}", "correct"),
            ("r = ±2i", "partly"),
            ("r^2 = -4", "partly"),
            ("ω_n = 2", "partly"),
            ("y = cos 2t", "undecided"),
            ("y = D cos 2t + E sin 2t", "correct"),
            ("y = C cos 2t + E sin 2t", "correct"),
            ("y = sin(2t) B + cos(2t) A", "correct"),
        ],
    ),
    *about(
        "y'' + 2y' + 5y = 10cos t, y(0)=0, y'(0)=0",
        [
            ("amplitude = √5", "partly"),
            ("y_p = 2cos t + sin t", "partly"),
            ("y_p = A cos t + B sin t", "undecided"),
            ("y_p = A cos 2t + B sin 2t", "wrong"),
            ("Y(s)(s^2+2s+5) = 10s/(s^2+1)", "partly"),
            ("y(∞) = 0", "undecided"),
            ("G(s) = 1/(s^2+2s+5)", "partly"),
            ("H(s) = 1/(s^2+2s+5)", "partly"),
        ],
    ),
    *about(
        "y' + y = f(t), f(t) = 3 cos 5t",
        [
            ("F(s) = 3s/(s^2+25)", "partly"),
            ("F(s) = 3/(s^2+25)", "wrong"),
            ("f(t) = 3cos 5t", "undecided"),
            ("Y(s)/F(s) = 1/(s+1)", "partly"),
            ("Y = F/(s+1)", "partly"),
            ("H(s) = 1/(s+1)", "partly"),
        ],
    ),
    *about(
        "y' + 2y = u, u = 2, y(0) = 0",
        [
            ("y = (1 - e^(-2t))u(t)", "correct"),
        ],
    ),
    *about(
        "L i' + R i = 12, R = 3 kΩ, L = 3 H",
        [
            ("i = 4(1 - e^(-1000t)) mA", "correct"),
            ("i = 4(1 - e^(-1000t)) A", "wrong"),
            ("i(∞) = 4 mA", "partly"),
        ],
    ),
    *about(
        "y[n] - 0.5y[n-1] = 1, y[-1] = 2",
        [
            ("Y(z) - 0.5(z^-1 Y(z) + y[-1]) = z/(z-1)", "partly"),
            ("y[n] = 2", "correct"),
            ("y[0] = 2", "partly"),
            ("y[∞] = 2", "partly"),
            ("y[n] = 0.5y[n-1] + 1", "undecided"),
            ("y_p = 2", "partly"),
            ("y[100] = 2", "partly"),
        ],
    ),
    *about(
        "z/((z-2)(z-3))",
        [
            ("x[n] = 3^n - 2^n", "correct"),
            ("x_n = 3^n - 2^n", "correct"),
            ("x(k) = 3^k - 2^k", "correct"),
            ("x[2] = 5", "partly"),
            ("x[n] = {0, 1, 6, ...}", "wrong"),
            ("x[n] = {0, 1, 5, ...}", "partly"),
            ("X(z) = z/(z-3) - z/(z-2), |z| > 3", "partly"),
        ],
    ),
    *about(
        "1/(s^3+s+1)",
        [
            ("f(1) = 0.452", "partly rounded"),
            ("F(0) = 1", "partly"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s+1)").step(),
        [
            ("y(t) = 1 - e^(-t)", "correct"),
            ("c(t) = 1 - e^(-t)", "correct"),
            ("v_o = 1 - e^(-t)", "correct"),
            ("y_{step}(t) = 1 - e^(-t)", "correct"),
            ("C(s) = 1/(s(s+1))", "partly"),
            ("Y(s) = G(s)U(s) = 1/(s(s+1))", "partly"),
            (r"y(t) = \mathcal{L}^{-1}\{Y(s)\} = 1 - e^{-t}", "correct"),
            ("final value = 1", "partly"),
            ("y_{ss} = 1", "partly"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s^2+s+1)").frequency_response(),
        [
            ("phase = -atan(ω/(1-ω^2)), ω < 1", "undecided"),
            ("|G(j2)| = 1/√13", "partly"),
            ("|G(j0)| = 1", "partly"),
            ("M_r = 2/√3", "partly"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s+1)").frequency_response(2),
        [
            ("G(s) = 1/(s+1)", "partly"),
        ],
    ),
    *about(
        lambda: sr.laplace("cosh(a t)"),
        [
            ("s/(s^2-a^2), s > |a|", "correct"),
            ("s/(s^2-a^2), s > a", "correct"),
        ],
    ),
    *about(
        lambda: sr.laplace("1 - u(t-1)"),
        [
            ("(1 - e^(-s))/s, s > 0", "correct"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(z-a)").stability(),
        [
            ("stable for |a| < 1", "correct"),
            ("|a| ≤ 1", "wrong"),
        ],
    ),
    *about(
        lambda: sr.feedback("K/(s(s+1)(s+2))").stability(),
        [
            ("0 < K and K < 6", "correct"),
            ("K > 0, K < 6", "correct"),
        ],
    ),
    *about(
        "x' = y, y' = -x, x(0) = 1",
        [
            ("x = cos t, y = x' = -sin t", "correct"),
            ("(x, y) = (cos t, -sin t)", "correct"),
            ("X(s) = s/(s^2+1)", "partly"),
            ("x^2 + y^2 = 1", "undecided"),
            ("x^2 + y^2 = 2", "wrong"),
            ("center", "partly"),
        ],
    ),
    *about(
        "y' = 2t, y(0) = 0",
        [
            ("y' = 2t", "undecided"),
        ],
    ),
    *about(
        "y' + y = 1, y(1) = 0",
        [
            ("1 - e^(1-t), t ≥ 1", "correct"),
        ],
    ),
    *about(
        lambda: sr.tf("(s+2)/(s^2+s+6)").dcgain(),
        [
            ("K = 1/3", "correct"),
            ("G(0) = 1/3", "correct"),
            ("DC gain = 1/3", "correct"),
            ("K = 1/2", "wrong"),
        ],
    ),
    *about(
        "1/(s(s+1))",
        [
            ("T(t) = 1 - e^(-t)", "correct"),
            ("T = 1 - e^(-t)", "correct"),
            ("r = 1 - e^(-t)", "correct"),
            ("θ(t) = 1 - e^(-t)", "correct"),
            ("p(t) = 1 - e^(-t)", "correct"),
            ("ω = 1 - e^(-t)", "correct"),
            ("C(s) = 1/s - 1/(s+1)", "partly"),
            ("R = 1/s - 1/(s+1)", "partly"),
            ("1 - e^(-t) = g(t)", "correct"),
            ("f(t) = g(t) = 1 - e^(-t)", "correct"),
            ("C(t) = 2 - e^(-t)", "wrong"),
        ],
    ),
    *about(
        "y'' + 4y = 0, y(0) = 1",
        [
            ("T = π s", "partly"),
            ("ω_n = 2 rad/s", "partly"),
            ("ω_n = 0.318 Hz", "partly rounded"),
        ],
    ),
    *about(
        lambda: sr.tf("1/(s+1)").impulse(),
        [
            ("h(t) = 2e^(-t)", "wrong"),
            ("h(t) = e^(-t)", "correct"),
        ],
    ),
    *about("x' = A x, A = [1 3 3; 1 1 0; -1 1 2]", [("eigenvalues: 1,1,2", "partly"), ("eigenvalues: 1,2,2", "wrong")]),
    *about(
        "X' = [2 0; 0 -5] X", [("X_1 = [e^(2t); 0], X_2 = [0; e^(-5t)]", "correct"), ("X_1 = [e^(2t); 1]", "wrong")]
    ),
    *about("x y'' + y' = 0", [("y = C_1 ln(x) + C_2", "correct"), ("y = C_1 ln(x)", "undecided")]),
    *about(
        "y'' + 4y = 0",
        [("y = A cos 2t + B sin 2t, y' = 3B cos 2t", "undecided"), ("A cos 2t + B sin 2t, A > 0", "undecided")],
    ),
    *about("y''(x) = -1, y(0) = 0, y(L) = 0", [("x(L-x)/2, 0 ≤ x ≤ L", "correct")]),
    *about("y' + y = δ(t), y(0) = 0", [("y(0-) = 1", "wrong"), ("Y - Y = 0", "undecided"), ("Y/Y = 1", "undecided")]),
    *about("4/(s+1)", [("0.0*100e^(-t)", "wrong"), ("L^-1{4/(s+1)}", "undecided")]),
    *about(lambda: sr.feedback("K/(s(s+5)(s+10))").stability(), [("0 < K ≤ 750", "wrong")]),
    *about(lambda: sr.tf("1/(z^3+2z^2+5z/4+3/4+2K)").stability(), [("(1 - 2√3)/8 < K < -1/4", "correct")]),
    *about(
        lambda: sr.tf("1/(s+1)").frequency_response(1),
        [("phase = 225", "wrong"), ("|G| != 1/sqrt(2)", "wrong"), ("|G| = -3 dB", "partly rounded")],
    ),
    *about(
        lambda: sr.tf("2 + 2z^-1").frequency_response(),
        [
            ("|H| = 4cos(ω/2), phase = -ω/2", "correct"),
            ("|H| = 4|cos(ω/2)|", "partly"),
            ("phase = π - ω/2", "wrong"),
            ("|H| = -4cos(ω/2)", "wrong"),
        ],
    ),
    *about(lambda: sr.ztransform("(1/2)^n"), [("z/(z-1/2), |z| > 2", "undecided"), ("z/(z-1/2), |z| < 1/2", "wrong")]),
    *about(lambda: sr.step_info("25/(s^2+6s+25)")["PeakTime"], [("0.785", "rounded"), ("0.787", "wrong")]),
]


@pytest.mark.parametrize(("problem", "answer", "expected", "options"), CLAIMS)
def test_claims(problem, answer, expected, options):
    verdict = sr.check(problem if isinstance(problem, str) else problem(), answer, **options)
    partly = {"correct": "partly", "rounded": "partly rounded"}
    assert (partly[verdict.verdict] if verdict and not verdict.complete else verdict.verdict) == expected, verdict


def test_an_incomplete_answer_says_what_is_missing_and_keeps_that_in_json():
    verdict = sr.check("y' + 2y = 4, y(0) = 1", "Y(s) = (s+4)/(s(s+2))")
    assert str(verdict).endswith("Still missing: y(t).")
    assert json.loads(sr.to_json(verdict))["complete"] is False and sr.from_json(sr.to_json(verdict)) == verdict


def test_findings_keep_the_letter_of_the_answer():
    assert "-sin(3x)" in str(sr.check("y'' + 9y = 0, y(0) = 1, y'(0) = 3", "y = cos 3x - sin 3x"))


@pytest.mark.parametrize("tolerance", [-0.1, 2, "much", "100%", float("nan")])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(sr.SymrespError, match="tolerance"):
        sr.check("1/s", "1", tolerance=tolerance)


def test_a_bare_answer_is_the_quantity_that_is_asked_for():
    question = pose(ENTRIES["equation"], "y'' + 3y' + 2y = 4", {}).question()
    assert question.asking("roots").verdict("-1, -2").complete
    assert [question.asking("y(∞)").verdict(x).verdict for x in "23"] == ["correct", "wrong"]
