"""General solutions, conditions at any times, integrals and vectors."""

import re

import pytest
from flint import fmpq

import symresp as sr
from symresp.derivations.pairs.laplace_table import LaplaceTable
from symresp.derivations.solutions import general
from tests.derivations.reader import verify

GENERAL = [
    "y'' + 2y' - 15y = t",
    "y'' + 4y = sin 2t",
    "y'' + 2y' + y = e^(-t) + 3",
    "y'' + 2y' + 5y = 0",
    "y''' - y = t cos t",
    "y'''' + 2y'' + y = 1",
    "y'' + 3y' + y = e^t",
    "y''' + y' + y = 1",
    "y'' + y' = t^2, y(0) = 1",
    "y'' + w^2 y = cos(a t)",
    "1 = y - 2y'",
    "y' + y = f(t), f(t) = sin t",
    "y'' + y = u(t - 1)",
    "y' + y = f(t)",
    "x' = 2y, y' = 2x",
    "x' = x + y, y' = y",
    "x' = -x + 2y + 1, y' = -2x - y",
    "x' = y + e^t, y' = x",
    "x'' = -2x + y, y'' = x - 2y",
    "x' = -x + y + δ(t - 1), y' = -2y",
    "x' = y, y' = z, z' = 0",
]
OTHERS = [
    "y'' + 4y = 8, y(0) = 1, y(pi/4) = 0",
    "y' + 2y = 4, y(1) = 5",
    "y'' - y = t, y(-1) = 0, y'(1) = 2",
    "y'' + y = 0, y(0) = 0, y(pi) = 0",
    "x' = y, y' = -x, x(0) = 1, y(1) = 0",
    "y'' + y = u(t - 1), y(0) = 0, y(2) = 0",
    "y'' + 9y = f(t), y(0) = 2",
    "x' = y, y' = -2x - 3y + f(t), x(0) = 1",
    r"y(t) = t + \int_0^t \sin(t-\tau) y(\tau)\,d\tau",
    r"i' + 2i + 5\int_0^t i\,dt = 10, i(0) = 0",
    r"y' + \int_0^t y\,dt = 1, y(pi) = 1",
    "y(t) + e^(-t) ⋆ y(t) = 1",
    "e^(-t) ⋆ sin t",
    "3t^2 - 2e^(-t) sin 2t + δ(t)",
    "sin(t)^2 + t^2 cos t",
    "t for t < 1, 2 - t for 1 <= t < 2, 0 otherwise",
    "e^(-t) u(t - 2)",
    r"\int_0^t (t-\tau)^2 e^{-\tau} d\tau",
    "x' = A x, A = [0 1; -6 -5], x(0) = [1; 0]",
    "x' = A x + [0; 1], A = [0 1; -5 -2], x(0) = [1; 0]",
    "x' = A x + [e^(-t); t], A = [-1 1; 0 -1]",
    "x' = A x + [0; u(t - 1)], A = [0 1; -2 -3]",
]


def flat(worked):
    return re.sub(r"\s+", " ", str(worked))


@pytest.mark.parametrize("problem", GENERAL)
def test_each_equality_of_a_general_solution_holds(problem):
    verify(sr.explain(problem, general=True))


@pytest.mark.parametrize("problem", OTHERS)
def test_each_printed_equality_holds(problem):
    verify(sr.explain(problem))


@pytest.mark.parametrize(
    "matrix", ["[0 1; -2 -3]", "[0 1; 0 0]", "[0 w; -w 0]", "[2 1 0; 0 2 0; 1 0 -1]", "[0 1 0; 0 0 1; -1 -1 0]"]
)
def test_a_transition_matrix(matrix):
    verify(sr.explain(sr.ss(matrix)))


def test_a_state_model_with_an_input_and_an_output():
    worked = sr.explain(sr.ss("[0 1; -5 -2]", [0, 1], [1, 0], 2), "e^(-t)", [1, 0])
    reader = verify(worked)
    assert reader.function("y", {})(0j) == pytest.approx(3)


