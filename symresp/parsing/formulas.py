"""Reading one formula from text: a signal, a sequence, a transform, a constant, or assumptions."""

from __future__ import annotations

from dataclasses import replace

from symresp import doubts
from symresp.errors import ParseError
from symresp.parsing.naming.coefficients import of_lists
from symresp.parsing.naming.definitions import Definition, substituted, text_of, without_definitions
from symresp.parsing.naming.doubts import doubt_lost_powers
from symresp.parsing.naming.labels import Chain, chain_of, names_in_label
from symresp.parsing.naming.meanings import is_delayed_step
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.regions import region_in
from symresp.parsing.naming.units import take_units
from symresp.parsing.naming.variables import acts_as_variable, frequency_of, holds_freely, index_of_sequence
from symresp.parsing.naming.vocabulary import INDICES, NONE, Vocabulary, text_holds
from symresp.parsing.naming.words import holds
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    expression_of,
    letter_of,
    places_in,
    sides_of,
    uses_in,
)
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Name, Node, Relation, Role

_FOR_DIAGRAMS = "for a block diagram, name its input and its output"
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
        spellings = [expression_of(*operand.spelling) for operand in self.chain.operands if operand.spelling]
        if spellings or self.chain.labels:
            typed.use_all(places_in(*self.chain.labels, *spellings))
        text = text_of([clause for operand in self.chain.operands for clause in operand.clauses], definitions)
        defined = frozenset([definition.name for definition in definitions])
        self.known = Vocabulary(typed, text, None, parameters | defined)
        self.restrictions: list[Node] = []  # the inequalities on parameters that have been read beside it

    def read(self, variable: Name | None, *operators: str) -> Node:
        """The tree of the whole chain. It may stand in one of these operators."""
        self.known.variable = variable
        namer = Namer(self.known)
        nodes = []
        for operand in self.chain.operands:
            if operand.operator and operand.operator not in operators:
                raise self.known.error(operand.clauses[0].start, _WAYS_OUT[operand.operator])
            node, restrictions = read_formula(operand.clauses, self.definitions, namer)
            nodes.append(node)
            self.restrictions += [x for x in restrictions if tree.is_inequality(x)]
        self._check_label(nodes)
        self.known.typed.finish()
        if variable is not None and variable.role is Role.FREQUENCY and self._is_divided_by(variable):
            nodes = [_times(variable, node) for node in nodes]
        node = nodes[0] if len(nodes) == 1 else tree.Call("chain", tuple(nodes))
        return tree.call("given", node, *self.restrictions) if self.restrictions else node

    def _check_label(self, nodes: list[Node]) -> None:
        """A label may not come back through the definitions, and u_0(t) is hardly one beside u_1(t)."""
        known, name = self.known, self.chain.label.name
        if self.definitions and any(tree.mentions(node, name) for node in nodes) and not self.chain.label.variable:
            raise known.error(0, f"{name} is given by itself: these are equations, and no formula; {_FOR_DIAGRAMS}")
        if is_delayed_step(name) and any(canonical(word)[:2] == name[:2] for word in known.words):
            known.typed.doubt(
                f"{name} is read as a label, but on the right a subscript is the time of a step or an impulse"
            )

    def _is_divided_by(self, variable: Name) -> bool:
        """Whether the label is X(z)/z. No other label may have the variable as a factor."""
        found = [side for side in self.chain.labels if variable.name in names_in_label(side)]
        if found and (len(self.chain.labels) > 1 or names_in_label(found[0])[1:] != ["/", variable.name]):
            start = found[0][0].factors[0].start
            raise self.known.error(start, f"this left side has {variable.name} as a factor; give the function alone")
        return bool(found)

    def refuse_stray_variable(self, stray: str, letter: str) -> None:
        """Where the variable is missing, the at of e^(-at) is no parameter: the text is of another kind."""
        known = self.known
        if stray == letter or stray not in known.typed or text_holds(known.text, letter):
            return
        for exponent in (use.factor.exponent for use in known.uses if use.factor.exponent):
            for factor, _, _ in uses_in([expression_of(exponent)]):
                is_name = (
                    factor.word in known.parameters or factor.word in ("dt", "Δt", "Ts", "fs") or "_" in factor.word
                )
                if len(factor.word) > 1 and holds(factor.word, stray) and not is_name:
                    raise known.error(
                        factor.start, f"the variable is {letter} here, but {factor.word} has {stray} in it"
                    )

    def time(self, expected: str, may_be_x: bool = True) -> str:
        """The letter of time: that of the label, the one expected, t, or an x that acts as the variable."""
        known, labelled = self.known, self.chain.label.variable
        for letter in (labelled, expected, "t"):
            if letter and letter != "s" and text_holds(known.text, letter, known.parameters):
                return letter
        clauses = [clause for operand in self.chain.operands for clause in operand.clauses]
        is_in_x = may_be_x and holds_freely(known, "x") and (known.is_answer or acts_as_variable("x", clauses, known))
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


def _times(factor: Node, node: Node) -> Node:
    """A formula times a factor, inside its region of convergence if it has one."""
    if isinstance(node, tree.Call) and node.function == "region":
        return tree.call("region", _times(factor, node.arguments[0]), node.arguments[1])
    return tree.Product((factor, node))


