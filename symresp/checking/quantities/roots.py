"""A polynomial as a quantity: its equation in any letter, the set of its roots, and the eigenvectors at those."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from flint import acb

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import TrueNumber, number_verdict
from symresp.checking.comparing.truth import Truth
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.typed.arrays import entries_of
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.verdict import DIFFERS, PROVED, ROUNDED, Finding, Verdict, together, undone
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.numeric.trees import NoValueError, ball_value
from symresp.printing.messages import quote
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose
from symresp.scalars.polynomials import ONE, Poly, evaluate, monic, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import as_fraction_in
from symresp.syntax import tree
from symresp.syntax.arrays import has_array
from symresp.syntax.tree import Name

_BITS = 512
_LETTER = Name("@letter")


class Characteristic(Quantity):
    """A polynomial that is said to be zero. A formula for it may be in any letter."""

    name = "the characteristic equation"

    def __init__(self, polynomial: Poly) -> None:
        self.polynomial = monic(polynomial)

    def judge(self, formula: Answer) -> Verdict:
        scope = formula.scope
        letters = sorted(tree.names(formula.node) - scope.parameters)
        if len(letters) != 1:
            raise UnsupportedError(f"{quote(formula.node)} is no polynomial in one letter")
        node = tree.rename(formula.node, {letters[0]: _LETTER})
        top, _ = as_fraction_in(constant(node, scope), _LETTER.name) or (ONE, ONE)
        if top.degree() < 1:
            raise UnsupportedError(f"{quote(formula.node)} is no polynomial")
        if monic(top) == self.polynomial:
            return PROVED
        expected = f"{to_text(polynomial_tree(self.polynomial, Name(letters[0]), Numerals()))} = 0"
        if (self.polynomial % monic(top)).is_zero() or (monic(top) % self.polynomial).is_zero():
            return Verdict("undecided", f"it shares its roots only in part with {expected}.")
        scaled = polynomial_tree(self.polynomial * top.leading_coefficient(), _LETTER, Numerals())
        outcome = number_verdict(node, TrueNumber(scaled), scope, formula.typing)
        if outcome != "wrong":
            return ROUNDED if outcome == "rounded" else Verdict("undecided", f"it cannot be compared with {expected}.")
        finding = Finding(
            "characteristic", to_text(formula.node), expected, f"The characteristic equation is {expected}."
        )
        return Verdict("wrong", DIFFERS, (finding,))


class RootSet:
    """The roots of a polynomial with their multiplicities. With `pencil`, they are those of its determinant."""

    def __init__(self, name: str, polynomial: Poly, context: Context, pencil: Sequence[Sequence[Poly]] = ()) -> None:
        self.name = name
        self.polynomial = polynomial
        self.pencil = pencil
        self._context = replace(context, base=Context().base)

    @cached_property
    def _truth(self) -> Truth:
        return Truth(exact_signal(Transform.of(RationalFunction.of(ONE, self.polynomial)), self._context))

    def balls(self, point: Point) -> list[acb]:
        """Each root as often as it repeats."""
        orders: dict[int, int] = Counter()
        roots: list[acb] = []
        for atom in (x for x in self._truth.atoms(point) if x.pole is not None):
            assert atom.pole is not None
            place = next((k for k, root in enumerate(roots) if root.overlaps(atom.pole)), len(roots))
            roots[place : place + 1] = [atom.pole]
            orders[place] = max(orders[place], atom.power + 1)
        return [root for place, root in enumerate(roots) for _ in range(orders[place])]

    def _wrong(self, formula: Answer, problem: str) -> Verdict:
        given = to_text(formula.node)
        expected = f"{to_text(polynomial_tree(monic(self.polynomial), formula.scope.base.frequency, Numerals()))} = 0"
        return Verdict(
            "wrong", DIFFERS, (Finding("root", given, expected, f"{given} {problem}, which solve {expected}."),)
        )

    def verdict(self, values: Sequence[Answer], is_whole: bool) -> Verdict:
        """No value may be given more often than it is a root. With `is_whole`, no root may be left out."""
        scope, verdicts = values[0].scope, []
        names = self._truth.signal.parameters.union(*(tree.names(value.node) for value in values))
        if names - scope.parameters:
            raise UnsupportedError(f"{self.name} do not depend on {', '.join(sorted(names - scope.parameters))}")
        with precision(_BITS):
            point = next(iter(scope.assumptions.points(names, 1)), {})
            left = self.balls(point)
            found: list[acb] = []
            for value in values:
                is_exact = not evaluate(self.polynomial, constant(value.node, scope))
                loose = RoundingIntervals(value.node, scope.base, typing=value.typing)
                try:
                    ball = ball_value(value.node if is_exact else loose.node, {**point, **loose.balls()})
                except NoValueError:
                    raise UnsupportedError(f"{quote(value.node)} has no value") from None
                place = next((k for k, root in enumerate(left) if root.overlaps(ball)), None)
                if place is None:
                    is_repeated = any(root.overlaps(ball) for root in found)
                    return self._wrong(
                        value, f"is {'given too often among' if is_repeated else 'not one of'} {self.name}"
                    )
                found.append(left.pop(place))
                if not is_exact:
                    verdicts.append(ROUNDED if loose.boxes else Verdict("undecided", "no proof of a root was found."))
            is_short = is_whole and any(not any(root.overlaps(other) for other in found) for root in left)
        verdict = together([PROVED, *verdicts])
        return undone(verdict, f"it leaves out some of {self.name}") if is_short else verdict

    def vector_verdict(self, vector: Answer, root: Answer | None) -> Verdict:
        """Whether a vector is an eigenvector, and one for this root if it is given."""
        scope, given = vector.scope, to_text(vector.node)
        entries = [constant(x, scope) for row in entries_of(vector.node) for x in row] if has_array(vector.node) else []
        if len(entries) != len(self.pencil):
            raise InvalidError(f"an eigenvector has {len(self.pencil)} entries")
        images = [sum((p * x for p, x in zip(row, entries)), poly([])) for row in self.pencil]
        line = next((image for image in images if image.degree() == 1), None)
        value: Scalar | None = None if line is None else -line[0] / line[1]
        is_vector = value is not None and not any(evaluate(image, value) for image in images)
        if is_vector and (root is None or constant(root.node, scope) == value):
            return PROVED
        if tree.has_decimals(vector.node) or (root is not None and tree.has_decimals(root.node)):
            return Verdict("undecided", "a rounded eigenvector is checked only within a general solution.")
        with precision(_BITS):
            point = next(iter(scope.assumptions.points(scope.parameters, 1)), {})
            roots = self.balls(point)
            is_simple = not any(a.overlaps(b) for k, a in enumerate(roots) for b in roots[:k])
            is_certain = (
                value is None or is_vector or any(not enclose(evaluate(x, value), point).contains(0) for x in images)
            )
        if not is_certain or not (is_simple or is_vector):
            return Verdict("undecided", f"{given} is no eigenvector, but it may be meant as a generalised one.")
        problem = f"no eigenvector for {to_text(root.node)}" if root else "no eigenvector"
        return Verdict("wrong", DIFFERS, (Finding("eigenvector", given, "", f"{given} is {problem}."),))


@dataclass(frozen=True, eq=False)
class Root(Quantity):
    """The roots under one name, such as r, or one of them, such as λ₁; or the eigenvector that goes with it."""

    roots: RootSet
    index: str = ""
    is_vector: bool = False

    @property
    def name(self) -> str:  # type: ignore[override]
        return "the eigenvectors" if self.is_vector else self.roots.name

    @property
    def group(self) -> Hashable:
        return self.roots

    def parts(self, formula: Answer) -> list[Given]:
        is_list = tree.is_call(formula.node, "list") or (not self.is_vector and tree.is_call(formula.node, "matrix"))
        if not is_list or (self.is_vector and not all(map(has_array, tree.children(formula.node)))):
            return [Given(self, formula)]
        return [
            given for x in tree.children(formula.node) for given in replace(self, index="").parts(formula.with_node(x))
        ]

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group(self.parts(formula))

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        named = [(root, formula) for root, formula in given if isinstance(root, Root)]
        values = [(root, formula) for root, formula in named if not root.is_vector]
        last = {root.index: formula for root, formula in values if root.index}
        chains = {formula.typing.claim for root, formula in values if not root.index}
        verdicts = []
        for claim in chains:  # the links of a chain, such as r = (-7 ± 3)/2 = -2, -5, are judged one by one
            sides = dict.fromkeys(x.typing.side for _, x in values if x.typing.claim == claim)
            for side in list(sides)[:-1]:
                own = [x for _, x in values if (x.typing.claim, x.typing.side) == (claim, side)]
                verdicts.append(self.roots.verdict(own, False))
                values = [(root, x) for root, x in values if x not in own]
        for root, formula in values:
            if root.index and last[root.index] is not formula:
                verdicts.append(_same(formula, last[root.index]))
        final = [*last.values(), *(formula for root, formula in values if not root.index)]
        if final:
            verdicts.append(self.roots.verdict(final, is_whole=bool(chains)))
        only = final[0] if len(final) == 1 and chains else None
        verdicts += [self.roots.vector_verdict(x, last.get(root.index, only)) for root, x in named if root.is_vector]
        return together(verdicts)


def _same(exact: Answer, later: Answer) -> Verdict:
    """The verdict on two links of a chain for one root."""
    outcome = number_verdict(later.node, TrueNumber(exact.node), later.scope, later.typing)
    if outcome == "wrong":
        first, second = to_text(exact.node), to_text(later.node)
        return Verdict("wrong", DIFFERS, (Finding("value", second, first, f"{first} is not {second}."),))
    return {"correct": PROVED, "rounded": ROUNDED}.get(outcome) or Verdict("undecided", "two links cannot be compared.")
