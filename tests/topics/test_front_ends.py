"""Every topic in every front end. The expected values were worked out by hand."""

import json
import pickle
from dataclasses import fields
from pkgutil import resolve_name
from typing import NamedTuple

import pytest

import symresp as sr
from symresp.cli.options import flag_of
from symresp.topics.registry import ENTRIES, adapter_of, all_options, entry_of_result, pose
from tests.topics.front_ends import build, command, page


class Sample(NamedTuple):
    command: str
    source: str
    options: dict
    text: str  # a part of the result
    latex: str
    answers: tuple = ()  # a right and a wrong one; without them, the topic checks no answers
    is_worked: bool = True
    is_drawn: bool = True

    @property
    def flags(self):
        return [word for name, value in self.options.items() for word in (flag_of(name), value)]


SAMPLES = {
    "exercise": Sample(
        "ask", "Find the step response of 2/(s+2)", {}, "1 - e^(-2t)", "1 - e^{-2t}", ("1 - e^(-2t)", "2t")
    ),
    "system": Sample(
        "response", "2/s", {"input": "step", "feedback": 1}, "1 - e^(-2t)", "1 - e^{-2t}", ("1 - e^(-2t)", "2t")
    ),
    "equation": Sample(
        "solve", "y' + y = 1", {"initial": 3}, "1 + 2 e^(-t)", "1 + 2e^{-t}", ("1 + 2e^(-t)", "3e^(-t)")
    ),
    "transform": Sample("inverse", "1/(s+3)", {}, "e^(-3t)", "e^{-3t}", ("e^(-3t)", "e^(3t)")),
    "matrix": Sample("ss", "[0 1; 0 0]", {"initial": "0, 5"}, "5t", "5t", ("[5t; 5]", "[5; 5t]")),
    "sample": Sample("c2d", "1/s", {"dt": 3}, "3/(z - 1)", r"\frac{3}{z - 1}", ("3/(z - 1)", "3z/(z - 1)")),
    "signal": Sample("laplace", "t^2", {}, "2/s^3", r"\frac{2}{s^{3}}", ("2/s^3", "1/s^3")),
    "frequency": Sample("frequency", "7/s", {}, "7/ω", r"\frac{7}{\omega}", ("|G| = 7/ω", "|G| = 7ω")),
    "stability": Sample("stability", "1/(s-2)", {"feedback": 3}, "stable", "stable", ("stable", "unstable")),
    "partfrac": Sample(
        "partfrac",
        "2/(s(s+2))",
        {},
        "1/s - 1/(s + 2)",
        r"\frac{1}{s} - \frac{1}{s + 2}",
        ("1/s - 1/(s+2)", "1/s + 1/(s+2)"),
    ),
    "jumps": Sample("jumps", "y' + y = 17δ(t)", {}, "17", "17", ("y(0+) = 17", "y(0+) = 0"), is_drawn=False),
    "metrics": Sample(
        "metrics", "1/(s^2+s+1)", {"settling": "0.05"}, "3.62760", "3.62760", ("ζ = 1/2", "t_p = 3.5 s")
    ),  # 2π/√3
    "circuit": Sample(
        "circuit",
        "V1 a 0 {2 u(t)}\nR1 a b 1\nL1 b 0 1",
        {"quantity": "v(b)"},
        "2 e^(-t) V",
        r"2e^{-t}\ \mathrm{V}",
        ("2000e^(-t) mV", "2e^(-t) mV"),
    ),
    "track": Sample(
        "track", "1/((s+1)(s+2))", {"reference": "1/(s+2)", "zeros": 1}, "s + 1", "s + 1", ("C(s) = s + 1", "s + 2")
    ),
    "margin": Sample("margin", "30/(s(s+2)(s+5))", {}, "7/3", "{7}{3}", ("GM = 7/3", "PM > 45°")),
    "nyquist": Sample("nyquist", "4(s+1)/(s(s-2))", {}, "N = -1", "N = -1", ("Z = 0", "unstable")),
    "rlocus": Sample("rlocus", "K/(s(s+2)(s+4))", {"zeta": "1/2"}, "224/27", "{224}{27}", ("K = 224/27", "K = 48")),
    "errors": Sample("errors", "6/(s(s+2))", {}, "K_v = 3", "K_{v} = 3", ("K_v = 3", "K_v = 6"), is_drawn=False),
    "damp": Sample("damp", "9/(s(s+2))", {"feedback": 1}, "1/3", "{1}{3}", ("ζ = 1/3", "ω_n = 9")),
    "bandwidth": Sample("bandwidth", "2/(s+17)", {}, "17", "17", ("17 rad/s", "2")),
    "bode": Sample("bode", "34/(s(s+17))", {}, "-40", "-40", ("corner = 17", "K_0 = 34")),
    "kalman": Sample(
        "kalman",
        "[1 2; 0 3]",
        {"B": "[1; 1]"},
        "rank 1",
        "rank 1",
        ("not controllable", "controllable"),
        is_drawn=False,
    ),
    "place": Sample(
        "place",
        "[0 1; 0 0]",
        {"B": "[0; 1]", "poles": "-3, -7"},
        "21",
        "21",
        ("K = [21 10]", "[10 21]"),
        is_drawn=False,
    ),
    "canonical": Sample(
        "canonical", "1/(s^2+3s+17)", {}, "-17", "-17", ("A = [0 1; -17 -3]", "A = [0 1; -3 -17]"), is_drawn=False
    ),
    "diagram": Sample("diagram", "Y = 5 E/s, E = R - Y", {}, "5/(s + 5)", r"\frac{5}{s + 5}", ("5/(s+5)", "5/s")),
}
every_topic = pytest.mark.parametrize("key", ENTRIES)


