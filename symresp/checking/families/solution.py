"""The verdict on formulas for the signals of one solution: with constants or without, and with open inputs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.families.convolutions import kernel_verdict, separated
from symresp.checking.families.general import family_verdict
from symresp.checking.families.membership import TrueFamily, some_constants_fit
from symresp.checking.families.unknowns import Unknowns
from symresp.checking.slips.fraction_form import form_findings
from symresp.checking.slips.one_formula import judge
from symresp.checking.verdict import Verdict, combined, together, undone, worst
from symresp.equations.solution_set import SolutionSet
from symresp.errors import InvalidError, SymrespError
from symresp.reading.constants import constant
from symresp.syntax import tree
from symresp.syntax.tree import Call, Name, Relation

Row = Mapping[str, Answer]  # one formula for each unknown

_FITS = Verdict("correct", "some values of its constants make it right.")
_MAY_BE_PARTICULAR = (
    "it solves the equation, but does not start from rest, and the problem gives no conditions; "
    "for a particular solution, write y_p = …"
)


def looks_like_constant(name: str) -> bool:
    """Whether a name is one that constants have: a capital, c, k, or a letter with a number."""
    letter = name.rstrip("0123456789").removesuffix("_")
    return len(letter) == 1 and (letter.isupper() or letter in "ck" or letter != name)


def _ends_in_unit(answer: Answer, name: str) -> bool:
    *earlier, last = tree.walk(answer.node)
    return last == Name(name) and last not in earlier and name not in [*"BCDcKk"] and not name[-1].isdigit()


class Solution:
    """Without a `kind`, a formula with constants is a general solution. A part, such as a derivative, has none."""

    def __init__(self, unknowns: Unknowns, kind: str | None = None, is_part: bool = False, subscript: str = "") -> None:
        self.subscript = subscript  # what tells its signals from the unknowns themselves, as the p of y_p does
        self.unknowns = unknowns
        self._kind = kind
        self._is_part = is_part
        self._families: dict[tuple[SolutionSet, tuple[str, ...]], TrueFamily] = {}
        self._kernels: dict[str, dict[str, Truth]] = {}
        stated = unknowns.stated
        self.is_response = stated is not None or any(x.signal.split for x in unknowns.truths.values())
        self.is_family = kind in ("general", "particular") or (stated is not None and stated.is_general)
        if stated is not None:
            for name, vector in stated.kernels.items():
                self._kernels[name] = {unknown: Truth(stated.signal(x)) for unknown, x in vector.items()}
        if kind in ("general", "particular") and unknowns.general is None:
            raise InvalidError(f"a {kind} solution needs equations without delays; give them as the problem")

    @property
    def inputs(self) -> frozenset[str]:
        """Those that are left open."""
        return frozenset(self._kernels)

    @property
    def is_one_signal(self) -> bool:
        """Whether each unknown is one fixed signal, with no constant and no open input."""
        return not self._kernels and not (self.is_family and self.dimension)

    @property
    def dimension(self) -> int:
        """The number of constants in the general solution."""
        return len(self.unknowns.general.family.modes) if self.unknowns.general else 0

    def prepare(self) -> None:
        """Derive now what the verdicts will need."""
        for truth in self.unknowns.truths.values():
            truth.prepare()
        if self.is_family:
            self._family(self.unknowns.general, self.unknowns.asked)

    def verdict(self, formulas: Mapping[str, Sequence[Answer]]) -> Verdict:
        """`formulas` has the links of a chain for each unknown. An earlier link may be a form with open constants."""
        last = {name: self._on_all_time(links[-1]) for name, links in formulas.items()}
        verdicts = [self._of_last(last)]
        for name, links in formulas.items():
            verdicts += [self._of_earlier({**last, name: self._on_all_time(link)}, name) for link in links[:-1]]
        verdict = worst(verdicts)
        if verdict and not verdicts[0].complete:
            verdict = undone(verdict, verdicts[0].missing)
        if verdict and self._kind == "partial-fractions":
            faults = tuple(fault for x in last.values() if x.is_transform for fault in form_findings(x))
            if faults:
                return replace(
                    verdict, verdict="wrong", reason="the value is right, but the form is not.", findings=faults
                )
        return verdict

    def _on_all_time(self, formula: Answer) -> Answer:
        """The formula without its range, if that is the problem's own: from its first condition on, or to its last."""
        match formula.node:
            case Call("piecewise", (value, Relation(operands, operators))) if not formula.scope.base.is_discrete:
                times = {time for _, _, time in self.unknowns.stated_values}
                ends = list(operands if operators[0] in "<≤" else operands[::-1])
                if times and formula.variable in ends and ends[0] != formula.variable:
                    with suppress(SymrespError):
                        first, *last = (constant(x, formula.scope) for x in ends if x != formula.variable)
                        is_before = not first or all(formula.scope.order(first, time) <= 0 for time in times)
                        is_own_end = not last or (len(times) > 1 and last[0] in times)
                        is_after = not last or not any(
                            formula.scope.assumptions.sign(time - last[0]) == 1 for time in times
                        )
                        if is_before and is_own_end and is_after and (not first or first in times):
                            return formula.with_node(value)
        return formula

    def _of_last(self, row: Row) -> Verdict:
        verdict = self._of_row(row)
        constants = [] if verdict else self._constants(row)
        is_form = self._kind == "particular" or any(x.is_transform for x in row.values())
        if constants and is_form and all(map(looks_like_constant, constants)) and self._fits(row, constants):
            return undone(_FITS, f"it does not give {', '.join(constants)}")
        if constants and self._is_part:
            return Verdict("undecided", f"the problem has no {', '.join(constants)}.")
        return verdict

    def _of_earlier(self, row: Row, name: str) -> Verdict:
        verdict = self._of_row(row)
        constants = [] if verdict else self._constants({name: row[name]})
        if constants and self._fits(row, self._constants(row)):
            return _FITS
        if not all(map(looks_like_constant, constants)):
            return Verdict("undecided", f"a link has {', '.join(constants)}, which the problem does not define.")
        return verdict

    def _fits(self, row: Row, constants: Sequence[str]) -> bool:
        true = self._family(self.unknowns.general, list(row)) if self.is_family else None
        particular = true.particular if true else [self.unknowns.truths[name] for name in row]
        with suppress(SymrespError):
            return some_constants_fit(list(row.values()), constants, particular, true.modes if true else [])
        return False

    def _of_row(self, row: Row) -> Verdict:
        if not self._kernels:
            return self._of_closed(row)
        stated = self.unknowns.stated
        if stated is not None and stated.boundary_terms:
            return Verdict("undecided", "an open input under conditions away from 0 cannot be checked; give the input.")
        try:
            parts = {name: separated(answer, self._kernels) for name, answer in row.items()}
        except OUT_OF_REACH as error:
            return Verdict("undecided", f"{error}.")
        verdicts = [self._of_closed({name: part.rest for name, part in parts.items()})]
        for source, truths in self._kernels.items():
            by_name = {name: kernel_verdict(part.kernels[source], truths[name], source) for name, part in parts.items()}
            verdicts.append(combined(by_name))
        return replace(together(verdicts), satisfies_equation=None)

    def _of_closed(self, row: Row) -> Verdict:
        """On formulas without open inputs."""
        constants = self._constants(row)
        if self.is_family:
            return self._of_family(row, constants, self._kind != "particular")
        if not constants:
            return self._from_rest(row)
        if self._kind is not None:
            return self._of_signals(row)
        if self.unknowns.general is None:
            if self.is_response and all(map(looks_like_constant, constants)):
                return Verdict("undecided", "this looks like a general solution; check it against the equations.")
            return self._of_signals(row)
        if len(constants) == 1 and all(_ends_in_unit(answer, constants[0]) for answer in row.values()):
            as_unit = self._of_signals(row)
            if as_unit.verdict == "undecided":
                as_constant = self._of_family(row, constants)
                return as_constant if as_constant else as_unit
        return self._of_family(row, constants)

    def _from_rest(self, row: Row) -> Verdict:
        """Where the problem gives no conditions, any solution may be the one that was meant."""
        verdict = self._of_signals(row)
        is_open = (
            self.unknowns.lacks_conditions and self._kind is None and not any(x.is_transform for x in row.values())
        )
        if verdict.verdict != "wrong" or not is_open or verdict.satisfies_equation is False:
            return verdict
        if self.unknowns.general is not None and self._of_family(row, [], wants_all=False):
            return replace(verdict, verdict="undecided", reason=_MAY_BE_PARTICULAR)
        return verdict

    def _constants(self, row: Row) -> list[str]:
        """The names that the problem does not have, in the order in which they were typed."""
        context = self.unknowns.context
        known = context.names | context.assumptions.parameters | context.base.variables
        foreign = frozenset().union(*(answer.names for answer in row.values())) - known
        typed = (x.name for answer in row.values() for x in tree.walk(answer.node) if isinstance(x, Name))
        return [name for name in dict.fromkeys(typed) if name in foreign] if foreign else []

    def _latest_start(self, name: str) -> int:
        """The first index of a sequence that its conditions do not give."""
        indices = [int(time.p) + 1 for _, _, time in self.unknowns.stated_values if isinstance(time, fmpq)]
        truth = self.unknowns.truths[name]
        return max(indices, default=truth.pole_count if truth.signal.split else 0)

    def _of_signals(self, row: Row) -> Verdict:
        truths, as_fractions = self.unknowns.truths, self._kind == "partial-fractions"
        return combined(
            {name: judge(x, truths[name], as_fractions, self._latest_start(name)) for name, x in row.items()}
        )

    def _family(self, solutions: SolutionSet | None, names: Sequence[str]) -> TrueFamily | None:
        if solutions is None:
            return None
        key = (solutions, tuple(names))
        if key not in self._families:
            self._families[key] = TrueFamily(solutions, names)
        return self._families[key]

    def _of_family(self, row: Row, constants: Sequence[str], wants_all: bool = True) -> Verdict:
        names = list(row)
        true = self._family(self.unknowns.general, names)
        assert true is not None

        def unconditioned() -> TrueFamily | None:
            return self._family(self.unknowns.unconditioned, names)

        return family_verdict(list(row.values()), constants, true, unconditioned, wants_all)
