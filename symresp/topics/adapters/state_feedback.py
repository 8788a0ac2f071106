"""Design in state space: Kalman's rank tests, pole placement and observers, and canonical forms."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.control.canonical import CanonicalForm, canonical_form
from symresp.control.placement import Placement, placement
from symresp.control.reachability import RankTests, grid
from symresp.model.state import StateModel
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable
from symresp.printing.style import PLAIN, Style
from symresp.reading.arguments import MatrixLike, RootsLike
from symresp.systems.matrices import ss
from symresp.topics.analysis_topic import AnalysisTopic
from symresp.topics.entry import OptionError
from symresp.topics.topic import Data, Result, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.control import CANONICAL, KALMAN, PLACE

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class _OfMatrices(Topic[Result]):
    B: MatrixLike | None = None
    C: MatrixLike | None = None

    @cached_property
    def model(self) -> StateModel:
        return model_of(with_values(self.values, ss(self.source, self.B, self.C, assume=self.assume))[0])

    @property
    def duals(self) -> tuple[bool, ...]:
        """False if B is given, and True if C is. Equations give both."""
        has_both = self.B is None and self.C is None and self.model.input_count
        found = tuple(is_dual for is_dual, given in ((False, self.B), (True, self.C)) if given is not None or has_both)
        if not found:
            raise OptionError("give {B} or {C}")
        return found

    def understood(self) -> list[Printable]:
        names = ["A", *("C" if is_dual else "B" for is_dual in self.duals)]
        return [grid(name, self.model.matrices[name], self.model.context, PLAIN) for name in names]


@dataclass(frozen=True, kw_only=True)
class Kalman(_OfMatrices[RankTests]):
    words = KALMAN

    def solve(self) -> RankTests:
        return RankTests(self.model, self.duals)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.state_feedback import of_rank_tests

        return of_rank_tests(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.state_feedback import rank_solution

        return partial(rank_solution, self.result)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import write_rank_tests

        return write_rank_tests(self.result)


@dataclass(frozen=True, kw_only=True)
class Place(_OfMatrices[Placement]):
    poles: RootsLike | None = None

    words = PLACE

    def solve(self) -> Placement:
        if self.poles is None or (self.B is not None and self.C is not None):
            raise OptionError("give {poles}, with {B} for state feedback or with {C} for an observer")
        return placement(self.model, self.poles, self.duals[0])

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.state_feedback import of_placement

        return of_placement(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.state_feedback import placement_solution

        return partial(placement_solution, self.result)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import matrix_data

        return {"gain": matrix_data(self.result.gain), "observer": self.result.is_dual}


@dataclass(frozen=True, kw_only=True)
class Canonical(AnalysisTopic[CanonicalForm]):
    realization: str = "controllable"
    reverse: bool = False

    words = CANONICAL

    def solve(self) -> CanonicalForm:
        return canonical_form(self.system, self.realization, self.reverse)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.state_feedback import of_canonical_form

        return of_canonical_form(self.result)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.state_feedback import canonical_solution

        return partial(canonical_solution, self.result)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_control import matrix_data

        return {name: matrix_data(model_of(self.result).matrices[name]) for name in "ABCD"}
