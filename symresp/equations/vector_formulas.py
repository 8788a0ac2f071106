"""The solution of a system that was given as a vector, written as vectors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symresp.equations.solution_set import SolutionSet
from symresp.equations.solutions import result_of
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.printing.display import Statement, shown
from symresp.printing.formulas.vectors import has_vector_form, vector_tree
from symresp.printing.results.signals import layout_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals, written
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.tree import Applied, Name, Node


def _vector(solutions: SolutionSet, transforms: Mapping[str, Transform], entries: Sequence[str]) -> list[ExactSignal]:
    return [solutions.signal(transforms[entry]) for entry in entries]


def mode_vectors(solutions: SolutionSet, entries: Sequence[str]) -> list[list[ExactSignal]]:
    """The vector that each constant multiplies."""
    modes = [{name: Transform.of(function) for name, function in mode.items()} for mode in solutions.family.modes]
    return [_vector(solutions, mode, entries) for mode in modes]


def vector_statement(solutions: SolutionSet, name: str, entries: Sequence[str], style: Style) -> Statement | None:
    """Such as y(t) = C1·[1; 1]·e^(4t) + C2·[1; -1]·e^(-2t); None where the entries read better one by one."""
    if solutions.kernels or style.form not in (None, "sincos", "complex"):
        return None
    modes = mode_vectors(solutions, entries)
    particular = _vector(solutions, solutions.family.particular, entries)
    signals = [y for vector in (*modes, particular) for y in vector]
    if not all(map(has_vector_form, signals)):
        return None
    apart = [x for entry in entries if isinstance(x := shown(result_of(solutions, entry), style), Statement)]
    if len(apart) < len(entries) or any(statement.definitions for statement in apart):
        return None

    def build(number: Numerals) -> Node:
        terms = []
        for constant, mode in zip(solutions.family.constants, modes):
            if any(y.terms for y in mode):
                terms.append(_scaled(Name(constant), vector_tree(mode, style, number)))
        if not terms or any(y.terms for y in particular):
            terms.append(vector_tree(particular, style, number))
        return tree.add(terms)

    def lost() -> int:
        return max(layout_of(y).digits_lost() for y in signals)

    node, rounded = written(build, style, solutions.context.decimal, lost=lost)
    conditions = dict.fromkeys(condition for statement in apart for condition in statement.conditions)
    return Statement.of(
        tree.call("vector", Applied(name, 0, solutions.context.base.time)), node, rounded, [*conditions]
    )


def _scaled(constant: Name, vector: Node) -> Node:
    """The product, with the constant after any number in front."""
    factors = factors_of(tree.unsigned(vector))
    count = 1 if isinstance(factors[0], tree.Number | tree.Ratio) else 0
    product = tree.multiply([*factors[:count], constant, *factors[count:]])
    return tree.negate(product) if isinstance(vector, tree.Neg) else product
