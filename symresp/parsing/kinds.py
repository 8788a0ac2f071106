"""What kind of problem a text is."""

from __future__ import annotations

from typing import Literal, NamedTuple

from symresp.parsing.formulas import Formula, formula_of
from symresp.parsing.naming.labels import label_of
from symresp.parsing.naming.variables import (
    argument_of,
    frequency_of,
    has_derivatives,
    holds_freely,
    index_of_recurrence,
    index_of_sequence,
    indices_in,
)
from symresp.parsing.naming.vocabulary import NONE, text_holds
from symresp.parsing.naming.words import is_function
from symresp.parsing.problems import prepared, variable_in
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import (
    Clause,
    Factor,
    Integral,
    Matrix,
    Word,
    arguments_of,
    expression_of,
    factors_of,
    sides_of,
    uses_in,
)
from symresp.parsing.tokens.scanner import scan
from symresp.syntax.names import canonical

_OF_OPERATORS = {"ℒ": "signal", "𝒵": "signal", "ℒ⁻¹": "transform", "𝒵⁻¹": "transform"}


class Kind(NamedTuple):
    name: Literal["equations", "transform", "signal", "matrix"]
    variable: str  # empty if the text shows none; a constant counts as a transform
    discrete: bool = False


def _are_equations(clauses: list[Clause]) -> bool:
    equations = [clause for clause in clauses if clause.is_equation]
    text = sides_of(equations)
    uses = list(uses_in(text))
    primed = [use.factor for use in uses if use.factor.primes and not isinstance(use.factor.base, Matrix)]
    if any(factor.word not in ("δ", "delta") for factor in primed):
        return True
    if not equations or text_holds(text, "s"):
        return False
    label = label_of(equations[0].sides[0])
    if _relates(equations[0]) or _integrates_itself(equations[0]):
        return True
    if label is not None:
        return _recurs(label.name.partition("_")[0], equations)
    has_operator = any(use.factor.word.startswith("D") for use in uses)
    is_applied = any(argument_of(use) and not is_function(use.factor.word) for use in uses_in(text[:1]))
    return has_operator or is_applied or has_derivatives(uses) or bool(index_of_recurrence(uses, text))


def _recurs(name: str, equations: list[Clause]) -> bool:
    """Whether what looks like a label stands in its own value, as in y(t) = 1 + ∫ y(τ) dτ and aₙ = 2aₙ₋₁."""
    uses = list(uses_in(side for clause in equations for side in clause.sides[1:]))
    if any(index.is_shifted and index.name[-1] == name for index in indices_in(uses)):
        return True
    return name != "u" and any(use.factor.word[-1:] == name and argument_of(use) for use in uses)


def _integrates_itself(clause: Clause) -> bool:
    """Whether a name on the left is also integrated or convolved, as in y = 1 + t ⋆ y and i + ∫ i dt = 1."""
    factors = [use.factor for use in uses_in(clause.sides)]
    if not any(isinstance(factor.base, Integral) or factor.operator in ("⋆", "∗") for factor in factors):
        return False
    words = [factor.word for factor in factors]
    outermost = (factor.word for term in clause.sides[0] for factor in term.factors if factor.is_bare)
    return any(len(word) == 1 and word not in "tsenk" and words.count(word) > 1 for word in outermost)


def _relates(clause: Clause) -> bool:
    """Whether a clause gives y by an input, as y = 2u and y(t) = x(t - 1) do."""
    has_output = any(use.factor.word == "y" for use in uses_in(clause.sides[:1]))
    uses = list(uses_in(clause.sides[1:]))
    is_bare = any(use.factor.word[-1:] == "u" and not argument_of(use) for use in uses)
    is_applied = any(use.factor.word == "x" and argument_of(use) for use in uses)
    return has_output and (is_bare or is_applied)


