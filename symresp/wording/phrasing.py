"""Joins what a sentence writes apart: a number and its unit, and the pieces of a function with their ranges."""

from __future__ import annotations

import re
from typing import TypeAlias

from symresp.errors import ParseError
from symresp.macros.placed import Placed, joined
from symresp.parsing.naming.units import is_plainly_unit
from symresp.wording.english import SI_UNITS, Cue
from symresp.wording.formulas import Formula, statements_in
from symresp.wording.lexicon import Term, stem

Item: TypeAlias = Term | Formula

_PLAIN_UNIT = re.compile(r"(?:(?:kg|rad|sec|Ns|Nm|[msNVAFHΩ])(?:\^?[23²])?[-./·]?)+")
_SCALED_UNIT = re.compile(r"(?:milli|micro|nano|pico|kilo(?!gram)|mega|centi)\w+|minute|hour|hertz|hz|percent")
_ENDS_IN_NUMBER = re.compile(r"[0-9}π]\Z|\\pi\Z")


def _is_formula(term: Term) -> bool:
    return term.piece.kind in ("formula", "netlist")


def _with_units(terms: list[Term]) -> list[Term]:
    """An SI unit without a prefix changes no number, and is dropped. Any other joins its number."""
    kept: list[Term] = []
    follows_number = False
    for term in terms:
        text = term.text.removeprefix("\\")
        if follows_number and (_PLAIN_UNIT.fullmatch(text) or text == "Omega" or stem(text) in SI_UNITS):
            continue
        if follows_number and _SCALED_UNIT.fullmatch(stem(text)):
            raise term.piece.source.error(f"'{text}' scales a number; write the value in SI units, or with a symbol")
        if follows_number and term.meaning is None and (is_plainly_unit(text) or text == "dB"):
            source = joined([kept[-1].piece.source, " ", term.piece.source])
            kept[-1] = Term(None, kept[-1].piece._replace(source=source), source.text)
            continue
        if follows_number and stem(text) == "degree":
            source = joined([kept[-1].piece.source, "°"])
            kept[-1] = Term(None, kept[-1].piece._replace(source=source), source.text)
            continue
        kept.append(term)
        follows_number = term.piece.kind == "formula" and bool(_ENDS_IN_NUMBER.search(term.text))
    return kept


def _readable(item: Item | None) -> Formula | None:
    """The formula, if the parser can tell what it is. Otherwise the grammar meets the error in its place."""
    try:
        return item if isinstance(item, Formula) and item.shape else None
    except ParseError:
        return None


def _link(item: Item | None) -> object:
    if isinstance(item, Term):
        return Cue.AND if item.piece.is_mark(",;") else item.meaning
    return None


def _extended(formula: Formula, *more: Placed | str) -> Formula:
    return Formula(joined([formula.source, *more]))


def _with_pieces(items: list[Item]) -> list[Item]:
    """f(t) = 1 "if" t < 1 "and" 0 "otherwise" becomes one formula."""
    kept: list[Item] = []
    last: int | None = None  # where the formula stands that a range or a further piece would belong to
    is_in_pieces = False
    for index, item in enumerate(items):
        formula, following = _readable(item), items[index + 1] if index + 1 < len(items) else None
        owner = kept[last] if last is not None else None
        between = [_link(x) for x in kept[last + 1 :]] if last is not None else []
        links = [link for link in between if link is not Cue.AND]
        if not isinstance(owner, Formula) or last is None:
            pass
        elif formula and formula.is_range and links == [Cue.IF] and owner.shape not in ("name", "condition"):
            is_idle = formula.is_all_time and not is_in_pieces and owner.shape != "transform"
            kept[last:] = [
                owner if is_idle or owner.shape == "transform" else _extended(owner, " for ", formula.source)
            ]
            is_in_pieces = not is_idle
            continue
        elif is_in_pieces and _link(item) is Cue.OTHERWISE and not links:
            kept[last:] = [_extended(owner, " otherwise")]
            continue
        elif (
            is_in_pieces
            and formula
            and not links
            and _link(following) in (Cue.IF, Cue.OTHERWISE)
            and (not formula.is_relation or formula.left == owner.left)
        ):
            kept[last:] = [_extended(owner, ", ", formula.value)]
            continue
        kept.append(item)
        if isinstance(item, Formula):
            last, is_in_pieces = (len(kept) - 1 if formula else None), False
    return kept


def items_of(terms: list[Term]) -> list[Item]:
    """The phrases of a sentence, with a `Formula` for each statement among them."""
    items: list[Item] = []
    for term in _with_units(terms):
        if term.piece.kind == "netlist":
            items.append(Formula(term.piece.source, is_netlist=True))
        else:
            items += map(Formula, statements_in(term.piece.source)) if _is_formula(term) else [term]
    return _with_pieces(items)
