"""A finite impulse response with symmetric or antisymmetric taps: a delay times a real amplitude."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from flint import arb, fmpq, fmpq_poly

from symresp.algebra.stability import Location
from symresp.numeric.trees import ball_value
from symresp.printing.values.numerals import Numerals
from symresp.scalars.elementary import angle
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Node, Relation
from symresp.systems.frequency.exact import ExactFrequencyResponse


@dataclass(frozen=True)
class LinearPhase:
    """G = exp(-j·lag·Ω)·amplitude(Ω), times j if the taps are antisymmetric. Ω is the frequency times the period."""

    response: ExactFrequencyResponse
    taps: list[fmpq]
    lag: fmpq  # in samples

    @property
    def is_antisymmetric(self) -> bool:
        return self.taps[0] != self.taps[-1]

    @property
    def _angle(self) -> Scalar:
        return self.response.frequency * self.response.system.base.time_unit

    def amplitude(self, number: Numerals) -> tuple[fmpq, Node]:
        """The amplitude as a number times a sum of cosines, or of sines, that begins with a positive term."""
        middle = fmpq(len(self.taps) - 1, 2)
        weights = {
            middle - k: tap * (1 if k == middle else 2) for k, tap in enumerate(self.taps) if k <= middle and tap
        }
        gain = fmpq(1) if number.decimal else reduce(fmpq.gcd, weights.values(), fmpq(0))
        gain *= 1 if weights[min(weights)] > 0 else -1
        wave = "sin" if self.is_antisymmetric else "cos"
        terms = []
        for multiple in sorted(weights):
            function = tree.call(wave, Numerals()(multiple * self._angle)) if multiple else tree.ONE
            terms.append(tree.multiply([number(weights[multiple] / gain), function]))
        return gain, tree.add(terms)

    def magnitude_tree(self, number: Numerals) -> Node:
        gain, waves = self.amplitude(number)
        return times(number(abs(gain)), tree.call("abs", waves))

    def _zeros(self) -> list[Scalar] | None:
        """The angles of the zeros on the upper half of the unit circle, rising; None if one has no closed form."""
        found: list[Scalar] = []
        system = self.response.system
        for factor, _ in fmpq_poly(self.taps).factor()[1]:
            q = factor / factor.leading_coefficient()
            order = q.numer().is_cyclotomic() if q.denom() == 1 else 0
            if order:
                found += [PI * fmpq(2 * k, order) for k in range(1, (order + 1) // 2) if fmpq(k, order).q == order]
            elif q.degree() == 2 and system.base.locate(q, system.context.assumptions) is Location.AXIS:
                found.append(angle("acos", (-q[1] / 2,)))
            elif q.degree() > 2 and q.coeffs() == q.coeffs()[::-1]:
                return None
        return sorted(found, key=lambda x: enclose(x).real.mid())

    @precision(128)
    def phase_tree(self, number: Numerals) -> Node | None:
        """A straight line between the zeros, with the general formula's jumps. None if a zero has no closed form."""
        zeros, system = self._zeros(), self.response.system
        if zeros is None:
            return None
        general = ExactFrequencyResponse(system, parameter("omega") / system.base.time_unit).phase_tree(Numerals())
        edges = [fmpq(0), *zeros, PI]
        lines = []
        for low, high in pairwise(edges):
            inside = enclose(low + high).real / 2
            offset = ball_value(general, {"omega": inside}).real + inside * self.lag
            quarters = round(float(2 * offset / arb.pi()))
            lines.append(tree.add([Numerals()(PI * fmpq(quarters, 2)), number(-self.lag * self._angle)]))
        if not zeros:
            return lines[0]
        variable, ends = number(self._angle), [Numerals()(edge) for edge in edges]
        ranges = [Relation((low, variable, high), ("<", "<")) for low, high in pairwise(ends)]
        return tree.call("piecewise", *(part for piece in zip(lines, ranges) for part in piece))


def linear_phase(response: ExactFrequencyResponse) -> LinearPhase | None:
    """The response in that form, if it is swept and its taps are rational numbers with a symmetry."""
    system = response.system
    if not system.base.is_discrete or not response.is_swept or system.transform.parameters or not response.value:
        return None
    function = system.transform.undelayed.reduced
    top, bottom = function.num, function.den
    if not isinstance(top, fmpq_poly) or not isinstance(bottom, fmpq_poly) or any(bottom.coeffs()[:-1]):
        return None
    taps = (top / bottom.leading_coefficient()).coeffs()[::-1]
    while not taps[-1]:
        taps.pop()
    if len(taps) < 2 or taps[::-1] not in (taps, [-tap for tap in taps]):
        return None
    return LinearPhase(response, taps, function.relative_degree + fmpq(len(taps) - 1, 2))
