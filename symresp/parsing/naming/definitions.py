"""The clauses after a formula that give its names values: "… where α = R/(2L), ω = √(1 - α²)"."""

from __future__ import annotations

from math import isclose
from typing import NamedTuple

from symresp import limits
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.vocabulary import Vocabulary
from symresp.parsing.naming.words import Setting, Splitter
from symresp.parsing.structure.nodes import Clause, Expression, letter_of, places_in, sides_of, uses_in
from symresp.syntax import tree
from symresp.syntax.estimates import estimate
from symresp.syntax.names import alias, canonical
from symresp.syntax.tree import Node


class Definition(NamedTuple):
    name: str
    clause: Clause

    @property
    def value(self) -> Expression:
        return self.clause.sides[-1]

    @property
    def start(self) -> int:
        return self.clause.start


def _is_used(name: str, text: list[Expression]) -> bool:
    splitter = Splitter("st", names=[name])
    words = {use.factor.word for use in uses_in(text) if alias(name) in alias(canonical(use.factor.word))}
    pieces = (piece for word in words for piece in splitter.split(word, Setting(is_raised=True)))
    return any(alias(canonical(piece)) == alias(name) for piece in pieces)


def without_definitions(
    clauses: list[Clause], kept: frozenset[str] = frozenset()
) -> tuple[list[Clause], list[Definition]]:
    """Take out each later "name = value" whose name the formulas use, be it through another such name.

    The names in `kept` are unknowns, about which a clause is a claim.
    """
    if len(clauses) == 1:
        return clauses, []
    waiting: dict[int, list[Definition]] = {}
    for index, clause in enumerate(clauses):
        names = [canonical(letter_of(side)) for side in clause.sides[:-1]] if index and clause.is_equation else [""]
        if names[0] not in ("", "t", "s", *kept) and (clause.link != "for" or names[0] not in ("n", "k", "x")):
            waiting[index] = [Definition(name, clause) for name in names if name]
    limits.PARAMETERS.check(len(waiting))
    formulas = [clause for index, clause in enumerate(clauses) if index not in waiting]
    text = [side for x in formulas for side in (x.sides[1:] if x.is_equation else x.sides)]
    used: list[Definition] = []
    rest = dict(enumerate(clauses))
    while text:
        new = [index for index, chain in waiting.items() if any(_is_used(x.name, text) for x in chain)]
        used += [definition for index in new for definition in waiting.pop(index)]
        text = [rest.pop(index).sides[-1] for index in new]
    return list(rest.values()), used


def text_of(clauses: list[Clause], definitions: list[Definition]) -> list[Expression]:
    return sides_of(clauses) + [definition.value for definition in definitions]


def substituted(node: Node, definitions: list[Definition], namer: Namer) -> Node:
    """A tree with the values in place of their names, in whatever order they were given."""
    if not definitions:
        return node
    known = namer.known
    values: dict[str, Node] = {}
    for definition in definitions:
        if definition.name in values:
            raise known.error(definition.start, f"{definition.name} is given two values")
        values[definition.name] = namer.expression(definition.value)
        _refuse_as_argument(definition, values[definition.name], node, known)
        _pass_over_chain(definition, values[definition.name], namer)
    for _ in range(len(values) + 1):
        names = [x.name for x in tree.walk(node) if isinstance(x, tree.Name) and x.name in values]
        if not names:
            return node
        limits.TERMS.check(tree.size(node) + sum(tree.size(values[name]) for name in names))
        node = tree.rename(node, values)
        limits.NESTING.check(_height(node) // 4)
    raise known.error(definitions[0].start, "these names are defined by each other")


def _pass_over_chain(definition: Definition, value: Node, namer: Namer) -> None:
    """Of ω = √(k/m) = √4 = 2 the last side counts. A number on the way should be the same number."""
    typed, last = namer.known.typed, estimate(value)
    for side in definition.clause.sides[:-1]:
        typed.use_all(places_in(side))
        is_number = not any(use.factor.word not in ("", "sqrt", "π", "pi") for use in uses_in([side]))
        earlier = estimate(namer.expression(side)) if is_number else None
        if earlier is not None and last is not None and not isclose(earlier, last):
            typed.doubt(f"{definition.name} is given as both {earlier:.8g} and {last:.8g}; the last is taken")


def _height(node: Node) -> int:
    return 1 + max(map(_height, tree.children(node)), default=0)


def _refuse_as_argument(definition: Definition, value: Node, node: Node, known: Vocabulary) -> None:
    """With τ = t - 1, the u of u(τ) or H(τ) would have been read as a parameter."""
    if known.has_variable(value) and tree.names(node) & ({"u", "U", "H", "delta", "theta"} - known.parameters):
        raise known.error(
            definition.start, f"write the value of {definition.name} out where a step or an impulse has it"
        )
