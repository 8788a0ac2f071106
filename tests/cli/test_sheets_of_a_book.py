"""One problem file gives a question sheet, a list of answers and a manual."""

from symresp.cli.arguments import parse
from symresp.cli.main import execute
from tests.reference import ROOT

SHEET = (ROOT / "examples" / "sheet.toml").read_text(encoding="utf-8")


def build(tmp_path, text):
    (tmp_path / "book.toml").write_text(text, encoding="utf-8")
    arguments = ["build", str(tmp_path / "book.toml"), "--sheet", "--answer-list", "--manual"]
    return execute(parse(arguments), lambda stage: None)


def documents(tmp_path, text):
    outcome = build(tmp_path, text)
    assert not outcome.code, outcome.errors
    return {path.stem.removeprefix("book-"): data.decode() for path, data in outcome.files.items()}


def problems(*tables, version=2):
    return f"version = {version}\n" + "".join(f"[[problem]]\nname = 'p{k}'\n{x}\n" for k, x in enumerate(tables, 1))


def test_the_example_gives_three_documents(tmp_path, pdflatex):
    written = documents(tmp_path, SHEET)
    assert r"$\vC' + 2\vC = 10$" in written["sheet"] and "Total: 22 marks" in written["sheet"]
    assert "Find the step response" in written["sheet"] and "e^{-2t}" not in written["sheet"]
    assert r"v_{C}(t) = 5 - 4e^{-2t}$~V, with $t$ in ms" in written["answers"] and "Jury" not in written["answers"]
    assert r"\text{(ms)}" in written["manual"] and "which decays" in written["manual"]
    assert "result:charging.b" in written["book"]
    for name in ("sheet", "answers", "manual"):
        assert not pdflatex(written[name])


def test_classical_keeps_its_meaning_in_version_1(tmp_path):
    problem = "equation = \"y' + y = 1, y(0) = 2\"\nroute = 'classical'"
    assert "Y(s)" in documents(tmp_path, problems(problem, version=1))["manual"]
    assert "Y(s)" not in documents(tmp_path, problems(problem))["manual"]


def test_text_and_plain_exercises_stay_text(tmp_path):
    sheet = documents(tmp_path, problems("text = '$5 \\bad'\nexercise = 'Find the inverse transform of 1/s^2.'"))[
        "sheet"
    ]
    assert r"\$5 \textbackslash{}bad" in sheet and r"1/s\textasciicircum{}2" in sheet


def test_parts_in_the_words_are_answered_one_by_one(tmp_path):
    words = "exercise = '''(a) Solve $x' + 3x = 9$. (b) Find the solution with $x(0) = 1$.'''"
    answers = documents(tmp_path, problems(words))["answers"]
    assert r"\textbf{1(b)}] $\displaystyle x(t) = 3 - 2e^{-3t}$" in answers


def test_a_figure_is_found_from_the_folder_of_the_document(tmp_path):
    (tmp_path / "art").mkdir()
    (tmp_path / "art" / "loop.tikz").write_text("")
    assert (
        r"\input{art/loop.tikz}"
        in documents(tmp_path, problems("transform = '1/s'\nfigure = 'art/loop.tikz'"))["sheet"]
    )


def test_every_problem_that_fails_is_reported(tmp_path):
    outcome = build(
        tmp_path,
        problems(
            "transform = '1/(s'",
            "transform = '1/s'\nanswer = 't'",
            "transform = '1/s'",
            "transform = '1/s'\nunits = {v = 'V'}",
            "exercise = '''(a) Solve $x' = x$. (b) Prove that it is unique.'''",
        ),
    )
    named = [name for name in ("p1", "p2", "p3", "p4", "p5") if f"problem '{name}'" in outcome.errors]
    assert named == ["p1", "p2", "p4", "p5"] and "part (b)" in outcome.errors
    assert outcome.code == 1 and not outcome.files


def test_every_table_that_is_wrong_is_reported(tmp_path):
    tables = {
        "there is no figure": "transform = '1/s'\nfigure = 'none.pdf'",
        "add up": "transform = '1/s'\nmarks = 3\n[[problem.part]]\nmarks = 1",
        "part (a): unknown key 'mark'": "transform = '1/s'\n[[problem.part]]\nmark = 1",
        "give each part its answer": "transform = '1/s'\nanswer = 1\n[[problem.part]]\nmarks = 1",
    }
    outcome = build(tmp_path, problems(*tables.values()))
    assert outcome.code == 2 and all(message in outcome.errors for message in tables)


def test_the_hint_about_primes_is_given_only_for_the_line_at_fault(tmp_path):
    assert "a prime ends" in str(build(tmp_path, problems("exercise = 'Solve $y' = y$.'")).errors)
    other_fault = str(build(tmp_path, problems("exercise = '''Solve $y' = y$.'''\nmarks 3")).errors)
    assert "line 5" in other_fault and "a prime ends" not in other_fault
