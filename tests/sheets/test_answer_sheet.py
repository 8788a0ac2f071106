import datetime
import subprocess
import sys
from functools import partial

import openpyxl
import pytest

from symresp import SymrespError
from symresp.checking.claims.question import Question
from symresp.sheets.answer_sheet import read_sheet
from symresp.sheets.csv_files import csv_text
from symresp.sheets.marked_sheet import marked_rows
from symresp.sheets.marking import marks_of
from symresp.sheets.rows import Row
from symresp.topics.quantities.values import of_value


@pytest.fixture
def sheet_of(tmp_path):
    def read(text, column=None):
        (tmp_path / "class.csv").write_text(text, encoding="utf-8")
        return read_sheet(tmp_path / "class.csv", column)

    return read


def question_about(problem):
    return Question(of_value(problem))


def marks(sheet, problem):
    pose = partial(question_about, problem)
    return [row.mark for row in marked_rows(sheet, False, partial(marks_of, pose, progress=len))]


@pytest.mark.parametrize("key", ["Answer key", "Solution", "Answers (model)", "Right answer", "Response time"])
def test_the_key_is_never_marked_for_the_answers(sheet_of, key):
    text = f"name,y(t),{key}\nAl,e^(-2t),e^(-t)\nBo,0,e^(-t)\n"
    with pytest.raises(SymrespError, match=r"y\(t\).*--column"):
        sheet_of(text)
    assert sheet_of(text, "y(t)").column == 1


@pytest.mark.parametrize(
    ("heading", "column", "remark"),
    [
        ("name,answer,Answer key", 1, None),
        ("name,Response 1,Right answer 1", 1, "'Response 1'"),
        ("name,Solution", 1, "'Solution'"),
        ("name,y(t),answer", 2, "'answer', not 'y(t)'"),
    ],
)
def test_a_column_that_is_not_plainly_the_one_is_named(sheet_of, heading, column, remark):
    sheet = sheet_of(heading + "\nAl" + ",e^(-t)" * heading.count(","))
    assert sheet.column == column
    assert remark in sheet.remarks[0] if remark else not sheet.remarks


def test_a_dash_is_no_answer(sheet_of):
    assert {mark.reason for mark in marks(sheet_of("name,answer\nAl,-\nBo,'-\nCy,"), "1/s")} == {"there is no answer"}


def test_the_commas_of_a_list_stay(sheet_of):
    sheet = sheet_of("name;answer\nAl;{1,2,3}\nBo;{1,2,4}\nCy;δ[n] + 2,000 δ[n-1] + 3,0 δ[n-2]")
    assert [mark.verdict for mark in marks(sheet, "1 + 2/z + 3/z^2")] == ["correct", "wrong", "correct"]


def test_decimal_commas_are_settled_by_the_sheet(sheet_of):
    rows = 'name,answer\nAl,"1,125 e^{-1,125(t-1,5)} u(t-1,5)"\nBo,"{1,2,3}"\n'
    problem = "9/(8s+9) e^(-3s/2)"
    assert "ambiguous" in marks(sheet_of('name,answer\nAl,"1,125 t"\nBo,"{1,2,3}"'), problem)[0].reason
    assert marks(sheet_of(rows + 'Cy,"0,5"'), problem)[0].verdict == "correct"


def test_what_excel_makes_of_typed_answers(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Key"
    book.active.append(["answer"])
    answers = book.create_sheet("Class")
    for value in ["answer", 0.5, "=-(-1/2)*EXP(0*t)", datetime.date(2026, 1, 2), 2]:
        answers.append([value])
    book.save(tmp_path / "class.xlsx")
    sheet = read_sheet(tmp_path / "class.xlsx")
    assert "'Class' only, and not 'Key'" in sheet.remarks[0]
    assert [mark.verdict for mark in marks(sheet, "1/(2s)")] == ["correct", "correct", "unreadable", "wrong"]


@pytest.mark.parametrize(("data", "cause"), [(b"PK\x03\x04 cut", "damaged"), (b"\xd0\xcf\x11\xe0", "old format")])
def test_a_workbook_that_cannot_be_read(tmp_path, data, cause):
    (tmp_path / "class.xlsx").write_bytes(data)
    with pytest.raises(SymrespError, match=cause):
        read_sheet(tmp_path / "class.xlsx")


def test_no_formula_begins_under_another_separator():
    assert csv_text([Row(1, ["=1", "[1,-1;-2,3]", "a,=1", "b\t+1"])], ";") == "'=1;\"[1,-1;-2,3]\";a,'=1;b\t'+1\n"


def test_openpyxl_is_loaded_only_for_a_workbook():
    program = "import sys, symresp.sheets.marked_sheet; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_markdown_fence_is_no_row(sheet_of):
    assert sheet_of("```csv\nname,answer\nAl,1\n```\n").cells(1) == ["1"]
