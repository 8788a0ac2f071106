"""Tells words from mathematics in text that has no delimiters between them."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from symresp.parsing.tokens.prose import SHORT_WORDS
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK


class Stretch(NamedTuple):
    """A word, a formula, a punctuation mark, or what looks like the label of a part."""

    kind: Literal["word", "formula", "mark", "item"]
    start: int
    end: int


_CHUNK = re.compile(r"\S+")
_LETTERS = "[A-Za-zÀ-ÖØ-öø-ž]"
_WORD = re.compile(rf"-*{_LETTERS}+(?:(?:-+|–|/(?=or\b)){_LETTERS}+)*(?:['’]s|\(s\)|(?<=[a-z]{{3}})['’]t|-)?")
_ABBREVIATION = re.compile(r"(?:i\.e|e\.g|[Ff]igs?|[Ee]qn?s?|[Ee]x|cf|etc|[Nn]o|[Ss]ec|vs|resp)\.,?")
_LABEL = re.compile(r"\(?(?:[a-l]|[ivx]{1,4}|[0-9]{1,3})\)|(?:[a-l]|[ivx]{1,4}|[0-9]{1,3})\.")
_OPERATORS = "+-−*/^=<>≤≥≠·×_&"
_SHORT = SHORT_WORDS | frozenset(
    "if If in In on On or Or of Of is Is by By At As Do Be am go my DC dc DT CT OK dB Hz".split()
)
_NAMES = frozenset([*GREEK, "inf", "oo", "diff", "mod"])
_ALSO_WORDS = frozenset("step ramp impulse sign heaviside dirac floor piecewise".split())


def _depth_change(text: str) -> int:
    return sum(map(text.count, ("(", "[", "{", "\\begin"))) - sum(map(text.count, (")", "]", "}", "\\end")))


def _is_word(text: str) -> bool:
    """Whether letters are a word wherever they stand. "sin", "dx", "RC" and "x-y" are not."""
    if not _WORD.fullmatch(text) or text in _NAMES:
        return False
    longest = max(re.split("[-–'’(]", text), key=len)
    if len(longest) < 3:
        return len(longest) == 2 and text in _SHORT
    is_function = any(map(function_spelled, (longest, longest[:-1]))) and longest.lower().rstrip("s") not in _ALSO_WORDS
    return (
        not is_function and longest not in _NAMES and (longest.isupper() or bool(re.search("[aeiouy]", longest, re.I)))
    )


def _split(text: str) -> list[Stretch]:
    """Each chunk between spaces as a word or a formula, with its punctuation apart. A bracket keeps a formula whole."""
    found: list[Stretch] = []
    depth = 0
    for chunk in _CHUNK.finditer(text):
        start, end = chunk.span()
        if not depth and _LABEL.fullmatch(chunk[0]) and _may_label(text, start, end, found):
            found.append(Stretch("item", start, end))
            continue
        if not depth and _ABBREVIATION.fullmatch(chunk[0]):
            found.append(Stretch("word", start, end))
            continue
        opens = text[start] in '(["“' and _opens_remark(text, start)
        if not depth and opens:
            found.append(Stretch("mark", start, start + 1))
            start += 1
        marks: list[Stretch] = []
        while end > start and (excess := depth + _depth_change(text[start:end])) <= 0:
            is_stop = text[end - 1] in ".,;:?”" or (text[end - 1] in '!"' and text[start : end - 1].isalpha())
            if not is_stop and not (excess < 0 and text[end - 1] in ")]"):
                break
            end -= 1
            marks.insert(0, Stretch("mark", end, end + 1))
        if end > start:
            found.append(Stretch("word" if not depth and _is_word(text[start:end]) else "formula", start, end))
            depth = max(depth + _depth_change(text[start:end]), 0)
            if depth and re.search(r"[<≤∈ ]\s*\[[^\[\]]*\)[.,;]?$", text[: chunk.end()]):  # as in [0, 1)
                depth = 0
        found += marks
    return found


def _opens_remark(text: str, start: int) -> bool:
    first = re.match(r"[\w'’-]*", text[start + 1 : start + 40])
    return (
        first is not None
        and (_is_word(first[0]) or text[start + 1 :].strip() == "" or first[0] in ("i", "e.g", "a"))
        and (
            not re.match(r"\s*[-+*/^=,]|\s*\)\s*[-+*/^=(]|\(", text[start + 1 + first.end() :][:8]) or len(first[0]) > 5
        )
    )


def _may_label(text: str, start: int, end: int, before: list[Stretch]) -> bool:
    """A label with a full stop begins a line. No label is an operand."""
    starts_line = not text[text.rfind("\n", 0, start) + 1 : start].strip()
    if text[end - 1] == ".":
        if text[start].isdigit() and len(before) > 1 and before[-2].kind == "word" and text[before[-1].start] in ".:":
            return bool(text[end:].strip())
        return starts_line and (bool(text[end:].strip()) or start == 0 or "\n" in text[:start])
    return text[:start].rstrip()[-1:] not in tuple(_OPERATORS) and (starts_line or text[start] == "(" or bool(before))


def _is_word_before(own: str, following: str) -> bool:
    """Whether letters that are mostly mathematics begin a phrase here."""
    nouns = {"a": ("solution", "particular"), "z": ("transform",), "Z": ("transform",)}
    nouns |= dict.fromkeys(("RC", "RL", "LC"), ("circuit", "network", "filter"))
    return following.lower().startswith(nouns.get(own, ()))


def _settled(text: str, found: list[Stretch]) -> list[Stretch]:
    """A word beside an operator is a name, and an "a" before a word is the article."""
    for index, stretch in enumerate(found):
        own = text[stretch.start : stretch.end]
        before = found[index - 1] if index and found[index - 1].kind == "formula" else None
        after = found[index + 1] if index + 1 < len(found) else None
        last = text[before.start : before.end] if before else ""
        following = text[after.start : after.end] if after else ""
        is_operand = last[-1:] in tuple(_OPERATORS) or following in tuple(_OPERATORS) or following[:1] == "="
        if (
            stretch.kind == "word"
            and own == "at"
            and function_spelled(last.rpartition(")")[2])
            or stretch.kind == "word"
            and is_operand
            and (last[-1:] in tuple(_OPERATORS) or following != "-")
        ):
            found[index] = stretch._replace(kind="formula")
        elif (
            own in ("a", "A", "I")
            and not is_operand
            and not before
            and _is_article(own, following)
            or own in ("z", "Z")
            and following.lower().startswith("transform")
        ):
            found[index] = stretch._replace(kind="word")
        elif stretch.kind == "formula" and own in ("-", "--", "---", "–", "—") and not before and _is_word(following):
            found[index] = stretch._replace(kind="mark")
    return found


def _is_article(letter: str, following: str) -> bool:
    follows_name = following in ("is", "be", "so", "such", "for", "and", "are", "does", "if", "in", "has", "that")
    return not following or (_is_word(following) and not follows_name)


def stretches(text: str) -> list[Stretch]:
    """The words, formulas and marks of a text, in order. Mathematics that only spaces part is one formula."""
    merged: list[Stretch] = []
    for stretch in _settled(text, _split(text)) if text.strip() else ():
        if merged and stretch.kind == merged[-1].kind == "formula":
            merged[-1] = merged[-1]._replace(end=stretch.end)
        else:
            merged.append(stretch)
    return merged
