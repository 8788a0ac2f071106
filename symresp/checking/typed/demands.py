"""Whether the decimals of an answer can move within their last digits so that some equations hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import copysign, hypot
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.typed.least_moves import Row, dot, least_largest
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose, parameters_of
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Sum

_SLACK = 1 + 1e-6  # admits a true value that lies exactly halfway
_SOLVED = 1e-9  # of what the decimals of one equation can make up together
_HOPELESS = 100.0
_MOST_STEPS = 30
_MOST_FACTORS = 3  # whose errors add up in one product
_NUDGE = fmpq(1, 2**60)
_TINY = 1e-150  # stands for a slope that a float cannot hold


class WeightedTerm(NamedTuple):
    """An expression in the decimals, with a weight."""

    value: Scalar
    weight: acb | int = 1


@dataclass(frozen=True)
class DecimalConstraint:
    """A constraint that a sum of weighted terms equals a target, with the parameters at a point."""

    shares: Sequence[WeightedTerm]
    target: acb
    point: Point

    @staticmethod
    def of(value: Scalar, target: acb, point: Point) -> DecimalConstraint:
        return DecimalConstraint([WeightedTerm(value)], target, point)

    def gap(self, decimals: Point) -> acb:
        point = {**self.point, **decimals}
        return sum((enclose(share.value, point) * share.weight for share in self.shares), -self.target)


class _Posed(NamedTuple):
    """A demand, and the decimals in it."""

    demand: DecimalConstraint
    names: set[str]


def can_meet(demands: Sequence[DecimalConstraint], loose: RoundingIntervals) -> bool:
    """Whether some decimals meet all the constraints. Groups that share no decimal are solved apart."""
    groups: list[list[_Posed]] = []
    for demand in demands:
        names = loose.boxes.keys() & parameters_of(share.value for share in demand.shares)
        joined, apart = [_Posed(demand, names)], []
        for group in groups:
            if any(names & posed.names for posed in group):
                joined += group
            else:
                apart.append(group)
        groups = [*apart, joined]
    return all(_can_meet_group(group, loose) for group in sorted(groups, key=len))


def _as_float(x: arb) -> float:
    if x.contains(0):
        return 0.0
    return copysign(max(abs(float(x)), _TINY), 1 if x > 0 else -1)


def _linearised(group: Sequence[_Posed], values: Mapping[str, fmpq], reach: Mapping[str, fmpq]) -> list[Row] | None:
    """What further moves, each as a share of its reach, must do. None if no move has any effect on a gap."""
    rows = []
    for demand, own in group:
        gap = demand.gap(values)
        if not gap.is_finite():
            return None
        changes = [acb(0)] * len(reach)
        for k, name in enumerate(reach):
            if name in own:
                changes[k] = demand.gap({**values, name: values[name] + reach[name] * _NUDGE}) - gap
        for offset, parts in ((gap.real, [x.real for x in changes]), (gap.imag, [x.imag for x in changes])):
            scale = sum((abs(x) for x in parts if not x.contains(0)), arb(0))
            if scale > 0:
                rows.append(Row([_as_float(x / scale) for x in parts], float(-offset * _NUDGE / scale)))
            elif not offset.contains(0):
                return None
    return rows


def _can_meet_group(group: Sequence[_Posed], loose: RoundingIntervals) -> bool:
    """Gauss–Newton steps towards the solution whose largest move is least."""
    names = sorted(name for name in loose.boxes if any(name in posed.names for posed in group))
    values = {name: loose.boxes[name].centre for name in names}
    rows = _linearised(group, values, {name: loose.boxes[name].radius for name in names})
    reach = None if rows is None else _reach(rows, names, loose)
    if reach is None:
        return False
    if any(reach[name] != loose.boxes[name].radius for name in names):
        rows = _linearised(group, values, reach)
    moves = [0.0] * len(names)
    for _ in range(_MOST_STEPS):
        if rows is None:
            return False
        worst = max((abs(row.target) for row in rows), default=0.0)
        if worst < _SOLVED:
            return max(map(abs, moves), default=0.0) <= _SLACK
        if not worst < _HOPELESS:
            return False
        earlier = moves
        moves = least_largest([Row(row.slopes, row.target + dot(row.slopes, moves)) for row in rows], len(names))
        if max(abs(a - b) for a, b in zip(moves, earlier)) < _SOLVED / 10:
            return False
        for name, move in zip(names, moves):
            values[name] = loose.boxes[name].centre + reach[name] * fmpq(*move.as_integer_ratio())
        rows = _linearised(group, values, reach)
    return False


def _interchangeable(rows: Sequence[Row], names: Sequence[str]) -> list[dict[str, float]]:
    """Sets of decimals that all have the same effect, each with the size of its effect."""
    sets: list[tuple[list[float], dict[str, float]]] = []
    for k, name in enumerate(names):
        column = [row.slopes[k] for row in rows]
        size = hypot(*column)
        if not size:
            continue
        direction = [x / size for x in column]
        for other, sizes in sets:
            if abs(dot(direction, other)) > 1 - 1e-13:
                sizes[name] = size
                break
        else:
            sets.append((direction, {name: size}))
    return [sizes for _, sizes in sets if len(sizes) > 1]


def _joint_error(node: Node, sizes: Mapping[str, float]) -> float:
    """The errors of factors add up. A sum is no less precise than its coarsest term."""
    if isinstance(node, Name):
        return sizes.get(node.name, 0.0)
    errors = [_joint_error(child, sizes) for child in tree.children(node)]
    return max(errors) if isinstance(node, Sum) else sum(errors)


def _reach(rows: Sequence[Row], names: Sequence[str], loose: RoundingIntervals) -> dict[str, fmpq] | None:
    """How far each decimal may move. Those that are one number typed in pieces share one tolerance.

    The result is None if a piece is smaller than the error of the others, so that it stands for nothing.
    """
    reach = {name: loose.boxes[name].radius for name in names}
    for sizes in _interchangeable(rows, names):
        allowed = min(_joint_error(loose.node, sizes), sum(sorted(sizes.values())[-_MOST_FACTORS:]))
        share = min(allowed / sum(sizes.values()), 1.0)
        is_added = _joint_error(loose.node, dict.fromkeys(sizes, 1.0)) < len(sizes)
        for name, size in sizes.items():
            box = loose.boxes[name]
            if is_added and box.centre < box.radius * fmpq(*(allowed / size).as_integer_ratio()):
                return None
            reach[name] *= fmpq(*share.as_integer_ratio())
    return reach
