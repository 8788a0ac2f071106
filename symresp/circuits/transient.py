"""A circuit in time: one stage for each position of the switches, each starting from the state that the last left."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import pairwise

from flint import fmpq

from symresp import limits
from symresp.caching import cached_property
from symresp.circuits.feedback import check_feedback
from symresp.circuits.network import SWITCH, Element, Network
from symresp.circuits.nodal import Configuration, Form, Laws
from symresp.circuits.probes import Probe, state_probe
from symresp.circuits.settling import state_before
from symresp.errors import UnsupportedError
from symresp.model.jumps import JumpRow, rows_at_origin
from symresp.model.periodic import tail_of
from symresp.model.signal import ExactSignal
from symresp.model.terms import exact_value, terms_of
from symresp.model.transform import NOTHING, DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.printing.messages import describe
from symresp.reading.causality import exact_signal, expand_loop
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.jumps import rows_at

_ZERO = fmpq(0)


def _terms_until(transform: Transform, time: Scalar, scope: Scope) -> DelaySum:
    """At least all terms that start by this time."""
    return expand_loop(transform, time, scope) if transform.is_loop else transform.top


def _terms_before(transform: Transform, time: Scalar, scope: Scope) -> DelaySum:
    return DelaySum(term for term in _terms_until(transform, time, scope) if scope.is_later(time, term[0]))


def _from_time_on(transform: Transform, time: Scalar, scope: Scope) -> Transform:
    """The transform of a source that is set to zero before this time."""
    if not time:
        return transform
    early = _terms_before(transform, time, scope)
    return transform + Transform(Waveform({time: tail_of(early, scope.context)}).transform(scope.base) - early)


@dataclass(frozen=True)
class Start:
    """What a stage starts from."""

    time: Scalar
    state: Sequence[Scalar]  # just before that time
    inputs: Mapping[Element, Transform]  # from that time on

    def response(self, circuit: Configuration, output: Form) -> Transform:
        """The transform of an output from this time on, if the switches were to stay as they are."""
        total = Transform.of(circuit.free_response(output, self.state), self.time) if any(self.state) else NOTHING
        for source, transform in self.inputs.items():
            if transform.top:
                total += transform * Transform.of(circuit.gain(output, source))
        return total


class Timetable:
    """The times at which switches move, and the circuit between them."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.scope = scope = Scope(network.context)
        in_order = cmp_to_key(scope.order)
        self._moves = {x: sorted(x.moves, key=lambda move: in_order(move.time)) for x in network.of_kind(SWITCH)}
        for switch, moves in self._moves.items():
            if any(one.closes == other.closes or one.time == other.time for one, other in pairwise(moves)):
                raise switch.error("it must open and close in turn, and at different times")
        times = [scope.delay(move.time) for moves in self._moves.values() for move in moves]
        self.times = sorted(dict.fromkeys([_ZERO, *times]), key=in_order)
        limits.SWITCHINGS.check(len(self.times))
        for earlier, later in pairwise(self.times):
            scope.is_later(later, earlier)
        self._circuits: dict[frozenset[Element], Configuration] = {}

    def __reduce__(self) -> tuple[type[Timetable], tuple[Network]]:
        """Leave out what has been solved."""
        return Timetable, (self.network,)

    def closed(self, stage: int) -> frozenset[Element]:
        """The closed switches of a stage. Stage -1 is the time before 0."""
        passed = self.times[: stage + 1]
        return frozenset(
            switch
            for switch, moves in self._moves.items()
            if moves[0].closes == bool(sum(move.time in passed for move in moves) % 2)
        )

    def circuit(self, stage: int, *added: Element) -> Configuration:
        """The equations of a stage, perhaps with a test source added."""
        closed = self.closed(stage)
        if not added and closed in self._circuits:
            return self._circuits[closed]
        when = f" after t = {describe(self.times[stage])}" if self._moves else ""
        laws = Laws([*self.network.elements, *added], closed, self.network.context)
        check_feedback(laws, when)
        circuit = Configuration(laws, when)
        if circuit.ties:
            raise circuit.fault()
        return circuit if added else self._circuits.setdefault(closed, circuit)

    def last_circuit(self, *added: Element) -> Configuration:
        """The equations once all switches have moved."""
        return self.circuit(len(self.times) - 1, *added)

    @property
    def time_constant(self) -> Scalar | None:
        """That of the last stage, if it has one capacitor or coil, whose mode decays."""
        model = self.last_circuit().model
        if model.size != 1 or model.is_descriptor or model.context.assumptions.strict_sign(model.a[0][0]) != -1:
            return None
        return -1 / model.a[0][0]

    def output(self, probe: Probe, stage: int) -> Form:
        circuit = self.circuit(stage)
        return circuit.output(probe.form(circuit.laws), str(probe))

    def _start(self, time: Scalar, state: Sequence[Scalar]) -> Start:
        sources = self.network.of_kind("VI")
        return Start(time, state, {x: _from_time_on(x.drive.transform, time, self.scope) for x in sources})

    def _value_before(self, time: Scalar, transform: Transform, probe: Probe) -> Scalar:
        early = _terms_before(transform, time, self.scope)
        value = exact_value(terms_of(early, self.scope.context), time)
        if value is None:
            raise UnsupportedError(
                f"a switch moves at t = {describe(time)}, where {probe} has no closed form, as its poles are roots "
                "of a polynomial of degree 3 or more; solve the two stages apart, and pass the state on by IC="
            )
        return value

    @cached_property
    def starts(self) -> list[Start]:
        """One for each stage."""
        circuits = [self.circuit(stage) for stage in range(len(self.times))]
        starts = [self._start(_ZERO, state_before(self.network, self.closed(-1)))]
        for stage, time in enumerate(self.times[1:]):
            probes = map(state_probe, circuits[stage].storing)
            responses = [(starts[-1].response(circuits[stage], self.output(x, stage)), x) for x in probes]
            starts.append(self._start(time, [self._value_before(time, *pair) for pair in responses]))
        return starts

    def transform(self, probe: Probe) -> Transform:
        """Each stage's response, less what that stage would go on to do after its end."""
        total = NOTHING
        for stage, start in enumerate(self.starts):
            circuit, output = self.circuit(stage), self.output(probe, stage)
            total += start.response(circuit, output)
            for following in self.starts[stage + 1 : stage + 2]:
                total -= following.response(circuit, output)
        return total

    def signal(self, transform: Transform) -> ExactSignal:
        """The signal of a transform that this circuit gave."""
        forcing = tuple(function for x in self.network.of_kind("VI") for _, function in x.drive.transform.top)
        return exact_signal(transform, self.scope.context, None, forcing)

    def quantity(self, probe: Probe) -> ExactSignal:
        """A voltage or a current, with its unit."""
        return replace(self.signal(self.transform(probe)), unit=probe.unit)

    def jumps(self, time: Scalar, scope: Scope) -> dict[Probe, JumpRow]:
        """Each state on both sides of an instant, by the modified initial-value theorem."""
        rows = {}
        for element, before in zip(self.network.of_kind("CL"), self.starts[0].state):
            probe = state_probe(element)
            transform = self.transform(probe)
            if time:
                (rows[probe],) = rows_at(probe.symbol, _terms_until(transform, time, scope), time, 1, scope)
            else:
                (rows[probe],) = rows_at_origin(probe.symbol, transform.undelayed.at_infinity(-1), [before])
        return rows
