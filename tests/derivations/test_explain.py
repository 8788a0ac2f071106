"""Inverse transforms, responses and initial-value problems."""

import pickle
import random
import re

import pytest

import symresp as sr
from symresp.printing.style import PLAIN
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from tests.derivations.reader import Reader, relations_of, verify
from tests.reference import exact, s

VALUES = {"a": 1.5, "w": 2, "zeta": 0.25, "R": 0.5, "L": 2, "C": 0.25}
PROBLEMS = [  # the arguments of explain, and by hand the transform of the output
    (("(s+3)/(s^2+2s+5)", 1, [1, 0]), "(s^2+3*s+3)/(s*(s^2+2*s+5))"),
    (("(s^4+4)/((s+1)^3(s+2))",), "(s^4+4)/((s+1)^3*(s+2))"),
    (("y'' + 4y = cos 2t, y'(0) = 1",), "(s^2+s+4)/(s^2+4)^2"),
    (("2y' + y = x', x = e^(-t), y(0) = 3",), "(6+s/(s+1))/(2*s+1)"),
    (("10/(s^3+6s^2+8s+10)", 1), "10/(s*(s^3+6*s^2+8*s+10))"),
    (("(s+2)/((s^2+3s+1)^2 (s+1))",), "(s+2)/((s^2+3*s+1)^2*(s+1))"),
    (("(s+2)/(s^3+s+1)^2",), "(s+2)/(s^3+s+1)^2"),
    (
        ("(3s^4+2s^3+s^2+2s+3)/((s+1)^2(s+2)(s+4)^4(s+7)^2)",),
        "(3*s^4+2*s^3+s^2+2*s+3)/((s+1)^2*(s+2)*(s+4)^4*(s+7)^2)",
    ),
    (("1/(s+a)", "u(t) - u(t-2)"), "(1-exp(-2*s))/(s*(s+a))"),
    (("w^2/(s^2+2 zeta w s+w^2)", 1), "w^2/(s*(s^2+2*zeta*w*s+w^2))"),
    (("y'' + y = δ(t) + δ(t - 1), y(0) = 1",), "(s+1+exp(-s))/(s^2+1)"),
    (("(s+3)/(s+1)", "2 + u(-t)"), "(2*(s+3)/s-3)/(s+1)"),
    (("y' + y = δ(t), y(0+) = 3",), "3/(s+1)"),
]
MORE = [
    "1/(s+2)",
    "3",
    "0",
    "(2s+7)/(s^2+4s+13)",
    "s^2/(s^2+2s+5)",
    "(s+1)/((s+1)(s+2)(s+3))",
    "1/((2s+1)^2 (3s+1))",
    "(s+1)/(4s^2+4s+5)",
    "(s^3+1)/(s^2+2s+2)^2",
    "(s+2)/(s^2+1)^3",
    "1/((s^2+1)(s^2+4))",
    "1/(s^4+1)",
    "1/(s^2-2)",
    "1/(s (s-j))",
    "1/(s (s^2+0.5s+2))",
    "1/(s (s^2+1) (s^3+a s+1))",
    "1/s + 2/(s^2+9) - (s+2)/(s^2+2s+2)",
    "1/(s(s+1)) + 1/(s+3)",
    "s e^(-2s)/(s+1) + e^(-s)/(s^2+4) + e^(-3s)/(s^2+2s+5)",
    "R C v' + v = V",
    "L C q'' + R C q' + q = 1",
    "y'' + 3a y' + y = 1, a > 1",
    "x' = y, y' = -x, x(0) = 1",
    "x' = -2x + y + u(t-1), y' = x - 2y, y(0) = 1",
    "x' = y, y' = z, z' = -6x - 11y - 6z, x(0) = 1",
    "y'' + y = f(t), f(t) = t for t < 1, 1 otherwise",
    "y' + y = t^2 u(t-1), y(0) = 2",
    "y'' + 2y' + 2y = sin(t) u(t - pi)",
    "y' + y = sin(t)^2",
    "4 = 2y' + y, y(0) = 1",
    "1/(s (s^2 - 2s - 1))",
    "T' + 2T = t e^(-t) cos t",
]


def flat(worked):
    return re.sub(r"\s+", " ", str(worked))


@pytest.mark.parametrize("route", ["auto", "kappa"])
@pytest.mark.parametrize(("arguments", "transform"), PROBLEMS, ids=[problem[0][0] for problem in PROBLEMS])
def test_each_printed_equality_holds_and_the_transform_is_that_by_hand(arguments, transform, route):
    reader = verify(sr.explain(*arguments, route=route), values=VALUES)
    wanted = exact(transform).subs(s, 3).subs(VALUES)
    assert reader.function("Y" if "Y" in reader.transforms else "F", {})(3) == pytest.approx(complex(wanted), rel=1e-5)


@pytest.mark.parametrize("problem", MORE)
def test_each_printed_equality_holds(problem):
    verify(sr.explain(problem), values=VALUES)


@pytest.mark.parametrize("problem", MORE[:22:2])
def test_each_equality_of_the_kappa_route_holds(problem):
    verify(sr.explain(problem, route="kappa"), values=VALUES)


