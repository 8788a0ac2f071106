"""Questions whose answers are a matrix of signals, or the values just after a jump."""

from __future__ import annotations

from collections.abc import Sequence

from symresp.checking.claims import ClaimReader, with_values
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.intermediate import check_values
from symresp.checking.question import Question, combined
from symresp.checking.slips.one_formula import judge
from symresp.checking.vectors import entries_of, has_array, size_text, transposed
from symresp.checking.verdict import Finding, Verdict, worst
from symresp.errors import InvalidError
from symresp.model.jumps import JumpTable
from symresp.model.signal import ExactSignal
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.syntax import tree


class MatrixQuestion(Question):
    """Such as exp(At). An answer in the frequency variable is its transform."""

    takes_lists = True

    def __init__(self, rows: Sequence[Sequence[ExactSignal]], is_transform: bool | None, assume: Assume) -> None:
        self._rows = [list(map(Truth, row)) for row in rows]
        self._is_transform = is_transform
        self._parameters = frozenset().union(*(y.parameters for row in rows for y in row))
        self._context = read_assumptions(assume, Scope(*(y.context for row in rows for y in row))).context

    def prepare(self) -> None:
        for truth in (truth for row in self._rows for truth in row):
            truth.prepare()

    def verdict(self, answer: object) -> Verdict:
        chains = ClaimReader(Scope(self._context, allow_past=True), self._is_transform).chains(answer)
        if len(chains) > 1:
            raise InvalidError("give one matrix, as in [1, t; 0, 1]")
        return worst(self._of_formula(with_values(formula, self._parameters)) for formula in chains[0].formulas)

    def _of_formula(self, formula: Answer) -> Verdict:
        size = f"{len(self._rows)}×{len(self._rows[0])}"
        if not has_array(formula.node) and size != "1×1":
            raise InvalidError(f"the answer must be a {size} matrix, with its entries written out")
        rows = entries_of(formula.node) if has_array(formula.node) else [[formula.node]]
        if size_text(rows) != size and 1 in (len(rows), len(rows[0])):
            rows = transposed(rows)
        if size_text(rows) != size:
            finding = Finding("size", size_text(rows), size, f"The matrix must be {size}, not {size_text(rows)}.")
            return Verdict("wrong", "the answer has another size.", (finding,))
        verdicts = {}
        for i, (entries, truths) in enumerate(zip(rows, self._rows), 1):
            for k, (entry, truth) in enumerate(zip(entries, truths), 1):
                verdicts[f"row {i}, column {k}"] = judge(formula.with_node(entry), truth)
        return combined(verdicts)


class JumpsQuestion(Question):
    """The values just after the instant of a table."""

    def __init__(self, table: JumpTable) -> None:
        self._table = table

    def _after(self, count: int) -> list[Scalar]:
        rows = self._table.rows
        if count > len(rows) or any(row.rest != tree.ZERO for row in rows):
            raise InvalidError(f"the table has {len(rows)} values in closed form, but the answer has {count}")
        return [row.after for row in rows]

    def verdict(self, answer: object) -> Verdict:
        rows = self._table.rows
        return check_values(answer, self._after, [row.before for row in rows], rows[0].name, Scope(self._table.context))
