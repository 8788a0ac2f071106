"""Routh's table row by row, and the conditions that are read off it."""

from __future__ import annotations

from contextlib import suppress
from itertools import zip_longest

from flint import fmpq

from symresp.checking.quantities.regions import RegionQuantity, region_of
from symresp.checking.verdict import Finding
from symresp.checking.working.lines import Mark
from symresp.checking.working.problem import Problem
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.formulas import parse_constant
from symresp.parsing.working.routh_rows import TableRow
from symresp.parsing.working.statements import Span, Statement
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.constants import constant
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.polynomials import Poly, coefficients_of, gcd
from symresp.scalars.properties import apparent_sign, as_fraction_in
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Node

Rows = dict[int, list[Scalar]]  # by the power of s
_ZERO = fmpq(0)
_ASK_FOR_STABILITY = frozenset(
    "so thus hence therefore then and also we need needs require requires must have get gives for stability stable "
    "the system is range condition conditions first column from row if only when iff i.e. answer all positive".split()
)


def _next_row(rows: Rows, power: int, polynomial: Poly) -> list[Scalar]:
    """The row for a power of s, from the polynomial or from the two rows above it."""
    if power >= polynomial.degree() - 1:
        return [polynomial[k] for k in range(power, -1, -2)]
    upper, lower = ([*(rows.get(k) or _next_row(rows, k, polynomial)), _ZERO, _ZERO] for k in (power + 2, power + 1))
    if not lower[0]:
        raise UnsupportedError("the row above starts with zero")
    rows[power] = [upper[k + 1] - upper[0] * lower[k + 1] / lower[0] for k in range(power // 2 + 1)]
    return rows[power]


def _is_multiple(typed: list[Scalar], true: list[Scalar]) -> bool:
    """A row may be multiplied by anything positive."""
    scale = next((a / b for a, b in zip(typed, true) if b), fmpq(1))
    is_whole = not any(a - scale * b for a, b in zip_longest(typed, true, fillvalue=_ZERO))
    return is_whole and apparent_sign(scale) == 1


def _first_column(rows: Rows, polynomial: Poly) -> list[Scalar]:
    """As far down as it can be worked out from the rows that are given."""
    column = []
    with suppress(UnsupportedError):
        for power in range(polynomial.degree(), -1, -1):
            column.append((rows.get(power) or _next_row(rows, power, polynomial))[0])
    return column


def _share_an_edge(first: Scalar, second: Scalar) -> bool:
    """Whether two values vanish together for some value of a parameter."""
    for name in scalar_parameters(first) & scalar_parameters(second):
        one, other = as_fraction_in(first, name), as_fraction_in(second, name)
        if one and other and gcd(one[0], other[0]).degree() > 0:
            return True
    return False


class RouthTable:
    """The true table, and the writer's."""

    def __init__(self, problem: Problem, region: RegionQuantity) -> None:
        self._problem, self._region = problem, region
        self._true: Rows = {}
        self._own: Rows = {}
        self.has_slip = False

    def _links(self, cell: Span) -> list[Node]:
        nodes = [parse_constant(text, self._problem.parameters) for text in cell.text.split("=")]
        if letters := self._problem.letters_in(*nodes[1:] or nodes):
            raise UnsupportedError(f"the problem has no {min(letters)}")
        return [node for node in nodes if not self._problem.letters_in(node)]

    def mark(self, row: TableRow) -> Mark:
        """Raises if the row cannot be judged."""
        problem, width = self._problem, row.power // 2 + 1
        if problem.roots is None or row.power > problem.roots.polynomial.degree():
            raise UnsupportedError("the characteristic polynomial has no such power")
        polynomial, (wide, narrow) = problem.roots.polynomial, row.layouts
        cells = narrow if len(wide) < width or {x.text for x in narrow[width:]} == {"0"} else wide
        links = [self._links(cell) for cell in cells]
        values = [[constant(node, problem.scope()) for node in own] for own in links]
        typed, place = [x[-1] for x in values], cells[0].start
        true, own = (_next_row(rows, row.power, polynomial) for rows in (self._true, self._own))
        self._own[row.power] = [*typed, *[_ZERO] * width][:width]
        has_decimals = any(tree.has_decimals(x) for nodes in links for x in nodes)
        is_sound = has_decimals or all(len({*x}) == 1 for x in values)
        is_scaled = width > 1 or row.power >= polynomial.degree() - 1 or any(map(_is_symbolic, typed))
        agrees = [
            x for x in (true, own) if (_is_multiple(typed, x) if is_scaled else typed[:1] == x and not any(typed[1:]))
        ]
        if is_sound and agrees:
            return Mark(place, "correct" if agrees[0] is true or not self.has_slip else "follows")
        if has_decimals or not any(own) or (len(typed) < width and own[len(typed)]):
            raise UnsupportedError("the row may be rounded, cut short or put in the place of a row of zeros")
        self.has_slip = True
        index = next((k for k, (x, y) in enumerate(zip(values, [*own, _ZERO])) if {*x} != {y}), 0)
        expected = scalar_tree([*own, _ZERO][index])
        code = "sign" if typed[index] == -[*own, _ZERO][index] else "routh"
        message = f"Entry {index + 1} of the row of s^{row.power} is {to_text(expected)}, not {cells[index].text}."
        return Mark(
            cells[index].start, "wrong", "", (Finding(code, cells[index].text, to_text(expected), message),), expected
        )

    def _has_true_edges(self, node: Node) -> bool:
        """Whether each bound is where a coefficient, an entry of the first column or a true condition vanishes."""
        roots, regions = self._problem.roots, (self._region.region, self._region.solved or ())
        true = [x.value for region in regions for part in region for bound in part for x in bound]
        if roots is not None and not self._problem.base.is_discrete:
            true += [*coefficients_of(roots.polynomial), *_first_column(self._true, roots.polynomial)]
        typed = [x.value for part in region_of(node, self._problem.scope()) for bound in part for x in bound]
        return all(any(_share_an_edge(x, y) for y in true) for x in typed if scalar_parameters(x))

    def _follows(self, node: Node, modes: Poly | None) -> bool:
        """Whether the writer's own table or polynomial needs it."""
        roots = self._problem.roots
        if roots is None or self._problem.base.is_discrete or not (self.has_slip or modes is not None):
            return False
        rows = [dict(self._own)] if modes is None else [dict(self._own), {}]
        for own in rows:
            with suppress(SymrespError):
                column = [[Condition(x, POSITIVE)] for x in _first_column(own, modes or roots.polynomial)]
                if RegionQuantity("", [column], "", "").implies(node, self._problem.scope()):
                    return True
        return False

    def condition(self, statement: Statement, is_alone: bool, may_follow: bool, modes: Poly | None) -> Mark:
        """An inequality is true if stability needs it, at a true edge. After "stable", one alone must be enough.

        `modes` is the writer's characteristic polynomial, after a slip in it.
        """
        problem, place = self._problem, statement.start
        scope = problem.scope()
        (claim,), _ = parse_claims(statement.text, scope.parameters, problem.known.glossary)
        if claim.sides or problem.letters_in(*claim.conditions):
            raise UnsupportedError("it is no condition on the parameters")
        node = tree.call("and", *claim.conditions)
        whole = self._region.judge_statement(claim.conditions, problem.formula(node, False))
        is_answer = is_alone and "stable" in statement.lead
        is_needed = not whole and not is_answer and self._region.implies(node, scope)
        if whole or (is_needed and self._has_true_edges(node)):
            return Mark(place, whole.verdict if whole else "correct")
        if self._follows(node, modes):
            return Mark(place, "follows")
        if is_needed and len(statement.relations) < 2:
            raise UnsupportedError("it holds wherever the system is stable, but its bound is none of the table's")
        is_plain = _ASK_FOR_STABILITY.issuperset([*statement.lead, *statement.trail.split()])
        if (
            whole.verdict != "wrong"
            or not is_plain
            or may_follow
            or self.has_slip
            or (tree.has_decimals(node) and not is_answer)
        ):
            raise UnsupportedError("stability does not need it, and it is not certain what it claims")
        return Mark(place, "wrong", "", whole.findings)


def _is_symbolic(value: Scalar) -> bool:
    return not isinstance(value, fmpq)
