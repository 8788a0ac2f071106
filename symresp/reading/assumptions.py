"""Inequalities to conditions on the parameters."""

from __future__ import annotations

from symresp import doubts
from symresp.errors import InvalidError, UnsupportedError, WrongTypeError
from symresp.parsing.formulas import parse_conditions, parse_constant
from symresp.parsing.naming.ranges import is_all_time
from symresp.printing.messages import quote
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.properties import is_constant, is_real
from symresp.scalars.signs import SIGNS, Condition
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Constant, Node, Relation


def finite_links(chain: Relation) -> list[tuple[Node, str, Node]]:
    """The left side, the operator and the right side of each link that compares nothing with ∞."""
    links = zip(chain.operands, chain.operators, chain.operands[1:])
    return [
        (left, operator, right)
        for left, operator, right in links
        if Constant("inf") not in (*tree.walk(left), *tree.walk(right))
    ]


def conditions_of(node: Node, scope: Scope, equations: bool = False) -> list[Condition]:
    """The conditions that a tree states. An equation is refused unless `equations` allows it."""
    if node == tree.TRUE:
        return []
    if tree.is_call(node, "and", "list"):
        return [condition for part in tree.children(node) for condition in conditions_of(part, scope)]
    if not isinstance(node, Relation):
        raise InvalidError(f"an assumption must be an inequality such as 0 < zeta < 1, not {quote(node)}")
    if "=" in node.operators and not equations:
        raise InvalidError(f"{quote(node)} gives a value; use subs() or --set for that, and assume for inequalities")
    decimal = scope.decimal
    found = []
    for left, operator, right in finite_links(node):
        difference = constant(left, scope) - constant(right, scope)
        if not is_real(difference):
            raise InvalidError(f"{quote(node)} compares complex numbers")
        condition = Condition(difference, SIGNS[operator])
        if is_constant(difference) and condition.is_false:
            raise InvalidError(f"the assumption {quote(node)} is false")
        found.append(condition)
    scope.decimal = decimal  # the decimals of an assumption do not change how formulas print
    return found


def without_restrictions(node: Node, scope: Scope) -> Node:
    """The formula of "e^(-at), a > 0". What stands beside it is assumed from now on."""
    if not tree.is_call(node, "given"):
        return node
    formula, *restrictions = tree.children(node)
    for restriction in restrictions:
        if is_all_time(restriction):
            continue
        try:
            scope.assume(conditions_of(restriction, scope))
        except (InvalidError, UnsupportedError) as error:
            doubts.warn(f"the formula is read without the condition {quote(restriction)}: {error}")
    return formula


def read_assumptions(assume: object, scope: Scope) -> Scope:
    """Add text, a SymPy inequality or a list of them to what a scope assumes, and return the scope."""
    if isinstance(assume, list | tuple | set):
        for item in assume:
            read_assumptions(item, scope)
    elif isinstance(assume, str):
        nodes = parse_conditions(assume, scope.parameters) if assume.strip() else ()
        for node in nodes:
            scope.assume(conditions_of(node, scope))
    elif bridge.is_sympy(assume):
        scope.assume(conditions_of(scope.tree(assume, parse_constant), scope))
    elif assume is not None and assume is not True:
        raise WrongTypeError(f"assume must be text or a SymPy inequality, not {type(assume).__name__}")
    return scope
