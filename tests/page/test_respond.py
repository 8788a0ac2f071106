"""What the page is told to show."""

import json
import re
import subprocess
import sys
from dataclasses import fields
from fractions import Fraction

import pytest

import symresp as sr
from symresp.page.examples import EXAMPLES
from symresp.page.messages import reworded
from symresp.page.parts import PARTS
from symresp.page.reply import Mathematics, Place, Prose
from symresp.page.request import Request
from symresp.page.respond import respond, respond_in_json
from symresp.printing.style import CHOICES, Style
from symresp.topics.registry import ENTRIES


def ask(part, room=345, **boxes):
    return respond(Request(part, boxes, room))


def latex(reply):
    assert reply.refusal is None
    return [block.latex for block in reply.blocks if isinstance(block, Mathematics)]


def copies(reply):
    return {copy.label: copy.text for copy in reply.copies}


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        ({"problem": "1/(s+2)"}, "f(t) = e^(-2t)"),
        ({"problem": "1/(s+1)", "input": "step"}, "y(t) = 1 - e^(-t)"),
        ({"problem": "1/(s+1)", "input": " ", "initial": "3"}, "y(t) = 3 e^(-t)"),
        ({"problem": "x' = y, y' = -x, x(0) = 0, y(0) = 1"}, "x(t) = sin(t)\ny(t) = cos(t)"),
        ({"problem": "y' + y = 0", "general": "yes"}, "y(t) = C1 e^(-t)"),
        ({"problem": "1/(s+a), where a = 2"}, "f(t) = e^(-2t)"),
        ({"problem": "1/s", "input": "step", "feedback": "1"}, "y(t) = 1 - e^(-t)"),
        ({"problem": "y' + y = 1", "initial": "3"}, "y(t) = 1 + 2 e^(-t)"),
        ({"problem": "y'' = 2", "initial": "1, 3"}, "y(t) = 1 + 3t + t^2"),
        ({"problem": "y' = u(t - 1)", "initial": "2"}, "y(t) = 2 + (t - 1) u(t - 1)"),
        ({"problem": "y' = 2x", "initial": "3", "variable": "x"}, "y(x) = 3 + x^2"),
        ({"problem": "y' + y = u", "initial": "3"}, "y(t) = 3 e^(-t)"),
        ({"problem": "y[n] = y[n-1] + 1", "initial": "4"}, "y[n] = 5 + n"),
        ({"problem": "y' + y = 0, y(0) = 2", "input": "step"}, "y(t) = 2 e^(-t)"),
        ({"problem": "y' + y = 0", "input": "step", "initial": "2"}, "y(t) = 2 e^(-t)"),
        ({"problem": "y' = u(t)", "input": "2t"}, "y(t) = t^2"),
        ({"problem": "Find the step response of 1/s.", "kind": "frequency", "input": "t"}, "y(t) = t"),
        ({"problem": r"\newcommand{\p}{2} \frac{1}{s+\p}"}, "f(t) = e^(-2t)"),
        ({"problem": "z/(z-2)"}, "x[n] = 2^n"),
        ({"problem": "1/(s+2)", "name": "v", "variable": "x"}, "v(x) = e^(-2x)"),
        ({"problem": "1/(3s)", "digits": "2", "decimal_comma": "yes"}, "f(t) ≈ 0,33"),
    ],
)
def test_results(boxes, expected):
    assert copies(ask("result", **boxes))["text"] == expected


def test_the_screen_breaks_lines_but_the_copy_does_not():
    reply = ask("result", room=120, problem="1/((s+1)(s+2)(s+3)(s+4))")
    assert "\\\\" in latex(reply)[0]
    assert "\\\\" not in copies(reply)["LaTeX"]


def test_cases_are_shown_only_where_there_are_several():
    assert "t  for a = 0" in copies(ask("cases", problem="1/(s(s+a))"))["text"]
    assert ask("cases", problem="1/(s(s+a))", assume="a > 0").blocks == ()
    assert ask("cases", problem="1/(s+1)").blocks == ()


def test_an_answer_in_x_settles_the_variable():
    assert ask("verdict", problem="y' + y = x", answer="x - 1 + e^(-x)").verdict == "correct"


def test_a_worked_solution_keeps_words_and_mathematics_apart():
    reply = ask("worked", problem="1/(s(s+1))")
    spans = [span for block in reply.blocks if isinstance(block, Prose) for span in block.spans]
    assert any(span.is_latex for span in spans)
    assert not any("$" in span.text or "\\" in span.text for span in spans if not span.is_latex)
    assert copies(reply)["LaTeX"] == sr.latex(sr.explain("1/(s(s+1))"))


