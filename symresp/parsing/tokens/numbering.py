"""What a book or a problem sheet puts round its mathematics: 17., (c), Exercise 3:, [5 marks] and a closing (7)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symresp.parsing.source import Source

_NUMBER = r"[0-9]{1,3}(?:\.[0-9]{1,3})*[a-h]?"
_PART = rf"(?:[a-i]|[ivx]{{2,4}}|{_NUMBER})"
_TITLE = "(?:Exercise|Problem|Question|Example|Part|Task|Solution|Answer|Ans|Equation)"
_LEADING = re.compile(
    rf"""(?:
      (?P<sure>
          \\item\b(?:\[[^\]\n]{{0,12}}\])?
        | {_PART}\.?\)
        | (?:
            {_TITLE}(?:[ ~]+\#?(?:(?:{_NUMBER}|[a-h])(?:[.:]|(?=\s\s|\n|\ [$(A-Z]))|\({_PART}\)[.:]?)|[.:])
          | (?:Q|Ex\.?|Eq\.?)\ ?{_NUMBER}[.:]
          | [0-9]{{1,3}}(?:(?:\.[0-9]{{1,3}}){{2,}}[.:]?|\.[0-9]{{1,3}}[.:]|:)
          | \#{_NUMBER}\.?
          )(?=[\s$~\\(])
      )
      | (?:[0-9]{{1,3}}\.|[a-i]\.|[ivx]{{2,4}}\.|[0-9]{{0,3}}\((?:{_PART}|[A-H])\)|\[[0-9]{{1,3}}\](?!\s*\[))
        (?=[\s$~]|\\[ ,;q(\[]|\([a-i]\))
      | (?P<unusual>\([j-mo-rI-Z]\))(?=\s)
      | (?P<outside>{_NUMBER}|[-*•])(?=\s+(?:\$|\\[(\[]))
    )[ \t]*""",
    re.VERBOSE,
)
_LINE_START = re.compile(r"(?:^|(?<=; )|(?<=\\\\))[ \t]*(?:\$+[ \t]*)?", re.MULTILINE)
_MARKS = re.compile(r"[\[(] ?[0-9]+ ?(?:[mM]arks?|[pP]oints?|pts?)\.? ?[\])]")
_GAP = r"\$+|\\q?quad\b|\\hfill\b|\\eqno\b|\\[\])]|[ \t]{3}|\t|\n|(?<=[.,])\ "
_TAG_AT_END = r"""(?P<tag>\((?:[0-9]{1,3}(?:[.-][0-9]{1,3})*[a-h']?|[ivx]{2,4}|\*+)\)|\[[0-9]{1,2}\])
    (?=[ \t.$]*(?:\n|\\\\|\\\]|\\end\b|\Z))"""
_ANY_TAG = re.compile(_TAG_AT_END, re.VERBOSE)
_CLOSING = re.compile(
    rf"""(?<=[^\s=+\-*/^(&\\<>])
    (?: (?:[ \t]*?(?:{_GAP}))++[ \t]* | [ \t]*(?P<dots>\.{{3,40}}+|…{{1,20}}+|-{{3,40}}+|\\[lc]?dots\b)[ \t]* )
    {_TAG_AT_END}""",
    re.VERBOSE,
)
_END_OF_CLAUSE = re.compile(r"[;\n]|\\\\|, |\b(?:for|if|when|where)\b")
_EQUALS = re.compile(r"(?<![<>!])=")
_GOES_ON = re.compile(r"[+*/^=<>,;.!)&]|for\b|if\b|otherwise\b|\\cdot|\\times|\Z")
_POINT_BEFORE_FACTOR = re.compile(r"[-+=(] ?[0-9]+\.(?![0-9.]) ?[^\s,;$\\]")
_COULD_BE_COEFFICIENT = re.compile(r"\((?!1\))[0-9.]+\) [a-z]'")
_BRACKETED_FACTOR = re.compile(r"[-+=] ?\((?:[a-z]|[0-9.]+)\) ?[\w\\]")


def without_numbering(source: Source) -> str:
    """The text with spaces in place of its numbering, so that every place stays what it was."""
    text = str(source)
    if _MARKS.search(text):
        text = _blanked(text, [match.span() for match in _MARKS.finditer(text)])
    spans = (
        [(x.start("dots" if x["dots"] else "tag"), x.end()) for x in _closings(text)] if _ANY_TAG.search(text) else []
    )
    has_lines = "\n" in text or ";" in text or "\\\\" in text or text[:1] in " \t$"
    for place in [start.end() for start in _LINE_START.finditer(text)] if has_lines else [0]:
        while (match := _LEADING.match(text, place)) and _is_numbering(match, source):
            spans.append(match.span())
            place = match.end()
    return _blanked(text, spans)


def _closings(text: str) -> Iterator[re.Match[str]]:
    """The numbers at the ends of lines. The [2] after [1] is a row of a matrix."""
    for match in _CLOSING.finditer(text):
        is_row = match["tag"].startswith("[") and text[: match.start()].rstrip(",").endswith("]")
        if not is_row and not _is_open(text, match.start()):
            yield match


def _blanked(text: str, spans: list[tuple[int, int]]) -> str:
    for start, end in spans:
        text = text[:start] + " " * (end - start) + text[end:]
    return text


def _is_open(text: str, place: int) -> bool:
    """Whether a place is inside a bracket. That of a part, as in "a)", closes none."""
    depth = 0
    for character in text[:place]:
        depth = max(depth + (character in "([") - (character in ")]"), 0)
    return depth > 0


def _is_numbering(match: re.Match[str], source: Source) -> bool:
    """17. and (c) could be factors. They are numbering before an equation, unless its other factors look the same."""
    text, written = match.string, match[0].strip()
    if _is_open(text, match.start()):
        return False
    if match["sure"]:
        return True
    line = text[match.end() :].lstrip().partition("\n")[0]
    clause = _END_OF_CLAUSE.split(line, 1)[0]
    habit = _BRACKETED_FACTOR if written.endswith(")") else _POINT_BEFORE_FACTOR
    if habit.search(line) or _GOES_ON.match(line):
        return False
    is_set_apart = "$" not in text[: match.start()] and line.startswith(("$", "\\(", "\\["))
    is_equation = _EQUALS.search(clause) and not line.startswith("- ")
    if match["outside"] and (not is_set_apart or "\\Omega" in line):
        return False
    if (is_set_apart and is_equation) if match["outside"] else is_set_apart or (is_equation and not match["unusual"]):
        letter = written.strip("(.)")
        if letter.isalpha() and re.search(rf"(?<![A-Za-z\\]){letter}(?![A-Za-z])", line):
            source.doubt(f"{written} is read as the letter of a part, and left out; for a factor, write {letter}*")
        elif match.start() == 0 and _COULD_BE_COEFFICIENT.match(text):
            source.doubt(f"{written} is read as the number of the problem, and left out; for a factor, write {letter}*")
        return True
    if not text[: match.start()].strip(" \t\n$"):
        source.doubt(f"{written} is read as a part of the formula; leave it out if it only numbers the problem")
    return False
