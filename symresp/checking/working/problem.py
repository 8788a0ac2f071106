"""What working needs to know of its problem: the true values, the equations and the conditions."""

from __future__ import annotations

from contextlib import suppress

from flint import fmpq

from symresp.caching import cached_property
from symresp.checking.claims.question import Question
from symresp.checking.comparing.answer import Answer
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.quantities.roots import Root, RootSet
from symresp.checking.quantities.signals import SignalQuantity, signal_quantity
from symresp.checking.quantities.vectors import Component
from symresp.checking.typed.decimals import Typing
from symresp.checking.typed.summands import free_names
from symresp.checking.verdict import Verdict
from symresp.checking.working.names import Names
from symresp.errors import SymrespError, UnsupportedError
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Node


class Problem:
    """One problem, with the names that one calculation has for its signals."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.known = known = question.quantities
        self.base = known.context.base
        self.names = Names(known)
        self.parameters = question.scope().parameters | known.context.assumptions.parameters
        self._values: dict[Applied, Node] = {}

    def scope(self) -> Scope:
        return self.question.scope()

    def formula(self, node: Node, is_transform: bool, tolerance: fmpq | None = None) -> Answer:
        """A tree as the judges take it."""
        return Answer(node, is_transform, self.scope(), Typing(tolerance=tolerance or self.question.tolerance))

    def letters_in(self, *nodes: Node) -> set[str]:
        """The names that are neither parameters nor variables."""
        return set().union(*map(free_names, nodes)) - self.parameters - self.base.variables

    def quantity(self, node: Applied) -> Quantity:
        found = self.known[node.name].derived(node, self.scope()) if node.name in self.known else None
        if found is None:
            raise UnsupportedError(f"{quote(node)} is not defined")
        return found

    def value(self, node: Applied) -> Node:
        """The true value of a signal, of a derivative, or of either at one time."""
        if node not in self._values:
            self._values[node] = self.quantity(node).exact()
        return self._values[node]

    def judged(self, name: str, formula: Answer) -> Verdict:
        """The verdict of a quantity's own type on a formula for it."""
        given = self.quantity(Applied(name)).parts(formula)
        return given[0].quantity.judge_group(given)

    def entries(self, name: str) -> list[str]:
        """The unknowns of which a name is the vector; none for any other name."""
        with suppress(SymrespError):
            if name in self.known and isinstance(found := self.known[name], Component) and len(found.entries) > 1:
                return [entry.symbol for entry in found.entries]
        return []

    @cached_property
    def signals(self) -> list[SignalQuantity]:
        """The unknowns."""
        subject = self.known.subject
        others = (self.known[x.key] for x in self.names.signals.values() if "_" not in x.key and x.key in self.known)
        with suppress(SymrespError):
            found = subject if isinstance(subject, Component) else next(iter(others), None)
            if isinstance(found, Component):
                return list(found.others or found.entries)
        return []

    @cached_property
    def unknowns(self) -> list[str]:
        """The names of the unknowns of equations; none for another problem."""
        return [x.symbol for x in self.signals] if self.known.statements else []

    @property
    def is_response(self) -> bool:
        return bool(self.signals) and self.signals[0].solution.is_response

    @cached_property
    def is_open(self) -> bool:
        """Whether the conditions leave constants in the solution."""
        solution = self.signals[0].solution if self.signals else None
        return solution is not None and (solution.is_family or solution.unknowns.lacks_conditions)

    @cached_property
    def conditions(self) -> list[tuple[Applied, Node]]:
        """Each value that the problem fixes, as it is just after any jump."""
        stated = self.signals[0].solution.unknowns.stated_values if self.unknowns else set()
        found = []
        for name, order, time in sorted(stated, key=str):
            place = Applied(name, order, scalar_tree(time))
            with suppress(SymrespError):
                is_start = not time and not self.base.is_discrete
                found.append((place, self.value(Applied(name, order, Constant("0+")) if is_start else place)))
        return found

    @cached_property
    def equations(self) -> list[Node]:
        """The left side of each equation, minus the right."""
        return [tree.add([x.operands[0], tree.Neg(x.operands[1])]) for x in self.known.statements]

    def particular(self) -> Node:
        """The particular solution that has none of the natural modes."""
        solutions = self.signals[0].solution.unknowns.unconditioned
        if solutions is None or len(self.unknowns) != 1:
            raise UnsupportedError("the problem has no one particular solution")
        return signal_quantity("y", solutions.signal(solutions.family.particular[self.unknowns[0]])).exact()

    @cached_property
    def roots(self) -> RootSet | None:
        """The characteristic roots, if the problem has any."""
        with suppress(SymrespError):
            if "roots" in self.known and isinstance(found := self.known["roots"], Root):
                return found.roots
        return None
