"""Exercises with words. The expected values were worked out by hand."""

import io
import pickle

import pytest
import sympy

import symresp as sr
from symresp.cli.main import main
from symresp.errors import ParseError
from tests.topics.front_ends import build, command

SOLVED = {
    r"Solve the initial value problem $y'' + 3y' + 2y = 0$, $y(0) = 1$, $y'(0) = 0$.": "2e^(-t) - e^(-2t)",
    "17. Find the solution of y' + y = 2 that satisfies y(0) = 0. [4 marks]": "2 - 2e^(-t)",
    r"**Problem 2.** Solve $\dv{y}{t} = y$, given that $y = 3$ when $t = 0$. Hint: do not guess.": "3e^t",
    "The level in a pond obeys y' = -y, y(0) = 5. Find y(t).": "5e^(-t)",
    "Solve y' + y = 1, starting from rest.": "1 - e^(-t)",
    r"Solve \begin{align*} y' &= f(t), \\ y(0) &= 0, \end{align*} where $f(t) = 1$ if $t < 2$ and $0$ otherwise.": (
        "t - (t-2)u(t-2)"
    ),
    "Use undetermined coefficients to find a particular solution of y'' + y = t.": "t",
    "Find the steady periodic solution of y'' + y = 3 cos 2t.": "-cos 2t",
    "Solve y' + ky = f(t), y(0) = 0, where k is 2 and f is the unit step function.": "(1 - e^(-2t))/2",
    "Find the impulse response of y' + 2y = δ(t).": "e^(-2t)",
}
SIGNALS = {
    r"Evaluate $\mathcal{L}^{-1}\{1/s^2\}$ using the convolution theorem.": "t",
    "Find f(t) if F(s) = 1/(s-1).": "e^t",
    r"Let $f(t) = t$ for $t \ge 0$, and $g(t) = 1$. Compute $f * g$.": "t^2/2",
    "Find the impulse response of y' + 2y = u(t).": "e^(-2t)",
    "Find the response of G(s) = 1/s to a unit ramp.": "t^2/2",
    "A unity feedback system has G(s) = 1/s. Find its step response.": "1 - e^(-t)",
    "Find the closed-loop impulse response if G(s) = 1/s and H(s) = 3.": "e^(-3t)",
    "A unity feedback system has closed-loop transfer function T(s) = 1/(s+1). Find its impulse response.": "e^(-t)",
    "A system has impulse response h(t) = e^(-t). Find the output when the input is x(t) = e^(-t).": "t e^(-t)",
    "The input 2 cos t is applied to H(s) = 1/(s+1). What is the steady-state output?": "cos t + sin t",
}


@pytest.mark.parametrize("text", SOLVED)
def test_equations(text):
    assert sr.ask(text)["y"] == sr.signal(SOLVED[text])


@pytest.mark.parametrize("text", SIGNALS)
def test_signals(text):
    assert sr.ask(text) == sr.signal(SIGNALS[text])


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Find the closed-loop poles of a unity feedback system with G(s) = 2/(s(s+3)).", {-1: 1, -2: 1}),
        ("Find the open-loop poles of a unity feedback system with G(s) = 2/(s(s+3)).", {0: 1, -3: 1}),
        ("What are the eigenvalues of A = [2 1; 0 2]?", {2: 2}),
        ("Find the eigenvectors of [2 1; 0 2].", [(2, 2, [sympy.Matrix([1, 0])])]),
        ("Classify the equilibrium of x' = y, y' = -x.", "a centre"),
        ("Given y'' + y = 0, y(0) = 1, y'(0) = 1, find the value of y at t = π.", -1),
        (r"Find $\lim_{t\to\infty} y(t)$ if $y' + 2y = 6$, $y(0) = 0$.", 3),
        ("At what time is y = 1, given y' = 2, y(0) = 0?", (sympy.Rational(1, 2),)),
        ("Find b so that the solution of y'' = y, y(0) = 1, y'(0) = b approaches zero as t → ∞.", (-1,)),
        ("Find the transfer function of x' = [0 1; -2 -3] x + [0; 1] u, y = [1 0] x.", sr.tf("1/(s^2+3s+2)")),
        ("Find the transfer function of x' = -x + r(t), y = 2x.", sr.tf("2/(s+1)")),
        ("Write f(t) = 1 for t > 2 using the Heaviside function.", sr.signal("u(t-2)")),
        ("Find the Laplace transform of t.", sr.laplace("t")),
        ("For what value of ω does x'' + 9x = cos ωt have resonance?", (3,)),
    ],
)
def test_values(text, wanted):
    assert sr.ask(text) == wanted


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Prove that y' = y has one solution.", "'Prove'"),
        ("Find a function that is not a solution of y' = y.", "'not'"),
        ("A system with positive feedback has G(s) = 1/(s+2). Find the step response.", "'positive feedback'"),
        ("Find the Laplace transform of the derivative of t sin t.", "'derivative'"),
        ("Find the wiggliest solution of y' = y.", "'wiggliest'"),
        ("Find the response of G(s) = 1/(s+1) to a step. The step is delayed.", "'delayed'"),
        (r"Find the step response of the system in Fig. \ref{a}, where $G(s) = 1/s$.", "cannot be seen"),
        ("The open-loop transfer function is G(s) = 1/s. Find the step response.", "feedback path"),
        ("Solve y' = y. The initial value is two.", "'two'"),
        ("A mass of 2 kg obeys m y'' + y = 0. Find y(t).", "no place"),
        ("Find the Laplace transform of the periodic function f(t) = t for 0 < t < 1.", "period"),
        ("Find the step response of y'' + y = 0.", "input"),
        ("Solve $mass y' + y = 1$ by hand.", "two readings"),
        ("Solve y'' + y = 0. The solution is odd.", "'odd'"),
        ("Find the Laplace transform of g(t), where f(t) = sin t.", "nothing in the exercise"),
        ("A unity feedback system with gain K has G(s) = 1/s. Is it stable?", "'K' is in no formula"),
        ("Find the final value of G(s) = 1/(s+1).", "final value"),
        ("Find f(t) so that y = t solves y' + y = f(t).", "'solves'"),
        ("Consider a tank. Find the general solution.", "needs a formula"),
    ],
)
def test_refusals(text, named):
    with pytest.raises(sr.SymrespError, match=named):
        sr.ask(text)


