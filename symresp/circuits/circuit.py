"""`circuit`: a linear circuit from its SPICE netlist."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from symresp.circuits.impedances import gain_of, with_test_source
from symresp.circuits.listing import listing
from symresp.circuits.netlist.reader import read_netlist
from symresp.circuits.probes import Probe, current_probe, element_named, read_probe, state_probe, voltage_probe
from symresp.circuits.results import (
    CircuitSignal,
    CircuitStateSpace,
    NetworkFunction,
    OfCircuit,
    Phasor,
    Request,
    StateJumps,
    Thevenin,
)
from symresp.circuits.states import state_model
from symresp.circuits.transient import Timetable
from symresp.errors import WrongTypeError
from symresp.files import read_text
from symresp.model.transform import Transform
from symresp.model.wrapper import Wrapper
from symresp.printing.display import Shown, Table
from symresp.printing.style import Style
from symresp.reading.arguments import Assume, Expression, Substitution
from symresp.reading.causality import exact_system
from symresp.reading.constants import read_time, read_value
from symresp.reading.scope import Scope
from symresp.signals.jumps import jumps_of


class Circuit(OfCircuit, Wrapper[Timetable], Shown):
    """A linear circuit. Build one with `circuit`. It prints as the table of its elements.

    A current runs from an element's first node to its second. `tf`, `impedance`, `phasor` and `ss` take the switches
    in their last positions.
    """

    @property
    def _request(self) -> Request:  # type: ignore[override]
        return Request(self._model)

    def _shown(self, style: Style) -> Table:
        return listing(self._model.network, style)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circuit) and self.format(exact=True) == other.format(exact=True)

    def __hash__(self) -> int:
        return hash(tuple(self._model.network.by_name))

    def _signal(self, probe: Probe) -> CircuitSignal:
        return CircuitSignal.of(Request(self._model, probe))

    def v(self, node: str | int, reference: str | int | None = None) -> CircuitSignal:
        """The voltage of a node over the ground or another node, or the voltage across an element."""
        return self._signal(voltage_probe(self._model.network, node, reference))

    def i(self, element: str) -> CircuitSignal:
        """The current through an element. That of a source is negative while it delivers power."""
        return self._signal(current_probe(self._model.network, element))

    def __getitem__(self, quantity: str) -> CircuitSignal:
        """A voltage or a current as SPICE writes it, such as ``"v(out)"``."""
        return self._signal(read_probe(self._model.network, quantity))

    def tf(self, source: str, output: str) -> NetworkFunction:
        """The transfer function from a source to a voltage or a current, with the other sources turned off."""
        network = self._model.network
        element, probe = element_named(network, source, "VI", "source"), read_probe(network, output)
        function = gain_of(self._model.last_circuit(), element, probe)
        system = exact_system(Transform.of(function), network.context)
        return NetworkFunction.of(system, Request(self._model, probe, element.name))

    def impedance(self, node: str | int, reference: str | int = "0") -> NetworkFunction:
        """The impedance between two nodes, with the sources turned off. It may be improper."""
        port = voltage_probe(self._model.network, node, reference)
        function = gain_of(*with_test_source(self._model, port), port)
        system = exact_system(Transform.of(function), self._model.network.context)
        return NetworkFunction.of(system, Request(self._model, port))

    def phasor(self, quantity: str, omega: Expression | None = None) -> Phasor:
        """The complex amplitude in the sinusoidal steady state. `omega` is for sources that state no frequency."""
        scope = Scope(self._model.network.context)
        request = Request(self._model, read_probe(self._model.network, quantity))
        return Phasor.of(request, None if omega is None else read_value(omega, scope, "omega"), scope)

    def thevenin(self, node: str | int, reference: str | int = "0") -> Thevenin:
        """The open-circuit voltage between two nodes, and the impedance behind it."""
        network = self._model.network
        port = voltage_probe(network, node, reference)
        frequencies = {x.drive.sinusoid.omega for x in network.of_kind("VI") if x.drive.sinusoid}
        has_phasor = len(frequencies) == 1 and None not in frequencies
        phasor = Phasor.of(Request(self._model, port), None, Scope(network.context)) if has_phasor else None
        return Thevenin(self._signal(port), self.impedance(node, reference), phasor)

    def ss(self, *outputs: str) -> CircuitStateSpace:
        """The state space, with these voltages and currents as outputs, or else the states.

        The states are the capacitor voltages and coil currents in the order of the netlist, less the dependent ones.
        The inputs are the sources. Where a state follows a source's derivative, all states stay and E is singular.
        """
        network, last = self._model.network, self._model.last_circuit()
        probes = [read_probe(network, output) for output in outputs]
        model, kept = state_model(last, [(str(x), last.output(x.form(last.laws), str(x))) for x in probes])
        states = [state_probe(network.by_name[name.lower()]) for name in kept]
        return CircuitStateSpace.of(model, Request(self._model), states, probes)

    def jumps(self, at: Expression = 0) -> StateJumps:
        """Each capacitor voltage and coil current just before and just after an instant, by names such as v(C1)."""
        scope = Scope(self._model.scope.context)
        time = scope.delay(read_time(at, scope))
        rows = self._model.jumps(time, scope)
        tables = StateJumps({str(probe): jumps_of([row], scope.context, time) for probe, row in rows.items()})
        return tables._asked_by(Request(self._model))

    def subs(self, /, *values: Substitution, **named: Expression) -> Circuit:
        """Give parameters values, or expressions in others."""
        return Circuit(Request(self._model).subs(values, named).timetable)


def circuit(netlist: str | PathLike[str], assume: Assume = None) -> Circuit:
    """A linear circuit from its SPICE netlist.

    Parameters
    ----------
    netlist : text, or the Path of a file
        R, L, C, K, V, I, E, F, G, H and X, ideal switches, and ideal operational amplifiers. Values may be symbols.
    assume : text or SymPy inequality, optional
        The values of R, L and C are positive unless this says otherwise.

    >>> import symresp as sr
    >>> c = sr.circuit("V1 a 0 12\\nSW1 a b closes=0\\nR1 b c 4k\\nC1 c 0 125u")
    >>> c.v("c")
    12(1 - e^(-2t)) V
    >>> c.tf("V1", "v(c)")
    2/(s + 2)
    """
    if isinstance(netlist, PathLike):
        netlist = read_text(Path(netlist))
    if not isinstance(netlist, str):
        raise WrongTypeError(f"a netlist is text or a Path, not {type(netlist).__name__}")
    return Circuit(Timetable(read_netlist(netlist, assume)))
