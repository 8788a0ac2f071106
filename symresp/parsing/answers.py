"""Reading an answer from text: one claim for each unknown, and in each, a chain whose links must all hold."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from symresp.errors import ParseError
from symresp.parsing.formulas import Formula, parse_value
from symresp.parsing.lists import split_entries
from symresp.parsing.naming.definitions import text_of, without_definitions
from symresp.parsing.naming.labels import Operand, label_of
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.units import take_units
from symresp.parsing.naming.variables import frequency_of, holds_freely, order_of
from symresp.parsing.naming.vocabulary import NONE, Vocabulary, text_holds
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import Clause, Matrix, Numeral, Symbol, content_of, factors_of, places_in, sides_of
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Role

_AT_START = (Numeral("0"), Symbol("0+"), Symbol("0-"))


class Link(NamedTuple):
    """One formula of a chain."""

    node: Node
    variable: str  # as it was typed, except that S and p are s
    is_transform: bool


class Claim(NamedTuple):
    label: str  # the name before the first equals sign, if there is one
    links: tuple[Link, ...]


class Expected(NamedTuple):
    """What the problem says of its answer."""

    time: str = "t"
    frequency: str = "s"
    is_transform: bool | None = None  # None if the answer must show it
    signals: frozenset[str] = NONE  # the inputs that are left open
    discrete: bool = False


def parse_answer(text: str, parameters: frozenset[str] = NONE, expected: Expected | None = None) -> tuple[Claim, ...]:
    """The claims of "x = …, y = … where α = …". Constants such as C1 are parameters."""
    source = Source(text)
    clauses = structure_of(source)
    formulas, _ = without_definitions(clauses)
    shared = [clause for clause in clauses if not any(clause is other for other in formulas)]
    claims = []
    for own in _by_unknown(formulas):
        used = {definition.start for definition in without_definitions([*own, *shared])[1]}
        formula = Formula(source, [*own, *(clause for clause in shared if clause.start in used)], parameters)
        links = (_link(formula, operand, expected or Expected()) for operand in formula.chain.operands)
        claims.append(Claim(formula.chain.label.name, tuple(links)))
    source.finish()
    return tuple(claims)


def _by_unknown(clauses: list[Clause]) -> list[list[Clause]]:
    groups: list[list[Clause]] = []
    current = None
    for clause in clauses:
        label = label_of(clause.sides[0]) if clause.is_equation and clause.link != "for" else None
        if not groups or (label and label.name and label.name != current):
            groups.append([])
            current = label.name if label else None
        groups[-1].append(clause)
    return groups


def _link(formula: Formula, operand: Operand, expected: Expected) -> Link:
    text = text_of(operand.clauses, formula.definitions)
    known = replace(formula.known, text=text, signals=expected.signals, is_answer=True, seen=set())
    labelled = formula.chain.label.variable
    letters = [expected.time, labelled, *("nk" if expected.discrete else "tx")]
    in_time = [x for x in letters if x and x not in ("s", "z", "p", expected.frequency) and holds_freely(known, x)]
    frequency = expected.frequency if text_holds(text, expected.frequency, known.parameters) else ""
    is_transform = expected.is_transform
    if operand.operator:
        is_transform = operand.operator.endswith("⁻¹")
    elif is_transform is None:
        is_labelled = labelled in ("s", "z", "p", expected.frequency) and not in_time
        has_frequency = bool(frequency) or text_holds(text, "s", known.parameters)
        has_frequency |= not in_time and frequency_of(text, known.parameters) in ("S", "p")
        is_transform = is_labelled or (has_frequency and expected.time not in in_time)
    if not is_transform:
        known.variable = Name(next(iter(in_time), expected.time), Role.TIME)
        return Link(formula.read_operand(operand, Namer(known)), known.letter, False)
    letter = frequency or frequency_of(text, known.parameters) or expected.frequency
    known.variable = Name(letter, Role.FREQUENCY)
    node = formula.read_operand(operand, Namer(known))
    if letter in ("S", "p") and letter != expected.frequency:
        return Link(tree.rename(node, {letter: tree.S}), "s", True)
    return Link(node, letter, True)


def is_function_of_x(text: str) -> bool:
    """Whether an answer has x, and no t."""
    sides = sides_of(structure_of(text))
    return text_holds(sides, "x") and not text_holds(sides, "t")


def _order_at_start(clause: Clause) -> int | None:
    """The 2 of y″(0⁺) = 10."""
    factors = factors_of(clause.sides[0]) if clause.relations == ["="] else []
    time = factors_of(content_of(factors[1])) if len(factors) == 2 and factors[0].word else []
    return order_of(factors[0]) if len(time) == 1 and time[0].base in _AT_START else None


def lists_values(text: str) -> bool:
    """Whether an answer gives values at the start, as "[1, 0]" and "y(0+) = 1, y'(0+) = 0" do."""
    try:
        first, *rest = structure_of(text)
    except ParseError:
        return False
    factors = factors_of(first.sides[0]) if not first.relations and not rest else []
    if len(factors) == 1 and (factors[0].bracket == "[" or isinstance(factors[0].base, Matrix)):
        is_list = not isinstance(factors[0].base, Matrix) or factors[0].base.is_flat or text.lstrip().startswith("[")
        return is_list and factors[0].is_bare and not any(text_holds(first.sides, letter) for letter in "stx")
    return _order_at_start(first) is not None


def parse_values(text: str, parameters: frozenset[str] = NONE) -> dict[int, Node]:
    """The values of "1, 0, 10" or of "y(0+) = 1, y''(0+) = 10", by the order of the derivative."""
    if "=" not in text:
        return {order: parse_value(entry, parameters) for order, entry in enumerate(split_entries(text))}
    source = Source(text)
    clauses = structure_of(source)
    values = {}
    for clause in clauses:
        order = _order_at_start(clause)
        if order is None or order in values:
            raise error_at(text, clause.start, "cannot tell which derivative this is; write each once, as y'(0+) = 2")
        values[order] = clause.sides[-1]
        source.use_all(places_in(clause.sides[0]))
    take_units([("", value) for value in values.values()], sides_of(clauses), parameters, source)
    namer = Namer(Vocabulary(source, list(values.values()), None, parameters))
    nodes = {order: namer.expression(value) for order, value in values.items()}
    source.finish()
    return nodes
