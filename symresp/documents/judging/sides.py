"""The value of one side of a relation that belongs to no problem, and what another side should be to equal it."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from symresp import doubts
from symresp.checking.claims.residuals import residual_verdict
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import TrueNumber, number_verdict
from symresp.documents.judging.rules import functions_in, on_exponentials
from symresp.documents.structure.formulas import ARROWS
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.model.discrete import DISCRETE
from symresp.parsing.claims.nodes import Domain, Glossary
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.formulas import parse_conditions
from symresp.printing.formulas.fractions import partial_fraction_tree
from symresp.printing.results.signals import formula_of, layout_of
from symresp.printing.style import PLAIN
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.values.transforms import quotient_tree
from symresp.printing.writers.latex import LatexPrinter
from symresp.reading.assumptions import conditions_of
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Call, Name, Node, Relation, Sum

_VARIABLES = frozenset("txszn")
_WITH_BRANCHES = ("log", "ln", "atan", "atan2", "asin", "acos", "arg", "piecewise")
_PAIR = re.compile(rf"{ARROWS}|\\math(?:cal|scr)\s*\{{?\s*[LZ]")
_IN_DISCRETE_TIME = re.compile(r"(?<![A-Za-z\\])z(?![A-Za-z]{2})|\\math(?:cal|scr)\s*\{?\s*Z|\\cal\s+Z|\[\s*[nk]\b")


class Side(NamedTuple):
    """`node` is in time or in frequency, and the side is its value after the `operator`, if it has one."""

    node: Node
    variable: str  # empty if the tree has none
    is_transform: bool  # of the tree
    operator: str
    has_unit: bool
    typed: Node  # in `node`, an exponential stands for each function that may be any

    @property
    def is_rule(self) -> bool:
        return self.node is not self.typed

    @property
    def parameters(self) -> frozenset[str]:
        dummies = {x.name for x in tree.parts_of_kind(self.node, Name) if x.role is tree.Role.DUMMY}
        return frozenset(tree.names(self.node) - {self.variable} - dummies)

    @property
    def gives_transform(self) -> bool:
        return self.is_transform != bool(self.operator)


class SideJudge:
    """Reads and compares the sides of one chain of equalities. `text` is all of it, and shows the time base."""

    def __init__(self, text: str) -> None:
        self._is_discrete = bool(_IN_DISCRETE_TIME.search(text))
        self._index = (
            "k" if re.search(r"(?<![A-Za-z\\])k\b", text) and not re.search(r"(?<![A-Za-z\\])n", text) else "n"
        )
        variables = (self._index, "z") if self._is_discrete else ("t", "s")
        self._glossary = Glossary(*variables, self._is_discrete, functions_in(text) if _PAIR.search(text) else {})
        self._conditions: list[Relation] = []

    def assume(self, text: str) -> None:
        """Take a condition on parameters as given. One on the variable is a range, or a region of convergence."""
        with suppress(SymrespError), doubts.collected():
            conditions = [x for x in parse_conditions(text) if isinstance(x, Relation)]
            self._conditions += [x for x in conditions if tree.names(x).isdisjoint(_VARIABLES)]

    def read(self, text: str) -> Side:
        """Raises for a side that has no one value. A * between two functions of time is a convolution."""
        has_transform = any(name in text for name in self._glossary.transforms)
        text += " = 0" * has_transform  # the parser takes a capital for a transform on the left of a relation
        with doubts.collected() as doubted:
            claims, others = parse_claims(text, glossary=self._glossary)
            if any(other.key == "convolution" for other in others):
                claims, _ = parse_claims(text, glossary=self._glossary, reading="convolution")
        if doubted:
            raise InvalidError(f"it has two readings: {doubted[0]}")
        if (
            len(claims) != 1
            or len(claims[0].sides) != 1 + has_transform
            or claims[0].conditions
            or "|_" in text.replace(" ", "")
        ):
            raise UnsupportedError("a side of it is no single formula")
        side = claims[0].sides[0]
        if any(tree.is_call(x, "matrix", "list") for x in tree.walk(side.node)):
            raise UnsupportedError("matrices and lists are checked only in a solution")
        node, is_rule = side.node, bool(tree.parts_of_kind(side.node, tree.Applied))
        if is_rule:
            time, frequency = Name(side.variable, tree.Role.TIME), Name(side.variable, tree.Role.FREQUENCY)
            node = on_exponentials(node, time, frequency, self._is_discrete)
        variable = side.variable if tree.mentions(node, side.variable) else ""
        return Side(node, variable, side.domain is Domain.FREQUENCY, side.operator, bool(side.unit), side.node)

    def _answers(self, first: Side, second: Side, is_pair: bool) -> tuple[Answer, Answer]:
        """Two functions of z that are only compared need no time base, and may grow as z does."""
        scope = Scope(allow_past=True)
        if self._is_discrete and (is_pair or not first.is_transform):
            scope.adopt(DISCRETE.with_variables(time=self._index))
        scope.parameters |= (first.parameters | second.parameters) - scope.base.variables
        scope.assume(x for relation in self._conditions for x in conditions_of(relation, scope))

        def answer(side: Side) -> Answer:
            own = scope.base.frequency if side.is_transform else scope.base.time
            if not side.parameters.isdisjoint(scope.base.variables):
                raise UnsupportedError("it mixes the variables of time and of frequency")
            return Answer(tree.rename(side.node, {side.variable: own}), side.is_transform, scope)

        return answer(first), answer(second)

    def compared(self, first: Side, second: Side, is_pair: bool) -> str:
        """One of "correct", "rounded" and "wrong". Raises if it is none for certain."""
        if is_pair and (order := _order_in(first, second)):
            return self._for_every_order(first, second, order)
        exact, typed = self._answers(first, second, is_pair)
        if tree.has_decimals(exact.node) and not tree.has_decimals(typed.node):
            exact, typed = typed, exact
        try:
            return residual_verdict(exact, typed).verdict
        except SymrespError:
            if is_pair or first.variable != second.variable or not first.variable:
                raise
            places: dict[str, Node] = {first.variable: Name("@place")}
            true = TrueNumber(tree.rename(first.node, places))
            if number_verdict(tree.rename(second.node, places), true, Scope()) != "correct":
                raise
        return "correct"

    def _for_every_order(self, first: Side, second: Side, order: str) -> str:
        """A pair such as tⁿ ↔ n!/sⁿ⁺¹, in which both sides are products of powers and factorials.

        The ratio of such a side at n + 1 to that at n is rational in n, of a degree that is at most one more than its
        number of factorials. So two sides that agree at enough whole numbers agree at all.
        """
        factorials = sum(tree.is_call(x, "factorial") for side in (first, second) for x in tree.walk(side.node))
        outcomes = set()
        for value in range(3, 7 + 2 * factorials):
            own = (x._replace(node=tree.rename(x.node, {order: tree.integer(value)})) for x in (first, second))
            outcomes.add(self.compared(next(own), next(own), True))
        return "wrong" if "wrong" in outcomes else "rounded" if "rounded" in outcomes else "correct"

    def correction(self, true: Side, typed: Side, is_pair: bool) -> str:
        """In LaTeX, what the typed side should be: in its own domain, and in partial fractions if it is a sum."""
        if true.is_rule or (is_pair and _order_in(true, typed)):
            return ""
        exact, _ = self._answers(true, typed, is_pair)
        node, base = exact.node, exact.scope.base
        is_transform = typed.gives_transform
        with suppress(SymrespError):
            if not is_pair and not true.variable:
                node = scalar_tree(constant(node, exact.scope))
            elif not is_transform:
                node = formula_of(exact_signal(exact.transform, exact.scope.context), PLAIN.but(where=False)).node
            elif isinstance(typed.node, Sum) and tree.parts_of_kind(typed.node, tree.Ratio):
                signal = exact_signal(exact.transform, exact.scope.context)
                node = partial_fraction_tree(layout_of(signal), Numerals(), False)
            else:
                node = quotient_tree(
                    exact.transform, base, Numerals(), "expanded" if isinstance(typed.node, Sum) else "tidy"
                )
        own = base.frequency if is_transform else base.time
        letter = typed.variable if typed.variable and not typed.operator else own.name
        return LatexPrinter()(tree.rename(node, {own.name: Name(letter, own.role, own.is_index)}))


def _is_shifted(node: Node, order: str) -> bool:
    """Whether a tree is the order plus a whole number, or the negative of that."""
    node = tree.unsigned(node)
    terms = [tree.unsigned(x) for x in node.terms] if isinstance(node, Sum) else [node]
    others = [x for x in terms if x != Name(order)]
    return len(others) == len(terms) - 1 and all(isinstance(x, tree.Number) and x.value.q == 1 for x in others)


def _is_product_in(node: Node, order: str) -> bool:
    if not tree.mentions(node, order):
        return True
    if isinstance(node, tree.Power):
        return not tree.mentions(node.base, order) and _is_shifted(node.exponent, order)
    if tree.is_call(node, "factorial"):
        return _is_shifted(tree.children(node)[0], order)
    is_product = isinstance(node, tree.Product | tree.Ratio | tree.Neg) or tree.is_call(node, "group")
    return is_product and all(_is_product_in(x, order) for x in tree.children(node))


def _order_in(first: Side, second: Side) -> str:
    """The letter for a whole number that is the power of time in a pair; empty if there is none."""
    signal = second if first.is_transform else first
    powers = [x for x in tree.parts_of_kind(signal.node, tree.Power) if x.base == Name(signal.variable)]
    names = {name for power in powers for name in tree.names(power.exponent)} & set("nkmN")
    is_laplace = first.is_transform != second.is_transform and signal.variable in ("t", "x")
    return next((x for x in names if is_laplace and all(_is_product_in(y.node, x) for y in (first, second))), "")


def _is_beyond_class(node: Node) -> bool:
    names = tree.names(node)
    may_count = not names.isdisjoint("nkmN")
    if isinstance(node, tree.Power) and not isinstance(tree.unsigned(node.exponent), tree.Number):
        return may_count or (bool(names) and node.base != tree.Constant("e"))
    if not isinstance(node, Call) or node.function == "group":
        return False
    return may_count or node.function in _WITH_BRANCHES or (bool(names) and node.function in ("sqrt", "abs"))


def is_in_class(node: Node) -> bool:
    """Whether a tree has no branch, and no function of a letter that may stand for a whole number."""
    return not any(_is_beyond_class(part) for part in tree.walk(node) if isinstance(part, Call | tree.Power))
