import csv
import io
import json
import subprocess
import sys

PROBLEM = "y' + 3y = 6, y(0) = 2"
WORK = "sY - 2 + 3Y = 6/s\n(s + 3)Y = 6/s - 2\ny = 2 - 4e^(-3t)"


def run(*arguments, typed=""):
    command = [sys.executable, "-m", "symresp", "check", PROBLEM, *map(str, arguments)]
    return subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", check=False)


def test_working_comes_from_a_file_or_from_standard_input(tmp_path):
    (tmp_path / "work.txt").write_text(WORK)
    from_file = run("--work", tmp_path / "work.txt", "--format", "json")
    assert (from_file.returncode, json.loads(from_file.stdout)["first_wrong"]) == (1, 2)
    assert "2 ✗ (s + 3)Y = 6/s - 2" in run("-", typed=WORK).stdout


def test_a_sheet_reports_the_first_wrong_line(tmp_path):
    (tmp_path / "class.csv").write_text(f'name,answer\na,"{WORK}"\nb,y = 2\n')
    rows = csv.DictReader(io.StringIO(run("--answers", tmp_path / "class.csv").stdout))
    assert [(row["verdict"], row["first_wrong"]) for row in rows] == [("wrong", "2"), ("correct", "")]
