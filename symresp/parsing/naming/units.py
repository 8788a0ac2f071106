"""Units and SI prefixes in values: 4.7 kΩ is 4700. They are read once one of them is unmistakable."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from symresp.parsing.naming.words import holds
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.derivatives import whole_number_of
from symresp.parsing.structure.nodes import (
    Expression,
    Factor,
    Numeral,
    Term,
    Word,
    content_of,
    expression_of,
    factors_of,
    grouped,
    places_in,
    uses_in,
)
from symresp.syntax.names import canonical

_PREFIXES = {"p": -12, "n": -9, "μ": -6, "u": -6, "m": -3, "c": -2, "k": 3, "M": 6, "G": 9}
_SYMBOLS = "Ω F H V A C s m g N W J S Hz Pa rad Ns Nm".split()
_WORDS = "ohm Ohm Omega farad henry henrys henries volt amp ampere coulomb sec second meter metre newton".split()


def _powers_of_ten() -> dict[str, int]:
    """Each spelling of a unit, with the power of ten that takes it to the SI base unit."""
    powers = {word + plural: 0 for word in _WORDS for plural in ("", "s")}
    for unit in (*_SYMBOLS, "ohm", "Ohm", "sec"):
        base = -3 if unit == "g" else 0
        powers[unit] = base
        for prefix, power in _PREFIXES.items():
            if prefix != "c" or unit == "m":
                powers[prefix + unit] = base + power
    return powers | {"K" + unit: 3 for unit in ("Ω", "ohm", "Ohm", "Hz")}


_UNITS = _powers_of_ten()
_RESISTANCES = ("R", "r", "Z", "X")
_RATES = frozenset("w wn wd W omega omegan Omega nu f a alpha beta gamma sigma lambda p T tau".split())
_NOT_SI = frozenset("ft feet foot lb lbs lbf slug slugs inch inches min minutes hr hour hours".split())
# Each of these is as likely to be a product of two parameters.
_MISTAKABLE = frozenset("mg Mg Gm km Mm pg ng ug pm nm um kA kN kC kS kW kF kH MA MC MF MH GA GC GH".split())


class _Unit(NamedTuple):
    spelling: str
    exponent: int
    is_upright: bool


class _Quantity(NamedTuple):
    """A value whose last factors could be a unit."""

    factors: list[Factor]
    first: int  # the place of the unit's first factor
    units: list[_Unit]
    value: Expression  # the whole sum, whose last term has these factors


def _signed_whole(factor: Factor | None) -> int | None:
    if factor is None:
        return 1
    inside = content_of(factor)
    is_negated = factor.is_negated or bool(inside and inside[0].is_negated)
    unsigned = inside[0].factors if inside and len(inside) == 1 else [Factor(factor.base, 0, 0)]
    value = whole_number_of(expression_of(*unsigned))
    return -value if value and is_negated else value


def _units_of(factors: list[Factor]) -> list[_Unit] | None:
    units: list[_Unit] = []
    prefix, sign = "", 1
    for index, factor in enumerate(factors):
        exponent = _signed_whole(factor.exponent)
        if not isinstance(factor.base, Word) or exponent is None or factor.primes or abs(exponent) > 9:
            return None
        sign = -1 if factor.operator == "/" else sign
        following = factors[index + 1] if index + 1 < len(factors) else None
        is_parted = following is None or bool(following.operator) or (factor.word == "m" and following.word != "Ω")
        if factor.word in _PREFIXES and not prefix and factor.is_bare and not is_parted:
            prefix = factor.word
        elif prefix + factor.word in _UNITS or factor.word in _NOT_SI:
            units.append(_Unit(prefix + factor.word, sign * exponent, factor.base.font in ("upright", "prose")))
            prefix = ""
        else:
            return None
    return units


def _quantity(value: Expression) -> _Quantity | None:
    factors = value[-1].factors
    if len(factors) < 2 or not factors[-1].word:
        return None
    for first in range(max(len(factors) - 6, 1), len(factors)):
        follows_word = bool(factors[first - 1].word) and factors[first - 1].word not in ("π", "pi")
        units = None if factors[first].operator else _units_of(factors[first:])
        if units and (len(value) > 1 or follows_word) and not _ends_formula(factors[first], units):
            continue
        if units:
            return _Quantity(factors, first, units, value)
    return None


def _ends_formula(first: Factor, units: list[_Unit]) -> bool:
    """Whether these are the mV of 30 e^(-t) mV. After a name or a sum, only volts and amperes are looked for."""
    is_clear = units[0].is_upright or (len(units[0].spelling) > 1 and first.is_spaced)
    return len(units) == 1 and units[0].spelling[-1] in "VA" and units[0].spelling not in _MISTAKABLE and is_clear


def is_plainly_unit(word: str) -> bool:
    """Whether a word is a unit wherever it follows a number."""
    return word in _UNITS and (word in ("Ω", "s") or (len(word) > 1 and word not in _MISTAKABLE))


def is_unit_of_angle(factor: Factor, before: Factor) -> bool:
    """Whether this is the rad or the s of rad/s. They may stand in any formula, and count for nothing."""
    is_per_second = before.word == "rad" and factor.operator == "/" and factor.word in ("s", "sec")
    return factor.is_bare and (factor.word == "rad" or is_per_second)


def _is_name(spelling: str, names: set[str]) -> bool:
    """Whether a unit is a name elsewhere, or names run together."""
    return canonical(spelling) in names or all(canonical(letter) in names for letter in spelling)


def _is_unmistakable(quantity: _Quantity, names: set[str]) -> bool:
    units = quantity.units
    if len(units) > 1 and any(
        unit.spelling in ("s", "N", "kN", "Ns", "rad") and unit.spelling not in names for unit in units
    ):
        return True
    for unit in units:
        is_plain = is_plainly_unit(unit.spelling) or unit.spelling in _NOT_SI
        if unit.is_upright or (is_plain and not _is_name(unit.spelling, names)):
            return True
    return False


def _names_outside(text: list[Expression], quantities: list[_Quantity]) -> set[str]:
    inside = {id(factor) for quantity in quantities for factor in quantity.factors[quantity.first :]}
    words = {use.factor.word for use in uses_in(text) if id(use.factor) not in inside}
    letters = {unit.spelling for quantity in quantities for unit in quantity.units if len(unit.spelling) == 1}
    return {canonical(word) for word in words} | {x for x in letters if any(holds(word, x) for word in words)}


def take_units(
    values: list[tuple[str, Expression]], text: list[Expression], known: frozenset[str], typed: Source
) -> None:
    """Replace the units of some values, each given with the name that it is the value of, by their powers of ten."""
    owned = [(name, quantity) for name, value in values if (quantity := _quantity(value))]
    owned = [(name, quantity) for name, quantity in owned if not _has_parameter_omega(name, quantity, owned, typed)]
    if not owned:
        return
    names = _names_outside(text, [quantity for _, quantity in owned]) | known
    if not any(_is_unmistakable(quantity, names) for _, quantity in owned):
        return
    for owner, quantity in owned:
        first = quantity.factors[quantity.first]
        doubtful = [unit.spelling for unit in quantity.units if _is_name(unit.spelling, names - {owner})]
        if not doubtful or _is_unmistakable(quantity, names):
            _scale(quantity, typed)
        elif first.is_spaced:
            name = doubtful[0]
            problem = f"{name} is ambiguous: leave it out if it is a unit, or write *{name} if it is the parameter"
            raise error_at(typed, first.start, problem)


def take_closing_unit(
    value: Expression, names: Collection[str], letters: Collection[str], typed: Source
) -> tuple[str, int]:
    """Take the unit off the end of an answer, and give its spelling and the power of ten of its prefix.

    No unit is made of `names`. One letter is a unit only if it is upright, or is among `letters` and follows a space.
    """
    factors = value[-1].factors
    for first in range(max(len(factors) - 6, 1), len(factors)):
        head, rest = factors[first], factors[first:]
        is_level = len(rest) == 1 and head.word in ("%", "dB", "db", "percent") and head.is_bare
        units = None if head.operator or is_level else _units_of(rest)
        if not is_level and not (
            units and _is_closing(units, head.is_spaced or not factors[first - 1].word, head, names, letters)
        ):
            continue
        typed.use_all(places_in(expression_of(*rest)))
        del factors[first:]
        if not units:
            return "dB" if head.word.lower() == "db" else "%", 0
        spelling = "".join(("/" if unit.exponent < 0 else "") + unit.spelling for unit in units)
        return spelling, sum(_UNITS.get(unit.spelling, 0) * unit.exponent for unit in units)
    return "", 0


def _is_closing(
    units: list[_Unit], is_apart: bool, head: Factor, names: Collection[str], letters: Collection[str]
) -> bool:
    first = units[0].spelling
    if all(unit.is_upright for unit in units):
        return True
    if not is_apart or any(_is_name(unit.spelling, set(names)) for unit in units) or canonical(first[0]) in names:
        return False
    if len(units) > 1:
        return (
            head.is_spaced
            and units[-1].spelling in ("s", "sec")
            and units[-1].exponent < 0
            and first in ("m", "cm", "ft", "rad")
        )
    if len(first) == 1:
        return head.is_spaced and head.is_bare and (first in letters or (first == "Ω" and "s" in letters))
    is_product = first.endswith("s") and len(first) == 2 and "s" not in letters
    return not is_product and (is_plainly_unit(first) or first in _NOT_SI)


def _has_parameter_omega(owner: str, quantity: _Quantity, every: list[tuple[str, _Quantity]], typed: Source) -> bool:
    """Whether the Ω of "w = 2Ω" is a parameter. It is ohms for a resistance, and never for a rate or a time."""
    if quantity.units != [_Unit("Ω", 1, is_upright=False)] or owner.startswith(_RESISTANCES):
        return False
    if not owner or owner.partition("_")[0].rstrip("0123456789") in _RATES:
        return True
    omega = quantity.factors[quantity.first]
    has_units = any(name.startswith(_RESISTANCES) or x.units != quantity.units for name, x in every)
    if not has_units:
        taken, other = (
            ("ohms", "write *Ω for the parameter") if omega.is_spaced else ("a parameter", "write ohm for the unit")
        )
        typed.doubt(f"the Ω in the value of {owner} is read as {taken}; {other}")
    return not has_units and not omega.is_spaced


def _scale(quantity: _Quantity, typed: Source) -> None:
    factors, first = quantity.factors, quantity.factors[quantity.first]
    if any(unit.spelling in _NOT_SI for unit in quantity.units):
        raise error_at(typed, first.start, "only SI units are read; give all values in one system, without their units")
    power = sum(_UNITS[unit.spelling] * unit.exponent for unit in quantity.units)
    typed.use_all(places_in(expression_of(*factors[quantity.first :])))
    del factors[quantity.first :]
    if len(quantity.value) > 1:
        factors = [grouped(list(quantity.value), quantity.value[0].factors[0].start, first.start)]
        quantity.value[:] = [Term(False, factors)]
    number = factors[0].base
    if (
        power
        and len(factors) == 1
        and factors[0].is_bare
        and isinstance(number, Numeral)
        and "e" not in number.text.lower()
    ):
        factors[0].base = Numeral(_shifted(number.text, power), number.place)
    elif power:
        factors.append(Factor(Numeral(_shifted("1", power)), first.start, first.end, operator="*"))


def _shifted(digits: str, power: int) -> str:
    """A decimal times a power of ten, written out."""
    whole, _, fraction = digits.partition(".")
    if power >= len(fraction):
        return (whole + fraction.ljust(power, "0")).lstrip("0") or "0"
    places = len(fraction) - power
    padded = (whole + fraction).lstrip("0").rjust(places + 1, "0")
    return f"{padded[:-places]}.{padded[-places:]}"


def hints_on(values: list[Expression], text: list[Expression], typed: Source) -> list[str]:
    """How to write a value such as 4.7k or 2 H, if its letter was not meant as a parameter."""
    pairs = [factors for factors in map(factors_of, values) if len(factors) == 2 and not factors[1].operator]
    pairs = [factors for factors in pairs if isinstance(factors[0].base, Numeral) and factors[1].is_bare]
    letters = {id(factors[1]) for factors in pairs}
    elsewhere = {use.factor.word for use in uses_in(text) if id(use.factor) not in letters}
    hints = []
    for number, letter in pairs:
        word, written, digits = letter.word, typed[number.start : letter.end], typed[number.start : number.end]
        power = _PREFIXES.get(word, _UNITS.get(word))
        is_name = word == "c" or any(holds(other, canonical(word)) for other in elsewhere)
        if power is not None and not is_name and digits.replace(".", "", 1).isdigit():
            meant = _shifted(digits, power)
            hints.append(f"{written} is read as {digits} times a parameter {word}; for the number, write {meant}")
    return hints
