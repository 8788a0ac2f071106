import random

import pytest
import sympy

import symresp as sr
from tests.reference import t


def codes(result):
    return [finding.code for finding in result.findings]


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("y'' + 2y' - 15y = 0", "y = c_1 e^{-5t} + c_2 e^{3t}"),
        ("y'' - 4y = 0", r"A\cosh 2x + B\sinh 2x"),
        ("y'' + y = x", "y = A cos x + B sin x + x"),
        ("y'' + 2y' + 5y = 0", r"C e^{-t}\cos(2t - \gamma)"),
        ("y'' + 4y = 0", "A sin 2(t - t_0)"),
        ("y'' + 4y = 0", "A e^(2it) + B e^(-2it)"),
        ("m y'' + k y = 0", "C1 cos(sqrt(k/m) t) + C2 sin(sqrt(k/m) t)"),
        ("y'''' + 2y'' + y = 0", "A cos(t + a) + B t sin(t - b)"),
        ("y' = 0", "y = C"),
        ("y'' = y", "y = y_h + y_p = C1 e^t + C2 e^(-t) + C3 cosh t"),
        ("y'' + y = u(t-1)", "A cos t + B sin t + (1 - cos(t-1)) u(t-1)"),
        ("y'' + y = 0, y(0) = 1", "cos t + C sin t"),
        ("y'' + y = 0, y(0) = 0, y(pi) = 0", "C sin x"),
        ("x' = y, y' = -x", "x = A sin(t + p), y = A cos(t + p)"),
        ("x' = A x, A = [1 1; 0 1]", "x = C1 e^t [1; 0] + C2 e^t (t [1; 0] + [0; 1])"),
        ("x' = A x, A = [1 1; 0 1]", "x = [e^t, t e^t; 0, e^t] [c1; c2]"),
        ("y'' + y = 0", sympy.Symbol("A") * sympy.cos(t) + sympy.Symbol("B") * sympy.sin(t)),
    ],
)
def test_general_solutions(problem, answer):
    assert sr.check(problem, answer).verdict == "correct"


@pytest.mark.parametrize(
    ("problem", "answer", "found", "words"),
    [
        ("y'' + 2y' + y = 0", "C_1 e^{-t} + C_2 e^{-t}", ["dependent", "missing-mode"], "mode t e^(-t) is missing"),
        ("y'' = y", "A e^t + B e^(-t) + C cosh 2t", ["equation"], "C cosh(2t) does not solve the homogeneous"),
        ("y'' + y = t", "C_1 cos t + C_2 sin t", ["equation"], "one solution is t"),
        ("y'' = y", "e^(t + C)", ["missing-mode"], "needs 2 constants"),
        ("y'' = y", "C1 ln t + C2 e^t", ["value"], "No solution"),
        ("y' + y = 0, y(0) = 1", "C e^(-t)", ["initial-condition"], "the solution is e^(-t)"),
        ("y'' + y = 0, y(0) = 0, y(pi) = 0", "sin t", ["missing-mode"], "mode sin(t)"),
        ("y'' + 3y' + y = 0", "C1 e^(-0.382t) + C2 e^(-0.382t)", ["dependent", "missing-mode"], "C1 and C2"),
        ("x' = 2y, y' = 2x", "x = A e^(2t), y = A e^(2t)", ["missing-mode"], "x = e^(-2t), y = -e^(-2t)"),
    ],
)
def test_what_is_amiss(problem, answer, found, words):
    result = sr.check(problem, answer)
    assert (result.verdict, codes(result)) == ("wrong", found) and words in str(result)


@pytest.mark.parametrize(
    ("problem", "answer", "verdict"),
    [
        ("y'' + 3y' + y = 1", "C1 e^(-0.382t) + C2 e^(-2.618t) + 1", "rounded"),
        ("y'' + 3y' + y = 1", "C1 e^(-0.383t) + C2 e^(-2.618t) + 1", "wrong"),
        ("y'' + y' + y = 0", "A e^(-0.5t) cos(0.866t + p)", "rounded"),
        ("y''' + y' + y = 0", "C1 e^(-0.682t) + e^(0.341t) (C2 cos 1.16t + C3 sin 1.16t)", "rounded"),
        ("x' = y, y' = x + y", "C1 [1; 1.618] e^(1.618t) + C2 [1; -0.618] e^(-0.618t)", "rounded"),
        ("x' = y, y' = x + y", "C1 [1; 1.628] e^(1.618t) + C2 [1; -0.618] e^(-0.618t)", "wrong"),
        ("y'' = y", "A cosh(t + p)", "undecided"),
        ("y' + y = 1", "(1 - e^(-t)) V", "correct"),
    ],
)
def test_other_verdicts(problem, answer, verdict):
    assert sr.check(problem, answer).verdict == verdict


def test_a_particular_solution_is_any_one():
    problem = "y'' - y = e^(2t)"
    assert sr.check(problem, "e^(2t)/3 + 7e^t", kind="particular").verdict == "correct"
    assert sr.check(problem, "e^(2t)/2", kind="particular").satisfies_equation is False
    assert codes(sr.check(problem, "e^(2t)/3", kind="general")) == ["missing-mode", "missing-mode"]
    with pytest.raises(sr.SymrespError, match="needs equations"):
        sr.check("1/(s+1)", "e^(-t)", kind="particular")


def test_a_result_knows_which_conditions_were_given():
    answer = "A cos t + B sin t"
    assert sr.check(sr.solve("y'' + y = 0")["y"], answer)
    assert not sr.check(sr.solve("y'' + y = 0, y(0) = 0")["y"], answer)
    assert sr.check(sr.solve("x' = y, y' = -x", general=True)["y"], answer)


@pytest.mark.parametrize("seed", range(15))
def test_any_basis_is_accepted_and_a_singular_change_is_not(seed):
    generator, d = random.Random(seed), sympy.Symbol("D")
    a, b, w = generator.randint(-3, 0), generator.randint(1, 3), generator.randint(1, 3)
    blocks = [
        ((d - a) ** 2, [sympy.exp(a * t), t * sympy.exp(a * t)]),
        (d - b, [sympy.exp(b * t)]),
        ((d - a) ** 2 + w**2, [sympy.exp(a * t) * wave(w * t) for wave in (sympy.cos, sympy.sin)]),
    ]
    factors, bases = zip(*generator.sample(blocks, 2))
    modes = sympy.Matrix([mode for basis in bases for mode in basis])
    operator = sympy.Poly(sympy.prod(factors), d).all_coeffs()[::-1]
    forcing = sum(c * (t**2).diff(t, k) for k, c in enumerate(operator))
    equation = " + ".join(f"({c})*y" + "'" * k for k, c in enumerate(operator)) + f" = {forcing}"
    size = len(modes)
    change = sympy.zeros(size)
    while not change.det():
        change = sympy.Matrix(size, size, lambda i, k: generator.randint(-3, 3))
    names = generator.choice(["A B C F", "c_1 c_2 c_3 c_4", "k1 k2 k3 k4"]).split()

    def family(matrix):
        return " + ".join(f"{name}*({mode})" for name, mode in zip(names, matrix * modes)) + f" + t^2 + {modes[0]}"

    assert sr.check(equation, family(change)).verdict == "correct"
    change[-1, :] = 2 * change[0, :] - change[1, :]
    assert codes(sr.check(equation, family(change))) == ["dependent", "missing-mode"]
