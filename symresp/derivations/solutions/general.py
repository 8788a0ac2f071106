"""The general solution: the modes of the characteristic roots, a particular solution, and then the conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.solutions.equations import conclude_with, state_with_conditions
from symresp.derivations.solving.characteristic import Characteristic
from symresp.derivations.solving.constants import fit_constants, show_derivatives
from symresp.derivations.solving.stating import page_for, stated
from symresp.derivations.solving.transformed import solve_for, transform_equations
from symresp.derivations.solving.undetermined import Undetermined
from symresp.derivations.transforming.inversion import Inversion
from symresp.derivations.writing.agreement import require_agreement
from symresp.derivations.writing.document import Document, by_count
from symresp.derivations.writing.notation import equation
from symresp.equations.at_infinity import Tail, tail_of
from symresp.equations.conditions import LinearCondition, SignalValue
from symresp.equations.formulas import SolutionFormula
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.values import ValueReader
from symresp.model.terms import Term
from symresp.model.transform import DelaySum, Transform
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Node


def _is_smooth(solution: ExactSolution) -> bool:
    """Whether the forcing is one formula with no impulse, so that a trial solution can follow it."""
    sides = solution.system.right_sides
    if any(solution.problem.order(name) for name in solution.problem.inputs):
        return False
    functions = [side.undelayed for side in sides if side]
    if any(side.has_delays for side in sides) or any(function.relative_degree < 1 for function in functions):
        return False
    terms = [Term.of(function, solution.solutions.context) for function in functions]
    return all(term.modes(index) is not None for term in terms for index in range(len(term.fractions.factors)))


def is_classical(solution: ExactSolution) -> bool:
    """Whether to begin with the characteristic equation. Under conditions, a switched forcing is better transformed."""
    problem, system = solution.problem, solution.system
    if system.has_memory or problem.open_inputs or any(system.input_values.values()) or not problem.states:
        return False
    places = [place for condition in problem.conditions for place in condition.weights]
    if any(name not in problem.unknowns for name, *_ in (*places, *problem.before, *problem.after)):
        return False
    reader = ValueReader(system, Scope(solution.solutions.context))
    is_early = (x.order >= problem.order(x.name) if x.is_before else not reader.is_after_start(x.time) for x in places)
    if any(is_early) and not reader.is_smooth():  # the formula after the start does not hold before it
        return False
    return _is_smooth(solution) or not (problem.before or problem.after or places)


class _General:
    def __init__(self, solution: ExactSolution, route: str, style: Style) -> None:
        self._solution = solution
        self._problem = problem = solution.problem
        self._scope = Scope(solution.solutions.context)
        unconditioned = replace(problem, before={}, after={}, conditions=())
        self._free = solve_problem(unconditioned, self._scope, general=True)
        self._family = self._free.solutions.family
        self.page = page_for(solution, style, self._free.solutions)
        self.page.letters.reserve(*self._family.constants, *(name[0] for name in self._family.constants))
        self._inversion = Inversion(self.page, route, len(problem.unknowns))
        self._style = style.but(name=None)
        self._is_smooth = _is_smooth(solution)
        self._is_forced = any(solution.system.right_sides)
        self._particular = self._family.particular if self._is_smooth else solution.system.driven
        self._signs = [self._sign(row) for row in solution.system.operators]
        self._operators = [
            [row.get(name, DelaySum()).undelayed.num * sign for name in problem.unknowns]
            for row, sign in zip(solution.system.operators, self._signs)
        ]

    def _sign(self, row: Mapping[str, DelaySum]) -> int:
        """The sign of the coefficient of the highest derivative in an equation."""
        functions = [row[name].undelayed for name in self._problem.unknowns if name in row]
        return apparent_sign(min(functions, key=lambda function: function.relative_degree).lead) or 1

    def _homogeneous(self, name: str) -> Node:
        return SolutionFormula(self._free.solutions.homogeneous(), name, self._style).node

    def _formula(self, transform: Transform) -> Node:
        return formula_of(self._free.solutions.signal(transform), self._style).node

    def modes(self) -> None:
        page, unknowns = self.page, self._problem.unknowns
        characteristic = Characteristic(page, self._operators)
        characteristic.state()
        if len(unknowns) > 1:
            characteristic.vectors(self._family.modes)
        elif characteristic.is_repeated:
            page.say("Each repetition of a root brings a further factor {}.", page.base.time)
        if self._is_forced:
            page.say("So the homogeneous {} the solution", by_count(len(unknowns), "equation has", "equations have"))
        else:
            page.say("So the general solution is")
        labels = {name: page.letters.fresh(subscripted(name, "h")) if self._is_forced else name for name in unknowns}
        page.show(*(equation(page.signal(labels[name]), self._homogeneous(name)) for name in unknowns))

    def particular(self) -> None:
        """Write the particular solution, then add the homogeneous one."""
        if not self._is_forced:
            return
        page, system = self.page, self._solution.system
        labels = {name: page.letters.signal(subscripted(name, "p")) for name in self._problem.unknowns}
        page.new_paragraph()
        if self._is_smooth:
            forcing = [side.undelayed.scaled(fmpq(sign)) for side, sign in zip(system.right_sides, self._signs)]
            particular = {name: transform.undelayed for name, transform in self._particular.items()}
            Undetermined(self._inversion.table, self._operators, forcing, particular).write(labels)
        else:
            page.say("For a particular solution, take the one that starts from rest.")
            equations = stated(page, self._free, {}, labels)
            rows = transform_equations(self._inversion.table, equations)
            transforms = {labels[name]: transform for name, transform in self._particular.items()}
            for label, working in solve_for(page, equations, rows, transforms).items():
                self._inversion.add(label, self._free.solutions.signal(transforms[label]), working, is_final=False)
            self._inversion.finish()
        page.say("The general solution is the sum,")
        sums = {name: tree.add([self._homogeneous(name), self._formula(self._particular[name])]) for name in labels}
        page.show(*(equation(page.signal(name), node) for name, node in sums.items()))

    def _transform(self, name: str) -> Transform:
        return Transform.of(self._family.homogeneous(name)) + self._particular[name]

    def _tail(self, place: SignalValue) -> Tail:
        return tail_of(self._transform(place.name), place.order, place.infinite_side, self._scope.context)

    def _value(self, place: SignalValue) -> Scalar:
        """The formula holds at all times, before the start too."""
        if place.infinite_side:
            return self._tail(place).constant
        function = self._transform(place.name).undelayed
        if not place.time:
            return self.page.base.initial_values(function, place.order + 1)[-1]
        value = Term.of(function * RationalFunction.of(X) ** place.order, self._scope.context).value_after(place.time)
        assert value is not None  # the problem was solved with this value
        return value

    def conditions(self, conditions: Sequence[LinearCondition], wanted: Sequence[str]) -> None:
        page = self.page
        if not conditions:
            require_agreement(self._solution.solutions, {x: self._transform(x) for x in wanted}, self._family.constants)
            formulas = [SolutionFormula(self._free.solutions, name, self._style) for name in self._problem.unknowns]
            page.holds_for([condition_tree(x) for formula in formulas for x in formula.conditions])
            return
        show_derivatives(
            page, conditions, self._family.constants, {x: self._transform(x) for x in self._problem.unknowns}
        )
        values = fit_constants(page, conditions, self._family.constants, self._value, self._tail)
        signals = {name: self._free.solutions.signal(self._transform(name)) for name in wanted}
        conclude_with(page, self._solution, signals, self._family.constants, values)


def classical_solution(solution: ExactSolution, wanted: Sequence[str], route: str, style: Style) -> Document:
    """The worked solution by characteristic roots, for a problem that `is_classical`."""
    general = _General(solution, route, style)
    instant = stated(general.page, solution, solution.fit.before).instant
    conditions = state_with_conditions(general.page, solution, instant)
    general.modes()
    general.particular()
    general.conditions(conditions, wanted)
    return general.page.document
