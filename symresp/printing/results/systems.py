"""A transfer function as a formula."""

from __future__ import annotations

from math import log10

from flint import fmpq_poly

from symresp.model.system import ExactSystem
from symresp.printing.display import Statement, labelled
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals, is_long_decimal, written
from symresp.printing.values.transforms import quotient_tree
from symresp.syntax import tree
from symresp.syntax.tree import Node

_ROUNDING_NOISE = 1000  # in units of the coefficients' last place
_SPARE_DIGITS = 2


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
    if rounded and style.digits is None:
        exact = build(Numerals(decimal=True))
        if not any(map(is_long_decimal, tree.walk(exact))):
            node, rounded = exact, False
    return Statement.of(labelled(style, system.base.frequency), node, rounded)
