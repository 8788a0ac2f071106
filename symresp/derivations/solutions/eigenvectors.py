"""The worked solution of a first-order system by its eigenvalues and eigenvectors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symresp.derivations.solutions.general import ByRoots
from symresp.derivations.solving.eigenvectors import Eigenvectors
from symresp.derivations.solving.operators import FirstOrder, OperatorForm
from symresp.derivations.solving.undetermined import UndeterminedVectors
from symresp.derivations.solving.variation import vary_vector
from symresp.derivations.solving.waves import vector_formula, wave_formula, wave_of
from symresp.derivations.writing.notation import bold, column, equation, matrix
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solved import SolvedProblem
from symresp.equations.vector_formulas import vector_statement
from symresp.errors import UnsupportedError
from symresp.printing.style import Style
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Applied, Name, Node, Product, Relation


def _is_plain_product(equations: Sequence[Relation]) -> bool:
    """Whether the equations are x′ = A·x as they were typed, perhaps with a forcing added."""
    first, *others = equations
    left, right = first.operands[0], first.operands[-1]
    term = right.terms[0] if isinstance(right, tree.Sum) else right
    is_product = isinstance(term, Product) and term.factors[:-1] == (Name("A"),)
    return not others and isinstance(left, Applied) and is_product and len(tree.parts_of_kind(first, Applied)) == 2


class ByEigenvectors(ByRoots):
    """The steps of `ByRoots`, for a system that is written with a matrix and answered in vectors."""

    def __init__(self, solved: SolvedProblem, form: OperatorForm, system: FirstOrder, route: str, style: Style) -> None:
        super().__init__(solved, form, route, style)
        if self.page.digits and not self.page.context.decimal:
            raise UnsupportedError("the eigenvalues have no readable closed form; take the route transform")
        self._system = system
        letters, unknowns = self.page.letters, solved.problem.unknowns
        typed = [name for name, entries in solved.problem.vectors.items() if list(entries) == unknowns]
        stems = {name.rstrip("0123456789_") for name in unknowns}
        self._is_typed_as_vector = bool(typed)
        self._name = typed[0] if typed else letters.fresh(*(stems if len(stems) == 1 else ()), "x", "z", "w", "q")
        given = [x.operands for x in solved.problem.values if tree.is_call(x.operands[-1], "matrix")]
        is_named = [name for name, *_ in given] == [Name("A")] and _is_plain_product(solved.problem.in_letters)
        self._matrix = Name("A" if is_named else letters.fresh("A", "P", "M"))
        self._forcing = bold(self.page.signal(letters.fresh("f", "g", "r")))

    def _vector(self, name: str) -> Node:
        return bold(self.page.signal(name))

    def _in_matrix_form(self) -> tuple[Node, list[Node]]:
        """The equation in letters, and what they stand for."""
        page = self.page
        if page.base.is_discrete:
            left, state = bold(Applied(self._name, 0, page.elapsed(-page.base.constant_pole))), self._vector(self._name)
        else:
            left, state = bold(Applied(self._name, 1)), bold(Applied(self._name))
        given: list[Node] = [equation(self._matrix, matrix([list(map(page.exact, row)) for row in self._system.a]))]
        if not self._is_typed_as_vector:
            entries = [page.signal(x) if page.base.is_discrete else Applied(x) for x in self._problem.unknowns]
            given.insert(0, equation(state, column(entries)))
        if self._is_forced:
            given.append(equation(self._forcing, column(wave_formula(page, wave) for wave in self._system.forcing)))
        right = tree.add([Product((self._matrix, state)), self._forcing if self._is_forced else tree.ZERO])
        return equation(left, right), given

    def state(self) -> None:
        page, (system, given) = self.page, self._in_matrix_form()
        if not self._is_typed_as_vector:
            super().state()
            page.say("In matrix form this is {}, with", system)
            page.show(*given)
            return
        page.say("Solve {} with" if self._conditions else "Find the general solution of {} with", system)
        page.show(*given, *self._stated_conditions())

    def _stated_conditions(self) -> list[Node]:
        """One value of the whole vector, if that is what the conditions give."""
        places = [place for condition in self._conditions for place in condition.weights]
        sides = [condition.written.operands for condition in self._conditions]
        arguments = {left.argument if isinstance(left, Applied) and not left.order else None for left, _ in sides}
        if [place.name for place in places] != self._problem.unknowns or len(arguments) > 1 or None in arguments:
            return [condition.written for condition in self._conditions]
        return [equation(bold(Applied(self._name, 0, arguments.pop())), column(right for _, right in sides))]

    def _show(self, solutions: SolutionSet, name: str) -> None:
        statement = vector_statement(solutions, name, self._problem.unknowns, self._style.but(where=False, form=None))
        if statement is None:
            raise UnsupportedError("the solution has no closed form in vectors; take the route transform")
        self.page.show(equation(self._vector(name), statement.right))

    def modes(self) -> None:
        page = self.page
        Eigenvectors(page, self._system.a, self._matrix, self._family.modes).write()
        page.say("So the homogeneous system has the solution" if self._is_forced else "So the general solution is")
        label = page.letters.fresh(subscripted(self._name, "h")) if self._is_forced else self._name
        self._show(self._free.homogeneous(), label)

    def particular(self) -> None:
        if not self._is_forced:
            return
        page = self.page
        label = self._vector(page.letters.fresh(subscripted(self._name, "p")))
        page.new_paragraph()
        if self._route == "variation":
            modes = [[wave_of(function, page.context) for function in mode.values()] for mode in self._family.modes]
            self._accept(vary_vector(page, label, self._forcing, modes, self._system.forcing))
        else:
            particular = [wave_of(y.undelayed, page.context) for y in self._particular.values()]
            UndeterminedVectors(self._inversion.table, self._system.forcing, particular).write(label, self._matrix)
            page.say("Thus")
            page.show(equation(label, vector_formula(page, particular)))
        page.say("The general solution is the sum,")
        self._show(self._free, self._name)

    def conclude(self, results: Mapping[str, Node], wanted: Sequence[str], is_fitted: bool) -> None:
        solutions = self._solved.solutions
        is_whole = self._is_typed_as_vector and list(wanted) == self._problem.unknowns
        if is_whole and not is_fitted:
            return
        if is_whole and not solutions.directions and self._style.form is None:
            self.page.say("Hence")
            self._show(solutions, self._name)
            return
        self.page.say("Hence" if is_fitted else "That is,")
        self.page.show(*(equation(self.page.signal(name), node) for name, node in results.items()))
