"""Markdown, with the directives of MyST, the divs of Quarto, and the cells of a notebook."""

from __future__ import annotations

import json
import re
from json.decoder import scanstring  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from pathlib import Path

from symresp.documents.formats.marks import DISPLAYS, HEADINGS, UNKNOWN_DIRECTIVE, as_prose, directive
from symresp.documents.formats.shelf import NOTHING, Shelf, edited, written
from symresp.macros.placed import Placed, joined

_IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n))"
_MARKUP = re.compile(
    rf"""^[ \t>]*(?P<fence>`{{3,}}|~{{3,}}|:{{3,}})[ \t]*(?P<info>[^\n`]*)$(?P<options>(?:\n[ \t]*:[\w-]+:[^\n]*)*)
    | (?P<front>\A---\n(?:[^\n]*\n){{0,300}}?(?:---|\.\.\.)[ \t]*$)
    | <!--(?P<comment>.*?)(?:-->|\Z) | ^%(?P<remark>[^\n]*) | ^\[//\]:[ ]*\#[ ]*\((?P<aside>[^\n]*)\)
    | <(?P<raw>pre|code|script|style|svg)\b.*?(?:</(?P=raw)>|\Z)
    | ^[ ]{{0,3}}(?P<hashes>\#{{1,6}})[ \t]+(?P<title>[^\n]*)
    | ^(?P<underlined>[^\s|$\\][^\n]*)\n(?P<rule>={{3,}}|-{{3,}})[ \t]*$
    | ^\((?P<target>[\w:.-]+)\)= | \{{\{{<[ ]*include[ ]+(?P<included>[^\n>]+?)[ ]*>\}}\}}
    | ^(?P<table>[^\n|]*\|[^\n]*\n[ \t|:]*-[-|: \t]*(?<=[-|: ])$(?:\n[^\n|]*\|[^\n]*)+)
    | (?<=\n\n)(?P<indented>(?:[ ]{{4}}|\t)[^\n]*(?:\n+(?:[ ]{{4}}|\t)[^\n]*)*)
    | ^[ ]{{0,3}}(?P<number>[0-9]{{1,3}})[.)][ ] | ^[ \t]*(?P<bullet>[-*+][ ]) | ^(?:>[ ]?)+ | ^\+\+\+[^\n]*
    | ^(?P<definition>\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b[^\n]*)
    | \$\$(?P<display>(?:[^$]|\$(?!\$)){{1,20000}}?)\$\$(?:[ ]*(?:\([\w:.-]+\)|\{{\#[^{{}}\n]*\}}))?
    | (?P<unclosed>\$\$)
    | \\\\?\[(?P<bracketed>(?:\\\\\[|(?!\\\[){_IN_PARAGRAPH}){{1,5000}}?)(?<!\\)\\\\?\]
    | \\\\?\((?P<round>(?:(?!\\\(){_IN_PARAGRAPH}){{1,2000}}?)\\\\?\)
    | (?P<environment>\\begin\{{(?P<name>{DISPLAYS})\}}(?:(?!\\begin\{{(?P=name)\}}).){{1,20000}}?\\end\{{(?P=name)\}})
    | (?:\{{math\}}|\$)`(?P<role>[^`]+)`\$? | \{{(?:prf:)?(?:num)?ref\}}`(?:[^`<\n]*<)?(?P<reference>[^`>\n]+)>?`
    | (?<!\w)@(?P<cited>(?:exr|exm)-[\w-]+) | (?P<ticks>`{{1,2}})(?!`){_IN_PARAGRAPH}{{1,2000}}?(?P=ticks)
    | \$(?P<inline>(?:\\.|(?!\$){_IN_PARAGRAPH}){{1,2000}}?)\$ | \\[$`*_]
    | (?P<picture>!\[[^\[\]\n]*\]\([^()\n]*\)|<img\b[^<>]*>) | \]\([^()\s]*\) | </?[a-zA-Z][a-zA-Z0-9]*(?:\s[^<>$]*)?/?>
    | \[\^[\w-]+\] | \[(?=[^\[\]\n]*\]\([^()\s]*\)) | \{{[\w:]+\}}(?=`)
    | &[a-z]+; | (?P<strong>\*\*|__)(?P<bold>[^\n*_$]{{1,60}})(?P=strong) | [*]+ | (?<!\w)_+ | _+(?!\w)""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_CODE = re.compile(r"code|eval|raw|literal|mermaid|graphviz|tikz|bibliography|toctree|tableofcontents|image|glue|csv")
_WITH_TEXT = re.compile(
    r"prf:|exercise|solution|admonition|note|tip|hint|warning|important|caution|attention|danger|error|seealso|"
    r"dropdown|toggle|margin|sidebar|tab|card|grid|topic|example|proof|div|container|figure|epigraph"
)
_QUARTO = {"exr": "exercise", "exm": "example", "sol": "solution"}
_STRING_PART = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.|.", re.DOTALL)


def _is_mathematics(match: re.Match[str]) -> bool:
    """Whether two dollar signs hold a formula, and are not those of two prices."""
    inner = match["inline"]
    if match.string[match.end() : match.end() + 1].isdigit():
        return False
    return inner == inner.strip() or (bool(re.search(r"[\\=^_]", inner)) and not re.match(r"[0-9.,]+ [a-z]{2}", inner))


def _formula(source: Placed, opening: str, closing: str) -> list[Placed | str]:
    """LaTeX allows no blank line in a formula, and a % there must not hide the end."""
    gaps = re.finditer(r"\n[\s>]*|%[^\n]*|(?P<sign>\\%)", source.text)
    body = edited(source, ((*gap.span(), " ") for gap in gaps if not gap["sign"]))
    return [written(opening, source.place()), body, closing]


class MarkdownReader:
    """Writes one file as plain LaTeX."""

    def __init__(self, shelf: Shelf, path: Path) -> None:
        self._shelf, self._path = shelf, path
        self._fences: list[tuple[str, str]] = []  # each open one, with its environment
        self._in_list = False

    def document(self, source: Placed) -> Placed:
        pieces = self._pieces(source)
        closings = [f"\\end{{{name}}}" for _, name in reversed(self._fences)]
        self._fences.clear()
        return joined([NOTHING, *pieces, *closings])

    def _pieces(self, source: Placed, in_table: bool = False) -> list[Placed | str]:
        pieces: list[Placed | str] = []
        done = 0
        while match := _MARKUP.search(source.text, done):
            pieces.append(self._prose(source[done : match.start()], in_table))
            new, done = self._markup(source, match)
            pieces += [written(x, source.place(match.start())) if isinstance(x, str) else x for x in new]
        return [*pieces, self._prose(source[done:], in_table)]

    def _prose(self, source: Placed, in_table: bool) -> Placed:
        if re.search(r"\n\n\S", source.text):
            self._in_list = False
        prose = as_prose(source)
        if not in_table:
            return prose
        return edited(prose, ((*x.span(), "&" if x[0] == "|" else "\\\\ ") for x in re.finditer(r"[|\n]", prose.text)))

    def _markup(self, source: Placed, match: re.Match[str]) -> tuple[list[Placed | str], int]:
        """What some markup becomes, and where reading goes on."""

        def group(*names: str) -> Placed | None:
            name = next((name for name in names if match[name] is not None), None)
            return None if name is None else source[match.start(name) : match.end(name)]

        end = match.end()
        if match["fence"]:
            return self._fence(source, match)
        if match["inline"] and not _is_mathematics(match):
            return [" "], match.start() + 1
        if match["indented"] and (self._in_list or self._fences or match[0].lstrip().startswith(("$$", "\\begin"))):
            return [], end - len(match[0].lstrip())
        if match["unclosed"]:
            self._shelf.flaw(source.place(match.start()), "$$ is never closed")
        if (comment := group("comment", "remark", "aside")) is not None:
            if (meaning := directive(comment)) is None:
                self._shelf.flaw(comment.place(), UNKNOWN_DIRECTIVE)
            return [meaning or ""], end
        if inline := group("inline", "round", "role"):
            return _formula(inline, r"\(", r" \)"), end
        if display := group("display", "bracketed"):
            return _formula(display, r"\[", r" \]"), end
        if latex := group("environment", "definition"):
            return _formula(latex, "", ""), end
        if title := group("title", "underlined"):
            level = len(match["hashes"]) if match["hashes"] else 1 + match["rule"].startswith("-")
            return [f"\\{HEADINGS[level - 1]}{{", *self._inline(title), "}"], end
        if table := group("table"):
            return [r"\begin{tabular}{l}", *self._inline(table, in_table=True), r"\end{tabular}"], end
        if bold := group("bold"):
            return [r"\textbf{", as_prose(bold), "}"], end
        if match["included"]:
            return [self._included(match["included"], source.place(match.start()))], end
        self._in_list = self._in_list or bool(match["number"] or match["bullet"])
        return [_plain_markup(match)], end

    def _inline(self, source: Placed, in_table: bool = False) -> list[Placed | str]:
        """A heading or a table. No block begins inside it, so each of its lines gets a mark in front."""
        starts = [0, *(match.end() for match in re.finditer("\n", source.text))]
        marked = edited(source, ((start, start, "\0") for start in starts))
        rule = re.search(r"\n\0[-|: \t]+(?=\n)", marked.text) if in_table else None
        pieces = self._pieces(edited(marked, [(*rule.span(), "")] if rule else []), in_table)
        return [x if isinstance(x, str) else Placed(x.text.replace("\0", " "), "", x.places) for x in pieces]

    def _included(self, name: str, place: int) -> Placed:
        name = name.strip("\"' ")
        candidates = [tree / name[1:] for tree in self._shelf.trees] if name[:1] == "/" else [self._path.parent / name]
        return self._shelf.include(name, candidates, place, lambda p, x: MarkdownReader(self._shelf, p).document(x))

    def _fence(self, source: Placed, match: re.Match[str]) -> tuple[list[Placed | str], int]:
        fence, info = match["fence"], match["info"].strip()
        if not info and self._fences and fence.startswith(self._fences[-1][0][: 3 if fence[0] == ":" else None]):
            return [f"\\end{{{self._fences.pop()[1]}}}"], match.end("info")
        named = re.match(r"\{([\w:-]+)\}\s*(.*)", info)
        name, argument = named.groups() if named else (info, "")
        if name.endswith("-end"):
            return [f"\\end{{{name.removesuffix('-end')}}}"], self._closing(source, match)[1]
        has_text = bool(named and _WITH_TEXT.match(name)) or (fence[0] == ":" and not _CODE.match(name))
        if has_text and name not in ("math", "include"):
            environment, opening = _opening(name, argument, match["options"])
            if name.endswith("-start"):
                return [opening], self._closing(source, match)[1]
            self._fences.append((fence, environment))
            return [opening], match.end()
        start, end = self._closing(source, match)
        if name == "math":
            return _formula(source[match.end() : start], r"\[", r" \]"), end
        return [self._included(argument, source.place(match.start())) if name == "include" else "\n\n"], end

    def _closing(self, source: Placed, opening: re.Match[str]) -> tuple[int, int]:
        fence = opening["fence"]
        if match := re.compile(rf"^[ \t>]*{fence}{fence[0]}*[ \t]*$", re.MULTILINE).search(source.text, opening.end()):
            return match.span()
        self._shelf.flaw(source.place(opening.start("fence")), f"{fence} is never closed, so what follows is not read")
        return len(source), len(source)


def _plain_markup(match: re.Match[str]) -> str:
    if match["number"]:
        return f"\n\n\\item[{match['number']}.] "
    if match["target"]:
        return f"\\label{{{match['target']}}}"
    if label := match["reference"] or match["cited"]:
        return f"\\ref{{{_as_name(label)}}}"
    return r"\includegraphics{}" if match["picture"] else "\n\n" if match["bullet"] else " "


def _as_name(text: str) -> str:
    return as_prose(Placed.of(text)).text.replace("[", "(").replace("]", ")")


def _opening(name: str, argument: str, options: str) -> tuple[str, str]:
    """The environment of a directive or a div, and the LaTeX that begins it."""
    label = re.search(r"(?::(?:label|name):[ \t]*|#)([\w:.-]+)", name + options)
    kind = re.search(r"exercise|example|solution|answer|hint|#(?:exr|exm|sol)(?=-)|(?<=prf:)\w+", name)
    environment = _QUARTO.get(kind[0].lstrip("#"), kind[0]) if kind else "div"
    if title := re.search(r'title="([^"]*)"', name):
        argument = title[1]
    title_text = f"\\ref{{{_as_name(argument)}}}" if environment == "solution" and argument else _as_name(argument)
    labelled = f"\\label{{{label[1]}}}" if label else ""
    return environment, f"\\begin{{{environment}}}[{title_text}]{labelled}"


class _String(str):
    """A string of a JSON text, with the span between its quotes."""

    span: tuple[int, int]


def _placed_string(text: str, start: int, strict: bool) -> tuple[str, int]:
    value, end = scanstring(text, start, strict)
    string = _String(value)
    string.span = start, end - 1
    return string, end


def notebook(shelf: Shelf, path: Path, source: Placed) -> Placed:
    """The Markdown cells of a Jupyter notebook."""
    decoder = json.JSONDecoder()
    decoder.parse_string = _placed_string  # type: ignore[attr-defined]
    decoder.scan_once = py_make_scanner(decoder)  # type: ignore[attr-defined]
    reader = MarkdownReader(shelf, path)
    texts: list[Placed | str] = []
    try:
        for cell in decoder.decode(source.text)["cells"]:
            kind, typed = cell["cell_type"], cell.get("source", [])
            lines: list[_String] = [typed] if isinstance(typed, _String) else typed
            shelf.mark_cell(source.place(min(string.span[0] for string in [kind, *lines])))
            if kind == "markdown":
                texts += [reader.document(joined([NOTHING, *(_typed(x, source) for x in lines)])), "\n\n"]
    except json.JSONDecodeError as error:
        shelf.flaw(source.place(error.pos), f"the notebook is not valid JSON: {error.msg}")
    except (KeyError, TypeError, AttributeError, ValueError, RecursionError):
        shelf.flaw(source.place(), "this is no Jupyter notebook of version 4, with a list of cells")
    return joined([NOTHING, *texts])


def _typed(string: _String, source: Placed) -> Placed:
    places = [source.place(part.start()) for part in _STRING_PART.finditer(source.text, *string.span)]
    return Placed(string.replace("\r", " "), "", places)
