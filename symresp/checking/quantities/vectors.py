"""Quantities that are made of several signals: a vector of unknowns, a fundamental set, and a matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.families.solution import Solution
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.quantities.signals import SignalQuantity, signal_quantity
from symresp.checking.slips.one_formula import judge
from symresp.checking.typed.arrays import entries_of, size_text
from symresp.checking.verdict import Finding, Verdict, combined, together, undone
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.printing.messages import quote
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.arrays import Rows, has_array, transposed
from symresp.syntax.tree import Applied, Constant, Name, Node, Power, Sum

Entry = TypeVar("Entry")

OTHER_SIZE = "the answer has another size."


def _column(node: Node) -> list[Node]:
    rows = entries_of(node)
    if min(len(rows), len(rows[0])) > 1:
        raise InvalidError(f"the answer is {size_text(rows)}, but a vector is needed")
    return [entry for row in rows for entry in row]


class FundamentalSet(Quantity):
    """Solutions of the homogeneous equations, given one by one, in a list, or as the columns of a matrix."""

    name = "a fundamental set"

    def __init__(self, homogeneous: Callable[[], Solution]) -> None:
        self._homogeneous = homogeneous

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        return (
            self if isinstance(node, Applied) and not node.order and node.argument in (None, scope.base.time) else None
        )

    def _members(self, node: Node, size: int) -> list[list[Node]]:
        if not has_array(node):
            return [[node]]
        if size == 1:
            return [[entry] for entry in _column(node)]
        if tree.is_call(node, "list") and all(map(has_array, tree.children(node))):
            return [_column(vector) for vector in tree.children(node)]
        rows = entries_of(node)
        return [list(column) for column in (rows if len(rows) == 1 else transposed(rows))]

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group([Given(self, formula)])

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        solution, model = self._homogeneous(), given[0].formula
        names = solution.unknowns.asked
        members = [member for _, formula in given for member in self._members(formula.node, len(names))]
        if any(len(member) != len(names) for member in members):
            raise InvalidError(f"each solution must give {', '.join(names)}")
        taken = model.scope.parameters.union(*(formula.names for _, formula in given))
        letter = next(x for x in "CcKk" if not any(name.startswith(x) for name in taken))
        constants = [Name(f"{letter}{index}") for index in range(1, len(members) + 1)]
        totals = (tree.add(map(tree.multiply, zip(constants, entries))) for entries in zip(*members))
        formulas = {name: [model.with_node(total)] for name, total in zip(names, totals)}
        verdict = solution.verdict(formulas)
        if len(members) < solution.dimension and all(finding.code == "missing-mode" for finding in verdict.findings):
            some = Solution(solution.unknowns, "particular").verdict(formulas)
            return undone(some, f"a fundamental set has {solution.dimension} solutions")
        return verdict


@dataclass(frozen=True, eq=False)
class Component(Quantity):
    """An unknown or a vector of unknowns. An array that is too large for it is a set of solutions."""

    entries: Sequence[SignalQuantity]
    others: Sequence[SignalQuantity] = ()  # what a vector of another length gives
    fundamental: FundamentalSet | None = None

    @property
    def name(self) -> str:  # type: ignore[override]
        return ", ".join(entry.name for entry in self.entries)

    def prepare(self) -> None:
        self.entries[0].prepare()

    def exact(self) -> Node:
        if len(self.entries) == 1:
            return self.entries[0].exact()
        raise UnsupportedError("give the vector alone on one side, or write its entries out")

    def transformed(self, is_transform: bool) -> Quantity:
        return replace(self, entries=[replace(x, is_transform=is_transform) for x in self.entries])

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        found = [entry.derived(node, scope) for entry in self.entries]
        signals = [x for x in found if isinstance(x, SignalQuantity) and x.solution is self.entries[0].solution]
        if len(signals) == len(found):
            return replace(self, entries=signals)
        return found[0] if len(found) == 1 else Entries([x for x in found if x]) if all(found) else None

    def judge(self, formula: Answer) -> Verdict:
        given = self.parts(formula)
        return given[0].quantity.judge_group(given)

    def parts(self, formula: Answer) -> list[Given]:
        first, *rest = self.entries
        is_system = len(first.solution.unknowns.truths) > 1
        if not has_array(formula.node):
            if rest:
                names = ", ".join(entry.symbol for entry in self.entries)
                raise InvalidError(
                    f"there are several unknowns; pick one of {names}, or name each, as in {first.symbol} = …"
                )
            return first.parts(formula)
        is_set_of_sequences = tree.is_call(formula.node, "list") and tree.mentions(formula.node, formula.variable.name)
        is_sequence = first.signal.base.is_discrete and not is_set_of_sequences
        if not is_system and (formula.typing.is_listing or is_sequence):
            return first.parts(formula)
        is_set = tree.is_call(formula.node, "list") and (
            not is_system or all(map(has_array, tree.children(formula.node)))
        )
        rows: Rows = [[]] if is_set else entries_of(formula.node)
        flat = [entry for row in rows for entry in row]
        for entries in (self.entries, self.others):
            if len(entries) == len(flat) == max(len(rows), len(rows[0])):
                typed = [formula.with_node(x, is_listing=False) for x in flat]
                return [given for entry, x in zip(entries, typed) for given in entry.parts(x)]
        size = len(first.solution.unknowns.truths)
        if self.fundamental and (is_set or len(rows) == size and len(rows[0]) in (1, size)):
            return [Given(self.fundamental, formula)]
        if not rest and formula.typing.is_listing:
            return first.parts(formula)
        raise InvalidError(f"the answer is {size_text(entries_of(formula.node))}, but it must give {self.name}")


class Entries(Quantity):
    """Any quantities in a row or a column, as (x, y) is on the left of an equation."""

    def __init__(self, entries: Sequence[Quantity]) -> None:
        self._entries = entries
        self.name = ", ".join(entry.name for entry in entries)

    def parts(self, formula: Answer) -> list[Given]:
        values = _column(formula.node) if has_array(formula.node) else [formula.node]
        if len(values) != len(self._entries):
            raise InvalidError(f"the answer has {len(values)} entries, but it must give {self.name}")
        typed = (formula.with_node(value, is_listing=False) for value in values)
        return [given for entry, value in zip(self._entries, typed) for given in entry.parts(value)]

    def judge(self, formula: Answer) -> Verdict:
        return together(quantity.judge(value) for quantity, value in self.parts(formula))


class Matrix(Quantity):
    """A matrix of signals such as exp(At), of transforms, or of numbers. An entry in s is the transform."""

    def __init__(self, name: str, rows: Sequence[Sequence[ExactSignal]], is_transform: bool = False) -> None:
        self.name = name
        self.rows = rows
        self._is_transform = is_transform
        self._truths = [list(map(Truth, row)) for row in rows]

    def prepare(self) -> None:
        for truth in (truth for row in self._truths for truth in row):
            truth.prepare()

    def transformed(self, is_transform: bool) -> Matrix:
        if is_transform == self._is_transform:
            return self
        return Matrix(f"the {'transform' if is_transform else 'inverse'} of {self.name}", self.rows, is_transform)

    def parts(self, formula: Answer) -> list[Given]:
        shows_variable = tree.mentions(formula.node, formula.variable.name)
        if not shows_variable and formula.is_transform != self._is_transform and not formula.typing.operator:
            formula = Answer(formula.node, self._is_transform, formula.scope, formula.typing)
        return [Given(self.transformed(formula.is_transform != bool(formula.typing.operator)), formula)]

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        if not isinstance(node, Applied) or node.order:
            return None
        if node.argument in (None, scope.base.time, scope.base.frequency):
            return self if node.argument is None else self.transformed(node.argument == scope.base.frequency)
        return None if self._is_transform or node.argument is None else self.at(node.argument, scope)

    def at(self, argument: Node, scope: Scope) -> Quantity:
        """The matrix with something else in place of time."""
        time = scope.base.time.name
        values = [[tree.rename(signal_quantity("", y).exact(), {time: argument}) for y in row] for row in self.rows]
        name = f"{self.name} at {quote(argument)}"
        if not tree.mentions(argument, time):
            return NumberMatrix(name, [[NumberQuantity.of("it", constant(x, scope)) for x in row] for row in values])
        context = self.rows[0][0].context
        return Matrix(name, [[exact_signal(Answer(x, False, scope).transform, context) for x in row] for row in values])

    def judge(self, formula: Answer) -> Verdict:
        return _by_entry(formula, self._truths, judge)


class NumberMatrix(Quantity):
    """A matrix of numbers."""

    def __init__(self, name: str, rows: Sequence[Sequence[NumberQuantity]]) -> None:
        self.name = name
        self._rows = rows

    def judge(self, formula: Answer) -> Verdict:
        return _by_entry(formula, self._rows, lambda entry, number: number.judge(entry))


def _by_entry(formula: Answer, true: Sequence[Sequence[Entry]], judged: Callable[[Answer, Entry], Verdict]) -> Verdict:
    size = f"{len(true)}×{len(true[0])}"
    if not has_array(formula.node) and size != "1×1":
        raise InvalidError(f"the answer must be a {size} matrix, with its entries written out")
    rows = entries_of(formula.node) if has_array(formula.node) else [[formula.node]]
    if size_text(rows) != size and 1 in (len(rows), len(rows[0])):
        rows = transposed(rows)
    if size_text(rows) != size:
        finding = Finding("size", size_text(rows), size, f"The matrix must be {size}, not {size_text(rows)}.")
        return Verdict("wrong", OTHER_SIZE, (finding,))
    verdicts = {}
    for i, (entries, wanted) in enumerate(zip(rows, true), 1):
        for k, (entry, value) in enumerate(zip(entries, wanted), 1):
            verdicts[f"row {i}, column {k}"] = judged(formula.with_node(entry), value)
    return combined(verdicts)


class StateMatrix(Quantity):
    """The A of x′ = Ax, from which exp(At), Aⁿ and (sI − A)⁻¹ are derived."""

    name = "A"
    is_stated = True

    def __init__(self, transition: Callable[[], Matrix], values: Callable[[], NumberMatrix]) -> None:
        self._transition = transition
        self._values = values

    def judge(self, formula: Answer) -> Verdict:
        return self._values().judge(formula)

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        base = scope.base
        match node:
            case Applied(_, 0, None):
                return self
            case Power(Sum((first, tree.Neg(Applied(_, 0, None)))), tree.Neg(tree.ONE)) if not base.is_discrete:
                is_resolvent = first in (base.frequency, tree.multiply([base.frequency, Constant("j")]))
                return self._transition().transformed(True) if is_resolvent else None
            case Power(Applied(_, 0, None), exponent) if base.is_discrete:
                return self._at(exponent, scope)
            case tree.Call("exp", (exponent,)) | Power(Constant("e"), exponent) if not base.is_discrete:
                return self._at(_multiple(exponent), scope)
        return None

    def _at(self, argument: Node, scope: Scope) -> Quantity:
        return self._transition() if argument == scope.base.time else self._transition().at(argument, scope)


def _multiple(exponent: Node) -> Node:
    """The c of c·A, or of A·c, which reads like the value of A at c."""
    match exponent:
        case Applied(_, 0, argument):
            return argument or tree.ONE
        case tree.Neg(operand):
            return tree.negate(_multiple(operand))
        case tree.Ratio(top, bottom) if not tree.parts_of_kind(bottom, Applied):
            return tree.divide(_multiple(top), bottom)
        case tree.Product(factors):
            return tree.multiply(_multiple(x) if tree.parts_of_kind(x, Applied) else x for x in factors)
    raise UnsupportedError(f"{quote(exponent)} is no multiple of the matrix")
