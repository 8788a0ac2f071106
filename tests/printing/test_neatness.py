"""Formulas that a book would print as they stand. Each must also read back as the result that it shows."""

import numpy as np
import pytest

import symresp as sr
from symresp.model.wrapper import model_of
from symresp.printing.style import PLAIN
from symresp.systems.frequency.response import response_lines
from tests.derivations.reader import Reader


def reads_back(result):
    return {sr.check(result, printed).verdict for printed in (str(result), sr.latex(result))} <= {"correct", "rounded"}


def only(equation, **options):
    (y,) = sr.solve(equation, **options).values()
    return y


@pytest.mark.parametrize(
    ("result", "printed"),
    [
        (lambda: sr.inverse_laplace("8/(s^2 + 1)^3"), "(3 - t^2) sin(t) - 3t cos(t)"),
        (lambda: sr.signal("20/3 + 0.123 cos(2 pi t) + sqrt(2) e^(-t)"), "≈ 20/3 + 0.123 cos(2π t) + 1.41421 e^(-t)"),
        (lambda: sr.signal("-sin(t + c)/3"), "-1/3 sin(t + c)"),
        (lambda: sr.inverse_z("1/(z^2 + 1)"), "δ[n] - cos(π n/2)"),
        (lambda: sr.signal("e^1 t"), "e^1 t"),
        (lambda: only("y[n+1] = 2y[n] + 1, y[0] = 1"), "2^(n + 1) - 1"),
        (lambda: sr.sequence("3^(n-1) + 4/2^n"), "3^(n - 1) + 4 (1/2)^n"),
        (lambda: sr.tf("z/(z - 0.5)").response([1, 2, 3]), "δ[n] + 2.5δ[n - 1] + 17 (0.5)^n u[n - 2]"),
        (lambda: sr.sequence("3 (1/4)^n - 2δ[n]"), "-2δ[n] + 3 (1/4)^n"),
        (lambda: sr.laplace("5 cos bt - 2 sinh bt"), "5s/(s^2 + b^2) - 2b/(s^2 - b^2)  for Re s > abs(b)"),
        (lambda: sr.laplace("e^(at) cosh bt"), "(s - a)/((s - a)^2 - b^2)  for Re s > a + abs(b)"),
        (lambda: sr.laplace("1 + e^(at)"), "1/s + 1/(s - a)  for Re s > max(0, a)"),
    ],
)
def test_formulas(result, printed):
    assert str(result()) == printed
    assert reads_back(result())


def test_digits_that_are_asked_for_round_everything():
    assert sr.signal("20/3 + 0.1 cos(2 pi t)").format(digits=3) == "≈ 6.67 + 0.1 cos(6.28t)"


@pytest.mark.parametrize("system", ["z/(z - 0.1)", "z^2/(z^2 - 0.2z + 0.02)", "1/(z - 0.1)^2", "z/((z - 1)(z + 0.1))"])
def test_first_terms_keep_the_values(system):
    y = sr.tf(system).response([1, 2, 3, 2, 1, 1])
    assert sr.sequence(y.format(exact=True))[:12] == y[:12]


@pytest.mark.parametrize(
    ("system", "frequency", "line"),
    [
        ("1/(1 + 0.003s)", "120 pi", "25/√(81π^2 + 625)"),
        ("1/(s^2 + s + 1)", 2, "-π + arctan(2/3) ≈ -2.55359 rad"),
        ("z/(z - 0.5)", None, "-arctan(sin(ω)/(2 - cos(ω)))"),
    ],
)
def test_frequency_responses(system, frequency, line):
    response = sr.tf(system).frequency_response(frequency)
    assert line in str(response)
    assert reads_back(response)


def test_a_sampled_bound_has_no_bare_power_of_e():
    stability = sr.feedback(sr.tf("K") * sr.c2d("1/(s(s+1))", 1)).stability()
    assert "0 < K < (1 - e^(-1))/(1 - 2 e^(-1))" in str(stability)


