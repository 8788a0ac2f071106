import pytest

from symresp.errors import ParseError
from symresp.parsing.claims.nodes import Domain, Glossary
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.formulas import parse_sequence, parse_time, parse_transform, parse_value
from symresp.parsing.kinds import kind_of
from symresp.parsing.problems import hints_for, parse_problem
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Number, Relation

SIGNS = {tree.Sum: "+", tree.Product: "*", tree.Ratio: "/", tree.Power: "^"}


def shown(node):
    """A tree with every operation written. A signal has its argument in square brackets."""
    parts = [shown(child) for child in tree.children(node)]
    match node:
        case Number(value):
            return str(value)
        case Name(name):
            return name
        case Constant(name):
            return "%" + name
        case Applied(name, order):
            return name + "'" * order + f"[{''.join(parts)}]"
        case Call(function):
            return f"{function}({', '.join(parts)})"
        case Relation(_, operators):
            return parts[0] + "".join(f" {operator} {part}" for operator, part in zip(operators, parts[1:]))
        case tree.Neg():
            return "-" + parts[0]
    return "(" + SIGNS[type(node)].join(parts).replace("+-", "-") + ")"


def statements(text):
    return "; ".join(map(shown, parse_problem(text).nodes))


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("q' = i, Ri + q/C = V", "q'[] = i[]; ((R*i[])+(q[]/C)) = V"),
        ("Ri + q/C = V, q' = i", "((R*i[])+(q[]/C)) = V; q'[] = i[]"),
        ("y' = tH(t-1) + u_2(t)", "y'[] = ((t*step((t-1)))+step((t-2)))"),
        ("y'' = xe^x, y(pi/4) = 1, y'(L) = e", "y''[] = (x*exp(x)); y[(%pi/4)] = 1; y'[L] = %e"),
        ("f = 3u(t)", "f[] = (3*step(t))"),
        ("y'' + y = f(t)", "(y''[]+y[]) = f[t]"),
        (r"y = \int_0^t \sin(t-u) y(u) du", "y[] = integral((sin((t-u))*y[u]), u, 0, t)"),
        ("i + ∫ i dt = 1", "(i[]+integral(i[tau], tau, 0, t)) = 1"),
        ("i' + ∫₀ᵗ i dt = 1", "(i'[]+integral(i[tau], tau, 0, t)) = 1"),
        (r"y' = 2t \ast y", "y'[] = convolve((2*t), y[])"),
        ("y' = 2∗y", "y'[] = (2*y[])"),
        (r"\vec{x}\,' = A\vec{x}, A = [0 1; 2 3]", "x'[] = (A*x[]); A = matrix(list(0, 1), list(2, 3))"),
        ("x' = Ax, x(0) = [1 2]^T", "x'[] = (A*x[]); x[0] = matrix(list(1), list(2))"),
        ("y[n] - ay[n-1] = u[n], y[-1] = 3", "(y[n]-(a*y[(n-1)])) = step(n); y[-1] = 3"),
        ("a(k+1) = c a(k) + k(k-1), a(0) = 1", "a[(k+1)] = ((c*a[k])+(k*(k-1))); a[0] = 1"),
        ("aₙ = na_{n-1}, a_0 = 2", "a[n] = (n*a[(n-1)]); a[0] = 2"),
        ("y'' = -y, 0 < x < 1, y(0) = 1", "y''[] = -y[]; y[0] = 1"),
        ("Rv' = v, R = 2.2 MΩ, v(0) = -5 mV", "(R*v'[]) = v[]; R = 2200000; v[0] = -1/200"),
        ("mx'' = kx, m = 250 g, k = 3 kN/m", "(m*x''[]) = (k*x[]); m = 1/4; k = 3000"),
        ("x' = cx + kx, c = 2k", "x'[] = ((c*x[])+(k*x[])); c = (2*k)"),
    ],
)
def test_the_names_of_equations(text, means):
    assert statements(text) == means


