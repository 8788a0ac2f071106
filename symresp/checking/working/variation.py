"""The names that variation of parameters gives a fixed meaning: the Wronskian W, and u₁′ and u₂′."""

from __future__ import annotations

from symresp.checking.working.world import World
from symresp.parsing.working.sides import Head
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.polynomials import monic
from symresp.syntax import tree
from symresp.syntax.names import alias, stem_and_subscript
from symresp.syntax.tree import Applied, Neg, Node, Product, Ratio, Sum


def usual_meaning(head: Head, world: World) -> Node | None:
    """What a new name must be once y₁ and y₂ are given; None if the writer is free to define it."""
    problem = world.problem
    if len(problem.unknowns) != 1 or problem.base.is_discrete or not problem.roots:
        return None
    own = {alias(name): name for name, signal in problem.names.signals.items() if signal.key in problem.names.own}
    first, second = (own.get(f"{problem.unknowns[0]}{k}", "") for k in (1, 2))
    if problem.roots.polynomial.degree() != 2 or not (first and second):
        return None
    wronskian = Sum((Product((Applied(first), Applied(second, 1))), Neg(Product((Applied(first, 1), Applied(second))))))
    if head.name == "W" and not head.order:
        return wronskian
    stem, subscript = stem_and_subscript(head.name)
    if stem not in "uvcC" or subscript not in ("1", "2") or head.order != 1:
        return None
    p, particular = monic(problem.roots.polynomial), problem.particular()
    slope = tree.call("diff", particular)
    forcing = Sum(
        (tree.call("diff", slope), *(Product((scalar_tree(p[k]), x)) for k, x in enumerate((particular, slope))))
    )
    return Ratio(Product((Neg(Applied(second)) if subscript == "1" else Applied(first), forcing)), wronskian)
