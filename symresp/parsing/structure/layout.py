"""Brackets and breaks: which bracket closes which, and where a line or a gap ends a clause.

After this, `&` and `\\\\` are left only in matrices, and every clause is parted from the next by a link.
"""

from __future__ import annotations

from dataclasses import replace

from symresp import limits
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.remarks import name_binomials, with_listed_range, without_free_names
from symresp.parsing.tokens.scanner import NEW_LINE, SPACE, WIDE, Token
from symresp.parsing.tokens.tables import ENDS_OPERAND

_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_TABLES = ("array", "grid", "lines")
_EQUALS = ("=", "≈")
_LAYOUT_KINDS = ("row", "tab", "stop")
_STARTS_OPERAND = ("number", "word", "symbol", "open", "fraction", "accent", "integral", "bar", "sign")


def arrange_list(tokens: list[Token], typed: str) -> list[Token]:
    """The tokens with their brackets paired. In a list, gaps part entries and not clauses."""
    if "\\" in typed or "{}" in typed:
        tokens = _name_environments(_without_empty_braces(tokens))
    _pair(tokens, typed)
    return tokens


def arrange(tokens: list[Token], typed: Source) -> list[Token]:
    """The tokens with their brackets paired, and with links in place of breaks."""
    kinds = {token.kind for token in tokens}
    if "member" in kinds or "symbol" in kinds:
        tokens = without_free_names(with_listed_range(tokens, typed), typed)
    tokens = arrange_list(tokens, typed)
    if "C(" in typed:
        name_binomials(tokens)
    if typed.count("=") > 1:
        _part_conditions(tokens)
    if not kinds.isdisjoint(_LAYOUT_KINDS) or max([token.gap for token in tokens]) >= WIDE:
        tokens = _resolve_breaks(tokens, typed)
        _pair(tokens, typed)
    if "." in typed:
        _drop_closing_points(tokens)
    return tokens


def _without_empty_braces(tokens: list[Token]) -> list[Token]:
    """TeX's {} and {-} only change the spacing."""
    kept: list[Token] = []
    for token in tokens:
        is_closing = token.text == "}" and bool(kept)
        is_script = any(earlier.kind in ("caret", "underscore") for earlier in kept[-3:-1])
        if is_closing and kept[-1].text == "{" and not (len(kept) > 1 and kept[-2].kind in ("caret", "underscore")):
            kept.pop()
        elif is_closing and len(kept) > 1 and kept[-2].text == "{" and _is_infix(kept[-1]) and not is_script:
            del kept[-2]
        else:
            kept.append(token)
    return kept


def _is_infix(token: Token) -> bool:
    return token.kind in ("sign", "relation") or token.text in ("for", "and", "otherwise")


def _name_environments(tokens: list[Token]) -> list[Token]:
    """A table after a lone brace holds cases, and one in brackets is a matrix. Mere lines need no bracket."""
    kept: list[Token] = []
    opened: list[int] = []
    skip = False
    for index, token in enumerate(tokens):
        if skip:
            skip = False
            continue
        kept.append(token)
        if token.kind == "open" and token.text in _TABLES:
            opened.append(len(kept) - 1)
        elif token.kind == "close" and token.text in _TABLES and opened:
            start = opened.pop()
            before, after = kept[start - 1].text if start else "", tokens[index + 1].text
            if before == "\\{" and after != "\\}":
                kept[start].text = token.text = "cases"
                del kept[start - 1]
            elif token.text == "grid" or (token.text == "array" and before in ("(", "[")):
                kept[start].text = token.text = "matrix"
            else:
                skip = after == "\\}" and before != "\\{"  # a brace to the right of a system
                tokens[index + 1 + skip].gap = max(tokens[index + 1 + skip].gap, WIDE)
                del kept[-1], kept[start]
                if start < len(kept):
                    kept[start].gap = max(kept[start].gap, WIDE)
    return kept


