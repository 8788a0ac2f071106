"""What a circuit gives. Each result carries its unit, and remembers what was asked of which circuit."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from symresp.algebra.rational import RationalFunction
from symresp.circuits.impedances import Excitation, at_frequency, driven_function, excitation_of
from symresp.circuits.network import Element
from symresp.circuits.phasors import complex_statement
from symresp.circuits.probes import Probe
from symresp.circuits.transient import Timetable
from symresp.model.context import Context
from symresp.model.jumps import JumpTable
from symresp.model.state import StateModel
from symresp.model.system import ExactSystem
from symresp.model.waveform import Waveform
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Named, Printable, Shown, Stack, Statement, shown
from symresp.printing.results.by_name import ByName
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import written
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.values.transforms import rational_tree
from symresp.reading.arguments import Expression, Substitution
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import poly
from symresp.scalars.properties import J, conjugate, is_constant, real_and_imaginary
from symresp.signals.jumps import Jumps
from symresp.signals.operations import signal_of_waveform
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Name
from symresp.systems.state_space import StateSpace
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy

_RATIO_UNITS = {("V", "A"): "Ω", ("A", "V"): "S"}


@dataclass(frozen=True, eq=False)
class Request:
    """What was asked of a circuit."""

    timetable: Timetable
    probe: Probe | None = None  # for an impedance, the voltage of the port
    source: str = ""  # the input of a transfer function

    @property
    def asked(self) -> Probe:
        assert self.probe is not None
        return self.probe

    @property
    def input(self) -> Element:
        return self.timetable.network.by_name[self.source.lower()]

    def subs(self, values: tuple[object, ...], named: Mapping[str, object]) -> Request:
        """The same question, of the circuit at these values."""
        scope = Scope(self.timetable.scope.context)
        change = substitution(values, named, scope)
        return replace(self, timetable=Timetable(self.timetable.network.map(change, scope.context)))


class OfCircuit:
    """A result of a circuit. By this class, `check`, `explain` and `to_json` find the topic."""

    _request: Request

    def _asked_by(self, request: Request) -> Self:
        self._request = request
        return self


def request_of(result: OfCircuit) -> Request:
    """What was asked. It is a function so that it is no part of the public interface."""
    return result._request


def _rebuilt(kind: Any, model: object, request: Request) -> object:
    return kind(model)._asked_by(request)


class _Remembering(OfCircuit):
    """A wrapper that is pickled with its request."""

    _model: Any

    def __reduce__(self) -> Any:
        return _rebuilt, (type(self), self._model, self._request)


class CircuitSignal(_Remembering, Signal):
    """A voltage or a current. It prints with its unit, unless it has symbols, which carry their own."""

    @staticmethod
    def of(request: Request) -> CircuitSignal:
        return CircuitSignal(request.timetable.quantity(request.asked))._asked_by(request)

    @property
    def unit(self) -> str:
        """V or A."""
        return self._request.asked.unit

    def subs(self, /, *values: Substitution, **named: Expression) -> CircuitSignal:
        """Give parameters values, or expressions in others, and solve the circuit afresh."""
        return CircuitSignal.of(self._request.subs(values, named))


class NetworkFunction(_Remembering, TransferFunction):
    """A transfer function or an impedance of a circuit, in lowest terms."""

    @staticmethod
    def of(system: ExactSystem, request: Request) -> NetworkFunction:
        return NetworkFunction(system)._asked_by(request)

    @property
    def unit(self) -> str:
        """Ω, S, or nothing for a ratio of two voltages or two currents."""
        request = self._request
        below = "V" if request.source and request.input.kind == "V" else "A"
        return _RATIO_UNITS.get((request.asked.unit, below), "")

    def subs(self, /, *values: Substitution, **named: Expression) -> NetworkFunction:
        """Give parameters values, or expressions in others."""
        return NetworkFunction.of(model_of(super().subs(*values, **named)), self._request.subs(values, named))

    def _shown(self, style: Style) -> Statement:
        return super()._shown(style).in_unit("" if self._model.transform.parameters else self.unit)


class CircuitStateSpace(_Remembering, StateSpace):
    """The state space of a circuit. It says below its matrices what the states and the inputs are."""

    _names: tuple[tuple[Probe, ...], tuple[str, ...], tuple[Probe, ...]]

    @staticmethod
    def of(model: StateModel, request: Request, states: list[Probe], outputs: list[Probe]) -> CircuitStateSpace:
        result = CircuitStateSpace(model)._asked_by(request)
        inputs = tuple(source.name for source in request.timetable.network.of_kind("VI"))
        result._names = (tuple(states), inputs, tuple(outputs or states))
        return result

    def __reduce__(self) -> Any:
        return CircuitStateSpace.of, (self._model, self._request, *map(list, self._names[::2]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StateSpace) and self._model == model_of(other)

    def __hash__(self) -> int:
        return hash(self._model)

    @property
    def states(self) -> tuple[str, ...]:
        """Their names, such as v(C1) and i(L1)."""
        return tuple(map(str, self._names[0]))

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the sources."""
        return self._names[1]

    def _shown(self, style: Style) -> Stack:
        states, inputs, outputs = self._names
        named = {"states:": [x.symbol for x in states], "inputs:": inputs, "outputs:": [x.symbol for x in outputs]}
        lines = [Note((word, tree.call("and", *map(Name, names)))) for word, names in named.items() if names]
        return Stack((*super()._shown(style).items, *lines))


