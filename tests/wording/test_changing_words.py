"""A word that changes a problem is understood or refused. The expected values are short hand calculations."""

import pytest
import sympy

import symresp as sr

LAG = "G(s) = 1/(s+1)"
DIVIDER = "```spice\nV1 in 0 10\nR1 in out 2\nR2 out 0 2\n```\n"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (f"{LAG} has regenerative unity feedback. Find the poles.", "'regenerative'"),
        (f"A regenerative unity feedback system has {LAG}. Find the poles.", "'regenerative'"),
        (f"Two stages are chained. Each has {LAG}. Find the step response.", "'Two'"),
        ("Consider y' + y = 1. The forcing stops at noon. Find y(t).", "'stops'"),
        (f"{DIVIDER}R2 is shorted. Find the current through R1.", "'shorted'"),
        (f"{DIVIDER}A resistor is connected across R2. Find the current through R1.", "'connected'"),
        (f"Find the step response of {LAG} using a saturating actuator.", "'saturating'"),
        ("Find the real poles of 1/((s+1)(s^2+1)).", "'real' narrows"),
        ("Find the constant solution of y' + y = 2.", "'constant' narrows"),
        ("Solve the homogeneous equation for y' + y = 1.", "'homogeneous'"),
        (f"Find the discrete transfer function of {LAG}.", "'discrete'"),
        ("A stable system has H(s) = 1/(s-1). Find its impulse response.", "two-sided"),
        (f"The output of {LAG} is fed to the input. Find the impulse response.", "'fed'"),
        (f"Let {LAG} and H(s) = 1/s. Find the overall impulse response.", "'overall'"),
        ("The current is i(t) = e^(-t). Find the Laplace transform of the charge.", "'charge'"),
        ("The charge q obeys q' + q = cos t. Find the steady-state current.", "'current'"),
        (f"Find the bandwidth in Hz of {LAG}.", "'in Hz'"),
        ("A unity feedback system obeys y' + y = u(t). Find the step response.", "'unity feedback'"),
        (f"Find the frequency response of the unity feedback system {LAG}.", "open loop or of the closed"),
        (f"Find the poles of the plant {LAG} in a unity feedback system.", "one block"),
        (f"A unity feedback system has {LAG}. Find the poles of G(s).", "one block"),
        ("Find the eigenvalues of B, where A = [2 0; 0 3].", "nothing in the exercise"),
        (f"Find the response of {LAG} to a unit step and to a unit ramp.", "second value"),
        (f"Find the response of {LAG} to a unit step applied at t = 3.", "no place"),
        ("The velocity satisfies y' + y = 1, y(0) = 0. Find the position.", "'position'"),
        ("Let x'' + x = 0. It is released from rest 3 m below the origin. Find x(t).", "'below'"),
        ("Find the voltage if v' + v = 1, v(0) = 0, and the current.", "'current'"),
        ("Find the period of oscillation of x'' + 3x' + x = 0.", "does not fit"),
        ("Sketch the root locus of K/(s(s+2)) for K < 0.", "negative gain"),
        ("Let y' = -y, y(0) = 1, with t in seconds. Find y after 2 minutes.", "'minutes'"),
    ],
)
def test_refused(text, named):
    with pytest.raises(sr.SymrespError, match=named):
        sr.ask(text)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("G(s) = 1/(s+3) is connected in unity positive feedback. Find the poles.", {-2: 1}),
        ("With positive feedback, G(s) = 1/(s+3) and H(s) = 2. Find the closed-loop poles.", {-1: 1}),
        (f"Find the poles of {LAG}. Hint: the loop is closed with unity feedback.", {-2: 1}),
        ("The plant 1/(s+3) and the controller 2/s are in a feedback loop. Find the poles.", {-1: 1, -2: 1}),
        ("Find the gain of H(s) = 10/(s+1) in dB at omega = 3.", 10),
        ("Find the solution of y' + 2y = 6, y(0) = 0 as t → ∞.", 3),
        ("For y' + y = δ(t), y(0-) = 2, find y at t = 0+.", 3),
        ("The temperature obeys T' = -2, T(0) = 90, with t in minutes. What is the temperature after 5 minutes?", 80),
        ("What is the DC gain of G(s) = 10/(s+5)?", 2),
        ("What is the DC gain of H(z) = z/(z - 1/2)?", 2),
        ("Find the closed-loop DC gain of the unity feedback system 1/s.", 1),
        ("Find the natural frequency of x'' + 4x = 0.", 2),
        ("Find the natural frequency in Hz of x'' + 4x = 0.", 1 / sympy.pi),
        ("Find the period of oscillation of x'' + 4x = 0.", sympy.pi),
        ("Find the step response of 1/s^2 at t = 4.", 8),
        ("Let x' = 1 - x, y' = x - 2y, x(0) = 0, y(0) = 0. Find the final value of y.", sympy.Rational(1, 2)),
        ("Find the gain of H(s) = 10/(s+1) at omega = 3. Give your answer in dB.", 10),
        ("Find the time constant of y' + 2y = c. Your answer may depend on c.", sympy.Rational(1, 2)),
        ("Find K so that the unity feedback system K/(s(s+1)) has a phase margin of 45 degrees.", (sympy.sqrt(2),)),
        ("Find the time constant of 2y' + y = 3.", 2),
        ("Apply the initial value theorem to X(s) = (2s+1)/(s^2+3s+2).", 2),
        ("Find the final value of F(s) = 5/(s(s+2)).", sympy.Rational(5, 2)),
        ("Is x'' + 2x' + x = 0 underdamped, critically damped or overdamped?", "critically damped"),
        ("Is 1/(s^2 + 3s + 1) overdamped, underdamped, or critically damped?", "overdamped"),
        ("Find the transfer function Y(s)/U(s) of y' + y = 2u.", sr.tf("2/(s+1)")),
        ("The input to H(s) = 1/s is x(t) = t. Find the Laplace transform of the output.", sr.tf("1/s^3")),
        (f"The input of {LAG} is a step of height 5. Find the output.", sr.signal("5 - 5e^(-t)")),
        ("Let x'' + x = 0, x(0) = 1, x'(0) = 0. Find the velocity.", sr.signal("-sin t")),
    ],
)
def test_understood(text, wanted):
    assert sr.ask(text) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("A mass obeys x'' + 4x = 0. It is released from rest at x = 3. Find x(t).", "3 cos 2t"),
        (
            "Let x'' + x = 0. The initial position is 1 m and the initial velocity is 2 m/s. Find x(t).",
            "cos t + 2 sin t",
        ),
        ("Let v' = -v. The initial velocity is 2. Find the velocity.", "2e^(-t)"),
        ("Let v' + v = 5. The capacitor is initially uncharged. Find the voltage.", "5 - 5e^(-t)"),
        ("Find the solution of dx/dt = 3x that passes through the point (0, 2).", "2e^(3t)"),
    ],
)
def test_conditions_in_words(text, wanted):
    assert list(sr.ask(text).values()) == [sr.signal(wanted)]


