"""The formulas of an exercise, one statement each, and what the parser says that each is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from symresp.caching import cached_property
from symresp.macros.placed import Placed
from symresp.parsing.kinds import kind_of
from symresp.parsing.naming.labels import operand_of
from symresp.parsing.naming.vocabulary import text_holds
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import Clause, Expression, content_of, factors_of, letter_of, sides_of, uses_in
from symresp.syntax.names import canonical

Shape = Literal["name", "condition", "inequality", "constant", "equations", "transform", "signal", "matrix", "netlist"]
SUBJECT_SHAPES = ("equations", "transform", "signal", "matrix", "netlist")  # what a question can be about

_SEPARATOR = re.compile(
    r"""(?P<open>\\begin\b|\\left\b\s*(?:\\?.)|\\?\{|[(\[])|(?P<close>\\end\b|\\right\b\s*(?:\\?.)|\\?\}|[)\]])
    |(?P<gap>(?:[,;\n]|\\\\(?:\[\w+\])?|\\q?quad\b|\\(?:text|mbox|textrm)\{\s*(?:and|with|where|subject\ to)\s*\})
        (?:[\s&,;.~]|\\[\\ ,;]|\\q?quad\b|\\enspace\b|\\(?:text|mbox|textrm)\{\s*(?:and|with|where|subject\ to)\s*\})*)
    |(?P<equals>(?<![<>!])=)|\\[A-Za-z]+|\\.""",
    re.VERBOSE,
)
_VARIABLES = "txnk"


def statements_in(source: Placed) -> Iterator[Placed]:
    """A display cut between its equations. A range, or a line that goes on with the last, stays where it is."""
    text = source.text
    gaps: list[tuple[int, int]] = []
    signs: list[int] = []
    depth = 0
    for match in _SEPARATOR.finditer(text) if text.count("=") > 1 else ():
        depth += bool(match["open"]) - bool(match["close"])
        if not depth and match["gap"]:
            gaps.append(match.span())
        elif not depth and match["equals"]:
            signs.append(match.start())
    start = 0
    for (before, after), (end, _) in zip(gaps, [*gaps[1:], (len(text), 0)]):
        goes_on = text[after : after + 1] in "=+" or text[:before].rstrip(" &")[-1:] in "=+-"
        is_wrapped_line = text[before:after].strip() == "" and text[after : after + 1] == "-"
        is_between = any(start <= x < before for x in signs) and any(after < x < end for x in signs)
        if is_between and not goes_on and not is_wrapped_line:
            yield source[start:before]
            start = after
    yield source[start:]


def _applied(side: Expression) -> tuple[str, Expression | None] | None:
    """The name and the argument of y, y(t) or y'(0); None for anything more."""
    factors = factors_of(side)
    if not factors or not factors[0].word or factors[0].exponent or len(factors) > 2:
        return None
    if len(factors) == 1:
        return canonical(factors[0].word), None
    argument = content_of(factors[1])
    is_applied = argument and factors[1].is_bare and not factors[1].operator
    return (canonical(factors[0].word), argument) if is_applied else None


def _is_name(side: Expression) -> bool:
    applied = _applied(side)
    if applied is None or factors_of(side)[0].primes:
        return False
    name, argument = applied
    return argument is None or (letter_of(argument) in (*_VARIABLES, "s", "z", "S") and len(name.partition("_")[0]) < 3)


def _is_condition(clause: Clause) -> bool:
    """Whether the left side is a value at one time, as y′(0) is."""
    factors = factors_of(clause.sides[0])
    argument = content_of(factors[-1]) if len(factors) == 2 and factors[0].word else None
    return argument is not None and not any(text_holds([argument], letter) for letter in (*_VARIABLES, "s", "z", "S"))


