"""Forward transforms, and where they converge."""

import pickle

import pytest
import sympy

import symresp as sr

a, b = sympy.symbols("a b")


@pytest.mark.parametrize(
    ("f", "text"),
    [
        ("t^3 - 2", "6/s^4 - 2/s  for Re s > 0"),
        ("e^(-2t) sin 3t", "3/((s + 2)^2 + 9)  for Re s > -2"),
        ("t cos 2t", "(s^2 - 4)/(s^2 + 4)^2  for Re s > 0"),
        ("cosh 3t", "s/(s^2 - 9)  for Re s > 3"),
        ("e^(a t) sinh(b t)", "b/((s - a)^2 - b^2)  for Re s > a + abs(b)"),
        ("t u(t-2)", "e^(-2s) (1/s^2 + 2/s)  for Re s > 0"),
        ("δ'(t)", "s  for all s"),
        ("|sin t|", "(1 + e^(-π s))/((s^2 + 1)(1 - e^(-π s)))  for Re s > 0"),
        ("f(t) = 1 - u(t-1), f(t+2) = f(t)", "(1 - e^(-s))/(s(1 - e^(-2s)))  for Re s > 0"),
    ],
)
def test_as_a_table_gives_it(f, text):
    assert str(sr.laplace(f)) == text


@pytest.mark.parametrize(
    "f", ["t^3 e^(a t) sin(b t + 1)", "sinh(a t) t + sinh(√2 t) e^t", "t^2 cos(t) u(t - a) + δ(t-1)"]
)
def test_the_table_form_is_the_transform(f):
    result = sr.laplace(f)
    assert sr.inverse_laplace(result.expr) == sr.signal(f) == sr.inverse_laplace(result)
    assert pickle.loads(pickle.dumps(result)) == result == sr.from_json(sr.to_json(result))


@pytest.mark.parametrize(
    ("f", "assume", "abscissa"),
    [
        ("e^(5t) (1 - u(t-1))", None, -sympy.oo),
        ("e^(5t) (1 - u(t-1)) + e^(-t)", None, -1),
        ("e^(a t) + e^(b t) sin t", None, sympy.Max(a, b)),
        ("e^(a t) + e^(b t)", "a > b", a),
        ("|cos t| + e^(-t)", None, 0),
        ("floor(t) + e^t", None, 1),
    ],
)
def test_abscissa(f, assume, abscissa):
    assert sr.laplace(f, assume=assume).abscissa == abscissa


def test_the_rectified_sine_as_books_give_it():
    assert sr.tf(sr.laplace("|sin t|")) == sr.tf("coth(pi s/2)/(s^2+1)")


def test_substitution_finds_the_abscissa_afresh():
    assert sr.laplace("a e^(3t) + e^t").subs(a=0).abscissa == 1


def test_the_z_transform():
    result = sr.ztransform("n a^n")
    assert sympy.cancel(result.expr - a * sr.z / (sr.z - a) ** 2) == 0 and result.radius == abs(a)
    assert sr.ztransform([1, 2, 3]).radius == 0
    assert sr.ztransform("2^n (u[n] - u[n-9]) + (1/2)^n sin(n)").radius == sympy.Rational(1, 2)
    assert sr.from_json(sr.to_json(result)) == result


@pytest.mark.parametrize(
    ("f", "word"),
    [
        ("e^t u(-t)", "two-sided"),
        ("e^(-2|t|)", "two-sided"),
        ("u(t+1) - u(t-1)", "two-sided"),
        (r"\mathcal{F}\{e^{-t}\}", "Fourier"),
        (r"\sum_{n=1}^\infty \sin(nt)/n", "Fourier"),
        (sr.sequence("2^n"), "ztransform"),
    ],
)
def test_refusals(f, word):
    with pytest.raises(sr.SymrespError, match=word):
        sr.laplace(f)
