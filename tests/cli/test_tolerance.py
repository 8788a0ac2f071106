import csv
import io

PROBLEM = "y' + y = 1, y(0) = 0"


def test_one_answer(run):
    assert [run("check", PROBLEM, "y(1) = 0.64", *x).returncode for x in ([], ["--tolerance", "2%"])] == [1, 0]


def test_a_sheet_has_the_tolerance_and_says_what_is_complete(run, tmp_path):
    (tmp_path / "a.csv").write_text("answer\ny(1) = 0.64\n1000(1.01 - e^(-t)) mV\ny(1) = 0.66\n")
    output = run("check", PROBLEM, "--answers", str(tmp_path / "a.csv"), "--tolerance", "0.02").stdout
    marks = [(row["verdict"], row["complete"]) for row in csv.DictReader(io.StringIO(output))]
    assert marks == [("rounded", "no"), ("rounded", "yes"), ("wrong", "no")]


def test_a_problem_file(run, tmp_path):
    problem = f'version = 1\n[[problem]]\nname = "a"\nequation = "{PROBLEM}"\nanswer = "1.01 - e^(-t)"\n'
    for extra, code in (("", 1), ("tolerance = 0.02\n", 0)):
        (tmp_path / "book.toml").write_text(problem + extra)
        assert run("build", str(tmp_path / "book.toml")).returncode == code
