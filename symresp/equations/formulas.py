"""The formula of one unknown of a set of solutions: its modes, its particular part and its integrals."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.equations.decimal_modes import decimal_modes, root_count
from symresp.equations.solution_set import SolutionSet
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.printing.display import Cell, Statement, labelled
from symresp.printing.formulas.formula import Layout, RightSide
from symresp.printing.formulas.modes import Rename
from symresp.printing.results.signals import formula_of, layout_of
from symresp.printing.results.where import with_where_clause
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals, written
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.scalars.field import Scalar
from symresp.scalars.signs import NONZERO, NULL, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.letters import Letters, appearance
from symresp.syntax.names import canonical
from symresp.syntax.tree import Applied, Name, Neg, Node, Role

_DUMMIES = ("tau", "xi", "sigma", "eta", "lambda")


class _Scaled(NamedTuple):
    """coefficient·function, where only the function has the variable in it."""

    coefficient: Node
    function: Node


def _split_coefficient(node: Node, variable: Name) -> _Scaled:
    if isinstance(node, Neg):
        coefficient, function = _split_coefficient(node.operand, variable)
        return _Scaled(tree.negate(coefficient), function)
    factors = factors_of(node)
    count = next((place for place, x in enumerate(factors) if tree.mentions(x, variable.name)), len(factors))
    return _Scaled(tree.multiply(factors[:count]), tree.multiply(factors[count:]))


class SolutionFormula:
    """The printed form of one unknown. `node` is the right side of y(t) = …."""

    def __init__(self, solutions: SolutionSet, unknown: str, style: Style, rename: Rename | None = None) -> None:
        self._unknown = unknown
        self._solutions = solutions
        self._style = style
        self._time = solutions.context.base.time
        self._parts: list[ExactSignal] = []
        self._rename = rename
        self.is_rounded = False
        self._dummy = Name(self._dummy_name(), Role.DUMMY)
        family = solutions.family
        terms = [*self._homogeneous(), self._formula(family.particular[unknown], style)]
        for boundary in solutions.boundary_terms:
            value = self._convolution(boundary.kernel, boundary.input, boundary.time)
            if value != tree.ZERO and boundary.shape[unknown].top:
                terms.append(tree.multiply([*self._factor(boundary.shape[unknown], style), value]))
        terms += [self._convolution(vector[unknown], name, None) for name, vector in solutions.kernels.items()]
        self.node = tree.add(terms)

    def _dummy_name(self) -> str:
        taken = {*self._solutions.taken_names, self._time.name, canonical(self._style.variable or "t")}
        letters = _DUMMIES if self._time == tree.T else _DUMMIES[1:]
        numbered = (f"tau_{index}" for index in range(len(taken) + 1))
        return next(name for name in (*letters, *numbered) if name not in taken)

    def _formula(self, transform: Transform, style: Style) -> Node:
        signal = self._solutions.signal(transform)
        formula = formula_of(signal, style, self._rename)
        self._parts.append(signal)
        self.is_rounded |= formula.rounded
        return formula.node

    def _factor(self, transform: Transform, style: Style) -> _Scaled:
        """A signal that another factor multiplies, and so is not written in pieces."""
        if style.form == "piecewise":
            style = style.but(form="sincos")
        return _split_coefficient(self._formula(transform, style), self._time)

    def _homogeneous(self) -> list[Node]:
        """Modes that are written root by root are another basis than the exact one, so the constants get new names."""
        solutions, style = self._solutions, self._style
        constants, modes = solutions.family.constants, solutions.family.modes
        shares: list[_Scaled] = []
        while len(shares) < len(modes):
            function = modes[len(shares)][self._unknown]
            count = 0 if style.exact else root_count(modes[len(shares) :], solutions.context)
            if not count:
                shares.append(self._factor(Transform.of(function), style.but(form="sincos")))
                continue
            build = partial(decimal_modes, function, count, solutions.context)
            nodes, _ = written(build, style, decimal=False, needs_roots=True)
            shares += [_split_coefficient(node, self._time) for node in nodes]
            unused = Letters([*solutions.taken_names, *solutions.family.constants], appearance)
            constants = [unused.fresh(f"K{index}", f"A{index}") for index in range(1, len(modes) + 1)]
            self.is_rounded = True
        present = [(name, share) for name, share in zip(constants, shares) if share.coefficient != tree.ZERO]
        return [tree.multiply([share.coefficient, Name(name), share.function]) for name, share in present]

    def _convolution(self, kernel: Transform, name: str, end: Scalar | None) -> Node:
        """(kernel ⋆ input) at a time, or at t. An impulse in the kernel gives the input itself."""
        signal = self._solutions.signal(kernel)
        layout, number = layout_of(signal), Numerals(decimal=signal.context.decimal)
        terms = []
        for term in layout.terms:
            if end is None:
                elapsed = layout.elapsed(term.delay, number)
                has_begun = not term.delay
            else:
                elapsed = scalar_tree(end - term.delay)
                has_begun = signal.context.assumptions.sign(end - term.delay) in (0, 1) or not term.delay
            step = tree.ONE if has_begun else tree.call("step", elapsed)
            instant = tree.Constant("0+") if elapsed == tree.ZERO else elapsed
            for order, weight in term.impulses:
                terms.append(tree.multiply([number(weight), Applied(name, order, instant), step]))
            function = term.transform
            if function.order and elapsed != tree.ZERO:
                modes = RationalFunction.of(function.num % function.den) * RationalFunction(1, (), function.bottom)
                terms.append(self._integral(modes, name, elapsed, step))
        return tree.add(terms)

    def _integral(self, kernel: RationalFunction, name: str, elapsed: Node, step: Node) -> Node:
        """The coefficient of a definite integral stays under it, as that is itself a factor of a signal."""
        coefficient, function = self._factor(Transform.of(kernel), self._style.but(causal=False))
        if not tree.mentions(elapsed, self._time.name):
            function = tree.multiply([tree.unsigned(coefficient), function])
            coefficient = Neg(tree.ONE) if isinstance(coefficient, Neg) else tree.ONE
        age = tree.add([elapsed, Neg(self._dummy)])
        integrand = tree.multiply([tree.rename(function, {self._time.name: age}), Applied(name, 0, self._dummy)])
        return tree.multiply([coefficient, step, tree.call("integral", integrand, self._dummy, tree.ZERO, elapsed)])

    @property
    def conditions(self) -> list[Condition]:
        """What the parameters must meet for the formula to give all solutions."""
        solutions = self._solutions
        needed = [*solutions.family.conditions, *solutions.generic]
        for part in self._parts:
            if part.parameters:
                needed += layout_of(part).conditions(limits.CASE_DEGREE.most)
        return undecided(needed, solutions.context.assumptions)

    def statement(self) -> Statement:
        solutions, style = self._solutions, self._style
        if style.variable and canonical(style.variable) in solutions.family_context.names:
            raise InvalidError(f"{style.variable} is a parameter of this solution, so it cannot be the time as well")
        remarks: list[Cell] = list(map(condition_tree, self.conditions))
        if any(part.until is not None for part in self._parts) or self._has_loop_kernel():
            assert solutions.until is not None
            remarks.append(tree.Relation((self._time, scalar_tree(solutions.until)), ("≤",)))
        layout = Layout([term for part in self._parts for term in part.terms], solutions.family_context)
        node, definitions = with_where_clause(RightSide(self.node, self.is_rounded), self._renamed, layout, style)
        return Statement.of(labelled(style, self._time), node, self.is_rounded, remarks, definitions)

    def _renamed(self, rename: Rename) -> RightSide:
        other = SolutionFormula(self._solutions, self._unknown, self._style, rename)
        return RightSide(other.node, other.is_rounded)

    def _has_loop_kernel(self) -> bool:
        return any(kernel.is_loop for vector in self._solutions.kernels.values() for kernel in vector.values())


def undecided(conditions: Sequence[Condition], assumptions: Assumptions) -> list[Condition]:
    """The conditions that do not follow from the assumptions and the conditions before them."""
    kept: list[Condition] = []
    for condition in conditions:
        is_repeated = condition.signs == NONZERO and any(
            other.signs == NONZERO and other.value in (condition.value, -condition.value) for other in kept
        )
        if not is_repeated and assumptions.given(kept).allow(condition.value, (NONZERO | NULL) - condition.signs):
            kept.append(condition)
    return kept