@pytest.mark.parametrize(
    ("read", "text", "means"),
    [
        (
            parse_time,
            "e^(-a t) cos wt where a = 2w, w = 3, for t > 0",
            "piecewise((exp(-((2*3)*t))*cos((3*t))), t > 0)",
        ),
        (parse_time, "y = A t, A = B/2, B = 3", "((3/2)*t)"),
        (parse_time, "|sin x|", "abs(sin(x))"),
        (parse_time, "1 = 2 - 1", "chain(1, (2-1))"),
        (parse_time, "log_2(8) + log10(5)", "((log(8)/log(2))+(log(5)/log(10)))"),
        (parse_time, "piecewise(t<1, 2, 3)", "piecewise(2, t < 1, 3, %true)"),
        (parse_time, "Piecewise[{{2, t<1}}, 3]", "piecewise(2, t < 1, 3, %true)"),
        (parse_time, "if t<1 then 2 else 3", "piecewise(2, t < 1, 3, %true)"),
        (parse_sequence, r"\binom{n}{2} (-1)^n u[n-1] + δ[n]", "((binomial(n, 2)*(-1^n)*step((n-1)))+delta(n, 0))"),
        (parse_sequence, r"x[k] = \{1,2,3\}", "list(1, 2, 3)"),
        (parse_transform, "𝒵⁻¹{1/(1 - 2z^-1)}, |z| > 2", "region((1/(1-(2*(z^-1)))), abs(z) > 2)"),
        (parse_transform, r"G(s)H(s) = 1/s, \Re\{s\} > 0", "region((1/s), re(s) > 0)"),
        (parse_transform, "E/(s + E^2)", "(E/(s+(E^2)))"),
        (parse_value, r"4.7\,\mu\text{F}", "47/10000000"),
        (parse_value, "4.7k", "(47/10*k)"),
    ],
)
def test_the_names_of_formulas(read, text, means):
    assert shown(read(text)) == means


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("y' + y = x", ["y(x)", "x(t)"]),
        ("v' + v = vs", ["v*s", "v_s"]),
        ("m x'' = x, m = 2 kg, x(0) = 3 m", ["unit", "parameter"]),
        ("y' = E (1 - E^(-t))", ["exp(", "parameter"]),
        ("y' = 2^-3t", ["2^(-3t)", "2^(-3)*t"]),
        ("y' + 2∗y = t∗t", ["⋆", "*"]),
    ],
)
def test_a_doubt_is_refused_with_both_readings(text, readings):
    with pytest.raises(ParseError, match="ambiguous") as error:
        parse_problem(text)
    assert all(reading in str(error.value) for reading in readings)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("y' + y = 0", ("equations", "", False)),
        ("y'' = x^2", ("equations", "x", False)),
        ("dr/dθ = r", ("equations", "theta", False)),
        (r"y(t) = 1 + \int_0^t y(v) dv", ("equations", "t", False)),
        ("p_n = 2p_{n-1}", ("equations", "n", True)),
        ("y[n] = x[n] - x[n-1]", ("equations", "n", True)),
        ("H(s) = Y(s)/X(s) = 1/(s+z)", ("transform", "s", False)),
        ("z/(z-1)", ("transform", "z", True)),
        ("f(t) = t for t < 1, f(t) = 1 for t > 1", ("signal", "t", False)),
        ("ℒ{1}", ("signal", "", False)),
        ("n (1/2)^n", ("signal", "n", True)),
        ("A = [1 2; 3 4]", ("matrix", "", False)),
    ],
)
def test_the_kind_of_a_text(text, kind):
    assert kind_of(text) == kind


def test_an_answer_has_a_claim_for_each_unknown_and_a_link_for_each_formula():
    text = "x = c_1 e^{at} = A, y(t) = ℒ⁻¹{1/s} = f(t - a) where a = 2"
    claims, _ = parse_claims(text, glossary=Glossary(inputs=frozenset("f")))
    assert [claim.label.text for claim in claims] == ["x", "y(t)"]
    assert [[shown(side.node) for side in claim.sides] for claim in claims] == [
        ["(c_1*exp((2*t)))", "A"],
        ["(1/s)", "f[(t-2)]"],
    ]
    assert [side.domain for side in claims[1].sides] == [Domain.FREQUENCY, Domain.TIME]


def test_a_bare_prefix_gets_a_hint():
    assert hints_for("R y' = y, R = 4.7k") == ["4.7k is read as 4.7 times a parameter k; for the number, write 4700"]
    assert hints_for("y' = c y + k, c = 2k") == []
