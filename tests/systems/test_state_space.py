import numpy as np
import pytest
import scipy.linalg
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symresp as sr
from tests.reference import s, t
from tests.strategies import small


@pytest.mark.parametrize(
    "a",
    [
        "[0 1; -2 -3]",
        "[[0, 1], [-2, -3]]",
        "0, 1; -2, -3",
        "[0 -2; 1 -3]'",
        "{{0,1},{-2,-3}}",
        r"\begin{bmatrix} 0 & 1 \\ -2 & -3 \end{bmatrix}",
        [[0, 1], [-2, -3]],
        np.array([[0, 1.0], [-2, -3]]),
        sympy.Matrix([[0, 1], [-2, -3]]),
    ],
)
def test_ways_to_write_a_matrix(a):
    assert sympy.Matrix([[0, 1], [-2, -3]]) == sr.ss(a).A


@pytest.mark.parametrize("a", [[[2, 1, 0], [0, 2, 1], [0, 0, 2]], [[0, 1], [-1, 0]], [[sympy.Symbol("a"), 1], [0, -1]]])
def test_the_transition_matrix(a):
    gap = sr.ss(a).transition() - (sympy.Matrix(a) * t).exp()
    assert sympy.simplify(gap.applyfunc(lambda x: x.rewrite(sympy.exp))).is_zero_matrix


@given(st.lists(st.lists(small, min_size=4, max_size=4), min_size=4, max_size=4))
def test_states_against_the_matrix_exponential(a):
    states = sr.ss(a).response(initial=[1, 2, 3, 4]).states
    assert [x(0.5) for x in states] == pytest.approx(scipy.linalg.expm(np.array(a) / 2) @ [1, 2, 3, 4], abs=1e-9)


def test_a_dense_30_by_30_matrix():
    a = np.random.default_rng(0).integers(-9, 10, (30, 30))
    states = sr.ss(a).response(initial=[1] * 30).states
    assert [x(0.1) for x in states] == pytest.approx(scipy.linalg.expm(a / 10).sum(axis=1), rel=1e-9)


def test_several_inputs_and_outputs():
    a, b, c, d = map(sympy.Matrix, ([[0, 1], [-2, -3]], [[1, 0], [2, 1]], [[1, 1], [0, 3]], [[0, 1], [0, 0]]))
    model, matrix = sr.ss(a, b, c, d), c * (s * sympy.eye(2) - a).inv() * b + d
    assert sympy.simplify(model.tf().expr - matrix).is_zero_matrix and model.tf()[0, 1] == sr.tf(matrix[0, 1])
    expected = matrix * sympy.Matrix([1 / s, sympy.exp(-s)])
    assert model.response([1, "δ(t-1)"]).outputs == tuple(map(sr.inverse_laplace, expected))


def test_an_inconsistent_state_of_a_descriptor_system_gives_an_impulse():
    """A source v = 1 across a unit capacitor that holds 3: the states are v and the current."""
    model = sr.ss([[0, 1], [-1, 0]], [0, 1], E=[[1, 0], [0, 0]])
    assert model.response(1, [3]).states == (sr.signal(1), sr.signal("-2δ(t)"))
    assert (model.jumps(1, [3]).after, model.jumps(1, [3]).impulses) == ((1, 0), ({}, {0: -2}))


def test_the_normal_form_and_its_initial_values():
    G = sr.tf("(2s^3+s+5)/(s^3+4s^2+5s+2)")
    model = sr.ss(G)
    assert list(model.A[2, :]) == [-2, -5, -4] and list(model.B) == [-8, 23, -51] and model.tf()[0, 0] == G
    response = model.response("e^(3t)", model.state_values([1, 2, 3]))
    assert response.outputs[0] == G.response("e^(3t)", [1, 2, 3])
    state = model.jumps("e^(3t)", model.state_values([1, 2, 3])).after
    after = G.jumps("e^(3t)", [1, 2, 3]).after
    assert model.output_values(state, [1, 3, 9]) == after and model.state_values(after, [1, 3, 9]) == state


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: sr.ss("[1 2]"), "square"),
        (lambda: sr.ss("[1 2; 3]"), "equal length"),
        (lambda: sr.ss("[1 2; 3 4]", [1, 2, 3]), "2 rows"),
        (lambda: sr.ss([[1]], [[1, 1]]).response(1), "2 inputs"),
        (lambda: sr.ss([[0]], E=[[0]]).transition(), "do not determine"),
        (lambda: sr.ss(sr.tf("s")), "proper"),
    ],
)
def test_refusals(work, cause):
    with pytest.raises(sr.SymrespError, match=cause):
        work()
