"""The verdict on a region of convergence."""

from __future__ import annotations

from functools import reduce

from flint import arb

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.verdict import PROVED, ROUNDED, Finding, Verdict
from symresp.errors import UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.numeric.trees import NoValueError, ball_value
from symresp.printing.messages import quote
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.scalars.generators import Point
from symresp.scalars.precision import precision
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Node, Relation

_POINTS = 12
_BITS = 512


def _bound(region: Answer) -> Node | None:
    """The a of Re s > a or of |z| > a; None for a region that has no edge there, such as z ≠ 0 or s < a."""
    variable = region.variable
    measures = (variable, tree.call("abs" if region.scope.base.is_discrete else "re", variable))
    if not isinstance(region.node, Relation):
        raise UnsupportedError(f"write the region {quote(region.node)} as one inequality")
    operands, operators = list(region.node.operands), list(region.node.operators)
    if operators[0] in "<≤":
        operands, operators = operands[::-1], [{"<": ">", "≤": "≥"}.get(x, x) for x in operators[::-1]]
    if operands[0] == Constant("inf"):
        del operands[0], operators[0]
    if operators == ["≠"] and region.scope.base.is_discrete and operands[1] == tree.ZERO:
        return tree.ZERO
    if len(operands) == 2 and operands[0] in measures and operators[0] in ">≥":
        return operands[1] if operators[0] == ">" else None
    if any(x in measures for x in operands):
        return None
    raise UnsupportedError(f"write the region {quote(region.node)} with {variable.name} alone on one side")


def _largest(bounds: Node, point: Point) -> arb:
    return reduce(arb.max, (ball_value(bound, point).real for bound in tree.children(bounds)))


def _edge(y: ExactSignal, point: Point) -> arb | None:
    """The largest real part of a pole of any term, or in z the largest size. None if there is no pole."""
    whole = Truth(exact_signal(Transform(y.transform.top), y.context))
    poles = [atom.pole for atom in whole.atoms(point) if atom.pole is not None]
    sizes = [abs(pole) if y.base.is_discrete else pole.real for pole in poles]
    if y.base.is_discrete or y.is_endless:
        sizes.append(arb(0))
    return max(sizes, key=lambda size: size.mid(), default=None)


def _points(assumptions: Assumptions, names: set[str], turns_signs: bool) -> list[Point]:
    """Values of the parameters. Tables take a rate as positive, but the pole of a sequence is often negative."""
    points: list[Point] = list(assumptions.points(names, _POINTS))
    for name in sorted(names - assumptions.parameters) if points and turns_signs else ():
        points.append({**points[0], name: -points[0][name]})
    return points


def convergence_verdict(region: Answer, y: ExactSignal) -> Verdict:
    """The edge must lie at the outermost pole. With parameters, that is tested at twelve sets of values."""
    given = to_text(region.node)
    links = tree.children(region.node) if tree.is_call(region.node, "and") else (region.node,)
    bounds = [bound for link in links if (bound := _bound(region.with_node(link))) is not None]
    wrong = Finding("region", given, "", f"{given} is not the region of convergence, which lies beyond every pole.")
    if len(bounds) < len(links):
        return Verdict("wrong", "the region of convergence is not right.", (wrong,))
    if y.until is not None:
        raise UnsupportedError("the region of convergence of a loop round a delay is not known")
    bound = tree.call(
        "list", *(x for one in bounds for x in (tree.children(one) if tree.is_call(one, "max") else [one]))
    )
    loose = region.with_node(bound).loosened(Truth(y))
    outcomes = set()
    with precision(_BITS):
        for point in _points(region.scope.assumptions, tree.names(bound) | y.parameters, y.base.is_discrete):
            edge = _edge(y, point)
            try:
                typed, rough = _largest(bound, point), _largest(loose.node, {**point, **loose.balls()})
            except NoValueError:
                raise UnsupportedError(f"{quote(bound)} has no value") from None
            if edge is None or typed.overlaps(edge):
                outcomes.add("correct")
            else:
                outcomes.add("rounded" if rough.overlaps(edge) else "small" if typed > edge else "large")
    if outcomes == {"large"} and (y.base.is_discrete or not y.transform.top.has_delays):
        return Verdict("wrong", "the region of convergence holds a pole.", (wrong,))
    if outcomes & {"small", "large"}:
        return Verdict("undecided", f"the edge of {given} does not lie at the outermost pole.", (wrong,))
    return ROUNDED if "rounded" in outcomes else PROVED
