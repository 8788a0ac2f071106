"""Leibniz's notation: dy/dt, d²y/dt² and d/dt become primes on a factor, or the operator D."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from symresp import limits
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Expression,
    Factor,
    Fraction,
    Numeral,
    Symbol,
    Word,
    content_of,
    expression_of,
    factors_of,
    grouped,
    letter_of,
    places_in,
    uses_in,
)
from symresp.parsing.tokens.scanner import Token
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK, canonical

_ROMAN_ORDERS = {"iv": 4, "IV": 4}
_LONGEST_TOP = 4  # the factors of d^2 y (t)


class _Differential(NamedTuple):
    """The dt² below the line, and the factors that spell it."""

    variable: str
    order: int
    factors: list[Factor]

    @property
    def length(self) -> int:
        return len(self.factors)


def _is_letter(word: str) -> bool:
    return len(word) == 1 or word in GREEK


def differential_variable(tokens: list[Token], index: int) -> str | None:
    """The τ of a dτ that ends an integrand here."""
    token = tokens[index]
    if token.kind != "word" or not token.text.startswith("d"):
        return None
    if token.text == "d":
        index += 1
    letter = token.text[1:] or tokens[index].text
    if tokens[index].kind != "word" or not _is_letter(letter):
        return None
    is_derivative = tokens[index + 1].text == "/" and tokens[index + 2].text.startswith("d")
    return None if is_derivative else canonical(letter)


def whole_number_of(expression: Expression | None) -> int | None:
    """The value of an expression that is digits alone, in any brackets."""
    factors = factors_of(expression)
    if len(factors) != 1 or not factors[0].is_bare or factors[0].is_negated:
        return None
    base = factors[0].base
    if isinstance(base, Numeral):
        return int(base.text) if base.text.isdigit() and len(base.text) < 10 else None
    return whole_number_of(content_of(factors[0]))


def order_in(exponent: Factor | None) -> int | None:
    """The order that an exponent could be: that of y^(4), y^{(4)} or y^{iv}."""
    if exponent is None or exponent.is_negated or not exponent.is_bare:
        return None
    content = content_of(exponent)
    if letter_of(content) in _ROMAN_ORDERS:
        return _ROMAN_ORDERS[letter_of(content)]
    if exponent.bracket == "{" and len(factors_of(content)) == 1:
        return order_in(factors_of(content)[0])
    return whole_number_of(content) if exponent.bracket == "(" else None


def derived(operand: list[Factor], order: int, variable: str, start: int, end: int) -> list[Factor]:
    """A derivative of y or y(t) is primes on y; that of anything else is primes on a bracket round it."""
    argument = content_of(operand[1]) if len(operand) == 2 and not operand[1].operator else None
    is_applied = len(letter_of(argument)) == 1 or (bool(argument) and _is_instant(operand[0], argument or []))
    is_name = bool(operand[0].word) and (len(operand) == 1 or is_applied)
    if not is_name or any(factor.exponent for factor in operand):
        operand = [grouped(expression_of(*operand), start, end)]
    primes = limits.DEGREE.count(operand[0].primes + order, "the order of a derivative")
    head = replace(operand[0], primes=primes, variable=variable or operand[0].variable, start=start, is_spaced=True)
    if len(operand) == 1:
        return [replace(head, end=end)]
    return [head, replace(operand[1], end=end, is_spaced=False)]


def _is_instant(name: Factor, argument: Expression) -> bool:
    """Whether this is the y(0) of dy(0)/dt, and not the sin(1) of a constant."""
    words = {use.factor.word for use in uses_in([argument])}
    return words <= {"", "π", "pi"} and not function_spelled(name.word)


def in_place_of(first: Factor, last: Factor, new: list[Factor]) -> list[Factor]:
    """New factors, joined to their term as the old ones were."""
    if not last.is_bare:
        new = [replace(last, base=grouped(expression_of(*new), first.start, last.end).base, start=first.start)]
    return [replace(new[0], operator=first.operator, is_negated=first.is_negated), *new[1:]]


def with_derivatives(factors: list[Factor], typed: Source) -> list[Factor]:
    done: list[Factor] = []
    index = 0
    while index < len(factors):
        factor = factors[index]
        below = _differential(factors[index : index + 2]) if factor.operator == "/" else None
        if below and _take_top(done, below, factors[index + below.length - 1].end, typed):
            index += below.length
            if index < len(factors) and factors[index].bracket == "(" and done[-1].word:
                factors[index].is_spaced = False
            continue
        done += _of_fraction(factor, typed) or [factor]
        index += 1
    return done


def _unbraced(expression: Expression) -> list[Factor]:
    factors = factors_of(expression)
    if factors and factors[0].bracket == "{" and factors[0].is_bare and (inner := factors_of(content_of(factors[0]))):
        return [*_unbraced(expression_of(*inner)), *factors[1:]]
    return factors


def _of_fraction(factor: Factor, typed: Source) -> list[Factor] | None:
    if not isinstance(factor.base, Fraction):
        return None
    bottom = _unbraced(factor.base.bottom)
    below = _differential(bottom)
    if below is None or below.length != len(bottom):
        return None
    top = _unbraced(factor.base.top)
    new = _over(top, below, factor.start, factor.end, typed) if top else None
    return in_place_of(factor, factor, new) if new else None


def _take_top(done: list[Factor], below: _Differential, end: int, typed: Source) -> bool:
    """Replace the d y at the end of the factors so far by the derivative."""
    for index in range(len(done) - 1, max(len(done) - _LONGEST_TOP, 0) - 1, -1):
        first, ahead = done[index], []
        coefficient, d, rest = first.word.partition("d")
        if d and coefficient and len(coefficient) <= 2 and "_" not in coefficient and rest:  # the L of Ldi/dt
            ahead = [Factor(Word(coefficient), first.start, first.start + len(coefficient), first.is_spaced)]
            first = replace(first.renamed(d + rest), start=first.start + len(coefficient))
        new = _over([first, *done[index + 1 :]], below, first.start, end, typed)
        if new:
            done[index:] = in_place_of(done[index], Factor(first.base, end, end), [*ahead, *new])
            return True
        if first.operator:
            break
    return False


def _differential(factors: list[Factor]) -> _Differential | None:
    if factors and factors[0].bracket in ("(", "{") and factors[0].is_bare:
        inner = factors_of(content_of(factors[0]))
        found = _differential(inner)
        return found._replace(factors=factors[:1]) if found and found.length == len(inner) else None
    if not factors or not factors[0].word.startswith("d"):
        return None
    length = 2 if factors[0].word == "d" and len(factors) > 1 and not factors[1].operator else 1
    last = factors[length - 1]
    if length == 2 and last.bracket == "{" and len(inner := factors_of(content_of(last))) == 1:
        last = inner[0]  # the d{t^2} of equation editors
    spelled = last.word if length == 2 else last.word[1:]
    letter = spelled.rstrip("0123456789")
    order = whole_number_of(expression_of(last.exponent)) if last.exponent else int(spelled[len(letter) :] or 1)
    if not _is_letter(letter) or not order or last.primes or last.subscript or last.suffixes:
        return None
    return _Differential(canonical(letter), order, factors[:length])


def _over(top: list[Factor], below: _Differential, start: int, end: int, typed: Source) -> list[Factor] | None:
    """The derivative with these factors above the line, if they start with its d."""
    first = top[0]
    if not isinstance(first.base, Word) or not first.word.startswith("d") or first.word in GREEK:
        return None
    name = first.word[1:].lstrip("0123456789")
    order: int | None = int(first.word[1 : len(first.word) - len(name)] or 1)
    if name.startswith(("_", ".")):
        return None
    if name:
        operand = [first.renamed(name), *top[1:]]
    else:
        operand = top[1:]
        order = whole_number_of(expression_of(first.exponent)) if first.exponent else order
    if order != below.order:
        raise error_at(typed, start, "the orders above and below the line differ; write d^2y/dt^2")
    typed.use_all(places_in(expression_of(*below.factors, *([] if name else [first]))))
    if operand:
        return derived(operand, below.order, below.variable, start, end)
    limits.DEGREE.check(below.order)
    return [Factor(Symbol("D"), start, end, is_spaced=True, primes=below.order, variable=below.variable)]
