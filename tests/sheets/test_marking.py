import os
import time

import pytest

from symresp.checking.claims.question import Question
from symresp.sheets.marking import marks_of
from symresp.topics.quantities.values import of_value


class Unreliable:
    """Judges as usual, except for three answers."""

    def __init__(self):
        self.question = Question(of_value("1/(s+1)"))

    def prepare(self):
        self.question.prepare()

    def verdict(self, answer):
        if answer == "hang":
            time.sleep(600)
        if answer == "crash":
            os._exit(1)
        assert answer != "fault"
        return self.question.verdict(answer)


@pytest.mark.parametrize("has_fork", [True, False])
def test_no_answer_costs_the_others(monkeypatch, has_fork):
    if not has_fork:
        monkeypatch.delattr(os, "fork")
    expected = {
        "hang": "undecided",
        "e^(-t)": "correct",
        "crash": "fault",
        "e^(-2t)": "wrong",
        "fault": "fault",
        "e^(": "unreadable",
        "exp(-t)": "correct",
    }
    marks = marks_of(Unreliable, list(expected), lambda stage: None, seconds=2)
    assert {answer: mark.verdict for answer, mark in marks.items()} == expected
    assert "AssertionError" in marks["fault"].reason and "2 s" in marks["hang"].reason


def test_where_no_process_can_be_started(monkeypatch):
    def refuse():
        raise OSError("no processes here")

    monkeypatch.setattr(os, "fork", refuse)
    marks = marks_of(Unreliable, ["fault", "e^(-t)"], lambda stage: None)
    assert [mark.verdict for mark in marks.values()] == ["fault", "correct"]
