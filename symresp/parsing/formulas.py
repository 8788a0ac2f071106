"""Reading one formula from text: a signal, a sequence, a transform, a constant, or assumptions."""

from __future__ import annotations

from dataclasses import replace

from symresp import limits
from symresp.errors import ParseError
from symresp.parsing.lists import split_entries
from symresp.parsing.naming.definitions import Definition, substituted, text_of, without_definitions
from symresp.parsing.naming.labels import Chain, Operand, chain_of
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.regions import region_in
from symresp.parsing.naming.units import take_units
from symresp.parsing.naming.variables import INDICES, acts_as_variable, frequency_of, holds_freely, index_of_sequence
from symresp.parsing.naming.vocabulary import NONE, Vocabulary, text_holds
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    arguments_of,
    expression_of,
    factors_of,
    letter_of,
    places_in,
    sides_of,
)
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Relation, Role

_WAYS_OUT = {
    "ℒ": "ℒ{…} holds a signal; give it to signal(), whose transform it is",
    "ℒ⁻¹": "ℒ⁻¹{…} holds a transform; give it to inverse_laplace()",
    "𝒵": "𝒵{…} holds a sequence, and time is not discrete here",
    "𝒵⁻¹": "𝒵⁻¹{…} holds a z-transform, which cannot stand here",
}


class Formula:
    """A text that is one formula: a chain of equal sides, with its labels, definitions and conditions set apart."""

    def __init__(self, typed: Source, clauses: list[Clause], parameters: frozenset[str]) -> None:
        clauses, definitions = without_definitions(clauses)
        self.definitions: list[Definition] = definitions
        self.chain: Chain = chain_of(clauses, parameters)
        typed.use_all(places_in(*self.chain.labels, *(expression_of(*x.spelling) for x in self.chain.operands)))
        text = text_of([clause for operand in self.chain.operands for clause in operand.clauses], definitions)
        defined = frozenset([definition.name for definition in definitions])
        self.known = Vocabulary(typed, text, None, parameters | defined)

    def read(self, variable: Name | None, *operators: str) -> Node:
        """The tree of the whole chain. It may stand in one of these operators."""
        self.known.variable = variable
        namer = Namer(self.known)
        nodes = []
        for operand in self.chain.operands:
            if operand.operator and operand.operator not in operators:
                raise self.known.error(operand.clauses[0].start, _WAYS_OUT[operand.operator])
            nodes.append(self.read_operand(operand, namer))
        self.known.typed.finish()
        return nodes[0] if len(nodes) == 1 else tree.Call("chain", tuple(nodes))

    def read_operand(self, operand: Operand, namer: Namer) -> Node:
        known, clauses = namer.known, operand.clauses
        region = None
        if len(clauses) > 1 and known.variable is not None and known.variable.role is Role.FREQUENCY:
            clauses, region = region_in(clauses, namer)
        node, *others = namer.clauses(clauses)
        if any(clause.link == "for" for clause in clauses):
            others = [other for other in others if not _relates_parameters(other)]
        if isinstance(node, Relation) or not all(map(tree.is_inequality, others)):
            strays = [clause.start for clause in clauses[1:] if not clause.is_inequality]
            place = strays[0] if strays else clauses[0].start
            raise known.error(place, "one expression is expected here")
        node = node if region is None else tree.call("region", node, region)
        return substituted(node, self.definitions, namer)

    def time(self, expected: str) -> str:
        """The letter of time: that of the label, the one expected, t, or an x that acts as the variable."""
        known, labelled = self.known, self.chain.label.variable
        for letter in (labelled, expected, "t"):
            if letter and letter != "s" and text_holds(known.text, letter, known.parameters):
                return letter
        clauses = [clause for operand in self.chain.operands for clause in operand.clauses]
        is_in_x = holds_freely(known, "x") and (known.is_answer or acts_as_variable("x", clauses, known))
        return "x" if is_in_x else expected

    def frequency(self, expected: str) -> str:
        """The letter of a transform, or nothing for a constant."""
        known, labelled = self.known, self.chain.label.variable
        if expected != "s" and text_holds(known.text, expected, known.parameters):
            return expected
        letter = frequency_of(known.text, known.parameters)
        if letter != "s" and labelled in ("S", "p", "z") and labelled not in known.parameters:
            return labelled
        return letter


def formula_of(text: str, parameters: frozenset[str]) -> Formula:
    source = Source(text)
    return Formula(source, structure_of(source), parameters)


def parse_time(text: str, parameters: frozenset[str] = NONE, variable: str = "t") -> Node:
    """A function of continuous time. That is `variable`, unless the text shows another letter."""
    formula = formula_of(text, parameters)
    letter = formula.time(variable)
    if not text_holds(formula.known.text, letter) and index_of_sequence(formula.known.uses):
        raise formula.known.error(0, "this is a sequence, in discrete time; a signal is a function of t")
    return formula.read(Name(letter, Role.TIME), "ℒ")


def parse_sequence(text: str, parameters: frozenset[str] = NONE, variable: str = "n") -> Node:
    """A function of discrete time. That is `variable`, unless the text shows n, k or m instead."""
    formula = formula_of(text, parameters)
    known = formula.known
    shown = formula.chain.label.variable or index_of_sequence(known.uses)
    held = (letter for letter in (variable, *INDICES[:2]) if holds_freely(known, letter))
    return formula.read(Name(shown or next(held, variable), Role.TIME), "𝒵")


