import pytest

import symresp as sr
from symresp.errors import ParseError
from symresp.macros.expansion import Macros, macros_of


def expanded(text, macros=None):
    return macros_of(macros).expand(text).text


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (r"\newcommand{\w}{\omega}\w t", r"\omega t"),
        (r"\newcommand*\p[2]{#2^{#1}}\p2x + \p{10}{y}", "x^{2} + y^{10}"),
        (r"\newcommand{\D}[2][t]{d#2/d#1}\D{y}, \D[x]{y}", "dy/dt, dy/dx"),
        (r"\newcommand\a{1}\providecommand\a{2}\providecommand\b{3}\a\b\renewcommand\a{4}\a", "134"),
        (r"\def\q#1/#2;{\frac{#1}{#2}}\q 1+a/{b/c};", r"\frac{ 1+a}{{b/c}}"),
        (r"\def\at(#1){[#1]}\at(0)", "[0]"),
        (r"\def\a{1}\let\b=\a\def\a{2}\a\b", "21"),
        (r"\let\old\sin\renewcommand{\sin}[1]{\old(#1)}\sin{t}", r"\sin(t)"),
        (r"\DeclareMathOperator*{\step}{u}\step", r"\operatorname{u}"),
        (r"\DeclarePairedDelimiter\p{(}{)}\p*{a}\p[\big]{b}", "( a )( b )"),
        (r"\NewDocumentCommand{\f}{O{1} m}{#1/#2}\f{2}, \f[3]{4}", "1/2, 3/4"),
        (r"\def\a{1}{\def\a{2}\a}\a", "{2}1"),
        (r"\def\make#1{\def\b##1{#1##1}}\make{x}\b{y}", "xy"),
        (r"\def\c#1{\cos#1}\c{t}", r"\cos t"),
        (r"\newenvironment{m}{\begin{bmatrix}}{\end{bmatrix}}\begin{m}1\end{m}", r"\begin{bmatrix}1\end{bmatrix}"),
        (r"\newenvironment{answer}{\par}{}\begin{answer}1\end{answer}", r"\begin{answer}1\end{answer}"),
        ("\\pi % a remark\n+ 5 % + 1\\%", "\\pi \n+ 5 % + 1\\%"),
        (r"\newcommand{\dd}{D}\dd y", "D y"),
    ],
)
def test_definitions(text, wanted):
    assert expanded(text) == wanted


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"\dv[2]{y}{t} + 3\dv{y}{t} = \qty(1 + (t))", "y'' + 3y' = 1 + t"),
        (r"\dv{t} y + y = \abs{t - 1}", "y' + y = abs(t - 1)"),
        (r"y = 1 + \int_0^t y(\tau) \dd{\tau}", "y' = y, y(0) = 1"),
        (r"\vb{x}' = \mqty[0 & 1 \\ -1 & 0]\vb{x} \qc \vb{x}(0) = \pmqty{1 \\ 0}", "x' = [0 1; -1 0] x, x(0) = [1; 0]"),
        (r"R C y' + y = 1, R = \SI{2}{\kilo\ohm}, C = \qty{5}{\micro\farad}", "y'/100 + y = 1"),
        (r"m y' + c y = \num{1e2}, m = \unit[2]{kg}, c = \unitfrac[4]{kg}{s}", "2y' + 4y = 100"),
        (r"y' = \cos(t + \ang{60}) \qand y(0) \coloneqq 1", "y' = cos(t + pi/3), y(0) = 1"),
    ],
)
def test_packages(text, plain):
    assert list(sr.solve(expanded(text)).values()) == list(sr.solve(plain).values())


def test_an_error_points_into_the_typed_text():
    typed = r"\half + \twice{s @ 1}"
    placed = macros_of(r"\def\half{\frac{1}{2}} \newcommand{\twice}[1]{2(#1)}").expand(typed)
    with pytest.raises(ParseError) as caught, placed.placing_errors():
        sr.tf(placed.text)
    assert (caught.value.typed, caught.value.position) == (typed, typed.index("@"))


@pytest.mark.parametrize("definition", [r"\def\a{\a}", r"\def\a{x\a\a}", r"\def\b#1{\b{#1#1}}\def\a{\b{x}}"])
def test_an_endless_macro_is_refused(definition):
    with pytest.raises(ParseError, match=r"\\a expands without end") as caught:
        expanded(r"1 + \a", definition)
    assert caught.value.position == 4


def test_a_fault_in_a_document_costs_one_use():
    errors = []
    placed = Macros().expand(r"\def\a{x\a}\def\b#1{#1}\a \b2 {\b}", is_latex=True, report=errors.append)
    assert placed.text == r"\a 2 {\b}"
    assert [error.position for error in errors] == [23, 31]


def test_macros_from_a_file(tmp_path):
    path = tmp_path / "book.sty"
    path.write_text("\\usepackage{x}\n%\\def\\a{0}\n\\newcommand{\\a}{1% one\n}", encoding="utf-16")
    assert expanded(r"\a", path).strip() == "1"
    with pytest.raises(sr.SymrespError, match="Path"):
        macros_of("book.sty")
