"""The writer of modes: from blocks to a sum in time, in the form that a style asks for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from flint import fmpq

from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.real_form import ROOT, Pair, Roots, WrittenBlock
from symresp.model.wrapper import remembered
from symresp.printing.formulas.common_factors import Divisions
from symresp.printing.formulas.growth import RealMode
from symresp.printing.formulas.hyperbolic import Sourced, hyperbolic_modes
from symresp.printing.formulas.ordered_terms import OrderedTerms
from symresp.printing.formulas.phases import Phases, Polar, has_plain_phase
from symresp.printing.formulas.shifts import shifted_forms
from symresp.printing.formulas.sums import Group, Summand, Sums
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals, exact_values, is_zero
from symresp.printing.values.ordering import is_forced, position
from symresp.printing.values.readability import easiest, effort
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.scalars.field import Element, Scalar, ScalarOrBall, generators_of, parameter
from symresp.scalars.generators import IMAGINARY_UNIT, Exponential, Generator, parameters_of
from symresp.scalars.properties import is_real
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Neg, Node, call

Rename = Callable[[Scalar], Scalar]  # gives an exact number in the names of a "where" clause
_WAVE_OF_FORM = {"phase": "cos", "phase-sin": "sin"}


@remembered
def _divisions_of(layout: OrderedTerms) -> Divisions:
    return Divisions(layout.assumptions)


class ModeWriter:
    """Writes the modes of one formula. It tries several forms, so its caller notes the numbers of the chosen one."""

    def __init__(self, layout: OrderedTerms, style: Style, number: Numerals, rename: Rename | None = None) -> None:
        self._layout = layout
        self._base = layout.base
        self._growth = layout.growth
        self._style = style
        self._number = number
        self._rename = rename
        self._spelled: dict[Hashable, Node] = {}
        self.sums = Sums(self.spell, _divisions_of(layout), bool(number.digits or number.decimal))

    def spell(self, value: ScalarOrBall) -> Node:
        """The tree of one number."""
        if not isinstance(value, Element):
            return self._number.spell(value)
        key = value.as_written
        if key not in self._spelled:
            self._spelled[key] = self._number.spell(self._rename(value) if self._rename else value)
        return self._spelled[key]

    def modes(self, blocks: Sequence[WrittenBlock], start: Scalar) -> list[RealMode]:
        """The blocks that have a closed form, in the time since their start."""
        sourced: list[tuple[RealMode, WrittenBlock]] = []
        for block in blocks:
            if isinstance(block, Pair) and self._style.form == "complex":
                sourced += [(self._growth.mode(pole, start), block) for pole in block.poles()]
            elif not isinstance(block, Roots):
                sourced.append((self._growth.mode(block, start), block))
        if self._style.form != "hyperbolic" or self._base.is_discrete:
            return [mode for mode, _ in sourced]
        marked = [Sourced(mode, block.factor, is_forced(block, self._layout.forcing)) for mode, block in sourced]
        return hyperbolic_modes(marked, self._layout.point)

    def groups(self, blocks: Sequence[WrittenBlock], start: Scalar, leads: bool) -> list[Group]:
        """The easiest form of each mode, followed by the sums over roots."""
        found: list[Group] = []
        for mode in self.modes(blocks, start):
            found.append(self.easiest_group(mode, start, leads and not found))
        return found + [self.over_roots(block, start) for block in blocks if isinstance(block, Roots)]

    def easiest_group(self, mode: RealMode, start: Scalar, leads: bool) -> Group:
        """A mode of a term with this start, with its time counted from where that reads best."""
        forms = shifted_forms(mode, self._base)
        if len(forms) == 1:
            return self.group(forms[0], start, leads)
        groups = [self.group(form, start, leads) for form in forms]
        return min(groups, key=lambda group: effort(self.sums.group(group), leads=False))

    def group(self, mode: RealMode, start: Scalar, leads: bool = True) -> Group:
        """The summands of a mode, without trying its other forms."""
        lasts = self._growth.lasts(mode.rate)
        envelope = tree.ONE if lasts else self._envelope(mode, start)
        summands: list[Summand] = []
        for k, even in enumerate(mode.even):
            power = tree.raised(self._elapsed(mode.power_start), k) if k else tree.ONE
            if mode.frequency is not None:
                is_steady = lasts and not k
                waves = self._waves(mode, mode.frequency, k, is_steady, leads and not summands)
                summands += [Summand(x.weight, power, x.wave, x.scale) for x in waves if not is_zero(x.weight)]
            elif not is_zero(even):
                summands.append(Summand(even, power))
        return Group(summands, envelope, mode.frequency is not None)

    def _elapsed(self, start: Scalar) -> Node:
        return self._layout.elapsed(start, self._number)

    def _envelope(self, mode: RealMode, start: Scalar) -> Node:
        """The mode's exponential. A shifted exponent may be multiplied out, as in e^(3 - 2t)."""
        factored = self._growth.envelope(mode.rate, self._elapsed(mode.growth_start), self.spell)
        rate = exact_values([mode.rate]) if mode.growth_start and mode.growth_start != start else None
        if not rate or self._base.is_discrete:
            return factored
        terms = [times(self.spell(rate[0]), self._base.time), self.spell(-rate[0] * mode.growth_start)]
        terms.sort(key=lambda term: isinstance(term, Neg))
        return easiest([call("exp", tree.add(terms)), factored])

    def _waves(
        self, mode: RealMode, frequency: ScalarOrBall, power: int, is_steady: bool, leads: bool
    ) -> list[Summand]:
        """The sine and cosine terms that one power of time multiplies."""
        even, odd = mode.even[power], mode.odd[power]
        angle = times(self.spell(frequency), self._elapsed(mode.wave_start))
        cosine, sine = ("cosh", "sinh") if mode.is_hyperbolic else ("cos", "sin")
        apart = [Summand(even, wave=call(cosine, angle)), Summand(odd, wave=call(sine, angle))]
        function = _WAVE_OF_FORM.get(self._style.form or "")
        is_single = is_zero(even) or is_zero(odd)
        if function is None:
            has_phase = self._style.form in (None, "piecewise") and not is_single and _phase_marks(mode)
            return self._with_hidden_phase(mode, apart, angle) if has_phase else apart
        exact = exact_values([even, odd])
        if (is_zero(even) and is_zero(odd)) or not all(map(is_real, exact or ())):
            return apart
        if is_single:
            weight, own = (even, "cos") if is_zero(odd) else (odd, "sin")
            is_negative = isinstance(self.spell(weight), Neg)
            if (own == function or not is_steady) and not (leads and is_negative):
                return apart
        polar = self._polar(even, odd, function, may_subtract=not leads and not is_steady)
        return [self._one_wave(polar, function, angle)]

    @property
    def _phases(self) -> Phases:
        return Phases(self._layout.assumptions, self.spell, self._number, self._style.degrees)

    def _polar(self, even: ScalarOrBall, odd: ScalarOrBall, function: str, may_subtract: bool) -> Polar:
        """The wave a·cos θ + b·sin θ as a single cosine or sine with an amplitude and a phase."""
        if function == "cos":
            return self._phases.polar(even, -odd, may_subtract)
        return self._phases.polar(odd, even, may_subtract)

    def _one_wave(self, polar: Polar, function: str, angle: Node) -> Summand:
        wave = call(function, tree.add([angle, self._phases.angle_tree(polar)]))
        return Summand(polar.amplitude, wave=wave, scale=polar.scale)

    def _with_hidden_phase(self, mode: RealMode, apart: list[Summand], angle: Node) -> list[Summand]:
        """A wave with a phase if its weights hide one: 3 sin(4t + π/6) for 3/2 cos 4t + 3√3/2 sin 4t."""
        even, odd = (summand.weight for summand in apart)
        exact = exact_values([even, odd])
        if exact is None or not all(map(is_real, exact)) or not has_plain_phase(*exact):
            return apart
        found: dict[fmpq, Summand] = {}  # by the size of the phase
        for function in ("sin", "cos"):
            polar = self._polar(even, odd, function, may_subtract=bool(parameters_of(_phase_marks(mode))))
            if generators_of(exact_values([polar.amplitude]) or []).isdisjoint(_phase_marks(mode)):
                size = abs(position(polar.phase, self._layout.point).real)
                found.setdefault(size, self._one_wave(polar, function, angle))
        forms = [apart, *([found[size]] for size in sorted(found))]
        return min(forms, key=lambda form: effort(self.sums.group(Group(form))))

    def over_roots(self, block: Roots, start: Scalar) -> Group:
        """The sum over all roots of a factor."""
        layout, elapsed = self._layout, self._elapsed(start)
        weights = self._base.mode_polynomial(parameter(ROOT), block.coefficients)
        terms = [tree.multiply([layout.in_root(c), tree.raised(elapsed, k)]) for k, c in enumerate(weights) if c]
        summand = tree.multiply([tree.add(terms), self._base.growth_tree(layout.root, elapsed)])
        total = call("rootsum", layout.root, polynomial_tree(block.factor, layout.root), tree.unsigned(summand))
        return Group([Summand(fmpq(-1 if isinstance(summand, Neg) else 1), wave=total)])

    def residues(self, fractions: PartialFractions, start: Scalar) -> Group:
        """All modes as a sum of residues, which holds also where roots coincide."""
        function, root = fractions.function, self._layout.root
        growth = self._base.growth_tree(root, self._elapsed(start))
        summand = tree.multiply([polynomial_tree(function.num % function.den, root), growth])
        return Group([Summand(fmpq(1), wave=call("residues", root, polynomial_tree(function.den, root), summand))])


def _phase_marks(mode: RealMode) -> frozenset[Generator]:
    """The surds, sines and cosines that the weights have and the poles have not."""
    weights = [weight for weight in (*mode.even, *mode.odd) if isinstance(weight, Element)]
    if not weights or mode.is_hyperbolic:
        return frozenset()
    of_poles = generators_of(part for part in (mode.rate, mode.frequency) if isinstance(part, Element))
    return frozenset(
        g
        for g in generators_of(weights) - of_poles - {IMAGINARY_UNIT}
        if (g.depth and not g.parameters) or (isinstance(g, Exponential) and g.imaginary)
    )
