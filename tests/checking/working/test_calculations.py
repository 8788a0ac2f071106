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
