"""Small trees that worked solutions are built from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from symresp.printing.values.scalar_trees import polynomial_terms
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, over, split_fraction
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Ratio, Relation, Sum, call

Numeral = Callable[[Scalar], Node]  # writes a number, exactly or rounded


def is_rounded(node: Node) -> bool:
    return any(isinstance(x, Number) and x.rounded for x in tree.walk(node))


def _marks(node: Node) -> Counter[object]:
    marks: Counter[object] = Counter()
    for x in tree.walk(node):
        match x:
            case Number(value) if value != 1:
                marks[value] += 1
            case Name(name) | Constant(name):
                marks[name] += 1
            case Applied(name, order):
                marks[name, order] += 1
            case Call("exp"):
                marks["e"] += 1
            case Call(function) if function not in ("group", "dot"):
                marks[function] += 1
    return marks


def look_alike(first: Node, second: Node) -> bool:
    """Whether two equal expressions have the same numbers and letters, so that one says nothing new."""
    return _marks(first) == _marks(second)


def equation(*sides: Node) -> Relation:
    """The chain a = b = c, with ≈ next to any side that is rounded."""
    signs = ["≈" if is_rounded(left) or is_rounded(right) else "=" for left, right in pairwise(sides)]
    return Relation(sides, tuple(signs))


def distinct(*sides: Node) -> list[Node]:
    """The sides without repeats: of two neighbours that look alike, only the later is kept."""
    return [*(side for side, following in pairwise(sides) if not look_alike(side, following)), sides[-1]]


def chain(left: Node, *sides: Node) -> Relation:
    """An equation without the sides that say nothing new."""
    return equation(left, *distinct(*sides))


def pair(signal: Node, transform: Node) -> Relation:
    """A row of the table of transforms."""
    return Relation((signal, transform), ("↔",))


def boxed(node: Node) -> Node:
    """The tree in brackets, unless it is a plain number, letter or signal."""
    return node if isinstance(node, Number | Name | Applied) else call("group", node)


def negated(node: Node) -> Node:
    """The tree with the sign of each term changed."""
    return tree.add(map(tree.negate, node.terms)) if isinstance(node, Sum) else tree.negate(node)


def plain_sum(terms: Iterable[Node]) -> Node:
    """A sum in which a negated sum loses its brackets."""
    return tree.add(negated(x.operand) if isinstance(x, Neg) and isinstance(x.operand, Sum) else x for x in terms)


def polynomial(p: Poly, variable: Node, number: Numeral) -> Node:
    """A polynomial with the highest power first, and no brackets around its constant term."""
    return plain_sum(polynomial_terms(p, variable, number))


def fraction(top: Node, bottom: Node) -> Node:
    """The quotient as one fraction, with its sign in front."""
    if isinstance(top, Sum) and isinstance(top.terms[0], Neg):
        top = Neg(negated(top))
    return tree.ZERO if top == tree.ZERO else over(top, bottom)


def scaled(weight: Node, node: Node) -> Node:
    """A multiple, in which a sum keeps its brackets."""
    if tree.ZERO in (weight, node):
        return tree.ZERO
    return tree.multiply([weight, node])


def bracketed(inside: Node, factor: Node, factor_first: bool = False) -> Node:
    """A product whose bracket begins with a positive term."""
    if isinstance(inside, Sum) and isinstance(inside.terms[0], Neg):
        inside = Neg(negated(inside))
    return scaled(factor, inside) if factor_first else scaled(inside, factor)


def weighted(weight: Node, form: Node, folds: bool = True) -> Node:
    """A multiple of a fraction that must stay as it is. A numerator of 1 takes the weight in, if it `folds`."""
    if isinstance(weight, Neg):
        return tree.negate(weighted(weight.operand, form, folds))
    top, bottom = split_fraction(form)
    if weight == tree.ONE or bottom == tree.ONE:
        return scaled(weight, form)
    if top == tree.ONE and (folds or isinstance(weight, Number | Name)):
        return over(weight, bottom)
    return call("dot", boxed(weight) if isinstance(weight, Sum) else weight, form)


def evaluated(node: Node, variable: Node, point: Node) -> Node:
    """The expression with a bar that says where it is taken."""
    bare = node.operand if isinstance(node, Neg) else node
    has_own_height = isinstance(bare, Ratio) or tree.is_call(bare, "derivative", "higher_derivative")
    return call("at" if has_own_height else "brackets_at", node, variable, point)


def derivative(node: Node, variable: Node, order: int) -> Node:
    if order == 1:
        return call("derivative", node, variable)
    return call("higher_derivative", node, variable, tree.integer(order))


def column(entries: Iterable[Node]) -> Node:
    return matrix([entry] for entry in entries)


def matrix(rows: Iterable[Sequence[Node]]) -> Node:
    return call("matrix", *(call("list", *row) for row in rows))


def bold(name: Node) -> Node:
    """The name of a vector."""
    return call("vector", name)


def behind_number(factor: Node, formula: Node) -> tuple[Node, Node]:
    """The product of a factor and a formula, as the formula's own number with its sign, and all the rest."""
    factors = factors_of(tree.unsigned(formula))
    count = int(isinstance(factors[0], Number | Ratio) and not tree.names(factors[0]))
    number = tree.multiply(factors[:count])
    return tree.negate(number) if isinstance(formula, Neg) else number, tree.multiply([factor, *factors[count:]])
