"""The discrete equivalent of a continuous system."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable
from symresp.reading.arguments import Expression
from symresp.systems.builders import tf
from symresp.systems.sampled import c2d, method_named
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import OptionError
from symresp.topics.stating import stated_values
from symresp.topics.topic import Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.systems import SAMPLING

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class Sampling(Topic[TransferFunction]):
    dt: Expression | None = None
    method: str = "zoh"

    words = SAMPLING

    @cached_property
    def system(self) -> TransferFunction:
        return tf(self.source, assume=self.assume)

    @property
    def label(self) -> str:
        return "G_d"

    def understood(self) -> list[Printable]:
        return [Named("G", self.system), *stated_values(self.values)]

    def solve(self) -> TransferFunction:
        if self.dt is None:
            raise OptionError("sampling needs the sample time, {dt}")
        return with_values(self.values, c2d(self.system, self.dt, self.method))[0]

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.values import of_value

        return of_value(self.result, kind)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.sampling import Sampled, sampling_solution

        given = Sampled(model_of(self.system), model_of(self.result), method_named(self.method))
        return partial(sampling_solution, given)

    def plotted(self) -> Mapping[str, object]:
        return {"": self.result}