def own_command(key, *more):
    sample = SAMPLES[key]
    words = [
        word for word in sample.flags if word not in ("--reference", "--quantity")
    ]  # the command has it as a positional
    return command(sample.command, sample.source, *words, *more)


@every_topic
def test_the_entry_and_the_adapter_agree(key):
    entry = ENTRIES[key]
    assert {option.name for option in entry.options} <= {field.name for field in fields(adapter_of(entry))}
    assert not entry.result_type or isinstance(resolve_name(entry.result_type), type)


@every_topic
def test_its_command(key, tmp_path):
    sample = SAMPLES[key]
    assert sample.text in own_command(key).output
    assert sample.latex in own_command(key, "--format", "latex").output
    stored = own_command(key, "--format", "json").output
    assert sample.text in json.loads(stored)["text"] and sr.from_json(stored) is not None
    if sample.is_drawn:
        assert b"addplot" in own_command(key, "--plot", tmp_path / "a.tex").files[tmp_path / "a.tex"]


@every_topic
def test_the_commands_check_and_explain(key):
    sample = SAMPLES[key]
    problem = [sample.source, "--topic", key, *sample.flags]
    if sample.answers:
        assert [command("check", *problem, answer).code for answer in sample.answers] == [0, 1]
    else:
        assert "cannot be checked" in command("check", *problem, "1").errors
    worked = command("explain", *problem)
    assert sample.text in worked.output if sample.is_worked else "no worked solution" in worked.errors


@every_topic
def test_the_page(key):
    sample = SAMPLES[key]
    boxes = {"problem": sample.source, "kind": key, **{name: str(value) for name, value in sample.options.items()}}
    assert page("understood", **boxes).blocks
    result = page("result", **boxes)
    assert sample.text in result.copies[1].text and not result.warnings
    assert bool(page("plot", **boxes).blocks) == sample.is_drawn
    assert bool(page("worked", **boxes).blocks) == sample.is_worked
    for answer, verdict in zip(sample.answers, ("correct", "wrong")):
        assert page("verdict", **boxes, answer=answer).verdict == verdict


@every_topic
def test_a_book(key, tmp_path):
    sample = SAMPLES[key]
    problem = {key: sample.source, **sample.options}
    outcome, (formulas, manual) = build(tmp_path, problem)
    assert sample.latex in formulas and sample.latex in manual
    assert ("tikzpicture" in manual) == sample.is_drawn
    for answer, code in zip(sample.answers, (0, 1)):
        assert build(tmp_path, {**problem, "answer": answer})[0].code == code


def test_a_manual_of_all_topics_compiles(tmp_path, pdflatex):
    _, (_, manual) = build(tmp_path, *({key: sample.source, **sample.options} for key, sample in SAMPLES.items()))
    assert not pdflatex(manual)


@pytest.mark.parametrize("key", [key for key, entry in ENTRIES.items() if entry.result_type and key != "matrix"])
def test_a_result_alone_finds_its_topic_in_python(key, tmp_path):
    sample = SAMPLES[key]
    result = pickle.loads(pickle.dumps(pose(ENTRIES[key], sample.source, sample.options).result))
    assert entry_of_result(result).key == key
    assert sample.text in json.loads(sr.to_json(result))["text"]
    for answer, verdict in zip(sample.answers, ("correct", "wrong")):
        assert sr.check(result, answer).verdict == verdict
    if sample.is_worked:
        assert sample.text in str(pickle.loads(pickle.dumps(sr.explain(result))))
    if sample.is_drawn:
        assert sr.plot(result, file=tmp_path / "a.tex").axes


@every_topic
def test_an_option_of_another_topic_is_refused_by_name(key, tmp_path):
    sample = SAMPLES[key]
    for name in ("period", "method", "unknown"):
        if ENTRIES[key].takes(name):
            continue
        (taker,) = [other.key for other in ENTRIES.values() if other.takes(name)]
        message = f"{name} goes with {taker}, not with {key}"
        assert f"--{message}" in command("explain", sample.source, "--topic", key, flag_of(name), "zoh").errors
        assert message in build(tmp_path, {key: sample.source, **sample.options, name: "zoh"})[0].errors
        with pytest.raises(sr.SymrespError, match=flag_of(name)):
            own_command(key, flag_of(name), "zoh")


def test_no_option_has_the_name_of_something_else():
    reserved = "name title text answer kind route cases plot style problem source set times code format topic output"
    assert not set(all_options()) & {*reserved.split(), *ENTRIES}
