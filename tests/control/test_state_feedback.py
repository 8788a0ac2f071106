import random

import pytest
import sympy as sp

import symresp as sr

s = sp.Symbol("s")


@pytest.mark.parametrize("seed", range(20))
def test_random_pairs_agree_with_sympy(seed):
    """Sparse matrices, so that some are not controllable and some need all their inputs."""
    rng = random.Random(seed)
    size, inputs = rng.randint(2, 5), rng.randint(1, 3)
    A, B = (sp.Matrix(size, width, lambda i, k: rng.choice([0, 0, 0, 1, -2])) for width in (size, inputs))
    kalman = sp.Matrix.hstack(*(A**k * B for k in range(size)))
    assert sr.ctrb(A, B) == kalman == sr.obsv(A.T, B.T).T
    poles = ["-7+j", "-7-j", -9, -9, -9][:size]
    if kalman.rank() < size:
        with pytest.raises(sr.SymrespError, match="not controllable"):
            sr.place(A, B, poles)
    else:
        closed = (A - B * sr.place(A, B, poles)).charpoly(s).as_expr()
        assert closed == sp.expand((s**2 + 14 * s + 50) * (s + 9) ** (size - 2))


def test_a_pair_may_be_written_with_both_signs():
    assert list(sr.place("[0 1 0; 0 0 1; 0 0 0]", "[0; 0; 1]", "-1 ± j, -2")) == [4, 6, 4]


def test_a_mode_that_is_not_controllable_may_stay():
    A, B = sp.Matrix([[1, 2], [0, 3]]), sp.Matrix([1, 1])
    assert (A - B * sr.place(A, B, [1, -5])).eigenvals() == {1: 1, -5: 1}
    with pytest.raises(sr.SymrespError, match="s = 1 cannot be moved"):
        sr.place(A, B, [-4, -5])


def test_placement_with_parameters_and_bad_poles():
    m, k, c, p = sp.symbols("m k c p")
    assert list(sr.place("[0 1; -k/m -c/m]", "[0; 1/m]", "-p, -p")) == [m * p**2 - k, 2 * m * p - c]
    for poles, words in ((["-1+j", -2], "-1 \\+ j lacks its conjugate"), ([-1], "as many poles")):
        with pytest.raises(sr.SymrespError, match=words):
            sr.place("[0 1; 0 0]", "[0; 1]", poles)


@pytest.mark.parametrize("form", ["controllable", "observable", "modal"])
@pytest.mark.parametrize(
    "G", ["(4s^2+4s+6)/(2s^2+6s+8)", "(s^3+2)/((s^2+2s+5)^2 s)", "(s+1)/((s+1)(s^2-2))", "1/(z(z-0.5))"]
)
def test_each_form_realizes_the_system(G, form):
    G = sr.tf(G)
    for reverse in (False, True):
        S = sr.canonical_form(G, form, reverse)
        assert S.tf()[0, 0] == G and S.A.rows == len(G.den) - 1 and S.A.is_square and not S.A.has(sp.I)


def test_the_layout_of_each_form():
    G = "(s+4)/(s^2+3s+2)"
    layouts = {
        ("reachable", False): ([-3, -2, 1, 0], [1, 0], [1, 4]),
        ("controllable", True): ([0, 1, -2, -3], [0, 1], [4, 1]),
        ("observable", False): ([-3, 1, -2, 0], [1, 4], [1, 0]),
        ("observable", True): ([0, -2, 1, -3], [4, 1], [0, 1]),
        ("modal", False): ([-1, 0, 0, -2], [1, 1], [3, -2]),
    }
    for (form, reverse), wanted in layouts.items():
        S = sr.canonical_form(G, form, reverse)
        assert (list(S.A), list(S.B), list(S.C)) == wanted
    blocks = sp.diag(sp.Matrix([[-1, 1], [0, -1]]), sp.Matrix([[-2, 3], [-3, -2]]))
    assert blocks == sr.canonical_form("(s+5)/((s+1)^2(s^2+4s+13))", "modal").A


def test_forms_that_do_not_exist():
    with pytest.raises(sr.SymrespError, match="not controllable"):
        sr.canonical_form(sr.ss("[1 2; 0 3]", "[1; 1]", "[1 0]"), "controllable")
    with pytest.raises(sr.SymrespError, match="no closed form"):
        sr.canonical_form("1/(s^3+s+1)", "modal")
