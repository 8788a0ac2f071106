"""The names that a book gives to the poles of a formula, such as α, ω_d and s₁, and its numbers in those names."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.real_form import Pair, Pole
from symresp.printing.formulas.formula import Layout
from symresp.printing.values.ordering import in_order, position
from symresp.printing.values.readability import easiest, effort
from symresp.printing.values.scalar_trees import radicand_tree, scalar_tree
from symresp.scalars.field import Element, Field, Scalar, field_of, generate, generators_of, parameter
from symresp.scalars.generators import Generator, Parameter, Radical, scalar_generators, scalar_parameters
from symresp.scalars.properties import as_fraction_in, denominator, is_constant, is_real, term_count
from symresp.syntax import tree
from symresp.syntax.letters import Letters
from symresp.syntax.tree import Node

_ONE = fmpq(1)
_MOST_TERMS = 6  # of a number that a rate's name could still make easy to read
_LEAST_GAIN = 1.5  # in effort, for a number to be written in names
_WORTH_A_NAME = 5.0  # the effort of R/(2L) is above this, and that of ζω is below


class _Replacement(NamedTuple):
    """The replacement of each generator of a value, and a factor. They share one field, as changing is slow."""

    field: Field
    images: dict[Generator, Scalar]
    factor: Scalar


class _Rewriting:
    """Multiply by `old`, replace some generators, and divide by `new`, which is `old` in the new names."""

    def __init__(
        self, old: Scalar = _ONE, new: Scalar = _ONE, images: Mapping[Generator, Scalar] | None = None
    ) -> None:
        self._old = old
        self._factor = 1 / new
        self._images = images or {}
        self._replacements: dict[frozenset[Generator], _Replacement] = {}

    def _replacement(self, generators: frozenset[Generator]) -> _Replacement:
        if generators not in self._replacements:
            images = {g: self._images[g] if g in self._images else generate(g) for g in generators}
            field = field_of(generators_of([self._factor, *images.values()]))
            embedded = {g: field.embed(image) for g, image in images.items()}
            self._replacements[generators] = _Replacement(field, embedded, field.embed(self._factor))
        return self._replacements[generators]

    def of(self, value: Scalar) -> Scalar:
        value = value * self._old
        if not isinstance(value, Element) or value.generators.isdisjoint(self._images):
            return value * self._factor
        field, images, factor = self._replacement(value.generators)
        return field.evaluate(value, images) * factor


class _Entry(NamedTuple):
    """The ways to bring some names into a number. If they stand for a radical, the number must have it."""

    rewritings: list[_Rewriting]
    radical: Radical | None = None


def _outer_radical(value: Scalar) -> Radical | None:
    """The square root with parameters that stands in no other."""
    radicals = [g for g in scalar_generators(value) if isinstance(g, Radical) and g.parameters and g.index == 2]
    return max(radicals, key=lambda g: (g.depth, g.key), default=None)


def _eliminations(value: Scalar, symbol: Scalar) -> list[_Rewriting]:
    """The rewritings that solve a definition for a parameter, such as R = 2Lα from α = R/(2L)."""
    found = []
    for name in sorted(scalar_parameters(value)):
        top, bottom = as_fraction_in(value, name) or (None, None)
        if top is not None and bottom is not None and top.degree() == 1 and bottom.degree() == 0:
            found.append(_Rewriting(images={Parameter(name): (symbol * bottom[0] - top[0]) / top[1]}))
    return found[:2]


class Glossary:
    """Names for the poles of one signal. Each number takes the names only where they make it easier to read."""

    def __init__(self, layout: Layout, names: Letters, fixed: Collection[str]) -> None:
        """Start with no names. `fixed` are parameters to bring back where a case replaced them, as k by c²/(4m)."""
        self.definitions: dict[str, Node] = {}  # in the order of a book; each may use the names before it
        self._layout = layout
        self._names = names
        self._entries: list[_Entry] = []
        self._symbols: dict[Scalar, Scalar] = {}  # by the value that each stands for
        for name, value in layout.context.values:
            if name in fixed and term_count(value) == 1 and effort(scalar_tree(value)) > _WORTH_A_NAME:
                self._entries.append(_Entry([_Rewriting(value**k, parameter(name) ** k) for k in (1, -1, 2, -2)]))

    def __bool__(self) -> bool:
        return bool(self._entries)

    def add_poles(self, is_hyperbolic: bool) -> None:
        """Name the rates and the frequencies that have parameters and are not short."""
        blocks = [block for term in self._layout.terms for block in in_order(term.blocks, self._layout.point)]
        pairs = {(b.real, b.imaginary): b for b in blocks if isinstance(b, Pair)}.values()
        poles = {b.value: b for b in blocks if isinstance(b, Pole) and is_real(b.value)}.values()
        has_several = sum(1 for pair in pairs if _outer_radical(pair.imaginary)) > 1
        for pair in pairs:
            self._add_rate(pair.real)
            wishes = ("omega_d", "beta") if pair.real else ("omega_0", "omega_n", "beta")
            definition = self._spread_tree(pair.real, pair.imaginary, -1)
            self._add_radical(pair.imaginary, definition, len(pair.even), ("omega_1",) if has_several else wishes)
        for pole in poles:
            partners = [other for other in poles if other.factor == pole.factor and other is not pole]
            if len(partners) == 1 and _outer_radical(pole.value):
                self._add_roots(pole, partners[0], is_hyperbolic)
            elif not is_constant(denominator(pole.value)) and term_count(pole.value) > 1:
                self._add_value(-1 / pole.value, ("tau",))
            else:
                self._add_rate(pole.value)

    def _define(self, value: Scalar, definition: Node, wishes: Sequence[str]) -> Scalar:
        name = self._names.fresh(*wishes)
        self.definitions[name] = definition
        self._symbols[value] = parameter(name)
        return parameter(name)

    def _add_rate(self, rate: Scalar) -> None:
        if not is_constant(rate):
            self._add_value(-rate if position(rate, self._layout.point).real < 0 else rate, ("alpha", "sigma"))

    def _add_value(self, value: Scalar, wishes: Sequence[str]) -> None:
        definition = scalar_tree(value)
        if value in self._symbols or _outer_radical(value) or effort(definition) <= _WORTH_A_NAME:
            return
        symbol = self._define(value, definition, wishes)
        rewritings = [_Rewriting(1 / value, 1 / symbol), _Rewriting(value, symbol), *_eliminations(value, symbol)]
        self._entries.append(_Entry(rewritings))

    def _spread_tree(self, centre: Scalar, spread: Scalar, side: int) -> Node:
        """How far two poles lie from their centre: √(α² - 1/(LC)) if `side` is 1, and √(1/(LC) - α²) if it is -1."""
        plain = scalar_tree(spread)
        radical = _outer_radical(spread)
        rate = self._symbols.get(-centre) or self._symbols.get(centre)
        if radical is None or rate is None or self._layout.assumptions.sign(spread / generate(radical)) != 1:
            return plain
        square = spread * spread + side * (rate * rate - centre * centre)
        return easiest([tree.call("sqrt", radicand_tree(square)), plain])

    def _add_radical(self, value: Scalar, definition: Node, multiplicity: int, wishes: Sequence[str]) -> None:
        """Name a multiple of a square root, such as a damped frequency."""
        radical = _outer_radical(value)
        if radical is None or value in self._symbols:
            return
        outside = value / generate(radical)
        if radical in scalar_generators(outside):
            return
        symbol = self._define(value, definition, wishes)
        images: dict[Generator, Scalar] = {radical: symbol / outside}
        rewritings = [_Rewriting(value**k, symbol**k, images) for k in (*range(1, 2 * multiplicity), 0)]
        self._entries.append(_Entry(rewritings, radical))

    def _add_roots(self, first: Pole, second: Pole, is_hyperbolic: bool) -> None:
        """Name the two real roots of a quadratic. Their coefficients are written over s₁ - s₂."""
        centre, spread = (first.value + second.value) / 2, (first.value - second.value) / 2
        radical = _outer_radical(spread)
        if radical is None or first.value in self._symbols or -spread in self._symbols:
            return
        multiplicity = len(first.coefficients)
        self._add_rate(centre)
        distance = self._spread_tree(centre, spread, 1)
        if not centre or is_hyperbolic:
            self._add_radical(spread, distance, multiplicity, ("beta", "gamma") if centre else ("lambda", "beta"))
            return
        outside = spread / generate(radical)
        if radical in scalar_generators(outside) | scalar_generators(centre):
            return
        middle, stem = scalar_tree(self.rename(centre)), self._layout.base.frequency.name
        upper = self._define(first.value, tree.add([middle, distance]), [f"{stem}_1"])
        lower = self._define(second.value, tree.add([middle, tree.negate(distance)]), [f"{stem}_2"])
        rewritings = [
            _Rewriting((2 * spread) ** k, (upper - lower) ** k, {radical: half / outside})
            for k in (0, *range(1, 2 * multiplicity, 2))
            for half in (upper - centre, centre - lower)
        ]
        self._entries.append(_Entry(rewritings, radical))

    def rename(self, value: Scalar) -> Scalar:
        """The value written in the glossary's names, if that is clearly easier to read."""
        if value in self._symbols:
            return self._symbols[value]
        opposite = -value
        if opposite in self._symbols:
            return -self._symbols[opposite]
        for entry in reversed(self._entries):
            if is_constant(value) or (entry.radical and entry.radical not in scalar_generators(value)):
                continue
            if entry.radical is None and term_count(value) > _MOST_TERMS:
                continue
            forms = [rewriting.of(value) for rewriting in entry.rewritings]
            fewest = min(map(term_count, [value, *forms]))
            least = effort(scalar_tree(value)) - _LEAST_GAIN
            for form in forms:
                if term_count(form) <= fewest + 1 and (own := effort(scalar_tree(form))) < least:
                    value, least = form, own
        return value
