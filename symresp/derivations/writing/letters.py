"""The letters that a solution brings in, none of which the problem uses."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count

from symresp.syntax import tree
from symresp.syntax.names import GREEK, alias, stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node

INPUT_NAMES = ("x", "r", "f", "v")  # not u, which is the step

_CONSTANTS = "ABCDEFGHJKMN"
_MOST_IN_A_RUN = 7


class Letters:
    """Hands out names. One that is handed out is taken."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {alias(name) for name in taken}
        self._kept: dict[tuple[str, ...], str] = {}
        self._transforms: dict[str, str | None] = {}

    def is_free(self, name: str) -> bool:
        return alias(name) not in self._taken

    def reserve(self, *names: str) -> None:
        self._taken.update(map(alias, names))

    def fresh(self, *liked: str) -> str:
        """The first of these that is free, or else the first with a number."""
        name = next((name for name in liked if self.is_free(name)), None)
        if name is None:
            stem, _ = stem_and_subscript(liked[0])
            name = next(f"{stem}_{k}" for k in count(1) if self.is_free(f"{stem}_{k}"))
        self.reserve(name)
        return name

    def kept(self, *liked: str) -> str:
        """The same, but one choice stands for the whole solution."""
        if liked not in self._kept:
            self._kept[liked] = self.fresh(*liked)
        return self._kept[liked]

    def numbered(self, size: int, *stems: str) -> list[str]:
        """K_1, K_2, …, with the first stem for which they are free. Failing that, the numbers go on."""
        for stem in stems:
            names = [f"{stem}_{k}" for k in range(1, size + 1)]
            if all(map(self.is_free, names)):
                self.reserve(*names)
                return names
        return [self.fresh(f"{stems[0]}_1") for _ in range(size)]

    def constants(self, size: int) -> list[Name]:
        """A, B, C, … for unknown coefficients, and numbered ones where those run out."""
        names = [letter for letter in _CONSTANTS if self.is_free(letter)][:size]
        if len(names) < size or size > _MOST_IN_A_RUN:
            names = self.numbered(size, "K", "M", "N", "P", "Q")
        self.reserve(*names)
        return [Name(name) for name in names]

    def signal(self, *liked: str) -> str:
        """A name for a signal whose capital is free too."""
        usable = [name for name in liked if self.is_free(capital(name) or name)]
        name = self.fresh(*usable or [f"{liked[0]}_1"])
        self.claim_transform(name)
        return name

    def claim_transform(self, name: str) -> None:
        """Keep the signal's name, and its capital for its transform."""
        if name in self._transforms:
            return
        self.reserve(name)
        wanted = capital(name)
        self._transforms[name] = self.fresh(wanted) if wanted and self.is_free(wanted) else None

    def transform(self, name: str, frequency: Node) -> Node:
        """Y(s) for y. A signal gets a hat instead if it has no capital, or if that is taken."""
        self.claim_transform(name)
        label = self._transforms[name]
        if label is None:
            return tree.call("hat", Name(name), frequency)
        return Applied(label, 0, frequency)


def subscripted(name: str, mark: str) -> str:
    """y_p from y, and x_1p from x1."""
    stem, subscript = stem_and_subscript(name)
    return f"{stem}_{subscript}{mark}"


def capital(name: str) -> str | None:
    """None if the name has a capital already, or is a Greek letter whose capital looks Latin."""
    stem, _ = stem_and_subscript(name)
    if not name[0].islower() or (stem in GREEK and stem.capitalize() not in GREEK):
        return None
    return name[0].upper() + name[1:]
