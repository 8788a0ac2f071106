import re

import pytest

from tests.reference import ROOT

EXAMPLE = (ROOT / "examples" / "problems.toml").read_text(encoding="utf-8")
VERSION_1 = (ROOT / "tests" / "data" / "problems-version-1.toml").read_text(encoding="utf-8")
SMALL = """version = 1
title = 'Café #1: 100% \\ {real} ~ & _x_ ^ $'
[[problem]]
name = "lag_1"
system = "1/(s + 1)"
input = "step"
answer = "1 - e^(-t)"
"""


def build(run, tmp_path, data, *options):
    (tmp_path / "book.toml").write_bytes(data.encode() if isinstance(data, str) else data)
    return run("build", "book.toml", *options)


def test_the_example_manual_compiles(run, tmp_path, pdflatex):
    assert build(run, tmp_path, EXAMPLE, "--manual").returncode == 0
    assert not pdflatex((tmp_path / "book-manual.tex").read_text(encoding="utf-8"))


def test_the_formulas_of_the_first_released_file_compile(run, tmp_path, pdflatex):
    assert build(run, tmp_path, VERSION_1, "--manual").returncode == 0
    names = re.findall(r'^name = "(.*)"', VERSION_1, re.M)
    uses = "\n".join(rf"\[\symresp{{{x}}}\] \[\symresp[formula]{{{x}}}\] \[\symresp[transform]{{{x}}}\]" for x in names)
    assert len(names) == 12
    assert not pdflatex(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\input{{book}}\begin{{document}}{uses}\end{{document}}"
    )


def test_titles_are_text_and_an_unknown_name_stops_latex(run, tmp_path, pdflatex):
    build(run, tmp_path, SMALL, "--manual")
    assert not pdflatex((tmp_path / "book-manual.tex").read_text(encoding="utf-8"))
    with pytest.raises(AssertionError, match="no result for a problem named lag"):
        pdflatex(r"\documentclass{article}\input{book}\begin{document}$\symresp{lag_1}\symresp{lag}$\end{document}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(run, tmp_path, encoding):
    outputs = []
    for data in (SMALL, SMALL.replace("\n", "\r\n").encode(encoding)):
        assert build(run, tmp_path, data, "--manual").returncode == 0
        outputs.append([path.read_bytes() for path in sorted(tmp_path.glob("*.tex"))])
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize(
    ("old", "new", "code", "message"),
    [
        ("1 - e", "1 + e", 1, "problem 'lag_1': the printed answer is wrong"),
        ("answer =", "anwser =", 2, "unknown key 'anwser'; did you mean 'answer'?"),
        ("version = 1", "version = 3", 2, "version 3"),
        ("version = 1", "", 2, "version = 2"),
        ("(s + 1)", "(s + 1", 2, "problem 'lag_1': this bracket is never closed"),
        ("(s + 1)", r"(\tau s + 1)", 2, "single quotes"),
        ('input = "step"', "", 2, "needs input"),
        ('name = "lag_1"', 'name = "a}b"', 2, "needs a name"),
        ("[[problem]]", "[problem]", 2, "[[problem]]"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_earlier_output_whole(run, tmp_path, old, new, code, message):
    build(run, tmp_path, SMALL)
    before = (tmp_path / "book.tex").read_bytes()
    result = build(run, tmp_path, SMALL.replace(old, new), "--manual")
    assert result.returncode == code and message in result.stderr
    assert (tmp_path / "book.tex").read_bytes() == before and len(list(tmp_path.iterdir())) == 2


def test_a_file_of_the_users_is_never_overwritten(run, tmp_path):
    (tmp_path / "book.tex").write_text("My book")
    assert build(run, tmp_path, SMALL).returncode == 2 and (tmp_path / "book.tex").read_text() == "My book"


def test_a_system_gives_each_unknown_and_one_worked_solution(run, tmp_path, pdflatex):
    problem = "version = 1\n[[problem]]\nname = 'pair'\nequation = \"x_1' = x_2, x_2' = -x_1, x_1(0) = 1\"\n"
    assert build(run, tmp_path, problem, "--manual").returncode == 0
    assert "{x_2:pair}\\endcsname{%\n-\\sin t}" in (tmp_path / "book.tex").read_text(encoding="utf-8")
    assert "x_{2}(t) = -\\sin t" in (tmp_path / "book-manual.tex").read_text(encoding="utf-8")
    uses = r"\[\symresp{pair}\] \[\symresp[x_2]{pair}\]"
    assert not pdflatex(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\input{{book}}\begin{{document}}{uses}\end{{document}}"
    )


def test_the_answers_of_a_book_may_be_general_or_particular_or_give_several_unknowns(run, tmp_path):
    problems = {
        "general": "equation = \"y'' = y\"\ngeneral = true\nanswer = 'A cosh t + B sinh t'",
        "particular": "equation = \"y' + y = 1\"\nkind = 'particular'\nanswer = '1 + 7e^(-t)'",
        "system": "equation = \"x' = y, y' = -x, x(0) = 1\"\nanswer = 'x = cos t, y = -sin t'",
    }
    book = "version = 1\n" + "".join(f"[[problem]]\nname = '{name}'\n{keys}\n" for name, keys in problems.items())
    assert "3 printed answers verified" in build(run, tmp_path, book).stdout
    spoiled = build(run, tmp_path, book.replace("B sinh t", "B cosh t"))
    assert spoiled.returncode == 1 and "'general'" in spoiled.stderr and "missing-mode" in spoiled.stderr


def test_a_fault_is_reported_for_its_own_problem(tmp_path, monkeypatch):
    from symresp.checking.claims.question import Question
    from symresp.cli.arguments import parse
    from symresp.cli.main import execute

    judge = Question.verdict
    monkeypatch.setattr(Question, "verdict", lambda self, answer: judge(self, {"t": "t"}[answer]))
    (tmp_path / "book.toml").write_text(SMALL + "[[problem]]\nname = 'b'\ntransform = '1/s'\nanswer = 't'\n", "utf-8")
    outcome = execute(parse(["build", str(tmp_path / "book.toml")]), lambda stage: None)
    first, second, *_ = outcome.errors.splitlines()
    assert outcome.code == 70 and not outcome.files
    assert "'lag_1'" in first and "internal error" in first and "'b'" in second and "wrong" in second