def _pair(tokens: list[Token], typed: str) -> None:
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind == "open":
            opened.append(index)
            if len(opened) > 1:
                limits.NESTING.check(len(opened))
        elif token.kind == "close":
            start = opened.pop() if opened else None
            if start is None or not _closes(tokens, start, token):
                raise error_at(typed, token.start, f"'{typed[token.start : token.end]}' closes no bracket of its kind")
            tokens[start].length = index - start
    if opened:
        raise error_at(typed, tokens[opened[-1]].start, "this bracket is never closed")


def _closes(tokens: list[Token], start: int, closing: Token) -> bool:
    opening = tokens[start].text
    if closing.text == _CLOSERS.get(opening, opening):
        return True
    is_interval = start > 0 and tokens[start - 1].kind == "member"
    return is_interval and opening + closing.text in ("[)", "(]")


def _part_conditions(tokens: list[Token]) -> None:
    """Any space is wide enough before a condition, as in y(0) = 1 y′(0) = 2."""
    for index, token in enumerate(tokens):
        if token.gap == SPACE and token.kind == "word" and len(token.text) == 1 and tokens[index - 1].kind == "number":
            bracket = index + 1
            while tokens[bracket].kind == "prime":
                bracket += 1
            is_at_number = tokens[bracket].text == "(" and tokens[bracket + 1].kind == "number"
            if is_at_number and tokens[bracket + tokens[bracket].length + 1].text == "=":
                token.gap = WIDE


def _resolve_breaks(tokens: list[Token], typed: Source) -> list[Token]:
    kept: list[Token] = []
    brackets = [""]
    relation = [""]  # the last so far, in the clause that is open at each depth
    for index, token in enumerate(tokens):
        inside = brackets[-1]
        link = ""
        if token.kind in _LAYOUT_KINDS and not (inside == "matrix" and token.kind != "stop"):
            link = _link_for_mark(tokens, index, kept[-1] if kept else token, inside)
            if link == "*":
                kept.append(replace(token, kind="operator", text="*"))
                continue
        elif token.text == "=" and token.gap == NEW_LINE and relation[-1] not in ("", *_EQUALS):
            kept.append(replace(token, kind="link", text=";"))  # a further piece, under the first equals sign
            relation[-1] = ""
            continue
        elif token.gap >= WIDE and kept and inside in ("", "cases", "{", "\\{"):
            link = ";" if _gap_parts_clauses(tokens, index, kept[-1], relation[-1]) else ""
            if not link and not inside:
                _doubt_product(tokens, index, kept[-1], typed)
        if link:
            kept.append(Token("link", link, token.start, token.start if token.kind not in _LAYOUT_KINDS else token.end))
        if link or token.kind == "link":
            relation[-1] = ""
        if token.kind not in _LAYOUT_KINDS or (inside == "matrix" and token.kind != "stop"):
            kept.append(token)
        if token.kind == "relation":
            relation[-1] = token.text
        elif token.kind == "open":
            brackets.append(token.text)
            relation.append("")
        elif token.kind == "close":
            del brackets[-1], relation[-1]
            relation[-1] = "=" if token.text == "cases" else relation[-1]
    return kept


def _link_for_mark(tokens: list[Token], index: int, previous: Token, inside: str) -> str:
    """What a full stop, an & or the end of a row is: a link, * for a product, or nothing."""
    token, following = tokens[index], tokens[index + 1]
    if token.kind == "stop":
        is_even = token.gap == following.gap or (not token.gap and token.end == following.start)  # as before \sin
        is_product = previous.kind in ENDS_OPERAND and following.kind in _STARTS_OPERAND and is_even
        if is_product and following.kind != "sign" and following.gap < WIDE:
            return "*"
        return "" if inside == "matrix" else ";"
    if token.kind == "row":
        following.gap = max(following.gap, SPACE)
        return "" if _row_continues(tokens, index, previous, inside) else ";"
    if following.kind == "sign" and tokens[index - 1].kind == "tab" and inside != "cases":
        return ""  # the && + of a continued line
    is_alignment = "relation" in (previous.kind, following.kind) or tokens[index - 1].kind in ("row", "tab")
    joins_brackets = previous.text == ")" and following.text == "(" and not inside
    if not is_alignment and (joins_brackets or inside in ("(", "[")):
        return "and"
    if inside == "cases" and (not is_alignment or (tokens[index - 1].kind == "tab" and previous.kind != "relation")):
        return ","
    following.gap = max(following.gap, SPACE if is_alignment else WIDE)
    return ""


