"""The exact frequency response, and its parts as trees."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.degeneracy import may_vanish
from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import InvalidError, UndecidableError, UndefinedError, UnsupportedError
from symresp.model.context import Context
from symresp.model.system import Delayed, ExactSystem
from symresp.model.values import cleared, quasi_value, value_at
from symresp.printing.messages import describe
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.constants import read_value
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of, scalar_generators
from symresp.scalars.polynomials import evaluate
from symresp.scalars.properties import (
    PI,
    J,
    apparent_sign,
    conjugate,
    denominator,
    is_complex_generator,
    is_constant,
    is_real,
    real_and_imaginary,
)
from symresp.scalars.signs import NONZERO, POSITIVE, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import over
from symresp.syntax.tree import Node
from symresp.systems.frequency.axis import OnAxis, in_lowest_factors, square_root_tree
from symresp.systems.frequency.circle import HALF_TANGENT, circle_phase, on_axis
from symresp.systems.frequency.delays import PhaseAt, quasi_phase
from symresp.systems.frequency.magnitude import magnitude_tree
from symresp.systems.frequency.peak import Peak, peaks_of
from symresp.systems.frequency.phase import rational_phase
from symresp.systems.frequency.phase_trees import PhaseWriter

_FREQUENCY_NAMES = ("omega", "Omega", "w", "nu")


def _point(system: ExactSystem, frequency: Scalar) -> Scalar:
    """The pole of a sinusoid of this frequency: jω, or exp(jωT)."""
    base = system.base
    return base.pole_of_rate(J * frequency * base.time_unit, system.context.assumptions.sign)


@dataclass(frozen=True, eq=False)
class ExactFrequencyResponse:
    """The exact G(jω) at one frequency, which may have symbols. `frequency_response` builds it."""

    system: ExactSystem
    frequency: Scalar

    def __reduce__(self) -> tuple[type[ExactFrequencyResponse], tuple[ExactSystem, Scalar]]:
        """Leave out what is cached."""
        return ExactFrequencyResponse, (self.system, self.frequency)

    @property
    def context(self) -> Context:
        return self.system.context

    @cached_property
    def assumptions(self) -> Assumptions:
        """The system's assumptions, and also that a frequency with a symbol is positive."""
        known = self.context.assumptions
        return known if is_constant(self.frequency) else known.given([Condition(self.frequency, POSITIVE)])

    @property
    def is_swept(self) -> bool:
        """Whether the frequency has a symbol of its own, so that this describes all frequencies."""
        return bool(parameters_of([self.frequency]) - self.system.transform.parameters)

    @cached_property
    def point(self) -> Scalar:
        return _point(self.system, self.frequency)

    @cached_property
    def term(self) -> Delayed | None:
        """The one delay and the rational function in its lowest factors; None with several, or in discrete time."""
        transform = self.system.transform
        if self.system.base.is_discrete or transform.is_loop or len(transform.top.terms) > 1:
            return None
        delay, function = self.system.single_term("")
        return Delayed(delay, in_lowest_factors(function))

    @cached_property
    def value(self) -> Scalar:
        found = value_at(self.system.transform, self.point, self.assumptions.sign)
        assert found is not None
        return found

    @cached_property
    def _sides(self) -> tuple[Scalar, Scalar]:
        """top·conjugate(bottom) and |bottom|², whose quotient is the value."""
        top, bottom = (quasi_value(side, self.point, self.assumptions.sign) for side in cleared(self.system.transform))
        return (top * conjugate(bottom), bottom * conjugate(bottom)) if bottom else (self.value, fmpq(1))

    def part_tree(self, is_imaginary: bool, number: Numerals) -> Node:
        """The real or the imaginary part, over the squared size of the denominator."""
        above, below = self._sides if self.term is None else (self.value, fmpq(1))
        real, imaginary = real_and_imaginary(above)
        part = imaginary if is_imaginary else real
        if any(map(is_complex_generator, scalar_generators(below))):
            return over(number(part), number(below))
        if self.term is None or not part or not self.is_swept:
            return number(part / below)
        turning = tuple(
            (q, power) for q, power in self.term.function.bottom if not any(x.is_zero() for x in OnAxis.of(q))
        )
        divisor = RationalFunction(1, turning)
        size = magnitude_tree(divisor**2, self.frequency, self.assumptions, number)
        return over(number(part * evaluate(OnAxis.of(divisor.num).squared_size, self.frequency)), size)

    def magnitude_tree(self, number: Numerals) -> Node:
        if self.term is None:
            above, below = self._sides
            square = above * conjugate(above) / below
            return over(*(square_root_tree(x, self.assumptions, number) for x in (square, below)))
        function = self.term.function
        if self.value and self.is_swept:
            return magnitude_tree(function, self.frequency, self.assumptions, number)
        above, below = (evaluate(OnAxis.of(p).squared_size, self.frequency) for p in (function.num, function.den))
        return square_root_tree(above / below, self.assumptions, number)

    @cached_property
    def phase(self) -> PhaseAt:
        if not self.value and (self.frequency or not self.system.transform.top or self.term is None):
            raise InvalidError("the response is zero at this frequency, so it has no phase")
        if self.term is not None:
            return PhaseAt(rational_phase(self.term.function, self.term.delay, self.assumptions))
        if self.system.base.is_discrete and self.frequency:
            function = in_lowest_factors(self.system.rational("the phase"))
            return circle_phase(function, self.frequency, self.system.base.time_unit, self.assumptions)
        if not self.frequency:
            return PhaseAt(rational_phase(RationalFunction(self.value), fmpq(0), self.assumptions))
        top, bottom = (quasi_phase(side, self.frequency, self.assumptions) for side in cleared(self.system.transform))
        return top + bottom.times(-1)

    def phase_tree(self, number: Numerals, degrees: bool = False) -> Node:
        """The tree of the phase in radians. With `degrees`, a multiple of π is written in degrees."""
        positive = self.assumptions.given([Condition(parameter(HALF_TANGENT), POSITIVE)])
        node = PhaseWriter(self.frequency, positive, number).write(self.phase, degrees)
        half_angle = scalar_tree(self.frequency * self.system.base.time_unit / 2)
        return tree.rename(node, {HALF_TANGENT: tree.call("tan", half_angle)})

    @property
    def has_phase_formula(self) -> bool:
        try:
            self.phase_tree(Numerals())
        except (InvalidError, UndecidableError, UnsupportedError):
            return False
        return True

    @property
    def phase_conditions(self) -> list[Condition]:
        """What the formula of the phase takes for granted."""
        divisors = [*self.phase.smooth.divisors, *(denominator(swing.value) for swing in self.phase.swings)]
        conditions = [Condition(x, NONZERO) for x in may_vanish(divisors, self.assumptions)]
        if self.system.base.is_discrete and not is_constant(self.frequency):
            conditions.append(Condition(PI - self.frequency * self.system.base.time_unit, POSITIVE))
        return conditions

    @cached_property
    def on_axis(self) -> RationalFunction:
        """A function with the same magnitudes along the imaginary axis."""
        if self.system.base.is_discrete:
            return on_axis(self.system.rational("the peak"))
        if self.term is None:
            raise UnsupportedError("the peak of a sum of delays has no closed form; plot the frequency response for it")
        return self.term.function

    @cached_property
    def peaks(self) -> list[Peak]:
        """The peaks of the magnitude of `on_axis`, with its gain left out."""
        return peaks_of(self.on_axis, self.context.assumptions)


