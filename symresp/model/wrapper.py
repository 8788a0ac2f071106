"""The link between a public object and the exact value that it stands for."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Generic, Self, TypeVar
from weakref import WeakKeyDictionary

Model = TypeVar("Model", covariant=True)
Value = TypeVar("Value")
Derived = TypeVar("Derived")


class Immutable:
    """An object whose public attributes cannot be set."""

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"{type(self).__name__} objects are immutable")
        super().__setattr__(name, value)


class Wrapper(Immutable, Generic[Model]):
    """An object that users hold. It is immutable, and is pickled as its model alone."""

    def __init__(self, model: Model) -> None:
        self._model = model

    def __reduce__(self) -> tuple[type[Self], tuple[Model]]:
        return type(self), (self._model,)


class ValueWrapper(Wrapper[Model]):
    """A wrapper that is equal to another of its class if their models are equal."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ValueWrapper) or type(other) is not type(self):
            return NotImplemented
        return bool(self._model == model_of(other))

    def __hash__(self) -> int:
        return hash(self._model)


def model_of(wrapper: Wrapper[Value]) -> Value:
    """The exact value behind a public object. It is a function so that it is no part of the public interface."""
    return wrapper._model


def remembered(derive: Callable[[Value], Derived]) -> Callable[[Value], Derived]:
    """Cache what is derived from a model for as long as the model lives. The result must not refer to the model."""
    results: WeakKeyDictionary[Value, Derived] = WeakKeyDictionary()

    @wraps(derive)
    def remembering(model: Value) -> Derived:
        if model not in results:
            results[model] = derive(model)
        return results[model]

    return remembering
