"""Faults that the graph of a circuit shows, each by the names of its elements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from symresp.circuits.network import GROUND, OPAMP, SWITCH, Element, Network, listed, names_of
from symresp.errors import InvalidError

_OF_VOLTAGE = ("V", "E", "H", OPAMP)  # the kinds of voltage source


def paths_from(start: str, branches: Iterable[Element]) -> dict[str, tuple[Element, ...]]:
    """The nodes that these branches join to a node, each with the branches on the way."""
    around = defaultdict(list)
    for branch in branches:
        first, second = branch.nodes[:2]
        around[first].append((second, branch))
        around[second].append((first, branch))
    paths: dict[str, tuple[Element, ...]] = {start: ()}
    reached = [start]
    for node in reached:
        for other, branch in around[node]:
            if other not in paths:
                paths[other] = (*paths[node], branch)
                reached.append(other)
    return paths


def _check_references(network: Network) -> None:
    coupled: set[frozenset[str]] = set()
    for element in network.elements:
        for name in element.others:
            other = network.by_name.get(name.lower())
            if element.kind == "K" and (other is None or other.kind != "L"):
                raise element.error(f"there is no coil {name}")
            if other is None or other.kind in "FK":
                raise element.error(f"there is no controlling source {name}; a source of 0 V can sense the current")
        if element.kind == "K":
            pair = frozenset(name.lower() for name in element.others)
            if len(pair) == 1 or pair in coupled:
                raise element.error(f"{listed(element.others)} are one coil, or are coupled already")
            coupled.add(pair)


def check_connections(network: Network) -> None:
    """Refuse unknown names, a missing ground, and a part that floats however the switches stand."""
    _check_references(network)
    branches = [element for element in network.elements if element.nodes]
    nodes = dict.fromkeys(node for branch in branches for node in branch.nodes[:2])
    if GROUND not in nodes:
        raise InvalidError("the circuit has no ground; call one of its nodes 0")
    for branch in branches:
        for node in branch.nodes[2:]:
            if node not in nodes:
                raise branch.error(f"there is no node {network.spellings[node]}, as nothing else is joined to it")
    grounded = paths_from(GROUND, branches)
    if floating := [network.spellings[node] for node in nodes if node not in grounded]:
        part = [branch for branch in branches if branch.nodes[0] not in grounded]
        raise InvalidError(
            f"the part with {names_of(part)} floats: nothing joins {listed(floating)} to the ground; "
            "call one of its nodes 0"
        )


def _voltage_loop(fixed: Sequence[Element]) -> Sequence[Element]:
    """A loop of these branches that has a source in it."""
    for branch in fixed:
        if branch.kind in _OF_VOLTAGE:
            path = paths_from(branch.nodes[0], (other for other in fixed if other is not branch)).get(branch.nodes[1])
            if path is not None:
                return (branch, *path)
    return ()


def _current_cut(branches: Sequence[Element], fixed: Sequence[Element]) -> Sequence[Element]:
    """Some of the fixed branches, with a source among them, that alone join one part to the rest."""
    others = [branch for branch in branches if branch not in fixed]
    for source in fixed:
        for node in source.nodes[:2] if source.kind != SWITCH else ():
            part = paths_from(node, others)
            cut = [branch for branch in fixed if (branch.nodes[0] in part) != (branch.nodes[1] in part)]
            if source in cut and GROUND not in part:
                return cut
    return ()


def why_unsolvable(elements: Sequence[Element], closed: Collection[Element], when: str) -> InvalidError:
    """The error for a circuit whose equations have no solution, or many. `when` may begin with a space."""
    branches = [element for element in elements if element.nodes]
    shorts = [x for x in branches if x.kind in _OF_VOLTAGE or x in closed or (x.kind in "RL" and not x.value)]
    if loop := _voltage_loop(shorts):
        return InvalidError(f"there is a loop of voltage sources{when}: {names_of(loop)}; put a resistor into it")
    gaps = [x for x in branches if x.kind in "IFG" or (x.kind == SWITCH and x not in closed)]
    if cut := _current_cut(branches, gaps):
        return InvalidError(
            f"there is a cut-set of current sources{when}: {names_of(cut)}; put a resistor across one of them"
        )
    controlled = [x for x in branches if x.kind in ("E", "F", "G", "H", OPAMP)]
    return InvalidError(
        f"the equations have no unique solution{when}; check the values of {names_of(controlled or elements)}"
    )
