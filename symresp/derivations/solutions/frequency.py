"""The worked solution of a frequency response: the gain, the phase and the peak."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import arb, fmpq

from symresp.algebra.factoring import Factors
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import neat
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import (
    behind_number,
    boxed,
    distinct,
    equation,
    look_alike,
    polynomial,
    scaled,
)
from symresp.derivations.writing.page import Page
from symresp.numeric.trees import ball_value
from symresp.printing.display import Statement
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, X, evaluate
from symresp.scalars.precision import precision
from symresp.scalars.properties import J, apparent_sign, is_constant, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import over, split_fraction, times
from symresp.syntax.tree import Applied, Constant, Name, Node, Relation, call
from symresp.systems.frequency.axis import OnAxis, polynomial_at
from symresp.systems.frequency.exact import ExactFrequencyResponse
from symresp.systems.frequency.linear_phase import linear_phase
from symresp.systems.frequency.peak import SquaredMagnitude
from symresp.systems.frequency.phase_trees import in_degrees
from symresp.systems.frequency.response import response_lines

_J = Constant("j")

_DECIBEL_DIGITS = 4


def _has_no_lag(response: ExactFrequencyResponse) -> bool:
    """Whether a swept phase is all angles, so that it can be in degrees as its plot is."""
    return response.is_swept and response.term is not None and not response.term.delay


def _imaginary(part: Node) -> Node:
    """j times a real value, as in 2jω or jπ/3."""
    top, bottom = split_fraction(part)
    return part if part == tree.ZERO else tree.divide(tree.multiply(behind_number(_J, top)), bottom)


def _decibels(gain: arb) -> arb:
    return 20 * gain.log() / arb(10).log()


def _decimal(line: Statement, change: Callable[[arb], arb], style: Style) -> Node | None:
    """A function of the number that a line gives, rounded; None if the line has letters or no finite value."""
    _, exact = line.sides[0]
    exact = tree.rewrite(exact, lambda x: tree.children(x)[0] if tree.is_call(x, "radians") else None)
    if tree.names(exact) or style.exact or exact == Constant("inf"):
        return None
    with precision(256):
        value = change(ball_value(exact, {}).real)
        return Numerals(style.digits or _DECIBEL_DIGITS)(value) if value.is_finite() else None


class _Frequency:
    def __init__(self, response: ExactFrequencyResponse, style: Style) -> None:
        self._response = response
        self.page = page = Page(response.context, style, ["omega_r", "M_r"])
        self._name = style.name or page.letters.fresh("G", "H", "T")
        lines = response_lines(response, style.but(name=self._name, degrees=style.degrees or _has_no_lag(response)))
        self._lines = [line for line in lines if isinstance(line, Statement)]
        (gain,) = self._about("modulus")
        assert gain.left is not None
        (self._value,) = tree.children(gain.left)

    @property
    def _has_factors(self) -> bool:
        term = self._response.term
        return term is not None and sum(power for _, power in (*term.function.top, *term.function.bottom)) > 1

    def _about(self, label: str) -> list[Statement]:
        """The lines of the result that begin with this function or this letter."""
        return [x for x in self._lines if x.left is not None and (x.left == Name(label) or tree.is_call(x.left, label))]

    def _product(self, factors: Factors, write: Callable[[OnAxis], Node]) -> Node:
        return tree.multiply(tree.raised(write(OnAxis.of(p)), power) for p, power in factors)

    def _parts(self, factor: OnAxis) -> list[Node]:
        return [polynomial_at(part, self._response.frequency, self.page.exact) for part in factor]

    def _complex(self, factor: OnAxis) -> Node:
        real, imaginary = self._parts(factor)
        return tree.add([real, _imaginary(imaginary)])

    def _modulus(self, factor: OnAxis) -> Node:
        parts = [tree.unsigned(part) for part in self._parts(factor) if part != tree.ZERO]
        return parts[0] if len(parts) == 1 else call("sqrt", tree.add(tree.raised(part, 2) for part in parts))

    def _quotient(self, function: RationalFunction, gain: Node, write: Callable[[OnAxis], Node]) -> Node:
        return over(times(gain, self._product(function.top, write)), self._product(function.bottom, write))

    def state(self) -> None:
        page, response = self.page, self._response
        stated = equation(Applied(self._name, 0, page.base.frequency), transform_tree(page, response.system.transform))
        if response.is_swept:
            page.say("Find the gain and the phase of")
        else:
            page.say("Find the gain and the phase, at the frequency {}, of", page.exact(response.frequency))
        page.show(stated)
        (point,) = tree.children(self._value)
        place = equation(page.base.frequency, point)
        if page.base.is_discrete and response.frequency:
            self._on_the_circle(place)
            return
        if (
            response.term is None
            or not response.value
            or not evaluate(response.term.function.den, J * response.frequency)
        ):
            page.say("Putting {} gives", place)
            page.show(*(_relation(line) for label in ("real_part", "imaginary_part") for line in self._about(label)))
            return
        delay, function = response.term
        lag = call("exp", page.exact(-J * delay * response.frequency)) if delay else tree.ONE
        page.say(
            "Put {}, and separate the real and imaginary parts{}:",
            place,
            " of each factor" if self._has_factors else "",
        )
        page.show(equation(self._value, self._quotient(function, times(page.exact(function.gain), lag), self._complex)))

    def _on_the_circle(self, place: Node) -> None:
        """Write the response of a sampled system with cosines and sines."""
        page, response = self.page, self._response
        function, angle = response.system.transform.undelayed, response.frequency * page.base.time_unit

        def turn(lag: Scalar) -> Node:
            return call("exp", _imaginary(Numerals()(-lag * angle))) if lag else tree.ONE

        def by_lags(p: Poly) -> Node:
            return tree.add(
                scaled(page.exact(c / lead), turn(fmpq(order - k))) for k, c in reversed(list(enumerate(p.coeffs())))
            )

        def by_parts(p: Poly) -> Node:
            real, imaginary = real_and_imaginary(evaluate(p, response.point) / response.point**order / lead)
            return tree.add([page.exact(real), _imaginary(page.exact(imaginary))])

        order = function.order
        lead = function.den.leading_coefficient()
        sides = [over(by_lags(function.num), by_lags(function.den))]
        if linear := linear_phase(response):
            gain, waves = linear.amplitude(page.exact)
            page.say("Put {}. The taps are {}symmetric,", place, "anti" if linear.is_antisymmetric else "")
            page.say(
                "so taking out the delay of their middle pairs them into {}:",
                "sines" if linear.is_antisymmetric else "cosines",
            )
            sides.append(
                tree.multiply([page.exact(gain), _J if linear.is_antisymmetric else tree.ONE, turn(linear.lag), waves])
            )
        else:
            page.say("Put {}, and separate the real and imaginary parts by Euler's formula:", place)
            if evaluate(function.den, response.point):
                sides.append(over(by_parts(function.num), by_parts(function.den)))
        page.show(equation(self._value, *distinct(*sides)))

    def _in_decibels(self, line: Statement) -> None:
        if decibels := _decimal(line, _decibels, self.page.style):
            self.page.say("That is {} dB." if decibels == tree.ZERO else "That is about {} dB.", decibels)

    def gain(self) -> None:
        page, response = self.page, self._response
        (line,) = self._about("modulus")
        if response.term is None:
            page.say("The gain is the modulus,")
            page.show(_relation(line))
            self._in_decibels(line)
            return
        page.say(
            "The gain is the modulus, taken factor by factor:" if self._has_factors else "The gain is the modulus,"
        )
        function, earlier = response.term.function, []
        if response.value and is_constant(response.frequency) and not function.parameters and function.is_real:
            earlier.append(self._quotient(function, tree.unsigned(page.exact(function.gain)), self._modulus))
        page.show(_relation(line, earlier))
        self._in_decibels(line)

    def phase(self) -> None:
        page, term = self.page, self._response.term
        for line in self._about("angle"):
            if linear_phase(self._response):
                page.say(
                    "The phase is linear: that of the delay, with half a turn wherever the real factor changes sign."
                )
                page.say("So")
            elif page.base.is_discrete:
                page.say("The phase is the angle of the numerator less that of the denominator,")
            elif term is None:
                page.say("The phase, followed continuously from zero frequency, is")
            elif not self._has_factors and not term.delay:
                page.say("The phase is the angle,")
            else:
                page.say("For the phase, add the angles of the factors above the line and subtract those below it.")
                if term.delay:
                    page.say("The delay takes off {}.", page.exact(term.delay * self._response.frequency))
                page.say("This gives")
            page.show(_relation(line, self._angles()))
            degrees = _decimal(line, lambda phase: phase * 180 / arb.pi(), page.style)
            if degrees and degrees != tree.ZERO and not page.style.degrees:
                page.say("That is about {}.", in_degrees(degrees))
            page.holds_for(line.conditions)

    def _angles(self) -> list[Node]:
        """The angle of each factor at a numeric frequency, if the phase is made of those alone."""
        response = self._response
        if (
            response.term is None
            or not is_constant(response.frequency)
            or not response.frequency
            or response.term.delay
        ):
            return []
        function = response.term.function
        factors = [*function.top, *((p, -power) for p, power in function.bottom)]
        is_plain = all(p.degree() <= 2 and all(apparent_sign(c) >= 0 for c in p.coeffs()) for p, _ in factors)
        if not is_plain or function.parameters or not function.is_real or apparent_sign(function.gain) < 0:
            return []
        return [
            tree.add(scaled(tree.integer(k), call("angle", boxed(self._complex(OnAxis.of(p))))) for p, k in factors)
        ]

    def peak(self) -> None:
        """Write a paragraph on the peak of the magnitude, if it is a resonance."""
        page, response = self.page, self._response
        places, heights = self._about("omega_r"), self._about("M_r")
        if not places or response.term is None or places[0].right in (tree.ZERO, Constant("inf")):
            return
        results = [_relation(places[0]), _relation(heights[0])]
        if heights[0].right == Constant("inf"):
            page.conclude("The gain is unbounded at", results[:1])
            return
        power = SquaredMagnitude.of(RationalFunction(1, response.term.function.top, response.term.function.bottom))
        slope = neat(page, RationalFunction.of(power.slope))
        condition = polynomial(evaluate(slope.num * (1 / slope.gain), X * X), Name("omega_r"), page.exact)
        page.new_paragraph()
        page.say("At the resonant peak, the derivative of the squared gain is zero. Its numerator gives")
        page.show(equation(condition, tree.ZERO), mark=",")
        page.say("so the frequency and the height of the peak are")
        page.show(*results)
        if decibels := _decimal(heights[0], _decibels, page.style):
            page.say("That height is about {} dB.", decibels)
        page.holds_for(places[0].conditions)
        if len(places) > 1:
            page.say("Otherwise the gain has no such peak.")


def _relation(line: Statement, earlier: Sequence[Node] = ()) -> Relation:
    """A line of the result, with some steps before its right side."""
    assert line.left is not None
    signs, sides = zip(*line.sides)
    steps = [step for step in earlier if not look_alike(step, sides[0])]
    return Relation((line.left, *steps, *sides), (*("=" for _ in steps), *signs))


def frequency_solution(response: ExactFrequencyResponse, style: Style) -> Document:
    solution = _Frequency(response, style)
    solution.state()
    solution.gain()
    solution.phase()
    solution.peak()
    return solution.page.document
