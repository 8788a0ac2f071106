"""`Stability`: the exact condition on the parameters under which every mode of a system decays."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.algebra import jury
from symresp.algebra.factoring import Factors, pair_conjugates
from symresp.algebra.inequalities import hurwitz_conditions, simplified
from symresp.algebra.rational import expand
from symresp.algebra.routh import RouthRow, routh_table
from symresp.algebra.stability import Location
from symresp.algebra.unit_circle import to_half_plane
from symresp.caching import cached_property
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.system import ExactSystem
from symresp.model.wrapper import ValueWrapper
from symresp.numeric.intervals import Interval, intervals_of
from symresp.numeric.real_roots import RealRoot, RootCounts, count_roots
from symresp.printing.display import Printable, Shown, Stack
from symresp.printing.real_roots import is_held_by_sympy, root_tree, sympy_root
from symresp.printing.results.notes import Note
from symresp.printing.results.routh import jury_lines, repair_notes, routh_array
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.inequalities import conditions_tree, intervals_tree
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import Expression, Substitution
from symresp.reading.causality import exact_system
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, coefficients_of
from symresp.scalars.properties import conjugate_poly, is_real_poly
from symresp.scalars.signs import NONZERO, NULL, POSITIVE, Condition
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Name, Node, Role

if TYPE_CHECKING:
    import sympy

_MAPPED = Name("w", Role.FREQUENCY)  # the variable in which the unit circle is the imaginary axis


@dataclass(frozen=True, eq=False)
class ExactStability:
    """The poles of a system against the stable region. Factors common with the numerator count too."""

    system: ExactSystem

    def __post_init__(self) -> None:
        if self.system.transform.is_loop:
            raise UnsupportedError(
                "a loop round a delay has infinitely many poles, so Routh's table does not apply; "
                "replace the delay by a rational approximation, such as (2 - τs)/(2 + τs)"
            )
        if not self.system.over_denominator.order and self._is_improper:
            raise InvalidError("this is a polynomial, which has no poles; to test its roots, use (1/G).stability()")

    def __reduce__(self) -> tuple[type[ExactStability], tuple[ExactSystem]]:
        """Leave out what is cached."""
        return ExactStability, (self.system,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactStability):
            return NotImplemented
        is_same_problem = self.context.assumptions == other.context.assumptions and self.polynomial == other.polynomial
        return is_same_problem and self.system.base.is_discrete == other.system.base.is_discrete

    def __hash__(self) -> int:
        return hash(self.polynomial.degree())

    @property
    def context(self) -> Context:
        return self.system.context

    @property
    def _is_improper(self) -> bool:
        return any(function.relative_degree < 0 for _, function in self.system.transform.top)

    @property
    def polynomial(self) -> Poly:
        """The characteristic polynomial."""
        return self.system.over_denominator.den

    @property
    def parameters(self) -> frozenset[str]:
        """The parameters that the poles depend on."""
        return parameters_of(coefficients_of(self.polynomial))

    @cached_property
    def _real_factors(self) -> Factors:
        """The factors of the characteristic polynomial, each complex one multiplied by its conjugate."""
        paired = pair_conjugates(self.system.over_denominator.bottom)
        return tuple((q if is_real_poly(q) else q * conjugate_poly(q), power) for q, power in paired)

    @cached_property
    def tested_factors(self) -> Factors:
        """Real polynomials whose roots lie left of the axis exactly when the poles lie in the stable region."""
        if not self.system.base.is_discrete:
            return self._real_factors
        return tuple((to_half_plane(q), power) for q, power in self._real_factors)

    @cached_property
    def table(self) -> tuple[RouthRow, ...]:
        """Routh's table of the product of the tested factors."""
        return routh_table(expand(self.tested_factors), self.context.names | self.system.transform.parameters)

    @cached_property
    def conditions(self) -> tuple[Condition, ...] | None:
        """The conditions under which the system keeps its order and is stable, or None if it never is."""
        found = []
        for (own, _), (tested, _) in zip(self._real_factors, self.tested_factors):
            if tested.degree() < own.degree():  # a pole at z = -1 is mapped to infinity
                return None
            found += [Condition(own.leading_coefficient(), NONZERO), *hurwitz_conditions(tested)]
            if self.system.base.is_discrete:  # Jury's (-1)ⁿ·q(-1) > 0, which follows, but shortens the others
                found.append(Condition(tested.leading_coefficient() / own.leading_coefficient(), POSITIVE))
        return simplified(found, self.context.assumptions)

    @property
    def only_parameter(self) -> str | None:
        """The parameter of the conditions, if they have just one."""
        names = parameters_of(condition.value for condition in self.conditions or ())
        return min(names) if len(names) == 1 else None

    @cached_property
    def intervals(self) -> list[Interval] | None:
        """The stable values of the only parameter; None if the conditions are not solved so."""
        if not self.conditions or self.only_parameter is None:
            return None
        return intervals_of(self.conditions, self.only_parameter, self.context.assumptions)

    @property
    def verdict(self) -> bool | None:
        """Whether it is stable; None if that depends on the parameters."""
        if self.conditions is None or self.intervals == []:
            return False
        return True if not self.conditions or self.intervals == [Interval(None, None)] else None

    @cached_property
    def counts(self) -> RootCounts | None:
        """How many poles lie in each region, for a real polynomial without parameters."""
        if self.parameters or not is_real_poly(self.polynomial):
            return None
        counts = count_roots(self.tested_factors)
        return counts._replace(axis=self.polynomial.degree() - counts.left - counts.right)

    def condition_tree(self, number: Numerals) -> Node:
        """The condition in print, where it depends on the parameters."""
        if self.intervals and self.only_parameter:
            return intervals_tree(self.only_parameter, self.intervals, lambda root: root_tree(root, number))
        return conditions_tree(self.conditions or (), self.context.assumptions, number)

    def cautions(self) -> list[Note]:
        """Notes on what the poles do not show: a drop in order, cancelled poles, or an improper system."""
        notes = []
        lead = self.polynomial.leading_coefficient()
        if self.context.assumptions.allow(lead, NULL):
            notes.append(Note(("the order is taken not to drop:", condition_tree(Condition(lead, NONZERO)))))
        functions = [function for _, function in self.system.transform.top]
        if self.verdict is not True and len(functions) == 1 and functions[0].reduced.order < functions[0].order:
            notes.append(Note(("poles that cancel against zeros count too; cancel() removes them",)))
        if self._is_improper:
            notes.append(Note(("the system is improper, so a bounded input can give an unbounded output",)))
        return notes


