"""Turns values that a sentence says in words into formulas: "after 3 s", "at t = 0+", "the 5% settling time"."""

from __future__ import annotations

import re
from typing import TypeAlias

from symresp.macros.placed import joined
from symresp.wording.english import Cue
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Term, stems

Item: TypeAlias = Term | Formula

_PERCENTAGES = re.compile(r"(?:([0-9.]+)\s*(?:\\?%)?\s*[-–]+\s*)?([0-9.]+)\s*(?:\\,)?\\?%")
_ONE_SIDED = re.compile(r"t\s*=\s*0\^?\{?([-+⁺⁻])\}?")
_RATIO = re.compile(r"(?:[GHT]\(([sz])\)=)?(?:\\d?frac\{)?[YC]\([sz]\)(?:/|\}\{)[URXF]\([sz]\)\}?")
_POINT = re.compile(r"(?:\\left)?\(([^,()]+),([^,()]+?)(?:\\right)?\)")
_BANDS = ("criterion", "band", "tolerance")


def is_number(text: str) -> bool:
    """Whether a text has only numerals, signs and π."""
    return bool(re.fullmatch(r"(?:[-+0-9./ π{}()]|\\pi|pi|\\[dt]?frac)+", text))


def written(place: Item, text: str, role: str = "") -> Formula:
    """A formula that the exercise does not spell out. Its errors point at the item."""
    source = place.source if isinstance(place, Formula) else place.piece.source
    return Formula(joined([source[:1], text])[1:], role)


def _words(items: list[Item], index: int) -> tuple[str, ...]:
    item = items[index] if 0 <= index < len(items) else None
    return stems(item.text) if isinstance(item, Term) else ()


def _with_percentages(items: list[Item]) -> list[Item]:
    """The band of a settling time and the limits of a rise time become options, after the phrase that they go with."""
    for index, item in enumerate(items):
        match = _PERCENTAGES.fullmatch(item.text.strip()) if isinstance(item, Formula) else None
        if not match:
            continue
        low, high, stop = match[1], match[2], index + 1
        if _words(items, stop) == ("to",) and items[stop + 1 :]:
            upper = _PERCENTAGES.fullmatch(items[stop + 1].text.strip())
            low, high, stop = (high, upper[2], stop + 2) if upper else (low, high, stop)
        option, following = "rise" if low else "settling", _words(items, stop)
        value = written(item, f"{low}/100, {high}/100" if low else f"{high}/100", option)
        if following == (option, "time"):
            items[index : stop + 1] = [items[stop], value]
        elif following[:1] and following[0] in _BANDS:
            items[index : stop + 1] = [value]
    return items


def with_spoken_values(items: list[Item]) -> list[Item]:
    """The items of a sentence, with a formula for each value in words."""
    kept: list[Item] = []
    for item in _with_percentages(items):
        before, words = kept[-1] if kept else None, _words(kept, len(kept) - 1)
        text = item.text.replace(" ", "")
        if not isinstance(item, Formula) or not isinstance(before, Term):
            kept.append(item)
        elif words == ("after",) and is_number(text) and any(getattr(x, "meaning", None) is Cue.FIND for x in kept):
            kept[-1:] = [before._replace(meaning=Cue.PREPOSITION), written(item, f"t = {item.text}")]
        elif words == ("at",) and (side := _ONE_SIDED.fullmatch(text)) and kept[1:] and isinstance(kept[-2], Formula):
            kept[-2:] = [written(kept[-2], f"{kept[-2].text.strip().removesuffix('(t)')}(0{side[1]})")]
        elif before.meaning is Cue.THROUGH and (point := _POINT.fullmatch(text)):
            kept[-1] = written(item, f"y({point[1]}) = {point[2]}", "point")
        elif words[-2:] not in (("transfer", "function"), ("system", "function")) or not _RATIO.fullmatch(text):
            kept.append(item)
    return kept
