"""A circuit as it was read: elements between nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from flint import fmpq

from symresp.caching import cached_property
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.transform import NOTHING, Transform
from symresp.reading.substitution import Change
from symresp.scalars.field import Scalar
from symresp.scalars.properties import constant_sign, is_constant

GROUND = "0"
OPAMP, SWITCH = "O", "S"  # the kinds that SPICE has no letter for


class Sinusoid(NamedTuple):
    """amplitude·cos(omega·t + phase), with the phase in radians. A plain AC has no omega."""

    amplitude: Scalar
    phase: Scalar
    omega: Scalar | None


@dataclass(frozen=True)
class Drive:
    """What an independent source delivers."""

    transform: Transform = NOTHING  # from 0 on
    past: Mapping[Scalar, Scalar] = field(default_factory=dict)  # before 0: the weight of exp(pt), by p
    sinusoid: Sinusoid | None = None  # what it adds to a phasor

    def map(self, change: Change) -> Drive:
        past: dict[Scalar, Scalar] = {}
        for pole, weight in self.past.items():
            past[change(pole)] = past.get(change(pole), fmpq(0)) + change(weight)
        wave = self.sinusoid
        if wave is not None:
            wave = Sinusoid(change(wave.amplitude), change(wave.phase), wave.omega and change(wave.omega))
        return Drive(self.transform.map(change), past, wave)


class Move(NamedTuple):
    """One movement of a switch."""

    time: Scalar
    closes: bool


@dataclass(frozen=True, eq=False)
class Element:
    """One element. Its current runs through it from the first node to the second."""

    name: str  # as it was typed; inside a subcircuit, as X1.R1
    kind: str  # SPICE's letter, `OPAMP` or `SWITCH`
    line: int
    nodes: tuple[str, ...]  # in small letters; its own two, and then those that control it
    value: Scalar = fmpq(0)
    others: tuple[str, ...] = ()  # the element whose current controls it, or the two coils that it couples
    initial: Scalar | None = None
    drive: Drive = Drive()
    moves: tuple[Move, ...] = ()

    @property
    def is_source(self) -> bool:
        return self.kind in "VI"

    @property
    def stores(self) -> bool:
        """Whether it is a capacitor or a coil, and so has a state."""
        return self.kind in "CL"

    def error(self, message: str) -> InvalidError:
        """An error that names the line and the element."""
        return InvalidError(f"line {self.line}, {self.name}: {message}")

    def map(self, change: Change) -> Element:
        return replace(
            self,
            value=change(self.value),
            initial=None if self.initial is None else change(self.initial),
            drive=self.drive.map(change) if self.is_source else self.drive,
            moves=tuple(Move(change(time), closes) for time, closes in self.moves),
        )


@dataclass(frozen=True, eq=False)
class Network:
    """All elements in the order of the netlist, with subcircuits written out."""

    elements: tuple[Element, ...]
    context: Context
    spellings: Mapping[str, str]  # of each node, as it was first typed
    holds: tuple[Element, ...] = ()  # a voltage source for each node voltage of .ic
    starts_uncharged: bool = False  # SPICE's UIC: nothing settles before 0

    def __post_init__(self) -> None:
        for element in self.of_kind("K"):
            if is_constant(element.value) and constant_sign(element.value**2 - 1) > 0:
                raise element.error("the coupling factor k is larger than 1, which no two coils can have")

    @cached_property
    def by_name(self) -> dict[str, Element]:
        """The elements by their names in small letters."""
        return {element.name.lower(): element for element in self.elements}

    def of_kind(self, kinds: str) -> list[Element]:
        return [element for element in self.elements if element.kind in kinds]

    def map(self, change: Change, context: Context) -> Network:
        """The network with values put in for parameters."""
        elements, holds = (tuple(x.map(change) for x in part) for part in (self.elements, self.holds))
        return replace(self, elements=elements, holds=holds, context=context)


def node_key(name: str) -> str:
    """The one spelling of a node."""
    return GROUND if name.lower() == "gnd" else name.lower()


def listed(names: Iterable[str]) -> str:
    """Names as in "V1, V2 and SW1". A long list is cut short."""
    *others, last = names
    if len(others) > 11:
        return f"{', '.join(others[:10])} and {len(others) - 9} more"
    return f"{', '.join(others)} and {last}" if others else last


def names_of(elements: Iterable[Element]) -> str:
    """Elements with their lines, as in "V1 (line 1) and V2 (line 2)"."""
    return listed(f"{x.name} (line {x.line})" for x in sorted(elements, key=lambda x: x.line))
