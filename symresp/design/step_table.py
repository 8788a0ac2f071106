"""The result of `step_info`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from flint import arb, fmpq

from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper
from symresp.numeric.balls import bits_for, to_mpmath
from symresp.printing.display import Shown, Table
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.numerals import Numerals
from symresp.scalars.precision import precision
from symresp.syntax import tree
from symresp.syntax.tree import Node

if TYPE_CHECKING:
    import mpmath
    import sympy

KEYS = (
    "RiseTime",
    "SettlingTime",
    "SettlingMin",
    "SettlingMax",
    "Overshoot",
    "Undershoot",
    "Peak",
    "PeakTime",
    "SteadyStateValue",
)
Found: TypeAlias = dict[str, arb | Node | str]  # by key: a ball, a formula, or why the metric does not exist
MetricValue: TypeAlias = "float | mpmath.mpf | sympy.Expr | None"


class Levels(NamedTuple):
    """The fractions of the final value at which the rise starts and ends, and half the settling band."""

    low: fmpq
    high: fmpq
    band: fmpq


@dataclass(frozen=True)
class Metric:
    """One metric of a step response. If it does not exist, it has a reason and no tree."""

    name: str
    tree: Node | None = None
    number: float | fmpq | None = None  # a fraction if digits were asked for, and None for a formula
    reason: str = ""


@dataclass(frozen=True)
class StepMetrics:
    """All the metrics of one response, in the order of `KEYS`."""

    metrics: tuple[Metric, ...]
    response: ExactSignal = field(compare=False)
    levels: Levels
    digits: int | None


def _metric(name: str, value: arb | Node | str, digits: int | None) -> Metric:
    if isinstance(value, str):
        return Metric(name, reason=value)
    if not isinstance(value, arb):
        return Metric(name, value)
    is_zero = value.contains(0)
    node = tree.ZERO if is_zero else Numerals(digits or DEFAULT_DIGITS)(value)
    if digits:
        return Metric(name, node, value.mid().fmpq())
    return Metric(name, node, 0.0 if is_zero else float(value))


def step_metrics(found: Found, digits: int | None, response: ExactSignal, levels: Levels) -> StepMetrics:
    """Build the metrics. Balls become floats, or fractions if digits are asked for, so printing needs no mpmath."""
    return StepMetrics(tuple(_metric(key, found[key], digits) for key in KEYS), response, levels, digits)


class StepInfo(Wrapper[StepMetrics], Shown, Mapping[str, MetricValue]):
    """The metrics by name. One that does not exist is None, and `reasons` says why."""

    @property
    def reasons(self) -> dict[str, str]:
        return {metric.name: metric.reason for metric in self._model.metrics if metric.reason}

    def __getitem__(self, key: str) -> MetricValue:
        metric = dict(zip(KEYS, self._model.metrics))[key]
        if isinstance(metric.number, fmpq):
            bits = bits_for(self._model.digits or DEFAULT_DIGITS)
            with precision(bits + metric.number.height_bits()):
                return to_mpmath(arb(metric.number), bits)
        if metric.tree is None or metric.number is not None:
            return metric.number
        return sympy_of(metric.tree, self._model.response.context)

    def __iter__(self) -> Iterator[str]:
        return iter(KEYS)

    def __len__(self) -> int:
        return len(KEYS)

    def __hash__(self) -> int:
        return hash(tuple(self.values()))

    def _shown(self, style: Style) -> Table:
        rows = []
        for metric in self._model.metrics:
            label = f"{metric.name} (%)" if metric.name.endswith("shoot") else metric.name
            rows.append((label, metric.tree or f"none: {metric.reason}"))
        return Table(("metric", "value"), tuple(rows))
