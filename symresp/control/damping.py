"""The natural frequency and the damping of each pole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symresp.caching import cached_property
from symresp.control.analysis import Analysis, Report, or_note, read_system
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.display import Printable, Table
from symresp.printing.results.notes import Note
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import Assume, SampleTime, SystemLike
from symresp.scalars.polynomials import Poly, monic
from symresp.scalars.properties import PI, is_real_poly
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Name
from symresp.systems.numbers.roots import Root, all_roots, is_on_axis, is_on_circle
from symresp.systems.numbers.values import (
    FIRST,
    INFINITY,
    NOUGHT,
    SECOND,
    UNITY,
    Exact,
    Formula,
    Value,
    affine,
    argument,
    order,
    parts,
    quotient,
    rising,
    square_root,
    squared_modulus,
)
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

WN, ZETA = Name("omega_n"), Name("zeta")


class Damped(NamedTuple):
    """A natural frequency and a damping ratio. At the frequency 0 there is no damping."""

    wn: Value
    zeta: Value | None


@dataclass(frozen=True, eq=False)
class ExactDamping(Analysis):
    """A pole z counts as the pole ln(z)/T in continuous time."""

    def __post_init__(self) -> None:
        if not self.polynomial.degree():
            raise InvalidError("this system has no poles, so it has no damping")
        if not is_real_poly(self.polynomial):
            raise UnsupportedError("damping is found for systems with real coefficients only")

    @cached_property
    def polynomial(self) -> Poly:
        return monic(self.system.over_denominator.den)

    def _in_s(self, root: Root) -> Damped:
        if root.conjugate is None:
            sign = order(root.value, NOUGHT, self.assumptions)
            return Damped(affine(root.value, fmpq(sign)), Exact(fmpq(-sign)) if sign else None)
        wn = square_root(squared_modulus(root.value), self.assumptions)
        real, _ = parts(root.value)
        return Damped(wn, NOUGHT if is_on_axis(root.value) else quotient(affine(real, fmpq(-1)), wn))

    def _in_z(self, root: Root) -> Damped:
        z, per_period = root.value, 1 / self.system.base.time_unit
        if z in (NOUGHT, UNITY):
            return Damped(INFINITY, UNITY) if z == NOUGHT else Damped(NOUGHT, None)
        if root.conjugate is None:
            sign = order(z, NOUGHT, self.assumptions)
            decay: Value = Formula(tree.Neg(tree.call("log", FIRST)), (affine(z, fmpq(sign)),))
            if sign > 0:
                zeta = fmpq(order(UNITY, z, self.assumptions))
                return Damped(affine(decay, zeta * per_period), Exact(zeta))
            turn: Value = Exact(PI)
        else:
            decay = Formula(tree.Neg(tree.Ratio(tree.call("log", FIRST), tree.TWO)), (squared_modulus(z),))
            turn = affine(argument(z, self.assumptions), PI / 180)
        if z == Exact(fmpq(-1)) or (root.conjugate is not None and is_on_circle(z)):
            return Damped(affine(turn, per_period), NOUGHT)
        size = Formula(tree.call("sqrt", tree.add([tree.raised(FIRST, 2), tree.raised(SECOND, 2)])), (decay, turn))
        return Damped(affine(size, per_period), quotient(decay, size))

    @cached_property
    def groups(self) -> list[tuple[Root, Damped]]:
        """Each real pole and each pair once, by rising natural frequency and then by falling damping."""
        describe = self._in_z if self.system.base.is_discrete else self._in_s
        found = [(root, describe(root)) for root in all_roots(self.polynomial, self.assumptions)]
        keyed = (((one.wn, affine(one.zeta or NOUGHT, fmpq(-1))), (root, one)) for root, one in found)
        return rising(keyed, self.assumptions)

    @property
    def poles(self) -> list[tuple[Value, Damped]]:
        """Each pole as often as it occurs."""
        return [(x, one) for root, one in self.groups for _ in range(root.multiplicity) for x in root.values]

    @cached_property
    def whole(self) -> Damped | None:
        """ω_n and ζ of a denominator s² + 2ζω_n·s + ω_n², also where its roots are real."""
        q = self.polynomial
        if self.system.base.is_discrete or q.degree() != 2 or self.assumptions.sign(q[0]) in (0, -1):
            return None
        wn = square_root(Exact(q[0]), self.assumptions)
        return Damped(wn, quotient(Exact(q[1] / 2), wn))

    def _table(self, write: ValueWriter) -> Iterator[Printable]:
        rows = [(write.brief(x), write.brief(wn), write.brief(zeta) if zeta else "") for x, (wn, zeta) in self.poles]
        yield Table(("pole", WN, ZETA), tuple(rows))

    def _whole_lines(self, write: ValueWriter) -> Iterator[Printable]:
        if self.whole is not None and self.whole.zeta is not None:
            both = tree.call("list", write.relation(WN, self.whole.wn), write.relation(ZETA, self.whole.zeta))
            positive = Condition(self.polynomial[0], POSITIVE)
            is_known = self.assumptions.sign(positive.value) == 1
            yield Note(("the denominator has", both, *(() if is_known else ("if", condition_tree(positive)))))

    def lines(self, write: ValueWriter) -> list[Printable]:
        return [*or_note("each pole", lambda: self._table(write)), *or_note("ω_n", lambda: self._whole_lines(write))]


class Damping(Report[ExactDamping]):
    """An entry for each pole, by rising natural frequency. It unpacks as wn, zeta and poles."""

    @cached_property
    def wn(self) -> tuple[sympy.Expr, ...]:
        """The natural frequencies |s|, or |ln z|/T."""
        return self._all(one.wn for _, one in self._model.poles)

    @cached_property
    def zeta(self) -> tuple[sympy.Expr | None, ...]:
        """The damping ratios. That of a pole at s = 0 or z = 1 is None."""
        return tuple(self._optional(one.zeta) for _, one in self._model.poles)

    @cached_property
    def poles(self) -> tuple[sympy.Expr, ...]:
        """The poles. The upper one of a pair comes first."""
        return self._all(x for x, _ in self._model.poles)

    def __iter__(self) -> Iterator[tuple[sympy.Expr | None, ...]]:
        return iter((self.wn, self.zeta, self.poles))


def damp(G: SystemLike, *, assume: Assume = None, dt: SampleTime = None) -> Damping:
    """The natural frequency and the damping ratio of each pole of G, in s or z.

    >>> import symresp as sr
    >>> sr.damp("1/(s^2 + 2s + 4)").zeta
    (1/2, 1/2)
    """
    return Damping(ExactDamping(read_system(G, assume, dt)))
