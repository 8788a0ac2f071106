"""Programs and files of each release give what that release gave. `make lint` checks the types of the programs."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import symresp as sr
from tests.promises import release_1, release_2
from tests.promises.values import command, is_same, parts_of, plain

DATA = Path(__file__).parent / "data"
PROGRAMS = {"release_1": release_1, "release_2": release_2}
RECORDED = {name: json.loads((DATA / f"{name}.json").read_text(encoding="utf-8")) for name in PROGRAMS}


@pytest.mark.filterwarnings("ignore::symresp.ReadingWarning")
@pytest.mark.parametrize("release, part", [(name, part) for name, x in PROGRAMS.items() for part in parts_of(x)])
def test_a_program_gives_the_same_values(release, part):
    run = parts_of(PROGRAMS[release])[part]()
    for value, wanted in zip(run, RECORDED[release][part], strict=True):
        assert is_same(plain(value), wanted), f"{release}.py:{run.gi_frame.f_lineno} gives {value}"


@pytest.mark.parametrize("release", PROGRAMS)
def test_stored_results_open(release):
    for stored in RECORDED[release]["stored"]:
        assert is_same(plain(sr.from_json(json.dumps(stored["json"]))), stored["value"]), stored["json"]["text"]


@pytest.mark.parametrize("release", PROGRAMS)
def test_commands_keep_their_codes_keys_and_values(release):
    for arguments, wanted in zip(PROGRAMS[release].COMMANDS, RECORDED[release]["commands"], strict=True):
        found = command(arguments)
        assert found["code"] == wanted["code"] and set(found["keys"]) >= set(wanted["keys"]), arguments
        assert is_same(found["value"], wanted["value"]), arguments


@pytest.mark.parametrize("release", PROGRAMS)
def test_a_problem_file_builds_with_its_answers_accepted(release, tmp_path):
    problems, output = DATA / f"{release}.toml", tmp_path / "formulas.tex"
    subprocess.run(
        [sys.executable, "-m", "symresp", "build", problems, "--output", output, "--manual"], check=True, cwd=tmp_path
    )
    written = output.read_text(encoding="utf-8")
    assert all(problem["name"] in written for problem in tomllib.loads(problems.read_text(encoding="utf-8"))["problem"])


def test_a_stored_loop_with_two_hundred_delays_opens():
    stored = (DATA / "release_1-loop.json").read_text(encoding="utf-8")
    assert sr.from_json(stored)(15.0) == pytest.approx(0.5, abs=1e-9)
