"""The transfer function of a block diagram or of nodal equations, which are linear equations between transforms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

from flint import fmpq

from symresp import limits
from symresp.algebra.factoring import merge
from symresp.algebra.linear import polynomial_inverse
from symresp.algebra.rational import RationalFunction, expand
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE
from symresp.model.system import ExactSystem
from symresp.model.transform import NOTHING, DelaySum, Transform, divide
from symresp.parsing.diagrams import Diagram, parse_diagram
from symresp.printing.display import Statement
from symresp.printing.messages import quote
from symresp.printing.style import Style
from symresp.printing.values.transforms import whole_numbers
from symresp.reading.causality import exact_system
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import ZERO, Poly, coefficients_of, poly
from symresp.scalars.properties import apparent_sign, as_fraction_in
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Name, Neg, Node, Product, Ratio, Role, Sum
from symresp.systems.transfer import TransferFunction

Equation = tuple[Node, Node]


@dataclass(frozen=True)
class Reduction:
    """The equations that a transfer function came from."""

    equations: tuple[Equation, ...]
    unknowns: tuple[str, ...]
    input: str
    output: str
    zeroed: tuple[Node, ...]  # the terms without a signal, which are other inputs


class ReducedDiagram(TransferFunction):
    """A transfer function that remembers its equations, and says which other inputs were set to zero."""

    def __init__(self, model: ExactSystem, reduction: Reduction) -> None:
        super().__init__(model)
        self._reduction = reduction

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[ExactSystem, Reduction]]:  # type: ignore[override]
        return type(self), (self._model, self._reduction)

    def _shown(self, style: Style) -> Statement:
        zeroed = tuple(tree.Relation((term, tree.ZERO), ("=",)) for term in self._reduction.zeroed)
        return replace(super()._shown(style), conditions=zeroed)


def reduction_of(system: ReducedDiagram) -> Reduction:
    """The equations behind a reduced diagram."""
    return system._reduction


def _left_names(equations: list[Equation]) -> list[str]:
    """The names that are alone on a left side, but for the variable, as in X = … and sX = …."""
    sides = ({x.name for x in tree.parts_of_kind(left, Name) if x.role is not Role.FREQUENCY} for left, _ in equations)
    return [min(names) for names in sides if len(names) == 1]


def _with_blocks_put_in(equations: list[Equation], ends: set[str]) -> list[Equation]:
    """An equation such as G = 1/s, whose right side has no signal, says what a block is."""
    while True:
        signals = ends.union(_left_names(equations))
        for place, (left, right) in enumerate(equations):
            if isinstance(left, Name) and left.name not in ends and signals.isdisjoint(tree.names(right)):
                others = equations[:place] + equations[place + 1 :]
                if not any(other == left for other, _ in others):
                    equations = [
                        (tree.rename(a, {left.name: right}), tree.rename(b, {left.name: right})) for a, b in others
                    ]
                    limits.TERMS.check(sum(tree.size(side) for equation in equations for side in equation))
                    break
        else:
            return equations


def _unknowns(equations: list[Equation], diagram: Diagram, input: str, output: str) -> list[str]:
    """The left sides. Where those are too few, also the names that are like the output, or are typed as V(s)."""
    names = sorted({name for equation in equations for side in equation for name in tree.names(side)})
    for name, role in ((input, "input"), (output, "output")):
        if name not in names:
            raise InvalidError(f"the {role} {name} is in no equation")
    lefts = _left_names(equations)
    alike = [name for name in names if name[0] == output[0]]
    applied = [name for name in names if name in diagram.applied]
    for further in ([], alike, applied, [name for name in names if name[0] in "VI"]):
        found = [name for name in dict.fromkeys([*lefts, output, *further]) if name != input]
        if len(found) == len(equations):
            return found
    raise InvalidError(
        "the equations need as many unknown signals, besides the input, as there are of them; "
        f"give each its own left side, or name them alike, as {output[0]}1 and {output[0]}2"
    )


@dataclass
class _Linear:
    """Reads trees as sums of signals times coefficients."""

    signals: frozenset[str]
    scope: Scope
    zeroed: list[Node] = field(default_factory=list)

    def _has_signal(self, node: Node) -> bool:
        return not self.signals.isdisjoint(tree.names(node))

    def terms(self, node: Node) -> list[tuple[str, Transform]]:
        if not self._has_signal(node):
            if transform_of(node, Scope(self.scope.context)).top and tree.unsigned(node) not in self.zeroed:
                self.zeroed.append(tree.unsigned(node))
            return []
        match node:
            case Name(name):
                return [(name, transform_of(tree.ONE, self.scope))]
            case Neg(operand):
                return [(name, -weight) for name, weight in self.terms(operand)]
            case Sum(terms):
                return [pair for term in terms for pair in self.terms(term)]
            case Ratio(top, bottom) if not self._has_signal(bottom):
                divisor = transform_of(bottom, self.scope)
                return [(name, weight / divisor) for name, weight in self.terms(top)]
            case Product(factors) if sum(map(self._has_signal, factors)) == 1:
                scale = transform_of(tree.multiply(x for x in factors if not self._has_signal(x)), self.scope)
                return [(name, weight * scale) for name, weight in self.terms(next(filter(self._has_signal, factors)))]
        signals = ", ".join(sorted(self.signals))
        raise InvalidError(f"{quote(node)} is not linear in the signals, which are {signals}")


def weights_of(reduction: Reduction, context: Context) -> list[list[Transform]]:
    """The coefficients of the unknowns and, last, of the input, with all terms of each equation on its left."""
    names = [*reduction.unknowns, reduction.input]
    linear = _Linear(frozenset(names), Scope(context))
    rows = (linear.terms(Sum((left, Neg(right)))) for left, right in reduction.equations)
    return [[sum((weight for own, weight in row if own == name), NOTHING) for name in names] for row in rows]


class _Delays:
    """Each delay as a parameter, so that the equations have polynomial coefficients."""

    def __init__(self) -> None:
        self._names: dict[Scalar, str] = {}

    def hidden(self, weight: Transform) -> RationalFunction:
        if weight.is_loop:
            raise UnsupportedError("a block has a loop round a delay; write that loop as equations too")
        terms = [RationalFunction(0)]
        for delay, function in weight.top:
            name = self._names.setdefault(delay, f"@delay{len(self._names)}") if delay else ""
            terms.append(function.scaled(parameter(name)) if name else function)
        return RationalFunction.sum(terms)

    def restored(self, p: Poly) -> DelaySum:
        terms: list[tuple[Scalar, Poly]] = [(fmpq(0), p)]
        for delay, name in self._names.items():
            terms = [(own + delay * k, part) for own, whole in terms for k, part in enumerate(_by_powers(whole, name))]
        return DelaySum((delay, RationalFunction.of(part)) for delay, part in terms)


def _by_powers(p: Poly, name: str) -> list[Poly]:
    """The polynomials that multiply each power of a parameter."""
    fractions = filter(None, (as_fraction_in(c, name) for c in coefficients_of(p)))
    columns = [top * (1 / bottom[0]) for top, bottom in fractions]
    return [poly([column[k] for column in columns]) for k in range(max((c.degree() for c in columns), default=0) + 1)]


def _row(terms: list[tuple[str, Transform]], names: list[str], delays: _Delays) -> list[Poly]:
    """The coefficient of each name, with the equation cleared of its denominators."""
    functions = [(name, delays.hidden(weight)) for name, weight in terms]
    common = expand(merge((part for _, function in functions for part in function.bottom), max))
    return [sum((f.num * (common // f.den) for own, f in functions if own == name), ZERO) for name in names]


def solve_diagram(text: str, scope: Scope, input: str, output: str) -> ReducedDiagram:
    """Output over input. The denominator is the determinant of the equations, so it keeps every mode."""
    input, output = canonical(str(input)), canonical(str(output))
    if input == output:
        raise InvalidError("the input and the output must be different signals")
    diagram = parse_diagram(text, scope.parameters | {input, output}, scope.base.frequency.name)
    if diagram.variable == "z":
        scope.adopt(DISCRETE)
    equations = _with_blocks_put_in(diagram.equations, {input, output})
    limits.STATES.check(len(equations))
    unknowns = _unknowns(equations, diagram, input, output)
    linear, delays = _Linear(frozenset([*unknowns, input]), scope), _Delays()
    rows = [_row(linear.terms(Sum((left, Neg(right)))), [*unknowns, input], delays) for left, right in equations]
    inverse = polynomial_inverse([row[:-1] for row in rows])
    if inverse is None:
        raise InvalidError("the equations do not determine the signals, as when a loop has the gain 1")
    adjugate, determinant = inverse
    top = -sum((weight * row[-1] for weight, row in zip(adjugate[unknowns.index(output)], rows)), ZERO)
    sign = apparent_sign(determinant.leading_coefficient()) or apparent_sign(top[max(top.degree(), 0)]) or 1
    transform = divide(delays.restored(top * sign), delays.restored(determinant * sign))
    if not transform.is_loop:
        transform = Transform(DelaySum((delay, whole_numbers(function.primitive)) for delay, function in transform.top))
    reduction = Reduction(tuple(equations), tuple(unknowns), input, output, tuple(linear.zeroed))
    return ReducedDiagram(exact_system(transform, scope.context), reduction)
