"""LaTeX: follows inputs and local packages, drops what is not read, and expands the author's macros."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from pathlib import Path

from symresp.documents.formats.marks import UNKNOWN_DIRECTIVE, directive
from symresp.documents.formats.shelf import NOTHING, Shelf, edited
from symresp.errors import ParseError
from symresp.macros.definitions import Command, Macro
from symresp.macros.expansion import Macros
from symresp.macros.placed import Placed

_UNREAD = (
    r"[BL]?[vV]erbatim|lstlisting|minted|comment|alltt|filecontents|sage\w*|py\w*code|python|matlab|code|luacode|"
    r"tikzpicture|circuitikz|tikzcd|pspicture|picture|asy|pgfpicture|algorithmic|algorithm|CCSXML"
)
_HIDDEN = re.compile(
    rf"""%(?P<comment>[^\n]*)(?:\n[ \t]*+(?!\n))? | \\[\\%]
    | \\begin\s*\{{(?P<unread>(?:{_UNREAD})\*?)\}}
    | \\(?:verb\*?|lstinline(?:\[[^\]\n]*\])?|mintinline\{{\w+\}})
      (?:\{{[^}}\n]*\}}|(?P<fence>[^a-zA-Z\s])[^\n]*?(?P=fence))
    | \\(?:url|href)\{{[^{{}}\n]*\}}
    | (?P<never>\\iffalse\b) | ^[ \t]*(?P<last>\\endinput\b) | ^<<[^\n]*>>=(?P<chunk>)""",
    re.VERBOSE | re.MULTILINE,
)
_CONDITIONAL = re.compile(r"%[^\n]*|\\(if(?!f\b|thenelse)[a-zA-Z@]*|fi\b|else\b)|\\.")
_INPUT = re.compile(
    r"\\(?:input|include|subfile|subfileinclude)\s*\{(?P<name>[^{}#\\]+)\}|\\input[ ]+(?P<bare>[\w./-]+)"
    r"|\\(?:sub)?(?:import|inputfrom|includefrom)\*?\{(?P<folder>[^{}#\\]*)\}\{(?P<imported>[^{}#\\]+)\}"
)
_PACKAGES = re.compile(r"\\(usepackage|RequirePackage|documentclass|LoadClass)\s*(?:\[[^\[\]]*\])?\s*\{([^{}]*)\}")
_MAIN_FILE = re.compile(r"%\s*!\s*TEX\s+root\s*=\s*(.+\S)|\\documentclass\[([^\[\]]+)\]\{subfiles\}", re.IGNORECASE)
_BEGIN, _END = re.compile(r"\\begin\s*\{document\}"), re.compile(r"\\end\s*\{document\}")
_CALLED = re.compile(
    r"\\(?:newtheorem\*?|newtcbtheorem|(?:re)?newenvironment\*?|NewEnviron|newtcolorbox|declaretheorem)"
    r"\s*(?:\[[^\[\]]*\])?\{(\w+)\}(?:\[[^\[\]]*\])*\s*\{((?:[^{}]|\{[^{}]*\}){0,200})"
)
_MACHINERY = re.compile(r"@|^\\(?:if(?!f$|mmode)|begingroup|expandafter|csname)")
_PICTURES = (".pdf_t", ".pdf_tex", ".pgf", ".tikz", ".pstex_t", ".eepic", ".bbl")
_OF_TEX = ("glyphtounicode", "epsf", "xy", "amssym", "amssym.def", "pictex")  # files that TeX has itself


def expanded(source: Placed, macros: Macros, shelf: Shelf) -> Placed:
    """The text with the macros expanded. One that fails is a flaw."""

    def report(error: ParseError) -> None:
        shelf.flaw(source.place(error.position or 0), error.reason)

    result = macros.expand(source.text, is_latex=True, report=report)
    places, last = source.places, len(source) - 1
    return Placed(result.text, "", array("q", (places[min(index, last)] for index in result.places)))


def _is_internal(command: Command) -> bool:
    """Whether a package's macro works on TeX's own machinery, which only TeX could run."""
    return isinstance(command, Macro) and any(x.is_command and _MACHINERY.search(x.text) for x in command.body)


class LatexReader:
    """Reads one document. `called` gathers how the author's environments begin in print, by their names."""

    def __init__(self, shelf: Shelf, macros: Macros, folder: Path) -> None:
        self._shelf, self._macros = shelf, macros
        self._folders = [folder]  # in which inputs are looked for
        self._packages: set[Path] = set()
        self.called: dict[str, str] = {}

    def document(self, path: Path, source: Placed) -> Placed:
        """The body of the main file, with all that it includes."""
        if main := _MAIN_FILE.search(source.text, 0, 2000):
            self._learn_from_main(path.parent / (main[1] or main[2]))
        return self._expanded(self._body(path, source))

    def _expanded(self, body: Placed) -> Placed:
        """Inputs that macros have written are followed afterwards."""
        self.called |= dict(_CALLED.findall(body.text))
        text = expanded(body, self._macros, self._shelf)
        return edited(text, ((a, b, self._expanded(new)) for a, b, new in self._inputs(text, self._folders[0])))

    def _learn_from_main(self, path: Path) -> None:
        """A chapter that names its main file takes the macros of that file's preamble."""
        if found := self._shelf.find([path, path.with_name(f"{path.name}.tex")]):
            self._folders.append(found.parent)
            self._read_definitions(found)

    def _read_definitions(self, path: Path) -> None:
        def learn(source: Placed) -> Placed:
            text = self._visible(source)
            begin = _BEGIN.search(text.text) if path.suffix == ".tex" else None
            self._learn(
                edited(text[: begin.start()], self._inputs(text[: begin.start()], path.parent)) if begin else text
            )
            return NOTHING

        if path.resolve() not in self._packages:
            self._packages.add(path.resolve())
            self._shelf.learn(path, learn)
            self._macros.defined = {name: x for name, x in self._macros.defined.items() if not _is_internal(x)}

    def _learn(self, preamble: Placed) -> None:
        for command, names in _PACKAGES.findall(preamble.text):
            suffix = ".cls" if "lass" in command else ".sty"
            for name in names.split(","):
                if path := self._shelf.find(folder / f"{name.strip()}{suffix}" for folder in self._folders):
                    self._read_definitions(path)
        self.called |= dict(_CALLED.findall(preamble.text))
        self._macros.read(preamble.text)

    def _body(self, path: Path, source: Placed) -> Placed:
        """A file with its inputs in place. A preamble is learnt, and left out."""
        text = self._visible(source)
        if begin := _BEGIN.search(text.text):
            preamble, end = text[: begin.start()], _END.search(text.text, begin.end())
            self._learn(edited(preamble, self._inputs(preamble, path.parent)))
            text = text[begin.end() : end.start() if end else len(text)]
        elif _PACKAGES.search(text.text):
            self._learn(text)
        return edited(text, self._inputs(text, path.parent))

    def _inputs(self, text: Placed, own_folder: Path) -> Iterator[tuple[int, int, Placed]]:
        for match in _INPUT.finditer(text.text):
            name = (match["name"] or match["bare"] or str(Path(match["folder"], match["imported"]))).strip(' "')
            if name.endswith(_PICTURES) or name in _OF_TEX:
                yield *match.span(), NOTHING
                continue
            folders = (*self._folders, own_folder, *own_folder.parents[:3])  # a chapter may be read without its book
            spellings = [name] if name.endswith(".tex") else [f"{name}.tex", name]
            candidates = [folder / x for folder in folders for x in spellings]
            yield *match.span(), self._shelf.include(name, candidates, text.place(match.start()), self._body)

    def _visible(self, source: Placed) -> Placed:
        """Without comments, verbatim text, code and pictures."""
        return edited(source, self._hidden(source))

    def _hidden(self, source: Placed) -> Iterator[tuple[int, int, Placed | str]]:
        text, end = source.text, 0
        while match := _HIDDEN.search(text, end):
            start, end = match.span()
            if match["comment"] is not None:
                meaning = directive(source[match.start("comment") : match.end("comment")])
                if meaning is None:
                    self._shelf.flaw(source.place(start), UNKNOWN_DIRECTIVE)
                yield start, end, meaning or (" " if text[start - 1 : start].isalpha() else "")
            elif match[0] not in ("\\\\", "\\%"):
                end = self._end_of_hidden(source, match)
                yield (
                    start,
                    end,
                    r"\includegraphics{}" if "pic" in (match["unread"] or "").replace("tikz", "pic") else " ",
                )

    def _end_of_hidden(self, source: Placed, match: re.Match[str]) -> int:
        text = source.text
        if match["last"]:
            return len(text)
        if match["never"]:
            return _end_of_conditional(text, match.end())
        if not match["unread"] and match["chunk"] is None:
            return match.end()
        closing = f"\\end{{{match['unread']}}}" if match["unread"] else "\n@"
        if (found := text.find(closing, match.end())) >= 0:
            return found + len(closing)
        self._shelf.flaw(
            source.place(match.start()), f"{match[0]} is never closed, so the rest of its file is not read"
        )
        return len(text)


def _end_of_conditional(text: str, start: int) -> int:
    """Where reading goes on after \\iffalse. In a definition such as \\let\\ifdraft\\iffalse, that is at once."""
    if re.search(r"\\let\s*\\[a-zA-Z@]+\s*=?\s*\\iffalse\Z", text[max(start - 80, 0) : start]):
        return start
    depth = 1
    for match in _CONDITIONAL.finditer(text, start):
        depth += (match[1] or "").startswith("if") - (match[1] == "fi")
        if not depth or (depth == 1 and match[1] == "else"):
            return match.end()
    return len(text)
