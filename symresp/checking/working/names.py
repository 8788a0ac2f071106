"""Which names of a calculation are signals: those of the problem, and those that the writer brings in."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from symresp.checking.claims.names import Quantities
from symresp.parsing.claims.nodes import Domain, Glossary, Reach, Usage
from symresp.syntax.names import stem_and_subscript

UNNAMED = ("y", "x", "f")  # any of these may label the answer to a problem that names no unknown
_PARTS = {**dict.fromkeys(("h", "H", "hom", "c"), "h"), **dict.fromkeys(("p", "P", "part"), "p")}
_NO_SIGNALS = ("e", "u", "j", "i", "delta", "theta")  # unless the problem has them as its unknowns


class Signal(NamedTuple):
    """What a name stands for. A signal and its transform have one key."""

    key: str
    domain: Domain


def other_case(name: str) -> str:
    """Y for y, and y for Y."""
    return name[0].swapcase() + name[1:]


class Names:
    """`known` has the quantities of the problem."""

    def __init__(self, known: Quantities) -> None:
        self._glossary = glossary = known.glossary
        self.signals: dict[str, Signal] = {}
        self.own: set[str] = set()  # the keys that the writer brought in
        self._glossaries: dict[frozenset[str], Glossary] = {}
        usages = {x: glossary.names[x] for x in glossary.letters if glossary.names[x].domain is not Domain.NEITHER}
        is_unnamed = all(x in usages and usages[x].reach is Reach.LEFT for x in UNNAMED if x != glossary.time)
        self.unclaimed = {x for x in UNNAMED if is_unnamed and x in usages}  # the answer may yet take one of these
        for name, usage in usages.items():
            stem, _, subscript = name.partition("_")
            key = other_case(name) if usage.domain is Domain.FREQUENCY and other_case(name) in usages else name
            if subscript in _PARTS and stem in usages:
                key = f"{stem}_{_PARTS[subscript]}"
            is_fundamental = usage.reach is Reach.LEFT and subscript.isdigit() and other_case(name) not in usages
            if stem.lower() not in self.unclaimed and not is_fundamental and name not in ("e", "A", "Phi", "Psi"):
                self.signals[name] = Signal(key, usage.domain)

    def claim(self, letter: str, key: str = "") -> None:
        """Let one of y, x and f be the answer, with its transform and its parts. `key` is an earlier name of it."""
        self.unclaimed.discard(letter)
        self._glossaries.clear()
        for name, usage in self._glossary.names.items():
            stem, _, subscript = name.partition("_")
            if stem.lower() == letter and not subscript.isdigit() and usage.reach is not Reach.PHRASE:
                suffix = subscript and f"_{_PARTS.get(subscript, subscript)}"
                self.signals[name] = Signal((key or letter) + suffix, usage.domain)

    def bring_in(self, name: str, domain: Domain) -> Signal:
        """Add a name of the writer's own. G(s) brings g(t) with it, and g(t) brings G(s)."""
        partner, is_transform = other_case(name), domain is Domain.FREQUENCY
        self._glossaries.clear()
        self.signals[name] = signal = Signal(f"{name}'s", domain)
        self.own.add(signal.key)
        self.unclaimed.discard(name.lower())
        is_pair = domain is not Domain.NEITHER and name[0].isupper() == is_transform
        is_letter = len(stem_and_subscript(name)[0]) == 1
        is_taken = partner in (*self.signals, *_NO_SIGNALS, self._glossary.time, self._glossary.frequency)
        if is_pair and is_letter and not is_taken:
            self.signals[partner] = Signal(signal.key, Domain.TIME if is_transform else Domain.FREQUENCY)
        return signal

    def glossary(self, without: Collection[str]) -> Glossary:
        """For the parser. The names in `without` are plain letters there."""
        absent = frozenset(name for name in without if name in self.signals)
        if absent not in self._glossaries:
            usages = {  # the parser would take a transform for a quantity only on the left
                name: Usage(domain if domain is Domain.TIME else Domain.NEITHER, Reach.ANYWHERE)
                for name, (_, domain) in self.signals.items()
                if name not in absent
            }
            self._glossaries[absent] = replace(self._glossary, names=usages, default=Domain.TIME, takes_any_label=False)
        return self._glossaries[absent]
