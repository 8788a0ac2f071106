import pytest
import sympy

import symresp as sr
from tests.reference import t

SYSTEM = "x' = y, y' = -x, x(0) = 1"


@pytest.mark.parametrize(
    "answer",
    [
        "x = cos t, y = -sin t",
        "(y, x) = (-sin t, cos t)",
        r"\begin{pmatrix} \cos t \\ -\sin t \end{pmatrix}",
        "X(s) = s/(s^2+1), Y(s) = -1/(s^2+1)",
        {"x": "cos t", "y": -sympy.sin(t)},
        ["cos t", "-sin t"],
        sympy.Matrix([sympy.cos(t), -sympy.sin(t)]),
    ],
)
def test_several_unknowns_at_once(answer):
    assert sr.check(SYSTEM, answer).verdict == "correct"


def test_a_finding_names_its_unknown_and_half_an_answer_is_not_correct():
    (finding,) = sr.check(SYSTEM, "x = cos t, y = sin t").findings
    assert finding.code == "sign" and finding.message.startswith("In y:")
    assert sr.check(SYSTEM, "x = cos t").verdict == "undecided"
    assert "does not define w" in sr.check(SYSTEM, "x = cos t, w = t").reason
    for answer, why in (("cos t", "several unknowns"), ("[1; t; 1]", "3×1")):
        with pytest.raises(sr.SymrespError, match=why):
            sr.check(SYSTEM, answer)


@pytest.mark.parametrize(
    ("matrix", "answer", "verdict"),
    [
        ("[0 1; 0 0]", r"e^{tA} = \begin{bmatrix} 1 & t \\ 0 & 1 \end{bmatrix}", "correct"),
        ("[0 1; 0 0]", [[1, t], [0, 1]], "correct"),
        ("[0 1; 0 0]", "[1/s, 1/s^2; 0, 1/s]", "correct"),
        ("[1 1; 0 1]", "e^(At) = e^t (I + t [0 1; 0 0])", "correct"),
        ("[1 -1; 0 0]", "[1 1; 0 1] [e^t 0; 0 1] [1 1; 0 1]^(-1)", "correct"),
        ("[0 1/3; 0 0]", "[1, 0.333t; 0, 1]", "rounded"),
        ("[0 1; 0 0]", "[1, 0; t, 1]", "wrong"),
        ("[0 1; 0 0]", "[1, t]", "wrong"),
    ],
)
def test_the_matrix_exponential(matrix, answer, verdict):
    assert sr.check(sr.ss(matrix).transition(), answer).verdict == sr.check(matrix, answer).verdict == verdict


def test_a_matrix_in_n_holds_sequences():
    powers = sr.ss("[-2 0; 0 1]", dt=True).transition()
    verdicts = [sr.check(powers, f"[{first}, 0; 0, 1]").verdict for first in ("(-2)^n", "2^n")]
    assert verdicts == ["correct", "wrong"]