def _row_continues(tokens: list[Token], index: int, previous: Token, inside: str) -> bool:
    first = index + 1
    while tokens[first].kind == "tab":
        first += 1
    if previous.kind in ("sign", "operator", "relation") or tokens[first].kind in ("relation", "operator"):
        return True
    if tokens[first].kind != "sign":
        return inside == "("
    if inside == "cases":
        return first > index + 1
    return tokens[first].text == "+" and first > index + 1 or not _relation_ahead(tokens, first, gaps_end=False)


def _gap_parts_clauses(tokens: list[Token], index: int, previous: Token, behind: str) -> bool:
    """A wide gap between two operands parts two equations, a formula from an inequality, and that from a formula."""
    token = tokens[index]
    if previous.kind not in ENDS_OPERAND or token.kind not in _STARTS_OPERAND:
        return False
    is_operator = token.kind == "sign" and (token.text == "+" or bool(tokens[index + 1].gap))
    if is_operator and (token.gap < NEW_LINE or (token.text == "+" and behind in _EQUALS)):
        return False
    if behind and behind not in _EQUALS and _condition_ahead(tokens, index):
        return True
    if token.kind == "sign" and not behind:
        return False
    ahead = _relation_ahead(tokens, index, gaps_end=True)
    return bool(behind) if ahead in _EQUALS else bool(ahead)


def _condition_ahead(tokens: list[Token], index: int) -> bool:
    """Whether the rest of this line has a relation or an "otherwise", as a further piece would."""
    first = index
    while tokens[index].kind not in ("close", "end", "row") and (index == first or tokens[index].gap < NEW_LINE):
        if tokens[index].kind in ("relation", "member") or tokens[index].text == "otherwise":
            return True
        index += tokens[index].length + 1
    return False


def _doubt_product(tokens: list[Token], index: int, previous: Token, typed: Source) -> None:
    """Operands that only a wide gap joins may well be two formulas. In LaTeX, a line break is just a space."""
    token, between = tokens[index], typed[previous.end : tokens[index].start]
    if previous.kind not in ENDS_OPERAND or token.kind not in _STARTS_OPERAND or token.kind == "sign":
        return
    is_plain_break = token.gap == NEW_LINE and "\\" not in typed and "{" not in typed
    is_parted = is_plain_break or "quad" in between or between.count("$") > 1
    is_condition = token.kind == "open" and _relation_ahead(tokens, index + 1, gaps_end=False)
    if is_parted and not is_condition and token.font not in ("prose", "upright") and token.text != "Ω":
        left, right = typed[previous.start : previous.end], typed[token.start : token.end]
        typed.doubt(
            f"the gap between {left} and {right} is read as a product; write * for that, or a comma to part two clauses"
        )


def _relation_ahead(tokens: list[Token], first: int, gaps_end: bool) -> str:
    """The first relation of the stretch that starts here, at this depth."""
    index = first
    while tokens[index].kind not in ("link", "row", "close", "end"):
        token = tokens[index]
        is_gap = token.gap == NEW_LINE or (token.gap == WIDE and token.kind != "relation")
        if gaps_end and index > first and is_gap:
            break
        if token.kind in ("relation", "member"):
            return token.text
        index += token.length + 1
    return ""


def _drop_closing_points(tokens: list[Token]) -> None:
    """The point of a final "2." is punctuation, except in a formula marked ≈, where it shows the digits."""
    if any(token.text == "≈" for token in tokens):
        return
    last = len(tokens) - 2
    while last > 0 and (tokens[last].kind == "link" or tokens[last].text in ("cases", "}")):
        last -= 1
    if last >= 0 and tokens[last].kind == "number":
        tokens[last].text = tokens[last].text.removesuffix(".")
