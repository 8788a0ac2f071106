"""The exact value of a written number."""

from __future__ import annotations

from flint import fmpq, fmpz

from symresp import limits
from symresp.syntax.tree import Number

_SMALL = {str(value): Number(fmpq(value)) for value in range(101)}


def read_number(text: str) -> Number:
    """Read digits with an optional point and exponent. A decimal keeps its spelling."""
    if text in _SMALL:
        return _SMALL[text]
    digits, _, exponent = text.lower().partition("e")
    whole, point, fraction = digits.partition(".")
    limits.NUMBER_DIGITS.check(len(digits) + abs(float(exponent or 0)))
    value = fmpq(fmpz(whole + fraction))
    if point or exponent:
        return Number(value * fmpq(10) ** (int(exponent or 0) - len(fraction)), text)
    return Number(value)
