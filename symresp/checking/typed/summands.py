"""The terms of an answer as it was typed, and the names that it leaves free."""

from __future__ import annotations

from collections.abc import Callable

from symresp import limits
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, over, split_fraction
from symresp.syntax.tree import Call, Name, Neg, Node, Number, Product, Ratio, Role, Sum


def free_names(node: Node) -> set[str]:
    """The names in a tree, without the root of a sum over roots and the variable of an integral."""
    match node:
        case Number():
            return set()
        case Name(name):
            return {name}
        case Call("rootsum" | "residues", (Name(bound), polynomial, summand)):
            return (free_names(polynomial) | free_names(summand)) - {bound}
        case Call("integral", (integrand, Name(bound), lower, upper)):
            return (free_names(integrand) - {bound}) | free_names(lower) | free_names(upper)
    return {name for child in tree.children(node) for name in free_names(child)}


def is_shift(node: Node, variable: Name) -> bool:
    """Whether a tree has the form t - τ."""
    if not isinstance(node, Sum):
        return False
    first, *rest = node.terms
    return first == variable and not any(tree.mentions(x, variable.name) for x in rest)


def multiplied_out(node: Node, opens: Callable[[Node], bool], opens_over: Callable[[Node], bool]) -> list[Node]:
    """The terms of a tree. `opens` tells which parts are split, and `opens_over` over which denominators."""

    def terms(part: Node) -> list[Node]:
        return multiplied_out(part, opens, opens_over)

    match node:
        case Sum(parts):
            return [x for part in parts for x in (terms(part) if opens(part) else [part])]
        case Neg(operand):
            return [tree.negate(x) for x in terms(operand)]
        case Ratio(top, bottom) if opens(top) and opens_over(bottom):
            return [over(x, bottom) for x in terms(top)]
        case Call("group", (inside,)):
            return terms(inside)
        case Product(factors):
            products: list[list[Node]] = [[]]
            for factor in factors:
                choices = terms(factor) if opens(factor) else [factor]
                limits.TERMS.check(len(products) * len(choices) * 20)
                products = [[*earlier, choice] for earlier in products for choice in choices]
            return [_tidy_product(product) for product in products]
    return [node]


def summands_of(node: Node, variable: Name) -> list[Node]:
    """The terms as typed, with brackets that hold several functions multiplied out."""

    def varies(part: Node) -> bool:
        return tree.mentions(part, variable.name)

    has_steps = any(tree.is_call(x, "step") for x in tree.walk(node))

    def opens(part: Node) -> bool:
        return varies(part) and not (has_steps and is_shift(part, variable))

    def opens_over(bottom: Node) -> bool:
        return variable.role is Role.TIME or not varies(bottom)

    return multiplied_out(node, opens, opens_over) if varies(node) else [node]


def _tidy_product(parts: list[Node]) -> Node:
    """One fraction with its numbers in front, as the term would be written alone."""
    tops, bottoms = zip(*map(split_fraction, parts))
    top = tree.multiply(tops)
    magnitude = top.operand if isinstance(top, Neg) else top
    ordered = tree.multiply(sorted(factors_of(magnitude), key=lambda x: not isinstance(x, tree.Number)))
    return tree.divide(Neg(ordered) if isinstance(top, Neg) else ordered, tree.multiply(bottoms))
