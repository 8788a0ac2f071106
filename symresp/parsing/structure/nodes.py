"""The structure of a text, as the grammar finds it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from symresp.parsing.tokens.tables import Font

NOWHERE = -1  # the place of a leaf that no token stands for


@dataclass(slots=True)
class Numeral:
    text: str
    place: int = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Word:
    """A run of letters and digits with its plain subscript: one name, or several run together."""

    text: str
    font: Font = ""
    place: int = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Symbol:
    """∞, √, ℒ, 𝒵, …, true, the operator d/dt as D, or one of the instants 0- and 0+."""

    text: str
    place: int = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Group:
    bracket: str  # the opening one, | or "cases"
    clauses: list[Clause]


@dataclass(slots=True)
class Fraction:
    top: Expression
    bottom: Expression
    is_binomial: bool = False


@dataclass(slots=True)
class Matrix:
    rows: list[list[Expression]]
    is_flat: bool = False  # written as one list, which has no direction


@dataclass(slots=True)
class Integral:
    body: Expression
    dummy: str
    lower: Expression | None
    upper: Expression | None
    is_done: bool = False  # the body is the antiderivative, as in [F]_0^t


@dataclass(slots=True)
class RootSum:
    """The sign Σ_{r: q(r) = 0}. Its summand is the rest of the product."""

    root: str
    polynomial: Expression


@dataclass(slots=True)
class FiniteSum:
    """The sign Σ_{k=0}^{3}. Its summand is the rest of the product."""

    index: str
    lower: Expression
    upper: Expression


SUMS_THAT_ARE_READ = (
    "the only sums read are between two whole numbers, or over roots, as in Σ_{r: r^3 + r + 1 = 0}; "
    "for a Fourier series give one period and f(t + T) = f(t)"
)
Base: TypeAlias = Numeral | Word | Symbol | Group | Fraction | Matrix | Integral | RootSum | FiniteSum
_LEAVES = (Numeral, Word, Symbol)


@dataclass(slots=True)
class Factor:
    """One of the things that stand side by side in a term, with what is attached to it."""

    base: Base
    start: int
    end: int
    is_spaced: bool = False  # from the factor before
    operator: str = ""  # written before it: * / ∗ ⋆
    is_negated: bool = False  # by a sign after that operator, or after the caret of an exponent
    is_braced: bool = False  # a single letter or bracket that stood in TeX's braces
    primes: int = 0  # the order of a derivative, however that was written
    variable: str = ""  # of that derivative, if it was written
    subscript: Expression | None = None  # one that is more than letters and digits
    exponent: Factor | None = None
    suffixes: str = ""  # ! and °

    @property
    def word(self) -> str:
        return self.base.text if isinstance(self.base, Word) else ""

    @property
    def place(self) -> int:
        """Where the token of its base stands, if that is a number, a word or a symbol."""
        return self.base.place if isinstance(self.base, _LEAVES) else NOWHERE

    def renamed(self, word: str) -> Factor:
        """The same factor with another spelling of its word."""
        return replace(self, base=Word(word, self.base.font if isinstance(self.base, Word) else "", self.place))

    @property
    def bracket(self) -> str:
        return self.base.bracket if isinstance(self.base, Group) else ""

    @property
    def is_bare(self) -> bool:
        return not (self.primes or self.exponent or self.subscript or self.suffixes)


@dataclass(slots=True)
class Term:
    is_negated: bool
    factors: list[Factor]


Expression: TypeAlias = list[Term]


@dataclass(slots=True)
class Clause:
    """An expression or a chain of relations, and what links it to the clause before."""

    link: str  # , ; : for and or then
    sides: list[Expression]
    relations: list[str]

    @property
    def start(self) -> int:
        return self.sides[0][0].factors[0].start

    @property
    def is_equation(self) -> bool:
        return 0 < self.relations.count("=") == len(self.relations)

    @property
    def is_inequality(self) -> bool:
        return bool(self.relations) and "=" not in self.relations


class Use(NamedTuple):
    """A factor, and its neighbours in the term where no operator parts them."""

    factor: Factor
    before: Factor | None
    after: Factor | None


def expression_of(*factors: Factor) -> Expression:
    return [Term(False, list(factors))]


def grouped(expression: Expression, start: int, end: int) -> Factor:
    return Factor(Group("(", [Clause(",", [expression], [])]), start, end)


def factors_of(expression: Expression | None) -> list[Factor]:
    """The factors of an expression that is one term without a sign; none for any other."""
    if expression is None or len(expression) != 1 or expression[0].is_negated:
        return []
    return expression[0].factors


def letter_of(expression: Expression | None) -> str:
    """The word that an expression consists of, or nothing."""
    factors = factors_of(expression)
    return factors[0].word if len(factors) == 1 and factors[0].is_bare else ""


def arguments_of(factor: Factor | None) -> list[Expression]:
    """What stands between the commas of a bracket; nothing if that is more than expressions."""
    base = factor.base if factor else None
    if isinstance(base, Matrix) and base.is_flat:
        return base.rows[0]
    if not isinstance(base, Group) or any(clause.relations for clause in base.clauses):
        return []
    return [clause.sides[0] for clause in base.clauses]


def content_of(factor: Factor | None) -> Expression | None:
    """The one expression in a bracket."""
    arguments = arguments_of(factor)
    return arguments[0] if len(arguments) == 1 else None


def sides_of(clauses: Iterable[Clause]) -> list[Expression]:
    return [side for clause in clauses for side in clause.sides]


def _inner(factor: Factor) -> list[Expression]:
    match factor.base:
        case Group(_, clauses):
            inner = sides_of(clauses)
        case Fraction(top, bottom):
            inner = [top, bottom]
        case Matrix(rows):
            inner = [entry for row in rows for entry in row]
        case Integral(body, _, lower, upper):
            inner = [body, lower or [], upper or []]
        case RootSum(_, polynomial):
            inner = [polynomial]
        case FiniteSum(_, lower, upper):
            inner = [lower, upper]
        case _:
            inner = []
    if factor.subscript:
        inner.append(factor.subscript)
    if factor.exponent:
        inner.append(expression_of(factor.exponent))
    return inner


def terms_in(expressions: Iterable[Expression]) -> Iterator[Term]:
    """Every term, however deep it stands."""
    pending = list(expressions)
    while pending:
        for term in pending.pop():
            yield term
            for factor in term.factors:
                if factor.exponent or factor.subscript or not isinstance(factor.base, _LEAVES):
                    pending += _inner(factor)


def places_in(*expressions: Expression) -> Iterator[int]:
    """The places of all the numbers, words and symbols."""
    return (factor.place for term in terms_in(expressions) for factor in term.factors)


def uses_in(expressions: Iterable[Expression]) -> Iterator[Use]:
    """Every factor, however deep it stands."""
    for term in terms_in(expressions):
        factors = term.factors
        if len(factors) == 1:
            yield Use(factors[0], None, None)
            continue
        for index, factor in enumerate(factors):
            before = factors[index - 1] if index and not factor.operator else None
            after = factors[index + 1] if index + 1 < len(factors) else None
            yield Use(factor, before, None if after is None or after.operator else after)