@pytest.mark.parametrize(
    ("boxes", "place"),
    [
        ({"problem": " 1/(s+1"}, Place("problem", " 1/", "(", "s+1")),
        ({"problem": "1/(s+1)", "input": "sin(t"}, Place("input", "sin", "(", "t")),
        ({"problem": "1/(s+1)^2", "initial": "1, 2 @"}, Place("initial", "1, 2 ", "@", "")),
        ({"problem": "1/(s+1)", "answer": "(s+1"}, Place("answer", "", "(", "s+1")),
    ],
)
def test_an_error_has_its_box_and_place(boxes, place):
    refusal = ask("verdict", **{"answer": "1", **boxes}).refusal
    assert refusal.place == place
    assert "\n" not in refusal.message


@pytest.mark.parametrize("box", ["digits", "exact", "form", "kind", "width"])
def test_a_bad_option_is_named(box):
    message = ask("result", problem="1/s", **{box: "<b>"}).refusal.message
    assert box in message
    assert "internal" not in message


def test_every_option_of_the_style_has_a_control():
    controls = {control.name: control for control in ask("style").controls}
    assert set(controls) == {option.name for option in fields(Style)}
    assert controls["form"].choices == CHOICES["form"]
    assert controls["causal"].is_switch


def controls(**boxes):
    return {control.name: control for control in ask("options", **boxes).controls}


@pytest.mark.parametrize("key", ENTRIES)
def test_a_topic_shows_its_own_options_and_no_others(key):
    shown = controls(kind=key)
    assert shown.pop("kind").choices == tuple(ENTRIES)
    assert set(shown) == {option.name for option in ENTRIES[key].options} - {"variable"}


def test_the_options_follow_the_text():
    assert controls(problem="y' = 1")["general"].is_switch
    assert set(controls(problem="1/s")) == {"kind", "input", "initial", "until", "assume"}
    assert "input" in controls(problem="y' + y = f(t)")
    assert "input" not in controls(problem="y' + y = 1")
    assert "feedback" in controls(problem="1/s", input="step")


def test_the_routes_are_those_of_the_topic():
    def routes(**boxes):
        return ask("route", **boxes).controls[0].choices

    assert "variation" in routes(problem="y' + y = 1")
    assert "variation" not in routes(problem="1/s")
    assert "variation" in routes(problem="1/s", route="variation")


def test_an_option_that_does_not_apply_is_named_and_stays_in_view():
    boxes = {"problem": "1/s^2", "method": "tustin"}
    reply = ask("result", **boxes)
    assert latex(reply) == ["f(t) = t"]
    assert reply.warnings == ("“method” goes with sample, not with transform, so it is not used",)
    assert "method" in controls(**boxes)


def words(block):
    return "".join(f"${span.text}$" if span.is_latex else span.text for span in block.spans)


def test_copied_latex_has_the_formula_alone():
    reply = ask("result", problem="y' + y = 1")
    assert words(reply.blocks[-1]) == "from rest"
    assert copies(reply)["LaTeX"] == "y(t) = 1 - e^{-t}"


@pytest.mark.parametrize(
    "boxes", [{"problem": "1/(s+1)"}, {"problem": "1/(s+1)", "input": "step"}, {"problem": "y' + y = 1"}]
)
def test_until_ends_the_plot(boxes):
    assert "up to 17," in ask("plot", until="17", **boxes).blocks[0].description


@pytest.mark.parametrize(
    ("boxes", "warning"),
    [
        ({"problem": "t^2", "input": "step"}, "“input” goes with"),
        ({"problem": "y' + y = u(t)", "input": "impulse"}, "u is read as the input"),
    ],
)
def test_an_input_that_may_be_left_over_gets_a_warning_and_a_button(boxes, warning):
    reply = ask("result", **boxes)
    assert reply.blocks
    assert warning in reply.warnings[0]
    assert [button.boxes for button in reply.buttons] == [{"input": ""}]


