"""The controller, or the PID gains, with which a plant follows a reference best."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.design.controllers import PidTracking, Tracking, compared_responses
from symresp.design.tracking import pid, track
from symresp.printing.display import Named, Printable
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.systems.builders import tf
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import OptionError
from symresp.topics.topic import Data, Topic
from symresp.topics.values import with_values

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class OptimalZeros(Topic[Tracking]):
    reference: Expression | None = None
    zeros: int | None = None
    order: int = 0
    match_steady_state: bool | None = None
    pid: bool = False

    @cached_property
    def systems(self) -> list[TransferFunction]:
        """The plant and the reference."""
        if self.reference is None:
            raise OptionError("tracking needs {reference}, the transfer function to follow")
        return with_values(self.values, *(tf(x, assume=self.assume) for x in (self.source, self.reference)))

    @property
    def label(self) -> str:
        return "C"

    def understood(self) -> list[Printable]:
        return [Named(name, system) for name, system in zip("GR", self.systems)]

    def solve(self) -> Tracking:
        if self.pid == (self.zeros is not None):
            raise OptionError("give either the controller's degree with {zeros}, or {pid}")
        if self.pid and (self.order or self.match_steady_state is not None):
            raise OptionError(
                "{pid} fits the open loop's impulse response; {order} and {match_steady_state} need {zeros}"
            )
        plant, reference = self.systems
        if self.zeros is None:
            return pid(plant, reference)
        return track(plant, reference, self.zeros, self.order, match_steady_state=self.match_steady_state)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.design import tracking_solution

        return partial(tracking_solution, self.result)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.design import of_tracking

        return of_tracking(self.result)

    def plotted(self) -> Mapping[str, object]:
        names = ("open loop", "open loop wanted") if isinstance(self.result, PidTracking) else ("system", "reference")
        return dict(zip(names, compared_responses(self.result)))

    def data(self, style: Style) -> Data:
        from symresp.export.stored_reports import write_tracking

        return write_tracking(self.result)
