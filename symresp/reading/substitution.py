"""Giving values to parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from symresp.errors import InvalidError, UndefinedError, WrongTypeError
from symresp.printing.messages import describe_conditions
from symresp.reading.constants import read_value
from symresp.reading.scope import Scope
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.properties import is_constant
from symresp.scalars.signs import Assumptions
from symresp.syntax.names import resolve

Change = Callable[[Scalar], Scalar]


def given_values(values: tuple[object, ...], named: Mapping[str, object]) -> dict[object, object]:
    """The arguments of subs(): keywords, and SymPy's forms: a name and a value, a dictionary, or a list of pairs."""
    pairs = values[0] if len(values) == 1 else values
    if len(values) == 2:
        pairs = [values]
    wrong = WrongTypeError("give values as a dictionary, as in subs({'zeta': 1})")
    if not isinstance(pairs, Iterable):
        raise wrong
    try:
        return {**dict(pairs), **named}
    except (TypeError, ValueError):
        raise wrong from None


def substitution(values: tuple[object, ...], named: Mapping[str, object], scope: Scope) -> Change:
    """The change that the arguments of subs() ask for. The scope's assumptions change with it."""
    known = scope.parameters | scope.assumptions.parameters
    found = {}
    for key, value in given_values(values, named).items():
        name = resolve(str(key), known)
        if name not in known:
            listed = f"the parameters are {', '.join(sorted(known))}" if known else "there are none"
            raise InvalidError(f"{key} is not a parameter; {listed}")
        found[name] = read_value(value, scope, name)
    scope.parameters |= parameters_of(found.values())
    scope.values |= {name: value for name, value in found.items() if is_constant(value)}
    _carry_requirements(scope, found)
    _carry_assumptions(scope, found)
    scope.base = scope.base.map(lambda value: substitute(value, found))
    return lambda value: substitute(value, found, scope.sign)


def _carry_requirements(scope: Scope, values: Mapping[str, Scalar]) -> None:
    """Refuse values that break what the derivation relied on."""
    carried = Assumptions()
    for condition in scope.required.conditions:
        broken = InvalidError(
            f"the result was derived for {describe_conditions([condition])}, which these values break; "
            "give the values first, and derive it from those"
        )
        try:
            carried = carried.given([condition.substitute(values)])
        except UndefinedError:
            raise broken from None
        if not carried.are_possible():
            raise broken
    scope.required = carried


def _carry_assumptions(scope: Scope, values: Mapping[str, Scalar]) -> None:
    """An assumption is dropped if the values break it, or if it then contradicts what is relied on."""
    kept = Assumptions()
    for condition in scope.assumptions.conditions:
        try:
            extended = kept.given([condition.substitute(values)])
        except UndefinedError:
            continue
        if extended.given(scope.required.conditions).are_possible():
            kept = extended
    scope.assumptions = kept
