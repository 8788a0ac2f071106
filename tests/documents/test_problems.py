"""A solution is found with its problem. y' + 2y = 0 with y(0) = 3 has the solution 3e^(-2t)."""

import pytest

FIRST, SECOND = "Solve $y' + 2y = 0$, $y(0) = 3$.", "Solve $y' = y$, $y(0) = 1$."
RIGHT, SLIP = "$y = 3e^{-2t}$", "$y = 3e^{2t}$"


def environment(name, body):
    return f"\\begin{{{name}}}{body}\\end{{{name}}}\n"


ONE, TWO = environment("exercise", r"\label{one}<1>"), environment("exercise", r"\label{two}<2>")
LAYOUTS = {
    "following.tex": TWO + ONE + environment("solution", "<A>"),
    "nested.tex": environment("problem", "<1>" + environment("hint", "Try $y = 1$.") + environment("answer", "<A>")),
    "command.tex": r"\def\exsol#1{\setbox0=\vbox{#1}}" + ONE + r"\exsol{<A>}",
    "own.tex": r"\newtheorem{aufg}{Exercise}\newenvironment{los}{\par\emph{Solution.}}{}"
    + environment("aufg", "<1>")
    + environment("los", "<A>"),
    "proof.tex": ONE + environment("proof", "[Solution]<A>"),
    "bold.tex": "\\textbf{Example 1.} <1>\n\n\\noindent\\emph{Solution.} <A>\n\n\\textbf{Example 2.} <2>",
    "exam.tex": environment("questions", r"\question[5] <2> \question <1>" + environment("solution", "<A>")),
    "exam-parts.tex": environment(
        "questions", r"\question" + environment("parts", r"\part <2> \part <1>" + environment("solution", "<A>"))
    ),
    "sheet.tex": environment("enumerate", r"\item <2> \item <1>" + environment("solution", "<A>")),
    "parts.tex": environment("exercise", environment("enumerate", r"\item <1> \item <2> \item <2>"))
    + environment("solution", "a) <A> \\quad c) As in b), it grows."),
    "back.tex": ONE + TWO + r"\section*{Answers}" + environment("description", r"\item[Exercise~\ref{one}] <A>"),
    "back-paragraph.tex": ONE + TWO + "\\chapter{Solutions to the exercises}\n\nExercise~\\ref{one}. <A>",
    "back-title.tex": ONE + TWO + environment("solution", r"[of \ref{one}]<A>"),
    "example.tex": environment("example", "<1> The solution is <A>."),
    "text.tex": r"\section{Decay} <1> We find <A>.",
    "comment.tex": "% symresp: problem y' + 2y = 0, y(0) = 3\nThe tank empties as <A>.",
    "comment-in-story.tex": environment("exercise", "A tank leaks.\n% symresp: problem <1>\n") + r"\sol{<A>}",
    "headings.md": "## Example 1\n\n<1>\n\n### Solution\n\n<A>\n\n## Example 2\n\n<2>",
    "title.md": "## Example 1: <1>\n\n**Solution:** <A>",
    "numbers.md": "## Example 1\n<1>\n## Example 2\n<2>\n## Solution to Example 1\n<A>",
    "lists.md": "## Exercises\n\n1. <2>\n2. <1>\n3. <2>\n\n## Answers\n\n2. <A>",
    "myst.md": "```{exercise}\n:label: one\n<1>\n```\n```{exercise}\n<2>\n```\n````{solution} one\n<A>\n````",
    "quarto.qmd": "::: {#exr-one}\n<1>\n:::\n\n::: {.solution}\n<A>\n:::",
    "book.ptx": "<exercise><title>Decay</title><statement><p><1></p></statement><answer><p><A></p></answer></exercise>",
    "tasks.ptx": "<exercise><task><p><2></p></task><task><p><1></p><solution><A></solution></task></exercise>",
}


def filled(layout, answer, name="a.tex"):
    text = layout.replace("<1>", FIRST).replace("<2>", SECOND).replace("<A>", answer)
    while name.endswith(".ptx") and "$" in text:
        text = text.replace("$", "<m>", 1).replace("$", "</m>", 1)
    return text


@pytest.mark.parametrize("name", LAYOUTS)
def test_an_answer_is_judged_by_its_own_problem(verdicts, name):
    for answer, verdict in ((RIGHT, "correct"), (SLIP, "wrong")):
        assert [x for x in verdicts(filled(LAYOUTS[name], answer, name), name) if x != "unchecked"] == [verdict]


@pytest.mark.parametrize(
    "layout",
    [
        ONE + TWO + environment("solution", RIGHT) + environment("solution", "$y = e^t$"),
        ONE + environment("solution", r"[of \ref{none}]<A>"),
        ONE + r"\section{Growth}" + environment("solution", "<A>"),
        r"\section{Example 1}<1>\section{Example 1}<2>\section{Other}\section{Solution to Example 1}<A>",
        environment("exercise", "<1> Then repeat with the sign reversed.") + environment("solution", "<A>"),
        environment("exercise", "<1> Then repeat with the sign reversed.") + environment("solution", f"{RIGHT}, <A>"),
        ONE + environment("solution", f"{RIGHT}. If the sign were reversed, then <A>."),
        ONE + environment("solution", f"We try <A>, which fails. So {RIGHT}."),
        ONE + environment("solution", f"{RIGHT}. A common mistake is <A>."),
        environment("example", f"<1> We get {RIGHT}. In general, we have $y = 3e^{{-kt}}$."),
        environment("example", f"<1> We get {RIGHT}. The equation $y' = 2y$ gives <A>."),
        r"Consider $y' + 2y = \cos t$. The steady solution is $y = (2\cos t + \sin t)/5$.",
        environment("exercise", "Find the step response of $G(s) = K/(s+1)$.") + r"\sol{$Y = K/(s^2+s)$. So $K = 2$.}",
        ONE + environment("solution", f"The root gives $y = e^{{-2t}}$. So {RIGHT}."),
        ONE + environment("solution", "Without the decay, $y = 3$."),
        "Consider $y' + 2y = 0$. A growing signal is <A>.",
    ],
)
def test_no_alarm_where_the_problem_is_not_certain(verdicts, layout):
    assert "wrong" not in verdicts(filled(layout, SLIP))


def test_a_slip_in_working_is_reported_once_with_its_correction(proofread):
    rows = r"\begin{align*} sY - 3 + 2Y &= 0 \\ Y &= \frac{3}{s - 2} \end{align*} Hence <A>."
    report = proofread(filled(ONE + environment("solution", rows), SLIP))
    assert [(row.verdict, row.expected) for row in report.rows] == [
        ("correct", ""),
        ("wrong", r"\frac{3}{s + 2}"),
        ("follows", ""),
    ]


def test_letters_that_were_not_followed_raise_no_alarm(verdicts):
    text = r"<1> We try $y = e^{rt}$ and get \[r + 2 = 0.\] We plug in $r = 0$ and get $2$. So $r = -2$, and <A>."
    assert "wrong" not in verdicts(filled(environment("example", text), RIGHT))


def test_a_bare_answer_claims_what_was_asked(verdicts):
    exercise = environment("exercise", "Find the Laplace transform of $t e^{-t}$.")
    assert verdicts(rf"{exercise}\sol{{$1/(s+1)^2$}}{exercise}\sol{{$1/(s-1)^2$}}") == ["correct", "wrong"]