def read_formula(clauses: list[Clause], definitions: list[Definition], namer: Namer) -> tuple[Node, list[Node]]:
    """The tree of a formula with its pieces and its region of convergence, and the conditions on its parameters."""
    known, region = namer.known, None
    if len(clauses) > 1 and known.variable is not None and known.variable.role is Role.FREQUENCY:
        clauses, region = region_in(clauses, namer)
    times = [
        x.name
        for x in definitions
        if known.is_time and text_holds([x.value], "mod") and text_holds([x.value], known.letter)
    ]
    known.dummies += times  # with τ = mod(t, 2), the u of u(τ - 1) is the step
    node, *others = namer.clauses(clauses)
    del known.dummies[len(known.dummies) - len(times) :]
    has_for = any(clause.link == "for" for clause in clauses)
    cases = [x for x in others if has_for and (_relates_parameters(x) or (known.is_answer and isinstance(x, Relation)))]
    if isinstance(node, Relation) or not all(tree.is_inequality(x) or x in cases for x in others):
        strays = [clause.start for clause in clauses[1:] if not clause.is_inequality]
        raise known.error(strays[0] if strays else clauses[0].start, "one expression is expected here")
    conditions = [substituted(other, definitions, namer) for other in others if other != tree.TRUE]
    node = node if region is None else tree.call("region", node, region)
    return substituted(node, definitions, namer), conditions


def formula_of(text: str, parameters: frozenset[str]) -> Formula:
    source = Source(text)
    return Formula(source, structure_of(source), parameters)


def parse_time(text: str, parameters: frozenset[str] = NONE, variable: str = "t", may_be_x: bool = True) -> Node:
    """A function of continuous time. That is `variable`, unless the text shows another letter."""
    formula = formula_of(text, parameters)
    letter = formula.time(variable, may_be_x)
    if not text_holds(formula.known.text, letter) and index_of_sequence(formula.known.uses):
        raise formula.known.error(0, "this is a sequence, in discrete time; a signal is a function of t")
    formula.refuse_stray_variable("s", letter)
    return formula.read(Name(letter, Role.TIME), "ℒ")


def parse_sequence(text: str, parameters: frozenset[str] = NONE, variable: str = "n") -> Node:
    """A function of discrete time. That is `variable`, unless the text shows n, k or m instead."""
    formula = formula_of(text, parameters)
    known = formula.known
    shown = formula.chain.label.variable or index_of_sequence(known.uses)
    held = (letter for letter in (variable, *INDICES[:2]) if holds_freely(known, letter))
    letter = shown or next(held, variable)
    formula.refuse_stray_variable("t", letter)
    return formula.read(Name(letter, Role.TIME), "𝒵")


def parse_transform(text: str, parameters: frozenset[str] = NONE, variable: str = "s", may_be_z: bool = True) -> Node:
    """A function of `variable` or of s. Text without s may use S or p, which become s, or z, which stays."""
    formula = formula_of(text, parameters)
    letter = formula.frequency(variable)
    if letter == "z" and variable != "z" and not may_be_z:
        letter = ""
    if letter not in ("s", "z") and (quotient := of_lists(formula.chain, formula.known, parse_constant)):
        formula.known.typed.finish()
        return quotient
    if not letter:
        formula.refuse_stray_variable("t", variable)
    if letter == "z" and "z-" in text.replace("−", "-"):
        doubt_lost_powers(formula.known)
    node = formula.read(Name(letter or variable, Role.FREQUENCY), "𝒵⁻¹" if letter == "z" else "ℒ⁻¹")
    if letter in ("S", "p") and letter != variable:
        return tree.rename(node, {letter: tree.S})
    if not letter:
        _doubt_frequency(node, formula.known.parameters)
        refuse_other_variable(node, formula.known.parameters)
    return node


def _doubt_frequency(node: Node, parameters: frozenset[str]) -> None:
    """Text in jω without s is a frequency response, and hardly a constant gain."""
    omegas = sorted(tree.names(node) & ({"omega", "Omega", "w"} - parameters))
    if not omegas or tree.Constant("j") not in tree.walk(node):
        return
    way_out = "write s for jω, or z for e^(jω)"
    if any(tree.mentions(part.bottom, omegas[0]) for part in tree.parts_of_kind(node, tree.Ratio)):
        raise ParseError(f"this is a frequency response, but a transform is needed; {way_out}")
    doubts.warn(f"the text in jω is read as a constant gain; for a transform, {way_out}")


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
                hint = (
                    "time is continuous here, and not discrete"
                    if name == "z"
                    else f"if {name} is the variable, write s"
                )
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


def parse_value(text: str, parameters: frozenset[str] = NONE, owner: str = "") -> Node:
    """The value of the parameter `owner`, of a condition or of a time: a constant, which may have a unit."""
    source = Source(text)
    clauses = structure_of(source)
    take_units([(owner, clauses[0].sides[0])], sides_of(clauses), parameters, source)
    return _constant(source, clauses, parameters)


def parse_conditions(text: str, parameters: frozenset[str] = NONE) -> tuple[Node, ...]:
    """Inequalities, as in "0 < zeta < 1, w > 0" or "R, L, C > 0"."""
    source = Source(text)
    clauses = shared_bounds(structure_of(source))
    sides: list[Expression] = sides_of(clauses)
    owners = [next(filter(None, map(letter_of, clause.sides)), "") for clause in clauses for _ in clause.sides]
    take_units([(canonical(owner), side) for owner, side in zip(owners, sides)], sides, parameters, source)
    nodes = Namer(Vocabulary(source, sides, None, parameters)).clauses(clauses)
    source.finish()
    return tuple(nodes)


def shared_bounds(clauses: list[Clause]) -> list[Clause]:
    """Give each name of "R, L, C > 0" the bound of the last."""
    found: list[Clause] = []
    for clause in reversed(clauses):
        is_name = not clause.relations and letter_of(clause.sides[0])
        if (
            is_name
            and found
            and found[-1].is_inequality
            and found[-1].link != "for"
            and letter_of(found[-1].sides[0]) not in ("", "t")
        ):
            clause = replace(found[-1], link=clause.link, sides=[clause.sides[0], *found[-1].sides[1:]])
        found.append(clause)
    return found[::-1]
