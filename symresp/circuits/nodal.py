"""Modified nodal analysis (Ho, Ruehli and Brennan 1975), for one position of the switches.

The unknowns are the node voltages, the currents that no voltage gives, and the states z: capacitor voltages and coil
currents. Eliminating all but z leaves E·z′ = A·z + B·u, where E is singular if some states depend on others.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from symresp import limits
from symresp.algebra.linear import row_reduce
from symresp.algebra.rational import RationalFunction
from symresp.circuits.network import GROUND, OPAMP, SWITCH, Element
from symresp.circuits.topology import why_unsolvable
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.state import Matrix, StateModel, column, combination, dot, zeros
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, X

NODE, CURRENT, RATE, STATE, INPUT = "node", "current", "rate", "state", "input"
_ZERO, _ONE = fmpq(0), fmpq(1)


class Variable(NamedTuple):
    """A node's voltage, or an element's current, state, rate of change of state, or value as a source."""

    role: str
    name: str


Form: TypeAlias = Mapping[Variable, Scalar]  # a weighted sum; as an equation, it is zero


def weighted(*terms: tuple[Scalar | int, Form]) -> Form:
    """The sum of some forms, each with a factor."""
    total: dict[Variable, Scalar] = {}
    for factor, form in terms:
        for variable, weight in form.items():
            total[variable] = total.get(variable, _ZERO) + weight * factor
    return {variable: weight for variable, weight in total.items() if weight}


def single(role: str, element: Element) -> Form:
    """One variable of an element, as a form."""
    return {Variable(role, element.name): _ONE}


def voltage(first: str, second: str) -> Form:
    """The voltage from one node to another."""
    ends = [(sign, {Variable(NODE, node): _ONE}) for sign, node in ((1, first), (-1, second)) if node != GROUND]
    return weighted(*ends)


class Laws:
    """Kirchhoff's current law and the laws of the elements."""

    def __init__(self, elements: Sequence[Element], closed: Collection[Element], context: Context) -> None:
        self.elements, self.closed, self.context = elements, closed, context
        self._by_name = {element.name.lower(): element for element in elements}

    def other(self, name: str) -> Element:
        """The element that another one names."""
        return self._by_name[name.lower()]

    def current(self, element: Element) -> Form:
        """The current through an element, from its first node to its second."""
        match element.kind:
            case "R" if element.value:
                return weighted((1 / element.value, voltage(*element.nodes)))
            case "C":
                return weighted((element.value, single(RATE, element)))
            case "L":
                return single(STATE, element)
            case "I":
                return single(INPUT, element)
            case "G":
                return weighted((element.value, voltage(*element.nodes[2:])))
            case "F":
                return weighted((element.value, self.current(self.other(element.others[0]))))
        return {} if element.kind == SWITCH and element not in self.closed else single(CURRENT, element)

    def mutual_inductance(self, coupling: Element) -> Scalar:
        """M = k·√(L₁L₂)."""
        first, second = map(self.other, coupling.others)
        sign_of = self.context.assumptions.sign
        if sign_of(first.value * second.value) == -1:
            raise coupling.error("the inductances of coupled coils must be positive")
        return coupling.value * root(first.value * second.value, 2, sign_of)

    def couplings(self, coil: Element) -> list[tuple[Element, Element]]:
        """Each coupling of a coil, with the coil at its other end."""
        pairs = [(x, list(map(self.other, x.others))) for x in self.elements if x.kind == "K"]
        return [(x, other) for x, coils in pairs if coil in coils for other in coils if other is not coil]

    def _imposed_voltage(self, element: Element) -> Form | None:
        """What the element's law makes of its voltage; None if that law gives its current."""
        match element.kind:
            case "C":
                return single(STATE, element)
            case "L":
                pairs = [(x, y) for x, y in self.couplings(element) if y.kind == "L"]
                mutual = [(self.mutual_inductance(x), single(RATE, other)) for x, other in pairs]
                return weighted((element.value, single(RATE, element)), *mutual)
            case "V":
                return single(INPUT, element)
            case "E":
                return weighted((element.value, voltage(*element.nodes[2:])))
            case "H":
                return weighted((element.value, self.current(self.other(element.others[0]))))
        return {} if element in self.closed or (element.kind == "R" and not element.value) else None

    def equations(self) -> list[Form]:
        """One for each element that imposes a voltage, and one for each node."""
        leaving: dict[str, list[tuple[int, Form]]] = {}
        rows = []
        for element in self.elements:
            if element.kind == "K":
                continue
            current = self.current(element)
            for sign, node in zip((1, -1), element.nodes):
                leaving.setdefault(node, []).append((sign, current))
            if element.kind == OPAMP:
                rows.append(voltage(*element.nodes[2:]))
            elif (imposed := self._imposed_voltage(element)) is not None:
                rows.append(weighted((1, voltage(*element.nodes[:2])), (-1, imposed)))
        return rows + [weighted(*terms) for node, terms in leaving.items() if node != GROUND]


