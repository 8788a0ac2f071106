"""What characterizes one system: the damping of its poles, its bandwidth, and Bode's asymptotes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.control.bandwidth import Bandwidth, bandwidth_of
from symresp.control.damping import Damping, ExactDamping, damp
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.systems.frequency.asymptotes import Asymptotes, ExactAsymptotes
from symresp.systems.transfer import TransferFunction
from symresp.topics.analysis_topic import AnalysisTopic
from symresp.topics.topic import Data
from symresp.topics.vocabularies.control import BANDWIDTH, BODE, DAMPING

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution
    from symresp.plots.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Damp(AnalysisTopic[Damping]):
    words = DAMPING

    def solve(self) -> Damping:
        return damp(self.system)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.characteristics import of_damping

        return of_damping(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.characteristics import damping_solution

        return partial(damping_solution, self.result)

    def plotted(self) -> Mapping[str, object]:
        return {"": TransferFunction(model_of(self.result).system)}

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_damping

        return write_damping(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Damping:
        from symresp.export.stored_control import stored_system

        return Damping(ExactDamping(stored_system(data)))


@dataclass(frozen=True, kw_only=True)
class HalfPower(AnalysisTopic[Bandwidth]):
    dbdrop: Expression | None = None

    words = BANDWIDTH

    def solve(self) -> Bandwidth:
        return bandwidth_of(model_of(self.system), self.dbdrop)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.characteristics import of_bandwidth

        return of_bandwidth(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.characteristics import bandwidth_solution

        return partial(bandwidth_solution, self.result)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        from symresp.plots.margin_figure import bandwidth_figure

        return bandwidth_figure(model_of(self.result), style)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_bandwidth

        return write_bandwidth(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Bandwidth:
        from symresp.export.stored_control import read_bandwidth

        return Bandwidth(read_bandwidth(data))


@dataclass(frozen=True, kw_only=True)
class Bode(AnalysisTopic[Asymptotes]):
    words = BODE

    def solve(self) -> Asymptotes:
        return Asymptotes(ExactAsymptotes(model_of(self.system)))

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.characteristics import of_asymptotes

        return of_asymptotes(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.characteristics import asymptote_solution

        return partial(asymptote_solution, self.result)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        from symresp.plots.margin_figure import asymptote_figure

        return asymptote_figure(model_of(self.result).system, style)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_asymptotes

        return write_asymptotes(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Asymptotes:
        from symresp.export.stored_control import stored_system

        return Asymptotes(ExactAsymptotes(stored_system(data)))