def test_a_percentage_sets_the_band():
    assert float(sr.ask(f"Find the 5% settling time of {LAG}.")["SettlingTime"]) == pytest.approx(float(sympy.log(20)))


def test_a_story_is_never_passed_over_in_silence():
    text = "The brine in a vat obeys y' = -y, y(0) = 5. Find y(t)."
    with pytest.warns(sr.ReadingWarning, match="brine, vat"):
        assert sr.ask(text)["y"] == sr.signal("5e^(-t)")
    with pytest.warns(sr.ReadingWarning, match="brine, vat"):
        assert sr.check(text, "5e^(-t)")
    assert "passed over: brine; vat" in str(sr.ask(text, understood=True))


def test_a_remark_with_an_unknown_word_warns():
    with pytest.warns(sr.ReadingWarning, match="saturated"):
        sr.ask(f"Find the step response of {LAG}. Give the answer for the saturated system.")


def test_the_display_says_what_the_words_added():
    shown = str(sr.ask(f"Find the response of the unity feedback system {LAG} to a unit ramp.", understood=True))
    assert "loop: closed, with negative feedback through 1" in shown and "input: a unit ramp" in shown


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("Find the steady-state error of the unity feedback system 10/(s(s+2)) for a unit ramp input.", "1/5", "5"),
        ("Write down the auxiliary equation of y'' - 3y' + 2y = 0.", "r^2 - 3r + 2 = 0", "r^2 + 3r + 2 = 0"),
        ("Is x'' + x' + x = 0 underdamped, critically damped or overdamped?", "underdamped", "overdamped"),
        ("What is the DC gain of G(s) = 10/(s+5)?", "2", "10"),
        ("Find the gain of H(s) = 10/(s+1) in dB at omega = 3.", "10 dB", "20 dB"),
        ("Find the gain of H(s) = 10/(s+1) in dB at omega = 3.", "10", "20"),
    ],
)
def test_answers(text, right, wrong):
    assert [sr.check(text, answer).verdict for answer in (right, wrong)] == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("Solve y'' + y = t by variation of parameters.", "let the constants vary"),
        ("Solve y' + y = 1, y(0) = 0 without using Laplace transforms.", "characteristic equation"),
    ],
)
def test_a_method_chooses_the_route(text, step):
    assert step in " ".join(str(sr.explain(text)).split())
