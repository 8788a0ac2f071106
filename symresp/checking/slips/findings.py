"""From slips to findings that are true of the summands which they quote.

A slip concerns one real term, but a summand may hold several: s/(s + 2) is an impulse and a mode. So a finding takes
in all that its summands hold, and keeps the name of a slip only if that name is true of the whole.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from flint import acb

from symresp.checking.comparing.terms import RealTerm, Source, merged
from symresp.checking.slips.matching import COEFFICIENT, Label, Matching, Slip
from symresp.checking.verdict import Finding
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Node

_AMPLITUDE = Label("coefficient", "has the wrong amplitude or phase")
_NUMERATOR = Label("coefficient", "has the wrong numerator")
_SEVERAL = Label("term", "is not right")


@dataclass
class _Cluster:
    """Typed summands, and the true ones that they stand for."""

    slips: list[Slip] = field(default_factory=list)
    typed: list[RealTerm] = field(default_factory=list)
    expected: list[RealTerm] = field(default_factory=list)
    has_right_terms: bool = False

    @property
    def sources(self) -> set[Source]:
        return {source for term in self.typed + self.expected for source in term.sources}

    def absorb(self, other: _Cluster) -> None:
        self.slips += other.slips
        self.typed += other.typed
        self.expected += other.expected
        self.has_right_terms |= other.has_right_terms

    def repeats(self, other: _Cluster) -> bool:
        """Whether two findings ask for the same change, and for nothing else."""
        first, *rest = self.slips + other.slips
        if self.has_right_terms or other.has_right_terms:
            return False
        return all(x.label == first.label and all(map(acb.overlaps, x.mark, first.mark)) for x in rest)


def _present(term: RealTerm | None) -> list[RealTerm]:
    return [] if term is None else [term]


def _clusters(slips: Sequence[Slip], found: Matching) -> list[_Cluster]:
    pending = [_Cluster([slip], _present(slip.typed), _present(slip.expected)) for slip in slips]
    pending += [_Cluster([], list(typed), _present(expected), bool(expected)) for typed, expected in found.agreeing]
    closed: list[_Cluster] = []
    while pending and pending[0].slips:
        cluster = pending.pop(0)
        while linked := _take_linked(pending, cluster.sources):
            for other in linked:
                cluster.absorb(other)
        same = next((other for other in closed if other.repeats(cluster)), None)
        if same is None:
            closed.append(cluster)
        else:
            same.absorb(cluster)
    return closed


def _take_linked(pending: list[_Cluster], sources: set[Source]) -> list[_Cluster]:
    linked = [other for other in pending if not sources.isdisjoint(other.sources)]
    pending[:] = [other for other in pending if sources.isdisjoint(other.sources)]
    return linked


def _covers(first: Sequence[RealTerm], second: Sequence[RealTerm]) -> bool:
    return all(any(term.is_same_mode(other) for other in first) for term in second)


def _verified_label(cluster: _Cluster, as_fractions: bool) -> Label:
    label, *other_labels = dict.fromkeys(slip.label for slip in cluster.slips)
    is_one_change = label != COEFFICIENT or cluster.repeats(_Cluster())
    if not other_labels and not cluster.has_right_terms and is_one_change:
        return label
    typed, expected = merged(cluster.typed), merged(cluster.expected)
    if typed and _covers(typed, expected) and _covers(expected, typed):
        is_one_wave = _covers(typed[:1], typed)
        if is_one_wave:
            return _NUMERATOR if as_fractions else _AMPLITUDE
        return Label(COEFFICIENT.code, "has a wrong coefficient")
    if not cluster.typed:
        return Label("missing-term", "is missing")
    if not cluster.expected and not cluster.has_right_terms:
        return Label("extra-term", "does not belong")
    return _SEVERAL


def _nodes(terms: Iterable[RealTerm]) -> list[Node]:
    return [source.node for source in dict.fromkeys(source for term in terms for source in term.sources)]


def finding(label: Label, typed: Sequence[Node], expected: Sequence[Node]) -> Finding:
    """Make a finding from the typed side and the expected one. Either side may be empty."""
    given = to_text(tree.add(typed)) if typed else ""
    wanted = to_text(tree.add(expected)) if expected else ""
    if given and wanted:
        return Finding(label.code, given, wanted, f"{given} {label.problem}; expected {wanted}.")
    noun = "impulse" if label.code == "impulse" else "term"
    return Finding(label.code, given, wanted, f"The {noun} {given or wanted} {label.problem}.")


def findings_of(slips: Sequence[Slip], found: Matching, as_fractions: bool, worst_only: bool) -> list[Finding]:
    """Turn slips into findings. Replacing each typed side by the expected one makes the answer right."""
    clusters = _clusters(slips, found)
    if worst_only and clusters:
        clusters = [max(clusters, key=lambda cluster: max(slip.size for slip in cluster.slips))]
    return [finding(_verified_label(x, as_fractions), _nodes(x.typed), _nodes(x.expected)) for x in clusters]
