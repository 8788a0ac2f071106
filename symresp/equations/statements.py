"""What was typed, sorted into equations and conditions, with the values of its parameters put in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from symresp import limits
from symresp.equations.integral_terms import has_signal
from symresp.equations.recurrence_notation import has_shift, index_of_recurrence, spelled_out
from symresp.equations.vectors import by_entries
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.discrete import DISCRETE, first_index
from symresp.parsing.formulas import parse_time
from symresp.parsing.naming.roles import as_signals, further_signals, is_condition, is_definition, with_own_step
from symresp.parsing.problems import parse_problem
from symresp.printing.messages import quote
from symresp.reading.arguments import Expression
from symresp.reading.assumptions import conditions_of
from symresp.reading.period_clauses import with_periods_put_in
from symresp.reading.scope import Scope
from symresp.syntax import bridge, tree
from symresp.syntax.names import variable_named
from symresp.syntax.tree import Applied, Name, Node, Relation, Role

if TYPE_CHECKING:
    import sympy

Clauses: TypeAlias = "str | sympy.Basic | Mapping[Expression, Expression]"  # a dictionary holds conditions
Equations: TypeAlias = "Clauses | Sequence[Clauses]"


@dataclass(frozen=True)
class SortedStatements:
    """The statements of a problem, sorted by kind. Each is a chain of equalities between scalars."""

    equations: list[Relation]
    conditions: list[Relation]
    vectors: Mapping[str, tuple[str, ...]]  # the entries of each signal that is a vector
    names: frozenset[str]  # all that were typed
    holds_from: int = 0  # the m of a recurrence that is stated for n ≥ m
    from_rest: bool = False  # the text says so
    in_letters: tuple[Relation, ...] = ()  # the equations as they were typed, if values were put into them
    values: tuple[Relation, ...] = ()  # and those values


def read_statements(
    source: object, scope: Scope, signals: frozenset[str] = frozenset(), variable: str | None = None
) -> SortedStatements:
    """Read text, SymPy equations, a dictionary of conditions, or a list of these. Inequalities are assumed."""
    items = list(source) if isinstance(source, list | tuple) else [source]
    texts = [item for item in items if isinstance(item, str)]
    named = None if variable is None else variable_named(variable)
    nodes: list[Node] = []
    marked_vectors: frozenset[str] = frozenset()
    from_rest = False
    if texts:
        parsed = parse_problem("; ".join(texts), scope.parameters, signals, named or _named_time(scope))
        if parsed.discrete:
            scope.adopt(DISCRETE)
        if parsed.names_variable or named:
            _name_time(parsed.variable, scope)
        nodes, marked_vectors, from_rest = list(parsed.nodes), parsed.vectors, parsed.from_rest
    elif index := index_of_recurrence(items):
        scope.adopt(DISCRETE.with_variables(time=index))
    elif named:
        _name_time(named, scope)
    for item in items:
        if not isinstance(item, str):
            nodes += _foreign_statements(item, scope)
    time = scope.base.time.name
    marked = [as_signals(scope.base.marked(node), set(signals)) for node in nodes]
    if scope.base.is_discrete:
        marked = spelled_out(marked, scope.base.time)
    else:
        marked = with_periods_put_in(marked, scope.base.time, scope)
    relations = _equalities(marked, scope)
    values = tuple(x for x in relations if is_definition(x, time) and not has_signal(x.operands[-1]))
    in_letters = tuple(x for x in relations if values and x not in values and not is_condition(x, time))
    relations, vectors = by_entries(_with_values_put_in(relations, time), marked_vectors)
    equations: list[Relation] = []
    conditions: list[Relation] = []
    for relation in relations:
        (conditions if is_condition(relation, time) else equations).append(relation)
    names = _names_in(tree.call("list", *nodes, *relations))
    holds_from = max((first_index(node, scope.base) for node in nodes), default=0)
    return SortedStatements(equations, conditions, vectors, frozenset(names), holds_from, from_rest, in_letters, values)


def _names_in(node: Node) -> set[str]:
    """The names of the signals and parameters in a tree."""
    parameters = {part.name for part in tree.parts_of_kind(node, Name) if part.role is Role.PARAMETER}
    return parameters | {part.name for part in tree.parts_of_kind(node, Applied)}


def _named_time(scope: Scope) -> str | None:
    return scope.base.time.name if scope.names_time else None


def _name_time(letter: object, scope: Scope) -> None:
    name = variable_named(letter)
    if name == scope.base.frequency.name:
        raise InvalidError(f"{name} is the variable of the transform; write the equation in another letter")
    scope.adopt(scope.base.with_variables(time=name))
    scope.names_time = True


def _foreign_statements(item: object, scope: Scope) -> list[Node]:
    if isinstance(item, Mapping):
        pairs = [(scope.tree(key, parse_time), scope.tree(value, parse_time)) for key, value in item.items()]
        return [Relation(pair, ("=",)) for pair in pairs]
    if not bridge.is_sympy(item):
        raise WrongTypeError(f"an equation must be text or SymPy, not {type(item).__name__}")
    node = scope.tree(item, parse_time)
    return [node if isinstance(node, Relation) else Relation((node, tree.ZERO), ("=",))]


def _equalities(nodes: list[Node], scope: Scope) -> list[Relation]:
    time = scope.base.time.name
    further = further_signals(nodes, time)
    relations = []
    for node in nodes:
        statement = as_signals(node, further)
        if not scope.base.is_discrete or not has_shift(statement):
            statement = with_own_step(statement, time)
        if tree.is_inequality(statement) and not has_signal(statement):
            if not tree.mentions(statement, time):
                scope.assume(conditions_of(statement, scope))
        elif isinstance(statement, Relation) and set(statement.operators) == {"="}:
            relations.append(statement)
        else:
            raise InvalidError(f"{quote(statement)} is not an equation")
    return relations


def _with_values_put_in(pending: list[Relation], time: str) -> list[Relation]:
    """Use each "R = 2" and "a = b = 2"."""
    done: list[Relation] = []
    while pending:
        statement, *pending = pending
        *names, value = statement.operands
        if not is_definition(statement, time) or has_signal(value):
            done.append(statement)
            continue
        for name in sorted(set().union(*map(tree.names, names))):
            if not any(tree.mentions(other, name) for other in (*done, *pending)):
                raise InvalidError(
                    f"{name} is given a value, but it is in no equation; a condition is written y(0) = 1"
                )
            done = [_renamed(other, name, value) for other in done]
            pending = [_renamed(other, name, value) for other in pending]
    return done


def _renamed(statement: Relation, name: str, value: Node) -> Relation:
    operands = tuple(tree.rename(operand, {name: value}) for operand in statement.operands)
    limits.TERMS.check(sum(map(tree.size, operands)))
    return Relation(operands, statement.operators)