@pytest.mark.parametrize(
    ("boxes", "named"),
    [
        ({"problem": "1/(s+1)", "input": "step", "dt": "1"}, "the question “sample”"),
        ({"problem": "1/(s + e^(-s))"}, "“until”"),
        ({"problem": "y' + y = x"}, "“variable”"),
        ({"problem": "y' + y = f(t), y(0) = 2", "input": "step"}, "clear “input”"),
        ({"problem": "y' + y = 0", "kind": "frequency"}, "“question”"),
        ({"problem": "1/(s+a)", "assume": "a = 2"}, "where a = 2"),
        ({"problem": "1/(s+a)", "kind": "metrics"}, "“assume”"),
        ({"problem": "1/(s+1)", "kind": "sample"}, "“dt”"),
        ({"problem": "rc.cir"}, "paste the text"),
        ({"problem": "t", "kind": "transform"}, "the question “signal”"),
        ({"problem": "1/(s+1)", "kind": "track", "reference": "1/(s+2)", "zeros": "5"}, "in “"),
    ],
)
def test_a_refusal_names_something_on_the_page(boxes, named):
    message = ask("result", **boxes).refusal.message
    assert named in message
    assert not re.search(r"\w\(\)|--\w|[a-z]{3}=", message)


def test_the_users_own_text_is_not_reworded():
    assert reworded("f(0)=1 and x--y cannot be read") == "f(0)=1 and x--y cannot be read"


def offers(**boxes):
    return {button.label: button for button in ask("offers", **boxes).buttons}


@pytest.mark.parametrize("problem", ["2/(s^2+3s+2)", "s^2 + 3s + 2", "y' + y = 1", "y' + y = f(t)"])
def test_each_offer_leads_to_its_own_result_without_a_warning(problem):
    start = {"problem": problem, "input": "t", "omega": "1", "general": "yes"}
    results = set()
    for label, button in offers(**start).items():
        boxes = {**start, **button.boxes}
        reply = ask("result", **boxes)
        assert (reply.refusal, reply.warnings) == (None, ())
        assert [name for name, other in offers(**boxes).items() if other.is_chosen] == [label]
        results.add(reply.blocks)
    assert len(results) == len(offers(**start)) > 1


def test_offers_suit_the_text():
    assert {"Step response", "Bode plot", "Stability", "Margins", "Root locus"} <= set(offers(problem="1/(s+1)"))
    assert list(offers(problem="s^2 + s + K")) == ["Inverse transform", "Stability"]
    assert "Block diagram" in offers(problem="E = R - Y, Y = E/s")
    assert offers(problem="t sin t") == offers(problem="Find the poles of 1/(s+1).") == {}


def test_values_for_a_plot_meet_the_assumptions():
    boxes = {"problem": "w^2/(s^2 + 2 zeta w s + w^2)", "assume": "0 < zeta < 1, w > 4"}
    values = {control.title: Fraction(control.placeholder) for control in ask("values", **boxes).controls}
    assert 0 < values.pop("ζ") < 1
    assert values.pop("w") > 4
    assert not values
    assert [control.title for control in ask("values", problem="K/(s+1)", kind="frequency").controls] == ["K"]
    assert ask("plot", problem="K/(s+1)^3", kind="nyquist").blocks
    assert ask("values", problem="K/(s+1)^3", kind="rlocus").controls == ()
    assert ask("values", problem="1/(s+a), where a = 2").controls == ()


def test_a_bad_value_for_a_plot_is_refused():
    assert ask("plot", problem="1/(s+a)", plot_a="2 +").refusal.place.box == "plot_a"
    assert "real numbers" in ask("plot", problem="1/(s+a)", plot_a="b").refusal.message


def test_a_growing_sequence_shows_its_first_terms():
    (terms,) = ask("terms", problem="z/(z^2 - z - 1)").blocks
    assert re.findall(r"\d+", words(terms))[:8] == ["0", "1", "1", "2", "3", "5", "8", "13"]
    top = re.search(r"to ([\d.e+]+)\.$", ask("plot", problem="z/(z-2)").blocks[0].description)[1]
    assert float(top) < 70  # so that 1 and 2 can be told from 0


def test_findings_are_typeset():
    finding = ask("verdict", problem="1/(s+1)^3", answer="t^2 e^(-t)").blocks[0].findings[0]
    assert words(finding).startswith("$t^{2} e^{-t}$ lacks the factor")
    assert words(finding).endswith(r"expected $t^{2} e^{-t}/2$.")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("So y = 1/2 e^(-t), as before.", r"So $y$ = $\frac{e^{-t}}{2}$, as before."),
        (r"$A \approx 0.5$", "$A$ ≈ $0.5$"),
        ("L{t} = 1/s^2", r"$\mathcal{L}\left\{t\right\}$ = $\frac{1}{s^{2}}$"),
        ("sY(s) - y(0) = 1", "$s Y(s) - y(0)$ = $1$"),
        ("<b>(", None),
    ],
)
def test_a_line_of_working_is_typeset_as_it_was_read(line, expected):
    marked = ask("verdict", problem="y' + y = 1", answer=f"y(0) = 0\n\n{line}").blocks[1]
    assert marked.number == 3
    shown = " ".join(words(marked.line).replace(r"\displaystyle ", "").split())
    assert shown == expected if expected else shown.endswith("> (")


