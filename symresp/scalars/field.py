"""Coefficient fields: ℚ extended by parameters, constants and radicals.

A scalar is an ``fmpq`` when it is rational and an `Element` otherwise. Arithmetic between elements
of different fields happens in a field that holds both, so no other module has to track fields.
Elements are kept in a normal form, which makes the test for zero exact. Roots of unity are the exception:
they keep their written powers, and `cyclotomic` tests them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symresp import limits
from symresp.scalars import tower
from symresp.scalars.cyclotomic import Cyclotomy
from symresp.scalars.element import (
    Element,
    Scalar,
    ScalarLike,
    ScalarOrBall,
    Terms,
    multiply,
    nonzero_ball,
    reciprocal,
    total,
)
from symresp.scalars.generators import IMAGINARY_UNIT, Exponential, Generator, Parameter, Radical, RootOfUnity
from symresp.scalars.multivariate import at_fractions, coefficients_in, variables_in
from symresp.scalars.polynomials import Poly, coefficients_of, poly

__all__ = [
    "Element", "Field", "Scalar", "ScalarLike", "ScalarOrBall", "field_of", "generate", "generators_of", "multiply",
    "nonzero_ball", "parameter", "reciprocal", "total",
]  # fmt: skip


class Field:
    """A tower of radicals over rational functions in the other generators.

    Variable i of `ring` is `scales[i]` times `generators[i]`; the scale makes the relation of a radical
    monic. The last variable is spare, and stands for the unknown of a polynomial.
    """

    def __init__(self, wanted: frozenset[Generator]) -> None:
        limits.PARAMETERS.check(len(wanted))
        powers = tower.common_exponentials(g for g in wanted if isinstance(g, Exponential))
        synonyms = tower.synonyms(wanted)
        kept = {powers[g].base if g in powers else g for g in wanted if g not in synonyms}
        self.generators = tuple(sorted(kept, key=lambda g: (-g.depth, g.key)))
        self.has_parameters = any(g.parameters for g in kept)
        self.has_constants = not all(g.parameters for g in kept)
        self.is_complex = IMAGINARY_UNIT in kept or any(isinstance(g, Exponential) and g.imaginary for g in kept)
        self._generators_at: dict[tuple[int, ...], frozenset[Generator]] = {}
        self.ring = fmpq_mpoly_ctx.get(("x", len(kept) + 1), "lex")
        self.variables = self.ring.gens()
        self.one = self.ring.constant(1)
        self.held: frozenset[Generator] = frozenset()  # the generators that have an image
        self.relations: dict[int, fmpq_mpoly] = {}  # outermost radical first
        self.scales: dict[int, fmpq_mpoly] = {}
        self.cyclotomy: Cyclotomy | None = None
        for index, generator in enumerate(self.generators):
            if isinstance(generator, RootOfUnity):  # there is one at most, as all are powers of one
                self.cyclotomy = Cyclotomy(self, index, generator)
        self.images: dict[Generator, Scalar] = {
            g: Element(self, x, self.one) for g, x in zip(self.generators, self.variables) if not g.depth
        }
        for generator, synonym in synonyms.items():
            self.images[generator] = self.images[synonym]
        for generator, power in powers.items():
            self.images[generator] = self.images[power.base] ** power.exponent
        self.held = frozenset(self.images)
        for index, generator in reversed(list(enumerate(self.generators))):
            if isinstance(generator, Radical):
                self._adjoin(index, generator)
                self.held |= {generator}

    @staticmethod
    def of(generators: frozenset[Generator]) -> Field:
        """The field of some generators. It is `field_of`, for modules that cannot import this one."""
        return field_of(generators)

    def __reduce__(self) -> tuple[Callable[[frozenset[Generator]], Field], tuple[frozenset[Generator]]]:
        return field_of, (frozenset(self.generators),)

    def _adjoin(self, index: int, radical: Radical) -> None:
        minimal = tower.minimal_polynomial(self, radical)
        degree = minimal.degree()
        if degree == 1:
            self.images[radical] = -minimal[0]
            return
        cleared, scale = self.clear_denominators(minimal)
        x = self.variables[index]
        relation = x**degree
        for k, c in enumerate(coefficients_in(cleared, -1)[:-1]):
            relation += c * scale ** (degree - k - 1) * x**k
        self.relations = {index: relation, **self.relations}
        if not scale.is_one():
            self.scales[index] = scale
        if self.cyclotomy:
            self.cyclotomy.adjoin(index, relation, scale)
        self.images[radical] = Element(self, x, scale)

    def element(self, num: fmpq_mpoly, den: fmpq_mpoly | None = None) -> Scalar:
        """The quotient num/den in normal form. The denominator must be free of radicals."""
        for relation in self.relations.values():
            num %= relation
        value = self._in_lowest_terms(num, den)
        if self.cyclotomy is None or not isinstance(value, Element):
            return value
        kept = self.cyclotomy.without_zeros(value.num)
        if kept != value.num:
            return self.element(kept, value.den)
        rational = self.cyclotomy.rational_value(value)
        return value if rational is None else rational

    def _in_lowest_terms(self, num: fmpq_mpoly, den: fmpq_mpoly | None) -> Scalar:
        if den is not None and not den.is_one() and not num.is_zero():
            common = num.gcd(den) * den.leading_coefficient()
            return self.of_coprime(num, den) if common.is_one() else self.of_coprime(num / common, den / common)
        return self.of_coprime(num, self.one)

    def of_coprime(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Scalar:
        """The scalar of a fraction that is in normal form already."""
        if den.is_one() and len(num) < 2 and num.is_constant():
            return fmpq(0) if num.is_zero() else num.leading_coefficient()
        return Element(self, num, den)

    def generators_at(self, indices: tuple[int, ...]) -> frozenset[Generator]:
        """The generators of some variables."""
        if indices not in self._generators_at:
            self._generators_at[indices] = frozenset(self.generators[index] for index in indices)
        return self._generators_at[indices]

    def from_terms(self, num: Terms, den: Terms) -> Scalar:
        return self.element(self.ring.from_dict(num), self.ring.from_dict(den))

    def embed(self, value: Scalar) -> Scalar:
        """A scalar whose generators this field holds, as an element of this field."""
        if not isinstance(value, Element) or value.field is self:
            return value
        places = _same_variables(value.field, value.indices, self)
        if places is not None:
            den = self.one if value.den.is_one() else value.den.compose(*places, ctx=self.ring)
            return Element(self, value.num.compose(*places, ctx=self.ring), den)
        arguments = [self.one] * value.field.ring.nvars()
        for index, image in value.variable_values(self.image).items():
            if not isinstance(image, Element) or not image.den.is_one():
                return value.evaluate(self.image)
            arguments[index] = image.num
        num = value.num.compose(*arguments, ctx=self.ring)
        den = value.den.compose(*arguments, ctx=self.ring)
        return self.element(num, den)

    def evaluate(self, value: Element, images: Mapping[Generator, Scalar]) -> Scalar:
        """Replace the generators of a value by short images in this field, reducing once and not at each step."""
        fractions = [(self.one, self.one) for _ in value.field.variables]
        for index, image in value.variable_values(images.__getitem__).items():
            fractions[index] = self.fraction(image)
        top = self.element(*at_fractions(value.num, fractions))
        return top if value.den.is_one() else top * reciprocal(self.element(*at_fractions(value.den, fractions)))

    def image(self, generator: Generator) -> Scalar:
        """A generator as an element of this field."""
        return self.images[generator]

    def fraction(self, value: Scalar) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        value = self.embed(value)
        return (value.num, value.den) if isinstance(value, Element) else (self.one * value, self.one)

    def clear_denominators(self, p: Poly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Return d·p in the spare variable, and the least common denominator d of the coefficients of p."""
        fractions = [self.fraction(c) for c in coefficients_of(p)]
        common = self.one
        for _, den in fractions:
            if not den.is_one():
                common = common * den / common.gcd(den)
        cleared = self.ring.constant(0)
        for num, den in reversed(fractions):
            cleared = cleared * self.variables[-1] + (num if den == common else num * (common / den))
        return cleared, common

    def polynomial(self, p: fmpq_mpoly, index: int = -1) -> Poly:
        """Rewrite p as a polynomial in one of its variables, by default the spare one."""
        return poly([self.element(c) for c in coefficients_in(p, index)])


