"""The transfer function of one equation between an output and an input."""

from __future__ import annotations

from symresp.equations.problem import Equation, read_equations
from symresp.equations.statements import read_statements
from symresp.equations.transformed import actions_of, operators_of, refuse_varying
from symresp.errors import InvalidError
from symresp.model.transform import Transform, divide
from symresp.parsing.naming.roles import as_signals, free_names
from symresp.reading.scope import Scope
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Relation

_LIKELY_INPUTS = ("u", "r", "f", "F", "x", "v", "e", "V", "E")


def transfer_of_equation(source: object, scope: Scope, input_name: str | None, output_name: str | None) -> Transform:
    """The transfer function of an equation. Names and orders tell output from input, unless one is named."""
    input_name, output_name = (None if name is None else canonical(str(name)) for name in (input_name, output_name))
    equation = _read_equation(source, scope, frozenset(filter(None, [input_name or "u", output_name])))
    refuse_varying(equation.varying_term, scope)
    signals = equation.signals
    if len(signals) != 2 or not {input_name, output_name} <= {*signals, None}:
        raise InvalidError(
            "the equation must have one output and one input, but its signals are: "
            f"{', '.join(signals) or 'none'}; name them with output= and input="
        )
    if equation.forcing(scope).transform(scope.base):
        raise InvalidError(
            "the equation has a term in neither the output nor the input, so it has no transfer function"
        )

    def is_output(name: str) -> tuple[bool, bool, bool, int]:
        return name != input_name, name == "y", name != "u", equation.order(name)

    output = output_name or max(signals, key=is_output)
    (other,) = set(signals) - {output}
    own_terms = [term for term in equation.form if term.signal == output]
    highest = max(own_terms, key=lambda term: (not term.delay, term.order))
    if apparent_sign(equation.form[highest]) < 0:
        equation = _negated(equation)
    on_output = operators_of(actions_of(equation, scope))[output]
    on_input = operators_of(actions_of(_negated(equation), scope))[other]
    return divide(on_input, on_output)


def _negated(equation: Equation) -> Equation:
    return Equation(equation.written, {term: -weight for term, weight in equation.form.items()})


def _read_equation(source: object, scope: Scope, signals: frozenset[str]) -> Equation:
    """Read the equation of a system. If it shows one signal only, a name that could be the input is taken so."""
    statements = read_statements(source, scope, signals)
    equations = read_equations(statements.equations, scope)
    if len(equations) != 1 or any(condition.operands[-1] != tree.ZERO for condition in statements.conditions):
        raise InvalidError("a transfer function comes from one equation that starts from rest; use solve() for more")
    (equation,) = equations
    if len(equation.signals) != 1:
        return equation
    candidates = free_names(statements.equations, scope.base.time.name)
    if len(candidates) != 1:
        candidates = [name for name in _LIKELY_INPUTS if name in candidates]
    sides = tuple(as_signals(side, candidates[:1]) for side in equation.written.operands)
    (equation,) = read_equations([Relation(sides, ("=",))], scope)
    return equation
