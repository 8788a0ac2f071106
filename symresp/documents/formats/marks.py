"""What the formats write for a document's parts, beside ordinary LaTeX, and what comments may tell symresp."""

from __future__ import annotations

import re

from symresp.documents.formats.shelf import written
from symresp.macros.placed import Placed, joined

SKIP = r"\symrespskip"
STATED = r"\symrespproblem"  # its group is the statement of a problem
HEADINGS = ("chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph")
DISPLAYS = r"(?:equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|dmath|IEEEeqnarray|empheq)\*?"

UNKNOWN_DIRECTIVE = "a comment to symresp is 'symresp: skip', or 'symresp: problem' and then the problem"

_DIRECTIVE = re.compile(r"\s*%*\s*symresp:\s*(\w*):?\s*(.*?)\s*", re.DOTALL)
_NOT_PROSE = re.compile(r"[\\{}$&#%]")


def is_solution_command(name: str) -> bool:
    """Whether a command such as \\exsol holds a solution or begins one."""
    return bool(re.fullmatch(r"\\(?:ex|exer|my|short|full|prob|hw)?(?:sol|soln|solution|ans|answer)", name, re.I))


def directive(comment: Placed) -> Placed | str | None:
    """What a comment to symresp stands for. It is "" for any other comment, and None for an unknown instruction."""
    match = _DIRECTIVE.fullmatch(comment.text) if "symresp:" in comment.text else None
    if match is None:
        return ""
    if match[1] == "skip":
        return f"{SKIP} "
    statement = comment[match.start(2) : match.end(2)]
    is_balanced = statement.text.count("{") == statement.text.count("}")
    if match[1] != "problem" or not statement.text or not is_balanced:
        return None
    return joined([written(f"{STATED}{{", comment.place()), statement, "\n}"])


def as_prose(source: Placed) -> Placed:
    """Plain text without the characters that would mean something in LaTeX."""
    return Placed(_NOT_PROSE.sub(" ", source.text), source.typed, source.places)
