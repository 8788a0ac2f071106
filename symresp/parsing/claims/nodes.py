"""A claim, and what a problem tells the parser about the names that a claim may use."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from symresp.caching import cached_property
from symresp.parsing.naming.vocabulary import NONE
from symresp.syntax.names import alias
from symresp.syntax.tree import Node


class Domain(Enum):
    """What a quantity or a formula is a function of."""

    TIME = "time"
    FREQUENCY = "frequency"
    NEITHER = "neither"


class Reach(Enum):
    """Where a name stands for its quantity. Elsewhere the same letter may be a constant or a function."""

    ANYWHERE = "anywhere"  # as the unknown y does
    LEFT = "left"  # on the left of a relation, as the A of an amplitude does
    PHRASE = "phrase"  # it is words, such as "rise time", written here in small letters without spaces


class Usage(NamedTuple):
    """How one name of a quantity is read."""

    domain: Domain
    reach: Reach


@dataclass(frozen=True)
class Glossary:
    """The variables of a problem, and the names of its quantities."""

    time: str = "t"
    frequency: str = "s"
    is_discrete: bool = False
    names: Mapping[str, Usage] = field(default_factory=dict)
    inputs: frozenset[str] = NONE  # those that are left open
    default: Domain = Domain.TIME  # of a formula that shows no variable
    takes_any_label: bool = False  # the problem is one number, whatever the answer calls it

    def _with_reach(self, *reaches: Reach) -> frozenset[str]:
        return frozenset(name for name, usage in self.names.items() if usage.reach in reaches)

    @cached_property
    def phrases(self) -> frozenset[str]:
        """The names that are words."""
        return self._with_reach(Reach.PHRASE)

    @cached_property
    def letters(self) -> frozenset[str]:
        """The names that are not words."""
        return self._with_reach(Reach.LEFT, Reach.ANYWHERE)

    @cached_property
    def signals(self) -> frozenset[str]:
        """The names that are quantities in any side."""
        return self._with_reach(Reach.ANYWHERE) - self.transforms

    @cached_property
    def unknowns(self) -> frozenset[str]:
        """The signals that are no part of another, as y_h is. A clause cannot define these."""
        return frozenset(name for name in self.signals if name.rpartition("_")[0] not in self.names)

    @cached_property
    def transforms(self) -> frozenset[str]:
        """The names that are quantities in any side of a claim in frequency."""
        return frozenset(x for x in self._with_reach(Reach.ANYWHERE) if self.names[x].domain is Domain.FREQUENCY)

    @cached_property
    def by_alias(self) -> dict[str, str]:
        """Each name that is no word, under the key that all its spellings share."""
        return {alias(name): name for name in sorted(self.letters)}


class Side(NamedTuple):
    """One side of a relation. Each quantity in its tree is an `Applied`."""

    node: Node
    variable: str  # as it was typed, except that S and p are s
    domain: Domain  # of the tree
    operator: str = ""  # ℒ, ℒ⁻¹, 𝒵 or 𝒵⁻¹, if the tree stands in one
    unit: str = ""  # as it was typed. The tree has the power of ten of its prefix
    is_listing: bool = False  # the first values of something, as in [1, 0] or {1, 3, 9, …}
    goes_on: bool = False  # the list ends in dots
    is_binary: bool = False  # its numbers were SymPy's floats


class Label(NamedTuple):
    """A name on the left that the problem does not define."""

    text: str
    has_variable: bool


class Claim(NamedTuple):
    """Sides with a relation between each two. A bare formula is one side, and a bare condition has none."""

    text: str
    sides: tuple[Side, ...]
    relations: tuple[str, ...] = ()
    label: Label | None = None
    conditions: tuple[Node, ...] = ()  # under which it is claimed


class OtherReading(NamedTuple):
    """A second plausible reading of a text."""

    key: str  # what `parse_claims` takes to read it so
    advice: str  # the spelling that would settle it; empty if no other reading makes sense where this one holds


class Parsed(NamedTuple):
    """The claims of a text, and the other readings to try before it is called wrong."""

    claims: list[Claim]
    others: list[OtherReading]
