"""A problem as it was read: its equations, its inputs and its conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from symresp import limits
from symresp.caching import cached_property
from symresp.equations.conditions import Conditions, Derivative, LinearCondition, read_conditions
from symresp.equations.integral_terms import has_signal
from symresp.equations.linear_forms import Form, Occurrence, difference
from symresp.equations.statements import read_statements
from symresp.errors import InvalidError
from symresp.model.waveform import Waveform
from symresp.parsing.naming.roles import free_names, spare_equations
from symresp.printing.display import Statement
from symresp.printing.writers.text import to_text
from symresp.reading.periodic import PeriodicSplit, split_waveform
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Node, Relation

_INPUT_LETTERS = "fFgurep"


def condition_text(derivative: tuple[str, int], after: bool) -> str:
    """The text of a derivative's value at the start, such as y′(0⁺)."""
    return to_text(Derivative(*derivative).at_origin(is_before=not after).node)


@dataclass(frozen=True)
class Equation:
    """One linear equation between scalars."""

    written: Relation
    form: Form  # the left side minus the right

    @property
    def signals(self) -> list[str]:
        return list(dict.fromkeys(term.signal for term in self.form if term.signal))

    @property
    def formula(self) -> Node:
        """The side without a signal, as it was typed, of an equation that defines an input."""
        left, right = self.written.operands
        return left if has_signal(right) else right

    def order(self, name: str) -> int:
        return max((term.order for term in self.form if term.signal == name), default=0)

    def polynomials(self, name: str) -> dict[Scalar, Poly]:
        """The polynomial in d/dt that acts on a signal, by delay. Its integrals are left out."""
        found: dict[Scalar, Poly] = {}
        for term, weight in self.form.items():
            if term.signal == name and term.kernel is None:
                found[term.delay] = found.get(term.delay, ZERO) + X**term.order * weight
        return found

    def forcing(self, scope: Scope) -> Waveform:
        """The right side, once all signals stand on the left."""
        terms = [(term, weight) for term, weight in self.form.items() if not term.signal]
        return Waveform.sum([waveform_of(term.varying, scope).scaled(-weight) for term, weight in terms])

    def split_forcing(self, scope: Scope) -> PeriodicSplit:
        """The forcing, split into an ordinary part and a part that repeats for ever."""
        terms = [(term, weight) for term, weight in self.form.items() if not term.signal]
        return PeriodicSplit.sum([split_waveform(term.varying, scope).scaled(-weight) for term, weight in terms])

    @property
    def varying_term(self) -> Node | None:
        """A term in which a signal has a coefficient that is not constant, or None."""
        for term in self.form:
            if term.signal and term.varying != tree.ONE:
                return tree.multiply([term.varying, Applied(term.signal, term.order)])
        return None


@dataclass(frozen=True, eq=False)
class LinearProblem:
    """Equations and their conditions. Each signal is an unknown, a defined input, or an input left open."""

    equations: Sequence[Equation]  # without the definitions of inputs
    inputs: Mapping[str, Equation]
    open_inputs: Sequence[str]
    before: dict[Derivative, Scalar]  # the values given at 0⁻
    after: dict[Derivative, Scalar]  # and at 0⁺
    conditions: Sequence[LinearCondition]  # all others
    vectors: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the entries of each
    names: frozenset[str] = frozenset()  # all that were typed
    names_variable: bool = False  # if not, the variable is t only for want of another
    holds_from: int = 0  # the m of a recurrence that is stated for n ≥ m
    from_rest: bool = False  # the text says so, and then there is no general solution to give
    in_letters: Sequence[Relation] = ()  # the equations as they were typed, if the problem gives values to letters
    values: Sequence[Relation] = ()  # such as R = 100

    @cached_property
    def unknowns(self) -> list[str]:
        """The unknowns, in the order of the equations in which each has its highest derivative."""
        known = {*self.inputs, *self.open_inputs}
        leading = []
        for equation in self.equations:
            terms = [term for term in equation.form if term.signal and term.signal not in known]
            leading.append(max(terms, key=lambda term: term.order, default=Occurrence()).signal)
        every = [*leading, *(name for equation in self.equations for name in equation.signals)]
        return [name for name in dict.fromkeys(every) if name and name not in known]

    @cached_property
    def _orders(self) -> dict[str, int]:
        orders: dict[str, int] = {}
        for term in (term for equation in self.equations for term in equation.form):
            if term.signal:
                orders[term.signal] = max(orders.get(term.signal, 0), term.order)
        return orders

    def order(self, name: str) -> int:
        """The order of the highest derivative of a signal."""
        return self._orders.get(name, 0)

    @property
    def states(self) -> list[Derivative]:
        """The derivatives of the unknowns whose values at 0⁻ appear in the transformed equations."""
        return [Derivative(name, order) for name in self.unknowns for order in range(self.order(name))]

    @property
    def statements(self) -> list[Statement]:
        """The equations and the inputs as they were written."""
        equations = [*self.equations, *self.inputs.values()]
        return [Statement(None, tuple(zip(("", "="), equation.written.operands))) for equation in equations]

    @property
    def varying_term(self) -> Node | None:
        return next(filter(None, (equation.varying_term for equation in self.equations)), None)

    def input_wave(self, name: str, scope: Scope) -> Waveform:
        definition = self.inputs[name]
        return definition.forcing(scope).scaled(1 / definition.form[Occurrence(name)])

    def split_input(self, name: str, scope: Scope) -> PeriodicSplit:
        """A defined input, split into an ordinary part and a part that repeats for ever."""
        definition = self.inputs[name]
        return definition.split_forcing(scope).scaled(1 / definition.form[Occurrence(name)])


