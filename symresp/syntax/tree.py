"""Expressions as written: nothing is simplified, and decimals keep their digits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache
from operator import is_
from typing import TypeAlias, TypeVar, dataclass_transform

from flint import fmpq

_Kind = TypeVar("_Kind")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def _node(kind: type[_Kind]) -> type[_Kind]:
    """A dataclass that only the type checker keeps frozen, as one that is frozen at run time is slow to build."""
    return dataclass(slots=True, unsafe_hash="__hash__" not in vars(kind))(kind)


@_node
class Number:
    value: fmpq  # never negative
    text: str = ""  # the digits of a decimal
    rounded: bool = field(default=False, compare=False)  # set where we rounded it for print
    is_index: bool = field(default=False, compare=False)  # it counts samples, so that y[0] has square brackets

    def __hash__(self) -> int:
        return hash(int(self.value.p))  # that of an fmpq takes twenty times as long


class Role(Enum):
    """What a name stands for, so that a printer need not know how the variables are spelled."""

    PARAMETER = "parameter"
    TIME = "time"
    FREQUENCY = "frequency"  # the variable of a transform
    DUMMY = "dummy"  # the variable of an integral


@_node
class Name:
    name: str
    role: Role = field(default=Role.PARAMETER, compare=False)
    is_index: bool = field(default=False, compare=False)  # a time that counts samples, so that u[n] has square brackets


@_node
class Constant:
    """A named constant: pi, j, e, inf, true, the operator D, or one of the instants 0- and 0+."""

    name: str


@_node
class Neg:
    operand: Node


@_node
class Sum:
    terms: tuple[Node, ...]


@_node
class Product:
    factors: tuple[Node, ...]


@_node
class Ratio:
    top: Node
    bottom: Node


@_node
class Power:
    base: Node
    exponent: Node


@_node
class Call:
    """A function, or one of these forms:

    delta(x, order); piecewise(value, condition, …); and(…); or(…); list(…); diff(x); group(x);
    rootsum(root, polynomial, summand); residues(root, polynomial, summand); matrix(list(…), …), by rows;
    integral(integrand, dummy, lower, upper); convolve(f, g); chain(a, b, …), which must all be equal;
    region(transform, inequality), for a region of convergence; given(formula, inequality, …), for a formula
    with what is assumed of its parameters; in print, quantity(value, unit) and polar(size, degrees).
    """

    function: str
    arguments: tuple[Node, ...]


@_node
class Applied:
    """A derivative of a named signal, at an argument if one was written."""

    name: str
    order: int = 0
    argument: Node | None = None


@_node
class Relation:
    """A chain such as 0 < x ≤ 1."""

    operands: tuple[Node, ...]
    operators: tuple[str, ...]


Node: TypeAlias = Number | Name | Constant | Neg | Sum | Product | Ratio | Power | Call | Applied | Relation

_LEAVES = (Number, Name, Constant)

ZERO, ONE, TWO = Number(fmpq(0)), Number(fmpq(1)), Number(fmpq(2))
S, T = Name("s", Role.FREQUENCY), Name("t", Role.TIME)
TRUE, D = Constant("true"), Constant("D")


@lru_cache(maxsize=256)
def integer(value: int) -> Node:
    return Number(fmpq(value)) if value >= 0 else Neg(Number(fmpq(-value)))


def call(function: str, *arguments: Node) -> Call:
    return Call(function, arguments)


def is_call(node: Node, *functions: str) -> bool:
    return isinstance(node, Call) and node.function in functions


def _is_zero(node: Node) -> bool:
    return isinstance(node, Number) and not node.value and not node.text


def negate(node: Node) -> Node:
    if isinstance(node, Neg):
        return node.operand
    return node if _is_zero(node) else Neg(node)


def unsigned(node: Node) -> Node:
    """The tree without a minus sign in front."""
    return node.operand if isinstance(node, Neg) else node


def add(terms: Iterable[Node]) -> Node:
    """A flat sum without zeros."""
    flat: list[Node] = []
    for term in terms:
        if isinstance(term, Sum):
            flat += [part for part in term.terms if not _is_zero(part)]
        elif not _is_zero(term):
            flat.append(term)
    if len(flat) > 1:
        return Sum(tuple(flat))
    return flat[0] if flat else ZERO


def multiply(factors: Iterable[Node]) -> Node:
    """A flat product without ones, with its sign in front."""
    flat: list[Node] = []
    negative = False
    for factor in factors:
        if factor is ONE:
            continue
        while isinstance(factor, Neg):
            factor, negative = factor.operand, not negative
        if isinstance(factor, Product):
            flat += factor.factors
        elif not (isinstance(factor, Number) and factor.value == 1 and not factor.text):
            flat.append(factor)
    product = flat[0] if flat else ONE
    if len(flat) > 1:
        product = Product(tuple(flat))
    return Neg(product) if negative else product


def divide(top: Node, bottom: Node) -> Node:
    if isinstance(top, Neg):
        return negate(divide(top.operand, bottom))
    if isinstance(bottom, Neg):
        return negate(divide(top, bottom.operand))
    return top if bottom is ONE or (isinstance(bottom, Number) and bottom == ONE) else Ratio(top, bottom)


def raised(base: Node, exponent: int) -> Node:
    if not exponent:
        return ONE
    return base if exponent == 1 else Power(base, integer(exponent))


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, _LEAVES):
        return ()
    if isinstance(node, Product):  # this is called so often that `match` would be too slow
        return node.factors
    if isinstance(node, Sum):
        return node.terms
    if isinstance(node, Neg):
        return (node.operand,)
    if isinstance(node, Ratio):
        return (node.top, node.bottom)
    if isinstance(node, Power):
        return (node.base, node.exponent)
    if isinstance(node, Call):
        return node.arguments
    if isinstance(node, Relation):
        return node.operands
    return () if node.argument is None else (node.argument,)


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (current := pending.pop())
        if not isinstance(current, _LEAVES):
            pending += children(current)[::-1]


def parts_of_kind(node: Node, kind: type[_Kind]) -> list[_Kind]:
    """The nodes of one class, level by level. This is much quicker than `walk`."""
    found: list[_Kind] = []
    parts = [node]
    for part in parts:
        if isinstance(part, kind):
            found.append(part)
        if not isinstance(part, _LEAVES):
            parts += children(part)
    return found


def names(node: Node) -> set[str]:
    return {x.name for x in parts_of_kind(node, Name)}


def mentions(node: Node, name: str) -> bool:
    return name in names(node)


def variable_of(node: Node, role: Role = Role.TIME) -> Name | None:
    """The name in a tree that has this role."""
    if isinstance(node, Name):
        return node if node.role is role else None
    for child in children(node):
        if variable := variable_of(child, role):
            return variable
    return None


def has_index(node: Node) -> bool:
    """Whether the time in a tree is discrete."""
    return any(isinstance(x, Name | Number) and x.is_index for x in walk(node))


def is_inequality(node: Node) -> bool:
    if isinstance(node, Relation):
        return "=" not in node.operators
    return node == TRUE or (is_call(node, "and", "or") and all(map(is_inequality, children(node))))


def size(node: Node) -> int:
    return 1 if isinstance(node, _LEAVES) else 1 + sum(map(size, children(node)))


def rewrite(node: Node, rule: Callable[[Node], Node | None]) -> Node:
    """Replace each outermost node for which the rule gives one."""
    if (replaced := rule(node)) is not None:
        return replaced
    if isinstance(node, _LEAVES):
        return node
    before = children(node)
    parts = tuple([rewrite(child, rule) for child in before])
    if all(map(is_, parts, before)):
        return node
    match node:
        case Sum() | Product():
            return type(node)(parts)
        case Ratio() | Power():
            return type(node)(parts[0], parts[1])
        case Neg():
            return Neg(parts[0])
        case Call(function):
            return Call(function, parts)
        case Relation(_, operators):
            return Relation(parts, operators)
        case Applied(name, order) if parts:
            return Applied(name, order, parts[0])
    return node


def rename(node: Node, replacements: dict[str, Node]) -> Node:
    if not replacements:
        return node
    return rewrite(node, lambda x: replacements.get(x.name) if isinstance(x, Name) else None)


def has_decimals(node: Node) -> bool:
    """Whether a number in the tree has a point or an exponent."""
    return any(isinstance(x, Number) and x.text for x in walk(node))
