"""Reading equations between transforms: a block diagram, or nodal equations."""

from __future__ import annotations

from typing import NamedTuple

from symresp import doubts
from symresp.parsing.kinds import is_equation
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.variables import argument_of, has_derivatives
from symresp.parsing.naming.vocabulary import Vocabulary, text_holds
from symresp.parsing.naming.words import is_function
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    content_of,
    letter_of,
    places_in,
    sides_of,
    terms_in,
    uses_in,
)
from symresp.syntax.names import canonical
from symresp.syntax.tree import Name, Node, Role


class Diagram(NamedTuple):
    """The two sides of each equation. Signals and blocks are plain names."""

    equations: list[tuple[Node, Node]]
    variable: str
    applied: frozenset[str]  # the names that were typed with their variable, as Y(s)


def _words(expressions: list[Expression]) -> set[str]:
    """The names in some expressions, without functions and the variable."""
    words = {use.factor.word for use in uses_in(expressions)} - {"", "s", "z"}
    return {canonical(word) for word in words if not is_function(word)}


def is_diagram(text: str, input: str, output: str) -> bool:
    """Whether a text is equations between transforms, in which these two signals occur."""
    if "=" not in text:
        return False
    clauses = structure_of(text)
    uses = list(uses_in(sides_of(clauses)))
    has_several = sum(clause.is_equation for clause in clauses) > 1
    if not is_equation(text):
        ends = {canonical(str(name)) for name in (input, output)}
        words = _words(sides_of(clauses))
        is_quotient = any(len(side) == 1 and _words([side]) == ends for side in clauses[0].sides[:-1])  # as Y/U = …
        absent = sorted(name for name in ends if not any(word.endswith(name) for word in words))
        links_signals = any(word[:1].isupper() for clause in clauses[1:] for word in _words(clause.sides[1:]))
        if links_signals and len(absent) == 1 and not is_quotient:
            doubts.warn(f"{absent[0]} is in no equation, so the text is read as one formula with its definitions")
        return not is_quotient and not absent
    has_time = any(text_holds([argument_of(use) or []], letter) for use in uses for letter in "tnk")
    return has_several and not has_time and not has_derivatives(uses) and not any(use.factor.primes for use in uses)


def _without_arguments(clauses: list[Clause], variable: str, source: Source) -> frozenset[str]:
    """Turn each G(s) into G, and give those names."""
    applied = set()
    for term in terms_in(sides_of(clauses)):
        for before, factor in list(zip(term.factors, term.factors[1:])):
            content = content_of(factor)
            is_name = before.word not in ("", variable) and before.is_bare and not is_function(before.word)
            if is_name and content and letter_of(content) == variable and not factor.operator and factor.is_bare:
                source.use_all(places_in(content))
                term.factors[:] = [other for other in term.factors if other is not factor]
                applied.add(canonical(before.word.removeprefix(variable)))
    return frozenset(applied)


def parse_diagram(text: str, known: frozenset[str], variable: str) -> Diagram:
    """The equations, in `variable` unless the text shows z alone. `known` are names that may be run together."""
    source = Source(text)
    clauses = structure_of(source)
    sides = sides_of(clauses)
    if text_holds(sides, "z", known) and not text_holds(sides, "s", known):
        variable = "z"
    applied = _without_arguments(clauses, variable, source)
    words = (letter_of(side) for clause in clauses for side in clause.sides[:-1])
    lefts = {canonical(word[1:] if word[0] == variable and word[1:2].isupper() else word) for word in words if word}
    vocabulary = Vocabulary(source, sides, Name(variable, Role.FREQUENCY), known | applied | lefts)
    namer = Namer(vocabulary)
    equations = []
    for clause in clauses:
        if not clause.is_equation:
            raise vocabulary.error(clause.start, "each part of a block diagram must be an equation")
        *others, last = map(namer.expression, clause.sides)
        equations += [(other, last) for other in others]
    source.finish()
    return Diagram(equations, variable, applied)