def _with_inner(field: Field, indices: tuple[int, ...]) -> list[int]:
    """These variables and all that their relations and scales are written in, the innermost first."""
    used = set(indices)
    for index, relation in field.relations.items():
        if index in used:
            used |= variables_in(relation) | variables_in(field.scales.get(index, field.one))
    return sorted(used, reverse=True)


@lru_cache(maxsize=1024)
def _same_variables(source: Field, indices: tuple[int, ...], target: Field) -> list[fmpq_mpoly] | None:
    """What the variables of one field become in another, if those at some indices are only numbered anew.

    Both fields sort their generators alike, so a normal form in those variables then stays one.
    """
    if source.cyclotomy or target.cyclotomy:
        return None
    places = [target.one for _ in source.variables]
    for index in _with_inner(source, indices):
        if source.generators[index] not in target.generators:
            return None
        place = target.generators.index(source.generators[index])
        places[index] = target.variables[place]
        for own, others in ((source.relations, target.relations), (source.scales, target.scales)):
            moved = own[index].compose(*places, ctx=target.ring) if index in own else target.one
            if moved != others.get(place, target.one):
                return None
    return places


@lru_cache(maxsize=4096)
def field_of(generators: frozenset[Generator]) -> Field:
    """The field of these generators and of all that their radicands hold."""
    inner = generators_of(g.radicand for g in generators if isinstance(g, Radical))
    return Field(generators) if inner <= generators else field_of(generators | inner)


def generators_of(values: Iterable[Scalar]) -> frozenset[Generator]:
    return frozenset().union(*[value.generators for value in values if isinstance(value, Element)])


def generate(generator: Generator) -> Scalar:
    """A generator as a scalar."""
    return field_of(frozenset([generator])).image(generator)


def parameter(name: str) -> Scalar:
    return generate(Parameter(name))
