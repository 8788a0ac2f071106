"""Problems as they were read, in lines for print."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from symresp.equations.problem import LinearProblem
from symresp.equations.recurrence_system import Sample
from symresp.model.time_base import TimeBase
from symresp.model.wrapper import model_of
from symresp.parsing.formulas import parse_value
from symresp.printing.display import Named, Printable, Statement
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Expression, Expressions
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import Input
from symresp.reading.lists import read_values
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.signal import wrapped
from symresp.syntax import tree
from symresp.syntax.letters import INPUT_NAMES, Letters
from symresp.syntax.tree import Applied, Constant, Node
from symresp.systems.transfer import TransferFunction


def stated_values(values: Mapping[str, str]) -> list[Printable]:
    """The values that parameters are given."""
    return [Statement.of(tree.Name(name), parse_value(value)) for name, value in values.items()]


def stated_equations(problem: LinearProblem, base: TimeBase) -> list[Printable]:
    """Equations and their conditions."""
    values: dict[Node, Scalar] = {}
    for side, given in (("0-", problem.before), ("0+", problem.after)):
        for (name, order), value in given.items():
            values[Sample(name, 0).node if base.is_discrete else Applied(name, order, Constant(side))] = value
    others = [condition.written for condition in problem.conditions]
    return [*problem.statements, *_conditions(values, others)]


def stated_response(system: TransferFunction, drive: Expression | None, initial: Expressions) -> list[Printable]:
    """A system, its input and its initial values."""
    model = model_of(system)
    scope = Scope(model.context)
    source = Input.read(drive, scope)
    before = read_values(initial, scope, "the initial values")
    lines: list[Printable] = [Named("G", system)]
    if source.wave is not None or source.transform.is_loop:
        name = Letters(scope.parameters).fresh(*INPUT_NAMES)
        lines.append(Named(name, wrapped(exact_signal(source.transform, scope.context))))
    if not any(before):
        return lines
    values: dict[Node, Scalar] = {}
    for order in range(model.over_denominator.order):
        place = Sample("y", -1 - order).node if model.base.is_discrete else Applied("y", order, Constant("0-"))
        values[place] = before[order] if order < len(before) else fmpq(0)
    return lines + _conditions(values)


def _conditions(values: Mapping[Node, Scalar], others: Sequence[Node] = ()) -> list[Printable]:
    if not values and not others:
        return []
    equalities = [tree.Relation((label, scalar_tree(value)), ("=",)) for label, value in values.items()]
    return [Statement.of(None, tree.call("list", *equalities, *others))]
