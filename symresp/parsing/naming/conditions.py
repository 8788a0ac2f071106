"""Other ways in which equations and their conditions are written, brought to y(0) = 2 and x′ = …."""

from __future__ import annotations

from dataclasses import replace

from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Clause,
    Factor,
    Matrix,
    content_of,
    expression_of,
    factors_of,
    grouped,
    letter_of,
    places_in,
    sides_of,
    uses_in,
)
from symresp.syntax.names import canonical


def with_instants(clauses: list[Clause], typed: Source) -> list[Clause]:
    """Write "y = 2 and y′ = 0 when x = 1" as y(1) = 2, y′(1) = 0."""
    if all(clause.link != "for" for clause in clauses):
        return clauses
    derived = {use.factor.word[-1] for use in uses_in(sides_of(clauses[:1])) if use.factor.primes and use.factor.word}
    found: list[Clause] = []
    for clause in clauses:
        letter = letter_of(clause.sides[0]) if clause.link == "for" and clause.relations == ["="] else ""
        first = len(found)
        while letter in ("t", "x") and letter not in derived and first > 1 and _gives_value(found[first - 1], derived):
            first -= 1
        if first == len(found):
            found.append(clause)
        else:
            typed.use_all(places_in(clause.sides[0]))
            found[first:] = [_at_instant(x, letter, clause) for x in found[first:]]
    return found


def _gives_value(clause: Clause, derived: set[str]) -> bool:
    left = factors_of(clause.sides[0])
    is_constant = not any(use.factor.word[-1:] in derived for use in uses_in(clause.sides[1:]))
    return clause.relations == ["="] and len(left) == 1 and left[0].word in derived and is_constant


def _at_instant(clause: Clause, letter: str, when: Clause) -> Clause:
    signal = replace(clause.sides[0][0].factors[0], variable=letter)
    time = grouped(when.sides[1], signal.end, signal.end)
    return Clause(",", [expression_of(signal, time), clause.sides[1]], ["="])


def spread_primes(clauses: list[Clause]) -> None:
    """A prime on a column of names, left of an equals sign, is a prime on each."""
    for clause in clauses:
        for factor in factors_of(clause.sides[0]) if clause.is_equation else ():
            rows = factor.base.rows if isinstance(factor.base, Matrix) and factor.primes else []
            if rows and all(len(row) == 1 and letter_of(row[0]) for row in rows):
                for (entry,) in rows:
                    entry[0].factors[0].primes = factor.primes
                factor.primes = 0


def slope_name(factor: Factor) -> str:
    """The name of the parameter that is written y_0′. That is dy_0, as a name has no primes."""
    return "d" * factor.primes + canonical(factor.word)


def name_initial_slopes(clauses: list[Clause]) -> None:
    """In y′(0) = y_0′, the right side is a parameter."""
    for clause in clauses:
        left = factors_of(clause.sides[0]) if clause.relations == ["="] else []
        if len(left) == 2 and left[0].primes and left[1].bracket == "(":
            for factor, _, after in uses_in(clause.sides[1:]):
                if (
                    factor.primes
                    and after is None
                    and canonical(factor.word) in (left[0].word + x for x in ("_0", "0"))
                ):
                    factor.base, factor.primes = factor.renamed(slope_name(factor)).base, 0


def without_operator_names(clauses: list[Clause], typed: Source) -> list[Clause]:
    """The L[y] of L[y] = y″ + y = 1 only names the left side."""
    found = []
    for clause in clauses:
        left = factors_of(clause.sides[0]) if clause.is_equation else []
        if len(left) == 2 and left[0].word == "L" and left[1].bracket == "[" and letter_of(content_of(left[1])):
            if len(clause.sides) == 2:
                raise error_at(typed, clause.start, "write the operator out, as in L[y] = y'' + y = 1")
            typed.use_all(places_in(clause.sides[0]))
            clause = Clause(clause.link, clause.sides[1:], clause.relations[1:])
        found.append(clause)
    return found


def doubt_temperatures(clauses: list[Clause], typed: Source) -> None:
    """The degrees of T(0) = 100° are hardly an angle."""
    for clause in clauses:
        left, right = (factors_of(clause.sides[k]) for k in (0, -1))
        if clause.is_equation and left and left[0].word == "T" and right and right[-1].suffixes == "°":
            typed.doubt("° is read as π/180; for a temperature, leave it out or write °C")
