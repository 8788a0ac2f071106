"""The solution with no transform: the modes of the characteristic roots, a particular solution, and the conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.solutions.equations import fitted_formulas
from symresp.derivations.solving.characteristic import Characteristic
from symresp.derivations.solving.constants import fit_constants, show_derivatives
from symresp.derivations.solving.operators import OperatorForm
from symresp.derivations.solving.stating import given_conditions, page_for, show_equations, stated
from symresp.derivations.solving.transformed import solve_for, transform_equations
from symresp.derivations.solving.undetermined import Undetermined
from symresp.derivations.solving.variation import vary_parameters
from symresp.derivations.solving.waves import wave_of
from symresp.derivations.transforming.inversion import Inversion
from symresp.derivations.writing.agreement import require_agreement
from symresp.derivations.writing.document import Document, by_count
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Page
from symresp.equations.at_infinity import Tail, tail_of
from symresp.equations.conditions import LinearCondition, SignalValue
from symresp.equations.formulas import SolutionFormula
from symresp.equations.recurrences import SolvedRecurrence, solve_recurrence
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.solved import SolvedProblem
from symresp.equations.values import ValueReader
from symresp.errors import UnsupportedError
from symresp.model.terms import Term
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Applied, Node


def is_classical(solved: SolvedProblem, form: OperatorForm) -> bool:
    """Whether to begin with the characteristic equation. Under conditions, a switched forcing is better transformed."""
    problem = solved.problem
    if not isinstance(solved, ExactSolution):
        return form.forcing is not None and solved.state_count > 0 and not problem.holds_from
    system = solved.system
    if any(system.input_values.values()) or not problem.states:
        return False
    places = [place for condition in problem.conditions for place in condition.weights]
    if any(name not in problem.unknowns for name, *_ in (*places, *problem.before, *problem.after)):
        return False
    reader = ValueReader(system, Scope(solved.solutions.context))
    is_early = (x.order >= problem.order(x.name) if x.is_before else not reader.is_after_start(x.time) for x in places)
    if any(is_early) and not reader.is_smooth():  # the formula after the start does not hold before it
        return False
    return form.forcing is not None or (solved.solutions.is_general and not (problem.before or problem.after or places))


def _unconditioned(solved: SolvedProblem) -> SolvedProblem:
    problem = replace(solved.problem, before={}, after={}, conditions=(), from_rest=False)
    solve = solve_recurrence if isinstance(solved, SolvedRecurrence) else solve_problem
    return solve(problem, Scope(solved.solutions.context), general=True)


def _conditions(page: Page, solved: SolvedProblem) -> list[LinearCondition]:
    """The conditions that were given, and then the values that are taken as zero."""
    if isinstance(solved, ExactSolution):
        instant = stated(page, solved, solved.fit.before).instant
        zeros = {Applied(*state, instant): state.at_origin(is_before=True) for state in solved.at_rest}
        given = given_conditions(page, solved, instant)
    else:
        assert isinstance(solved, SolvedRecurrence)
        zeros = {
            Applied(x.name, 0, tree.integer(x.index)): SignalValue(x.name, 0, fmpq(x.index)) for x in solved.at_rest
        }
        given = []
        for written, weights, value in solved.conditions:
            places = {SignalValue(x.name, 0, fmpq(x.index)): weight for x, weight in weights.items()}
            given.append(LinearCondition(written, places, value))
    given += [LinearCondition(equation(node, tree.ZERO), {place: fmpq(1)}, fmpq(0)) for node, place in zeros.items()]
    if any(place.name not in solved.problem.unknowns for condition in given for place in condition.weights):
        raise UnsupportedError("a condition on an input needs the route transform")
    return [LinearCondition(equation(*map(page.base.marked, x.written.operands)), x.weights, x.value) for x in given]


class ByRoots:
    """Writes the solution of a problem that `is_classical`."""

    def __init__(self, solved: SolvedProblem, form: OperatorForm, route: str, style: Style) -> None:
        self._solved, self._form, self._route = solved, form, route
        self._problem = problem = solved.problem
        self._unconditioned = _unconditioned(solved)
        self._free = self._unconditioned.solutions
        self._family = self._free.family
        self.page = page_for(solved, style, self._free)
        self.page.letters.reserve(*self._family.constants)
        self._inversion = Inversion(self.page, route, len(problem.unknowns))
        self._style = style.but(name=None)
        self._is_forced = form.forcing is None or any(wave.pieces for wave in form.forcing)
        self._conditions = _conditions(self.page, solved)
        self._particular = self._family.particular
        if form.forcing is None:
            assert isinstance(solved, ExactSolution)
            self._particular = solved.system.driven
        elif self.page.base.is_discrete:
            self._require_modes_alone()

    def _require_modes_alone(self) -> None:
        functions = [y.undelayed for y in self._particular.values()]
        functions += [function for mode in self._family.modes for function in mode.values()]
        if any(function.reduced.num[0] for function in functions):
            raise UnsupportedError("the solution has unit samples, which need the route transform")

    def _homogeneous(self, name: str) -> Node:
        return SolutionFormula(self._free.homogeneous(), name, self._style).node

    def _general(self, name: str) -> Node:
        return tree.add(
            [self._homogeneous(name), formula_of(self._free.signal(self._particular[name]), self._style).node]
        )

    def state(self) -> None:
        """State the problem."""
        self.page.say("Solve" if self._conditions else "Find the general solution of")
        show_equations(self.page, self._solved, [condition.written for condition in self._conditions])

    def modes(self) -> None:
        """Write the solution of the homogeneous equations."""
        page, unknowns = self.page, self._problem.unknowns
        if page.base.is_discrete and len(unknowns) > 1:
            raise UnsupportedError("several difference equations of higher order need the route transform")
        characteristic = Characteristic(page, self._form.operators)
        characteristic.state()
        if len(unknowns) > 1:
            characteristic.vectors(self._family.modes)
        else:
            characteristic.explain_modes()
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
        page, form = self.page, self._form
        labels = {name: page.letters.signal(subscripted(name, "p")) for name in self._problem.unknowns}
        page.new_paragraph()
        if form.forcing is None:
            self._from_rest(labels)
        elif self._route == "variation":
            ((name, label),), ((operator,),) = labels.items(), form.operators
            modes = [wave_of(mode[name], page.context) for mode in self._family.modes]
            self._accept([vary_parameters(page, name, label, modes, form.forcing[0], operator.leading_coefficient())])
        else:
            particular = {name: wave_of(y.undelayed, page.context) for name, y in self._particular.items()}
            Undetermined(self._inversion.table, form, particular).write(labels)
        page.say("The general solution is the sum,")
        page.show(*(equation(page.signal(name), self._general(name)) for name in labels))

    def _accept(self, particular: Sequence[Waveform]) -> None:
        """Test a particular solution that was found by integration, and say if the result will have another."""
        found = {x: Transform(wave.transform(self.page.base)) for x, wave in zip(self._problem.unknowns, particular)}
        reached = {name: Transform.of(self._family.homogeneous(name)) + y for name, y in found.items()}
        require_agreement(self._free, reached, self._family.constants)
        if any((y - self._particular[name]).top for name, y in found.items()):
            self.page.say("A part of this solves the homogeneous equation, and so goes into the constants.")

    def _from_rest(self, labels: Mapping[str, str]) -> None:
        page = self.page
        assert isinstance(self._unconditioned, ExactSolution)
        page.say("For a particular solution, take the one that starts from rest.")
        equations = stated(page, self._unconditioned, {}, labels)
        rows = transform_equations(self._inversion.table, equations)
        transforms = {labels[name]: transform for name, transform in self._particular.items()}
        for label, working in solve_for(page, equations, rows, transforms).items():
            self._inversion.add(label, self._free.signal(transforms[label]), working, is_final=False)
        self._inversion.finish()

    def _transform(self, name: str) -> Transform:
        return Transform.of(self._family.homogeneous(name)) + self._particular[name]

    def _tail(self, place: SignalValue) -> Tail:
        return tail_of(self._transform(place.name), place.order, place.infinite_side, self._free.context)

    def _value(self, place: SignalValue) -> Scalar:
        """The formula holds at all times, before the start too."""
        if place.infinite_side:
            return self._tail(place).constant
        function = self._transform(place.name).undelayed
        if not place.time:
            return self.page.base.initial_values(function, place.order + 1)[-1]
        value = Term.of(function * RationalFunction.of(X) ** place.order, self._free.context).value_after(place.time)
        if value is None:
            raise UnsupportedError("a condition away from 0 needs roots in closed form; take the route transform")
        return value

    def conclude(self, results: Mapping[str, Node], wanted: Sequence[str], is_fitted: bool) -> None:
        """Write the formulas of the unknowns, unless they are the general solution that was just shown."""
        if is_fitted:
            self.page.say("Hence")
            self.page.show(*(equation(self.page.signal(name), node) for name, node in results.items()))

    def conditions(self, wanted: Sequence[str]) -> None:
        """Fit the constants, if there are conditions, and write the result."""
        page, constants = self.page, self._family.constants
        transforms = {name: self._transform(name) for name in self._problem.unknowns}
        if not self._conditions:
            require_agreement(self._solved.solutions, {name: transforms[name] for name in wanted}, constants)
            self.conclude({name: self._general(name) for name in wanted}, wanted, is_fitted=False)
            formulas = [SolutionFormula(self._free, name, self._style) for name in self._problem.unknowns]
            page.holds_for([condition_tree(x) for formula in formulas for x in formula.conditions])
            return
        show_derivatives(page, self._conditions, constants, transforms)
        values = fit_constants(page, self._conditions, constants, self._value, self._tail)
        results, remarks = fitted_formulas(page, self._solved, {x: transforms[x] for x in wanted}, constants, values)
        self.conclude(results, wanted, is_fitted=True)
        page.holds_for(remarks)

    def document(self, wanted: Sequence[str]) -> Document:
        """The whole solution for these unknowns."""
        self.state()
        self.modes()
        self.particular()
        self.conditions(wanted)
        return self.page.document
