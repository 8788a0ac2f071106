"""A phase as a book writes it: a multiple of π, arctangents, and the lag of a delay."""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm
from typing import NamedTuple

from flint import fmpq

from symresp.errors import UnsupportedError
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.readability import effort
from symresp.scalars.elementary import angle
from symresp.scalars.field import Scalar, generators_of
from symresp.scalars.polynomials import coefficients_of, evaluate
from symresp.scalars.properties import PI, is_complex_generator, is_constant, real_and_imaginary
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.fractions import over
from symresp.syntax.tree import Node
from symresp.systems.frequency.axis import polynomial_at
from symresp.systems.frequency.delays import PhaseAt
from symresp.systems.frequency.phase import Arc


class _Angle(NamedTuple):
    """weight·atan2(rise, run), and the arc that it is a value of."""

    weight: int
    rise: Scalar
    run: Scalar
    arc: Arc | None = None
    is_acute: bool = False


def in_degrees(node: Node) -> Node:
    """A number of degrees, with its sign outside."""
    if isinstance(node, tree.Neg):
        return tree.Neg(tree.call("degrees", node.operand))
    return tree.call("degrees", node)


@dataclass(frozen=True)
class PhaseWriter:
    """Writes phases at one frequency."""

    frequency: Scalar
    assumptions: Assumptions
    number: Numerals

    def _angles(self, phase: PhaseAt) -> list[_Angle]:
        found = []
        for arc in phase.smooth.arcs:
            found.append(_Angle(arc.weight, evaluate(arc.rise, self.frequency), evaluate(arc.run, self.frequency), arc))
        for swing in phase.swings:
            real, imaginary = real_and_imaginary(swing.value)
            found.append(_Angle(swing.weight, imaginary, real, is_acute=swing.is_acute))
        if any(not x.rise and not x.run for x in found):
            raise UnsupportedError(
                "the phase cannot be found at a frequency where one of its terms vanishes; ask for a nearby one"
            )
        return found

    def _side_of_cut(self, x: _Angle) -> int:
        """On the negative real axis the angle is π, except at the frequency 0, where it is the limit from above."""
        if self.frequency or x.arc is None:
            return 1
        lowest = next((c for c in coefficients_of(x.arc.rise) if c), fmpq(1))
        return self.assumptions.sign(lowest) or 1

    def _half_turns(self, x: _Angle) -> fmpq | None:
        """The angle over π, if that is rational."""
        run = self.assumptions.sign(x.run)
        if not x.rise and run:
            return fmpq(0 if run > 0 else self._side_of_cut(x))
        if not x.run:
            rise = self.assumptions.sign(x.rise)
            return fmpq(rise, 2) if rise else None
        slope = x.rise / x.run
        if not run or any(map(is_complex_generator, generators_of([slope]))) or not is_constant(slope):
            return None
        share = angle("atan2", (slope * run, fmpq(run))) / PI
        return share if isinstance(share, fmpq) else None

    def _slope(self, x: _Angle) -> Node:
        """rise/run. Sines and cosines stay on their own side of the line, with no fractions before them."""
        if not any(map(is_complex_generator, generators_of([x.rise, x.run]))):
            return self.number(x.rise / x.run)
        sides = [self.number(x.rise), self.number(x.run)]
        ratios = [part for side in sides for part in tree.parts_of_kind(side, tree.Ratio)]
        multiple = lcm(*(int(ratio.bottom.value.p) for ratio in ratios if isinstance(ratio.bottom, tree.Number)))
        return min(over(*sides), over(self.number(x.rise * multiple), self.number(x.run * multiple)), key=effort)

    def _arctangent(self, x: _Angle) -> Node:
        """The plain arctan where the run is positive, with its sign outside."""
        if x.is_acute or (x.run and self.assumptions.sign(x.run) == 1):
            slope = self._slope(x)
            weight = -x.weight if isinstance(slope, tree.Neg) else x.weight
            return tree.multiply([tree.integer(weight), tree.call("atan", tree.unsigned(slope))])
        if x.arc is None:
            sides = [self.number(x.rise), self.number(x.run)]
        else:
            sides = [polynomial_at(p, self.frequency, self.number) for p in (x.arc.rise, x.arc.run)]
        return tree.multiply([tree.integer(x.weight), tree.call("atan2", *sides)])

    def write(self, phase: PhaseAt, degrees: bool) -> Node:
        offset = phase.smooth.offset
        terms = []
        for x in self._angles(phase):
            half_turns = self._half_turns(x)
            if half_turns is None and x.run and self.assumptions.sign(x.run) == -1:
                side = self.assumptions.sign(x.rise)
                offset += PI * (side or 0) * x.weight
                terms.append(self._arctangent(x._replace(rise=-x.rise, run=-x.run) if side else x))
            elif half_turns is None:
                terms.append(self._arctangent(x))
            else:
                offset += PI * half_turns * x.weight
        lag = -phase.smooth.delay * self.frequency
        if isinstance(lag / PI, fmpq):
            offset += lag
        else:
            terms.append(self.number(lag))
        if degrees and offset:
            return tree.add([in_degrees(self.number(offset * 180 / PI)), *terms])
        return tree.add([Numerals()(offset), *terms])
