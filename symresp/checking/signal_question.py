"""Questions whose answers are signals: one or several, with constants or without, and with open inputs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from symresp.checking.claims import ClaimReader, with_values
from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.families.convolutions import kernel_verdict, separated
from symresp.checking.families.general import family_verdict
from symresp.checking.families.membership import TrueFamily
from symresp.checking.intermediate import check_start, form_findings, is_value_list
from symresp.checking.question import Question, combined
from symresp.checking.slips.one_formula import judge
from symresp.checking.unknowns import Formulas, Unknowns
from symresp.checking.verdict import Verdict, worst
from symresp.equations.solution_set import SolutionSet
from symresp.errors import InvalidError
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Name

_IS_TRANSFORM = {"signal": False, "general": False, "particular": False, "transform": True, "partial-fractions": True}
_LIKE_CONSTANT = re.compile(r"[ABCc]_?\d*")
_NO_UNIT = re.compile(r"[BCDcKk]|.*\d")

Row = Mapping[str, Answer]  # one formula for each unknown


def _rows(formulas: Formulas) -> Iterator[Row]:
    """The last link of each chain, and then each earlier link in the place of its own last."""
    last = {name: links[-1] for name, links in formulas.items()}
    yield last
    for name, links in formulas.items():
        yield from ({**last, name: link} for link in links[:-1])


def _ends_in_unit(answer: Answer, name: str) -> bool:
    *earlier, last = tree.walk(answer.node)
    return last == Name(name) and last not in earlier and not _NO_UNIT.fullmatch(name)


class SignalQuestion(Question):
    """Without a kind, the answer shows what it is."""

    def __init__(self, unknowns: Unknowns, kind: str | None, assume: Assume) -> None:
        self._unknowns = unknowns
        self._kind = kind
        self._context = read_assumptions(assume, Scope(unknowns.context)).context
        self._parameters = frozenset().union(*(truth.signal.parameters for truth in unknowns.truths.values()))
        self._families: dict[tuple[SolutionSet, tuple[str, ...]], TrueFamily] = {}
        self._kernels: dict[str, dict[str, Truth]] = {}
        self.takes_lists = len(unknowns.truths) > 1
        stated = unknowns.stated
        self._is_response = stated is not None or any(x.signal.split for x in unknowns.truths.values())
        self._is_general = stated is not None and stated.is_general
        if stated is not None:
            for name, vector in stated.kernels.items():
                self._kernels[name] = {unknown: Truth(stated.signal(x)) for unknown, x in vector.items()}
        if kind in ("general", "particular") and unknowns.general is None:
            raise InvalidError(f"a {kind} solution needs equations without delays; give them as the problem")

    def prepare(self) -> None:
        for truth in self._unknowns.truths.values():
            truth.prepare()
        if self._kind in ("general", "particular") or self._is_general:
            self._family(self._unknowns.general, self._unknowns.asked)

    def verdict(self, answer: object) -> Verdict:
        unknowns = self._unknowns
        scope = Scope(self._context, allow_past=True)
        if self._kind == "initial-values" or (
            self._kind is None and len(unknowns.asked) == 1 and is_value_list(answer)
        ):
            return self._of_start(answer, scope)
        reader = ClaimReader(scope, _IS_TRANSFORM.get(self._kind or ""), self._kernels, self._is_response)
        formulas = unknowns.formulas(reader.chains(answer))
        formulas = {name: [with_values(x, self._parameters) for x in links] for name, links in formulas.items()}
        has_star = isinstance(answer, str) and "*" in answer.replace("**", "")
        verdict = worst(self._of_row(row, has_star) for row in _rows(formulas))
        if verdict and self._kind == "partial-fractions":
            faults = [fault for links in formulas.values() for fault in form_findings(links[-1])]
            if faults:
                return replace(
                    verdict, verdict="wrong", reason="the value is right, but the form is not.", findings=tuple(faults)
                )
        absent = [name for name in unknowns.asked if name not in formulas]
        if verdict and absent:
            reason = f"it is right for {', '.join(formulas)}, but does not give {', '.join(absent)}"
            return Verdict("undecided", f"{reason}; if one unknown is enough, pick it.")
        return verdict

    def _of_start(self, answer: object, scope: Scope) -> Verdict:
        name, *others = self._unknowns.asked
        if others:
            raise InvalidError(f"there are several unknowns; pick one of {', '.join(self._unknowns.asked)}")
        if self._is_general or self._kernels:
            raise InvalidError("the values at the start are not fixed here; give all conditions and inputs")
        return check_start(self._unknowns.truths[name].signal, answer, scope)

    def _of_row(self, row: Row, has_star: bool) -> Verdict:
        if not self._kernels:
            return self._of_closed(row)
        stated = self._unknowns.stated
        if stated is not None and stated.boundary_terms:
            return Verdict("undecided", "an open input under conditions away from 0 cannot be checked; give the input.")
        try:
            parts = {name: separated(answer, self._kernels, has_star) for name, answer in row.items()}
        except OUT_OF_REACH as error:
            return Verdict("undecided", f"{error}.")
        verdicts = [self._of_closed({name: part.rest for name, part in parts.items()})]
        for source, truths in self._kernels.items():
            by_name = {name: kernel_verdict(part.kernels[source], truths[name], source) for name, part in parts.items()}
            verdicts.append(combined(by_name))
        overall = worst(verdicts)
        return Verdict(overall.verdict, overall.reason, tuple(x for own in verdicts for x in own.findings))

    def _of_closed(self, row: Row) -> Verdict:
        """On formulas without open inputs."""
        constants = self._constants(row)
        if self._kind in ("general", "particular") or self._is_general:
            return self._of_family(row, constants)
        if not constants or self._kind is not None:
            return self._of_signals(row)
        if self._unknowns.general is None:
            if self._is_response and all(map(_LIKE_CONSTANT.fullmatch, constants)):
                return Verdict("undecided", "this looks like a general solution; check it against the equations.")
            return self._of_signals(row)
        if len(constants) == 1 and all(_ends_in_unit(answer, constants[0]) for answer in row.values()):
            as_unit = self._of_signals(row)
            if as_unit.verdict == "undecided":
                as_constant = self._of_family(row, constants)
                return as_constant if as_constant else as_unit
        return self._of_family(row, constants)

    def _constants(self, row: Row) -> list[str]:
        """The names that the problem does not have, in the order in which they were typed."""
        known = self._context.names | self._context.assumptions.parameters | self._context.base.variables
        foreign = frozenset().union(*(answer.names for answer in row.values())) - known
        typed = (x.name for answer in row.values() for x in tree.walk(answer.node) if isinstance(x, Name))
        return [name for name in dict.fromkeys(typed) if name in foreign]

    def _of_signals(self, row: Row) -> Verdict:
        truths, as_fractions = self._unknowns.truths, self._kind == "partial-fractions"
        return combined({name: judge(answer, truths[name], as_fractions) for name, answer in row.items()})

    def _family(self, solutions: SolutionSet | None, names: Sequence[str]) -> TrueFamily | None:
        if solutions is None:
            return None
        key = (solutions, tuple(names))
        if key not in self._families:
            self._families[key] = TrueFamily(solutions, names)
        return self._families[key]

    def _of_family(self, row: Row, constants: Sequence[str]) -> Verdict:
        names = list(row)
        true = self._family(self._unknowns.general, names)
        assert true is not None

        def unconditioned() -> TrueFamily | None:
            return self._family(self._unknowns.unconditioned, names)

        return family_verdict(list(row.values()), constants, true, unconditioned, self._kind != "particular")
