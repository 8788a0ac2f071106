"""The quantities of a test of stability, of step metrics, of a table of jumps and of an optimal controller."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from flint import fmpq

from symresp.algebra.stability import Location
from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Either, Given, Quantity
from symresp.checking.quantities.regions import EVERYWHERE, NOWHERE, RegionQuantity, region_of
from symresp.checking.quantities.signals import signal_quantity, start_value
from symresp.checking.quantities.words import Fact
from symresp.checking.verdict import Verdict, together
from symresp.design.controllers import PidTracking, Reduction, Tracking
from symresp.design.metrics import step_info
from symresp.design.step_table import Metric, StepMetrics
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.model.jumps import JumpTable
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Domain
from symresp.printing.display import Printable, latex_of, text_of
from symresp.printing.style import PLAIN
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_text
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Node
from symresp.systems.stability import ExactStability
from symresp.systems.transfer import TransferFunction
from symresp.topics.quantities.roots import define_poles, define_roots
from symresp.topics.quantities.values import STABLE, UNSTABLE, of_region

_METRICS = {  # the letters, the words and the unit of each
    "RiseTime": ("t_r T_r", "rise time", "s"),
    "SettlingTime": ("t_s T_s", "settling time", "s"),
    "SettlingMin": ("", "settling min", ""),
    "SettlingMax": ("", "settling max", ""),
    "Overshoot": ("M_p", "overshoot, percent overshoot, percentage overshoot, maximum overshoot, OS, PO, %OS", "%"),
    "Undershoot": ("", "undershoot, percent undershoot", "%"),
    "Peak": ("y_max y_p c_max", "peak, peak value", ""),
    "PeakTime": ("t_p T_p", "peak time, time to peak", "s"),
    "SteadyStateValue": ("y_ss c_ss", "steady state value, steady state, final value, DC gain", ""),
}


def as_printed(result: Printable) -> Callable[[], list[str]]:
    """A result in text and in LaTeX."""
    return lambda: [text_of(result, PLAIN), latex_of(result, PLAIN)]


def _marginal(model: ExactStability) -> Quantity:
    if model.parameters:
        raise UnsupportedError("marginal stability is checked for a system without parameters")
    factors = model.system.over_denominator.factored.bottom
    places = [(model.system.base.locate(q, model.context.assumptions), power) for q, power in factors]
    grows = any(place is Location.OTHER or (place is Location.AXIS and power > 1) for place, power in places)
    found = "stable" if model.verdict else "unstable" if grows else "marginally stable"
    return Fact("the condition", found == "marginally stable", found)


def of_stability(model: ExactStability, assume: Assume) -> Quantities:
    """Where a system is stable, in words or as a region of its parameters."""
    scope = read_assumptions(assume, Scope(model.context))
    region, text = (EVERYWHERE, "that it is stable") if model.verdict else (NOWHERE, "that it is not stable")
    solved = None
    if model.verdict is None:
        node = model.condition_tree(Numerals())
        region, text = [[[condition] for condition in model.conditions or ()]], to_text(node)
        with suppress(SymrespError):
            solved = None if tree.has_decimals(node) else region_of(node, Scope(scope.context))
    known = of_region(RegionQuantity("the condition", region, text, "stable", solved), scope.context, STABLE, UNSTABLE)
    known.describe("marginally stable, critically stable, neutrally stable", partial(_marginal, model))
    define_roots(known, lambda: model.polynomial)
    define_poles(known, model.system.transform)
    return known


class Unnamed(Quantity):
    """The subject of a problem that has several numbers, so that an answer must name the one that it gives."""

    def __init__(self, name: str, example: str) -> None:
        self.name, self._example = name, example

    def judge(self, formula: Answer) -> Verdict:
        raise InvalidError(f"say which quantity this is, as in {self._example}")


def _metric(metric: Metric) -> Quantity:
    name, unit = _metric_name(metric), _METRICS[metric.name][2]
    if metric.tree is None:
        raise UnsupportedError(metric.reason)
    if metric.number is None:
        return NumberQuantity(name, TrueNumber(metric.tree), unit)
    return NumberQuantity.near(name, fmpq(*float(metric.number).as_integer_ratio()), unit)


def _metric_name(metric: Metric) -> str:
    return "the " + _METRICS[metric.name][1].partition(",")[0]


def _as_books_define(metric: Metric, metrics: StepMetrics, is_letter: bool) -> Quantity:
    """Some books time the rise from 0 to 100 %, and some write M_p for the peak itself."""
    own = _metric(metric)
    with suppress(SymrespError):
        if metric.name == "Overshoot" and is_letter:
            return Either(own, _metric(next(x for x in metrics.metrics if x.name == "Peak")))
        if metric.name == "RiseTime":
            whole = model_of(step_info(Signal(metrics.response), RiseTimeLimits=(0, 1)))
            return Either(own, _metric(next(x for x in whole.metrics if x.name == metric.name)))
    return own


def of_metrics(metrics: StepMetrics) -> Quantities:
    """Any one metric is an answer."""
    y, subject = metrics.response, Unnamed("a metric", "overshoot = … or t_s = …")
    known = Quantities(y.context, subject, [[_metric_name(x)] for x in metrics.metrics], Domain.NEITHER)
    for metric in metrics.metrics:
        letters, words, _ = _METRICS[metric.name]
        known.define(letters, partial(_as_books_define, metric, metrics, is_letter=True))
        known.describe(words, partial(_as_books_define, metric, metrics, is_letter=False))
    known.define("y c", partial(signal_quantity, "y", y), Domain.TIME)
    define_poles(known, y.transform * y.transform.monomial(1))
    return known


class _Jumping(Quantity):
    """The signal of a table of jumps, of which only the values on either side of one instant are known."""

    name = "the values after the jump"

    def __init__(self, table: JumpTable) -> None:
        self._table = table

    def _value(self, order: int, is_before: bool = False) -> NumberQuantity:
        rows = self._table.rows
        if order >= len(rows) or rows[order].rest != tree.ZERO:
            raise InvalidError(f"the table has {len(rows)} values in closed form, but the answer has {order + 1}")
        row = rows[order]
        name = to_text(Applied(row.name, order, Constant("0-" if is_before else "0+")))
        if self._table.time:
            name = f"{to_text(Applied(row.name, order))} after the jump"
        if is_before:
            return replace(NumberQuantity.of(name, row.before), is_stated=True)
        return start_value(name, row.after, row.before)

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        if not isinstance(node, Applied) or node.argument not in (None, tree.ZERO, Constant("0+"), Constant("0-")):
            return None
        if self._table.time and node.argument is not None:
            return None
        return self._value(node.order, node.argument == Constant("0-"))

    def parts(self, formula: Answer) -> list[Given]:
        values = tree.children(formula.node) if tree.is_call(formula.node, "list") else (formula.node,)
        return [Given(self._value(order), formula.with_node(value)) for order, value in enumerate(values)]

    def judge(self, formula: Answer) -> Verdict:
        return together(quantity.judge(value) for quantity, value in self.parts(formula))


def of_jumps(table: JumpTable) -> Quantities:
    """An answer may give any of the values."""
    signal = _Jumping(table)
    known = Quantities(table.context, signal, [[]])
    known.define(f"{table.rows[0].name} y", lambda: signal, Domain.TIME)
    return known


def of_tracking(tracking: Tracking) -> Quantities:
    """The controller, or its gains, and the error that it leaves."""
    best = model_of(tracking)

    def transform(symbol: str, system: TransferFunction) -> Quantity:
        return signal_quantity(symbol, exact_signal(model_of(system).transform, best.context), is_transform=True)

    controller, series = transform("c", tracking.controller), transform("g_r", tracking.system)
    subject = series if isinstance(tracking, Reduction) else controller
    known = Quantities(best.context, subject, [[subject.name], ["K_p", "K_i", "K_d"]], Domain.FREQUENCY)
    known.define("C", lambda: controller, Domain.FREQUENCY)
    known.define("G_r", lambda: series, Domain.FREQUENCY)
    known.define("J", partial(NumberQuantity.of, "J", best.cost))
    for power, letter in enumerate("ipd") if isinstance(tracking, PidTracking) else ():
        known.define(
            f"K_{letter} K_{letter.upper()}", partial(NumberQuantity.of, f"K_{letter}", best.coefficients[power])
        )
    return known
