"""Other ways in which the shifts of a recurrence are written: Δyₙ, ∇y[n], and a_n-1 without its braces."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise
from math import comb

from symresp import limits
from symresp.parsing.naming.variables import indices_in
from symresp.parsing.naming.vocabulary import INDICES
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.derivatives import whole_number_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Numeral,
    Term,
    Word,
    content_of,
    expression_of,
    grouped,
    places_in,
    sides_of,
    terms_in,
    uses_in,
)

_SIGNS = ("Δ", "∇")
_INDEXED = re.compile(r"(.*)_\{?([a-z])\}?")


def write_differences_out(clauses: list[Clause], typed: Source) -> None:
    """Δyₙ is yₙ₊₁ - yₙ, and ∇yₙ is yₙ - yₙ₋₁. A Δy that is itself shifted stays a name, for a small change in y."""
    uses = list(uses_in(sides_of(clauses)))
    if any(use.factor.primes for use in uses) or any(x.is_shifted and x.name[:1] == "Δ" for x in indices_in(uses)):
        return
    for term in list(terms_in(sides_of(clauses))):
        term.factors[:] = [part for factor in term.factors for part in _apart(factor)]
        for place in reversed([index for index, factor in enumerate(term.factors[:-1]) if factor.word in _SIGNS]):
            _write_out(term.factors, place, typed)


def _apart(factor: Factor) -> list[Factor]:
    sign, name = factor.word[:1], factor.word[1:]
    if sign not in _SIGNS or not name[:1].isalpha():
        return [factor]
    head = replace(factor.renamed(sign), exponent=None, subscript=None)
    return [head, replace(factor.renamed(name), operator="", is_negated=False, is_spaced=False)]


def _write_out(factors: list[Factor], place: int, typed: Source) -> None:
    sign, name, *rest = factors[place:]
    order = whole_number_of(expression_of(sign.exponent)) if sign.exponent else 1
    indexed = _INDEXED.fullmatch(name.word)
    bracket = rest[0] if rest and not rest[0].operator and rest[0].bracket in ("(", "[") and not indexed else None
    letter = expression_of(Factor(Word(indexed[2]), name.start, name.end)) if indexed else None
    index = letter or name.subscript or content_of(bracket)
    if not index or not order or name.operator or name.exponent or not name.word or (bracket and not bracket.is_bare):
        return
    if indexed and indexed[2] not in INDICES and sign.word == "Δ":
        raise error_at(
            typed, sign.start, "Δ is ambiguous with this index; write the difference out, as in y_t - y_{t-1}"
        )
    if bracket and any(use.factor.word in ("t", "x") for use in uses_in([index])):
        return
    terms = []
    for k in range(limits.DEGREE.count(order, "the order of a difference") + 1):
        moved = _moved(index, order - k if sign.word == "Δ" else -k, name.start)
        if bracket is None:
            sample = [replace(name.renamed(indexed[1] if indexed else name.word), subscript=moved, operator="*")]
        else:
            sample = [replace(name, operator="*"), replace(bracket, base=grouped(moved, 0, 0).base)]
        terms.append(Term(k % 2 == 1, [Factor(Numeral(str(comb(order, k))), sign.start, sign.start), *sample]))
    typed.use_all(places_in(expression_of(sign)))
    whole = replace(grouped(terms, sign.start, (bracket or name).end), operator=sign.operator, is_spaced=True)
    factors[place : place + (3 if bracket else 2)] = [replace(whole, is_negated=sign.is_negated)]


def _moved(index: Expression, shift: int, place: int) -> Expression:
    return [*index, Term(shift < 0, [Factor(Numeral(str(abs(shift))), place, place)])] if shift else index


def refuse_lost_braces(clauses: list[Clause], typed: Source) -> None:
    """In a_n = 4a_n-1, the -1 belongs to the subscript, or else a_n would be given by itself."""
    for clause in clauses:
        words = [use.factor.word for use in uses_in(clause.sides)]
        for before, term in (pair for side in clause.sides for pair in pairwise(side)):
            name, shift = before.factors[-1], whole_number_of(expression_of(*term.factors))
            match = _INDEXED.fullmatch(name.word)
            is_repeated = match and sum(word.endswith(name.word[-3:]) for word in words) > 1
            if match and is_repeated and shift and term.factors[0].start == name.end + 1 and name.is_bare:
                is_recurrence = match[2] in INDICES and not any(use.factor.primes for use in uses_in(clause.sides))
                if is_recurrence and "{" not in name.word:
                    meant = f"{match[1][-1]}_{{{match[2]}{'-' if term.is_negated else '+'}{shift}}}"
                    raise error_at(typed, name.end, f"a shifted index needs braces, as in {meant}")
