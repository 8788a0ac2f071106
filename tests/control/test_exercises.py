"""Control through `check`, `find`, `ask`, `explain` and JSON. The expected values were worked out by hand."""

import json

import mpmath as mp
import pytest
import sympy as sp

import symresp as sr

LOOP = "30/(s(s+2)(s+5))"
PLANT = "K/(s(s+2)(s+4))"


@pytest.mark.parametrize(
    ("analyse", "system", "verdicts"),
    [
        (
            sr.margin,
            LOOP,
            {
                "correct": ["GM = 7/3", "PM > 20°", "GM > 6 dB", "K_v = 3", r"\omega_{pc} = \sqrt{10}", "Z = N + P"],
                "rounded": ["PM = 24°", "The phase margin is 23.65°", "GM = 7.36 dB", "ω_c = 1.98 rad/s"],
                "wrong": ["PM = 48°", "PM > 45°", "GM = ∞", "GM = 2.33 dB", "e_ramp = 3", "unstable"],
                "undecided": ["PM = 23.65", "PM > 20"],
            },
        ),
        (
            sr.margin,
            "sqrt(2)/(s(s+1))",
            {"correct": ["PM ≥ 45°", "GM = ∞", "The gain margin is infinite"], "wrong": ["PM > 45°", "GM < 100"]},
        ),
        (sr.margin, "K/(s(s+1)(s+2))", {"correct": ["GM = 6/K", "stable for 0 < K < 6"], "wrong": ["GM = 3/K"]}),
        (sr.tf, LOOP, {"correct": ["K_v = 3"], "wrong": ["PM = 48°"]}),
        (sr.nyquist, "4(s+1)/(s(s-2))", {"correct": ["N = -1, P = 1"], "wrong": ["N = 2"], "undecided": ["N = 1"]}),
        (
            sr.rlocus,
            PLANT,
            {
                "correct": ["angles = ±60°, 180°", "0 < K < 48", "K < 48", "s_b = -2 + 2/sqrt(3)"],
                "wrong": ["breakaway = -3.15", "angles = 60°, 120°", "0 < K < 40", "θ_d = 90°"],
                "undecided": ["angles = 60°, 180°"],
            },
        ),
        (sr.rlocus, "(s+2)/(s^2+2s+5)", {"rounded": ["θ_d = 153.4°", "θ_d = ±153.4°"], "wrong": ["θ_d = 26.6°"]}),
        (sr.damp, "1/((s+5)(s^2+2s+4))", {"correct": ["ζ = 0.5, ω_n = 2"], "wrong": ["ζ = 0.4"]}),
        (
            sr.canonical_form,
            "(s+4)/(s^2+3s+2)",
            {"correct": ["A = [0 1; -2 -3], B = [0; 1], C = [4 1]"], "wrong": ["A = [0 1; -2 -3], B = [1; 0]"]},
        ),
    ],
)
def test_verdicts(analyse, system, verdicts):
    result = analyse(system)
    wanted = {answer: verdict for verdict, answers in verdicts.items() for answer in answers}
    assert {answer: sr.check(result, answer).verdict for answer in wanted} == wanted


def test_any_gain_that_places_the_poles_is_right():
    exercise = "Given A = [0 0; 0 0] and B = [1 0; 0 1], find the state feedback gain with poles at $-1, -2$."
    assert [sr.check(exercise, f"K = {K}").verdict for K in ("[2 5; 0 1]", "[2 5; 1 1]")] == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("loop", "claim", "wanted"),
    [
        ("K/(s(s+1))", "PM = 45°", [sp.sqrt(2)]),
        ("K/(s(s+1)(s+2))", "GM = 2", [3]),
        ("K/(s(s+1)(s+2))", "K_v = 2", [4]),
        ("K/(s(s+1)(s+2))", "e_ramp = 1", [2]),
        ("K/(s(s+1)(s+2))", "e_ramp = 0.1", []),  # K = 20 is unstable
        ("K e^(-s)/s", "PM = 60°", [sp.pi / 6]),
        ("K e^(-s)/s", "GM = 2", [sp.pi / 4]),
        ("K/(z-1)", "PM = 60°", [1]),
    ],
)
def test_find(loop, claim, wanted):
    assert list(sr.find(loop, claim, "K")) == wanted


def test_find_a_gain_without_a_closed_form():
    omega = mp.findroot(lambda w: mp.atan(w) + mp.atan(w / 2) - mp.radians(40), 0.5)
    (gain,) = sr.find("K/(s(s+1)(s+2))", "PM = 50°", "K")
    assert float(gain) == pytest.approx(float(omega * mp.hypot(omega, 1) * mp.hypot(omega, 2)), rel=1e-13)
    for problem in (sr.rlocus(PLANT), sr.margin(PLANT), sr.feedback(PLANT)):
        assert sr.find(problem, "zeta = 0.5", "K") == (sp.Rational(224, 27),)


@pytest.mark.parametrize(
    ("exercise", "shown"),
    [
        (f"Find the gain and phase margins of L(s) = {LOOP}.", "GM = 7/3"),
        (f"Sketch the root locus of G(s) = {PLANT}.", "at K = 48"),
        ("Draw the Nyquist plot of L(s) = 4(s+1)/(s(s-2)).", "N = -1"),
        ("For unity feedback with G(s) = 6/(s(s+2)), find the steady-state error for a unit ramp.", "e_ramp = 1/3"),
        ("Find the bandwidth of G(s) = 2/(s+17).", "17"),
        ("Find the corner frequencies of G(s) = 2/(s(s+17)).", "17      -40"),
        ("Find the damping ratio of G(s) = 4/((s+5)(s^2+2s+4)).", "1/2"),
        ("Is the system with A = [1 2; 0 3], B = [1; 1] controllable?", "not controllable"),
        (
            r"Given $A = [0 1; 0 0]$ and $C = [1 0]$, design an observer with poles at $-3+j, -3-j$.",
            "L = [ 6]\n    [10]",
        ),
        ("Find the controllable canonical form of G(s) = (s+4)/(s^2+3s+2).", "C = [4   1]"),
        ("Find the value of K that gives a gain margin of 2 for $L(s) = K/(s(s+1)(s+2))$.", "(3,)"),
    ],
)
def test_ask(exercise, shown):
    assert shown in str(sr.ask(exercise))


def test_errors_need_unity_feedback():
    with pytest.raises(sr.SymrespError, match="unity feedback only"):
        sr.ask("A feedback system has G(s) = 6/(s(s+2)) and H(s) = 1/(s+1). Find the steady-state error.")


@pytest.mark.parametrize("analyse", [sr.margin, sr.nyquist, sr.rlocus, sr.error_constants, sr.damp])
@pytest.mark.parametrize("system", [LOOP, "K/(s(s+a))", "(z+0.5)/((z-1)(z-0.5))", "4/s^2", "(s+2)/(s^3+s+1)"])
def test_each_result_is_stored_explained_and_read_back(analyse, system):
    result = analyse(system)
    assert sr.from_json(sr.to_json(result)) == result
    assert str(sr.explain(result)).endswith(str(result).splitlines()[-1])
    assert sr.check(result, str(result)) and sr.check(result, sr.latex(result))


def test_the_numbers_in_json():
    stored = json.loads(sr.to_json(sr.margin(LOOP)))
    assert stored["gain_margin"]["margin"] == {"exact": "7/3", "value": 7 / 3} and stored["stable"] is True
