"""The names that variation of parameters gives a fixed meaning: the Wronskian W, and u₁′ and u₂′."""

from __future__ import annotations

from symresp.checking.working.world import World
from symresp.parsing.working.sides import Head
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.polynomials import monic
from symresp.syntax.names import alias, stem_and_subscript
from symresp.syntax.tree import Applied, Neg, Node, Product, Ratio, Sum


def _own_names(world: World) -> dict[str, str]:
    names = world.problem.names
    return {alias(name): name for name, signal in names.signals.items() if signal.key in names.own}


def usual_meaning(head: Head, world: World) -> Node | None:
    """What a new name must be once y₁ and y₂ are given; None if the writer is free to define it."""
    problem = world.problem
    if len(problem.unknowns) != 1 or problem.base.is_discrete or not problem.roots:
        return None
    own = _own_names(world)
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
    slope = world.evaluator().slope(particular)
    bend = world.evaluator().slope(slope)
    forcing = Sum((bend, *(Product((scalar_tree(p[k]), x)) for k, x in enumerate((particular, slope)))))
    top = Product((Neg(Applied(second)) if subscript == "1" else Applied(first), forcing))
    return Ratio(top, Applied("W") if "W" in own else wronskian)


def varied_solution(world: World) -> Node | None:
    """u₁y₁ + u₂y₂, once the writer has all four."""
    own, unknown = _own_names(world), "".join(world.problem.unknowns)
    for stem in "uv":
        pairs = [(f"{stem}{k}", f"{unknown}{k}") for k in (1, 2)]
        if all(name in own for pair in pairs for name in pair):
            return Sum(tuple(Product((Applied(own[a]), Applied(own[b]))) for a, b in pairs))
    return None
