"""The analyses of an open loop: margins, Nyquist's criterion, the root locus and steady-state errors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.control.margins import ExactMargins, Margins, margin
from symresp.control.nyquist import ExactNyquist, Nyquist, nyquist
from symresp.control.root_locus import RootLocus, locus_of
from symresp.control.steady_errors import ErrorConstants, ExactErrors, error_constants
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.topics.analysis_topic import AnalysisTopic
from symresp.topics.topic import Data
from symresp.topics.vocabularies.control import ERRORS, LOCUS, MARGINS, NYQUIST

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution
    from symresp.plots.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Margin(AnalysisTopic[Margins]):
    letter = "L"
    words = MARGINS

    def solve(self) -> Margins:
        return margin(self.system)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.loops import of_margins

        return of_margins(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.loops import margin_solution

        return partial(margin_solution, self.result)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        from symresp.plots.margin_figure import margin_figure

        return margin_figure(model_of(self.result), style)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_margins

        return write_margins(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Margins:
        from symresp.export.stored_control import stored_system

        return Margins(ExactMargins(stored_system(data)))


@dataclass(frozen=True, kw_only=True)
class NyquistCriterion(AnalysisTopic[Nyquist]):
    letter = "L"
    words = NYQUIST

    def solve(self) -> Nyquist:
        return nyquist(self.system)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.loops import of_nyquist

        return of_nyquist(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.loops import nyquist_solution

        return partial(nyquist_solution, self.result)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        from symresp.plots.nyquist_figure import nyquist_figure

        return nyquist_figure(model_of(self.result), style)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_nyquist

        return write_nyquist(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Nyquist:
        from symresp.export.stored_control import stored_system

        return Nyquist(ExactNyquist(stored_system(data)))


@dataclass(frozen=True, kw_only=True)
class Locus(AnalysisTopic[RootLocus]):
    zeta: Expression | None = None

    letter = "L"
    words = LOCUS

    def solve(self) -> RootLocus:
        return locus_of(model_of(self.system), self.zeta)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.loops import of_locus

        return of_locus(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.root_locus import locus_solution

        return partial(locus_solution, self.result)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        from symresp.plots.locus_figure import locus_figure

        return locus_figure(model_of(self.result), style)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_locus

        return write_locus(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> RootLocus:
        from symresp.export.stored_control import read_locus

        return RootLocus(read_locus(data))


@dataclass(frozen=True, kw_only=True)
class SteadyErrors(AnalysisTopic[ErrorConstants]):
    letter = "L"
    words = ERRORS

    def solve(self) -> ErrorConstants:
        return error_constants(self.system)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.loops import of_errors

        return of_errors(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.loops import error_solution

        return partial(error_solution, self.result)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_errors

        return write_errors(model_of(self.result))

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> ErrorConstants:
        from symresp.export.stored_control import stored_system

        return ErrorConstants(ExactErrors(stored_system(data)))
