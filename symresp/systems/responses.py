"""The response of a transfer function, and its jumps."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError
from symresp.model.jumps import JumpTable, rows_at_origin
from symresp.model.origin import Origin, ResponseSplit, initial_terms
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.transform import NOTHING, Transform
from symresp.model.waveform import value_at
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import Input
from symresp.reading.lists import read_values
from symresp.reading.scope import Scope
from symresp.reading.series import Laurent, at_infinity
from symresp.reading.transforms import read_transform, transform_tree_of
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import coefficients_of, poly
from symresp.signals.jumps import rows_at


def padded(values: list[Scalar], count: int) -> list[Scalar]:
    """The values, and zeros for those that are left out."""
    return [*values, *(fmpq(0) for _ in range(count - len(values)))]


def read_initial(system: ExactSystem, values: object, scope: Scope) -> list[Scalar]:
    """Read initial values, as many as the system's order. A loop has no order, and takes only zeros."""
    given = read_values(values, scope, "the initial values")
    if system.transform.is_loop and not any(given):
        return given
    order = system.over_denominator.order
    if len(given) > order:
        raise InvalidError(f"{len(given)} initial values are given, but the system has order {order}")
    return padded(given, order)


def free_transform(system: ExactSystem, before: list[Scalar], source: Input) -> Transform:
    """The transform of what the time before 0 leaves behind."""
    if not any(before) and not source.has_past:
        return NOTHING
    if system.base.is_discrete:
        return _after_samples(system, before, source)
    terms = initial_terms(system.over_denominator.den, before)
    if source.has_past:
        numerator = system.rational("an input that is not zero before t = 0").num
        terms -= initial_terms(numerator, source.before_zero(numerator.degree()))
    return Transform.of(RationalFunction.of(terms) * system.over_denominator)


def _after_samples(system: ExactSystem, before: list[Scalar], source: Input) -> Transform:
    """The response to y[-1], y[-2], …. A delay by k brings in the samples back to -k, as z, z², …."""
    function = system.rational("an initial value")
    order = function.order
    terms = -function.den * poly([0, *before])
    if source.has_past and source.wave is not None:
        past = [value_at(source.wave.lasting, fmpq(-k), system.base) for k in range(1, order + 1)]
        terms += function.num * poly([0, *past])
    within_reach = poly(coefficients_of(terms)[: order + 1])
    return Transform.of(RationalFunction.of(within_reach) * system.over_denominator)


def response(
    system: ExactSystem, source: Input, before: list[Scalar], until: Scalar | None, scope: Scope
) -> ExactSignal:
    """The response to an input from the values at 0⁻."""
    end = scope.earliest([until, source.until])
    origin = None
    if not system.transform.is_loop and not system.base.is_discrete:
        origin = Origin(tuple(coefficients_of(system.over_denominator.den)), tuple(before))
    split = ResponseSplit(free_transform(system, before, source), system.transform * source.transform, origin)
    return exact_signal(split, scope.context, end, source.forcing)


@dataclass(frozen=True)
class JumpProblem:
    """A system, its input, and the values of its output on one side of 0."""

    system: ExactSystem
    source: Input
    input_transform: object  # as given in place of the input; it need not be rational
    values: list[Scalar]
    are_after: bool

    @property
    def _count(self) -> int:
        """The number of rows."""
        transform = self.system.transform
        order = transform.undelayed.order if transform.is_loop else len(self.values)
        return max(order, 1)

    def _driven_series(self, scope: Scope) -> Laurent:
        """The expansion at infinity of what the input gives, its past included."""
        transform = self.system.transform
        if self.input_transform is None:
            series = (transform * self.source.transform).undelayed.at_infinity(-self._count)
        else:
            node = transform_tree_of(self.input_transform, scope)
            series = at_infinity(node, self._count, scope, transform.undelayed)
        past = free_transform(self.system, [], self.source)
        for power, coefficient in past.undelayed.at_infinity(-self._count).items():
            series[power] = series.get(power, 0) + coefficient
        return series

    def table_at(self, time: Scalar, scope: Scope) -> JumpTable:
        """The jumps at a time: each value at 0⁻ carries over, and the input adds to it (Herman 1968, eq. 22)."""
        system = self.system
        series = self._driven_series(scope)
        changes = [series.get(-1 - order, fmpq(0)) for order in range(self._count)]
        before = padded(self.values, self._count)
        if self.are_after and (system.transform.is_loop or system.over_denominator.order):
            before = [value - change for value, change in zip(before, changes)]
        if not scope.delay(time):
            for order, value in enumerate(before):
                series[-1 - order] = value + changes[order]
            return JumpTable(rows_at_origin("y", series, before), scope.context, fmpq(0))
        driving = self.source.transform
        if self.input_transform is not None:
            driving = read_transform(self.input_transform, scope)
        transform = free_transform(system, before, self.source) + system.transform * driving
        y = exact_signal(transform, scope.context, time)
        rows = rows_at("y", y.known, time, self._count, scope)
        return JumpTable(rows, scope.context, time)
