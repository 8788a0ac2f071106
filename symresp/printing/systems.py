"""A transfer function as a formula."""

from __future__ import annotations

from math import log10

from flint import fmpq_poly

from symresp.model.system import ExactSystem
from symresp.printing.display import Statement, labelled
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals, written
from symresp.printing.values.transforms import quotient_tree
from symresp.syntax import tree
from symresp.syntax.tree import Node, Number, Ratio

_LONGEST_FRACTION = 10**12  # with decimal input, a fraction of larger integers gives way to rounded decimals
_ROUNDING_NOISE = 1000  # in units of the coefficients' last place
_SPARE_DIGITS = 2


def _has_long_fraction(node: Node) -> bool:
    below = (part for ratio in tree.walk(node) if isinstance(ratio, Ratio) for part in tree.walk(ratio.bottom))
    return any(isinstance(part, Number) and not part.text and part.value > _LONGEST_FRACTION for part in below)


def _digits_lost(system: ExactSystem) -> int:
    """How many digits to add where sampled poles crowd at z = 1, so that the printed gain there is still right."""
    lost = 0
    for _, function in system.transform.top if system.base.is_discrete else ():
        for factor, _ in function.bottom:
            whole = list(map(int, factor.numer().coeffs())) if isinstance(factor, fmpq_poly) else []
            if abs(sum(whole)) > _ROUNDING_NOISE:
                lost = max(lost, int(log10(sum(map(abs, whole)) // abs(sum(whole)))) - _SPARE_DIGITS)
    return lost


def system_statement(system: ExactSystem, style: Style) -> Statement:
    """A system as it was written. It is rounded if digits are asked for, or if its decimals are too long to show."""

    def build(number: Numerals) -> Node:
        return quotient_tree(system.transform, system.base, number, style.form)

    node, rounded = written(
        build, style, system.context.decimal, lost=lambda: 0 if style.digits else _digits_lost(system)
    )
    if rounded and style.digits is None and not _has_long_fraction(exact := build(Numerals(decimal=True))):
        node, rounded = exact, False
    return Statement.of(labelled(style, system.base.frequency), node, rounded)
