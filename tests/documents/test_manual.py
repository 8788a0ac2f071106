"""Our own solutions manual is proofread as any book is. SYMRESP_SLIPS=1000 changes a digit in every proved formula."""

import os
import random
import re
import subprocess
import sys

import pytest

import symresp as sr
from symresp.documents import proofreading
from tests.reference import ROOT

_DIGIT = re.compile(r"(?<![0-9.])(?<!_)(?<!_\{)[1-9]")  # the first of a number that is no subscript


@pytest.fixture(scope="module")
def proofread_manual(tmp_path_factory):
    path = tmp_path_factory.mktemp("manual") / "manual.tex"
    command = ["build", ROOT / "examples" / "problems.toml", "-o", path.with_name("formulas.tex"), "--manual", path]
    subprocess.run([sys.executable, "-m", "symresp", *command], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proofreading, "SECONDS_PER_JOB", 300)  # the machine may be busy
        yield path.read_text(encoding="utf-8"), sr.proofread(path)


def test_it_has_no_alarm_and_is_mostly_proved(proofread_manual):
    _, report = proofread_manual
    print(report)
    assert report and not report.counts.follows, report
    assert report.counts.proved >= 0.8 * len(report.rows) > 160


def with_slip(lines, row, draw):
    """The row's section alone, with one digit of the formula changed, and the line and column of the formula in it."""
    line, start = lines[row.line - 1], row.column - 1
    end = line.find("$", start) if line[:start].endswith("$") else len(line)
    digits = list(_DIGIT.finditer(line, start, end))
    if not digits:
        return None
    digit = draw.choice(digits)
    headings = [index for index, text in enumerate(lines) if text.startswith((r"\section", r"\end{document}"))]
    first, last = max(x for x in headings if x < row.line), min(x for x in headings if x >= row.line)
    changed = f"{line[: digit.start()]}{int(digit[0]) % 9 + 1}{line[digit.end() :]}"
    return "\n".join([*lines[first : row.line - 1], changed, *lines[row.line : last]]), (row.line - first, row.column)


def test_a_changed_digit_is_caught(proofread_manual, tmp_path):
    text, report = proofread_manual
    draw, lines = random.Random(1), text.split("\n")
    slips = [slip for row in report.rows if row.verdict == "correct" and (slip := with_slip(lines, row, draw))]
    slips = draw.sample(slips, min(len(slips), int(os.environ.get("SYMRESP_SLIPS", 12))))
    for index, (section, _) in enumerate(slips):
        (tmp_path / f"{index}.tex").write_text(section, encoding="utf-8")
    found = {(os.path.basename(row.file), row.line, row.column): row for row in sr.proofread(tmp_path).rows}
    rows = [found.get((f"{index}.tex", *place)) for index, (_, place) in enumerate(slips)]
    missed = [row for row in rows if row is None or row.verdict != "wrong"]
    print(f"{len(missed)} of {len(slips)} are missed:", *(row and f"{row.text}: {row}" for row in missed), sep="\n")
    assert len(missed) < len(slips) / 4
