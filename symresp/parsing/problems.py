"""Reading equations with their inputs, conditions and values from text."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from symresp.errors import ParseError
from symresp.parsing.formulas import shared_bounds
from symresp.parsing.naming.conditions import (
    doubt_temperatures,
    name_initial_slopes,
    spread_primes,
    with_instants,
    without_operator_names,
)
from symresp.parsing.naming.differences import refuse_lost_braces, write_differences_out
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.ranges import without_idle_ranges
from symresp.parsing.naming.roles import equations_among, further_signals, is_instant, is_linear, spare_equations
from symresp.parsing.naming.signals import (
    condition_sides,
    definitions_in,
    mark_operator,
    operands_of_operator,
    sequences_in,
    signals_in,
)
from symresp.parsing.naming.units import hints_on, take_units
from symresp.parsing.naming.variables import (
    acts_as_variable,
    argument_of,
    holds_freely,
    index_of_recurrence,
    order_of,
    written_variable,
)
from symresp.parsing.naming.vocabulary import NONE, Vocabulary, text_holds
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import Clause, Expression, Word, content_of, factors_of, sides_of
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Applied, Constant, Name, Node, Relation, Role

_SHIFT_WITHOUT_BRACES = re.compile("_[nkm][-+][0-9]")


@dataclass(frozen=True)
class Statements:
    """The trees of the clauses of a problem, and what the text says of its time."""

    nodes: tuple[Node, ...]
    variable: str
    names_variable: bool  # if not, the variable is t only for want of another
    discrete: bool
    vectors: frozenset[str]  # the names that are typed with an arrow or in bold
    from_rest: bool = False  # the text says so


def _values_in(clauses: list[Clause]) -> list[tuple[str, Expression]]:
    """The right side of each "R = …" and "y(0) = …", with the name if that stands alone."""
    found = []
    for clause in clauses:
        left = factors_of(clause.sides[0])
        is_name = len(left) == 1 and left[0].is_bare
        is_applied = len(left) == 2 and left[1].bracket in ("(", "[") and not left[1].operator
        if clause.is_equation and (is_name or is_applied) and left[0].word:
            found.append((canonical(left[0].word) if is_name else "", clause.sides[-1]))
            if is_applied and (time := content_of(left[1])):
                found.append(("", time))
    return found


def _clauses_of(text: Source, parameters: frozenset[str]) -> list[Clause]:
    clauses = with_instants(shared_bounds(structure_of(text)), text)
    if "L" in text:
        clauses = without_operator_names(clauses, text)
    if "_" in text or "0'" in text or not text.isascii():
        name_initial_slopes(clauses)
    if _SHIFT_WITHOUT_BRACES.search(text):
        refuse_lost_braces(clauses, text)
    if not text.isascii() or "\\Delta" in text or "\\nabla" in text:
        write_differences_out(clauses, text)
    if "T" in text:
        doubt_temperatures(clauses, text)
    spread_primes(clauses)
    take_units(_values_in(clauses), sides_of(clauses), parameters, text)
    return clauses


def hints_for(text: str) -> list[str]:
    """Notes for the echo of a problem, on values such as 4.7k that were read with a parameter."""
    source = Source(text)
    clauses = _clauses_of(source, NONE)
    return hints_on([value for _, value in _values_in(clauses)], sides_of(clauses), source)


def _is_marked_as_signal(letter: str, clauses: list[Clause], known: Vocabulary) -> bool:
    """Whether a letter has a derivative, an argument or a value."""
    uses = [use for use in known.uses if use.factor.word.endswith(letter)]
    has_order = any(order_of(use.factor) and not use.factor.exponent for use in uses)
    has_order |= any(order_of(use.factor) > 2 for use in uses) and not any(use.factor.primes for use in known.uses)
    is_applied = any(len(argument_of(use) or ()) == 1 for use in uses if use.factor.word == letter)
    return has_order or is_applied or letter in known.defined | operands_of_operator(clauses) | known.signals


def variable_in(clauses: list[Clause], known: Vocabulary) -> str:
    """The letter of continuous time, if the text shows it."""
    if letter := written_variable(known.uses, known):
        return letter
    if holds_freely(known, "t"):
        return "t"
    if not holds_freely(known, "x") or _is_marked_as_signal("x", clauses, known):
        return ""
    draft = replace(known, signals=signals_in(clauses, "x", known.signals))
    equations = [clause for clause in clauses if not condition_sides(clause, "x")]
    return "x" if acts_as_variable("x", equations, draft) else ""


def prepared(text: str, parameters: frozenset[str], signals: frozenset[str]) -> tuple[list[Clause], Vocabulary, str]:
    """The clauses of a problem, what is known before its signals are, and its index if it is a recurrence."""
    source = Source(text)
    clauses = _clauses_of(source, parameters)
    known = Vocabulary(source, sides_of(clauses), None, parameters, signals, is_equation=True)
    index = index_of_recurrence(known.uses, known.text)
    if not index and "D" in text:
        mark_operator(clauses)
        known = replace(known)  # without what it has cached
    known.defined = frozenset(map(canonical, definitions_in(clauses, "t")))
    return clauses, known, index


def parse_problem(
    text: str, parameters: frozenset[str] = NONE, signals: frozenset[str] = NONE, variable: str | None = None
) -> Statements:
    """Equations, inputs, conditions, values and assumptions. `signals` are names that the caller knows as such."""
    clauses, known, index = prepared(text, parameters, signals)
    shown = index or variable or variable_in(clauses, known)
    letter = shown or "t"
    found, indexed = sequences_in(clauses, letter) if index else (signals_in(clauses, letter, signals), NONE)

    def read(names: frozenset[str]) -> list[Node]:
        time = Name(letter, Role.TIME)
        namer = Namer(
            replace(known, variable=time, parameters=parameters - names, signals=names, indexed=indexed, seen=set())
        )
        nodes = namer.clauses(clauses)
        return [x for node in nodes for x in (tree.children(node) if tree.is_call(node, "and", "list") else (node,))]

    nodes = read(found | signals)
    if not index and (further := further_signals(nodes, letter)):
        nodes = read(found | further)
    if not shown and not signals and "x" in found and spare_equations(nodes, letter) < 0 and all(map(is_linear, nodes)):
        _refuse_bare_x(clauses, known, found)
    _refuse_constraints(nodes, letter)
    nodes = without_idle_ranges(nodes, letter, bool(index), known.typed)
    known.typed.finish()
    vectors = (use.factor.base for use in known.uses if isinstance(use.factor.base, Word))
    marked = frozenset(canonical(word.text) for word in vectors if word.font == "vector")
    return Statements(
        tuple(_with_euler(nodes, letter)), letter, bool(shown), bool(index), marked, known.typed.says_from_rest
    )


def leaves_open(text: str, letter: str) -> bool:
    """Whether a letter would settle the variable of a problem that shows none, as x or t does for y' + y = x."""
    clauses, known, index = prepared(text, NONE, NONE)
    is_named = index or variable_in(clauses, known)
    name = "x" if letter == "t" else canonical(letter)
    return not is_named and holds_freely(known, name) and not _is_marked_as_signal(name, clauses, known)


