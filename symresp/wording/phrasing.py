"""Joins what a sentence writes apart: a number and its unit, and the pieces of a function with their ranges."""

from __future__ import annotations

import re

from symresp.errors import ParseError
from symresp.macros.placed import Placed, joined
from symresp.parsing.naming.units import is_plainly_unit
from symresp.wording.english import SI_UNITS, Cue
from symresp.wording.formulas import Formula, statements_in
from symresp.wording.lexicon import Term, stem
from symresp.wording.spoken_values import Item, is_number, with_spoken_values

_PLAIN_UNIT = re.compile(r"(?:(?:kg|rad|sec|Ns|Nm|[msNVAFHΩ])(?:\^?[23²])?[-./·]?)+")
_SCALED_UNIT = re.compile(r"(?:milli|micro|nano|pico|kilo(?!gram)|mega|centi)\w+|minute|hour|day|year|hertz|hz|percent")
_FOR_EVER = r"[txn]\s*(?:\\to|\\rightarrow|→|->)\s*\+?(?:\\infty|∞|oo|infinity)"
_LIMIT = re.compile(
    rf"\\?lim(?:\\limits)?_?\s*[{{(]\s*{_FOR_EVER}\s*[}})]\s*([\w\\{{}}']+?)(?:\([txn]\)|\[n\])?(?=\s*(?:=|\Z))"
)
_CLOSING_UNIT = re.compile(r"(?:.*[0-9π](?=\s+rad)|(?:T|T_s|t)\s*=\s*[0-9./]+)(?P<unit>\s+(?:rad/s|rad/sec|s))\Z")
_NUMBER_WITH_RATE = re.compile(r"(-?[0-9.]+) m/s")
_STANDARD = ("u", "U", "H", "theta", "delta")
_DEFINED = {"step": "1", "heaviside": "1", "delta": "δ(t)", "dirac": "δ(t)"}
_SIGNAL = re.compile(r"[xyuvwiqzT]['′″]*")
_ENDS_IN_NUMBER = re.compile(r"[0-9}π]\Z|\\pi\Z")


def _is_formula(term: Term) -> bool:
    return term.piece.kind in ("formula", "netlist", "request")


def _is_unit_of_time(word: str, exercise: str) -> bool:
    """Whether the exercise measures time in this unit, as with "t is in minutes", and names no other."""
    named = set(re.findall(r"\b(second(?=s)|minute|hour|day|year)s?\b", exercise))
    return named == {word} and bool(re.search(rf"\b(?:in {word}s|per {word})\b", exercise))


def _with_units(terms: list[Term]) -> list[Term]:
    """An SI unit without a prefix changes no number, and is dropped. Any other joins its number."""
    kept: list[Term] = []
    follows_number = False
    for term in terms:
        text = term.text.removeprefix("\\")
        if follows_number and (_PLAIN_UNIT.fullmatch(text) or text == "Omega" or stem(text) in SI_UNITS):
            continue
        if follows_number and _is_unit_of_time(stem(text), term.piece.source.typed):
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


def _in_plain_form(term: Term) -> Term:
    """A limit becomes y(∞), "t → ∞" becomes a word, and ω = 2 rad/s loses its unit."""
    source = term.piece.source
    if term.piece.kind != "formula":
        return term
    if re.fullmatch(_FOR_EVER, source.text):
        return Term(Cue.FOR_EVER, term.piece._replace(kind="word"), term.text)
    if limit := _LIMIT.match(source.text):
        source = joined([source[limit.start(1) : limit.end(1)], "(∞)", source[limit.end() :]])
    elif speed := _NUMBER_WITH_RATE.fullmatch(source.text):
        source = source[: speed.end(1)]
    elif unit := _CLOSING_UNIT.match(source.text):
        source = source[: unit.start("unit")]
    return Term(None, term.piece._replace(source=source), source.text)


def _with_instants(items: list[Item]) -> list[Item]:
    """y = 1 "and" y′ = 0 "when" t = 0 are the conditions y(0) = 1 and y′(0) = 0."""
    for index, item in enumerate(items):
        link = items[index - 1] if index else None
        is_linked = isinstance(link, Term) and link.text.lower() in ("when", "at", "if", "for")
        if not (is_linked and isinstance(item, Formula) and item.left in ("t", "x") and is_number(item.value_text)):
            continue
        for place in range(index - 2, -1, -2):
            owner = items[place]
            if not isinstance(owner, Formula) or not _SIGNAL.fullmatch(owner.left) or not is_number(owner.value_text):
                break
            items[place] = Formula(joined([owner.source[:0], f"{owner.left}({item.value_text}) = {owner.value_text}"]))
            items[index] = Term(Cue.PLAIN, link.piece, item.text)  # type: ignore[union-attr]
            if not place or _link(items[place - 1]) is not Cue.AND:
                break
    return items


def _with_definitions(items: list[Item]) -> list[Item]:
    """k "is" 3, and f "is the unit step function", become equations. The usual names of a step need none."""
    for index in range(len(items) - 3, -1, -1):
        name, link, value = readable(items[index]), items[index + 1], items[index + 2]
        if name is None or name.shape != "name" or len(name.names) > 1 or _link(link) is not Cue.IS:
            continue
        if isinstance(value, Formula) and is_number(value.text):
            items[index : index + 3] = [Formula(joined([name.source, " = ", value.source]))]
        elif isinstance(value, Term) and value.meaning is Cue.PLAIN and name.name.partition("_")[0] not in _STANDARD:
            defined = next((x for word, x in _DEFINED.items() if word in value.text.lower()), None)
            if defined:
                items[index : index + 3] = [Formula(joined([name.source[:0], f"{name.name}(t) = {defined}"]))]
    return items


def readable(item: Item | None) -> Formula | None:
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


def _takes_range(owner: Formula, links: list[object], between: list[object]) -> bool:
    """A range follows its formula after a word such as "for", or a signal after a comma."""
    return owner.shape not in ("name", "condition") and (
        links == [Cue.IF] or (owner.shape == "signal" and between == [Cue.AND])
    )


def _with_pieces(items: list[Item]) -> list[Item]:
    """f(t) = 1 "if" t < 1 "and" 0 "otherwise" becomes one formula."""
    kept: list[Item] = []
    last: int | None = None  # where the formula stands that a range or a further piece would belong to
    is_in_pieces = False
    for index, item in enumerate(items):
        formula, following = readable(item), items[index + 1] if index + 1 < len(items) else None
        owner = kept[last] if last is not None else None
        between = [_link(x) for x in kept[last + 1 :]] if last is not None else []
        links = [link for link in between if link is not Cue.AND]
        if not isinstance(owner, Formula) or last is None:
            pass
        elif formula and formula.is_range and _takes_range(owner, links, between):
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
    for term in _with_units(list(map(_in_plain_form, terms))):
        if term.piece.kind == "netlist":
            items.append(Formula(term.piece.source, is_netlist=True))
        elif term.piece.kind == "request":  # the grammar takes it for the name of a signal
            items.append(Formula(joined([term.piece.source[:1], "y"])[1:], request=term.piece.text))
        else:
            items += map(Formula, statements_in(term.piece.source)) if _is_formula(term) else [term]
    return _with_pieces(_with_instants(_with_definitions(with_spoken_values(items))))
