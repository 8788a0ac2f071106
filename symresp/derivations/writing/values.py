"""A page for solutions whose numbers may have no closed form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from symresp.derivations.writing.notation import equation, polynomial
from symresp.derivations.writing.page import Page
from symresp.errors import UndecidableError
from symresp.model.system import ExactSystem
from symresp.printing.style import Style
from symresp.printing.values.transforms import quotient_tree
from symresp.scalars.polynomials import Poly, X, evaluate
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node
from symresp.systems.numbers.roots import all_roots
from symresp.systems.numbers.values import Value
from symresp.systems.numbers.written import ValueWriter


class AnalysisPage(Page):
    """The worked solution of an analysis of one system."""

    def __init__(self, system: ExactSystem, style: Style, letter: str) -> None:
        super().__init__(system.context, style)
        self.system = system
        self.write = ValueWriter(system.context, style)
        self.letter = self.letters.fresh(letter, f"{letter}_o")
        self.variable = self.base.frequency
        self.omega = Name(self.letters.fresh("omega", "Omega"))
        self.axis: Node = Name(self.letters.fresh("nu")) if self.base.is_discrete else self.omega

    def at(self, argument: Node) -> Node:
        """The system's name at a point."""
        return Applied(self.letter, 0, argument)

    def state_system(self, lead: str) -> None:
        self.say(lead)
        self.show(equation(self.at(self.variable), quotient_tree(self.system.transform, self.base, self.exact)))

    def state_axis(self) -> None:
        """In discrete time, say how the unit circle becomes an axis."""
        if self.base.is_discrete:
            turn = tree.multiply([tree.Constant("j"), self.axis])
            point = tree.Ratio(tree.add([tree.ONE, turn]), tree.add([tree.ONE, tree.Neg(turn)]))
            half = tree.divide(tree.multiply([self.exact(self.base.time_unit), self.omega]), tree.TWO)
            self.say("On the unit circle, {}", equation(self.variable, point))
            self.say("with {}.", equation(self.axis, tree.call("tan", half)))

    @property
    def on_axis(self) -> Node:
        """The system's name at a frequency."""
        if self.base.is_discrete:
            return Name(self.letter)
        return self.at(tree.multiply([tree.Constant("j"), self.omega]))

    def polynomial_in(self, p: Poly, variable: Node | None = None) -> Node:
        return polynomial(p, variable or self.variable, self.exact)

    def in_frequency(self, p: Poly, is_odd: bool = False) -> Node:
        """A polynomial in the square of the frequency, as one in the frequency."""
        return self.polynomial_in(evaluate(p, X * X) * (X if is_odd else 1), self.axis)

    def values(self, values: Iterable[Value], is_angle: bool = False) -> Node:
        return tree.call("list", *(self.write.brief(value, is_angle) for value in values))

    def roots_of(self, p: Poly) -> Node:
        """Each root as often as it occurs."""
        found = all_roots(p, self.context.assumptions)
        return self.values(x for root in found for _ in range(root.multiplicity) for x in root.values)

    @contextmanager
    def as_far_as_known(self) -> Iterator[None]:
        """End a passage with a plain remark where the parameters leave the rest of it open."""
        try:
            yield
        except UndecidableError:
            self.say("The rest of this step needs values for the parameters.")