def _counts_text(counts: RootCounts, model: ExactStability) -> str:
    parts = []
    for count, location in ((counts.right, Location.OTHER), (counts.axis, Location.AXIS)):
        if count:
            parts.append(f"{count} {'pole' if count == 1 else 'poles'} {model.system.base.region_words(location)}")
    return ", ".join(parts)


def verdict_notes(model: ExactStability, style: Style) -> list[Note]:
    """The conclusion. Bounds with roots in them are given in decimals too."""
    has_parameters = bool(model.parameters)
    allowed = "all values that are assumed" if model.context.assumptions.conditions else "all values"
    if model.verdict is True:
        return [Note((f"stable for {allowed}" if has_parameters else "stable",))]
    if model.verdict is False and model.counts is not None:
        return [Note((f"not stable: {_counts_text(model.counts, model)}",))]
    if model.verdict is False:
        return [Note((f"not stable, for {allowed}" if has_parameters else "not stable",))]
    number = Numerals(style.digits, model.context.decimal and not style.exact)
    node = model.condition_tree(number)
    is_rounded = any(isinstance(x, tree.Number) and x.rounded for x in tree.walk(node))
    notes = [Note(("stable for about" if is_rounded else "stable for", node))]
    has_functions = any(isinstance(x, tree.Call) and x.function != "or" for x in tree.walk(node))
    has_fractions = model.context.decimal and any(isinstance(x, tree.Ratio) for x in tree.walk(node))
    if model.intervals and (has_functions or has_fractions) and not style.exact:
        notes.append(Note(("that is, for about", model.condition_tree(Numerals(DEFAULT_DIGITS)))))
    return notes


class Stability(ValueWrapper[ExactStability], Shown):
    """Routh's or Jury's table of a system, and the condition under which it is stable."""

    @cached_property
    def condition(self) -> sympy.Basic:
        """The SymPy condition on the parameters, under the assumptions; or true, or false."""
        model = self._model
        if model.verdict is not None:
            return bridge.sympy().true if model.verdict else bridge.sympy().false
        roots = [end.root for interval in model.intervals or () for end in interval if end is not None]
        if not model.intervals or model.only_parameter is None or not all(map(is_held_by_sympy, roots)):
            node = conditions_tree(model.conditions or (), model.context.assumptions, Numerals())
            return sympy_of(node, model.context)
        values = {f"@{index}": sympy_root(root, model.context) for index, root in enumerate(roots)}

        def placeholder(root: RealRoot) -> Node:
            return Name(f"@{roots.index(root)}")

        return sympy_of(intervals_tree(model.only_parameter, model.intervals, placeholder), model.context, **values)

    def __bool__(self) -> bool:
        if self._model.verdict is None:
            raise InvalidError("stability depends on the parameters; see .condition, or give them values with subs()")
        return self._model.verdict

    def subs(self, /, *values: Substitution, **named: Expression) -> Stability:
        """Give parameters values, or expressions in others, and test afresh."""
        scope = Scope(self._model.context)
        change = substitution(values, named, scope)
        return Stability(ExactStability(exact_system(self._model.system.transform.map(change), scope.context)))

    def _table(self, style: Style) -> list[Printable]:
        model = self._model
        in_decimals = model.context.decimal and not style.exact and not model.parameters
        number = Numerals(style.digits or (DEFAULT_DIGITS if in_decimals else None))
        variable = model.system.base.frequency
        lines: list[Printable] = []
        is_short = model.polynomial.degree() <= jury.HIGHEST_DEGREE and is_real_poly(model.polynomial)
        if model.system.base.is_discrete and is_short:
            return jury_lines(model.polynomial, variable, number)
        if model.system.base.is_discrete:
            mapping = tree.Ratio(tree.add([tree.ONE, _MAPPED]), tree.add([tree.ONE, tree.Neg(_MAPPED)]))
            lines.append(Note(("with", tree.Relation((variable, mapping), ("=",)))))
            variable = _MAPPED
        if not is_real_poly(model.polynomial):
            lines.append(Note(("with the conjugate of each complex factor",)))
        return [*lines, routh_array(model.table, variable, number), *repair_notes(model.table, variable, number)]

    def _shown(self, style: Style) -> Stack:
        return Stack((*self._table(style), *verdict_notes(self._model, style), *self._model.cautions()))
