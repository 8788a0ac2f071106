"""The quantities of damping, of a bandwidth, of Bode's asymptotes and of a block diagram."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from symresp.checking.claims.names import Quantities
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.quantities.values import Several, value_quantity
from symresp.control.bandwidth import Bandwidth, bandwidth_of
from symresp.control.damping import Damping
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Domain
from symresp.reading.arguments import Assume
from symresp.systems.diagrams import ReducedDiagram
from symresp.systems.frequency.asymptotes import Asymptotes
from symresp.systems.numbers.values import Exact
from symresp.systems.transfer import TransferFunction
from symresp.topics.quantities.design import as_printed
from symresp.topics.quantities.naming import name_it, of_several
from symresp.topics.quantities.roots import define_poles
from symresp.topics.quantities.values import of_number, of_value


def of_damping(result: Damping) -> Quantities:
    """Of a system of second order, ω_n and ζ are those of its whole denominator. Otherwise those of any pole."""
    model = model_of(result)
    known = of_several(
        result, model.system, "zeta = … or omega_n = …", [["the natural frequency", "the damping ratio"]]
    )

    def part(index: int, name: str, unit: str) -> Quantity:
        if model.whole is not None and (value := model.whole[index]) is not None:
            return value_quantity(name, value, unit)
        pairs = [one for root, one in model.groups if root.conjugate is not None]
        found = [one[index] for one in pairs or [one for _, one in model.groups]]
        rest = [one[index] for root, one in model.groups if root.conjugate is None]
        if len(pairs) == 1 and (value := found[0]) is not None:
            return value_quantity(name, value, unit, [(x, "that of a real pole") for x in rest if x is not None])
        return Several(name, [x for x in (*found, *rest) if x is not None], unit)

    words = "natural frequency, undamped natural frequency, natural frequencies"
    name_it(known, "omega_n omega_0 w_n", words, lambda: part(0, "the natural frequency", "rad/s"))
    name_it(known, "zeta xi", "damping ratio, damping ratios, damping", lambda: part(1, "the damping ratio", ""))
    define_poles(known, model.system.transform)
    return known


def of_bandwidth(result: Bandwidth) -> Quantities:
    """The bandwidth, by any name. Half power and exactly 3 dB differ in the third digit, and books use both."""
    model = model_of(result)
    rivals = []
    if model.share == fmpq(1, 2) and not model.value.parameters:
        rivals = [(model_of(bandwidth_of(model.system, 3)).value, "the bandwidth for exactly 3 dB")]
    bandwidth = value_quantity("the bandwidth", model.value, "rad/s", rivals)
    known = of_number(bandwidth, model.context)
    name_it(known, "omega_b omega_B omega_BW omega_bw BW", "bandwidth", lambda: bandwidth)
    return replace(known, printed=as_printed(result))


def of_asymptotes(result: Asymptotes) -> Quantities:
    """The corners, the slopes in their order, and the gain."""
    model = model_of(result)
    known = of_several(result, model.system, "corners = … or slopes = …", [["the corners"], ["the slopes"], ["K_0"]])
    words = "corner, corners, corner frequency, corner frequencies, break frequency, break frequencies"
    name_it(
        known, "omega_c", words, lambda: Several("the corners", [omega for omega, _ in model.corners], "rad/s", True)
    )
    known.describe(
        "slope, slopes", lambda: Several("the slopes", [Exact(fmpq(x)) for x in model.slopes], "", True, True)
    )
    name_it(known, "K_0 K_B", "Bode gain, gain", lambda: value_quantity("K_0", Exact(model.start[0]), "gain"))
    return known


def of_diagram(result: ReducedDiagram, kind: str | None, assume: Assume) -> Quantities:
    """The transfer function, as a bare formula or as T."""
    known = of_value(TransferFunction(model_of(result)), kind or "transform", assume)
    known.define("T", lambda: known.subject.transformed(True), Domain.FREQUENCY)
    return known