def frequency_response(system: ExactSystem, frequency: object) -> ExactFrequencyResponse:
    """The response at a frequency as the user gave it. For None, use a symbol that the system does not have."""
    scope = Scope(system.context)
    if frequency is None:
        frequency = next((name for name in _FREQUENCY_NAMES if name not in scope.parameters), "omega_f")
    if isinstance(frequency, str) and any(unit in frequency for unit in ("Hz", "hertz")):
        raise InvalidError("the frequency is in radians per unit of time, not in hertz; for 50 Hz, write 2 pi*50")
    value = read_value(frequency, scope)
    return response_at(ExactSystem(system.transform, scope.context), value)


def response_at(system: ExactSystem, frequency: Scalar) -> ExactFrequencyResponse:
    """The frequency must be real and not negative, and no pole may lie there."""
    if not is_real(frequency) or (system.context.assumptions.sign(frequency) or apparent_sign(frequency)) < 0:
        raise InvalidError(
            f"a frequency must be real and not negative, unlike {describe(frequency)}; for any other point, use G(s0)"
        )
    if value_at(system.transform, _point(system, frequency), system.context.assumptions.sign) is None:
        raise UndefinedError(f"the response is infinite at the frequency {describe(frequency)}, at a pole")
    return ExactFrequencyResponse(system, frequency)
