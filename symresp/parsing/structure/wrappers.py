"""What other programs put round whole equations: Eq(a, b), dsolve(…), a title, a list or a dictionary."""

from __future__ import annotations

from dataclasses import replace

from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Clause,
    Factor,
    Group,
    Numeral,
    arguments_of,
    expression_of,
    factors_of,
    letter_of,
    places_in,
    uses_in,
)
from symresp.parsing.structure.programs import SOLVERS, value_at

_TITLES = ("ode", "ODE", "eq", "eqn", "eqs", "eqns", "deq", "de", "sys", "ic", "ics", "init", "cond", "conds")


def without_wrappers(clauses: list[Clause], typed: Source) -> list[Clause]:
    """The equations in Eq(a, b), in dsolve(…), and in a brace or a list round a whole system."""
    found: list[Clause] = []
    for titled in clauses:
        clause = _without_title(titled, typed)
        factors = factors_of(clause.sides[0]) if not clause.relations else []
        inner = _wrapped(factors, typed) if 0 < len(factors) <= 2 else []
        if inner:
            typed.use(factors[0].place)
            found += [replace(inner[0], link=clause.link), *inner[1:]]
        else:
            found.append(clause)
    return found


def _without_title(clause: Clause, typed: Source) -> Clause:
    """The equation of "ode := y′ = y", or the list of "ic := [y(0) = 1]"."""
    if not clause.is_equation or letter_of(clause.sides[0]).rstrip("0123456789") not in _TITLES:
        return clause
    untitled = Clause(clause.link, clause.sides[1:], clause.relations[1:])
    if not untitled.relations and not without_wrappers([untitled], typed)[0].relations:
        return clause
    typed.use_all(places_in(clause.sides[0]))
    return untitled


def _wrapped(factors: list[Factor], typed: Source) -> list[Clause]:
    name, bracket = factors[0].word if len(factors) == 2 else "", factors[-1]
    if not bracket.is_bare or bracket.operator or (len(factors) == 2 and not name):
        return []
    if isinstance(bracket.base, Group):
        inner = bracket.base.clauses
    else:
        inner = [Clause(",", [entry], []) for entry in arguments_of(bracket)]
    if name == "Eq" and len(arguments_of(bracket)) == 2:
        return [Clause(",", arguments_of(bracket), ["="])]
    if name == "atvalue" and len(inner) == 3:
        return _maxima_condition(factors[0], bracket, inner, typed)
    if name:
        return _of_solver(without_wrappers(inner, typed), typed) if name in SOLVERS and inner else []
    inner = _of_dictionary(inner) or without_wrappers(inner, typed)
    return inner if inner and inner[0].is_equation else []


def _maxima_condition(name: Factor, bracket: Factor, inner: list[Clause], typed: Source) -> list[Clause]:
    """The y(0) = 1 of atvalue(y(t), t = 0, 1)."""
    condition = value_at(name, replace(bracket, base=Group("(", inner[:2])))
    if not condition:
        return []
    typed.use_all(places_in(expression_of(*factors_of(inner[0].sides[0])[1:]), inner[1].sides[0]))
    return [Clause(",", [expression_of(*condition), inner[2].sides[0]], ["="])]


def _of_dictionary(inner: list[Clause]) -> list[Clause]:
    """The equations of {y(0): 1, y(1): 2}."""
    keys, values = inner[::2], inner[1::2]
    if len(keys) != len(values) or any(x.link != ":" for x in values) or any(x.relations for x in inner):
        return []
    return [Clause(",", [key.sides[0], value.sides[0]], ["="]) for key, value in zip(keys, values)]


def _of_solver(arguments: list[Clause], typed: Source) -> list[Clause]:
    """The equations among a solver's arguments. The others name the unknown, the variable or the method."""
    first, *rest = arguments
    if not first.relations:
        first = Clause(",", [first.sides[0], expression_of(Factor(Numeral("0"), first.start, first.start))], ["="])
    found = [first]
    for clause in rest:
        is_name = not clause.relations and 0 < len(factors_of(clause.sides[0])) <= 2
        has_number = any(isinstance(use.factor.base, Numeral) for use in uses_in(clause.sides))
        if (is_name and not has_number) or letter_of(clause.sides[0]) == "method":
            typed.use_all(places_in(*clause.sides))
        else:
            found.append(clause)
    return found
