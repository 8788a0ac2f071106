"""`FrequencyResponse`: G(jω) as magnitude and phase, as real and imaginary part, and its peak."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.wrapper import Wrapper, model_of
from symresp.numeric.intervals import intervals_of
from symresp.numeric.real_roots import RealRoot
from symresp.numeric.trees import ball_value
from symresp.printing.display import Cell, Printable, Shown, Stack, Statement
from symresp.printing.real_roots import root_tree, sympy_root, working_bits
from symresp.printing.results.notes import Note
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.inequalities import conditions_tree, intervals_tree
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree, polynomial_tree, scalar_tree
from symresp.reading.arguments import Expression, Substitution
from symresp.reading.causality import exact_system
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.generators import parameters_of
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, conjugate
from symresp.scalars.signs import Assumptions, Condition
from symresp.syntax import bridge, tree
from symresp.syntax.fractions import split_fraction, times
from symresp.syntax.tree import Applied, Constant, Name, Node
from symresp.systems.frequency.axis import square_root_tree
from symresp.systems.frequency.exact import ExactFrequencyResponse, response_at
from symresp.systems.frequency.linear_phase import linear_phase
from symresp.systems.frequency.peak import Peak, SquaredMagnitude
from symresp.systems.frequency.phase_trees import in_degrees

if TYPE_CHECKING:
    import sympy

    from symresp.systems.frequency.asymptotes import Asymptotes

ROOT = Name("@x")  # in the tree of a peak, the square of a frequency that has no closed form


def peak_frequency_tree(response: ExactFrequencyResponse, peak: Peak, number: Numerals) -> Node:
    base = response.system.base
    if peak.place is None:
        return number(PI / base.time_unit) if base.is_discrete else Constant("inf")
    if isinstance(peak.place, RealRoot):
        on_axis: Node = tree.call("sqrt", ROOT)
    else:
        on_axis = square_root_tree(peak.place, response.context.assumptions.given(peak.conditions), number)
    if not base.is_discrete or not peak.place:
        return on_axis
    return times(number(2 / base.time_unit), tree.call("atan", on_axis))


def peak_height_tree(response: ExactFrequencyResponse, peak: Peak, number: Numerals) -> Node:
    function = response.on_axis
    assumptions = response.context.assumptions.given(peak.conditions)
    gain = function.gain * conjugate(function.gain)
    if peak.height is None:
        return Constant("inf")
    if not isinstance(peak.height, RealRoot):
        return square_root_tree(gain * peak.height, assumptions, number)
    power = SquaredMagnitude.of(RationalFunction(1, function.top, function.bottom))
    height = tree.call("sqrt", tree.Ratio(polynomial_tree(power.top, ROOT), polynomial_tree(power.bottom, ROOT)))
    return times(square_root_tree(gain, assumptions, number), height)


def _rounded(node: Node, number: Numerals, root: RealRoot | None = None) -> Node:
    """Each part of a tree that is a number, as a decimal."""

    def rule(part: Node) -> Node | None:
        if tree.names(part) - {ROOT.name} or isinstance(part, tree.Number):
            return None
        return number(ball_value(part, {} if root is None else {ROOT.name: root.ball()}).real)

    with precision(working_bits(number)):
        return tree.rewrite(node, rule)


def _line(
    label: Node, write: Callable[[Numerals], Node], style: Style, decimal: bool, is_angle: bool = False
) -> Statement:
    """A number that is no plain fraction is followed by its decimals, or with `digits` replaced by them."""
    number = Numerals(None, decimal and not style.exact)
    node = write(number)
    is_plain = all(isinstance(x, tree.Number | tree.Neg | tree.Ratio) or x == Constant("inf") for x in tree.walk(node))
    if tree.names(node) or is_plain or tree.is_call(tree.unsigned(node), "degrees") or style.exact:
        number = Numerals(style.digits, number.decimal)
        node = write(number)
        return Statement.of(label, node, number.rounded)
    number = Numerals(style.digits or DEFAULT_DIGITS)
    if is_angle and style.degrees:
        decimals = in_degrees(_rounded(tree.Ratio(node, tree.call("degrees", tree.ONE)), number))
    elif is_angle:
        decimals = tree.call("radians", _rounded(node, number))
    else:
        decimals = _rounded(node, number)
    if style.digits or tree.size(node) > 60:
        return Statement.of(label, decimals, True)
    return Statement(label, (("=", node), ("≈", decimals)))


def _with_remarks(line: Statement, remarks: list[Cell]) -> Statement:
    return Statement(line.left, line.sides, tuple(remarks))


def _region_tree(conditions: Sequence[Condition], assumptions: Assumptions) -> Node:
    name, *others = parameters_of(condition.value for condition in conditions)
    intervals = None if others else intervals_of(conditions, name, assumptions)
    if intervals:
        return intervals_tree(name, intervals, partial(root_tree, number=Numerals()))
    return conditions_tree(conditions, assumptions, Numerals())


def _peak_lines(response: ExactFrequencyResponse, style: Style) -> list[Printable]:
    lines: list[Printable] = []
    context = response.context
    for peak in response.peaks:
        remarks: list[Cell] = []
        if peak.conditions:
            remarks.append(_region_tree(peak.conditions, context.assumptions))
        elif lines:
            remarks.append("other values")
        for label, write in ((Name("omega_r"), peak_frequency_tree), (Name("M_r"), peak_height_tree)):
            node = write(response, peak, Numerals())
            if isinstance(peak.place, RealRoot) and tree.mentions(node, ROOT.name):
                line = Statement.of(label, _rounded(node, Numerals(style.digits or DEFAULT_DIGITS), peak.place), True)
            else:
                line = _line(label, partial(write, response, peak), style, context.decimal)
            lines.append(_with_remarks(line, remarks))
    return lines


def _point_tree(response: ExactFrequencyResponse) -> Node:
    """jω, or exp(jωT)."""
    base = response.system.base
    angle = response.frequency * base.time_unit
    if not angle:
        return scalar_tree(base.constant_pole)
    written = Numerals(decimal=response.context.decimal)(angle)
    above, below = split_fraction(written)
    factors: list[Node] = [Constant("j"), above]
    if isinstance(above, tree.Number):
        factors.reverse()
    point = tree.divide(tree.multiply(factors), below)
    return tree.call("exp", point) if base.is_discrete else point


def response_lines(response: ExactFrequencyResponse, style: Style) -> list[Printable]:
    """What has no closed form is said in words."""
    decimal = response.context.decimal
    gain = Applied(style.name or "G", 0, _point_tree(response))
    linear = linear_phase(response)
    straight = linear and linear.phase_tree(Numerals())
    lines: list[Printable] = [_line(tree.call("modulus", gain), (linear or response).magnitude_tree, style, decimal)]
    if straight:
        conditions = [] if tree.is_call(straight, "piecewise") else response.phase_conditions
        lines.append(Statement.of(tree.call("angle", gain), straight, False, list(map(condition_tree, conditions))))
    elif response.has_phase_formula:
        write = partial(response.phase_tree, degrees=style.degrees)
        phase = _line(tree.call("angle", gain), write, style, decimal, is_angle=True)
        lines.append(_with_remarks(phase, list(map(condition_tree, response.phase_conditions))))
    else:
        lines.append(Note(("the continuous phase has no closed form" if response.value else "there is no phase",)))
    lines.append(_line(tree.call("real_part", gain), partial(response.part_tree, False), style, decimal))
    lines.append(_line(tree.call("imaginary_part", gain), partial(response.part_tree, True), style, decimal))
    if response.is_swept:
        try:
            lines += _peak_lines(response, style)
        except (UndecidableError, UnsupportedError):
            lines.append(Note(("the peak has no closed form here",)))
    return lines


class FrequencyResponse(Wrapper[ExactFrequencyResponse], Shown):
    """The frequency response G(jω) for ω > 0. Each attribute is an exact SymPy expression."""

    def _sympy(self, node: Node) -> sympy.Expr:
        return sympy_of(node, self._model.context)

    @cached_property
    def magnitude(self) -> sympy.Expr:
        return self._sympy(self._model.magnitude_tree(Numerals()))

    @cached_property
    def phase(self) -> sympy.Expr:
        """The phase in radians. It is continuous in the frequency, except at a pole or a zero on the axis."""
        return self._sympy(self._model.phase_tree(Numerals()))

    @cached_property
    def real(self) -> sympy.Expr:
        return self._sympy(self._model.part_tree(False, Numerals()))

    @cached_property
    def imag(self) -> sympy.Expr:
        return self._sympy(self._model.part_tree(True, Numerals()))

    def _by_cases(self, write: Callable[[ExactFrequencyResponse, Peak, Numerals], Node]) -> sympy.Expr:
        context = self._model.context
        pieces = []
        for peak in self._model.peaks:
            roots = {ROOT.name: sympy_root(peak.place, context)} if isinstance(peak.place, RealRoot) else {}
            value = sympy_of(write(self._model, peak, Numerals()), context, **roots)
            pieces.append((value, self._sympy(tree.call("and", *map(condition_tree, peak.conditions)))))
        return bridge.sympy().Piecewise(*pieces)

    @cached_property
    def peak(self) -> sympy.Expr:
        """The greatest magnitude over all frequencies. Without a resonance it is that at 0, or the limit far out."""
        return self._by_cases(peak_height_tree)

    @cached_property
    def peak_frequency(self) -> sympy.Expr:
        """The lowest frequency with that magnitude, which may be 0 or ∞."""
        return self._by_cases(peak_frequency_tree)

    @cached_property
    def asymptotes(self) -> Asymptotes:
        """Bode's asymptotes of the magnitude: their `corners`, `slopes` and `gain`."""
        from symresp.systems.frequency.asymptotes import Asymptotes, ExactAsymptotes  # seldom needed

        return Asymptotes(ExactAsymptotes(self._model.system))

    def subs(self, /, *values: Substitution, **named: Expression) -> FrequencyResponse:
        """Give values to parameters or to the frequency, and derive the response afresh."""
        scope = Scope(self._model.context)
        change = substitution(values, named, scope)
        system = exact_system(self._model.system.transform.map(change), scope.context)
        return FrequencyResponse(response_at(system, change(self._model.frequency)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FrequencyResponse):
            return NotImplemented
        first, second = self._model, model_of(other)
        return first.frequency == second.frequency and not (first.system.transform - second.system.transform).top

    def __hash__(self) -> int:
        return hash(self._model.frequency)

    def _shown(self, style: Style) -> Stack:
        return Stack(tuple(response_lines(self._model, style)))
