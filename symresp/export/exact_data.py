"""Exact values as the text that JSON holds, and back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from symresp.model.context import Context
from symresp.model.continuous import CONTINUOUS
from symresp.model.discrete import DISCRETE, DiscreteTime
from symresp.model.time_base import TimeBase
from symresp.model.transform import Transform
from symresp.parsing.formulas import parse_conditions, parse_constant, parse_transform
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.printing.values.transforms import quotient_tree
from symresp.printing.writers.text import to_explicit
from symresp.reading.assumptions import conditions_of
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.scalars.field import Scalar
from symresp.scalars.signs import Assumptions, Condition
from symresp.syntax.names import variable_named

Kind = TypeVar("Kind")


def scalar_text(value: Scalar) -> str:
    """A scalar as the exact text that JSON holds."""
    return to_explicit(scalar_tree(value))


def transform_text(transform: Transform, base: TimeBase, form: str | None = None) -> str:
    """A transform as the exact text that JSON holds. Without a form, no factor is cancelled."""
    return to_explicit(quotient_tree(transform, base, Numerals(), form))


def conditions_text(conditions: Iterable[Condition]) -> list[str]:
    """Conditions on parameters as the texts that JSON holds."""
    return [to_explicit(condition_tree(condition)) for condition in conditions]


def context_data(context: Context) -> dict[str, object]:
    """The JSON keys of a context. Optional keys are left out where they have their usual values."""
    data: dict[str, object] = {
        "parameters": sorted(context.names | context.assumptions.parameters),
        "assume": conditions_text(context.assumptions.conditions),
        "required": conditions_text(context.required.conditions),
        "decimal": context.decimal,
    }
    if isinstance(context.base, DiscreteTime):
        data["dt"] = True if context.base.sample_time is None else scalar_text(context.base.sample_time)
    if not context.base.has_usual_letters:
        data["variables"] = [context.base.time.name, context.base.frequency.name]
    if context.names_time:
        data["names_variable"] = True
    if context.repeats:
        data["repeats"] = True
    if context.signals:
        data["signals"] = sorted(context.signals)
    if context.values:
        data["substituted"] = {name: scalar_text(value) for name, value in context.values}
    return data


def expect(value: object, kind: type[Kind]) -> Kind:
    """Return a part of a JSON document. Raises TypeError if it is not of this kind."""
    if not isinstance(value, kind):
        raise TypeError(f"a {kind.__name__}")
    return value


def texts(value: object) -> list[str]:
    """Return a JSON list of strings. Raises TypeError for anything else."""
    return [expect(entry, str) for entry in expect(value, list)]


class ExactReader:
    """Reads exact values in the context that `context_data` wrote."""

    def __init__(self, data: Mapping[str, object]) -> None:
        self._scope = scope = Scope(parameters=texts(data["parameters"]))
        self._names = scope.parameters
        self._is_decimal = bool(data["decimal"])
        base: TimeBase = CONTINUOUS
        if "dt" in data:
            base = replace(DISCRETE, sample_time=None if data["dt"] is True else self.scalar(data["dt"]))
        if "variables" in data:
            if len(texts(data["variables"])) != 2:
                raise TypeError("a pair of variables")
            time, frequency = texts(data["variables"])
            base = base.with_variables(variable_named(time), variable_named(frequency))
        scope.adopt(base)
        assumed, required = self.conditions(data["assume"]), self.conditions(data["required"])
        scope.assumptions, scope.required = Assumptions().given(assumed), Assumptions().given(required)
        scope.names_time = bool(data.get("names_variable"))
        scope.repeats = bool(data.get("repeats"))
        scope.signals = frozenset(texts(data.get("signals", [])))
        scope.values = {name: self.scalar(text) for name, text in expect(data.get("substituted", {}), dict).items()}

    @property
    def context(self) -> Context:
        return replace(self._scope.context, decimal=self._is_decimal)

    def conditions(self, value: object) -> list[Condition]:
        nodes = [node for text in texts(value) for node in parse_conditions(text, self._names)]
        return [condition for node in nodes for condition in conditions_of(node, self._scope, equations=True)]

    def scalar(self, value: object) -> Scalar:
        return constant(parse_constant(expect(value, str), self._names), self._scope)

    def transform(self, value: object) -> Transform:
        node = parse_transform(expect(value, str), self._names, self._scope.base.frequency.name)
        return transform_of(node, self._scope)
