"""Circuits in the front ends: files, plots, JSON, verdicts, words and worked solutions."""

import json
import subprocess
import sys

import pytest

import symresp as sr
from symresp.circuits.probes import probes_by_symbol, read_probe
from symresp.derivations.circuits.laplace import stage_equations, stage_transform
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.writing.page import Page
from symresp.model.wrapper import model_of
from symresp.printing.style import EXACT, PLAIN
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.syntax import tree
from symresp.topics.registry import ENTRIES, pose
from tests.circuits.test_ngspice import RandomCircuit
from tests.topics.front_ends import build, command, page

# By hand: C1 sees 3 kΩ, so τ = 3/8 s, and it ends at 9 V.
RC = "V1 a 0 DC 12\nSW1 a b closes=0\nR1 b c 4k\nC1 c 0 125u\nR2 c 0 12k\n"
# C1 starts at 8 V, and discharges through 6 Ω and 1 H: i = -8/((s + 1)(s + 5)).
RLC = "V1 a 0 12\nR1 a b 2\nSW1 b c opens=0\nL1 c d 1\nR3 d e 2\nC1 e 0 200m\nR2 c 0 4\n"
AC = "V1 a 0 AC 10 30 100\nR1 a b 3\nL1 b c 90m\nC1 c 0 2m\n"  # I = 10∠30°/(3 + 4j)
DC = "V1 a 0 12\nR1 a b 6\nR2 b 0 3\nI1 0 b 1\n"
LATER = "V1 a 0 8\nSW1 a b closes=0\nR1 b c 2\nC1 c 0 0.5\nSW2 c d closes=1500m\nR2 d 0 2\n"
FILTER = "V1 1 0 AC 1\nR1 1 2 10k\nR2 2 3 10k\nC1 2 4 20n\nC2 3 0 10n\nE1 4 0 opamp 3 4\n"
COUPLED = "V1 a 0 {6 u(t)}\nR1 a b 3\nL1 b 0 2\nL2 c 0 8\nR2 c 0 12\nK1 L1 L2 0.5\n"
HOSTILE = "V1 a$%_ 0 {u(t)}\nR&1 a$%_ \\input 1\nC#1 \\input 0 1\nL1 \\input 0 4\n"
PROBLEMS = [
    (RC, "v(c) i(R1)"),
    (RC, "z(c)"),
    (RC, "v(c)/V1"),
    (RC, "i(R1)/v(a)"),
    (RLC, "i(L1)"),
    (RLC, "jumps"),
    (RLC, "ss"),
    (AC, "i(R1)"),
    (AC, "phasor(i(R1))"),
    (AC, "thevenin(c)"),
    (DC, "thevenin(b)"),
    (DC, "i(R1)"),
    ("L1 a 0 3\nL2 a 0 3\n", "z(a)"),
    (LATER, "jumps(1.5)"),
    (LATER, "v(c)"),
    (FILTER, "phasor(v(4))"),
    (COUPLED, "v(c)"),
]


def result_of(netlist, quantity):
    return pose(ENTRIES["circuit"], netlist, {"quantity": quantity}).result


def test_the_command_reads_a_file(tmp_path):
    path = tmp_path / "rc.cir"
    path.write_text(RC.replace("4k", "R"), encoding="utf-16")
    output = command("circuit", path, "v(c)", "--set", "R=4 kΩ", "--at", "0").output
    assert output.endswith("v_c(t) = (9 - 9 e^(-8t/3)) V\nv_c(0) = 0 V")
    assert command("check", path, "9 - 9e^(-8t/3)", "--set", "R=4000").code == 0
    assert "cannot read" in command("circuit", tmp_path / "none.cir").errors
    assert "cannot be asked" in command("circuit", path, "p(R1)").errors


def test_a_problem_file_names_a_netlist_beside_it(tmp_path):
    (tmp_path / "rc.cir").write_text(RC)
    _, (formulas, _) = build(tmp_path, {"circuit": "rc.cir", "quantity": "v(c)"})
    assert r"(9 - 9e^{-8t/3})\ \mathrm{V}" in formulas


