"""Which letter is the variable, and whether time is discrete."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.vocabulary import INDICES, Vocabulary, text_holds
from symresp.parsing.naming.words import is_function
from symresp.parsing.source import Source
from symresp.parsing.structure.derivatives import order_in
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Fraction,
    Integral,
    Numeral,
    Symbol,
    Use,
    content_of,
    letter_of,
    uses_in,
)
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Applied, Call, Name, Node, Power, Product, Ratio, Role


class Index(NamedTuple):
    """A letter, perhaps moved by a whole number, as the argument or the subscript of a name."""

    name: str
    letter: str
    is_shifted: bool
    notation: str  # ( [ or _


def order_of(factor: Factor) -> int:
    """The order of the derivative that a word has, or seems to have."""
    if not (factor.primes or factor.exponent):
        return 0
    if not factor.word or factor.word in ("δ", "delta", "e", "t") or is_function(factor.word):
        return 0
    return factor.primes + (order_in(factor.exponent) or 0)


def has_derivatives(uses: list[Use]) -> bool:
    return any(order_of(use.factor) or use.factor.base == Symbol("D") for use in uses)


def argument_of(use: Use) -> Expression | None:
    """What stands in the bracket that touches a word."""
    bracket = use.after
    if bracket is None or not use.factor.word or bracket.bracket not in ("(", "["):
        return None
    content = content_of(bracket)
    return None if bracket.is_spaced and not (content and len(content) == 1 == len(content[0].factors)) else content


def _letter_and_shift(expression: Expression | None) -> tuple[str, bool]:
    if not expression or len(expression) > 2:
        return "", False
    is_number = all(len(x.factors) == 1 and isinstance(x.factors[0].base, Numeral) for x in expression[1:])
    return (letter_of(expression[:1]) if is_number else ""), len(expression) == 2


def indices_in(uses: list[Use]) -> list[Index]:
    found = []
    for use in uses:
        word = use.factor.word
        if not word:
            continue
        stem, _, subscript = word.partition("_")
        letter, is_shifted = _letter_and_shift(use.factor.subscript)
        if len(letter or subscript.strip("{}")) == 1 and (letter or subscript.strip("{}")).isalpha():
            found.append(Index(stem, letter or subscript.strip("{}"), is_shifted, "_"))
        letter, is_shifted = _letter_and_shift(argument_of(use))
        if len(letter) == 1 and use.after and not is_function(word) and word != letter:
            found.append(Index(word, letter, is_shifted, use.after.bracket))
    return found


def index_of_recurrence(uses: list[Use], text: list[Expression]) -> str:
    """The n of y[n], y(n + 1) or a_{n-1}, if the text has no derivative."""
    if has_derivatives(uses):
        return ""
    indices = [x for x in indices_in(uses) if x.notation != "_" or x.is_shifted]
    for index in indices:
        if index.notation == "_" and index.name not in ("u", "δ"):
            return index.letter
    square = [index for index in indices if index.notation == "[" and index.name[-1] not in "uδ"]
    for index in square:
        if not index.is_shifted and index.letter not in INDICES and index._replace(is_shifted=True) in square:
            return index.letter
    letters = [index.letter for index in indices if index.letter in INDICES]
    return letters[0] if letters and not text_holds(text, "t") else ""


def index_of_sequence(uses: list[Use]) -> str:
    """The n of u[n] or δ[n - 1]."""
    indices = (x for x in indices_in(uses) if x.letter in INDICES and x.notation != "_")
    return next((x.letter for x in indices if x.notation == "[" or x.name[-1] in "uδ" or x.name == "delta"), "")


def written_variable(uses: list[Use], known: Vocabulary) -> str:
    """The variable that the derivatives of an equation show: that of dy/dx, of y″(x), or of y(x) beside y′."""
    named = sorted({use.factor.variable for use in uses} - {""})
    if len(named) > 1:
        raise known.error(0, f"there are derivatives in {' and in '.join(named)}; symresp solves ordinary equations")
    if named:
        return named[0]
    integrals = [use.factor.base for use in uses if isinstance(use.factor.base, Integral)]
    if any(letter_of(integral.upper) == "x" for integral in integrals):
        return "x"
    derived = [use for use in uses if order_of(use.factor)]
    highest = max((order_of(use.factor) for use in derived), default=0)
    letters = {letter_of(argument_of(use)) for use in derived if order_of(use.factor) == highest}
    dummies = {x.dummy for x in integrals if x.upper and letter_of(x.upper) != x.dummy}
    letters = {letter for letter in letters if canonical(letter) not in dummies}
    if len(letters) == 1 and len(letter := letters.pop()) == 1 and letter != "π":
        return canonical(letter)
    names = {use.factor.word[-1] for use in derived}
    applied = {letter_of(argument_of(use)) for use in uses if use.factor.word[-1:] in names}
    return next((letter for letter in "tx" if letter in applied - names), "")


def holds_freely(known: Vocabulary, letter: str) -> bool:
    """Whether a letter is in the text, and is no known name and no dummy of an integral with limits."""
    if letter in known.parameters or not text_holds(known.text, letter, known.parameters):
        return False
    integrals = [use.factor.base for use in known.uses if isinstance(use.factor.base, Integral)]
    bounds = [x.upper or [] for x in integrals if x.dummy == letter]
    if letter == "t" and not text_holds(bounds, "x"):  # t is the time as well, unless it runs up to x
        return True
    return not bounds or text_holds(bounds, letter)


def acts_as_variable(letter: str, clauses: list[Clause], known: Vocabulary) -> bool:
    """Whether a letter stands inside a function or a power, or as a coefficient of a signal."""
    if not holds_freely(known, letter):
        return False
    variable = Name(letter, Role.TIME)
    draft = replace(known, typed=Source(known.typed), variable=variable, signals=known.signals - {letter}, seen=set())
    return any(_encloses(x, letter) for clause in Namer(draft).linked(clauses) for x in tree.walk(clause.node))


def _encloses(node: Node, letter: str) -> bool:
    if isinstance(node, Product):
        has_signal = any(isinstance(x, Applied) for factor in node.factors for x in tree.walk(factor))
        return has_signal and any(tree.mentions(x, letter) and not _has_signal(x) for x in node.factors)
    if tree.is_inequality(node):
        return Name(letter) in tree.children(node)
    if isinstance(node, Ratio):
        return tree.mentions(node.bottom, letter)
    is_function_call = isinstance(node, Call) and node.function not in ("list", "matrix", "diff")
    return (is_function_call or isinstance(node, Power | Applied)) and tree.mentions(node, letter)


def _has_signal(node: Node) -> bool:
    return any(isinstance(x, Applied) for x in tree.walk(node))


def frequency_of(text: list[Expression], parameters: frozenset[str]) -> str:
    """s; or S or p in a text without s; or z in a text without any of them; or nothing."""
    if text_holds(text, "s", parameters):
        return "s"
    words = {use.factor.word for use in uses_in(text)}
    for letter in "Spz":
        follows_capitals = [word for word in words if word[-1:] == letter and word[:-1].isupper()]
        is_factor = letter in words or any(_is_power_or_term(word, text) for word in follows_capitals)
        if is_factor and letter not in parameters:
            return letter
    return ""


def _is_power_or_term(word: str, text: list[Expression]) -> bool:
    """Whether a word stands as Tp does in Tp^2 or in Tp + 1."""
    inner = [content_of(use.factor) for use in uses_in(text)]
    fractions = [use.factor.base.bottom for use in uses_in(text) if isinstance(use.factor.base, Fraction)]
    leading = [term for terms in (*text, *inner, *fractions) if terms for term in terms[:-1]]
    is_raised = any(use.factor.word == word and use.factor.exponent for use in uses_in(text))
    return is_raised or any(term.factors[-1].word == word for term in leading)
