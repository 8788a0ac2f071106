import csv
import io

import openpyxl
import pytest

PROBLEM = "2s/(s^2+6s+13)"
ROWS = [
    ("Þóra", "e^(-3t)(2cos 2t - 3sin 2t)", "correct"),
    ("Zoë", "3.606 e^(-3t) cos(2t + 56.31°)", "rounded"),
    ("=1+1", "-2e^(-3t) cos 2t", "wrong"),
    ("Bo", "2e^(-3t", "unreadable"),
    ("Al", "", "unreadable"),
    ("Cy", "2.0e^(-3t) cos 2t - 3e^(-3t) sin 2t", "correct"),
]
CLEAN = "student,answer\n" + "".join(f"{name},{answer}\n" for name, answer, _ in ROWS)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": EUROPEAN.encode(),
    "a title and empty rows": ("Quiz 3: answers;\n;\n" + EUROPEAN.replace("\n", "\n;\n\n")).encode(),
    "a separator line": ("sep=;\n" + EUROPEAN).encode(),
    "an apostrophe before a minus": CLEAN.replace(",-2", ",'-2").encode(),
}


def marked(run, tmp_path, data, *options):
    (tmp_path / "class.csv").write_bytes(data)
    return run("check", PROBLEM, "--answers", "class.csv", *options)


def test_each_row_gets_a_verdict_and_no_cell_is_a_formula(run, tmp_path):
    result = marked(run, tmp_path, CLEAN.encode())
    heading, *rows = csv.reader(io.StringIO(result.stdout))
    assert [row[heading.index("verdict")] for row in rows] == [verdict for _, _, verdict in ROWS]
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)
    assert result.returncode == 1 and "line 5 is unreadable" in result.stderr


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_as_a_spreadsheet_saves_it_reads_like_a_clean_one(run, tmp_path, data):
    output = marked(run, tmp_path, data).stdout
    delimiter = ";" if b";" in data else "\t" if b"\t" in data else ","
    heading, *rows = csv.reader(io.StringIO(output), delimiter=delimiter)
    assert heading == ["student", "answer", "verdict", "findings", "message", "complete"]
    assert [(row[0].lstrip("'"), row[2]) for row in rows] == [(name, verdict) for name, _, verdict in ROWS]
    assert rows[1][1].startswith("3,606" if delimiter == ";" else "3.606")


def test_a_workbook_comes_back_as_one(run, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Quiz 3"], [], ["no.", "student", "Response 1"], *([7, name, answer] for name, answer, _ in ROWS)]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    result = run("check", PROBLEM, "--answers", "class.xlsx", "--output", "out.xlsx")
    assert "marked the column 'Response 1'" in result.stderr and "line 7 is unreadable" in result.stderr
    _, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    assert [[cell.value or "" for cell in row[:4]] for row in rows] == [[7, *row] for row in ROWS]
    assert not any(cell.data_type == "f" for row in rows for cell in row)


def test_a_stray_quotation_mark_spoils_one_row_only(run, tmp_path):
    result = marked(run, tmp_path, CLEAN.replace("Zoë,", 'Zoë,"').encode())
    assert [row[2] for row in csv.reader(io.StringIO(result.stdout))][1:4] == ["correct", "unreadable", "wrong"]


def test_files_stay_whole(run, tmp_path):
    assert marked(run, tmp_path, CLEAN.encode(), "--output", "class.csv").returncode == 2
    assert (tmp_path / "class.csv").read_text(encoding="utf-8") == CLEAN
    assert "no column headed 'answer'" in marked(run, tmp_path, b"a,b\n1,2\n", "--output", "out.csv").stderr
    assert not (tmp_path / "out.csv").exists()


def test_bytes_that_are_no_text_spoil_one_row_only(run, tmp_path):
    result = marked(run, tmp_path, CLEAN.encode().replace(b"-2e^", b"-2\x00\x81e^"))
    assert [row[2] for row in csv.reader(io.StringIO(result.stdout))][1:4] == ["correct", "rounded", "unreadable"]


def test_general_solutions_with_vectors(run, tmp_path):
    rows = ["A [1,1] e^(2t) + B [1,-1] e^(-2t)", "x = A cosh 2t + B sinh 2t, y = A sinh 2t + B cosh 2t", "[1,1] e^(2t)"]
    (tmp_path / "class.csv").write_text("name;answer\n" + "".join(f"Al;{row}\n" for row in rows))
    result = run("check", "x' = k y, y' = k x", "--set", "k=2", "--kind", "general", "--answers", "class.csv")
    _, *output = csv.reader(io.StringIO(result.stdout), delimiter=";")
    assert [row[1:3] for row in output] == [list(pair) for pair in zip(rows, ["correct", "correct", "wrong"])]


def test_a_matrix_as_the_problem(run, tmp_path):
    (tmp_path / "class.csv").write_text('answer\n"[1,t;0,1]"\n"[1,0;t,1]"\n')
    result = run("check", "[0 1; 0 0]", "--answers", "class.csv")
    assert [row[1] for row in csv.reader(io.StringIO(result.stdout))][1:] == ["correct", "wrong"]
