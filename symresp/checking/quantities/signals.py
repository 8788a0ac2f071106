"""A signal or its transform as a quantity, with its derivatives, its shifts and its values."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.numbers import TrueNumber
from symresp.checking.families.solution import Solution, looks_like_constant
from symresp.checking.families.unknowns import Unknowns
from symresp.checking.quantities.convergence import convergence_verdict
from symresp.checking.quantities.numbers import NumberQuantity, require_unit
from symresp.checking.quantities.quantity import Either, Given, Quantity
from symresp.checking.verdict import Finding, Verdict, together, undone
from symresp.equations.values import value_at
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.printing.messages import describe, quote
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.values.transforms import quotient_tree
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.precision import precision
from symresp.signals.parts import final_value
from symresp.syntax import tree
from symresp.syntax.arrays import has_array
from symresp.syntax.tree import Applied, Call, Constant, Node

_BEFORE, _AFTER, _END = Constant("0-"), Constant("0+"), Constant("inf")


def signal_quantity(symbol: str, y: ExactSignal, is_transform: bool = False, is_stated: bool = False) -> SignalQuantity:
    """A signal that is judged on its own."""
    return SignalQuantity(Solution(Unknowns({symbol: y}), is_part=True), symbol, is_transform, is_stated)


@dataclass(frozen=True, eq=False)
class SignalQuantity(Quantity):
    """One signal of a solution, in time or as its transform."""

    solution: Solution
    symbol: str
    is_transform: bool = False
    stated: bool = False  # the problem states it in time
    shows_variable: bool = False  # it was written y(t) or Y(s), so that a formula in the other variable is no answer
    unsure_start: int = 0  # for a derivative or a shift: so many impulses or samples at the start may be left out

    @property
    def name(self) -> str:  # type: ignore[override]
        base, symbol = self.signal.base, self.symbol + self.solution.subscript
        if self.is_transform:
            return to_text(Applied(symbol[0].upper() + symbol[1:], 0, base.frequency))
        return to_text(Applied(symbol, 0, base.time))

    @property
    def is_stated(self) -> bool:  # type: ignore[override]
        return self.stated and not self.is_transform

    @property
    def signal(self) -> ExactSignal:
        """The signal, or one member if it is a family."""
        return self.solution.unknowns.truths[self.symbol].signal

    def _one_signal(self) -> ExactSignal:
        if not self.solution.is_one_signal:
            raise UnsupportedError(f"{self.name} is not fixed here; give all conditions and inputs")
        return self.signal

    def transformed(self, is_transform: bool) -> Quantity:
        return replace(self, is_transform=is_transform, shows_variable=True)

    def prepare(self) -> None:
        self.solution.prepare()

    def exact(self) -> Node:
        y = self._one_signal()
        if self.is_transform:
            return quotient_tree(y.transform, y.base, Numerals(), "tidy")
        if y.is_endless or y.until is not None:
            raise UnsupportedError(f"{self.name} has no one formula to put in; give it alone on one side")
        return formula_of(y, EXACT.but(where=False)).node

    # Judging

    def parts(self, formula: Answer) -> list[Given]:
        is_discrete, typing = self.signal.base.is_discrete, formula.typing
        is_whole_sequence = is_discrete and self.shows_variable and not typing.goes_on
        if typing.is_listing and has_array(formula.node) and not formula.is_transform and not is_whole_sequence:
            return self._first_values(formula)
        is_transform = formula.is_transform != bool(typing.operator)
        if is_transform == self.is_transform:
            return [Given(self, formula)]
        if self.shows_variable and tree.mentions(formula.node, formula.variable.name):
            raise UnsupportedError(f"{self.name} is said to equal a function of {formula.variable.name}")
        return [Given(replace(self, is_transform=is_transform), formula)]

    def _first_values(self, formula: Answer) -> list[Given]:
        """A list gives the derivatives at 0⁺, or the first samples."""
        values = [x for row in tree.children(formula.node) for x in (tree.children(row) if has_array(row) else [row])]
        is_discrete = self.signal.base.is_discrete
        places = (
            Applied("", 0, tree.integer(k)) if is_discrete else Applied("", k, _AFTER) for k in range(len(values))
        )
        numbers = (replace(self._value(place, formula.scope), is_stated=False) for place in places)
        return [Given(number, formula.with_node(value)) for number, value in zip(numbers, values)]

    @property
    def group(self) -> Hashable:
        return self.solution, self.is_transform

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group([Given(self, formula)])

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        formulas: dict[str, list[Answer]] = {}
        regions = []
        for quantity, formula in given:
            assert isinstance(quantity, SignalQuantity)
            if isinstance(formula.node, Call) and formula.node.function == "region":
                node, region = formula.node.arguments
                formula = formula.with_node(node)
                regions.append(convergence_verdict(formula.with_node(region), quantity.signal))
            self._refuse_foreign_constant(formula)
            if not quantity.is_transform:
                require_unit(formula.typing.unit, quantity.signal.unit, quantity.name)
            formulas.setdefault(quantity.symbol, []).append(formula)
        verdict = self.solution.verdict(formulas)
        if not verdict and self.unsure_start and all(self._differs_only_at_start(x.formula) for x in given):
            verdict = Verdict("correct", "proved equal, apart from the very start.")
        if verdict.verdict == "wrong" and all(map(_holds_on_its_range, given)):
            verdict = undone(
                Verdict("correct", "proved equal on its range."), "its range leaves out a part of the signal"
            )
        absent = [name for name in self.solution.unknowns.asked if name not in formulas]
        if absent and not self.is_transform:
            verdict = undone(verdict, f"it does not give {', '.join(absent)}; if one unknown is enough, pick it")
        return together([verdict, *regions])

    def _refuse_foreign_constant(self, formula: Answer) -> None:
        foreign = sorted(formula.names - formula.scope.parameters - formula.scope.base.variables)
        is_constant = self.solution.is_response and all(map(looks_like_constant, foreign))
        if foreign and not is_constant and not tree.mentions(formula.node, formula.variable.name):
            names = ", ".join(foreign)
            raise InvalidError(
                f"the answer is not a function of {formula.variable.name}, and the problem has no {names}"
            )

    def _differs_only_at_start(self, formula: Answer) -> bool:
        with suppress(*OUT_OF_REACH):
            return not formula.is_transform and differs_only_at_start(formula, self.signal.transform, self.unsure_start)
        return False

    # What is derived from it

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        if not isinstance(node, Applied):
            return None
        base, argument = self.signal.base, node.argument
        if argument is not None and argument in (base.time, base.frequency) and not node.order:
            if (argument == base.frequency) == self.is_transform:
                return replace(self, shows_variable=True)
            return replace(self, shows_variable=True, is_transform=not self.is_transform)
        if self.is_transform or (argument is not None and tree.mentions(argument, base.frequency.name)):
            return self if argument is None and not node.order else self._transform_at(node, scope)
        if argument is None or argument == base.time:
            return self._derivative(node.order) if node.order else self
        if tree.mentions(argument, base.time.name):
            return self._derivative(node.order)._shifted(argument, scope)
        return (
            self._at_origin(node, scope) if argument == tree.ZERO and not base.is_discrete else self._value(node, scope)
        )

    def _beside(self, symbol: str, transform: Transform, unsure_start: int) -> SignalQuantity:
        y = self.signal
        signal = exact_signal(transform, y.context, y.until)
        return replace(signal_quantity(symbol, signal, self.is_transform), unsure_start=unsure_start)

    def _transform_at(self, node: Applied, scope: Scope) -> Quantity:
        if node.order or node.argument is None:
            raise UnsupportedError(f"{quote(node)} is the derivative of a transform")
        frequency = self.signal.base.frequency.name
        value = tree.rename(replace(self, is_transform=True).exact(), {frequency: node.argument})
        if not tree.mentions(node.argument, frequency):
            return NumberQuantity.of(to_text(node), constant(value, scope))
        return self._beside(f"{self.symbol}_shifted", Answer(value, True, scope).transform, 0)

    def _derivative(self, order: int) -> SignalQuantity:
        """Where the value at 0⁻ is not known, the derivative has no impulse at 0."""
        if not order:
            return self
        y = self._one_signal()
        if y.base.is_discrete:
            raise UnsupportedError("a sequence has no derivative")
        transform = y.transform
        for k, after in enumerate(y.base.initial_values(y.transform.undelayed, order)):
            before = self.solution.unknowns.past.get((self.symbol, k), after)
            transform = transform * Transform.monomial(1) - Transform.of(RationalFunction(before))
        return self._beside(self.symbol + "'" * order, transform, order)

    def _shifted(self, argument: Node, scope: Scope) -> SignalQuantity:
        base = self.signal.base
        formula = tree.rename(self.exact(), {base.time.name: argument})
        if not base.is_discrete:
            return self._beside(
                f"{self.symbol}_shifted",
                Answer(tree.multiply([formula, tree.call("step", argument)]), False, scope).transform,
                0,
            )
        first = constant(tree.rename(argument, {base.time.name: tree.ZERO}), scope)
        delay = int(-first.p) if isinstance(first, fmpq) and first < 0 else 0
        return self._beside(f"{self.symbol}_shifted", Answer(formula, False, scope).transform, delay)

    def _at_origin(self, node: Applied, scope: Scope) -> Quantity:
        """Books write y(0) for the value on either side of a jump."""
        after = self._value(replace(node, argument=_AFTER), scope)
        if (self.symbol, node.order) not in self.solution.unknowns.past:
            return replace(after, name=to_text(replace(node, name=self.symbol)))
        before = self._value(replace(node, argument=_BEFORE), scope)
        if before.true == after.true:
            return replace(before, name=to_text(replace(node, name=self.symbol)))
        return Either(before, after)

    def _value(self, node: Applied, scope: Scope) -> NumberQuantity:
        return replace(self._bare_value(node, scope), unit="" if node.order else self.signal.unit)

    def _bare_value(self, node: Applied, scope: Scope) -> NumberQuantity:
        assert node.argument is not None
        y, unknowns, order = self._one_signal(), self.solution.unknowns, node.order
        name = to_text(y.base.marked(Applied(self.symbol, order, node.argument)))
        if node.argument == _END:
            return NumberQuantity.of(name, final_value(self._derivative(order).signal))
        if node.argument == _BEFORE:
            if (self.symbol, order) not in unknowns.past:
                raise UnsupportedError(f"the problem does not fix {name}")
            return replace(NumberQuantity.of(name, unknowns.past[self.symbol, order]), is_stated=True)
        time = fmpq(0) if node.argument == _AFTER else constant(node.argument, scope)
        is_stated = (self.symbol, order, time) in unknowns.stated_values
        if y.base.is_discrete:
            name = f"{self.symbol}[{describe(time)}]"
            return replace(NumberQuantity.of(name, self._sample(time, order)), is_stated=is_stated)
        if not time:
            return self._just_after(name, order)
        if scope.sign(time) == -1:
            raise UnsupportedError(f"{name} lies before the start")
        try:
            return replace(NumberQuantity.of(name, value_at(y.transform, order, time, scope)), is_stated=is_stated)
        except UnsupportedError:  # the poles have no closed form
            if y.parameters or not isinstance(time, fmpq):
                raise
        with precision(256):
            derivative = self._derivative(order)
            ball = derivative.solution.unknowns.truths[derivative.symbol].value(time, {}, False)
            if not ball.is_finite() or not ball.imag.contains(0):
                raise UnsupportedError(f"{name} has no closed form")
            return NumberQuantity.near(name, ball.real.mid().fmpq())

    def _sample(self, index: Scalar, order: int) -> Scalar:
        y = self.signal
        if order or not isinstance(index, fmpq) or index.q != 1:
            raise UnsupportedError("a term of a sequence has a whole number as its index")
        if index >= 0:
            count = limits.DEGREE.count(int(index.p), "the index") + 1
            return y.base.initial_values(y.transform.undelayed, count)[-1]
        if (self.symbol, int(index.p)) not in self.solution.unknowns.past:
            raise UnsupportedError(f"the problem does not fix the term at {index}")
        return self.solution.unknowns.past[self.symbol, int(index.p)]

    def _just_after(self, name: str, order: int) -> NumberQuantity:
        y = self.signal
        value = y.base.initial_values(y.transform.undelayed, order + 1)[order]
        return start_value(name, value, self.solution.unknowns.past.get((self.symbol, order)))


def start_value(name: str, after: Scalar, before: Scalar | None) -> NumberQuantity:
    """A value just after a jump. Its finding tells when the value before the jump was given."""

    def note(formula: Answer) -> Finding:
        given, expected = to_text(formula.node), describe(after)
        message = f"{name} is {expected}, not {given}."
        with suppress(*OUT_OF_REACH):
            if before is not None and constant(formula.node, formula.scope) == before:
                message += " That is the value at 0⁻; the input makes it jump."
                return Finding("zero-minus-as-zero-plus", given, expected, message)
        return Finding("initial-value", given, expected, message)

    return NumberQuantity(name, TrueNumber(scalar_tree(after)), note=note)


def differs_only_at_start(formula: Answer, true: Transform, count: int) -> bool:
    """Whether a formula in time is right but for impulses at 0 that it leaves out, or for its first `count` samples."""
    gap = formula.transform - true
    if gap.is_loop or gap.top.has_delays:
        return False
    function = gap.undelayed
    if formula.scope.base.is_discrete:
        function = (Transform.of(function) * Transform.monomial(count - 1)).undelayed
    elif any(tree.is_call(x, "delta") for x in tree.walk(formula.node)):
        return False
    return (function.num % function.den).is_zero()


def _holds_on_its_range(given: Given) -> bool:
    """Whether a formula with ranges is right wherever one of them holds."""
    node = given.formula.node
    if not isinstance(node, Call) or node.function != "piecewise" or given.formula.is_transform:
        return False
    with suppress(*OUT_OF_REACH):
        truth = tree.negate(given.quantity.exact())
        gaps = [x if place % 2 else tree.add([x, truth]) for place, x in enumerate(node.arguments)]
        return not given.formula.with_node(Call("piecewise", tuple(gaps))).transform.top
    return False
