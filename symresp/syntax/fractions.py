"""Trees of products and fractions, joined so that one fraction line remains."""

from __future__ import annotations

from symresp.syntax import tree
from symresp.syntax.tree import Neg, Node, Product, Ratio


def split_fraction(node: Node) -> tuple[Node, Node]:
    """The top with its sign, and the bottom, which is 1 for anything but a fraction."""
    if isinstance(node, Neg):
        top, bottom = split_fraction(node.operand)
        return tree.negate(top), bottom
    return (node.top, node.bottom) if isinstance(node, Ratio) else (node, tree.ONE)


def over(top: Node, bottom: Node) -> Node:
    """The quotient of two trees, each of which may be a fraction, as one fraction."""
    (a, b), (c, d) = split_fraction(top), split_fraction(bottom)
    return tree.divide(tree.multiply([a, d]), tree.multiply([b, c]))


def times(coefficient: Node, factor: Node) -> Node:
    """The product as one fraction, as in 3t/2."""
    top, bottom = split_fraction(coefficient)
    return tree.divide(tree.multiply([top, factor]), bottom)


def factors_of(node: Node) -> tuple[Node, ...]:
    return node.factors if isinstance(node, Product) else (node,)
