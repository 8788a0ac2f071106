"""A region of convergence after a transform: s > 0, Re(s) > -1, σ > 2 or |z| > 3."""

from __future__ import annotations

from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.vocabulary import text_holds
from symresp.parsing.structure.nodes import Clause, Expression, Group, content_of, expression_of, letter_of, places_in
from symresp.syntax import tree
from symresp.syntax.tree import Node, Relation


def region_in(clauses: list[Clause], namer: Namer) -> tuple[list[Clause], Node | None]:
    """The clauses without the inequality on the variable, and that inequality."""
    known, formula = namer.known, clauses[0].sides
    has_sigma = text_holds(formula, "sigma") or "sigma" in known.parameters
    others, regions = [clauses[0]], []
    for clause in clauses[1:]:
        is_on_sigma = not has_sigma and any(letter_of(side) in ("σ", "sigma") for side in clause.sides)
        if clause.is_inequality and (is_on_sigma or text_holds(clause.sides, known.letter, known.parameters)):
            sides = tuple(_side(side, namer, is_on_sigma) for side in clause.sides)
            regions.append(Relation(sides, tuple(clause.relations)))
        else:
            others.append(clause)
    if len(regions) > 1:
        return others, tree.call("and", *regions)
    return others, next(iter(regions), None)


def _side(side: Expression, namer: Namer, is_on_sigma: bool) -> Node:
    variable = namer.known.variable or tree.S
    if is_on_sigma and letter_of(side) in ("σ", "sigma"):
        namer.known.typed.use_all(places_in(side))
        return tree.call("re", variable)
    factors = side[0].factors if len(side) == 1 else []
    if "".join(factor.word for factor in factors[:-1]) in ("Re", "re", "real", "Real"):
        namer.known.typed.use_all(factor.place for factor in factors[:-1])
        inside = namer.expression(content_of(factors[-1]) or expression_of(factors[-1]))
        real_part = tree.call("re", inside) if inside == variable else inside  # a parameter is real
        return tree.Neg(real_part) if side[0].is_negated else real_part
    if len(factors) == 2 and factors[0].word == "max" and not side[0].is_negated and factors[1].is_bare:
        bounds = factors[1].base.clauses if isinstance(factors[1].base, Group) else []
        if bounds and not any(bound.relations for bound in bounds):
            namer.known.typed.use_all([factors[0].place])
            return tree.call("max", *(namer.expression(bound.sides[0]) for bound in bounds))
    return namer.expression(side)
