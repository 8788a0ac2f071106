"""A circuit as it was read, as a table of its elements."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from symresp.circuits.network import OPAMP, SWITCH, Element, Network
from symresp.printing.display import Cell, Statement, Table, shown, with_unit
from symresp.printing.style import Style
from symresp.printing.values.numerals import written
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.scalars.field import Scalar
from symresp.scalars.properties import PI, is_constant
from symresp.signals.signal import Signal
from symresp.syntax.tree import Node

_PREFIXES = {9: "G", 6: "M", 3: "k", -3: "m", -6: "μ", -9: "n", -12: "p"}
UNITS = {"R": "Ω", "L": "H", "C": "F", "G": "S", "H": "Ω", "V": "V", "I": "A"}


def value_tree(value: Scalar, unit: str, network: Network, style: Style) -> Node:
    """A number with its unit and, beside other decimals, an SI prefix; or a value with symbols."""
    if unit and isinstance(value, fmpq) and value and network.context.decimal and not fmpq(1, 10) <= abs(value) < 1000:
        power = next((k for k in _PREFIXES if abs(value) >= fmpq(10) ** k), -12)
        value, unit = value / fmpq(10) ** power, _PREFIXES[power] + unit
    node, _ = written(lambda number: number(value), style, network.context.decimal)
    return with_unit(node, unit if is_constant(value) else "")


def source_signal(source: Element, network: Network) -> Signal:
    """What a source delivers from 0 on."""
    return Signal(replace(exact_signal(source.drive.transform, network.context), unit=UNITS[source.kind]))


def _source_cells(source: Element, network: Network, style: Style) -> tuple[Cell, str]:
    statement = shown(source_signal(source, network), style.but(name=None, where=False))
    assert isinstance(statement, Statement)
    remarks = [x if isinstance(x, str) else to_text(x) for x in statement.conditions]
    wave = source.drive.sinusoid
    if wave is not None and wave.omega is None:
        size, turn = (value_tree(x, "", network, style) for x in (wave.amplitude, wave.phase * 180 / PI))
        remarks.append(f"AC {to_text(size)} at {to_text(turn)}°")
    if source.drive.transform.top:
        remarks.append("on before t = 0 too" if source.drive.past else "zero before t = 0")
    return statement.right, ", ".join(remarks)


def _cells(element: Element, network: Network, style: Style) -> tuple[Cell, str]:
    """The value of an element, and a remark on it."""

    def text(value: Scalar, unit: str) -> str:
        return to_text(value_tree(value, unit, network, style))

    controls = ", ".join(network.spellings[node] for node in element.nodes[2:])
    if element.is_source:
        return _source_cells(element, network, style)
    if element.kind == SWITCH:
        return "switch", ", ".join(f"{'closes' if x.closes else 'opens'} at {text(x.time, 's')}" for x in element.moves)
    if element.kind == OPAMP:
        return "ideal amplifier", f"inputs + and -: {controls}"
    remark = {
        **dict.fromkeys("EG", f"times v({controls})"),
        **dict.fromkeys("FH", f"times i({''.join(element.others)})"),
        "K": f"couples {' and '.join(element.others)}",
    }.get(element.kind, "")
    if element.initial is not None:
        remark = f"starts at {text(element.initial, 'V' if element.kind == 'C' else 'A')}"
    return value_tree(element.value, UNITS.get(element.kind, ""), network, style), remark


def listing(network: Network, style: Style) -> Table:
    """One row for each element."""
    rows: list[tuple[Cell, ...]] = []
    for element in network.elements:
        nodes = ", ".join(network.spellings[node] for node in element.nodes[:2])
        rows.append((element.name, nodes, *_cells(element, network, style)))
    for hold in network.holds:
        nodes = ", ".join(network.spellings[node] for node in hold.nodes)
        rows.append((".ic", nodes, value_tree(hold.value, "V", network, style), "held before t = 0"))
    columns = 4 if any(row[-1] for row in rows) else 3
    return Table(("element", "nodes", "value", "")[:columns], tuple(row[:columns] for row in rows))
