"""What the topics that analyse one transfer function share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from symresp.caching import cached_property
from symresp.printing.display import Named, Printable
from symresp.reading.arguments import Expression
from symresp.systems.transfer import TransferFunction
from symresp.topics.systems import system_of
from symresp.topics.topic import Result, Topic
from symresp.topics.values import with_values


@dataclass(frozen=True, kw_only=True)
class AnalysisTopic(Topic[Result]):
    """The source is a system, or an open loop."""

    feedback: Expression | None = None
    dt: Expression | None = None

    letter: ClassVar[str] = "G"  # the name of the system in print

    @cached_property
    def system(self) -> TransferFunction:
        return with_values(self.values, system_of(self.source, self.assume, self.feedback, self.dt))[0]

    def understood(self) -> list[Printable]:
        return [Named(self.letter, self.system)]
