"""Matching the typed terms with the true ones, and naming what is amiss in each pair."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import acb

from symresp.checking.comparing.terms import RealTerm, added_up
from symresp.model.time_base import TimeBase
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import X


class Label(NamedTuple):
    """The code of a finding, and what it says of the typed term."""

    code: str
    problem: str


COEFFICIENT = Label("coefficient", "has the wrong coefficient")
_SIGN = Label("sign", "has the wrong sign")
_WEIGHT = Label("impulse", "has the wrong weight")
_OF_IMPULSES = {"delay": Label("impulse", "is at the wrong time"), "power": Label("impulse", "has the wrong order")}
_OF_FRACTIONS = {
    "rate": Label("exponent", "has the wrong pole"),
    "frequency": Label("frequency", "has the wrong poles"),
    "delay": Label("delay", "has the wrong delay"),
    "power": Label("exponent", "has the wrong power in its denominator"),
    "shape": Label("function", "has the wrong numerator"),
}


@dataclass(frozen=True)
class Slip:
    """A typed term that should be a true one. Either may be absent."""

    label: Label
    typed: RealTerm | None
    expected: RealTerm | None
    mark: tuple[acb, ...]  # slips with one label and one mark are the same change, made twice
    size: float = float("inf")  # how far off a coefficient is, relative to the true one


class Matching(NamedTuple):
    """The sets of terms that agree, or that cancel; and what is left of both sides."""

    agreeing: list[tuple[list[RealTerm], RealTerm | None]]
    extra: list[RealTerm]
    missing: list[RealTerm]


def matching(typed: Sequence[RealTerm], expected: Sequence[RealTerm]) -> Matching:
    """Match each true term with all the like typed terms together, or else with one of them."""
    found, left = Matching([], [], []), list(typed)
    for term in expected:
        alike = [x for x in left if x.is_like(term)]
        if not sum((x.coefficient for x in alike), acb(0)).overlaps(term.coefficient):
            alike = [x for x in alike if x.coefficient.overlaps(term.coefficient)][:1]
        if alike:
            found.agreeing.append((alike, term))
            left = [x for x in left if x not in alike]
        else:
            found.missing.append(term)
    for term in added_up(left):
        if term.coefficient.contains(0):
            found.agreeing.append(([term], None))
        else:
            found.extra.append(term)
    return found


@dataclass(frozen=True)
class Namer:
    """Names slips in the words that suit a time base, or partial fractions."""

    base: TimeBase
    as_fractions: bool

    def _label(self, aspect: str) -> Label:
        if self.as_fractions:
            return _OF_FRACTIONS[aspect]
        return {
            "rate": Label("exponent", f"has the wrong {'base' if self.base.is_discrete else 'exponent'}"),
            "frequency": Label("frequency", "has the wrong frequency"),
            "delay": Label("delay", "starts at the wrong time"),
            "power": Label("exponent", f"has the wrong power of {self.base.time.name}"),
            "shape": Label("function", "has sine and cosine mixed up"),
        }[aspect]

    def _factorial(self, ratio: acb, power: int) -> Label | None:
        if power < 2 or self.as_fractions or self.base.is_discrete:
            return None
        time = self.base.time.name
        *_, factorial = self.base.mode_weights(self.base.constant_pole, X**power)
        if ratio.overlaps(enclose(factorial)):
            return Label("factorial", f"lacks the factor 1/k! that goes with {time}^k at a repeated pole")
        if (ratio * (power + 1)).contains(1):
            return Label("factorial", f"has 1/(k + 1)! for the 1/k! that goes with {time}^k at a repeated pole")
        return None

    def of_like(self, typed: RealTerm, expected: RealTerm) -> Slip | None:
        """Name the slip between two terms that differ in their coefficient alone."""
        if not typed.is_like(expected):
            return None
        ratio = typed.coefficient / expected.coefficient
        label, mark = COEFFICIENT, ratio
        if expected.shape == "delta":
            label = COEFFICIENT if self.as_fractions else _WEIGHT
            label = label._replace(code="impulse")
        elif typed.coefficient.overlaps(-expected.coefficient):
            label = _SIGN
        elif factorial := self._factorial(ratio, expected.power):
            label, mark = factorial, acb(0)
        return Slip(label, typed, expected, (mark,), float(abs(ratio - 1)))

    def of_near(self, typed: RealTerm, expected: RealTerm) -> Slip | None:
        """Name the slip between two terms that differ in one aspect besides their coefficient."""
        differences = typed.differences(expected)
        if len(differences) != 1 or (typed.shape == "delta") != (expected.shape == "delta"):
            return None
        (aspect,) = differences
        label = _OF_IMPULSES[aspect] if typed.shape == "delta" else self._label(aspect)
        if self.base.is_discrete and typed.shape != "delta" and typed.power == expected.power - 1:
            label = label._replace(problem=f"lacks a factor {self.base.time.name}")
        return Slip(label, typed, expected, (_aspect(typed, aspect), _aspect(expected, aspect)))

    def of_near_alone(self, typed: RealTerm, expected: RealTerm) -> Slip | None:
        """Name the slip between two terms that have the same coefficient and differ in one aspect."""
        return self.of_near(typed, expected) if typed.coefficient.overlaps(expected.coefficient) else None


def _aspect(term: RealTerm, aspect: str) -> acb:
    values = {"delay": acb(term.delay), "rate": acb(term.rate), "power": acb(term.power)}
    return values.get(aspect, acb(term.frequency))


def _pair_off(
    extra: list[RealTerm], missing: list[RealTerm], judge: Callable[[RealTerm, RealTerm], Slip | None]
) -> list[Slip]:
    """Remove from both lists the pairs that the judge sees a slip in."""
    slips = []
    for typed in list(extra):
        for expected in missing:
            if slip := judge(typed, expected):
                slips.append(slip)
                extra.remove(typed)
                missing.remove(expected)
                break
    return slips


def _lone_label(term: RealTerm, code: str, problem: str) -> Label:
    return Label("impulse" if term.shape == "delta" else code, problem)


def _mode_mark(term: RealTerm) -> tuple[acb, ...]:
    return acb(term.delay), acb(term.rate), acb(term.frequency)


def slips_of(found: Matching, namer: Namer) -> list[Slip]:
    """Pair the leftover typed and true terms into slips, the likeliest pairs first."""
    extra, missing = list(found.extra), list(found.missing)
    slips = []
    for judge in (namer.of_like, namer.of_near_alone, namer.of_near):
        slips += _pair_off(extra, missing, judge)
    slips += [Slip(_lone_label(x, "missing-term", "is missing"), None, x, _mode_mark(x)) for x in missing]
    slips += [Slip(_lone_label(x, "extra-term", "does not belong"), x, None, _mode_mark(x)) for x in extra]
    return slips
