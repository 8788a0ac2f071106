"""Fresh letters for formulas and worked solutions: names that the problem does not use."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import count

from symresp.syntax import tree
from symresp.syntax.names import GREEK, alias, canonical, stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node

INPUT_NAMES = ("x", "r", "f", "v")  # not u, which is the step

_CONSTANTS = "ABCDEFGH"
_MOST_IN_A_RUN = 7


@lru_cache(maxsize=256)
def appearance(name: str) -> str:
    """A key that names share if a reader could confuse them, such as w and ω, or x1 and x_1."""
    return alias(canonical(name)).replace("omega", "w").replace("varphi", "phi")


class Letters:
    """Hands out names that are not yet taken. Two names with the same `key` count as one."""

    def __init__(self, taken: Iterable[str], key: Callable[[str], str] = alias) -> None:
        self._key = key
        self._taken = set(map(key, taken))
        self._constant_count = 0
        self._kept: dict[tuple[str, ...], str] = {}
        self._transforms: dict[str, str | None] = {}

    def is_free(self, name: str) -> bool:
        return self._key(name) not in self._taken

    def reserve(self, *names: str) -> None:
        self._taken.update(map(self._key, names))

    def fresh(self, *liked: str) -> str:
        """Take the first liked name that is free. If none is, take the first with a number after it."""
        name = next((name for name in liked if self.is_free(name)), None)
        if name is None:
            stem, _ = stem_and_subscript(liked[0])
            name = next(f"{stem}_{k}" for k in count(1) if self.is_free(f"{stem}_{k}"))
        self.reserve(name)
        return name

    def kept(self, *liked: str) -> str:
        """Take a fresh name the first time, and return that name whenever the same ones are liked again."""
        if liked not in self._kept:
            self._kept[liked] = self.fresh(*liked)
        return self._kept[liked]

    def numbered(self, size: int, *stems: str) -> list[str]:
        """Take K_1, K_2, … for the first stem that has them all free. If none has, use higher numbers."""
        for stem in stems:
            names = [f"{stem}_{k}" for k in range(1, size + 1)]
            if all(map(self.is_free, names)):
                self.reserve(*names)
                return names
        return [self.fresh(f"{stems[0]}_1") for _ in range(size)]

    def constants(self, size: int) -> list[Name]:
        """Take A, B, C, … for unknown coefficients, or go on from the last. If one is taken, number a letter."""
        names = list(_CONSTANTS[self._constant_count : self._constant_count + size])
        if len(names) == size <= _MOST_IN_A_RUN and all(map(self.is_free, names)):
            self._constant_count += size
        else:
            names = self.numbered(size, *[stem for stem in "ABKMNPQ" if self.is_free(stem)] or "K")
        self.reserve(*names)
        return [Name(name) for name in names]

    def signal(self, *liked: str) -> str:
        """A name for a signal whose capital is free too."""
        usable = [name for name in liked if self.is_free(capital(name) or name)]
        name = self.fresh(*usable or [f"{liked[0]}_1"])
        self.claim_transform(name)
        return name

    def claim_transform(self, name: str) -> None:
        """Reserve a signal's name, and also its capital for the signal's transform."""
        if name in self._transforms:
            return
        self.reserve(name)
        wanted = capital(name)
        self._transforms[name] = self.fresh(wanted) if wanted and self.is_free(wanted) else None

    def transform(self, name: str, frequency: Node) -> Node:
        """The label of a signal's transform: Y(s) for y, or the name with a hat if no capital is free."""
        self.claim_transform(name)
        label = self._transforms[name]
        if label is None:
            return tree.call("hat", Name(name), frequency)
        return Applied(label, 0, frequency)


def subscripted(name: str, mark: str) -> str:
    """The name with a mark added to its subscript: y_p from y, and x_1p from x1."""
    stem, subscript = stem_and_subscript(name)
    return f"{stem}_{subscript}{mark}"


def capital(name: str) -> str | None:
    """The name with a capital. None if it has one already, or is a Greek letter whose capital looks Latin."""
    stem, _ = stem_and_subscript(name)
    if not name[0].islower() or (stem in GREEK and stem.capitalize() not in GREEK):
        return None
    return name[0].upper() + name[1:]
