"""PreTeXt. Its XML is read leniently, so that one broken tag spoils nothing else, and no entity is ever fetched."""

from __future__ import annotations

import html
import re
from pathlib import Path
from typing import NamedTuple

from symresp.documents.formats.marks import HEADINGS, UNKNOWN_DIRECTIVE, as_prose, directive
from symresp.documents.formats.shelf import NOTHING, Shelf, edited, written
from symresp.macros.placed import Placed, joined

_MARKUP = re.compile(
    r"<!--(?P<comment>.*?)(?:-->|\Z)|<!\[CDATA\[(?P<data>.*?)(?:\]\]>|\Z)|<[?!][^<>]*>"
    r"|<(?P<closes>/)?(?P<tag>[A-Za-z][\w:.-]*)(?P<attributes>\s[^<>]*?)?(?P<empty>/)?>",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"'{}\\%]*)["']""")
_ENTITY = re.compile(r"&#?\w+;|\n\s*")
_DIVISIONS = "chapter appendix section subsection subsubsection paragraphs exercises worksheet solutions".split()
_UNREAD = "c cd pre program console sage image latex-image latex-image-preamble asymptote idx url webwork".split()
_MATHEMATICS = ("m", "me", "men", "md", "mdn", "mrow", "macros")
_ENVIRONMENTS = {
    **dict.fromkeys("exercise exercisegroup problem question activity project exploration".split(), "exercise"),
    **dict.fromkeys(("fn", "aside", "hint", "choices"), "hint"),
    **{name: name for name in "example solution answer theorem definition remark proof".split()},
    "ol": "enumerate",
    "ul": "itemize",
}
_AROUND = {
    **{tag: (f"\\begin{{{name}}}", f"\\end{{{name}}}") for tag, name in _ENVIRONMENTS.items()},
    **dict.fromkeys(("me", "men"), (r"\[", r" \]")),
    **dict.fromkeys(("md", "mdn"), (r"\begin{align*}", r"\end{align*}")),
    **dict.fromkeys(("mrow", "row"), ("", "\\\\ ")),
    "m": (r"\(", r" \)"),
    "p": ("", "\n\n"),
    "li": (r"\item ", ""),
    "task": (r"\begin{parts}\part ", r"\end{parts}"),
    "tabular": (r"\begin{tabular}{l}", r"\end{tabular}"),
    "cell": ("", "&"),
    "image": (r"\includegraphics{}", ""),
    "macros": (r"\providecommand{\amp}{&}", ""),
}


class _Open(NamedTuple):
    tag: str
    closing: str
    place: int


class PretextReader:
    """Writes one file as plain LaTeX."""

    def __init__(self, shelf: Shelf, path: Path, depth: int = 0) -> None:
        self._shelf, self._path = shelf, path
        self._depth = depth  # of the division that includes the file
        self._open: list[_Open] = []
        self._counts: dict[str, int] = {}  # of the open elements, by tag
        self._pieces: list[Placed] = [NOTHING]

    def document(self, source: Placed) -> Placed:
        done = 0
        for match in _MARKUP.finditer(source.text):
            self._text(source[done : match.start()])
            done, place = match.end(), source.place(match.start())
            if match["comment"] is not None:
                meaning = directive(source[match.start("comment") : match.end("comment")])
                if meaning is None:
                    self._shelf.flaw(place, UNKNOWN_DIRECTIVE)
                self._write(meaning or "", place)
            elif match["data"] is not None:
                self._text(source[match.start("data") : match.end("data")])
            elif match["tag"] and not match["closes"]:
                self._begin(match["tag"], dict(_ATTRIBUTE.findall(match["attributes"] or "")), place)
            if match["closes"] or match["empty"]:
                self._end(match["tag"], place)
        while self._open:
            self._close(source.place(len(source)), is_closed=False)
        text = joined(self._pieces)
        return edited(text, ((*x.span(), "") for x in re.finditer(r"\\end\{parts\}\s*\\begin\{parts\}", text.text)))

    def _within(self, *tags: str) -> int:
        return sum(self._counts.get(tag, 0) for tag in tags)

    def _write(self, text: Placed | str, place: int) -> None:
        if not self._within(*_UNREAD):
            self._pieces.append(written(text, place) if isinstance(text, str) else text)

    def _text(self, source: Placed) -> None:
        gap = "\n" if self._within("macros") else " "
        entities = _ENTITY.finditer(source.text)
        text = edited(source, ((*x.span(), html.unescape(x[0]) if x[0][0] == "&" else gap) for x in entities))
        self._write(text if self._within(*_MATHEMATICS) else as_prose(text), 0)

    def _begin(self, tag: str, attributes: dict[str, str], place: int) -> None:
        is_task = tag == "exercise" and self._within("exercisegroup")
        opening, closing = _AROUND.get("task" if is_task else tag, ("", ""))
        depth = self._depth + self._within(*_DIVISIONS)
        if tag == "title":
            is_heading = self._open and self._open[-1].tag in _DIVISIONS
            opening, closing = f"\\{HEADINGS[min(depth, len(HEADINGS)) - 1] if is_heading else 'footnote'}{{", "}"
        elif tag == "xref":
            opening = f"\\ref{{{attributes.get('ref', '')}}}"
        elif tag == "xi:include":
            self._write(self._included(attributes, depth, place), place)
        if "xml:id" in attributes and tag not in _MATHEMATICS:
            opening += f"\\label{{{attributes['xml:id']}}}"
        self._write(opening, place)
        self._open.append(_Open(tag, closing, place))
        self._counts[tag] = self._counts.get(tag, 0) + 1

    def _included(self, attributes: dict[str, str], depth: int, place: int) -> Placed:
        def convert(path: Path, source: Placed) -> Placed:
            return source if is_text else PretextReader(self._shelf, path, depth).document(source)

        name, is_text = attributes.get("href", ""), attributes.get("parse") == "text"
        if self._within(*_UNREAD) or (is_text and not self._within("macros")):
            return NOTHING
        return self._shelf.include(name, [self._path.parent / name], place, convert)

    def _end(self, tag: str, place: int) -> None:
        if not self._within(tag):
            self._shelf.flaw(place, f"</{tag}> closes nothing")
            return
        while self._open[-1].tag != tag:
            self._close(place, is_closed=False)
        self._close(place, is_closed=True)

    def _close(self, place: int, is_closed: bool) -> None:
        element = self._open.pop()
        self._counts[element.tag] -= 1
        self._write(element.closing, place)
        if not is_closed:
            self._shelf.flaw(element.place, f"<{element.tag}> is never closed")
