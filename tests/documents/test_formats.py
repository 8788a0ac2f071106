"""Each format is read with its places, and what is missing or broken spoils nothing else."""

import json

import pytest

import symresp as sr

TRUE = r"\mathcal{L}\{t\} = \frac{1}{s^2}"
FALSE = r"\mathcal{L}\{t\} = \frac{1}{s^3}"


def places(report):
    return [(row.place, row.verdict) for row in report.rows]


def book(body, preamble=""):
    return f"\\documentclass{{book}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n${FALSE}$"


def test_inputs_and_local_packages_are_followed(proofread):
    files = {
        "style.sty": r"\RequirePackage{more}\newcommand{\lap}[1]{\LL\{#1\}}",
        "more.sty": r"\def\LL{\mathcal{L}}",
        "parts/one.tex": "\n  $\\lap{t} = 1/s^3$ \\input{two}",
        "parts/two.tex": r"$\lap{1} = 1/s$",
        "three.tex": "\\documentclass[book]{subfiles}\n\\begin{document}\n$\\lap{e^t} = 1/(s-1)$\\end{document}",
        "four.tex": r"$\lap{2} = 2/s$",
    }
    preamble = r"\usepackage{amsmath,style}\newcommand{\load}[1]{\input{#1}}"
    report = proofread(book(r"\include{parts/one}\subfile{three}\load{four}", preamble), files=files)
    assert places(report) == [
        ("parts/one.tex:2:4", "wrong"),
        ("parts/two.tex:1:2", "correct"),
        ("three.tex:3:2", "correct"),
        ("four.tex:1:2", "correct"),
    ]
    assert sr.proofread(".").rows == report.rows
    assert places(sr.proofread("three.tex")) == [("three.tex:3:2", "correct")]


def test_macros_come_from_the_main_file_or_from_an_argument(verdicts):
    lap, use = r"\newcommand{\lap}[1]{\mathcal{L}\{#1\}}", r"$\lap{t} = 1/s$"
    assert verdicts(use) == ["unchecked"]
    assert verdicts(use, macros=lap) == ["wrong"]
    assert verdicts(f"% !TEX root = main.tex\n{use}", files={"main.tex": book("", lap)}) == ["wrong"]


@pytest.mark.parametrize(
    "hidden",
    [
        "% $F$",
        r"\verb|$F$|",
        r"\begin{verbatim}$F$ \input{none}\end{verbatim}",
        r"\begin{lstlisting}[language=C]$F$\end{lstlisting}",
        r"\begin{tikzpicture}\node{$F$};\end{tikzpicture}",
        r"\iffalse \ifx\a\b\fi $F$ \fi",
        r"\url{a%20b$}",
        r"5\% of \$3",
    ],
)
def test_latex_that_is_not_read(proofread, hidden):
    assert places(proofread(hidden.replace("F", FALSE) + f"\n${TRUE}$")) == [("book.tex:2:2", "correct")]


@pytest.mark.parametrize(
    ("broken", "words"),
    [
        (r"\input{none}", "no file none"),
        (r"\input{book}", "circle"),
        (r"\input{../secret}", "outside"),
        (r"\input{link}", "outside"),
        (r"\input{binary}", "not a text file"),
        ("$x = 1", "$ is never closed"),
        (r"\begin{align} x = 1", "never closed"),
        (r"\begin{quote}", "never closed"),
        (r"\end{example}", "closes nothing"),
        (r"\again", "without end"),
        ("% symresp: skp", "symresp: skip"),
    ],
)
def test_a_flaw_has_its_place_and_the_rest_is_checked(proofread, tmp_path, broken, words):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "link.tex").symlink_to(tmp_path / "secret.tex")
    files = {"secret.tex": f"${TRUE}$", "own/binary.tex": bytes(range(256)).replace(b"\n", b"")}
    report = proofread(f"\\def\\again{{\\again}}\n{broken}\n\n${FALSE}$", "own/book.tex", files)
    assert places(report) == [("own/book.tex:2:1", "unreadable"), ("own/book.tex:4:2", "wrong")]
    assert words in report.rows[0].message and not report


def test_the_machinery_of_a_local_class_is_not_run(verdicts):
    files = {"book.cls": r"\def\maketitle{\ifx\@title\relax\else\maketitle\fi}"}
    assert verdicts(book(rf"\maketitle ${TRUE}$"), files=files) == ["correct"]


def test_a_wider_root_allows_more_files(verdicts):
    assert verdicts(r"\input{../shared}", "own/book.tex", {"shared.tex": f"${TRUE}$"}, root=".") == ["correct"]