def test_random_transforms():
    chance = random.Random(14)
    for _ in range(12):
        factors = [f"({chance.randint(1, 2)}s + {k})^{chance.randint(1, 2)}" for k in chance.sample([1, 3, 5], 2)]
        factors.append(f"(s^2 + {chance.randint(0, 2)}s + {chance.randint(2, 6)})^{chance.randint(1, 2)}")
        top = " + ".join(f"{chance.randint(1, 9)}s^{k}" for k in range(chance.randint(1, 5)))
        verify(sr.explain(f"({top})/({' '.join(chance.sample(factors, 2))})"))


@pytest.mark.parametrize("options", [{"exact": True}, {"digits": 5}, {"form": "phase"}, {"name": "v"}])
@pytest.mark.parametrize("problem", ["(s+3)/(s(s^2+2s+5))", "1/(s(s^3+s+1))"])
def test_it_holds_in_each_style(problem, options):
    verify(sr.explain(problem), PLAIN.but(**options))


def test_a_loop_is_a_geometric_series():
    verify(sr.explain("y' + y(t-1) = 1", until=3), until=3)


def test_a_slip_in_any_number_would_be_noticed():
    relations = relations_of(sr.explain("(s+3)/(s(s^2+2s+5))"))
    for place, relation in enumerate(relations):
        if relation.operands[0] == tree.S or relation.operands[0] in (tree.Name("a"), tree.Name("omega")):
            continue
        for side, node in enumerate(relation.operands[1:], 1):
            operands = (*relation.operands[:side], tree.Sum((node, tree.ONE)), *relation.operands[side + 1 :])
            slipped = [*relations[:place], tree.Relation(operands, relation.operators), *relations[place + 1 :]]
            with pytest.raises(AssertionError):
                Reader(slipped).check()


def test_a_quadratic_is_matched_completed_and_split():
    text = flat(sr.explain("(s+3)/(s(s^2+2s+5))"))
    steps = [
        "A/s + (B s + C)/(s^2 + 2s + 5)",
        "cover up",
        "2A + C = 1",
        "complete the square",
        "(s + 1)/((s + 1)^2 + 4)",
    ]
    places = [text.index(step) for step in steps]
    assert places == sorted(places) and "s^3" not in text and "actor the" not in text


def test_a_transform_from_the_table_takes_one_step():
    assert len(relations_of(sr.explain("3/(s+2)"))) == 4  # itself, the pair, the pair's letter, and the answer


def test_a_piecewise_input_is_written_with_steps_and_then_shifted():
    text = flat(sr.explain("y' + y = f(t), f(t) = t^2 for t > 1, 0 otherwise"))
    assert text.index("t^2 u(t - 1)") < text.index("((t - 1)^2 + 2(t - 1) + 1) u(t - 1)") < text.index("shift rule")


def test_the_problem_keeps_its_names():
    assert "h(t) =" in flat(sr.explain("H(s) = 1/(s(s+1))"))
    text = flat(sr.explain("A y' + B y = Y"))
    assert "K_1/s + K_2/(A s + B)" in text and "Y(s)" not in text


def test_a_system_is_solved_for_all_unknowns_or_for_one():
    text = flat(sr.explain("x' = y, y' = -x, x(0) = 1"))
    assert "x(t) = cos(t)" in text and "y(t) = -sin(t)" in text
    assert "x(t) =" not in flat(sr.explain("x' = y, y' = -x, x(0) = 1", unknown="y"))


def test_the_kappa_route_reproduces_the_papers_example():
    worked = sr.explain("(3s^4+2s^3+s^2+2s+3)/((s+1)^2(s+2)(s+4)^4(s+7)^2)", route="kappa")
    values = {name: to_text(node) for name, node in Reader(relations_of(worked)).letters.items()}
    assert [values[f"kappa_{k}"] for k in range(4, 8)] == ["-17/11664", "-17/5832", "-1/324", "-1/162"]
    assert [values[f"mu_{k}"] for k in range(4, 8)] == ["1919/3888", "-2801/1944", "235/108", "-217/54"]


def test_it_can_be_pickled():
    worked = sr.explain("1/(s+1)", "step")
    assert {pickle.loads(pickle.dumps(worked))} == {worked}


def test_markdown_and_latex(pdflatex):
    worked = [sr.explain(*arguments) for arguments, _ in PROBLEMS]
    worked += [sr.explain(*arguments, route="kappa") for arguments, _ in PROBLEMS[:6]]
    worked += [sr.explain("x' = 3x - y + t, y' = x + y", general=True), sr.explain("y' + y = f(t)")]
    loop = sr.feedback("K/(s(s+1)(s+2))")
    worked += map(sr.explain, ["[0 1; -5 -2]", "|sin t|", loop.stability(), loop.subs(K=2).frequency_response()])
    assert all(x._repr_markdown_().count("$") % 2 == 0 and "align*" not in x.markdown() for x in worked)
    body = "\n\n".join(map(sr.latex, worked))
    assert not pdflatex(
        f"\\documentclass{{article}}\\usepackage{{amsmath}}\\sloppy\\begin{{document}}\n{body}\n\\end{{document}}"
    )


def test_the_input_is_stated_with_its_past():
    assert "from rest" in flat(sr.explain("(s+3)/(s+1)", "u(t)"))
    assert "x(0⁻) = 3" in flat(sr.explain("(s+3)/(s+1)", "2 + u(-t)"))
