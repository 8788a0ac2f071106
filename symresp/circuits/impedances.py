"""A circuit in the frequency domain, with its switches in their last positions."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.circuits.network import Element, names_of
from symresp.circuits.nodal import Configuration
from symresp.circuits.probes import Probe
from symresp.circuits.transient import Timetable
from symresp.errors import InvalidError, UndefinedError
from symresp.model.transform import Transform
from symresp.model.values import value_at
from symresp.printing.messages import describe
from symresp.printing.values.transforms import whole_numbers
from symresp.reading.scope import Scope
from symresp.scalars.elementary import exp
from symresp.scalars.field import Scalar
from symresp.scalars.properties import J, is_constant

TEST_SOURCE = "I_test"


def in_lowest_terms(function: RationalFunction) -> RationalFunction:
    """One polynomial over another, both with whole coefficients."""
    reduced = function.reduced
    expanded = RationalFunction.of(reduced.num, reduced.den)
    return whole_numbers(expanded.primitive if expanded.parameters else expanded)


def gain_of(circuit: Configuration, source: Element, probe: Probe) -> RationalFunction:
    """The transfer function from one source, with the others turned off."""
    return in_lowest_terms(circuit.gain(circuit.output(probe.form(circuit.laws), str(probe)), source))


def with_test_source(timetable: Timetable, port: Probe) -> tuple[Configuration, Element]:
    """The circuit with a current driven into the first node of a port, and that source."""
    name = TEST_SOURCE
    while name.lower() in timetable.network.by_name:
        name += "0"
    source = Element(name, "I", 0, port.nodes[::-1])
    timetable.last_circuit()  # so that a fault of its own is not put down to the test source
    try:
        return timetable.last_circuit(source), source
    except InvalidError:
        raise InvalidError(f"no current can flow between the nodes of {port}, so the impedance is infinite") from None


class Excitation(NamedTuple):
    """The one frequency of the sinusoidal sources, and the phasor of each."""

    omega: Scalar
    phasors: dict[Element, Scalar]


def excitation_of(timetable: Timetable, omega: Scalar | None, scope: Scope) -> Excitation:
    """`omega` is the frequency of the sources that state none. By default it is a symbol."""
    waves = {x: x.drive.sinusoid for x in timetable.network.of_kind("VI") if x.drive.sinusoid is not None}
    if not waves:
        raise InvalidError("no source is a sinusoid; write AC 10 30 100 for 10 cos(100t + 30°), or AC 1")
    frequencies = {wave.omega for wave in waves.values()}
    if None in frequencies:
        frequencies = frequencies - {None} | {scope.parameter("omega") if omega is None else omega}
    found, *others = (x for x in frequencies if x is not None)
    if others:
        raise InvalidError(
            f"{names_of(waves)} have different frequencies, so there is no one phasor; "
            "ask for the signal, and take its steady state"
        )
    if omega is not None and omega != found:
        raise InvalidError(f"the frequency of {names_of(waves)} is ω = {describe(found)}, not {describe(omega)}")
    if not is_constant(found):
        scope.rely_on_nonzero(scope.delay(found))
    return Excitation(found, {x: wave.amplitude * exp(J * wave.phase) for x, wave in waves.items()})


def driven_function(circuit: Configuration, probe: Probe, excitation: Excitation) -> RationalFunction:
    """The function whose value at s = jω is the phasor."""
    parts = [gain_of(circuit, source, probe).scaled(phasor) for source, phasor in excitation.phasors.items()]
    return RationalFunction.sum(parts)


def at_frequency(function: RationalFunction, omega: Scalar, scope: Scope, name: object) -> Scalar:
    """The value at s = jω. The name is that of the quantity, for the error."""
    value = value_at(Transform.of(function), J * omega, scope.sign) if function else fmpq(0)
    if value is None:
        raise UndefinedError(f"{name} is infinite at ω = {describe(omega)}, where the circuit resonates without loss")
    return value
