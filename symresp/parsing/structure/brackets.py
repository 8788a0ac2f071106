"""Brackets that do not group: TeX's braces round one thing, [F]_0^t, and the (t ≥ 0) or (7) that ends a formula."""

from __future__ import annotations

import re
from dataclasses import replace

from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Group,
    Integral,
    Symbol,
    content_of,
    factors_of,
    uses_in,
)
from symresp.parsing.structure.programs import takes_several
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical

_LINE_NUMBER = re.compile(r"[(\[](?:[0-9.]+[a-h]?|[a-h]|[ivx]{2,4})[)\]]|[0-9]+")
_TAKES_A_NUMBER = re.compile("(?:sin|cos|tan|exp|ln|log|sqrt|j)h?$")
_DUMMIES = ("tau", "sigma", "xi", "v", "u")


def only_factor(expression: Expression, end: int) -> Factor:
    """An expression as one factor."""
    factors = factors_of(expression)
    if len(factors) == 1:
        return factors[0]
    return Factor(Group("(", [Clause(",", [expression], [])]), expression[0].factors[0].start, end)


def without_braces(factor: Factor) -> Factor:
    """TeX's braces round one letter or one bracket, as in {y}'' and f{(x)}, part it from nothing."""
    inside = factors_of(content_of(factor))
    if len(inside) != 1 or inside[0].exponent or inside[0].suffixes:
        return factor
    stem, _, subscript = inside[0].word.partition("_")
    is_letter = len(stem) == 1 and (len(subscript) < 2 or subscript.startswith("{") or subscript.isdigit())
    if not is_letter and inside[0].bracket != "(" and not isinstance(inside[0].base, Symbol):
        return factor
    return replace(inside[0], start=factor.start, end=factor.end, is_spaced=factor.is_spaced, is_braced=True)


def closing_condition(clause: Clause) -> list[Clause]:
    """Take the (t ≥ 0) off the end of a formula."""
    factors = clause.sides[-1][-1].factors
    last = factors[-1]
    if len(factors) < 2 or last.operator or not isinstance(last.base, Group) or last.base.bracket != "(":
        return []
    if not all(inner.is_inequality for inner in last.base.clauses) or takes_several(factors[-2].word):
        return []
    factors.pop()
    return [replace(last.base.clauses[0], link="for"), *last.base.clauses[1:]]


def doubt_closing_number(clause: Clause, typed: Source) -> None:
    """With one space before it, the (7) at the end of a line is a factor, but it may be the number of the line."""
    factors = clause.sides[-1][-1].factors
    if len(factors) < 2 or not factors[-1].is_spaced or factors[-1].operator:
        return
    before, written = factors[-2], typed[factors[-1].start : factors[-1].end]
    takes_it = before.primes or before.base == Symbol("√") or _TAKES_A_NUMBER.search(before.word)
    if _LINE_NUMBER.fullmatch(written) and not takes_it and not function_spelled(before.word.partition("_")[0]):
        typed.doubt(f"the closing {written} is read as a part of the formula; leave it out if it only numbers the line")


def between_limits(body: Expression, letter: str, lower: Expression, upper: Expression, typed: Source) -> Integral:
    """[F]_0^t. Unless the lower limit names the letter that runs, it is the one usual dummy in F, or the variable."""
    if not letter:
        in_body, in_limits = (
            {canonical(use.factor.word) for use in uses_in(part)} for part in ([body], [lower, upper])
        )
        dummies = [x for x in _DUMMIES if any(word == x or (len(x) > 1 and word.endswith(x)) for word in in_body)]
        variables = [x for x in "tx" if any(word[-1:] == x for word in in_body)]
        letters = dummies[:1] if dummies and (in_limits & {"t", "x"} or not variables) else dummies + variables
        if len(letters) != 1:
            raise error_at(
                typed, body[0].factors[0].start, "say which letter runs between the limits, as in [F]_{τ=0}^t"
            )
        letter = letters[0]
    return Integral(body, letter, lower, upper, is_done=True)


def refuse_open_limits(terms: Expression, typed: Source) -> None:
    """The bar of τ² + τ |_0^t may take the last term or the whole sum."""
    last = terms[-1].factors[0]
    if isinstance(last.base, Integral) and last.base.is_done and last.start == last.base.body[0].factors[0].start:
        earlier = (term for term in terms[:-1] if not isinstance(term.factors[-1].base, Integral))
        if any(last.base.dummy in canonical(use.factor.word) for use in uses_in([list(earlier)])):
            raise error_at(typed, last.start, "put square brackets round all that the limits belong to, as in [F]_0^t")
