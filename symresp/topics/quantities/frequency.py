"""The quantities of a frequency response: its value, gain, phase, real and imaginary part, and peak."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from symresp.caching import cached_property
from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import Sense, TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.quantities.signals import signal_quantity
from symresp.checking.verdict import Verdict
from symresp.errors import InvalidError, UnsupportedError
from symresp.numeric.real_roots import RealRoot, count_roots
from symresp.parsing.claims.nodes import Domain, Reach
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.polynomials import X, monic
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, J, is_constant, is_real
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Name, Node, Number
from symresp.systems.frequency.exact import ExactFrequencyResponse, response_at
from symresp.systems.frequency.linear_phase import linear_phase
from symresp.systems.frequency.response import ROOT, peak_frequency_tree, peak_height_tree
from symresp.topics.quantities.roots import define_poles

_PARTS = {  # the letters and the words of each
    "the magnitude": ("M A", "magnitude, gain, amplitude, amplitude ratio, mag, modulus"),
    "the phase": ("phi theta", "phase, phase angle, phase shift, angle, arg, argument, ∠"),
    "the real part": ("", "real part, real, Re"),
    "the imaginary part": ("", "imaginary part, imaginary, imag, Im"),
    "the peak": ("M_r M_p M_max", "peak, resonant peak, peak gain, peak magnitude, maximum gain, max"),
    "the peak frequency": (
        "omega_r omega_p omega_max omega_peak omega_res w_r w_p w_max",
        "peak frequency, resonant frequency, resonance frequency",
    ),
}
_BY_WORD = {word.lower().replace(" ", ""): key for key, (_, words) in _PARTS.items() for word in words.split(",")}
_BY_WORD["abs"] = "the magnitude"  # only of the response; as a word it would hide the function
_FREQUENCY_LETTERS = ("omega", "w", "Omega")


class _Response(Quantity):
    """G(jω) itself, from which its parts are derived."""

    name = "the value"

    def __init__(self, response: ExactFrequencyResponse) -> None:
        self._response = response

    def exact(self) -> Node:
        return scalar_tree(self._response.value)

    def judge(self, formula: Answer) -> Verdict:
        return NumberQuantity.of(self.name, self._response.value).judge(formula)

    def parts(self, formula: Answer) -> list[Given]:
        if formula.typing.unit == "dB":
            return [Given(self.part("the magnitude"), formula)]
        if tree.mentions(formula.node, formula.scope.base.frequency.name):
            return self._system().parts(formula)
        if tree.Constant("j") not in tree.walk(formula.node) and not is_real(self._response.value):
            raise InvalidError("say which quantity this is, as in |G| = …, phase = …, M_r = … or ω_r = …")
        return [Given(self, formula)]

    def _system(self) -> Quantity:
        system = self._response.system
        return signal_quantity("g", exact_signal(system.transform, system.context), is_transform=True)

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        response = self._response
        if isinstance(node, Call) and node.function in _BY_WORD and len(node.arguments) == 1:
            inner = self.derived(node.arguments[0], scope)
            return inner.part(_BY_WORD[node.function]) if isinstance(inner, _Response) else None
        if not isinstance(node, Applied) or node.order:
            return None
        if node.argument is None:
            return self
        if tree.mentions(node.argument, scope.base.frequency.name):
            return self._system().derived(node, scope)
        place = constant(node.argument, scope)
        if place in (response.point, response.frequency):
            return self
        if not response.system.base.is_discrete and is_real(place / J):
            return _Response(response_at(response.system, place / J))
        return self._system().derived(node, scope)

    @cached_property
    def _is_nowhere_zero(self) -> bool:
        """Whether the response is finite and not zero at all frequencies inside its range."""
        response = self._response
        if response.system.transform.parameters or (response.term is None and not response.system.base.is_discrete):
            return False
        function = response.on_axis.factored
        factors = [(q, power) for q, power in (*function.top, *function.bottom) if monic(q) != X]
        return function.is_real and not count_roots(factors).axis

    def part(self, name: str) -> Quantity:
        response, number = self._response, Numerals()
        if name.startswith("the peak"):
            return self._peak(name)
        if name.endswith("part"):
            return NumberQuantity(name, TrueNumber(response.part_tree(name == "the imaginary part", number)))
        phasor = response.value if response.is_swept and self._is_nowhere_zero else None
        if name == "the phase":
            linear = linear_phase(response)
            pieces = linear.phase_tree(number) if linear else None
            return NumberQuantity(
                name, TrueNumber(response.phase_tree(number), Sense.ANGLE, phasor=phasor, pieces=pieces)
            )
        return NumberQuantity(name, TrueNumber(response.magnitude_tree(number), Sense.SIZE, phasor=phasor), "gain")

    def _peak(self, name: str) -> Quantity:
        peak, *others = self._response.peaks
        if others:
            raise UnsupportedError("the peak has several cases; say which holds with assume=")
        is_height = name == "the peak"
        node = (peak_height_tree if is_height else peak_frequency_tree)(self._response, peak, Numerals())
        true = TrueNumber(node, Sense.SIZE if is_height else Sense.VALUE)
        if isinstance(peak.place, RealRoot):
            with precision(256):
                node = tree.rename(node, {ROOT.name: Number(peak.place.ball().mid().fmpq())})
            true = true._replace(node=node, error=fmpq(1, 10**40))
        return NumberQuantity(name, true, "gain" if is_height else "rad/s")


def of_frequency_response(response: ExactFrequencyResponse, assume: Assume) -> Quantities:
    """A claim about a sampled response is about 0 < ωT < π."""
    scope, base = read_assumptions(assume, Scope(response.context)), response.system.base
    scope.assume(response.assumptions.conditions)
    if base.is_discrete and not is_constant(response.frequency):
        scope.assume([Condition(PI - response.frequency * base.time_unit, POSITIVE)])
    value = _Response(response)
    asked = [[value.name], ["the magnitude", "the phase"], ["the real part", "the imaginary part"]]
    known = Quantities(scope.context, value, asked, Domain.NEITHER)
    own = sorted(scalar_parameters(response.frequency))
    if len(own) == 1 and response.is_swept:
        known.synonyms = {name: Name(own[0]) for name in _FREQUENCY_LETTERS if name not in scope.parameters}
    elif not own:
        known.synonyms = {x: scalar_tree(response.frequency) for x in _FREQUENCY_LETTERS if x not in scope.parameters}
    known.define("G H", lambda: value, reach=Reach.ANYWHERE)
    known.define("T L F P", lambda: value)
    for name, (letters, words) in _PARTS.items():
        known.define(letters, partial(value.part, name))
        known.describe(words, partial(value.part, name))
    define_poles(known, response.system.transform)
    return known
