"""Several results, each under its name."""

from __future__ import annotations

from typing import Self, TypeVar

from symresp.model.wrapper import Immutable
from symresp.printing.display import Named, Printable, Shown, Stack
from symresp.printing.style import Style

Item = TypeVar("Item", bound=Printable)


class ByName(Immutable, Shown, dict[str, Item]):
    """A dictionary of results that prints them one below the other. Its hash is that of its present items."""

    def _shown(self, style: Style) -> Stack:
        return Stack(tuple(Named(name, result) for name, result in self.items()))

    def __hash__(self) -> int:  # type: ignore[override]  # a dict has none
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (dict(self),)
