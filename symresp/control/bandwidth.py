"""The bandwidth: the first frequency at which the gain has dropped to half power, or by some decibels."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.caching import cached_property
from symresp.control.analysis import Report, read_system
from symresp.control.loop import AxisAnalysis
from symresp.errors import InvalidError
from symresp.model.system import ExactSystem
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable
from symresp.reading.arguments import Assume, Expression, SampleTime, SystemLike
from symresp.reading.constants import read_scalar
from symresp.reading.scope import Scope
from symresp.scalars.elementary import exp, log, power
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import constant_sign, is_constant, is_real
from symresp.syntax.tree import Name
from symresp.systems.numbers.roots import positive_roots
from symresp.systems.numbers.values import INFINITY, Value
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

BANDWIDTH = Name("omega_b")
_HIGHEST_RADICAL = 12


@dataclass(frozen=True, eq=False)
class ExactBandwidth(AxisAnalysis):
    """The drop is measured from the gain for a constant input."""

    share: Scalar = fmpq(1, 2)  # of |G(0)|², that is left

    def __post_init__(self) -> None:
        if not self.function or not self.at_start:
            size = "infinite" if self.function and self.at_start is None else "zero"
            raise InvalidError(f"the DC gain is {size}, so there is no level from which to measure a bandwidth")

    @cached_property
    def excess(self) -> Poly:
        """A polynomial in x that vanishes where the gain has dropped so far."""
        above, below = self.axis.above, self.axis.below
        return above * (1 / above[0]) - below * (self.share / below[0])

    @cached_property
    def value(self) -> Value:
        found = positive_roots(self.excess, self.assumptions)
        is_at_end = self.excess.degree() < self.axis.below.degree()
        return self.frequency(found[0] if found else INFINITY) if found or is_at_end else INFINITY

    def lines(self, write: ValueWriter) -> list[Printable]:
        return [write.statement(BANDWIDTH, self.value)]


class Bandwidth(Report[ExactBandwidth]):
    """A bandwidth, for print."""


def bandwidth_of(system: ExactSystem, dbdrop: Expression | None) -> Bandwidth:
    """The bandwidth as a result that prints."""
    if dbdrop is None:
        return Bandwidth(ExactBandwidth(system))
    drop = read_scalar(dbdrop, Scope())
    if not drop or not is_constant(drop) or not is_real(drop):
        raise InvalidError(f"dbdrop must be a real number of decibels other than 0, not {dbdrop!r}")
    exponent = -drop * constant_sign(drop) / 10
    is_surd = isinstance(exponent, fmpq) and exponent.q <= _HIGHEST_RADICAL
    return Bandwidth(ExactBandwidth(system, power(fmpq(10), exponent) if is_surd else exp(exponent * log(fmpq(10)))))


def bandwidth(
    G: SystemLike, dbdrop: Expression | None = None, *, assume: Assume = None, dt: SampleTime = None
) -> sympy.Expr:
    """The first frequency at which the gain of G is at half power, or `dbdrop` decibels below the DC gain; or ∞.

    >>> import symresp as sr
    >>> sr.bandwidth("2/(s+3)")
    3
    """
    model = model_of(bandwidth_of(read_system(G, assume, dt), dbdrop))
    return model.value.in_sympy(model.context)