def read_equations(statements: Sequence[Relation], scope: Scope) -> list[Equation]:
    """Read the equations of some statements. A chain a = b = c gives one for each equals sign."""
    links = [link for statement in statements for link in pairwise(statement.operands)]
    equations = [Equation(Relation((left, right), ("=",)), difference(left, right, scope)) for left, right in links]
    time = scope.base.time.name
    if spare_equations(statements, time) > 0 and (candidates := free_names(statements, time)):
        raise InvalidError(
            f"there are more equations than signals; if one of {', '.join(candidates)} is a signal, "
            f"write it as {candidates[0]}({time})"
        )
    return equations


def read_problem(
    source: object, scope: Scope, variable: str | None = None, inputs_named: frozenset[str] = frozenset()
) -> LinearProblem:
    """Read what `solve` takes. The scope receives the problem's assumptions and its time base."""
    statements = read_statements(source, scope, inputs_named, variable)
    limits.STATES.check(len(statements.equations))
    equations = read_equations(statements.equations, scope)
    signals = list(dict.fromkeys(name for equation in equations for name in equation.signals))
    if not signals:
        raise InvalidError("there is no equation in an unknown signal; write one such as y' + y = 1")
    conditions = read_conditions(statements.conditions, scope)
    for name, order in conditions.derivatives:
        if name not in signals:
            raise InvalidError(f"there is a condition on {to_text(Applied(name, order))}, but {name} is in no equation")
    if statements.from_rest and conditions.others and not scope.base.is_discrete:
        raise InvalidError("'from rest' fixes the values at 0, so it cannot stand with a condition at another time")
    inputs = _definitions(equations)
    others = [equation for equation in equations if not any(equation is x for x in inputs.values())]
    return LinearProblem(
        equations=others,
        inputs=inputs,
        open_inputs=_open_inputs(others, [name for name in signals if name not in inputs], conditions),
        before=conditions.before,
        after=conditions.after,
        conditions=conditions.others,
        vectors=statements.vectors,
        names=statements.names,
        names_variable=scope.names_time,
        holds_from=statements.holds_from,
        from_rest=statements.from_rest,
        in_letters=statements.in_letters,
        values=statements.values,
    )


def _definitions(equations: list[Equation]) -> dict[str, Equation]:
    """The equations that give a formula for a signal which another equation uses, by that signal."""
    used = {name for equation in equations if len(equation.signals) > 1 for name in equation.signals}
    definitions: dict[str, Equation] = {}
    for equation in equations:
        terms = [term for term in equation.form if term.signal]
        name = terms[0].signal if len(terms) == 1 else None
        if name in used and terms == [Occurrence(name)]:
            definitions.setdefault(name, equation)
    return definitions


def _signals_in(nodes: Sequence[Node]) -> list[Applied]:
    return [part for node in nodes for part in tree.walk(node) if isinstance(part, Applied)]


def _open_inputs(equations: list[Equation], signals: list[str], conditions: Conditions) -> list[str]:
    """The inputs left open, one for each equation that is lacking. They are written f(t), with no conditions."""
    lacking = len(signals) - len(equations)
    if lacking <= 0:
        return []
    with_argument = {x.name for x in _signals_in([e.written for e in equations]) if x.argument is not None}
    with_condition = {derivative.name for derivative in conditions.derivatives}
    candidates = [name for name in signals if name in with_argument - with_condition]
    on_the_left = {x.name for x in _signals_in([equation.written.operands[0] for equation in equations])}
    signs_of_inputs = [  # the surest first
        {name for name in signals if not any(equation.order(name) for equation in equations)},
        {name for name in signals if name[0] in _INPUT_LETTERS and not name[1:2].isalpha()},
        set(signals) - on_the_left,
    ]
    candidates = [name for name in candidates if name != "y" and any(name in likely for likely in signs_of_inputs)]
    for likely in signs_of_inputs:
        narrowed = [name for name in candidates if name in likely]
        if len(narrowed) >= lacking:
            candidates = narrowed
    return candidates if len(candidates) == lacking else []
