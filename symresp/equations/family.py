"""Many solutions as a book writes them: a constant times each real mode, and a particular solution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from math import lcm

from symresp import limits
from symresp.algebra.degeneracy import lost_degrees
from symresp.algebra.echelon import Echelon
from symresp.algebra.linear import row_reduce
from symresp.algebra.rational import RationalFunction
from symresp.equations.fitting import nonzero_conditions
from symresp.equations.real_modes import Functions, mode_table, table_bits
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.scalars.field import Scalar, generators_of, parameter
from symresp.scalars.generators import Radical, parameters_of
from symresp.scalars.properties import common_factor, is_complex_generator, summands
from symresp.scalars.signs import POSITIVE, Assumptions, Condition
from symresp.syntax.names import alias

_LETTERS = ("C", "K", "A", "B", "c", "k")


@dataclass(frozen=True)
class Family:
    """A general solution, in which each unknown is particular + Σ constant·mode."""

    constants: Sequence[str]
    modes: Sequence[Functions]
    particular: Mapping[str, Transform]
    conditions: Sequence[Condition]  # on the parameters; where they fail, these modes are no basis

    def homogeneous(self, unknown: str) -> RationalFunction:
        """The transform of Σ constant·mode."""
        terms = [mode[unknown].scaled(parameter(constant)) for constant, mode in zip(self.constants, self.modes)]
        return RationalFunction.sum([RationalFunction(0), *terms])


def family_of(
    member: Mapping[str, Transform], directions: Sequence[Functions], context: Context, taken: Iterable[str]
) -> Family:
    """The general solution, from one solution and directions that span the rest. Constants avoid `taken` names."""
    if not directions:
        return Family((), (), member, ())
    limits.TABLE_BITS.check(table_bits(directions))
    table = mode_table(directions, context)
    modes = []
    for row in row_reduce(table.rows):
        mode = table.functions(_without_fractions(row))
        if context.base.is_discrete or any(function.order for function in mode.values()):  # more than an impulse at 0
            modes.append(mode)
    constants = _constant_names(len(modes), taken)
    return Family(constants, modes, _particular(member, directions, context), _basis_conditions(modes, context))


def _without_fractions(row: Sequence[Scalar]) -> list[Scalar]:
    """The least multiple of a row that begins with 1, so that an eigenvector is (2, 3) and not (1, 3/2)."""
    if any(map(is_complex_generator, generators_of(row))):  # the denominator of a sine is not real
        return list(row)
    divisor = common_factor(row)
    cleared = [entry / divisor for entry in row]
    multiple = lcm(*(int(term.coefficient.q) for entry in cleared for term in summands(entry)))
    return [entry * multiple for entry in cleared]


def _undelayed(transform: Transform, context: Context) -> RationalFunction:
    """The part whose modes start at 0."""
    return transform.undelayed if transform.is_loop else context.base.separated(transform.top).undelayed


def _particular(
    member: Mapping[str, Transform], directions: Sequence[Functions], context: Context
) -> dict[str, Transform]:
    """The solution that lacks the leading mode of each direction."""
    undelayed = {name: _undelayed(transform, context) for name, transform in member.items()}
    if not any(undelayed.values()):
        return dict(member)
    table = mode_table([*directions, undelayed], context)
    *spanning, remainder = table.rows
    remainder = Echelon(len(remainder), row_reduce(spanning)).remainder(remainder)
    particular = {}
    for name, function in table.functions(remainder).items():
        particular[name] = member[name] - Transform.of(undelayed[name]) + Transform.of(function)
    return particular


def _constant_names(number: int, taken: Iterable[str]) -> list[str]:
    """C1, C2, …, or another letter if the problem numbers that one."""
    spellings = set(map(alias, taken))
    stems = {name.rstrip("0123456789") for name in spellings if name[-1].isdigit()}
    letter = next((letter for letter in _LETTERS if letter not in stems), "C")
    unused = (f"{letter}{index}" for index in count(1) if f"{letter}{index}" not in spellings)
    return [next(unused) for _ in range(number)]


def _basis_conditions(modes: Sequence[Functions], context: Context) -> list[Condition]:
    """The modes must be finite and real, and their Wronskian at 0 must not be zero."""
    functions = [function for mode in modes for function in mode.values() if function]
    if not parameters_of(functions):
        return []
    scalars = [c for function in functions for p in (function.num, function.den) for c in p.coeffs()]
    roots = [generator for generator in generators_of(scalars) if isinstance(generator, Radical)]
    conditions = [Condition(root.radicand, POSITIVE) for root in sorted(roots, key=lambda root: root.key)]
    depth = max(len(modes), *(function.order for function in functions))
    wronskian = Echelon(depth * len(modes[0]))
    for mode in modes:
        by_unknown = [context.base.initial_values(function, depth) for function in mode.values()]
        wronskian.add([value for same_order in zip(*by_unknown) for value in same_order])
    for value in [*(x for function in functions for x in lost_degrees(function)), wronskian.minor]:
        conditions += nonzero_conditions(value)
    return list(Assumptions().given(conditions).conditions)