def shows_no_variable(text: str) -> bool:
    """Whether a problem has neither x nor t nor any other variable, as y″ + y = 0 has not."""
    clauses, known, index = prepared(text, NONE, NONE)
    return not (index or variable_in(clauses, known) or any(text_holds(known.text, letter) for letter in "xt"))


def _refuse_bare_x(clauses: list[Clause], known: Vocabulary, signals: frozenset[str]) -> None:
    if _is_marked_as_signal("x", clauses, known):
        return
    unknown = min(signals - {"x"}, key=lambda name: (name != "y", name), default="y")
    place = next((use.factor.start for use in known.uses if "x" in use.factor.word), 0)
    raise known.error(
        place,
        f'x is ambiguous: if it is the variable, write {unknown}(x) or give variable="x"; '
        "if it is an input, write x(t) and give it a value",
    )


def _refuse_constraints(nodes: list[Node], variable: str) -> None:
    """An equation among parameters alone, such as c² = 4km, beside equations in signals."""
    has_signals = [bool(tree.parts_of_kind(node, Applied)) for node in equations_among(nodes, variable)]
    if any(has_signals) and not all(has_signals):
        raise ParseError(
            "one equation has no signal in it; to relate parameters, give one its value, as in k = c^2/(4m)"
        )


def _with_euler(nodes: list[Node], variable: str) -> list[Node]:
    """An e that stands only in conditions, as in y(1) = e, is Euler's number."""
    users = [node for node in nodes if tree.mentions(node, "e")]
    are_conditions = all(isinstance(x, Relation) and is_instant(x.operands[0], variable) for x in users)
    return [tree.rename(node, {"e": Constant("e")}) for node in nodes] if users and are_conditions else nodes
