"""Conditions at infinity. The expected solutions were worked out from the characteristic roots."""

import pytest

import symresp as sr

SOLVED = {
    r"y'' - 9y = 0, y(0) = 4, y(\infty) = 0": "4e^(-3t)",
    "y'' + y' = 0, y(0) = 0, y(∞) = 3": "3 - 3e^(-t)",
    "y'' = y + t, y(0) = 1, y'(∞) = -1": "e^(-t) - t",
    "y'''' + 4y = 0, y(0) = 1, y'(0) = 0, y(∞) = 0": "e^(-t) (cos t + sin t)",
    "y'' - y = δ(t), y(-∞) = 0, y(∞) = 0": "-e^(-t)/2",
    "y'' - y = 0, y(0) = 1, y(-∞) = 0": "e^t",
    "y' - y = δ(t - 1), y(∞) = 0": "-e^(t - 1) + e^(t - 1) u(t - 1)",
    "y'' + y' = 0, y'(0) = 1, y(∞) = 2y(0)": "2 - e^(-t)",
    "x' = y, y' = x, x(0) = 1, x(∞) = 0": "-e^(-t)",
    "y'' = m^2 (y - A), y(0) = B, y(∞) = A": "A + (B - A) e^(-m t)",
}


@pytest.mark.parametrize("problem", SOLVED)
def test_the_modes_that_do_not_decay_are_left_out(problem):
    assert sr.solve(problem)["y"] == sr.signal(SOLVED[problem])
    assert "to exist" in str(sr.explain(problem)) or "y'' + y'" in problem


def test_a_limit_that_all_solutions_have_leaves_the_constant_free():
    assert str(sr.solve("y' + y = 0, y(∞) = 0")) == "y(t) = C1 e^(-t)"


def test_the_sign_taken_for_a_parameter_is_shown_and_kept():
    found = sr.solve("y'''' + 4b^4 y = 0, y'(0) = 0, y'''(0) = 1, y(∞) = 0")
    assert "b > 0" in str(found)
    with pytest.raises(sr.SymrespError, match="b > 0"):
        found["y"].subs(b=-1)
    assert sr.solve("y'' = k^2 y, y(0) = 1, y(∞) = 0", assume="k < 0")["y"] == sr.signal("e^(k t)")


@pytest.mark.parametrize(
    "problem, message",
    [
        ("y'' + y = 0, y(0) = 1, y(∞) = 0", "does not decay"),
        ("y'' - y = -1, y(0) = 0, y(∞) = 2", r"which give y\(∞\) = 1"),
        ("y' = (a - b) y, y(∞) = 0", "sign of a - b"),
        ("y''' = y' + y, y(0) = 1, y(∞) = 0", "closed form"),
        ("y' - y = f(t), y(∞) = 0", "depends on f"),
    ],
)
def test_a_limit_that_cannot_be_had_is_refused(problem, message):
    with pytest.raises(sr.SymrespError, match=message):
        sr.solve(problem)