@pytest.mark.parametrize("end", ["\r", "\r\n", "\r\r\n"])
def test_blank_lines_count_whatever_ends_them(proofread, end):
    assert proofread(f"a{end}{end}${FALSE}$").rows[0].line == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends(proofread, encoding):
    assert places(proofread(f"Été\r\nà ${FALSE}$\r\n".encode(encoding))) == [("book.tex:2:4", "wrong")]


@pytest.mark.parametrize(
    "hidden",
    [
        "---\ntitle: $F$\n---",
        "```python\n$F$\n```",
        "````{code-cell}\n```\n$F$\n````",
        "~~~\n$F$\n~~~",
        "`$F$` and ``$F$``",
        "Code:\n\n    $F$",
        "<!-- $F$\n``` -->",
        "<pre>$F$</pre>",
        r"It costs $5 or $6, \$7, and 5% {more.",
    ],
)
def test_markdown_that_is_not_read(verdicts, hidden):
    assert verdicts(hidden.replace("F", FALSE) + f"\n\n${TRUE}$", "notes.md") == ["correct"]


@pytest.mark.parametrize(
    "shown",
    [
        "$$\nF\n\n$$ (label)",
        "```{math}\n:label: one\nF\n```",
        "```math\nF\n```",
        "{math}`F`",
        r"\[F\]",
        r"\\(F\\)",
        "\\begin{equation}\nF\n\\end{equation}",
        "> $$\n> F\n> $$",
        "```{note}\n$ F $\n```",
        "1. First:\n\n    $F$",
        "# On $F$",
    ],
)
def test_mathematics_in_markdown(proofread, shown):
    text = shown.replace("F\n", FALSE + "\n") if "F\n" in shown else FALSE.join(shown.rsplit("F", 1))
    (row,) = proofread(text, "notes.md").rows
    assert row.verdict == "wrong" and text.splitlines()[row.line - 1][row.column - 1 :].startswith(FALSE)


def test_markdown_includes_files_and_defines_macros(proofread):
    text = "$$\\newcommand{\\LL}{\\mathcal{L}}$$\n\n{{< include _a.qmd >}}\n\n```{include} b.md\n```"
    report = proofread(text, "notes.qmd", {"_a.qmd": r"$\LL\{1\} = 1/s$", "b.md": r"$\LL\{1\} = 2/s$"})
    assert places(report) == [("_a.qmd:1:2", "correct"), ("b.md:1:2", "wrong")]


def test_a_notebook_has_places_in_its_json_and_cells(proofread):
    cells = [
        {"cell_type": "code", "source": [f"'${FALSE}$'"], "outputs": []},
        {"cell_type": "markdown", "source": ["😀 é\n", f"😀 ${FALSE}$"]},
        {"source": f"${TRUE}$", "cell_type": "markdown"},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    wrong, right = proofread(text, "notes.ipynb").rows
    assert (wrong.verdict, wrong.cell, right.verdict, right.cell) == ("wrong", 2, "correct", 3)
    assert text.splitlines()[wrong.line - 1][wrong.column - 1 :].startswith(r"\\mathcal")


@pytest.mark.parametrize("text", ['{"cells": [', "[]", '{"cells": [{"cell_type": 1}]}', "[" * 5000])
def test_a_broken_notebook(verdicts, text):
    assert verdicts(text, "notes.ipynb") == ["unreadable"]


def test_pretext(proofread):
    main = r"""<?xml version="1.0"?><pretext><docinfo><macros>\newcommand{\LL}{\mathcal{L}}</macros></docinfo>
<book><xi:include href="one.ptx"/><xi:include href="none.ptx"/></book></pretext>"""
    one = r"""<section><title>Pairs</title><p>At 5% or $3, <c><m>\LL\{t\} = 1</m></c>
<md><mrow>\LL\{e^{2t}\} \amp= \frac{1}{s-2}, \quad s &gt; 2</mrow>
<mrow>\LL\{t\} \amp= 1/s</mrow></md><em></p>
<!-- symresp: skip --><me>\LL\{t\} = 1</me></section>"""
    assert places(proofread(main, "book.ptx", {"one.ptx": one})) == [
        ("book.ptx:2:35", "unreadable"),
        ("one.ptx:3:37", "unreadable"),
        ("one.ptx:2:11", "correct"),
        ("one.ptx:3:7", "wrong"),
        ("one.ptx:4:27", "unchecked"),
    ]


@pytest.mark.parametrize(
    ("path", "words"), [("none.tex", "no such file"), ("a.pdf", ".tex"), ("empty", "holds no"), (3, "path")]
)
def test_a_path_that_is_no_document_is_an_error(tmp_path, monkeypatch, path, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.pdf").write_text("")
    (tmp_path / "empty").mkdir()
    with pytest.raises(sr.SymrespError, match=words):
        sr.proofread(path)
