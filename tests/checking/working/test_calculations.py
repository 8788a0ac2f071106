from pathlib import Path

import pytest

import symresp as sr

SIGNS = {"correct": "✓", "rounded": "✓", "wrong": "✗", "follows": "↳", "undecided": "?", "prose": "."}


def calculations():
    _, *blocks = Path(__file__).with_name("calculations.txt").read_text(encoding="utf-8").split("\n== ")
    return [(problem, rows) for problem, *rows in (block.strip().splitlines() for block in blocks)]


@pytest.mark.parametrize(("problem", "rows"), calculations(), ids=[problem for problem, _ in calculations()])
def test_each_line_gets_its_mark(problem, rows):
    verdict = sr.check(problem, "\n".join(row[2:] for row in rows))
    assert [f"{SIGNS[line.verdict]} {line.text}" for line in verdict.lines] == rows
    first = next((number for number, row in enumerate(rows, 1) if row[0] == "✗"), None)
    assert verdict.first_wrong == first
    assert verdict.verdict == "wrong" if first else verdict and verdict.complete


PROBLEM = "y' + 3y = 6, y(0) = 2"
WORK = "sY - 2 + 3Y = 6/s\n(s + 3)Y = 6/s - 2\ny = 2 - 4e^(-3t)"


@pytest.mark.parametrize(
    ("problem", "work", "code", "words"),
    [
        (PROBLEM, WORK, "sign-across-equals", "6/s + 2"),
        (PROBLEM, "Transform:\nsY + 3Y = 6/s", "initial-value", "y(0) = 2"),
        ("1/(s+2)^3", "F = 1/(s+2)^3\nf = t^2 e^(-2t)", "factorial", "1/2 t^2"),
        ("e^(-s)/(s+1)", "Shift:\nf = e^(-t) u(t-1)", "delay", "not shifted"),
        ("1/(s(s+4)^2)", "Expand:\nF(s) = A/s + B/(s+4)^2", "form", "1/(s + 4)"),
        ("y' + y = cos t", "Try\ny_p = A cos t", "form", "sin(t)"),
    ],
)
def test_common_slips_are_named(problem, work, code, words):
    (finding,) = sr.check(problem, work).lines[1].findings
    assert finding.code == code and words in finding.message


def test_json_keeps_the_lines():
    verdict = sr.check(PROBLEM, WORK)
    assert sr.from_json(sr.to_json(verdict)).lines == verdict.lines


def test_a_notebook_shows_the_typed_text_as_text():
    html = sr.check(PROBLEM, "<script>alert(1)</script>\ny = 2")._repr_html_()
    assert "<script>" not in html and "&lt;script&gt;" in html


def test_too_many_lines_are_refused():
    with pytest.raises(sr.SymrespError, match="lines of working"):
        sr.check(PROBLEM, "y = 2\n" * 5001)


@pytest.mark.parametrize(
    ("problem", "work"),
    [
        ("1/(s(s+1))", "F(s) = 1/s - 1/(s+1)\nSo 1 + e^(-t)"),
        ("1/(s(s+1))", "F(s) = 1/s - 1/(s+1)\ny(t) = 1 + e^(-t)"),
        ("Find the convolution of t and t.", "H(s) = 1/s^3\nh(t) = t^2/2"),
        ("For which K is s^3 + 3s^2 + 2s + K stable?", "s^1 | (6 - K)/3\nK < 6"),
    ],
)
def test_work_that_ends_in_a_wrong_answer_never_passes(problem, work):
    assert not sr.check(problem, work)


def test_a_bare_e_in_a_range_is_eulers_number():
    problem = "For which K is s^2 + K s + exp(1) - 1 - K(exp(1) - 2) stable?"  # both coefficients must be positive
    assert sr.check(problem, "0 < K < (e - 1)/(e - 2)").verdict == "correct"
    assert sr.check(problem, "0 < K < e/(e - 2)").verdict == "wrong"
