"""The topic that docs/architecture.md adds is reached through every front end."""

import json
import re
import sys

import pytest

import symresp as sr
import symresp.systems
import symresp.topics.adapters
from symresp.topics import entries
from symresp.topics.registry import ENTRIES
from tests.reference import ROOT
from tests.topics.front_ends import build, command, page


@pytest.fixture(autouse=True)
def level(tmp_path, monkeypatch):
    guide = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    *modules, entry = re.findall(r"^```python\n(.*?)^```", guide, re.S | re.M)
    packages = (symresp.systems, symresp.topics.adapters)
    for package, text in zip(packages, modules, strict=True):
        assert text.startswith(f"# {package.__name__.replace('.', '/')}/level.py")
        folder = tmp_path / package.__name__
        folder.mkdir()
        (folder / "level.py").write_text(text, encoding="utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    monkeypatch.setitem(ENTRIES, "level", eval(entry, dict(vars(entries))))
    yield
    for package in packages:
        sys.modules.pop(f"{package.__name__}.level", None)
        vars(package).pop("level", None)


def test_its_command(tmp_path, capsys):
    assert command("level", "1/(s+2)", "--height", 3).output == "G(s) = 1/(s + 2)\nL = 3/2"
    assert command("level", "1/(s+a)", "--set", "a=2", "--feedback", 1).output.endswith("L = 1/3")
    assert json.loads(command("level", "1/(s+2)", "--format", "json").output)["level"] == "1/2"
    assert b"addplot" in command("level", "1/(s+2)", "--plot", tmp_path / "y.tex").files[tmp_path / "y.tex"]
    with pytest.raises(SystemExit):
        command("--help")
    assert "the level after a step" in capsys.readouterr().out


def test_the_commands_check_and_explain():
    problem = ["1/(s+2)", "--topic", "level", "--height", 3]
    assert [command("check", *problem, answer).code for answer in ("3/2", "1/2")] == [0, 1]
    assert "leave 3/2" in command("explain", *problem).output
    assert "--height goes with level, not with transform" in command("explain", "1/s", "--height", 3).errors


def test_a_book(tmp_path):
    outcome, (formulas, manual) = build(tmp_path, {"level": "1/(s+2)", "height": 3, "answer": "3/2"})
    assert "1 printed answers verified" in outcome.output
    assert r"L = \frac{3}{2}" in formulas
    assert "Its modes decay" in manual and "tikzpicture" in manual


def test_the_page():
    boxes = {"problem": "1/(s+2)", "kind": "level", "height": "3", "answer": "1.5"}
    assert {control.name for control in page("options", **boxes).controls} == {"kind", "height", "feedback", "assume"}
    assert page("result", **boxes).blocks[0].latex == r"L = \frac{3}{2}"
    assert page("verdict", **boxes).verdict == "correct"
    assert page("plot", **boxes).blocks[0].kind == "picture"
    assert "leave 3/2" in page("worked", **boxes).copies[1].text


def test_python(tmp_path):
    from symresp.systems.level import Level

    result = Level(sr.tf("1/(s+2)").step())
    assert [sr.check(result, answer).verdict for answer in ("1/2", "2")] == ["correct", "wrong"]
    assert "leave 1/2" in str(sr.explain(result))
    assert sr.plot(result, file=tmp_path / "y.tex").axes[0].get_xlabel() == "$t$"
    assert sr.from_json(sr.to_json(result))["level"] == "1/2"
