"""The quantities of Kalman's rank tests, of pole placement and of canonical forms."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial

from flint import fmpq

from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.answer import Answer
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Given, Likely, Quantity
from symresp.checking.quantities.vectors import OTHER_SIZE, NumberMatrix, entries_of
from symresp.checking.quantities.words import Fact
from symresp.checking.verdict import DIFFERS, PROVED, Finding, Verdict, together
from symresp.control.canonical import CanonicalForm, form_of, with_states_reversed
from symresp.control.matrices import characteristic, minus_product, transposed
from symresp.control.placement import Placement
from symresp.control.reachability import Pair, RankTests
from symresp.errors import UndecidableError
from symresp.model.state import Matrix, StateModel
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Domain
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.text import to_text
from symresp.reading.constants import constant
from symresp.syntax import tree
from symresp.topics.quantities.design import Unnamed, as_printed
from symresp.topics.quantities.naming import name_it


def _matrix(name: str, entries: Matrix) -> NumberMatrix:
    return NumberMatrix(name, [[NumberQuantity.of("it", entry) for entry in row] for row in entries])


def _has_full_rank(pair: Pair, is_affirmed: bool) -> Quantity:
    is_full = pair.rank == pair.model.size
    if is_full and pair.conditions():
        raise UndecidableError(f"whether the model is {pair.word} depends on the parameters")
    return Fact(f"whether it is {pair.word}", is_full == is_affirmed, pair.word if is_full else f"not {pair.word}")


def of_rank_tests(tests: RankTests) -> Quantities:
    """Each matrix, its rank, and the verdict in words."""
    asked = [[f"whether it is {pair.word}" for pair in tests.pairs], [pair.name for pair in tests.pairs]]
    subject = Unnamed("a matrix", "W_c = …") if tests.pairs[1:] else _matrix(tests.pairs[0].name, tests.pairs[0].matrix)
    known = Quantities(tests.model.context, subject, asked, Domain.NEITHER, takes_lists=True, printed=as_printed(tests))
    for pair in tests.pairs:
        letter, noun = ("o", "observability") if pair.is_dual else ("c", "controllability")
        letters = " ".join(f"{stem}_{x}" for stem in "WMQP" for x in (letter, letter.upper()))
        name_it(known, letters, f"{noun} matrix", partial(_matrix, pair.name, pair.matrix))
        for word in [pair.word] if pair.is_dual else [pair.word, "reachable"]:
            leads = ("", "it is ", "system is ")
            known.describe(
                ", ".join(f"{x}{y}{word}" for x in leads for y in ("", "completely ")),
                partial(_has_full_rank, pair, True),
            )
            known.describe(
                ", ".join(f"{x}{y}{word}" for x in leads for y in ("not ", "un")), partial(_has_full_rank, pair, False)
            )
    if len({pair.rank for pair in tests.pairs}) == 1:
        known.describe("rank", lambda: NumberQuantity.of("the rank", fmpq(tests.pairs[0].rank)))
    return known


class _AnyGain(Quantity):
    """Where many gains give the poles, one is right if it gives them."""

    def __init__(self, placement: Placement) -> None:
        self.name, self._placement = placement.name, placement

    def judge(self, formula: Answer) -> Verdict:
        placement, pair = self._placement, self._placement.pair
        own = _matrix(self.name, placement.gain).judge(formula)
        if own or own.reason == OTHER_SIZE:
            return own
        rows = tuple(tuple(constant(x, formula.scope) for x in row) for row in entries_of(formula.node))
        rows = transposed(rows) if len(rows) != len(placement.gain) else rows
        found = characteristic(minus_product(pair.a, pair.b, transposed(rows) if pair.is_dual else rows))
        if found == placement.wanted:
            return PROVED
        given, wanted = (to_text(polynomial_tree(p, pair.context.base.frequency)) for p in (found, placement.wanted))
        if tree.has_decimals(formula.node):
            return Verdict("undecided", f"many gains give these poles; this one gives {given}, in place of {wanted}.")
        message = f"This gain gives the polynomial {given}, not {wanted}."
        return Verdict("wrong", DIFFERS, (Finding("value", given, wanted, message),))


def of_placement(placement: Placement) -> Quantities:
    """The gain, whole or by its entries."""
    name = placement.name
    gain = _matrix(name, placement.gain) if placement.is_unique else _AnyGain(placement)
    entries = [entry for row in placement.gain for entry in row] if placement.is_unique else []
    letters = [f"{name.lower()}_{index}" for index in range(1, len(entries) + 1)]
    known = Quantities(placement.model.context, gain, [[name], letters or [name]], Domain.NEITHER, takes_lists=True)
    name_it(known, "L K_e" if placement.is_dual else "K F", "gain, feedback gain, observer gain", lambda: gain)
    for letter, entry in zip(letters, entries):
        known.define(f"{letter} {letter.upper()}", partial(NumberQuantity.of, letter, entry))
    known.printed = as_printed(placement)
    return known


class _MatrixOfForm(Quantity):
    """One matrix of a canonical form. The states may be in either order, but in the same one for all matrices."""

    def __init__(self, name: str, layouts: tuple[StateModel, ...]) -> None:
        self.name, self._layouts = name, layouts

    @property
    def group(self) -> Hashable:
        return self._layouts

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group([Given(self, formula)])

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        verdicts = [
            together(_matrix(x.name, layout.matrices[x.name]).judge(formula) for x, formula in given)
            for layout in self._layouts
        ]
        return min(verdicts, key=lambda verdict: (not verdict, verdict.verdict == "wrong", len(verdict.findings)))


def of_canonical_form(result: CanonicalForm) -> Quantities:
    """A, B, C and D. A modal form is not unique, so one that differs is left undecided."""
    model = model_of(result)
    known = Quantities(model.context, Unnamed("a matrix", "A = …"), [["A", "B", "C"]], Domain.NEITHER, takes_lists=True)
    for name in "ABCD":
        matrix = _MatrixOfForm(name, (model, with_states_reversed(model)))
        known.define(
            name, partial(lambda x: x, Likely(matrix) if form_of(result) == "modal" and name != "D" else matrix)
        )
    known.printed = as_printed(result)
    return known
