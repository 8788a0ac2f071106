"""Formulas that need no problem. The pairs are those of the standard tables."""

import pytest

FALSE = r"\mathcal{L}\{t\} = \frac{1}{s^3}"


@pytest.mark.parametrize(
    ("template", "right", "slip"),
    [
        (r"\mathcal{L}\{\cos 3t\} = @", r"\frac{s}{s^{2} + 9}", r"\frac{3}{s^2+9}"),
        (r"\mathcal{L}^{-1}\{1/(s+a)^2\} = @", r"t e^{-a t}", r"t e^{at}"),
        (r"e^{-2t} u(t) \leftrightarrow @, \quad s > -2", r"\frac{1}{s + 2}", r"\frac{1}{s-2}"),
        (r"\mathcal{Z}\{n\} = @", r"\frac{z}{(z - 1)^{2}}", r"\frac{1}{(z-1)^2}"),
        (r"\frac{1}{s(s+1)} = @", r"\frac{1}{s} - \frac{1}{s + 1}", r"\frac{1}{s} + \frac{1}{s+1}"),
        (r"\frac{X(z)}{z} = \frac{1}{z(z-1)} = @", r"-\frac{1}{z} + \frac{1}{z - 1}", r"\frac{1}{z} - \frac{1}{z-1}"),
        (r"p(s) = (s+1)(s+2) = @", r"s^{2} + 3s + 2", r"s^2 + 2s + 2"),
        (r"\frac{d}{dx} e^{2x} = @", r"2e^{2x}", r"e^{2x}"),
        (r"t * t = @", r"\frac{1}{6} t^{3}", r"t^3"),
        (r"A = \frac{2 + 4}{9} = @", r"\frac{2}{3}", r"\frac{3}{2}"),
    ],
)
def test_a_slip_is_corrected_in_latex(proofread, template, right, slip):
    proved, wrong = proofread("".join(rf"\[{template.replace('@', x)}\]" for x in (right, slip))).rows
    assert (proved.verdict, wrong.verdict) == ("correct", "wrong")
    assert sorted(wrong.expected.replace(" ", "")) == sorted(right.replace(" ", "")) or right[0] == "-"
    assert proofread(f"${template.replace('@', wrong.expected)}$").rows[0].verdict == "correct"


@pytest.mark.parametrize(
    "text",
    [
        "$s^2 + 1 = 0$",
        "$x^2 + 1 = 2(x + 1)$",
        "$0 = 1$",
        r"$\phi = 90^0 - 60^0 = 30^0$",
        r"Solve $\frac{1}{s+1} = \frac{2}{s+3}$.",
        r"$\frac{1}{s(s+1)} = \frac{A}{s} + \frac{B}{s+1}$",
        r"$G(s) = \frac{K}{s+a} = \frac{2}{s+3}$",
        r"$f(x) = \sqrt{x^2} = x$",
        r"$a_n = \cos(n\pi) = (-1)^n$",
        r"$f(t) = \sin t \approx t$",
        r"$r = 3 + 4 = 2 \pmod 5$",
        r"$T = 1/20 = 50\,\text{ms}$",
        r"$F(s) = s + 1 = 2s, \quad s = 1$",
        r"$e^{-t} u(t) \leftrightarrow \frac{1}{j\omega + 1}$",
        r"$-e^{-t} u(-t) \leftrightarrow \frac{1}{s + 1}, \quad \Re s < -1$",
        r"$x > 0 \iff 2x > 0$",
        f"It is tempting to write ${FALSE}$.",
        f"So ${FALSE}$. This is false.",
        f"Is ${FALSE}$?",
        f"We do not have ${FALSE}$.",
        f"Suppose that ${FALSE}$.",
        f"Find the mistake in the following.\n\n\\[{FALSE}\\]",
        rf"\begin{{exercise}}True or false? Say why. Be brief. ${FALSE}$\end{{exercise}}",
        f"% symresp: skip\nFor $t$, ${FALSE}$",
    ],
)
def test_no_alarm(verdicts, text):
    assert "wrong" not in verdicts(text)