def solved_for(equations: Iterable[Form], last: Sequence[Variable]) -> dict[Variable, Form]:
    """The reduced equations, each under the variable that it gives. Those of `last` are given last, in that order."""
    rows = list(equations)
    kept = set(last)
    columns = [*dict.fromkeys(variable for row in rows for variable in row if variable not in kept), *last]
    reduced = row_reduce([[row.get(variable, _ZERO) for variable in columns] for row in rows])
    forms = [{variable: weight for variable, weight in zip(columns, row) if weight} for row in reduced]
    return {next(iter(form)): form for form in forms}


def reduced_by(solved: Mapping[Variable, Form], form: Form) -> Form:
    """The form without the variables that these equations give."""
    return weighted(
        (1, form), *((-weight, solved[variable]) for variable, weight in form.items() if variable in solved)
    )


class Configuration:
    """The circuit with its switches in one position."""

    def __init__(self, laws: Laws, when: str = "") -> None:
        """`when` says in an error which position this is, as in " after t = 1"."""
        self.laws, self.when = laws, when
        self.storing = [element for element in laws.elements if element.stores]
        self.sources = [element for element in laws.elements if element.is_source]
        limits.STATES.check(len(self.storing))
        self.rates, self.states = ([Variable(role, x.name) for x in self.storing] for role in (RATE, STATE))
        self.inputs = [Variable(INPUT, source.name) for source in self.sources]
        self.solved = solved_for(laws.equations(), [*self.rates, *self.states, *self.inputs])
        self.dynamics = [form for variable, form in self.solved.items() if variable.role in (RATE, STATE)]
        self.ties = [form for variable, form in self.solved.items() if variable.role == INPUT]  # between the sources
        if len(self.dynamics) != len(self.storing):
            raise self.fault()
        a, b, e = (self._matrix(*part) for part in ((self.states, -1), (self.inputs, -1), (self.rates, 1)))
        self.model = StateModel(a, b, zeros(1, len(a)), zeros(1, len(self.inputs)), e, laws.context)
        self._solutions: dict[tuple[Scalar, ...], tuple[list[Poly], Poly]] = {}

    def fault(self) -> InvalidError:
        """The error that says why the equations have no unique solution."""
        return why_unsolvable(self.laws.elements, self.laws.closed, self.when)

    def _matrix(self, variables: Sequence[Variable], sign: int) -> Matrix:
        return tuple(tuple(row.get(variable, _ZERO) * sign for variable in variables) for row in self.dynamics)

    def output(self, form: Form, name: str) -> Form:
        """A voltage or a current in terms of the states, their rates and the sources."""
        reduced = reduced_by(self.solved, form)
        if any(variable.role in (NODE, CURRENT) for variable in reduced):
            raise InvalidError(
                f"nothing fixes {name}{self.when}: it belongs to a part that floats, or to a loop without resistance"
            )
        return reduced

    def _solution(self, side: Sequence[Scalar]) -> tuple[list[Poly], Poly]:
        key = tuple(side)
        if key not in self._solutions:
            try:
                self._solutions[key] = self.model.resolvent_times(side) if side else ([], X**0)
            except InvalidError:
                raise self.fault() from None
        return self._solutions[key]

    def _effect(self, output: Form, side: Sequence[Scalar], direct: Scalar) -> RationalFunction:
        numerators, determinant = self._solution(side)
        of_states, of_rates = ([output.get(x, _ZERO) for x in part] for part in (self.states, self.rates))
        top = combination(numerators, of_states) + combination(numerators, of_rates) * X + determinant * direct
        function = RationalFunction.of(top, determinant)
        return function.primitive if function and function.parameters else function

    def gain(self, output: Form, source: Element) -> RationalFunction:
        """The transfer function from a source to an `output`, over det(sE - A)."""
        index = self.sources.index(source)
        return self._effect(output, column(self.model.b, index), output.get(self.inputs[index], _ZERO))

    def free_response(self, output: Form, state: Sequence[Scalar]) -> RationalFunction:
        """What a state just before the start gives on its own. Charge and flux are kept, as only E·z enters."""
        direct = -dot((output.get(rate, _ZERO) for rate in self.rates), state)
        return self._effect(output, [dot(row, state) for row in self.model.e], direct)