def test_the_page_tells_a_netlist_and_opens_no_file(tmp_path):
    assert "9 - 9 e^(-8t/3)" in page("result", problem=f"Find the voltage\n{RC}").copies[1].text
    (tmp_path / "rc.cir").write_text(RC)
    with pytest.raises(sr.SymrespError, match="no elements"):
        result_of(str(tmp_path / "rc.cir"), None)


def test_nothing_needs_sympy_and_nothing_else_needs_circuits():
    code = f"""
import sys
import symresp as sr
str(sr.solve("y' + y = 1")), str(sr.check("y' + y = 1", "1 - e^(-t)"))
assert not [name for name in sys.modules if "circuits" in name]
from symresp.topics.registry import ENTRIES, pose
for netlist, quantity in {PROBLEMS!r}:
    problem = pose(ENTRIES["circuit"], netlist, dict(quantity=quantity))
    sr.to_json(problem.result), str(problem.explained("auto")), problem.question(None)
assert "sympy" not in sys.modules and "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_current_and_a_voltage_have_an_axis_each():
    figure = pose(ENTRIES["circuit"], RC, {"quantity": "v(c) i(R1) v(b)"}).figure(PLAIN)
    labels = [(panel.x.label.text, panel.y.label.text) for panel in figure.panels]
    assert labels == [("t [s]", "v_c(t), v_b(t) [V]"), ("t [s]", "i_R1(t) [A]")]


def test_json_keeps_the_unit():
    current = sr.circuit(RC).i("R1")
    assert str(sr.from_json(sr.to_json(current))) == str(current)
    stored = json.loads(sr.to_json(sr.circuit(AC.replace(" 30 ", " 0 ")).phasor("i(R1)")))
    assert [stored[key] for key in ("kind", "real", "imag", "omega", "unit")] == ["phasor", "6/5", "-8/5", "100", "A"]


@pytest.mark.parametrize(("netlist", "quantity"), PROBLEMS[1:])
def test_what_is_printed_is_accepted(netlist, quantity):
    result = result_of(netlist, quantity)
    assert sr.check(result, str(result)) and sr.check(result, sr.latex(result))


@pytest.mark.parametrize(
    ("netlist", "quantity", "answer", "verdict"),
    [
        (RC, "v(c)", "v(c) = 9(1 - e^(-2.667t)) V", "rounded"),
        (RC, "v(c)", "v_C(t) = 9 - 9e^(-8t/3) A", "undecided"),
        (RC, "v(c)", "v_C(0-) = 0 V, v_C(∞) = 9 V, R_Th = 3 kΩ, tau = 375 ms", "correct"),
        (RC, "v(c)", "τ = 0.5 s", "wrong"),
        (RC, "v(c)", "i_R1(0+) = 3 mA", "correct"),
        (RC, "v(c)", "i_R1(0+) = 3 mV", "undecided"),
        (RC, "v(c)", "V_c(s) = 24/(s(s + 8/3))", "correct"),
        (RC, "v(c)", "V_c = 9", "undecided"),
        (RC, "i(R1)", "i = (0.75 + 2.25e^(-8t/3)) mA", "correct"),
        (RC, "i(R1)", "i = (0.75 + 2.25e^(-8t/3)) A", "wrong"),
        (AC, "i(R1)", "I_R1 = 2∠-23.13° A", "rounded"),
        (AC, "phasor(i(R1))", "I = 2∠23.13° A", "wrong"),
        (AC, "phasor(i(R1))", "V_C = 10∠-113.1° V", "rounded"),
        (AC, "thevenin(c)", "V_Th = 10∠-113.13° V, Z_Th = 3 - 9j Ω", "rounded"),
        (DC, "thevenin(b)", "V_Th = 6 V, R_Th = 2 Ω", "correct"),
        (DC, "thevenin(b)", "R_Th = 2 kΩ", "wrong"),
        (RLC, "jumps", "v_C(0-) = 12", "wrong"),
        (RLC, "ss", "A = [-6 -1; 5 0], B = [0; 0]", "correct"),
        (RLC, "ss", "A = [-6 1; 5 0]", "wrong"),
    ],
)
def test_verdicts(netlist, quantity, answer, verdict):
    assert sr.check(result_of(netlist, quantity), answer).verdict == verdict


@pytest.mark.parametrize(
    ("netlist", "words", "printed"),
    [
        (RC, "Find the voltage across the capacitor $C_1$ for t > 0.", "(9 - 9 e^(-8t/3)) V"),
        (RC, "Find $v_C(t)$, starting from rest.", "(9 - 9 e^(-8t/3)) V"),
        (RC, "Find the voltage between nodes b and c.", "(3 + 9 e^(-8t/3)) V"),
        (RC, "Find the time constant.", "3/8"),
        (RC, "Find $i_{R1}(0^+)$.", "3/1000"),
        (RC, "Find the transfer function from V1 to v(c).", "6/(3s + 8)"),
        (DC, "Find the Thévenin equivalent at terminals b and ground.", "v_Th(t) = 6 V\nZ_Th(s) = 2 Ω"),
        (AC, "Find the phasor of the current through R1.", "2∠-23.1301° A"),
        ("V1 1 0 6\nR1 1 2 1\nR2 2 0 2\n", "Find v(2).", "4 V"),
    ],
)
def test_words(netlist, words, printed):
    assert printed in str(sr.ask(f"Consider the circuit\n```spice\n{netlist}```\n{words}"))


@pytest.mark.parametrize(
    "words", ["Find i(L1), starting from rest.", "Find i(L1) when R1 = 3.", "Find the power in R1."]
)
def test_words_that_the_netlist_does_not_bear_out_are_refused(words):
    with pytest.raises(sr.SymrespError):
        sr.ask(f"```spice\n{RLC}```\n{words}")


@pytest.mark.parametrize(
    ("netlist", "quantity", "lines"),
    [
        (RC, "v(c)", ["v_c(∞) = R_2 v_s/(R_1 + R_2) = 9 V", "R_Th = R_1 R_2/(R_1 + R_2) = 3000 Ω", "= 0.375 s"]),
        (RLC, "i(L1)", ["v_C1(0⁻) = R_2 v_s/(R_1 + R_2) = 8 V", "s C_1 V_e(s) - C_1 v_C1(0⁻) = 0", "-8/((s + 1)"]),
        (AC, "i(R1)", ["(V_c - V_b)/(j ω L_1) + j ω C_1 V_c = 0", "(V_c - V_b)/(9j) + 0.2j V_c = 0"]),
        (LATER, "v(c)", ["v_C1 = 8(1 - e^(-3/2)) V", "4 + 4(1 - 2 e^(-3/2)) e^(-2t)"]),
        (FILTER, "v(4)/V1", ["V_3(s) = V_4(s)", "1/(R_1 R_2 C_1 C_2 s^2 + C_2 (R_1 + R_2)s + 1)"]),
    ],
)
def test_each_method(netlist, quantity, lines):
    worked = str(sr.explain(result_of(netlist, quantity)))
    assert [line for line in lines if line not in worked] == []


def test_worked_solutions_compile(pdflatex):
    problems = [pose(ENTRIES["circuit"], x, {"quantity": y}) for x, y in [*PROBLEMS, (HOSTILE, None)]]
    body = "\n\n".join(sr.latex(problem.explained("auto")) for problem in problems)
    assert not pdflatex(rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}")


@pytest.mark.parametrize("seed", [1, 2, 4, 5, 6, 7, 8])
def test_the_solver_satisfies_the_written_equations(seed):
    drawn = RandomCircuit(seed)
    lines = [line.replace("PULSE(0 2 0 0.25 0.25 0.5 1.5)", "2") for line in drawn.ours]
    timetable = model_of(sr.circuit("\n".join(lines)))
    page, network = Page(timetable.scope.context, EXACT), timetable.network
    lettering, stage = Lettering(page, timetable), len(timetable.times) - 1
    probes = [read_probe(network, text) for text in (*drawn.probes, "i(Rin)")]
    written = stage_equations(lettering, stage, probes).with_values()
    known = {page.transform(name): probe for name, probe in probes_by_symbol(network).items()}

    def solved(node):
        transform = stage_transform(lettering, stage, known[node]) if node in known else None
        return transform and quotient_tree(transform, page.base, Numerals())

    equations = [*written.at_nodes().values(), *written.of_branches().values(), *written.of_probes()]
    assert len(equations) >= len(drawn.nodes) - 2
    for left, right in (equation.operands for equation in equations):
        residue = tree.rewrite(tree.Sum((left, tree.Neg(right))), solved)
        assert not transform_of(residue, Scope(page.context)).top
