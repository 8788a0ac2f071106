"""A state-space model: its transition and transfer matrices or, with inputs or a state, its response."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model import state
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.kinds import has_transform_variable
from symresp.parsing.lists import split_entries
from symresp.printing.display import Grid, Printable, Shown
from symresp.printing.results.by_name import ByName
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.reading.arguments import Expression, Expressions, InputsLike, MatrixLike
from symresp.systems.builders import tf
from symresp.systems.matrices import ss
from symresp.systems.state_results import named_signals, transition_signals
from symresp.systems.state_space import StateSpace
from symresp.topics.stating import stated_values
from symresp.topics.topic import Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.systems import STATES

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution
    from symresp.plots.figure import Figure


class _TransitionMatrix(Wrapper[state.StateModel], Shown):
    def _shown(self, style: Style) -> Grid:
        rows = transition_signals(self._model)
        return Grid(tuple(tuple(formula_of(model_of(y), style).node for y in row) for row in rows))


@dataclass(frozen=True, kw_only=True)
class StateModel(Topic[StateSpace]):
    B: MatrixLike | None = None
    C: MatrixLike | None = None
    D: MatrixLike | None = None
    E: MatrixLike | None = None
    input: InputsLike = None
    initial: Expressions = None
    dt: Expression | None = None

    words = STATES

    routes = ("eigenvectors",)

    @property
    def _is_driven(self) -> bool:
        return self.input is not None or self.initial is not None

    @property
    def _inputs(self) -> InputsLike:
        """One text may list the signals of several inputs."""
        if isinstance(self.input, str) and model_of(self.result).input_count > 1:
            return split_entries(self.input) or self.input
        return self.input

    def understood(self) -> list[Printable]:
        return [self.result, *(stated_values(self.values) if self._is_driven else ())]

    def solve(self) -> StateSpace:
        """A response gets the values of the parameters afterwards, since its inputs may have some too."""
        first = self.source
        if self.B is None and "[" not in first and has_transform_variable(first):
            first = tf(first)
        system = ss(first, self.B, self.C, self.D, self.E, assume=self.assume, dt=self.dt)
        return system if self._is_driven else with_values(self.values, system)[0]

    @cached_property
    def results(self) -> Mapping[str, Printable]:
        model = model_of(self.result)
        if self._is_driven:
            signals = named_signals(self.result.response(self._inputs, self.initial))
            return dict(zip(signals, with_values(self.values, *signals.values())))
        return {"Phi": _TransitionMatrix(model), **({"G": self.result.tf()} if model.input_count else {})}

    def _transition_entries(self) -> dict[str, Printable]:
        model = model_of(self.result)
        gap = "_" if model.size > 9 else ""
        rows = enumerate(transition_signals(model), 1)
        return {f"Phi_{i}{gap}{k}": signal for i, row in rows for k, signal in enumerate(row, 1)}

    def whole(self, results: Mapping[str, Printable]) -> Printable:
        """A command gives the matrices entry by entry."""
        if self._is_driven:
            return super().whole(results)
        entries = self._transition_entries()
        if model_of(self.result).input_count:
            matrix = self.result.tf()
            outputs, inputs = matrix.shape
            for i in range(outputs):
                for k in range(inputs):
                    entries["G" if outputs * inputs == 1 else f"G_{i + 1}{k + 1}"] = matrix[i, k]
        return ByName(entries)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.parsing.claims.nodes import Domain
        from symresp.topics.quantities.values import of_matrix, of_value

        if self._is_driven:
            outputs = [name for name in self.results if name.startswith("y")]
            return of_value(self.results, kind, self.assume, outputs or None)
        known = of_matrix(
            [list(map(model_of, row)) for row in transition_signals(model_of(self.result))], kind, self.assume
        )
        if model_of(self.result).input_count:
            known.define("G H", lambda: of_value(self.result.tf(), None, self.assume).subject, Domain.FREQUENCY)
        return known

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.problems import of_state_model

        return of_state_model(self.result, self._inputs, self.initial, route)

    def plotted(self) -> Mapping[str, object]:
        return self.results if self._is_driven else self._transition_entries()

    def illustration(self, style: Style) -> Figure | None:
        return super().illustration(style) if self._is_driven else None