def test_an_error_points_through_a_macro():
    text = r"\def\q{\frac{1}{2}} Solve $y' = \q y$ with $y(0) = 1 @ 2$."
    with pytest.raises(ParseError) as caught:
        sr.ask(text)
    assert (caught.value.typed, caught.value.position) == (text, text.index("@"))


def test_parts_build_on_each_other():
    parts = sr.ask(
        r"Let $A = [0 1; 0 0]$. \begin{enumerate} \item Find $e^{tA}$. \item Solve $x' = Ax$, $x(0) = [0; 1]$. "
        r"\item Find $x1(2)$. \item Find the defect. \end{enumerate}"
    )
    assert parts["a"] == sympy.Matrix([[1, sr.t], [0, 1]]) and parts["b"]["x1"] == sr.signal("t") and parts["c"] == 2
    assert list(parts.refused) == ["d"] and list(pickle.loads(pickle.dumps(parts))) == ["a", "b", "c"]
    with pytest.raises(sr.SymrespError, match="defect"):
        parts["d"]


TWO_PARTS = "(a) Find the general solution of x' + x = 1. (b) Find the solution with x(0) = 2."


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("Solve y' = 2y.", "The general solution is y = C e^(2x).", "y = e^(2x)"),
        ("Solve y' + y = 1", "1 - e^(-t)", "1 + e^(-t)"),
        ("Find a particular solution of y' + y = 1.", "One solution is $y = 1 + e^{-t}$.", "y = 2"),
        ("Find the steady periodic solution of x' + x = 2 cos t.", "x = cos t + sin t", "x = cos t + sin t - e^(-t)"),
        ("Find a solution of y' + y = 1.", "y = 1", "y = 2"),
        ("Find the eigenvalues of [1 2; 2 1].", "3, -1", "3, 1"),
        ("Classify the equilibrium of x' = y, y' = x.", "A saddle.", "A centre."),
        ("Find the convolution of t and 1.", "t^2/2", "t"),
        ("For which k is x'' + 4x' + kx = 0 critically damped?", "$k = 4$", "k = 2"),
        (TWO_PARTS, "(a) x = 1 + C e^(-t); (b) x = 1 + e^(-t).", "(a) x = 1 + C e^(-t); (b) x = 1 + 2e^(-t)."),
    ],
)
def test_the_words_decide_what_an_answer_claims(text, right, wrong):
    assert [sr.check(text, answer).verdict for answer in (right, wrong)] == ["correct", "wrong"]


def test_a_named_solution_is_verified_as_such():
    assert sr.ask("Check that y = C e^(-t) is the complementary solution of y' + y = 1.")
    assert not sr.ask("Verify that y = 1 is the general solution of y' + y = 1.")


def test_a_later_question_is_about_the_response():
    assert sr.ask("Find the step response of 3/(s+1), and determine its final value.")["final value"] == 3


def test_the_homogeneous_equation_has_no_input():
    y = sr.ask("Find the general solution of the homogeneous equation associated with y' + y = 1.")["y"]
    assert y.subs(C1=1) == sr.signal("e^(-t)")


def test_no_question_is_dropped():
    assert len(sr.ask("Find Y(s) and the final value, where y' + y = 1, y(0) = 0.")) == 2
    assert len(sr.ask("Find the final value and Y(s), where y' + y = 1, y(0) = 0.")) == 2


def test_an_answer_to_one_part_is_incomplete():
    verdict = sr.check(TWO_PARTS, "(b) x = 1 + e^(-t)")
    assert verdict.verdict == "correct" and not verdict.complete


def test_parts_in_a_worked_solution_and_a_book(tmp_path):
    assert "Part (b)" in str(sr.explain(TWO_PARTS))
    outcome, (formulas, manual) = build(tmp_path, {"exercise": TWO_PARTS})
    assert "1 + e^{-t}" in formulas and r"\textbf{(b)}" in manual


def test_the_command_reads_files_and_standard_input(tmp_path, monkeypatch, capsys):
    (tmp_path / "m.sty").write_text(r"\newcommand{\rate}{3}")
    (tmp_path / "a.tex").write_text(r"Find the inverse transform of $1/(s+\rate)$.", encoding="utf-16")
    assert main(["ask", "--file", str(tmp_path / "a.tex"), "--macros", str(tmp_path / "m.sty")]) == 0
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"(a) Invert 1/(s+4). (b) Prove it.")))
    assert main(["ask"]) == 2
    output = capsys.readouterr().out
    assert "e^(-3t)" in output and "e^(-4t)" in output and "(b) not answered" in output
    assert "t = 2" in command("ask", "Let y' = 1, y(0) = 0. At what time is y = 2?").output
    assert "t = ln(2)" in command("find", "1/(s+1)", "y = 1/2", "t", "--input", "step").output
