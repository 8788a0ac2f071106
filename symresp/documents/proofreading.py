"""`proofread`: from the paths of documents to the report on them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from symresp.documents.formats.document import Document, documents
from symresp.documents.formats.shelf import Shelf
from symresp.documents.judging.alone import DEFINITION, needs_no_problem, rulings_alone
from symresp.documents.judging.cautions import CALLED_FALSE, Claimed, claims_in
from symresp.documents.judging.ruling import Ruling, unchecked
from symresp.documents.judging.solutions import Solution, rulings_in, solution_of
from symresp.documents.report import FAULT, STOPPED, UNREADABLE, Report, Row
from symresp.documents.structure.elements import Scanner
from symresp.documents.structure.outline import Outliner, Passage
from symresp.documents.structure.problems import worked_in
from symresp.documents.structure.sentences import sentences_of
from symresp.errors import WrongTypeError
from symresp.macros.expansion import MacrosLike, macros_of
from symresp.processes import Failure, in_workers
from symresp.wording.lexicon import lexicon

PathGiven: TypeAlias = str | PathLike[str]

SECONDS_PER_JOB = 20.0
_JOBS_PER_WORKER = 4


class Chain(NamedTuple):
    """A formula with those that go on from it, which need no problem."""

    lines: Sequence[Claimed]


Job: TypeAlias = Chain | Solution


@dataclass
class _Entry:
    """One formula, and what has been found of it."""

    claimed: Claimed
    place: int
    alone: Ruling = DEFINITION
    in_solutions: list[Ruling] = field(default_factory=list)
    is_given: bool = False  # it is in the statement of a problem

    @property
    def ruling(self) -> Ruling | None:
        """None for a formula that claims nothing."""
        claimed, alone = self.claimed, self.alone
        if claimed.is_setting:
            return None
        decided = next((x for x in self.in_solutions if x.verdict != "unchecked"), None)
        if alone.verdict == "wrong" and (claimed.is_doubted or claimed.is_supposed):
            alone = unchecked("it does not hold in general, but the text may only suppose or deny it")
        if decided or alone.verdict != "unchecked":
            return decided or alone
        if not self.in_solutions and (self.is_given or not claimed.formula.is_relation):
            return None
        if claimed.is_excused:
            return unchecked("a comment says to skip it" if claimed.formula.is_skipped else CALLED_FALSE)
        return alone if alone.message.startswith((STOPPED, FAULT)) else next(iter(self.in_solutions), alone)


def _rulings(job: Job) -> dict[int, Ruling]:
    if isinstance(job, Solution):
        return rulings_in(job)
    return rulings_alone([line.formula for line in job.lines], job.lines[0].sentence)


def _judge() -> Callable[[Job], dict[int, Ruling]]:
    """What the workers share is loaded once, before they start."""
    lexicon()
    return _rulings


def _failed(failure: Failure) -> Ruling:
    if failure.cause in ("time", "memory"):
        return unchecked(f"{STOPPED} {'for lack of memory' if failure.cause == 'memory' else 'as it took too long'}")
    return unchecked(f"{FAULT}, please report it with this formula: {failure.detail or 'its process ended'}")


def _chains(claims: Sequence[Claimed]) -> Iterator[Chain]:
    chains: list[list[Claimed]] = []
    for before, claimed in zip([None, *claims], claims):
        goes_on = before and not before.is_excused and not claimed.lead and claimed.formula.continues
        if goes_on and not claimed.is_excused:
            chains[-1].append(claimed)
        elif not claimed.is_excused:
            chains.append([claimed])
    return (Chain(lines) for lines in chains if needs_no_problem([line.formula for line in lines]))


class _Proofs:
    """The formulas of one document by their starts, and the jobs that judge them."""

    def __init__(self, document: Document, shelf: Shelf) -> None:
        def flaw(index: int, message: str) -> None:
            shelf.flaw(document.text.place(index), message)

        self.entries: dict[int, _Entry] = {}
        self.jobs: list[Job] = []
        elements = Scanner(document.text.text, flaw).elements()
        for passage in Outliner(document.called, flaw).passages(elements):
            self._add(passage, document)

    def _add(self, passage: Passage, document: Document) -> None:
        is_statement = passage.role == "exercise" or passage.is_solved
        claims = list(claims_in(sentences_of(passage.elements), is_statement))
        for claimed in claims:
            start = claimed.formula.start
            self.entries[start] = _Entry(claimed, document.text.place(start), is_given=is_statement)
        self.jobs += _chains(claims)
        for worked in worked_in(passage):
            own = [x.start for sentence in worked.solution for _, x in sentence.formulas()]
            solution = solution_of(worked, [self.entries[start].claimed for start in own])
            self.jobs += [solution] if solution.lines else []
            for formula in (x for element in worked.statement for x in element.formulas):
                if formula.start in self.entries:
                    self.entries[formula.start].is_given = True

    def record(self, job: Job, result: dict[int, Ruling] | Failure) -> None:
        if isinstance(result, Failure):
            starts = [line.formula.start for line in job.lines if line.formula.is_relation] or [
                job.lines[0].formula.start
            ]
            result = dict.fromkeys(starts, unchecked("an earlier line of it could not be checked")) | {
                starts[0]: _failed(result)
            }
        for start, ruling in result.items():
            if isinstance(job, Chain):
                self.entries[start].alone = ruling
            else:
                self.entries[start].in_solutions.append(ruling)

    def rows(self, shelf: Shelf) -> Iterator[Row]:
        for _, entry in sorted(self.entries.items()):
            if ruling := entry.ruling:
                message = f"{ruling.message}; expected {ruling.expected}" if ruling.expected else ruling.message
                yield Row(
                    *shelf.place(entry.place), entry.claimed.formula.text, ruling.verdict, message, ruling.expected
                )


def report_on(paths: Sequence[Path], macros: MacrosLike, root: Path | None, progress: Callable[[str], None]) -> Report:
    """Read all the documents, and then judge their formulas on all cores."""
    progress("reading")
    shelf = Shelf([root] if root else [])
    every = [_Proofs(document, shelf) for document in documents(paths, shelf, macros_of(macros))]
    owners, jobs = [proofs for proofs in every for _ in proofs.jobs], [job for proofs in every for job in proofs.jobs]
    for count, (position, result) in enumerate(in_workers(_judge, jobs, SECONDS_PER_JOB, _JOBS_PER_WORKER)):
        owners[position].record(jobs[position], result)
        if count % 10 == 0:
            progress(f"checking passage {count + 1} of {len(jobs)}")
    flaws = {(shelf.place(place), message): None for place, message in sorted(shelf.flaws.items())}
    unreadable = [Row(*place, "", UNREADABLE, message) for place, message in flaws]
    return Report((*unreadable, *(row for proofs in every for row in proofs.rows(shelf))))


def proofread(
    path: PathGiven | Sequence[PathGiven], macros: MacrosLike = None, *, root: PathGiven | None = None
) -> Report:
    """Check the formulas of a document in LaTeX, Markdown, Jupyter or PreTeXt. No file is changed, and nothing is run.

    Parameters
    ----------
    path : a file, a folder, or a list of them
    macros : text or Path, optional
        Definitions that the document uses and does not hold.
    root : a folder, optional
        Files in it may be included too. Without it, only those in the document's own folder and below are read.

    Returns
    -------
    A report whose `rows` have `file`, `line`, `column`, `text`, `verdict` and `message`. It prints as a linter does,
    and is true if nothing is wrong or unreadable.
    """
    paths = [path] if isinstance(path, str | PathLike) else path
    if (
        not isinstance(paths, Sequence)
        or not paths
        or not all(isinstance(x, str | PathLike) for x in [*paths, root or ""])
    ):
        raise WrongTypeError("proofread takes the path of a file or a folder, or a list of paths")
    return report_on(list(map(Path, paths)), macros, Path(root) if root else None, lambda stage: None)
