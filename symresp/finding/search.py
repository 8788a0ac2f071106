"""`search`: a claim about a problem's quantities, solved for one name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, takewhile

from flint import acb, fmpq

from symresp import limits
from symresp.algebra.factoring import resultant
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.checking.claims.judge import Judge
from symresp.checking.claims.names import Solver
from symresp.checking.claims.question import Question
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import Sense, TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.quantities.signals import SignalQuantity
from symresp.checking.quantities.vectors import Component
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.finding.parameters import is_allowed, singular_values, zeros_in
from symresp.finding.times import extremes_of, zeros_of
from symresp.finding.values import BITS, Found, Value
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.values import value_at
from symresp.model.wrapper import model_of
from symresp.numeric.trees import ball_value
from symresp.parsing.claims.nodes import Claim
from symresp.parsing.claims.reading import parse_claims
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_explicit
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.elementary import exp
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import coefficients_of
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, J, conjugate, is_constant, real_and_imaginary
from symresp.signals.parts import final_value
from symresp.syntax import tree
from symresp.syntax.names import canonical, resolve
from symresp.syntax.tree import Applied, Constant, Node
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.numbers.values import proved
from symresp.topics.topic import AnyTopic

FREQUENCIES = ("omega", "w", "Omega")
_EXTREMES = {"max": 1, "maximum": 1, "min": -1, "minimum": -1}


def search(problem: AnyTopic, claim: str, name: str, count: int = 10) -> Found:
    """The values of a name at which a claim holds, rising. Of a time or a frequency, those from 0 on."""
    limits.FOUND_VALUES.count(count, "count", least=1)
    solver = _Search(problem, claim, canonical(name.strip()))
    values = list(islice(solver.values(), count + 1))
    return Found(solver.name, values[:count], solver.question.quantities.context, len(values) > count)


def _signal_of(quantity: Quantity) -> ExactSignal | None:
    if isinstance(quantity, Component) and len(quantity.entries) == 1:
        quantity = quantity.entries[0]
    if not isinstance(quantity, SignalQuantity) or quantity.is_transform:
        return None
    if not quantity.solution.is_one_signal:
        raise InvalidError(f"{quantity.name} is not fixed here; give all conditions and inputs")
    return quantity.signal


class _Search:
    def __init__(self, problem: AnyTopic, claim: str, name: str) -> None:
        self._problem, self._text = problem, claim.strip(" .$")
        self.question: Question = problem.question()
        context = self.question.quantities.context
        self._scope = self.question.scope()
        self._assumptions = context.assumptions
        self._response = model_of(problem.result) if isinstance(problem.result, FrequencyResponse) else None
        swept = parameters_of([self._response.frequency]) if self._response else frozenset()
        known = context.names | self.question.quantities.parameters | swept | {context.base.time.name}
        self.name = next(iter(swept)) if swept and name in FREQUENCIES and name not in known else resolve(name, known)
        if self.name not in known:
            raise InvalidError(f"the problem has no {name}; it has {', '.join(sorted(known))}")

    def values(self) -> Iterator[Value]:
        if self.name == self._scope.base.time.name:
            return self._times()
        values = self._resonances() if self._text.lower() == "resonance" else self._parameters()
        is_rate = self.name in FREQUENCIES
        return (x for x in values if self._is_allowed(x) and not (is_rate and self._sign(x) == -1))

    def _is_allowed(self, value: Value) -> bool:
        is_end_of_sweep = self._response is not None and self.name in FREQUENCIES
        return is_end_of_sweep or is_allowed(self.name, value, self._assumptions)

    def _sign(self, value: Value) -> int | None:
        if value.exact is not None:
            sign = self._assumptions.sign(value.exact)
            return -1 if sign is None and to_explicit(scalar_tree(value.exact)).startswith("-sqrt") else sign
        return 1 if value.ball() > 0 else -1

    # The claim

    def _claim(self) -> Claim:
        claims, _ = parse_claims(self._text, self._scope.parameters, self.question.quantities.glossary)
        if len(claims) != 1 or claims[0].conditions or claims[0].relations not in (("=",), ("→",)):
            if claims[0].label is not None:
                raise InvalidError(f"the problem does not define {claims[0].label.text}")
            raise InvalidError(f"the claim must be one equation, such as y = 2 or zeta = 1, and {self._text!r} is not")
        return claims[0]

    def _quantity(self, claim: Claim, node: Node) -> Quantity:
        side = claim.sides[0]._replace(node=node)
        return Judge(self.question.quantities, self._scope).quantity(claim._replace(sides=(side,)))

    def _level(self, claim: Claim, quantity: Quantity) -> Node:
        """The right side, in the unit of the left."""
        side = claim.sides[1]
        node = self._quantity(claim, side.node).exact() if tree.parts_of_kind(side.node, Applied) else side.node
        unit = quantity.unit if isinstance(quantity, NumberQuantity) else ""
        if side.unit == "dB" and unit == "gain":
            return tree.Power(tree.integer(10), tree.Ratio(node, tree.integer(20)))
        if side.unit == "dB" or side.unit.endswith("Hz") or (side.unit == "%") != (unit == "%"):
            raise InvalidError(f"give {quantity.name} {'in %' if unit == '%' else 'without ' + side.unit}")
        return node

    def _times(self) -> Iterator[Value]:
        left, _, right = self._text.rpartition("=")
        if right.strip() in _EXTREMES:
            if (y := _signal_of(self.question.quantity(left))) is None:
                raise InvalidError(f"{left.strip()} is no signal, so it has no {right.strip()}")
            return extremes_of(y, _EXTREMES[right.strip()])
        claim = self._claim()
        quantity = self._quantity(claim, claim.sides[0].node)
        y = _signal_of(quantity)
        first = Answer(quantity.exact(), False, self._scope).transform if y is None else y.transform
        second = Answer(self._level(claim, quantity), False, self._scope).transform
        return zeros_of(exact_signal(first - second, self._scope.context, y.until if y else None))

    def _parameters(self) -> Iterable[Value]:
        claim = self._claim()
        left = claim.sides[0].node
        solver = self.question.quantities.solvers.get(left.name) if isinstance(left, Applied) else None
        if solver is not None and (solved := self._by_solver(solver, claim)) is not None:
            return solved
        if isinstance(left, Applied) and (left.argument == Constant("inf") or claim.relations == ("→",)):
            quantity = self._quantity(claim, replace(left, argument=None))
            if (y := _signal_of(quantity)) is not None:
                return self._settling(y, constant(self._level(claim, quantity), self._scope))
        quantity = self._quantity(claim, left)
        if not isinstance(quantity, NumberQuantity):
            raise InvalidError(f"{quantity.name} is no number; to find {self.name}, give it at one time, as in y(1)")
        level = constant(self._level(claim, quantity), self._scope)
        if self._response is not None and quantity.name in ("the magnitude", "the phase"):
            return self._of_response(quantity, level, left)
        gap = constant(quantity.exact(), self._scope) - level
        found = zeros_in(gap, self.name, self._assumptions, self._is_signed)
        special = [x for x in singular_values(gap, self.name, self._assumptions) if self._holds_at(x)]
        if not special:
            return found
        with precision(2 * BITS):
            return sorted([*islice(found, limits.FOUND_VALUES.most), *special], key=lambda x: x.ball().mid())

    def _by_solver(self, solver: Solver, claim: Claim) -> list[Value] | None:
        node = self._level(claim, NumberQuantity("the value", TrueNumber(tree.ZERO), solver.unit))
        level = constant(node, self._scope)
        if solver.unit == "°":
            if level and isinstance(tree.unsigned(node), tree.Number) and not claim.sides[1].unit:
                raise InvalidError("give the angle with its unit, as in 45° or 0.8 rad")
            level *= 180 / PI
        if (found := solver.values(self.name, level)) is None:
            return None
        return [Value(x.exact) if x.exact is not None else Value(None, proved(x, BITS // 3).real) for x in found]

    @property
    def _is_signed(self) -> bool:
        return self.name not in FREQUENCIES and self._assumptions.sign(parameter(self.name)) != 1

    def _holds_at(self, value: Value) -> bool:
        """The claim, judged on the problem that is solved afresh with one value."""
        assert value.exact is not None
        with suppress(SymrespError):
            fixed = replace(
                self._problem, values={**self._problem.values, self.name: to_explicit(scalar_tree(value.exact))}
            )
            return fixed.question().judged_text(self._text).verdict.verdict == "correct"
        return False

    # Gain and phase

    def _of_response(self, quantity: NumberQuantity, level: Scalar, left: Node) -> Iterator[Value]:
        response = self._response
        assert response is not None
        is_sweep = self.name in parameters_of([response.frequency])
        places = [x.argument for x in tree.parts_of_kind(left, Applied) if x.argument is not None]
        if any(not tree.names(x) for x in places) or (response.is_swept and not is_sweep):
            gap = constant(quantity.exact(), self._scope) - level
            return zeros_in(gap, self.name, self._assumptions, self._is_signed)
        value, base = response.value, response.system.base
        if quantity.true.sense is Sense.SIZE:
            gap = value * conjugate(value) - level * level if self._assumptions.sign(level) != -1 else fmpq(1)
        elif not base.is_discrete and response.system.transform.top.has_delays:
            raise UnsupportedError("the frequency of a phase is found for systems without a delay")
        else:
            gap = real_and_imaginary(value * exp(-J * level, self._assumptions.sign))[1]
        found = zeros_in(gap, self.name, self._assumptions, self._is_signed)
        if base.is_discrete and is_sweep:
            end = PI / base.time_unit
            found = takewhile(
                lambda x: self._sign(Value(end - x.exact) if x.exact is not None else _less(end, x)) != -1, found
            )
        return found if quantity.true.sense is Sense.SIZE else (x for x in found if self._has_phase(quantity, x, level))

    def _has_phase(self, phase: NumberQuantity, value: Value, level: Scalar) -> bool:
        """Whether the continuous phase is the level, and not half a turn or more away from it."""
        if (
            tree.names(phase.true.node) - {self.name}
            or not is_constant(level)
            or not is_constant(value.exact or fmpq(0))
        ):
            raise UnsupportedError(f"a phase is solved for {self.name} only where that is the one parameter")
        with precision(2 * BITS), suppress(SymrespError, ArithmeticError):
            place = acb(value.ball() + 2.0**-60)  # just beside it, as the formula may divide by zero there
            return bool(abs(ball_value(phase.true.node, {self.name: place}) - enclose(level)) < 1e-6)
        return False

    # How a signal goes on for ever

    def _fixed(self, y: ExactSignal, value: Value) -> ExactSignal:
        if value.exact is None:
            raise UnsupportedError(f"a value of {self.name} has no closed form, so the claim cannot be proved there")
        scope = Scope(y.context)
        change = substitution(({self.name: to_explicit(scalar_tree(value.exact))},), {}, scope)
        return exact_signal(y.transform.map(change), scope.context)

    def _settling(self, y: ExactSignal, level: Scalar) -> Iterator[Value]:
        """The signal tends to the level where each mode that would last is absent, and the constant one is right."""
        constant_pole = y.base.constant_pole
        factor = Transform.monomial(1) - Transform.of(RationalFunction(constant_pole))
        rest = value_at(y.transform * factor, constant_pole, self._assumptions.sign)
        needs = [] if rest is None else [rest - level]
        for term in y.terms if not y.transform.top.has_delays else ():
            for index, (q, _) in enumerate(term.fractions.factors):
                if self.name not in parameters_of(coefficients_of(q)):
                    for pole, p in term.modes(index) or ():
                        size = pole * conjugate(pole) - 1 if y.base.is_discrete else real_and_imaginary(pole)[0]
                        lasts = self._assumptions.sign(size) in (0, 1)
                        needs += coefficients_of(p)[int(pole == constant_pole) :] if lasts else []
        need = next((x for x in needs if x), None)
        if need is None:
            raise InvalidError(f"the claim holds for a whole range of {self.name}, or for none; ask for stability")
        for value in zeros_in(need, self.name, self._assumptions):
            with suppress(InvalidError):
                if self._is_allowed(value) and final_value(self._fixed(y, value)) == level:
                    yield value

    def _resonances(self) -> list[Value]:
        """Where two pairs of poles meet on the axis, so that an oscillation grows."""
        subject = self.question.quantities.subject
        entry = subject.entries[0] if isinstance(subject, Component) else None
        if entry is None or entry.signal.base.is_discrete:
            raise UnsupportedError("resonance is found for the response of a system in continuous time")
        y = entry.signal
        factors = {str(q): q for _, function in y.known for q, _ in function.factored.bottom if q.degree() > 1}
        found: dict[Scalar | None, Value] = {}
        for first, second in combinations(factors.values(), 2):
            for value in zeros_in(resultant(first, second), self.name, self._assumptions):
                if self._is_allowed(value) and self._resonates(self._fixed(y, value)):
                    found[value.exact] = value
        if not all(is_constant(x) for x in found if x is not None):
            return list(found.values())
        with precision(2 * BITS):
            return sorted(found.values(), key=lambda x: x.ball().mid())

    @staticmethod
    def _resonates(y: ExactSignal) -> bool:
        factors = [x for _, function in y.known for x in function.reduced.factored.bottom]
        return any(
            power > 1
            and q.degree() > 1
            and not q[1]
            and (q.degree() == 2 or y.base.locate(q, y.context.assumptions) is Location.AXIS)
            for q, power in factors
        )


def _less(end: Scalar, value: Value) -> Value:
    with precision(2 * BITS):
        return Value(None, enclose(end).real - value.ball())