def test_a_slip_in_a_chain_is_reported_once(verdicts):
    rows = r"F(s) &= \frac{2}{2s+4} \\ &= \frac{1}{s+3} \\ &= \frac{2}{2s+6} \label{a} \\"
    rows += r"&= \frac{1}{s} \\ & \quad - \frac{2}{s(s+2)}"
    assert verdicts(rf"\begin{{align}}{rows}\end{{align}}") == ["unchecked", "wrong", "follows", "correct"]


def test_a_pair_for_every_power(verdicts):
    pairs = [r"t^n e^{-at} & n!/(s+a)^{n+1}", r"t^{n-1}/(n-1)! & s^{-n}", r"t^n & n!/s^n", r"t^n & (n+1)!/s^{n+1}"]
    text = "".join(rf"\[{pair.replace('&', '↔')}\]" for pair in pairs)
    assert verdicts(text) == ["correct", "correct", "wrong", "wrong"]


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        (r"f'' ↔ s^2 F(s) - s f(0) - f'(0)", "correct"),
        (r"f'' ↔ s^2 F(s) - s f'(0) - f(0)", "wrong"),
        (r"\mathcal{L}\{g(t - c) u(t - c)\} = e^{-cs} G(s)", "correct"),
        (r"\mathcal{L}\{g(t - c) u(t - c)\} = e^{cs} G(s)", "wrong"),
        (r"\mathcal{L}\{t f(t)\} = -F'(s)", "correct"),
        (r"\int_0^t f(t - \tau) g(\tau) d\tau ↔ F(s) G(s)", "correct"),
        (r"x[n + 1] ↔ z X(z) - z x[0]", "correct"),
        (r"x[n + 1] ↔ z X(z) - x[0]", "wrong"),
        (r"f'' ↔ s^2 F(s) - s f(0)", "unchecked"),
        (r"f' ↔ s F(s)", "unchecked"),
        (r"x[n - 1] ↔ z^{-1} X(z)", "unchecked"),
        (r"\mathcal{L}\{y'(t)\} = s Y(s) - 2", "unchecked"),
    ],
)
def test_a_rule_about_any_function(verdicts, rule, verdict):
    assert verdicts(f"${rule}$") == [verdict]


def test_a_comment_skips_one_row(verdicts):
    text = f"\\begin{{gather}}{FALSE}\\\\\n% symresp: skip\n{FALSE}\\\\ {FALSE}\\end{{gather}}"
    assert verdicts(text) == ["wrong", "unchecked", "wrong"]


def test_a_formula_may_be_spread_over_delimiters(verdicts):
    assert verdicts(r"$\frac{1}{s(s+1)} = \frac{1}{s}$ \\ $- \frac{1}{s+1}$") == ["correct"]


def test_tables_of_pairs(verdicts):
    latex = r"""\begin{tabular}{ll|ll} $f(t)$ & $F(s)$ & $f(t)$ & $F(s)$ \\ \hline
    $1$ & $1/s$ & $\delta(t)$ & $1$ \\[2pt] $u(t-a) \quad (a \ge 0)$ & $e^{-as}/s$ & $t$ & $1/s$ \end{tabular}"""
    assert verdicts(latex) == ["correct", "correct", "correct", "wrong"]
    markdown = "| z-transform | ROC | Sequence |\n|--|--|--|\n| $z/(z-2)$ | $|z| > 2$ | $2^n$ |\n| $z/(z-2)$ | | $n$ |"
    assert verdicts(markdown, "notes.md") == ["correct", "wrong"]


@pytest.mark.parametrize("heading", ["$G(s)$ & $y(t)$", "$G(s)$ & step response $g(t)$", "$F(z)$ & $f(t)$", "A & B"])
def test_other_tables_hold_no_pairs(verdicts, heading):
    assert verdicts(rf"\begin{{tabular}}{{ll}} {heading} \\ $1/s$ & $t$ \end{{tabular}}") == []