def is_equation(text: str) -> bool:
    """Whether text relates signals, as opposed to "G(s) = …". Here y(t) = 2u(t) does, and so does y = 2x."""
    if not any(sign in text for sign in ("=", "＝", "Eq", "\\equiv")):
        return False
    clauses = structure_of(text)
    if not clauses[0].is_equation or _are_equations(clauses):
        return _are_equations(clauses)
    sides = clauses[0].sides
    label = label_of(sides[0])
    if label is None or text_holds(sides, "s"):
        return False
    return label.variable == "t" or (label.name == "y" and any(text_holds(sides[1:], letter) for letter in "xu"))


def _is_matrix(clause: Clause) -> bool:
    factors = factors_of(clause.sides[-1])
    while len(factors) == 1 and not isinstance(factors[0].base, Matrix) and len(arguments_of(factors[0])) == 1:
        factors = factors_of(arguments_of(factors[0])[0])
    if len(factors) != 1 or not isinstance(factors[0].base, Matrix):
        return False
    rows = factors[0].base.rows
    return not factors[0].base.is_flat or all(len(arguments_of(x[0].factors[0])) > 1 for x in rows[0])


def kind_of(text: str, parameters: frozenset[str] = NONE) -> Kind:
    """Equations, a transform, a signal or a matrix; its variable; and whether its time is discrete."""
    clauses = structure_of(text)
    if _are_equations(clauses):
        clauses, known, index = prepared(text, parameters, NONE)
        return Kind("equations", index or variable_in(clauses, known), bool(index))
    if _is_matrix(clauses[0]):
        return Kind("matrix", "")
    formula = Formula(Source(text), clauses, parameters)
    known, operator = formula.known, formula.chain.operands[0].operator
    frequency = formula.frequency("s")
    has_time = holds_freely(known, "t")
    if _OF_OPERATORS.get(operator) != "signal" and (frequency == "s" or (frequency and not has_time)):
        return Kind("transform", "z" if frequency == "z" else "s", frequency == "z")
    index = "" if has_time else _index(formula, operator)
    if index:
        return Kind("signal", index, True)
    letter = formula.time("")
    if letter and _OF_OPERATORS.get(operator) != "transform":
        return Kind("signal", letter)
    is_signal = _OF_OPERATORS.get(operator) == "signal" or formula.chain.label.variable == "t"
    return Kind("signal" if is_signal else "transform", "")


def _index(formula: Formula, operator: str) -> str:
    """The letter of a sequence: that of u[n] or of its label, or else an n in a text without x."""
    known, labelled = formula.known, formula.chain.label.variable
    shown = index_of_sequence(known.uses) or (labelled if labelled in ("n", "k") else "")
    if shown or holds_freely(known, "x"):
        return shown
    exponents = [use.factor.exponent for use in known.uses if use.factor.exponent]
    if text_holds([expression_of(exponent) for exponent in exponents], "k", known.parameters) and not holds_freely(
        known, "n"
    ):
        return "k"
    return "n" if operator == "𝒵" or holds_freely(known, "n") else ""


def has_transform_variable(text: str, parameters: frozenset[str] = NONE) -> bool:
    """Whether s, or a letter that stands in for it, is a factor somewhere. The text may be a list."""
    words = [token for token in scan(text) if token.kind == "word"]
    factors = [Factor(Word(token.text), token.start, token.end) for token in words]
    return bool(frequency_of([expression_of(factor) for factor in factors], parameters))


def rational_variable(text: str, parameters: frozenset[str] = NONE) -> str:
    """The variable of a rational function in any letter: that of a transform, x, or the only letter below a line."""
    formula = formula_of(text, parameters)
    if letter := formula.frequency("s") or formula.chain.label.variable:
        return letter
    if holds_freely(formula.known, "x"):
        return "x"
    words = {canonical(word) for word in formula.known.words if len(word) == 1} - parameters - {"pi", "j"}
    return words.pop() if len(words) == 1 else "s"