def test_only_the_first_slip_stands_out():
    *lines, summary = ask("verdict", problem="y' + y = 1", answer="sY + Y = 1/s\nY = 2/(s(s+1))\ny = 7 + t").blocks
    assert [(x.verdict, x.is_first_slip) for x in lines] == [("correct", False), ("wrong", True), ("wrong", False)]
    assert "first slip is in line" in words(summary)


def test_a_hidden_result_is_in_no_part():
    boxes = {"problem": "7/(s+a)", "answer": "8 e^(-a t)"}
    shown, hidden = ({part: ask(part, **boxes, hide=hide) for part in PARTS} for hide in ("", "yes"))
    assert hidden["verdict"].verdict == "wrong"
    assert [part for part, reply in shown.items() if "7 e^" in str(reply) or "7e^" in str(reply)]
    assert [part for part, reply in hidden.items() if "7" in str(reply)] == ["understood"]


_EXAMPLES = [boxes for examples in EXAMPLES.values() for boxes in examples.values()]


def test_the_examples_cover_every_topic():
    assert {Request("result", boxes).entry.key for boxes in _EXAMPLES} == set(ENTRIES)


@pytest.mark.parametrize("boxes", _EXAMPLES, ids=lambda boxes: boxes["problem"])
def test_an_example_works(boxes):
    for part in ("understood", "result", "verdict", "terms", "values", "plot", "cases", "code"):
        reply = ask(part, **boxes)
        assert (reply.refusal, reply.warnings) == (None, ()), part


def test_json():
    reply = json.loads(respond_in_json('{"part": "result", "boxes": {"problem": "1/s^2"}, "width": 300}'))
    assert reply["blocks"] == [{"kind": "formula", "latex": "f(t) = t"}]


_PROBLEMS = [
    {"problem": "(s+3)/(s^2+2s+5)", "input": "step", "answer": "0.6 - 0.632 e^(-t) cos(2t + 0.322)"},
    {"problem": "s/(s^3+s+1)", "answer": "sqrt(t)"},
    {"problem": "y'' + y = δ(t - 1), y(0) = 1", "answer": "cos t"},
    {"problem": "1/(s(s+a))", "answer": "(1 - e^(-a t))/a"},
    {"problem": "y'' + a y = 1", "general": "yes"},
    {"problem": "y' + a y = f(t), y(0) = 1"},
    {"problem": "(1 - e^(1 - s))/(s - 1)"},
    {"problem": "y[n] - y[n-1]/2 = 1, y[-1] = 3", "answer": "2 - 0.5^n"},
    {"problem": "1/(s + 1)", "kind": "sample", "dt": "0.1"},
    {"problem": "[0 1; -2 -3]", "kind": "matrix"},
    {"problem": "t sin 2t", "answer": "4s/(s^2+4)^2"},
    {"problem": "10/(s(s+1))", "kind": "frequency"},
    {"problem": "s^3 + 2s^2 + s + K", "kind": "stability"},
    {"problem": "1/(s(s+1)^2)", "kind": "partfrac", "answer": "1/s"},
    {"problem": "y' + y = δ(t)", "kind": "jumps", "answer": "y(0+) = 1"},
    {"problem": "1/(s^2+s+1)", "kind": "metrics"},
    {"problem": "1/(s^2+s+1)", "kind": "metrics", "digits": "3"},
    {"problem": "1/((s+1)(s+2))", "kind": "track", "reference": "1/(s+3)", "zeros": "1"},
]
_WITHOUT_LIBRARIES = """
import sys

class Absent:
    def find_spec(name, path, target=None):
        if name in ("numpy", "matplotlib", "sympy", "mpmath"):
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, Absent)
from symresp.page.respond import respond_in_json
print(*map(respond_in_json, sys.stdin), sep="\\n")
"""


def test_no_part_needs_a_library_that_the_browser_lacks():
    requests = [json.dumps({"part": part, "boxes": boxes}) for boxes in _PROBLEMS + _EXAMPLES for part in PARTS]
    words = [sys.executable, "-c", _WITHOUT_LIBRARIES]
    replies = subprocess.run(words, input="\n".join(requests), text=True, stdout=subprocess.PIPE, check=True).stdout
    assert "internal error" not in replies
    assert replies.splitlines() == [respond_in_json(request) for request in requests]
