"""An answer with free constants, taken apart into one member and the directions in which the constants move it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symresp.checking.comparing.answer import Answer
from symresp.checking.typed.summands import multiplied_out
from symresp.errors import SymrespError
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Name, Neg, Node, Ratio, Sum


class Part(NamedTuple):
    """One tree for each unknown, and the constants that weigh them."""

    entries: Sequence[Node]
    constants: tuple[str, ...] = ()
    weight: Node = tree.ONE


def _phase_rates(entries: Sequence[Node], constants: Sequence[str], time: Name) -> dict[str, Node]:
    """For each constant in a sine or a cosine, by how much it turns the angle: -2 for the t₀ of cos 2(t - t₀)."""
    rates: dict[str, Node] = {}
    zeros: dict[str, Node] = dict.fromkeys([*constants, time.name], tree.ZERO)
    for wave in (part for entry in entries for part in tree.walk(entry) if tree.is_call(part, "sin", "cos")):
        (angle,) = tree.children(wave)
        for name in tree.names(angle).intersection(constants):
            turned = tree.rename(angle, {**zeros, name: tree.ONE})
            rates.setdefault(name, Sum((turned, Neg(tree.rename(angle, zeros)))))
    return rates


def _amplitudes(entries: Sequence[Node], phase: str, constants: Sequence[str]) -> set[str]:
    """The constants that stand in a term with a phase."""

    def has_constant(node: Node) -> bool:
        return not tree.names(node).isdisjoint(constants)

    terms = [term for entry in entries for term in multiplied_out(entry, has_constant, lambda _: True)]
    beside = {name for term in terms if tree.mentions(term, phase) for name in tree.names(term)}
    return beside.intersection(constants) - {phase}


def parts_of(entries: Sequence[Node], constants: Sequence[str], time: Name) -> list[Part] | None:
    """Split a family into the member at which all constants are zero, and then one direction for each constant.

    An amplitude A and a phase φ give two, with the weights A·cos φ and A·sin φ, which can be any pair of numbers.
    None if a phase has no amplitude of its own. Whether the parts add up to the answer is for `is_sum_of` to prove.
    """
    zeros: dict[str, Node] = dict.fromkeys(constants, tree.ZERO)
    member = [tree.rename(entry, zeros) for entry in entries]

    def direction(values: Mapping[str, Node]) -> list[Node]:
        return [Sum((tree.rename(entry, {**zeros, **values}), Neg(rest))) for entry, rest in zip(entries, member)]

    rates = _phase_rates(entries, constants, time)
    phases: dict[str, str] = {}
    for phase in rates:
        amplitude, *others = _amplitudes(entries, phase, constants) or [phase]
        if others or amplitude in rates or amplitude in phases:
            return None
        phases[amplitude] = phase
    parts = [Part(member)]
    for name in constants:
        if name in phases:
            phase = phases[name]
            angle = tree.multiply([rates[phase], Name(phase)])
            quarter_turn = Ratio(Constant("pi"), tree.multiply([tree.TWO, rates[phase]]))
            for function, value in (("cos", tree.ZERO), ("sin", quarter_turn)):
                weight = tree.multiply([Name(name), tree.call(function, angle)])
                parts.append(Part(direction({name: tree.ONE, phase: value}), (name, phase), weight))
        elif name not in rates:
            parts.append(Part(direction({name: tree.ONE}), (name,), Name(name)))
    return parts


def is_sum_of(answers: Sequence[Answer], parts: Sequence[Part]) -> bool:
    """Whether the weighted parts provably are the answer, for all values of the constants."""
    for index, answer in enumerate(answers):
        total = tree.add(tree.multiply([part.weight, part.entries[index]]) for part in parts)
        try:
            if answer.with_node(Sum((answer.node, Neg(total)))).transform.top:
                return False
        except SymrespError:  # such as a division by a constant that was set to zero
            return False
    return True