def parse_transform(text: str, parameters: frozenset[str] = NONE, variable: str = "s") -> Node:
    """A function of `variable` or of s. Text without s may use S or p, which become s, or z, which stays."""
    formula = formula_of(text, parameters)
    return read_transform(formula, variable)


def read_transform(formula: Formula, expected: str) -> Node:
    letter = formula.frequency(expected)
    if letter not in ("s", "z") and (quotient := _of_two_lists(formula)):
        return quotient
    node = formula.read(Name(letter or expected, Role.FREQUENCY), "𝒵⁻¹" if letter == "z" else "ℒ⁻¹")
    if letter in ("S", "p") and letter != expected:
        return tree.rename(node, {letter: tree.S})
    if not letter:
        refuse_other_variable(node, formula.known.parameters)
    return node


def _of_two_lists(formula: Formula) -> Node | None:
    """[1 3]/[1 2 5] or tf([1 3], [1 2 5]): coefficients, from the highest power down."""
    typed, operands = formula.known.typed, formula.chain.operands
    if "[" not in typed or len(operands) > 1 or len(operands[0].clauses) > 1:
        return None
    factors = factors_of(operands[0].clauses[0].sides[0])
    if len(factors) != 2:
        return None
    first, second = factors
    sides = arguments_of(second) if first.word == "tf" else []
    if second.operator == "/" and not second.is_negated and _is_list(expression_of(first), typed):
        sides = [expression_of(first), expression_of(second)]
    if len(sides) != 2 or not _is_list(sides[1], typed):
        return None
    top, bottom = (_polynomial(side, formula.known) for side in sides)
    typed.use(first.place)
    typed.finish()
    return tree.Ratio(top, bottom)


def _is_list(side: Expression, typed: str) -> bool:
    factors = factors_of(side)
    return len(factors) == 1 and factors[0].is_bare and typed[factors[0].start] == "["


def _polynomial(side: Expression, known: Vocabulary) -> Node:
    """Of a list of coefficients, or of one."""
    if not _is_list(side, known.typed):
        return Namer(known).expression(side)
    bracket = side[0].factors[0]
    known.typed.use_all(range(bracket.start, bracket.end))  # each entry is read on its own
    entries = split_entries(known.typed[bracket.start : bracket.end])
    limits.DEGREE.check(len(entries) - 1)
    coefficients = [parse_constant(entry, known.parameters) for entry in reversed(entries)]
    return tree.add(tree.multiply([c, tree.raised(tree.S, k)]) for k, c in enumerate(coefficients))


def _relates_parameters(node: Node) -> bool:
    """Whether this is an equation such as c² = 4km, which a case is printed for."""
    if not isinstance(node, Relation) or isinstance(node.operands[0], Name):
        return False
    parts = list(tree.walk(node))
    roles = {part.role for part in parts if isinstance(part, Name)}
    return roles == {Role.PARAMETER} and not any(isinstance(part, tree.Applied) for part in parts)


def refuse_other_variable(node: Node, parameters: frozenset[str]) -> None:
    """A transform without its variable is a constant gain, and that has no new letter in a denominator."""
    for part in tree.walk(node):
        below: Node = tree.ONE
        if isinstance(part, tree.Ratio):
            below = part.bottom
        elif isinstance(part, tree.Power) and isinstance(part.exponent, tree.Neg):
            below = part
        for name in sorted(tree.names(below) - parameters):
            if name.isalpha() and len(name) <= 2:
                hint = "the z-transform is not supported" if name == "z" else f"if {name} is the variable, write s"
                raise ParseError(
                    f"the text has {name} in a denominator but no s: {hint}. "
                    "For a constant gain, give the numerator and the denominator as lists, as in [1]/[K]"
                )


def _constant(text: Source, clauses: list[Clause], parameters: frozenset[str]) -> Node:
    known = Vocabulary(text, sides_of(clauses), None, parameters)
    node, *others = Namer(known).clauses(clauses)
    if isinstance(node, Relation) or not all(map(tree.is_inequality, others)):
        raise known.error(clauses[-1].start, "one expression is expected here")
    text.finish()
    return node


def parse_constant(text: str, parameters: frozenset[str] = NONE) -> Node:
    source = Source(text)
    return _constant(source, structure_of(source), parameters)


def parse_value(text: str, parameters: frozenset[str] = NONE) -> Node:
    """The value of a parameter, a condition or a time: a constant, which may have a unit."""
    source = Source(text)
    clauses = structure_of(source)
    take_units([("", clauses[0].sides[0])], sides_of(clauses), parameters, source)
    return _constant(source, clauses, parameters)


def parse_conditions(text: str, parameters: frozenset[str] = NONE) -> tuple[Node, ...]:
    """Inequalities, as in "0 < zeta < 1, w > 0" or "R, L, C > 0"."""
    source = Source(text)
    clauses = shared_bounds(structure_of(source))
    sides: list[Expression] = sides_of(clauses)
    take_units([("", side) for side in sides], sides, parameters, source)
    nodes = Namer(Vocabulary(source, sides, None, parameters)).clauses(clauses)
    source.finish()
    return tuple(nodes)


def shared_bounds(clauses: list[Clause]) -> list[Clause]:
    """Give each name of "R, L, C > 0" the bound of the last."""
    found: list[Clause] = []
    for clause in reversed(clauses):
        is_name = not clause.relations and letter_of(clause.sides[0])
        if is_name and found and found[-1].is_inequality and letter_of(found[-1].sides[0]):
            clause = replace(found[-1], link=clause.link, sides=[clause.sides[0], *found[-1].sides[1:]])
        found.append(clause)
    return found[::-1]
