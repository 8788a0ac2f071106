"""From a transform in s to one in z, by each of the usual methods."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.factoring import Factors, merge, pair_conjugates
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE
from symresp.model.terms import Mode, Term
from symresp.model.waveform import Waveform, shifted
from symresp.scalars.field import Scalar, multiply
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, evaluate, poly

_VARIABLE = RationalFunction.of(X)
_DIFFERENCE = RationalFunction.of(X - 1, X)  # 1 - 1/z


@dataclass(frozen=True)
class Sampling:
    """A path whose delay is a whole number of periods less the lead. The methods leave those periods out."""

    function: RationalFunction  # of s
    context: Context  # of continuous time
    period: Scalar
    lead: Scalar = fmpq(0)

    def _modes(self, function: RationalFunction) -> Iterator[tuple[Mode, int]]:
        """Each mode of a function, and the multiplicity of its pole."""
        term = Term.of(function, self.context)
        for index, (_, multiplicity) in enumerate(term.fractions.factors):
            modes = term.modes(index)
            if modes is None:
                raise UnsupportedError(
                    "some poles or zeros have no closed form, so exp(pT) has none; "
                    "give the system in factors with rounded roots, or use the method tustin"
                )
            yield from ((mode, multiplicity) for mode in modes)

    def _samples(self, function: RationalFunction) -> RationalFunction:
        """The z-transform of the samples of a strictly proper function's inverse: the modified z-transform."""
        base = self.context.base
        waves = []
        for mode, _ in self._modes(function):
            (early,) = shifted({mode.pole: mode.polynomial}, self.lead, base).values()
            in_index = evaluate(early, poly([0, self.period]))
            waves.append(Waveform.term(in_index, base.growth(mode.pole, self.period)))
        return Waveform.sum(waves).transform(DISCRETE).undelayed

    def _require_degree(self, least: int, method: str) -> None:
        if self.function.relative_degree < least:
            kind = "strictly proper" if least else "proper"
            raise InvalidError(f"{method} needs a {kind} system, as an impulse has no samples; use the method tustin")

    def _require_whole_delay(self, method: str) -> None:
        if self.lead:
            raise UnsupportedError(f"{method} needs a delay that is a multiple of the sample time; use the method zoh")

    def zero_order_hold(self) -> RationalFunction:
        """The step response is right at the samples."""
        self._require_degree(0, "a hold")
        return self._samples(self.function / _VARIABLE) * _DIFFERENCE

    def first_order_hold(self) -> RationalFunction:
        """The input runs straight from sample to sample, so the ramp response is right at the samples."""
        self._require_degree(0, "a hold")
        return (self._samples(self.function / _VARIABLE**2) * _DIFFERENCE**2 * _VARIABLE).scaled(1 / self.period)

    def impulse_invariance(self) -> RationalFunction:
        """The impulse response is the period times the samples of the continuous one."""
        self._require_degree(1, "impulse invariance")
        return self._samples(self.function).scaled(self.period)

    def tustin(self) -> RationalFunction:
        """Sample by Tustin's rule, putting s = (2/T)(z - 1)/(z + 1) into each factor."""
        self._require_whole_delay("Tustin's method")

        def mapped(factor: Poly) -> RationalFunction:
            cleared: Poly = ZERO
            for k, c in enumerate(reversed(coefficients_of(factor))):
                cleared = cleared * (X - 1) * (2 / self.period) + (X + 1) ** k * c
            return RationalFunction.of(cleared)

        factors = [RationalFunction(self.function.gain), RationalFunction.of(X + 1) ** self.function.relative_degree]
        factors += [mapped(factor) ** power for factor, power in self.function.top]
        factors += [mapped(factor) ** -power for factor, power in self.function.bottom]
        return RationalFunction.product(factors)

    def _matched_factors(self, factors: Factors) -> tuple[Factors, Scalar]:
        """z - exp(pT) for each root p, and the limit of Π(s - p)/Π(z - exp(pT)) at low frequency."""
        matched = []
        ratios = []
        for mode, multiplicity in self._modes(RationalFunction(1, (), factors)):
            image = self.context.base.growth(mode.pole, self.period)
            if mode.pole and image == 1:
                raise InvalidError("a pole or zero is mapped to z = 1, so no gain matches; change the sample time")
            matched.append((poly([-image, 1]), multiplicity))
            ratio = mode.pole / (image - 1) if mode.pole else 1 / self.period
            ratios.append(ratio**multiplicity)
        return pair_conjugates(merge(matched)), multiply(ratios)

    def matched_poles(self) -> RationalFunction:
        """Map poles and zeros to exp(pT), and all but one zero at infinity to -1. Keep the low-frequency gain."""
        self._require_whole_delay("matching poles")
        self._require_degree(0, "matching poles")
        zeros, zero_ratio = self._matched_factors(self.function.top)
        poles, pole_ratio = self._matched_factors(self.function.bottom)
        at_infinity = max(self.function.relative_degree - 1, 0)
        gain = self.function.lead * zero_ratio / pole_ratio / 2**at_infinity
        return RationalFunction(gain, merge([*zeros, (X + 1, at_infinity)]), poles)


METHODS: dict[str, Callable[[Sampling], RationalFunction]] = {
    "zoh": Sampling.zero_order_hold,
    "foh": Sampling.first_order_hold,
    "impulse": Sampling.impulse_invariance,
    "tustin": Sampling.tustin,
    "matched": Sampling.matched_poles,
}
