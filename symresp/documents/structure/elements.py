"""From plain LaTeX to a row of elements: prose, mathematics, headings, and the bounds of environments."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from symresp.documents.formats.marks import DISPLAYS, HEADINGS, SKIP, STATED, is_solution_command
from symresp.documents.structure.formulas import Formula, formulas_of, is_one_with
from symresp.documents.structure.groups import closing_braces
from symresp.documents.structure.tables import formulas_of_table

Kind = Literal["prose", "math", "table", "break", "heading", "begin", "end", "item", "stated"]

_OPTION = r"(?:[ \t]*\[(?P<{}>(?:[^\[\]\n]|\n(?!\n)|\[[^\[\]\n]*\]){{0,300}})\])?"
_MARKUP = re.compile(
    rf"""(?P<opening>\$\$?|\\\[|\\\() | \\begin\s*\{{(?P<begin>[^{{}}]*)\}} | \\end\s*\{{(?P<end>[^{{}}]*)\}}
    | \\(?P<item>item|task|question|titledquestion|part|subpart|subsubpart|choice|CorrectChoice)(?![a-zA-Z])\*?
      {_OPTION.format("label")}
    | \\(?P<heading>{"|".join(HEADINGS)}|frametitle)\*?{_OPTION.format("short")}\s*(?=\{{)
    | (?P<command>\\[a-zA-Z]+)\s*?(?P<group>(?=\{{))? | (?P<break>\n[ \t]*\n\s*) | (?P<brace>\}}) | \\.""",
    re.VERBOSE | re.DOTALL,
)
_TITLE = re.compile(_OPTION.format("title"))
_IN_MATHEMATICS = re.compile(r"\n[ \t]*\n|\$\$?|\\(?:begin|end)\s*\{[^{}]*\}|\\.|\{", re.DOTALL)
_CLOSINGS = {"$": "$", "$$": "$$", r"\[": r"\]", r"\(": r"\)"}
_TABLES = re.compile(r"tabular[xy*]?|longtable|tabu|tblr")
_COLUMNS = re.compile(r"\s*(?:\[[a-z]\])?\s*(?=\{)")
_ARRAY = re.compile(r"\s*\\begin\{array\}\{[^{}]*\}(.*)\\end\{array\}[\s.]*", re.DOTALL)
_GAP = re.compile(r"(?:[\s~]|\\[\\ ,;]|\\(?:q?quad|newline|linebreak|allowbreak)\b)*")
_PENALTY = re.compile(r"\\[a-z]*penalty *=? *-?[0-9]+|\\(?:no)?pagebreak(?:\[[0-9]\])?")
_ASIDES = (r"\footnote", r"\caption", r"\marginpar", r"\hint", r"\sidenote")


class Element(NamedTuple):
    """One piece of a document. `name` is that of an environment or an item's command, or a heading's level."""

    kind: Kind
    start: int
    text: str
    name: str = ""
    title: str = ""
    formulas: Sequence[Formula] = ()


class Scanner:
    """Finds the elements. What is not closed is reported to `flaw` with its index, and reading goes on after it."""

    def __init__(self, text: str, flaw: Callable[[int, str], None]) -> None:
        self._text, self._flaw = _PENALTY.sub(lambda match: " " * len(match[0]), text), flaw
        self._closing = closing_braces(text)
        self._group_ends: dict[int, str] = {}  # of the commands that act as environments
        self._skips = False

    def elements(self) -> list[Element]:
        """All the elements. A formula that is spread over several pairs of delimiters is given to the first."""
        elements, last = list(self._elements()), None
        for index, element in enumerate(elements):
            if element.kind == "math" and element.formulas:
                before = elements[last].formulas if last is not None else ()
                if last is None or not is_one_with(before[-1], element.formulas[0]):
                    last = index
                    continue
                whole = before[-1]._replace(text=f"{before[-1].text} {element.formulas[0].text}")
                elements[last] = elements[last]._replace(formulas=[*before[:-1], whole, *element.formulas[1:]])
                elements[index] = element._replace(formulas=())
            elif element.kind not in ("prose", "break") or not _GAP.fullmatch(element.text):
                last = None
        return elements

    def _elements(self) -> Iterator[Element]:
        text, done, position = self._text, 0, 0
        while match := _MARKUP.search(text, position):
            found, position = self._element(match)
            if found is not None:
                if done < match.start():
                    yield Element("prose", done, text[done : match.start()])
                yield from found
                done = position
        yield Element("prose", done, text[done:])

    def _element(self, match: re.Match[str]) -> tuple[list[Element] | None, int]:
        """The elements that some markup begins, or None if it is prose, and where reading goes on."""
        start, end = match.span()
        if match["opening"]:
            return self._mathematics(match, _CLOSINGS[match[0]])
        if name := match["begin"]:
            if re.fullmatch(f"{DISPLAYS}|math", name):
                return self._mathematics(match, f"\\end{{{name}}}")
            if _TABLES.fullmatch(name):
                return self._table(match)
            title = _TITLE.match(self._text, end)
            assert title is not None
            return [Element("begin", start, self._text[start : title.end()], name, title["title"] or "")], title.end()
        if match["end"]:
            return [Element("end", start, match[0], match["end"])], end
        if match["item"]:
            return [Element("item", start, match[0], match["item"], match["label"] or "")], end
        if match["heading"]:
            if end not in self._closing:
                self._flaw(start, f"the brace after \\{match['heading']} is never closed")
                return None, end
            name = match["heading"] if match["heading"] in HEADINGS else HEADINGS[3]
            heading = Element("heading", start, "", name, self._text[end + 1 : self._closing[end]])
            if not re.search(r"[=']", heading.title) or not re.search(r"\$|\\\(", heading.title):
                return [heading], self._closing[end] + 1
            self._group_ends[self._closing[end]] = ""  # a title with an equation is read as the first paragraph too
            return [heading], end + 1
        if match["break"] or match["command"] == r"\par":
            return [Element("break", start, "\n\n")], end
        if match["brace"] and start in self._group_ends:
            name = self._group_ends.pop(start)
            return [Element("end", start, "", name) if name else Element("break", start, "\n\n")], end
        return self._command(match) if match["command"] else (None, end)

    def _command(self, match: re.Match[str]) -> tuple[list[Element] | None, int]:
        command, (start, end) = match["command"], match.span()
        closing = self._closing.get(end)
        if command == SKIP:
            self._skips = True
            return [], end
        if closing is None:
            if is_solution_command(command):
                return [Element("break", start, "\n\n"), Element("prose", start, "Solution. ")], end
            return None, end
        if command == STATED:
            return [Element("stated", start, self._text[end + 1 : closing])], closing + 1
        if command == r"\index":
            return [], closing + 1
        if command in _ASIDES or is_solution_command(command):
            self._group_ends[closing] = name = "footnote" if command in _ASIDES else "solution"
            return [Element("begin", start, "", name)], end + 1
        return None, end

    def _end_of_mathematics(self, start: int, opening: str, closing: str) -> int | None:
        """As in TeX, a formula ends with its paragraph at the latest."""
        is_inline = closing == "$"
        while match := _IN_MATHEMATICS.search(self._text, start):
            found, start = match[0], match.end()
            if found.replace(" ", "") == closing or (is_inline and found == "$$"):
                return match.start()
            if found == opening or (found[0] == "\n" and (is_inline or not self._is_closed_soon(match, closing))):
                return None
            if is_inline and found == "{":  # a group may hold formulas of its own, as in \text{if $x > 0$}
                end = self._closing.get(match.start(), start)
                start = end if end - start < 2000 and "\n\n" not in self._text[start:end] else start
        return None

    def _is_closed_soon(self, gap: re.Match[str], closing: str) -> bool:
        """A macro that writes nothing may leave a blank line in a display."""
        following = re.compile(rf"\\[\[\]]|\\(?:begin|end)\s*\{{{DISPLAYS}\}}").search(
            self._text, gap.end(), gap.end() + 2000
        )
        return following is not None and following[0] == closing

    def _mathematics(self, match: re.Match[str], closing: str) -> tuple[list[Element] | None, int]:
        start, name = match.end(), match["begin"] or ""
        end = self._end_of_mathematics(start, match[0], closing)
        if end is None:
            self._flaw(match.start(), f"{match[0]} is never closed")
            return [], start
        after = end + len(closing) if closing[-1] != "}" else self._text.index("}", end) + 1
        if name.startswith(("alignat", "IEEE", "empheq")) and (columns := _COLUMNS.match(self._text, start)):
            start = min(self._closing.get(columns.end(), start - 1) + 1, end)
        body, is_display = self._text[start:end], closing not in ("$", r"\)", r"\end{math}")
        if (array := _ARRAY.fullmatch(body)) and (pairs := formulas_of_table(array[1], start + array.start(1), True)):
            return [self._with_skips(Element("table", start, "", formulas=pairs))], after
        formulas = formulas_of(body, start, is_display, name)
        element = Element("math", match.start(), self._text[match.start() : after], formulas=formulas)
        return [self._with_skips(element)], after

    def _table(self, match: re.Match[str]) -> tuple[list[Element] | None, int]:
        start, name = match.end(), match["begin"]
        while (columns := _COLUMNS.match(self._text, start)) and columns.end() in self._closing:
            start = self._closing[columns.end()] + 1
            if name[-1] not in "xy*" or re.search("[lcrpX]{2}|^{[lcrX]}", self._text[columns.end() : start]):
                break
        end = self._text.find(f"\\end{{{name}}}", start, start + 200_000)
        if end < 0:
            self._flaw(match.start(), f"{match[0]} is never closed")
            return [], start
        formulas = formulas_of_table(self._text[start:end], start)
        return [self._with_skips(Element("table", start, r"\includegraphics{}", formulas=formulas))], end + len(
            name
        ) + 6

    def _with_skips(self, element: Element) -> Element:
        """A comment to skip applies to the next formula that is more than a name."""
        if not self._skips or not any(len(x.text) > 8 or x.is_relation for x in element.formulas):
            return element
        self._skips = False
        return element._replace(formulas=[formula._replace(is_skipped=True) for formula in element.formulas])