@pytest.mark.parametrize(
    ("problem", "general", "printed"),
    [
        ("y' = [1 3; 3 1] y", True, "y(t) = C1 [1; 1] e^(4t) + C2 [1; -1] e^(-2t)"),
        ("x' = [1 -2; 2 1] x, x(0) = [1; 0]", False, "x(t) = e^(t) [cos(2t); sin(2t)]"),
        ("x' = [3 1; 0 3] x", True, "x(t) = C1 [1; 0] e^(3t) + C2 [t; 1] e^(3t)"),
        ("x[n+1] = [1 2; 2 1] x[n], x[0] = [1; 0]", False, "x[n] = 1/2*[1; 1]*3^n + 1/2*[1; -1] (-1)^n"),
    ],
)
def test_a_vector_is_answered_as_a_vector(problem, general, printed):
    assert str(sr.solve(problem, general=general)) == printed


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize(
    "problem",
    [
        "x' = [1 -2; 2 1] x + [1; t]",
        "x' = [1 2; 2 1] x + [1; 0] u(t - 1)",
        "x' = [0 1; -4 0] x + [0; 1] cos 2t",
        "x' = [-0.5 0.1; 0.3 -1] x + [1; 1]",
        "x' = [-a 0; 1 -b] x + [1; 0]",
        "x' = [2 1 0; 0 2 1; 0 0 2] x + [0; 0; 1] δ(t)",
        "x' = [0 1 0; 0 0 1; -1 -1 0] x + [0; 0; 1]",
        "x'' = [-2 1; 1 -2] x + [0; 1] cos 3t",
        "x[n+1] = [0 1; -1/8 3/4] x[n] + [0; 1]",
    ],
)
def test_vectors_read_back(problem, general):
    assert reads_back(sr.solve(problem, general=general))


def test_a_changed_dictionary_prints_what_it_holds():
    solutions = sr.solve("y' = [1 3; 3 1] y, y(0) = [1; 1]")
    solutions["y2"] = sr.signal("t")
    assert str(solutions) == "y1(t) = e^(4t)\ny2(t) = t"


@pytest.mark.parametrize(
    ("system", "magnitude", "phase"),
    [
        ("(1 + z^-1)/2", "abs(cos(ω/2))", "-ω/2  for ω < π"),
        ("1 - z^-1", "2 abs(sin(ω/2))", "π/2 - ω/2  for ω < π"),
        ("(1 + z^-1 + z^-2)/3", "abs(1 + 2 cos(ω))/3", "{-ω for 0 < ω < 2π/3; π - ω for 2π/3 < ω < π}"),
        ("z^-1 (1 + 3z^-1 + z^-2)", "abs(3 + 2 cos(ω))", "-2ω  for ω < π"),
    ],
)
def test_a_symmetric_filter_has_a_linear_phase(system, magnitude, phase):
    response = sr.tf(system).frequency_response()
    assert str(response).splitlines()[:2] == [f"|G(e^(j ω))| = {magnitude}", f"∠G(e^(j ω)) = {phase}"]
    assert reads_back(response)


@pytest.mark.parametrize(
    "taps", [[1, 1, 1, 1], [1, 0, -1], [1, 2, 3, 2, 1], [-2, 1, -2], [1, -2, 2, -1], [2, 5, 2], [1, 2, 5, 2, 1]]
)
def test_a_linear_phase_has_the_values_of_the_sum_over_the_taps(taps):
    response = sr.tf(taps, [1] + [0] * (len(taps) - 1), dt=True).frequency_response()
    gain, phase, *_ = response_lines(model_of(response), PLAIN)
    for omega in (0.3, 1.1, 1.9, 2.6, 3.0):
        size, turn = (Reader([]).value(line.right, {"omega": omega + 0j, "t": 0j}) for line in (gain, phase))
        assert size * np.exp(1j * turn) == pytest.approx(sum(h * np.exp(-1j * k * omega) for k, h in enumerate(taps)))
