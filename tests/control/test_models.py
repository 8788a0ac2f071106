"""Block diagrams, nodal equations, and state-space models from equations."""

import pickle

import pytest
import sympy as sp

import symresp as sr


@pytest.mark.parametrize(
    ("text", "ends", "wanted"),
    [
        ("Y = G E, E = R - H Y", "R Y", ("G", "1 + G H")),
        ("Y(s) = G(s) E(s), E(s) = R(s) - H(s) Y(s)", "R E", ("1", "1 + G H")),
        ("Y = GE, E = R - HY", "R Y", ("G", "1 + G H")),
        ("y = G u, u = K (r - y)", "r y", ("K G", "1 + K G")),
        ("e = r - y, u = K e, y = u/s", "r y", "K/(s + K)"),
        (
            "E = R - Y, A = G1 (E - H1 B), B = G2 (A - H2 Y), Y = G3 B",
            "R Y",
            ("G1 G2 G3", "1 + G1 G2 H1 + G2 G3 H2 + G1 G2 G3"),
        ),
        ("Y = G (U + D), U = C (R - Y), G = 1/(s+1), C = 2/s", "D Y", "s/(s^2 + s + 2)"),
        ("E = R - Y, Y = 0.5 E/(z-1)", "R Y", "1/(2z - 1)"),
        ("E = R - Y, Y = e^(-2s) E/s", "R Y", "e^(-2s)/(s + e^(-2s))"),
        ("(V1 - Vi)/R + s C V1 + (V1 - V2)/R = 0, (V2 - V1)/R + s C V2 = 0", "Vi V2", "1/(R^2 C^2 s^2 + 3 R C s + 1)"),
        ("Vi = R I + Vo, I = s C Vo", "Vi Vo", "1/(R C s + 1)"),
        ("sY = X2, sX2 = -2Y - 3X2 + U", "U Y", "1/(s^2 + 3s + 2)"),
        ("(s + 2) Y = 3 U", "U Y", "3/(s + 2)"),
        (r"Y = \frac{K}{s} E \\ E = R - Y", "R Y", "K/(s + K)"),
    ],
)
def test_diagrams(text, ends, wanted):
    input, output = ends.split()
    found = sr.tf(text, input=input, output=output)
    assert found == (sr.tf(wanted) if isinstance(wanted, str) else sr.tf([wanted[0]], [wanted[1]]))


def test_another_input_is_zero_and_the_display_says_so():
    G = sr.tf("Y = (U + D)/(s+1), U = 2 (R - Y)", input="R", output="Y")
    assert str(G) == str(pickle.loads(pickle.dumps(G))) == "2/(s + 3)  for D = 0"


def test_a_cancelled_pole_stays():
    G = sr.tf("U = (s-1)(R - Y)/(s+2), Y = U/(s-1)", input="R", output="Y")
    assert G.poles() == {1: 1, -3: 1}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("E = R + Y, Y = E", "do not determine"),
        ("E = R - Y, Y = E Y/s", "not linear"),
        ("E = X - Y, Y = E/s", "these are equations"),
        ("E = R - Y, Y = E/s, Y = 2 E", "as many unknown"),
    ],
)
@pytest.mark.filterwarnings("ignore:R is in no equation")
def test_bad_diagrams(text, words):
    with pytest.raises(sr.SymrespError, match=words):
        sr.tf(text, input="R", output="Y")


def test_a_labelled_formula_is_no_diagram():
    assert sr.tf("G(s) = K/(s+a), a = 2", input="u", output="y") == sr.tf("K/(s+2)")
    for label in ("H(s) = Y(s)/U(s)", "Y(s)/U(s)", "Y"):
        assert sr.tf(f"{label} = 1/(s+a), a = 1", input="U", output="Y") == sr.tf("1/(s+1)")


@pytest.mark.parametrize(
    ("text", "matrices"),
    [
        ("y'' + 3y' + 2y = 4u", ("[0 1; -2 -3]", "[0; 4]", "[1 0]")),
        ("x1' = x2, x2' = -2 x1 - 3 x2 + u, y = x1 + 5u", ("[0 1; -2 -3]", "[0; 1]", "[1 0]", 5)),
        ("y' + y = u(t)", ("[-1]", "[1]", "[1]")),
        ("m x'' + k x = f(t)", ("[0 1; -k/m 0]", "[0; 1/m]", "[1 0]")),
        ("x'' + x - y = 0, 2y' + y - x' = u", ("[0 1 0; -1 0 1; 0 1/2 -1/2]", "[0; 0; 1/2]", "[1 0 0; 0 0 1]")),
    ],
)
def test_state_space_from_equations(text, matrices):
    assert sr.ss(text) == sr.ss(*matrices)


@pytest.mark.parametrize("text", ["y'' + 3y' + 2y = u' + 4u", "y[n] - 0.5 y[n-1] = x[n]", "y[n+2] + y[n] = x[n]"])
def test_the_model_has_the_transfer_function_of_its_equation(text):
    S = sr.ss(text)
    assert S.tf()[0, 0] == sr.tf(text) and isinstance(S.A, sp.ImmutableMatrix)


@pytest.mark.parametrize("text", ["y' + y = sin t", "y' + y = u, y(0) = 1", "y'(t) + y(t-1) = f(t)", "y' + t y = u"])
def test_equations_without_a_model(text):
    with pytest.raises(sr.SymrespError):
        sr.ss(text)


def test_a_system_of_recurrences():
    wanted = sr.ss("[0 1; -1/2 0]", "[0; 1]", "[1 0]", dt=True)
    assert sr.ss("x1[n+1] = x2[n], x2[n+1] = -x1[n]/2 + u[n], y[n] = x1[n]") == wanted
