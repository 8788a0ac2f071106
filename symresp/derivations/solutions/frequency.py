"""The worked solution of a frequency response: the gain, the phase and the peak."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from symresp.algebra.factoring import Factors
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import neat
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import boxed, equation, look_alike, polynomial, scaled
from symresp.derivations.writing.page import Page
from symresp.printing.display import Statement
from symresp.printing.style import Style
from symresp.scalars.polynomials import X, evaluate
from symresp.scalars.properties import J, apparent_sign, is_constant
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Applied, Constant, Name, Node, Relation, call
from symresp.systems.frequency.axis import OnAxis, polynomial_at
from symresp.systems.frequency.exact import ExactFrequencyResponse
from symresp.systems.frequency.peak import SquaredMagnitude
from symresp.systems.frequency.response import response_lines

_J = Constant("j")


class _Frequency:
    def __init__(self, response: ExactFrequencyResponse, style: Style) -> None:
        self._response = response
        self.page = page = Page(response.context, style, ["omega_r", "M_r"])
        self._name = style.name or page.letters.fresh("G", "H", "T")
        lines = response_lines(response, style.but(name=self._name))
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
        if isinstance(tree.unsigned(imaginary), tree.Number):
            return tree.add([real, scaled(imaginary, _J)])
        return tree.add([real, scaled(_J, imaginary)])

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

    def gain(self) -> None:
        page, response = self.page, self._response
        (line,) = self._about("modulus")
        if response.term is None:
            page.say("The gain is the modulus,")
            page.show(_relation(line))
            return
        page.say(
            "The gain is the modulus, taken factor by factor:" if self._has_factors else "The gain is the modulus,"
        )
        function, earlier = response.term.function, []
        if response.value and is_constant(response.frequency) and not function.parameters and function.is_real:
            earlier.append(self._quotient(function, tree.unsigned(page.exact(function.gain)), self._modulus))
        page.show(_relation(line, earlier))

    def phase(self) -> None:
        page, term = self.page, self._response.term
        for line in self._about("angle"):
            if term is None:
                page.say("The phase, followed continuously from zero frequency, is")
            elif not self._has_factors and not term.delay:
                page.say("The phase is the angle,")
            else:
                page.say("For the phase, add the angles of the factors above the line and subtract those below it.")
                if term.delay:
                    page.say("The delay takes off {}.", page.exact(term.delay * self._response.frequency))
                page.say("This gives")
            page.show(_relation(line, self._angles()))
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
