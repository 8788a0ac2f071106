"""The order of the constants and parameters in a product."""

from __future__ import annotations

from enum import IntEnum, auto

from symresp.scalars.generators import IMAGINARY_UNIT, Angle, Generator, Logarithm, Parameter, Radical
from symresp.syntax.names import GREEK, stem_and_subscript

_CIRCUIT_ORDER = {"R": "Z1", "L": "Z2", "C": "Z3"}  # RC and LC, not CR and CL


class _Place(IntEnum):
    """The order of the factors in a term, as in j√3 π ζ K a ω √(1 - ζ²) ln 2."""

    IMAGINARY_UNIT = auto()
    SURD = auto()
    PI = auto()
    GREEK = auto()
    CAPITAL = auto()
    SMALL = auto()
    TIME_SCALE = auto()
    RADICAL = auto()
    FUNCTION = auto()


def place_in_term(generator: Generator) -> tuple[int, str]:
    """The key that sorts the factors of a term."""
    if isinstance(generator, Parameter):
        stem, _ = stem_and_subscript(generator.name)
        return _place_of_letter(stem), _CIRCUIT_ORDER.get(stem, "") + generator.name
    if generator == IMAGINARY_UNIT:
        return _Place.IMAGINARY_UNIT, generator.key
    if isinstance(generator, Radical):
        return _Place.RADICAL if generator.parameters else _Place.SURD, generator.key
    return _Place.FUNCTION if isinstance(generator, Logarithm | Angle) else _Place.PI, generator.key


def _place_of_letter(stem: str) -> _Place:
    if stem in ("omega", "w", "tau"):
        return _Place.TIME_SCALE
    if stem in GREEK or stem == "z":
        return _Place.GREEK
    return _Place.CAPITAL if stem.isupper() else _Place.SMALL
