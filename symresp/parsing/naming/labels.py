"""What stands round a formula and is no part of it: labels such as Y(s)/X(s), and operators such as ℒ⁻¹{…}."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from symresp.parsing.naming.vocabulary import text_holds
from symresp.parsing.naming.words import CONSTANTS, holds
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Fraction,
    Group,
    Matrix,
    Numeral,
    Symbol,
    Term,
    content_of,
    expression_of,
    factors_of,
    letter_of,
    terms_in,
)
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical

_PLAIN_OPERATORS = {"L": "ℒ", "Z": "𝒵"}
_SIGNALS_OF_THEIR_OWN = ("u", "H", "θ", "δ", "delta", "theta")
_SAMPLE_TIMES = ("nT", "kT", "nT_s", "kT_s")  # as in x(kT)


class Label(NamedTuple):
    name: str  # empty for one of several names, as Y/X is
    variable: str  # empty if it shows none


class Operand(NamedTuple):
    """One side of a chain, out of its operator."""

    clauses: list[Clause]
    operator: str = ""  # ℒ, ℒ⁻¹, 𝒵 or 𝒵⁻¹
    spelling: tuple[Factor, ...] = ()  # of that operator


class Chain(NamedTuple):
    label: Label
    operands: list[Operand]  # the last has the clauses that follow the chain too
    labels: list[Expression]  # as they were typed


def _is_inverse(factor: Factor) -> bool:
    exponent = factor.exponent
    while exponent is not None and not exponent.is_negated and (inside := content_of(exponent)) and len(inside) == 1:
        exponent = Factor(inside[0].factors[0].base, 0, 0, is_negated=inside[0].is_negated)
        if len(inside[0].factors) > 1:
            return False
    return exponent is not None and exponent.is_negated and exponent.base == Numeral("1")


def _has_quotient(expression: list[Expression]) -> bool:
    factors = [factor for term in terms_in(expression) for factor in term.factors]
    return any(x.operator == "/" or isinstance(x.base, Fraction) or _is_inverse(x) for x in factors)


def operand_of(side: Expression) -> Operand:
    """A side out of its operator. That is linear, so 2ℒ⁻¹{F} - ℒ⁻¹{G} has the operand 2F - G."""
    whole = _enclosed(side)
    if whole.operator or any(len(term.factors) < 2 for term in side):
        return whole
    terms, operators, spelling = [], set(), []
    for term in side:
        *weight, head, bracket = term.factors
        inner = _enclosed(expression_of(head, bracket))
        is_plain_forward = (
            bool(head.word) and head.exponent is None and bracket.bracket == "["
        )  # 2L[1 - t] is a product
        if not inner.operator or is_plain_forward or head.operator not in ("", "*") or head.is_negated:
            return whole
        if any(text_holds([expression_of(*weight)], letter) for letter in "stznx"):
            return whole
        operators.add(inner.operator)
        spelling.append(head)
        terms.append(Term(term.is_negated, [*weight, replace(bracket, operator="*" if weight else "")]))
    return Operand([Clause(",", [terms], [])], operators.pop(), tuple(spelling)) if len(operators) == 1 else whole


def _enclosed(side: Expression) -> Operand:
    """The inside of ℒ{…}(s) and its like, or else the side as it is. A plain L must look like the operator."""
    plain = Operand([Clause(",", [side], [])])
    factors = factors_of(side)
    if len(factors) == 3 and letter_of(content_of(factors[2])) in ("s", "t", "z", "n", "x", "p"):
        factors = factors[:2]
    if len(factors) != 2 or factors[1].operator or not factors[1].is_bare:
        return plain
    head, bracket = factors
    is_inverse = _is_inverse(head)
    is_symbol = head.base in (Symbol("ℒ"), Symbol("𝒵"))
    if (head.exponent and not is_inverse) or not (is_symbol or head.word in _PLAIN_OPERATORS):
        return plain
    inside = [Clause(",", [expression_of(Factor(bracket.base, bracket.start, bracket.end))], [])]
    if isinstance(bracket.base, Group) and bracket.bracket not in ("|", "cases"):
        inside = bracket.base.clauses
    if not is_symbol and not _looks_applied(head, bracket, is_inverse):
        return plain
    symbol = head.base.text if isinstance(head.base, Symbol) else _PLAIN_OPERATORS[head.word]
    return Operand(inside, symbol + "⁻¹" if is_inverse else symbol, (head, *factors_of(side)[2:]))


def _looks_applied(head: Factor, bracket: Factor, is_inverse: bool) -> bool:
    inside = [expression_of(bracket)]
    if not is_inverse:
        has_frequency = text_holds(inside, "s" if head.word == "L" else "z")
        is_curly = bracket.bracket in ("{", "\\{") or bracket.is_braced
        is_square = bracket.bracket == "[" and text_holds(inside, "t" if head.word == "L" else "n")
        return (is_curly or is_square) and not has_frequency
    return bracket.bracket in ("{", "\\{", "[") or (bracket.bracket == "(" and _has_quotient(inside))


def label_of(side: Expression | None, is_first: bool = True) -> Label | None:
    """y, Y(s), y[n], Y(s)/X(s), G(s)H(s), (f*g)(t) or ℒ{f}. After the first side, u(t) is a formula."""
    if side is None or letter_of(side) == "t":
        return None
    operand = operand_of(side)
    if operand.operator:
        inner = label_of(operand.clauses[0].sides[0], is_first=False)
        variable = {"ℒ": "s", "𝒵": "z"}.get(operand.operator, "")
        return Label("", variable) if inner and len(operand.clauses) == 1 else None
    names: list[str] = []
    variables: list[str] = []
    follows_name = False
    for factor in factors_of(side):
        if follows_name and not factor.operator:
            written = letter_of(content_of(factor))
            argument = written[0] if written in _SAMPLE_TIMES else written
            if len(argument) != 1 or not factor.is_bare:
                return None
            variables.append(canonical(argument))
            follows_name = False
        elif (inner := _label_factor(factor, is_first)) is not None:
            names.append(inner.name)
            variables += [inner.variable] if inner.variable else []
            follows_name = True
        else:
            return None
    if not names or (len(names) > 1 and {"s", "t"} & set(names)):
        return None
    return Label(names[0] if len(names) == 1 else "", variables[0] if variables else "")


def names_in_label(side: Expression) -> list[str]:
    """The names of a label without their arguments, and a / before each divisor: X, /, z for X(z)/z."""
    names: list[str] = []
    for factor in factors_of(side):
        names += ["/"] if factor.operator == "/" else []
        if isinstance(factor.base, Fraction):
            names += [*names_in_label(factor.base.top), "/", *names_in_label(factor.base.bottom)]
        elif factor.word:
            names.append(factor.word)
    return names


def _is_formula(word: str, is_first: bool) -> bool:
    """Whether a word is more than a name: a function, a constant, or a product with the variable, as sY is."""
    stem = word.partition("_")[0]
    if function_spelled(word) or canonical(word) in CONSTANTS:
        return True
    if is_first:
        return len(stem) > 1 and stem[0] in "st" and stem[1].isupper()
    return stem in _SIGNALS_OF_THEIR_OWN or holds(word, "t") or holds(word, "s")


def _label_factor(factor: Factor, is_first: bool) -> Label | None:
    if not factor.is_bare:
        return None
    if factor.word:
        return None if _is_formula(factor.word, is_first) else Label(canonical(factor.word), "")
    inner = [factor.base.top, factor.base.bottom] if isinstance(factor.base, Fraction) else [content_of(factor)]
    labels = [label_of(side, is_first) for side in inner]
    if not all(label and label.name != "s" for label in labels):
        return None
    return Label("", next((label.variable for label in labels if label and label.variable), ""))


def _has_matrix(side: Expression) -> bool:
    return any(isinstance(factor.base, Matrix) for term in terms_in([side]) for factor in term.factors)


def _is_matrix_label(side: Expression, following: Expression) -> bool:
    """The e^{tA} or Aⁿ before a matrix."""
    factors = factors_of(side)
    is_function_of_matrix = 0 < len(factors) <= 2 and factors[0].word in ("e", "exp", "expm", "A")
    return is_function_of_matrix and _has_matrix(following) and not _has_matrix(side)


def chain_of(clauses: list[Clause], parameters: frozenset[str]) -> Chain:
    """The formulas of "label = a = b, more clauses". A piece that repeats the label loses it."""
    first, *rest = clauses
    if not first.is_equation:
        operand = operand_of(first.sides[0]) if not first.relations else Operand([first])
        return Chain(Label("", ""), [operand._replace(clauses=[*operand.clauses, *rest])], [])
    labels: list[Label] = []
    written: list[Expression] = []
    operands: list[Operand] = []
    for index, side in enumerate(first.sides):
        label = label_of(side, is_first=index == 0)
        is_last = index == len(first.sides) - 1
        if index == 0 and label is None and _is_matrix_label(side, first.sides[-1]):
            label = Label("", "")
        if label and index and not label.variable and (is_last or label.name in parameters or label.name == "x"):
            label = None
        if label and (operands or not is_last):
            labels.append(label)
            written.append(side)
        else:
            operands.append(operand_of(side))
    name = labels[0].name if labels else ""
    variable = next((label.variable for label in labels if label.variable), "")
    last = operands.pop()
    following = [_without_label(clause, name) for clause in rest]
    written += [clause.sides[0] for clause, unlabelled in zip(rest, following) if unlabelled is not clause]
    return Chain(Label(name, variable), [*operands, last._replace(clauses=[*last.clauses, *following])], written)


def _without_label(clause: Clause, name: str) -> Clause:
    label = label_of(clause.sides[0]) if name and clause.relations == ["="] else None
    return Clause(clause.link, clause.sides[1:], []) if label and label.name == name else clause
