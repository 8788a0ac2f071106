"""Errors that point at their place in the typed text."""

from __future__ import annotations

from symresp.errors import ParseError

_BEFORE, _AFTER = 50, 30  # how much of a long line is shown


def error_at(typed: str, position: int, problem: str) -> ParseError:
    """An error that shows the typed text with a caret under the place."""
    start = max(typed.rfind("\n", 0, position) + 1, position - _BEFORE)
    line = typed[start : position + _AFTER].split("\n")[0]
    shown = "".join(character if character.isprintable() else " " for character in line)
    caret = " " * (position - start) + "^"
    return ParseError(f"{problem} (at character {position + 1})\n  {shown}\n  {caret}", position, str(typed), problem)