@dataclass(eq=False)
class Formula:
    """One statement, or one bare expression."""

    source: Placed
    role: str = ""  # the option whose value the words say that it is
    is_netlist: bool = False
    is_ramp: bool = False  # it is a lone t or n that stands for the signal, and does not just name time
    request: str = ""  # what it asks of a circuit, such as v(out)

    @property
    def text(self) -> str:
        return self.source.text

    @cached_property
    def clauses(self) -> list[Clause]:
        with self.source.placing_errors():
            return structure_of(self.text)

    @property
    def is_equation(self) -> bool:
        return not self.is_netlist and self.clauses[0].is_equation

    @property
    def is_relation(self) -> bool:
        return not self.is_netlist and bool(self.clauses[0].relations)

    @property
    def is_value(self) -> bool:
        """Whether it is a signal at one time, as y(1) is."""
        return (
            not self.is_netlist
            and not self.is_relation
            and _is_condition(self.clauses[0])
            and self.text[0] in "xyuvwiqz"
        )

    @property
    def names(self) -> list[str]:
        """Those of a formula that only lists names."""
        return [applied[0] for clause in self.clauses if (applied := _applied(clause.sides[0]))]

    @cached_property
    def shape(self) -> Shape:
        if self.is_netlist:
            return "netlist"
        if self.is_ramp:
            return "signal"
        first = self.clauses[0]
        if all(not clause.relations and _is_name(clause.sides[0]) for clause in self.clauses):
            return "name"
        if first.is_inequality:
            return "inequality"
        if self.is_value:
            return "constant"
        if first.is_equation and _is_condition(first):
            return "condition"
        if first.is_equation and any(use.factor.primes for use in uses_in(first.sides[:1])):
            return "equations"
        with self.source.placing_errors():
            kind = kind_of(self.text)
        is_constant = not kind.variable and not self.operator and not self.variable
        return "constant" if is_constant and kind.name in ("transform", "signal") else kind.name

    @cached_property
    def name(self) -> str:
        """The name that it is, or that stands on its left; empty if there is none."""
        if self.is_netlist or self.is_ramp:
            return ""
        first = self.clauses[0]
        if first.is_inequality:
            return next(filter(None, map(canonical, map(letter_of, first.sides))), "")
        applied = _applied(first.sides[0]) if first.relations or _is_name(first.sides[0]) else None
        return applied[0] if applied else ""

    @cached_property
    def variable(self) -> str:
        """The letter in the brackets after that name."""
        applied = _applied(self.clauses[0].sides[0]) if self.name else None
        return letter_of(applied[1]) if applied else ""

    @cached_property
    def operator(self) -> str:
        """ℒ, ℒ⁻¹, 𝒵 or 𝒵⁻¹, if the formula stands in one."""
        return operand_of(self.clauses[0].sides[0]).operator

    @cached_property
    def operand_name(self) -> str:
        """The f of ℒ{f(t)}."""
        side = operand_of(self.clauses[0].sides[0]).clauses[0].sides[0]
        applied = _applied(side) if self.operator and _is_name(side) else None
        return applied[0] if applied and applied[0] not in (*_VARIABLES, "s", "z", "u", "delta") else ""

    @cached_property
    def value(self) -> Placed:
        """The formula without the name on its left."""
        return (
            self.source[self.text.index("=") + 1 :].stripped(" &\n") if self.is_equation and self.name else self.source
        )

    @cached_property
    def left(self) -> str:
        """The text on the left of its equals sign, without spaces."""
        return re.sub(r"\s|&", "", self.text.partition("=")[0])

    @property
    def value_text(self) -> str:
        """The text on the right of its first equals sign."""
        return self.text.partition("=")[2].strip()

    def holds(self, name: str) -> bool:
        """Whether a name is a factor somewhere."""
        sides = sides_of(self.clauses)
        return text_holds(sides, name) or any(canonical(use.factor.word) == name for use in uses_in(sides))

    @property
    def is_range(self) -> bool:
        """Whether it bounds time, or an index."""
        return self.shape == "inequality" and any(letter_of(side) in ("t", "x", "n") for side in self.clauses[0].sides)

    @property
    def is_all_time(self) -> bool:
        """Whether it is t ≥ 0, which holds anyway."""
        return bool(re.fullmatch(r"t\s*(>=?|≥|\\geq?)\s*0|n\s*(>=|≥|\\geq?)\s*0", self.text.strip()))
