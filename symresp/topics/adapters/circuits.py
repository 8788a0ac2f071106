"""A circuit from its netlist: its voltages and currents, its network functions, or its state space."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, cast

from symresp.caching import cached_property
from symresp.circuits.circuit import Circuit, circuit
from symresp.circuits.requests import answers, name_of
from symresp.circuits.results import CircuitSignal, NetworkFunction, OfCircuit, Phasor, Thevenin
from symresp.errors import UnsupportedError
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable
from symresp.printing.results.by_name import ByName
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.signals.signal import Signal
from symresp.topics.entry import OptionError
from symresp.topics.topic import Data, Topic
from symresp.topics.vocabularies.circuits import CIRCUITS

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class CircuitProblem(Topic[Printable]):
    quantity: str | None = None
    omega: Expression | None = None

    words = CIRCUITS

    @cached_property
    def circuit(self) -> Circuit:
        read = circuit(self.source, self.assume)
        return read.subs(dict(self.values.items())) if self.values else read

    @property
    def starts_at_rest(self) -> bool:
        return not any(model_of(self.circuit).starts[0].state)

    def understood(self) -> list[Printable]:
        return [self.circuit]

    @cached_property
    def _answers(self) -> Mapping[str, OfCircuit]:
        if isinstance(self.known, OfCircuit) and not isinstance(self.known, Circuit):
            return {name_of(self.known): self.known}
        found = answers(self.known if isinstance(self.known, Circuit) else self.circuit, self.quantity, self.omega)
        if self.omega is not None and not any(isinstance(result, Phasor) for result in found.values()):
            raise OptionError("{omega} is the frequency of a phasor; ask for one, as in phasor(v(out))")
        return found

    @property
    def results(self) -> Mapping[str, Printable]:
        return cast(Mapping[str, Printable], self._answers)

    def solve(self) -> Printable:
        first, *others = self.results.values()
        return ByName(self.results) if others else first

    def by_cases(self) -> Printable:
        result = self.results[self.name]
        return result.cases() if isinstance(result, CircuitSignal) else super().by_cases()

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.circuits import of_circuit

        return of_circuit(self._answers, kind, self.assume)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.circuits import circuit_solution

        return partial(circuit_solution, self._answers, route)

    def plotted(self) -> Mapping[str, object]:
        """Signals are drawn in time, and a network function as its frequency response."""
        drawn: dict[str, object] = {}
        for name, result in self.results.items():
            if isinstance(result, NetworkFunction):
                drawn[name] = result if self.known else result.frequency_response()
            elif isinstance(result, Phasor | Thevenin):
                label = "v_Th" if isinstance(result, Thevenin) else name[0].lower() + name[1:]
                drawn[label] = result.signal if isinstance(result, Phasor) else result.voltage
            elif isinstance(result, CircuitSignal):
                drawn[name] = result
        if len({isinstance(x, Signal) for x in drawn.values()}) != 1:
            raise UnsupportedError("a plot shows signals, or network functions; ask for one of the two")
        return drawn

    def data(self, style: Style) -> Data:
        from symresp.export.stored_circuits import circuit_data

        return circuit_data(self.result, style)