def test_a_beam_is_solved_in_its_own_variable():
    worked = sr.explain("y''''(x) = δ(x-1), y(0) = 0, y'(0) = 0, y''(3) = 0, y'''(3) = 0")
    verify(worked, time="x")
    assert not re.search(r"\bt\b", flat(worked))


def test_a_resonant_trial_gets_a_factor_of_time():
    text = flat(sr.explain("y'' + 4y = sin 2t", general=True))
    assert text.index("r^2 + 4 = 0") < text.index("A t cos(2t) + B t sin(2t)") < text.index("A = -1/4")


def test_a_result_is_explained_as_its_problem_is():
    problem = "y'' + y = t"
    assert str(sr.explain(sr.solve(problem, general=True))) == str(sr.explain(problem, general=True))


def test_what_has_no_worked_solution_is_refused():
    for problem in (sr.solve("y' + y = f(t)")["y"], sr.tf("1/(s+1)").kappa_table()):
        with pytest.raises(sr.SymrespError, match="give explain"):
            sr.explain(problem)


@pytest.mark.parametrize(
    "problem, last",
    [
        ("y' + y = u(t), y(-1) = 1", "y(t) = 1 - (1 - e^(-1)) e^(-t)."),  # y = e^(-1-t) before 0
        ("y' = δ(t), y(-1) = 2", "y(t) = 3."),
        ("y' = t u(t), y(-2) = 0", "y(t) = 1/2 t^2."),
    ],
)
def test_a_condition_before_a_switch_is_fitted_to_the_formula_that_holds_there(problem, last):
    assert str(sr.explain(problem)).endswith(last)


def test_steps_that_miss_the_solution_are_refused(monkeypatch):
    monkeypatch.setattr(
        general, "fit_constants", lambda page, conditions, names, *values: dict.fromkeys(names, fmpq(7))
    )
    with pytest.raises(sr.SymrespError, match="do not lead to the solution"):
        str(sr.explain("y' + 2y = 4, y(1) = 5", route="variation"))


@pytest.mark.parametrize("route", ["classical", "kappa"])
@pytest.mark.parametrize(
    "text", ["(s^3 + 2)/((s+1)^2 (s^2+4))", "s^3/(s^2 - 1)", "1/(s(s+a))", "(2 - e^(-s))/(s(s+1))", "e^(-2s)/(s^2 - 1)"]
)
def test_worked_partial_fractions_end_in_the_function_as_a_sum(text, route):
    last = str(sr.explain(sr.tf(text).partial_fractions(), route=route)).rpartition("So the expansion is")[2]
    assert sr.check(text, " ".join(last.split()).rstrip("."), kind="transform").verdict == "correct"
    assert "(s + 1)(" not in last and "s^2 - 1" not in last and "s(s" not in last


def test_the_worked_optimum_has_the_inner_products():
    """With g = e^(-t) - e^(-2t) and r = e^(-3t), the integrals of g², g′², g r and g′ r."""
    worked = str(sr.explain(sr.track("1/((s+1)(s+2))", "1/(s+3)", zeros=1)))
    assert "A = [1/12, 0; 0, 1/6]" in worked and "D = [1/20, 3/20]" in worked and "c = [3/5, 9/10]" in worked


def test_worked_metrics_state_their_levels():
    worked = " ".join(str(sr.explain(sr.step_info("1/(s+1)", SettlingTimeThreshold="0.025"))).split())
    assert "y(t) = 1 - e^(-t)" in worked and "within 2.5 %" in worked and "3.68888" in worked  # ln 40


def test_a_last_line_in_the_pages_own_letters_is_compared_too(monkeypatch):
    assert "ω" in str(sr.explain("1/(s^2 + a s + b)"))
    right = LaplaceTable.of_fraction
    monkeypatch.setattr(LaplaceTable, "of_fraction", lambda table, term: right(table, term) * 2)
    with pytest.raises(sr.SymrespError, match="do not lead to the solution"):
        str(sr.explain("1/(s^2 + a s + b)"))
