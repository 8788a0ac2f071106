"""`Quantities`: what a problem defines, under the names that books use, and what it asks for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from symresp.caching import cached_property
from symresp.checking.quantities.quantity import Quantity
from symresp.model.context import Context
from symresp.parsing.claims.nodes import Domain, Glossary, Reach, Usage
from symresp.scalars.field import Scalar
from symresp.syntax.names import alias
from symresp.syntax.tree import Node, Relation

if TYPE_CHECKING:
    from symresp.systems.numbers.values import Value

Make = Callable[[], Quantity]


class Solver(NamedTuple):
    """How to find the values of a parameter at which a quantity has a level, where no formula in it will do."""

    unit: str  # of the level, as for `NumberQuantity`, or "°"
    values: Callable[[str, Scalar], Sequence[Value] | None]  # None leaves it to the quantity's formula


@dataclass(eq=False)
class Quantities(Mapping[str, Quantity]):
    """The quantities by name. None is derived before a claim names it. The first definition of a name stands."""

    context: Context
    subject: Quantity  # what a bare formula claims to be
    asked: Sequence[Collection[str]] = ()  # an answer is complete with all the `Quantity.name`s of one of these
    default: Domain = Domain.TIME  # of a formula that shows no variable
    insists: bool = False  # a true answer that is not complete is undecided
    inputs: frozenset[str] = frozenset()  # those that are left open
    parameters: frozenset[str] = frozenset()  # those that the result still has, though subs() gave others a value
    synonyms: Mapping[str, Node] = field(default_factory=dict)  # other letters for a parameter, as w is for ω
    statements: Sequence[Relation] = ()  # the problem's own equations, which are no answer
    characteristic: Make | None = None  # what an equation in one new letter is about
    takes_any_label: bool = False  # the problem is one number, whatever the answer calls it
    takes_lists: bool = False  # a comma between digits may part the entries of a vector
    printed: Callable[[], Collection[str]] | None = None  # the result in print, where that is a table
    respelled: Callable[[str], str] = str  # an answer, with labels such as v(out) turned into names
    solvers: dict[str, Solver] = field(default_factory=dict)  # for `find`, by the names of a quantity
    _usages: dict[str, Usage] = field(default_factory=dict)
    _aliases: set[str] = field(default_factory=set)
    _makers: dict[str, Make] = field(default_factory=dict)

    def define(self, names: str, make: Make, domain: Domain = Domain.NEITHER, reach: Reach = Reach.LEFT) -> None:
        """Give a quantity some names, parted by spaces. One that is a parameter or a variable is passed over."""
        once, taken = cache(make), self.context.names | self.context.base.variables
        for name in names.split():
            if alias(name) not in self._aliases and (name not in taken or reach is Reach.PHRASE):
                self._aliases.add(alias(name))
                self._usages[name], self._makers[name] = Usage(domain, reach), once

    def describe(self, phrases: str, make: Make, domain: Domain = Domain.NEITHER) -> None:
        """Give a quantity some names in words, parted by commas, such as "rise time, time to rise"."""
        self.define(phrases.lower().replace(" ", "").replace(",", " "), make, domain, Reach.PHRASE)

    def redefine(self, name: str, make: Make) -> None:
        """Give a name that is defined already another meaning."""
        self._makers[name] = cache(make)

    def with_aliases(self, meanings: Mapping[str, str]) -> Quantities:
        """The same, except that some names stand for the quantities of other names."""
        return replace(self, _makers=self._makers | {name: self._makers[other] for name, other in meanings.items()})

    def __getitem__(self, name: str) -> Quantity:
        return self._makers[name]()

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    @cached_property
    def glossary(self) -> Glossary:
        """What the parser needs to know. Ask for it once all names are defined."""
        base = self.context.base
        variables = base.time.name, base.frequency.name
        return Glossary(*variables, base.is_discrete, self._usages, self.inputs, self.default, self.takes_any_label)