class StateJumps(OfCircuit, ByName[Jumps]):
    """The jumps of the capacitor voltages and coil currents by name. They print as one table."""

    def __reduce__(self) -> Any:
        return _rebuilt, (StateJumps, dict(self), self._request)

    @property
    def together(self) -> Jumps:
        tables = [model_of(jumps) for jumps in self.values()]
        return Jumps(JumpTable(tuple(x.rows[0] for x in tables), tables[0].context, tables[0].time))

    def _shown(self, style: Style) -> Stack:
        return Stack((self.together if self else Note(("the circuit has no capacitor or coil",)),))


@dataclass(frozen=True, eq=False)
class ExactPhasor:
    """A complex amplitude, the function of s whose value it is, and what drives it."""

    value: Scalar
    function: RationalFunction
    excitation: Excitation
    context: Context


class Phasor(_Remembering, Wrapper[ExactPhasor], Shown):
    """The complex amplitude X of a sinusoid Re(X·exp(jωt)): its peak value, and the phase of its cosine."""

    @staticmethod
    def of(request: Request, omega: Scalar | None, scope: Scope) -> Phasor:
        excitation = excitation_of(request.timetable, omega, scope)
        function = driven_function(request.timetable.last_circuit(), request.asked, excitation)
        value = at_frequency(function, excitation.omega, scope, request.asked)
        return Phasor(ExactPhasor(value, function, excitation, scope.context))._asked_by(request)

    @property
    def unit(self) -> str:
        """V or A."""
        return self._request.asked.unit

    @property
    def expr(self) -> sympy.Expr:
        """The exact complex value."""
        return sympy_scalar(self._model.value, self._model.context)

    @property
    def omega(self) -> sympy.Expr:
        """The frequency, in radians per second."""
        return sympy_scalar(self._model.excitation.omega, self._model.context)

    @property
    def magnitude(self) -> sympy.Expr:
        value = self._model.value
        return sympy_of(tree.call("sqrt", scalar_tree(value * conjugate(value))), self._model.context)

    @property
    def phase(self) -> sympy.Expr:
        """In radians, above -π and up to π. That of 0 is 0."""
        real, imaginary = map(scalar_tree, real_and_imaginary(self._model.value))
        return sympy_of(tree.call("atan2", imaginary, real) if self._model.value else real, self._model.context)

    @property
    def signal(self) -> Signal:
        """The sinusoid itself."""
        value, pole = self._model.value, J * self._model.excitation.omega
        halves = [Waveform.term(poly([x / 2]), p) for x, p in ((value, pole), (conjugate(value), -pole))]
        return Signal(replace(signal_of_waveform(Waveform.sum(halves), Scope(self._model.context)), unit=self.unit))

    def subs(self, /, *values: Substitution, **named: Expression) -> Phasor:
        """Give values to parameters or to the frequency, and solve the circuit afresh."""
        scope = Scope(self._model.context)
        change = substitution(values, named, scope)
        timetable = Timetable(self._request.timetable.network.map(change, scope.context))
        return Phasor.of(replace(self._request, timetable=timetable), change(self._model.excitation.omega), scope)

    def __complex__(self) -> complex:
        return complex(self.expr)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Phasor):
            return NotImplemented
        own, given = self._model, model_of(other)
        return own.value == given.value and own.excitation.omega == given.excitation.omega

    def __hash__(self) -> int:
        return hash(self._model.excitation.omega)

    def _shown(self, style: Style) -> Statement:
        model = self._model
        label = Name(style.name) if style.name else None
        omega = model.excitation.omega
        if is_constant(omega) or not model.value:
            return complex_statement(label, model.value, self.unit, style, model.context.decimal)
        base = model.context.base
        node, rounded = written(lambda x: rational_tree(model.function, base, x), style, model.context.decimal)
        point = tree.call("group", tree.multiply([Constant("j"), scalar_tree(omega)]))
        return Statement.of(label, tree.rename(node, {base.frequency.name: point}), rounded)


@dataclass(frozen=True, repr=False)
class Thevenin(OfCircuit, Shown):
    """A source in series with an impedance, which acts as the circuit does between two nodes.

    `voltage` is that of the open port. `phasor` is its phasor, if sinusoids of one stated frequency drive the circuit.
    """

    voltage: CircuitSignal
    impedance: NetworkFunction
    phasor: Phasor | None

    @property
    def _request(self) -> Request:  # type: ignore[override]
        return request_of(self.impedance)

    def _shown(self, style: Style) -> Stack:
        lines: list[Printable] = [Named("v_Th", self.voltage), Named("Z_Th", self.impedance)]
        if self.phasor is not None:
            omega, context = model_of(self.phasor).excitation.omega, model_of(self.phasor).context
            function = model_of(self.impedance).transform.undelayed
            impedance = at_frequency(function, omega, Scope(context), "the impedance")
            lines.append(shown(self.phasor, style.but(name="V_Th")))
            lines.append(complex_statement(Name("Z_Th"), impedance, "Ω", style, context.decimal))
        return Stack(tuple(lines))
