"""The routes that need no partial fractions. Each printed equality is tested in floats by an independent reader."""

import re

import pytest

import symresp as sr
from tests.derivations.reader import Reader, relations_of, verify


def flat(worked):
    return re.sub(r"\s+", " ", str(worked))


@pytest.mark.parametrize(
    "problem",
    [
        "y'' + 4y' + 3y = 0, y(0) = 2, y'(0) = 0",
        "y'' + 4y = t + sin 2t, y(0) = 1",
        "2y' + y = e^(-t/2)",
        "m x'' + k x = 1, m = 2, k = 8, x(0) = 1",
        "x' = y, y' = -2x - 3y + 1, x(0) = 1",
    ],
)
def test_the_classical_route_has_no_transform(problem):
    worked = sr.explain(problem, route="classical")
    verify(worked, values={"m": 2, "k": 8})
    assert "(s)" not in flat(worked)


@pytest.mark.parametrize(
    ("problem", "result"),
    [
        ("y[n] - 5y[n-1] + 6y[n-2] = 2^n, y[-1] = 1, y[-2] = 0", "18*3^n - (12 + 2n)*2^n"),
        ("y[n+2] - 4y[n+1] + 4y[n] = n, y[0] = 2, y[1] = 3", "2 + n"),
        ("y[n+2] + y[n] = 2, y[0] = 2, y[1] = 1", "1 + cos(π n/2)"),
    ],
)
def test_the_classical_route_in_discrete_time(problem, result):
    text = flat(sr.explain(problem, route="classical"))
    assert "characteristic" in text and "(z)" not in text and text.endswith(f"y[n] = {result}.")


@pytest.mark.parametrize(
    "problem", ["y'' + y = δ(t - 1)", "y' + y = u(t - 1), y(0) = 1", "x' = y, x + y = 1, x(0) = 3"]
)
def test_the_classical_route_transforms_what_it_cannot_solve(problem):
    assert str(sr.explain(problem, route="classical")).splitlines()[-1] == str(sr.explain(problem)).splitlines()[-1]


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("x' = [1 3; 3 1] x", "v_2 = [1; -1]"),
        ("x' = [1 -2; 2 1] x", "Euler's formula"),
        ("x' = [3 1; -1 1] x", "generalized eigenvector"),
        ("x' = [2 1 0; 0 2 1; 0 0 2] x", "generalized eigenvectors"),
        ("x' = [2 0 0; 0 2 1; 0 0 2] x", "two independent"),
        ("x' = [0 1 1 0; -1 0 0 1; 0 0 0 1; 0 0 -1 0] x", "split likewise"),
        ("x' = [1 1; 1 0] x", "√5"),
        ("x' = [1 3; 3 1] x + [e^(4t); cos(t)]", "higher power of t"),
        ("2x' = 2x + 6y + t, y' = 3x + y + e^t", "In matrix form"),
    ],
)
def test_a_first_order_system_is_solved_by_eigenvectors(problem, words):
    worked = sr.explain(problem, general=True)
    verify(worked)
    assert "eigenvalues of A" in flat(worked) and words in flat(worked)


@pytest.mark.parametrize("matrix", ["[1 2; 2 1]", "[1 -1; 1 1]", "[2 1; 0 2]"])
def test_a_discrete_system_by_eigenvectors_ends_in_its_solution(matrix):
    problem = f"x[n+1] = {matrix} x[n] + [1; n], x[0] = [1; 2]"
    answer = flat(sr.explain(problem, route="eigenvectors")).rpartition("Hence")[2].rstrip(".")
    assert sr.check(problem, answer).verdict == "correct"


@pytest.mark.parametrize(
    "problem",
    ["y'' + y = sin t", "2y' + 4y = t", "y'' - 2y' + y = -3e^t", "y''' - y' = t + 1", "x' = [1 -2; 2 1] x + [t; e^t]"],
)
def test_variation_of_parameters(problem):
    worked = sr.explain(problem, general=True, route="variation")
    verify(worked)
    assert "vary" in flat(worked)


@pytest.mark.parametrize(
    "arguments",
    [
        ("y'' + 4y = sin t, y(0) = 1",),
        ("y'' + 2y' + y = f(t), f(t) = t",),
        ("1/(s^2 + 1)^2",),
        ("s/((s + 1)(s^2 + 4))",),
        ("1/(s^2 + 2s + 5)", "-2 e^(-t)"),
        ("t ⋆ e^(-t)",),
    ],
)
def test_the_convolution_integral(arguments):
    worked = sr.explain(*arguments, route="convolution")
    verify(worked)
    assert "∫" in flat(worked) and "partial fractions" not in flat(worked)


@pytest.mark.parametrize(
    ("problem", "route", "reason"),
    [
        ("y' + y = 1", "eigenvectors", "first-order system"),
        ("y' + y = u(t - 1)", "variation", "never switches"),
        ("1/(s + 1)", "convolution", "no product"),
        ("1/(s + 1)", "variation", "does not go with"),
        ("y' + y = δ(t)", "convolution", "route convolution needs"),
    ],
)
def test_a_route_that_does_not_apply_is_refused(problem, route, reason):
    with pytest.raises(sr.SymrespError, match=reason):
        str(sr.explain(problem, route=route))


def test_a_double_root_is_the_reason_for_a_factor_of_t_squared():
    assert "As e^(-t) and t e^(-t) solve the" in flat(sr.explain("y'' + 2y' + y = e^(-t)", general=True))


def test_letters_are_kept_until_the_expansion():
    worked = sr.explain("L C v'' + R C v' + v = 5, L = 0.1, C = 1e-6, R = 100")
    assert "V(s) = 5/(s(L C s^2 + R C s + 1)) = 50000000/(s(s^2 + 1000s + 10000000)) = A_1/s" in flat(worked)


@pytest.mark.parametrize(
    ("problem", "step"),
    [
        ("x' = y, y' = -2x - 3y + 1, x(0) = 1", "y(t) = x′(t) = e^(-2t) - e^(-t)"),
        ("x[n+1] = y[n], y[n+1] = -x[n]/8 + 3y[n]/4 + 1", "y[n] = x[n + 1] = 8/3 - 4 (1/2)^n + 4/3 (1/4)^n"),
    ],
)
def test_an_unknown_that_follows_from_another_is_not_expanded(problem, step):
    text = flat(sr.explain(problem))
    assert step in text and text.count("partial fractions") == 1


@pytest.mark.parametrize("matrix", ["[1 -2; -2 1]", "[3 -1; 1 1]", "[0 1; -5 -2]"])
def test_a_transition_matrix_from_a_fundamental_matrix(matrix):
    worked = sr.explain(sr.ss(matrix), route="eigenvectors")
    reader = Reader(relations_of(worked))
    for relation in reader.relations:
        reader.check_equality(relation)
    assert reader.checked > 20 and "X(t) X(0)^(-1)" in flat(worked)


def test_a_matrix_keeps_its_name_only_where_it_is_the_system_matrix():
    assert "eigenvalues of A" in flat(sr.explain("x' = A x, A = [1 3; 3 1]", general=True))
    assert "eigenvalues of P" in flat(sr.explain("x' = -A x, A = [1 3; 3 1]", general=True))
