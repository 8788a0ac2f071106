import pytest

from symresp.errors import ParseError
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import Fraction, Group, Integral, Matrix


def outline(clauses):
    """Structure as text, with one space between factors and one kind of bracket."""
    parts = []
    for clause in clauses:
        relations = ["", *(f" {relation} " for relation in clause.relations)]
        link = "" if not parts else "; " if clause.link in ",;" else f" {clause.link} "
        parts.append(link + "".join(relation + side(x) for relation, x in zip(relations, clause.sides)))
    return "".join(parts)


def side(expression):
    return "".join("+-"[x.is_negated] + " ".join(map(factor, x.factors)) for x in expression).removeprefix("+")


def factor(x):
    match x.base:
        case Group(_, clauses):
            text = f"({outline(clauses)})"
        case Fraction(top, bottom):
            text = f"frac({side(top)}, {side(bottom)})"
        case Matrix(rows):
            text = str([[side(entry) for entry in row] for row in rows]).replace("'", "")
        case Integral(body, dummy, lower, upper):
            text = f"int({side(body)}, {dummy}, {side(lower)}, {side(upper)})"
        case _:
            text = x.base.text
    text += f"_({side(x.subscript)})" if x.subscript else ""
    text += "'" * x.primes + (f"@{x.variable}" if x.variable else "")
    return x.operator + "-" * x.is_negated + text + (f"^{factor(x.exponent)}" if x.exponent else "")


@pytest.mark.parametrize(
    ("typed", "structure"),
    [
        ("a(t-1) sin 2t", "a (t-1) sin 2 t"),
        (r"{1 \over {s^2} + {a \over b}}", "(frac(1, (s^2)+(frac(a, b))))"),
        (r"\frac12 \nicefrac\pi{4} \frac ab", "frac(1, 2) frac(π, 4) frac(a, b)"),
        (r"\omega^2_n {x}'_1 a_{n-1}", "ω_{n}^2 x_{1}' a_(n-1)"),
        (r"L\frac{\mathrm{d}^2 q}{\mathrm{d}t^2} + Rdq/dt + {d\over dx}", "L q''@t+R q'@t+D'@x"),
        ("diff(y(x),x$3) + D[y[x],{x,2}] + (D@@2)(y)(1)", "y'''@x (x)+y''@x (x)+y'' (1)"),
        (r"\left.\frac{dy}{dt}\right|_{t=0} = y(0^-)", "y'@t (0) = y (0-)"),
        (r"\int_0^t (t-v) y(v)\,dv + 1", "int((t-v) y (v), v, 0, t)+1"),
        ("int(y(v), v=0..t) - Integral(v, (v, 1, 2))", "int(y (v), v, 0, t)-int(v, v, 1, 2)"),
        ("[1 -2; a - b 3]", "[[1, -2], [a-b, 3]]"),
        (r"\left(\begin{array}{cc} 1 & -2 \\ -3 & 4 \end{array}\right)", "([[1, -2], [-3, 4]])"),
        (r"\left\{\begin{array}{ll} 1, & t<2 \\ -1 & \text{else.} \end{array}\right.", "(1; t < 2; -1 for true)"),
        (r"x' &= y \\ &\quad + 1 \\ -y' &= x \qquad x(0) = 2.", "x' = y+1; -y' = x; x (0) = 2"),
        ("x'=1,2y'=0,5", "x' = 1; 2 y' = 0.5"),
        ("t on [0,1), |a| |b|", "t for 0 ≤ variable < 1; (a) (b)"),
        ("dsolve({Eq(y', 1), y(0)=2}, y(t))", "y' = 1; y (0) = 2"),
    ],
)
def test_structure_is_found_without_the_meaning_of_names(typed, structure):
    assert outline(structure_of(typed)) == structure


@pytest.mark.parametrize(
    ("typed", "position"),
    [
        ("[1 2; 3]", 0),
        (r"1+\int_0^t f", 2),
        ("d^2y/dt", 0),
        (r"\sum_{k=0} k", 0),
        ("(1]", 2),
        ("|a", 2),
        ("1 for", 5),
    ],
)
def test_broken_structure_is_refused_at_its_place(typed, position):
    with pytest.raises(ParseError) as error:
        structure_of(typed)
    assert error.value.position == position
