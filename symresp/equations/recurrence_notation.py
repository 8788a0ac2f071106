"""What the statements of a recurrence mean, where a differential equation would mean something else by them."""

from __future__ import annotations

from symresp.syntax import bridge, tree
from symresp.syntax.tree import Applied, Call, Name, Node, Number, Relation, call


def index_of_recurrence(items: list[object]) -> str | None:
    """The index of SymPy equations that shift their unknowns by n or k, and have no derivative."""
    equations = [item for item in items if bridge.is_sympy(item)]
    if not equations:
        return None
    from symresp.reading.from_sympy import index_of_shifts  # loads SymPy

    return index_of_shifts(equations)


def has_shift(statement: Node) -> bool:
    """Whether a signal has a shifted index, as in uₙ = 2uₙ₋₁, where u is therefore not the step."""
    return any(isinstance(x, Applied) and isinstance(x.argument, tree.Sum) for x in tree.walk(statement))


def _spelled_out(statement: Node, index: Name, has_vectors: bool) -> Node:
    match statement:
        case Relation((Applied(name, 0, Number(place)) as left, right), ("=",)) if left == right:
            return Relation((left, Name(f"{name}_{place}")), ("=",))
        case Relation((Applied(_, 0, argument) as left, Call("list", terms)), ("=",)):
            if argument == index and not has_vectors:
                samples = (call("delta", tree.add([index, tree.integer(-k)]), tree.ZERO) for k in range(len(terms)))
                return Relation((left, tree.add(map(tree.multiply, zip(terms, samples)))), ("=",))
    return statement


def _shows_vector(statement: Node, index: Name) -> bool:
    """A matrix does, and so does a list as the value of a condition."""
    arrays = ("matrix",) if tree.mentions(statement, index.name) else ("matrix", "list")
    return any(tree.is_call(x, *arrays) for x in tree.walk(statement))


def spelled_out(statements: list[Node], index: Name) -> list[Node]:
    """Spell out shorthand: y_0 in y(0) = y_0 is a parameter, and with no other vector {1, 2} is a sequence."""
    has_vectors = any(_shows_vector(statement, index) for statement in statements)
    return [_spelled_out(statement, index, has_vectors) for statement in statements]
