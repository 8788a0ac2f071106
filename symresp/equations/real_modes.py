"""Solutions as rows of coordinates in one basis of real modes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from symresp.algebra.factoring import merge
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction, expand
from symresp.algebra.real_form import Block, Pair, Pole, blocks
from symresp.model.context import Context
from symresp.model.time_base import TimeBase
from symresp.model.waveform import ORIGIN, ImpulseAt, Waveform
from symresp.printing.values.ordering import in_order, typical_point
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import X
from symresp.scalars.properties import J
from symresp.scalars.residues import Residue

Functions = Mapping[str, RationalFunction]  # transforms without delays, by unknown

_BITS_OF_A_COORDINATE = 100


class Column(NamedTuple):
    """One impulse or real mode of one unknown."""

    unknown: str
    wave: Waveform


@dataclass(frozen=True)
class ModeTable:
    """The impulses come first, then the modes: by pole as they are printed, by unknown, and by rising power of time."""

    unknowns: Sequence[str]
    columns: Sequence[Column]
    rows: Sequence[Sequence[Scalar]]
    base: TimeBase

    def functions(self, row: Sequence[Scalar]) -> Functions:
        """The transforms that have these coordinates."""
        waves: dict[str, list[Waveform]] = {name: [] for name in self.unknowns}
        for column, weight in zip(self.columns, row):
            if weight:
                waves[column.unknown].append(column.wave.scaled(weight))
        return {name: Waveform.sum(parts).transform(self.base).undelayed for name, parts in waves.items()}


def table_bits(vectors: Sequence[Functions]) -> int:
    """An estimate of the size in bits of the mode table of these vectors. Unsolved factors make it large."""
    functions = [function for vector in vectors for function in vector.values()]
    bottom = merge((factor for function in functions for factor in function.bottom), max)
    bits = 0
    for q, multiplicity in RationalFunction(1, (), bottom).factored.bottom:
        height = q.numer().height_bits() if isinstance(q, fmpq_poly) else _BITS_OF_A_COORDINATE
        bits += q.degree() * multiplicity * (_BITS_OF_A_COORDINATE + 3 * (q.degree() - 1) * height)
    return len(functions) * bits


def mode_table(vectors: Sequence[Functions], context: Context) -> ModeTable:
    """A row for each vector. All functions are expanded over one denominator, so that they have the same blocks."""
    base, unknowns = context.base, list(vectors[0])
    expanded = [[base.expand(vector[name]).function for name in unknowns] for vector in vectors]
    functions = [function for vector in expanded for function in vector]
    bottom = merge((factor for function in functions for factor in function.bottom), max)
    common = RationalFunction(1, (), bottom).factored.bottom
    denominator = expand(common)

    def over_common(function: RationalFunction) -> PartialFractions:
        top = RationalFunction.of(function.num * (denominator // function.den))
        return PartialFractions(RationalFunction(top.gain, top.top, common))

    pattern = blocks(PartialFractions(RationalFunction(1, (), common)), context.assumptions)
    ordered = in_order(pattern, typical_point(parameters_of(functions), context.assumptions))
    places = [next(place for place, other in enumerate(pattern) if other is block) for block in ordered]
    impulse_orders = range(max((1 - function.relative_degree for function in functions if function), default=0))

    columns = []
    for name in unknowns:
        columns += [Column(name, Waveform(impulses={ImpulseAt(ORIGIN, order): fmpq(1)})) for order in impulse_orders]
    for place in places:
        columns += [Column(name, wave) for name in unknowns for wave in _real_modes(pattern[place], f"@root{place}")]
    rows = []
    for vector in expanded:
        fractions = [over_common(function) for function in vector]
        row = [each.polynomial[order] for each in fractions for order in impulse_orders]
        found = [blocks(each, context.assumptions) for each in fractions]
        for place in places:
            row += [weight for own in found for weight in _coordinates(own[place], base)]
        rows.append(row)
    return ModeTable(unknowns, columns, rows, base)


def _real_modes(block: Block, root: str) -> list[Waveform]:
    """Roots r without a closed form are taken together: Σ rⁱ·(the mode of r) is real and has a rational transform."""
    if isinstance(block, Pole):
        return [Waveform.term(X**power, block.value) for power in range(len(block.coefficients))]
    modes = []
    if isinstance(block, Pair):
        poles = [pole.value for pole in block.poles()]
        for power in range(len(block.even)):
            upper, lower = (Waveform.term(X**power * fmpq(1, 2), pole) for pole in poles)
            modes += [Waveform.sum([upper, lower]), (lower - upper).scaled(J)]
        return modes
    _, multiplicity = block.fractions.factors[block.index]
    for power in range(multiplicity):
        for exponent in range(block.factor.degree()):
            polynomial = X**power * parameter(root) ** exponent
            modes.append(Waveform({None: {parameter(root): polynomial}}, roots={root: block.factor}))
    return modes


def _coordinates(block: Block, base: TimeBase) -> list[Scalar]:
    """The coefficients of a block's real modes, in the order of `_real_modes`."""
    if isinstance(block, Pole):
        return base.mode_polynomial(block.value, block.coefficients)
    if isinstance(block, Pair):
        upper, lower = (base.mode_polynomial(pole.value, pole.coefficients) for pole in block.poles())
        return [weight for a, b in zip(upper, lower) for weight in (a + b, J * (a - b))]
    q = block.factor
    mu = [Residue(c, q) for c in block.fractions.exact(block.index)]
    polynomial = base.mode_polynomial(Residue(X % q, q), mu)
    return [c.value[exponent] for c in polynomial for exponent in range(q.degree())]
