"""Each front end shows a doubtful reading beside its result."""

import json

import pytest

from symresp import doubts
from symresp.topics import systems
from tests.topics.front_ends import build, command, page

DOUBT = "50% of <this> has two readings"


@pytest.fixture(autouse=True)
def doubtful_systems(monkeypatch):
    read = systems.tf

    def tf(source, **options):
        if "41" in source:
            doubts.warn(DOUBT)
        return read(source, **options)

    monkeypatch.setattr(systems, "tf", tf)


def test_the_command_line_and_its_json():
    outcome = command("step", "41/s")
    assert (outcome.code, outcome.errors) == (0, f"symresp: warning: {DOUBT}") and "41t" in outcome.output
    assert json.loads(command("step", "41/s", "--format", "json").output)["warnings"] == [DOUBT]
    assert "warnings" not in json.loads(command("step", "1/s", "--format", "json").output)


def test_a_book_names_the_problem(tmp_path):
    outcome, (_, manual) = build(tmp_path, *({"system": f"{gain}/s", "input": "step"} for gain in (1, 41)))
    assert outcome.errors == f"symresp: warning: problem 'p1': {DOUBT}"
    assert manual.count("Warning") == 1 and r"50\% of" in manual


@pytest.mark.parametrize("first", ["understood", "plot", "result"])
def test_the_page_keeps_it_whichever_part_read_the_text(first):
    assert page("result", problem="1/s", input="step").warnings == ()
    page(first, problem="41/s", input="step")
    assert page("result", problem="41/s", input="step").warnings == (DOUBT,)


def test_a_doubt_of_the_reader_reaches_every_front_end_each_time(tmp_path):
    text = "mass y' + y = 1"
    for _ in range(2):
        assert "mass" in command("solve", text).errors
        assert "mass" in json.loads(command("explain", text, "--format", "json").output)["warnings"][0]
        assert "mass" in build(tmp_path, {"equation": text})[0].errors
        page("options", problem=text, initial="1")
        assert len(page("result", problem=text, initial="1").warnings) == 1
        assert page("result", problem="mass*y' + y = 1").warnings == ()
