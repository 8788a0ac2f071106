"""Claims that are true but are not the answer, and false ones that look like it."""

import pytest

import symresp as sr

SECOND_ORDER = "y'' + 3y' + 2y = 4, y(0) = 1, y'(0) = 0"  # y = 2 - 2e^(-t) + e^(-2t)


@pytest.mark.parametrize(
    ("problem", "claim", "verdict"),
    [
        (SECOND_ORDER, "s = -1, -2", "correct"),
        (SECOND_ORDER, "s = -1, s = -2", "correct"),
        (SECOND_ORDER, "s = -1, -3", "undecided"),
        ("5/(s^2+2s+5)", "s_{1,2} = -1 ± 2j", "correct"),
        ("(s+3)/((s+1)(s+2))", "zeros: s = -3", "correct"),
        ("(s+3)/((s+1)(s+2))", "zeros: s = 3", "wrong"),
        (SECOND_ORDER, "τ = 1, 0", "undecided"),
        (SECOND_ORDER, "y = 2 - 2e^(-t) + e^(-2t), 0 < t < 1", "undecided"),
        (SECOND_ORDER, "y = 2 - 3e^(-t) + e^(-2t), 0 < t < 1", "wrong"),
        ("y' + y = 1 - u(t - 1), y(0) = 0", "y = 1 - e^(-t) for 0 < t < 1", "undecided"),
        ("y' + y = 1 - u(t - 1), y(0) = 0", "y = 1 - e^(-t) for 0 < t < 2", "wrong"),
        ("y'' + y = 0, y(0) = 0, y'(0) = 1", r"\cos t.\sin t", "wrong"),
        ("2/((s+1)^2+4)", r"e^{-t}.\sin 2t", "correct"),
    ],
)
def test_verdicts(problem, claim, verdict):
    assert sr.check(problem, claim).verdict == verdict


def test_one_stable_gain_is_true_but_no_answer():
    stability = sr.feedback("K/(s(s+1)(s+2))").stability()
    assert [sr.check(stability, f"stable for K = {gain}").verdict for gain in (3, 7)] == ["undecided", "wrong"]


def test_a_region_of_convergence_must_hold_for_either_sign():
    claim = "z/(z-a), |z| > a"
    assert sr.check(sr.ztransform("a^n"), claim).verdict == "undecided"
    assert sr.check(sr.ztransform("a^n", assume="a > 0"), claim).verdict == "correct"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("t_r = 0.242 s", "rounded"),
        ("t_r = 0.164 s", "rounded"),
        ("t_r = 0.200 s", "wrong"),
        ("M_p = 1.163", "rounded"),
    ],
)
def test_a_metric_may_follow_either_usual_definition(claim, verdict):
    """With ζ = 1/2 and ωₙ = 10, the rise to 100 % takes (2π/3)/(5√3), and the peak is 1 + exp(-π/√3)."""
    assert sr.check(sr.step_info("100/(s^2+10s+100)"), claim).verdict == verdict


def test_the_logarithm_of_a_level_has_the_base_ten():
    """The magnitude is √20."""
    response = sr.tf("10/(s+1)").frequency_response(2)
    claims = ["20 log|G| = 13.01", "20 log|G| = 29.96", "20 ln|G| = 29.96"]
    assert [sr.check(response, claim).verdict for claim in claims] == ["rounded", "wrong", "rounded"]


def test_a_phase_that_is_true_on_its_range_is_not_wrong():
    """The response is e^(-jω)(1 + 2 cos ω)/3."""
    response = sr.tf("(1+z^-1+z^-2)/3").frequency_response()
    assert sr.check(response, "∠G(e^(j ω)) = -ω for ω < 2π/3").verdict == "undecided"


def test_a_right_line_does_not_carry_a_wrong_one():
    """The phase margin is 32.6°, and the gain margin 3."""
    margins = sr.margin("2/(s(s+1)(s+2))")
    verdicts = [sr.check(margins, f"PM = {angle}°\nGM = 9.5 dB").verdict for angle in (33, 35)]
    assert verdicts == ["rounded", "wrong"]
