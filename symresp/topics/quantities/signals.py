"""The quantities of signals: the unknowns and their transforms, their parts, and the measures of an oscillation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial

from symresp.algebra.stability import Location
from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.numbers import Sense, TrueNumber
from symresp.checking.families.solution import Solution
from symresp.checking.families.unknowns import SolvedUnknowns, Unknowns
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.parts import FirstValues, HomogeneousPart
from symresp.checking.quantities.quantity import Either, Likely, Quantity
from symresp.checking.quantities.signals import SignalQuantity, signal_quantity
from symresp.checking.quantities.vectors import Component, FundamentalSet
from symresp.equations.solution_set import SolutionSet
from symresp.errors import UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.parsing.claims.nodes import Domain, Reach
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.signals import endless
from symresp.signals.parts import part_with_poles
from symresp.syntax import tree
from symresp.syntax.tree import Applied
from symresp.topics.quantities.roots import define_poles, define_roots

_UNNAMED = "y x f"  # these label the answer to a problem that names no unknown
_ALSO_OTHER_THINGS = frozenset(["e", "i", "j", "u", "H", "theta", "delta"])
Part = Callable[[ExactSignal], ExactSignal]


def reach_of(name: str) -> Reach:
    """A signal that has the name of a constant or of the step is that signal only on the left."""
    return Reach.LEFT if name in _ALSO_OTHER_THINGS else Reach.ANYWHERE


def capital(name: str) -> str:
    """The name of a signal's transform."""
    return name[0].upper() + name[1:]


def _steady(y: ExactSignal) -> ExactSignal:
    return endless.steady_part(y) if y.is_endless else part_with_poles(y, Location.AXIS, "the steady state")


def _transient(y: ExactSignal) -> ExactSignal:
    return endless.transient_part(y) if y.is_endless else part_with_poles(y, Location.LEFT, "the transient part")


def _split_part(y: ExactSignal, is_free: bool) -> ExactSignal:
    if y.split is None:
        raise UnsupportedError("this signal is no response to an input and initial values")
    return exact_signal(y.split.free if is_free else y.split.driven, y.context, y.until)


class SignalNames:
    """Defines the quantities of some unknowns. With `is_named`, the problem gave them their names."""

    def __init__(
        self, unknowns: Unknowns, kind: str | None, assume: Assume, is_named: bool, is_stated: bool = False
    ) -> None:
        self._unknowns = unknowns
        self.solution = Solution(unknowns, None if kind == "initial-values" else kind)
        self._is_stated = is_stated
        self._is_named = is_named
        self._homogeneous = cache(self._homogeneous_solution)
        self._particular = cache(
            lambda: Solution(SolvedUnknowns(self._all_solutions(), unknowns.asked), "particular", subscript="_p")
        )
        self.fundamental = FundamentalSet(self._homogeneous)
        in_frequency = kind in ("transform", "partial-fractions")
        subject = self._component(self.solution, unknowns.asked, in_frequency)
        self.quantities = Quantities(
            read_assumptions(assume, Scope(unknowns.context)).context,
            subject,
            [[entry.name for entry in subject.entries]],
            Domain.FREQUENCY if in_frequency else Domain.TIME,
            insists=kind in ("signal", "partial-fractions"),
            inputs=self.solution.inputs,
            parameters=frozenset().union(*(truth.signal.parameters for truth in unknowns.truths.values())),
            takes_lists=len(unknowns.truths) > 1,
        )
        if kind == "particular":
            particular = [to_text(Applied(f"{name}_p", 0, unknowns.context.base.time)) for name in unknowns.asked]
            self.quantities.asked = [*self.quantities.asked, particular]
        elif (self.solution.is_family or unknowns.lacks_conditions) and self._is_homogeneous():
            self.quantities.asked = [*self.quantities.asked, [HomogeneousPart.name], [FundamentalSet.name]]
        if kind == "initial-values":
            self._ask_for_start(subject)
        self._spellings = {name: [name] for name in unknowns.truths} | self._vectors()
        if not is_named and len(unknowns.truths) == 1:
            self._spellings = {letter: list(unknowns.truths) for letter in _UNNAMED.split()}
        for name, entries in self._spellings.items():
            is_strong = is_named and len(entries) == 1
            self._define_signal(name, entries, reach_of(name) if is_strong else Reach.LEFT)

    def _is_homogeneous(self) -> bool:
        """Whether the problem has no input and no conditions."""
        is_driven = any(truth.signal.transform.top for truth in self._unknowns.truths.values())
        return not (is_driven or self.solution.inputs or self._unknowns.stated_values)

    def _ask_for_start(self, subject: Component) -> None:
        self.quantities.subject = FirstValues(subject.entries)
        self.quantities.asked = [[]]

    def _vectors(self) -> dict[str, list[str]]:
        """Those that the problem has, and x for x1, x2, …."""
        stems: dict[str, list[str]] = {}
        for name in self._unknowns.truths:
            if name[-1].isdigit():
                stems.setdefault(name.rstrip("0123456789_"), []).append(name)
        vectors = {name: list(entries) for name, entries in self._unknowns.vectors.items()}
        found = {stem: names for stem, names in stems.items() if len(names) > 1} | vectors
        return {name: entries for name, entries in found.items() if self._unknowns.truths.keys() >= {*entries}}

    def _component(self, solution: Solution, names: Sequence[str], is_transform: bool = False) -> Component:
        def each(chosen: Sequence[str]) -> list[SignalQuantity]:
            return [SignalQuantity(solution, name, is_transform, self._is_stated) for name in chosen]

        is_solved = solution is self.solution and solution.is_response
        others = list(solution.unknowns.truths) if list(names) == solution.unknowns.asked else []
        return Component(each(names), each(others), self.fundamental if is_solved else None)

    def _define_signal(self, name: str, entries: list[str], reach: Reach) -> None:
        define = self.quantities.define
        define(name, partial(self._component, self.solution, entries), Domain.TIME, reach)
        if capital(name) not in self._spellings:
            define(capital(name), partial(self._component, self.solution, entries, True), Domain.FREQUENCY, reach)

    def finished(self) -> Quantities:
        """With the parts and the measures added, whose names give way to any that the problem defines."""
        for name, entries in self._spellings.items():
            self._define_parts(name, entries)
        asked, known = self._unknowns.asked, self.quantities
        for words, make in self._parts(asked).values():
            known.describe(
                ", ".join(f"{word} {noun}" for word in words.split(",") for noun in _NOUNS), make, Domain.TIME
            )
        known.describe(
            "solution, general solution, response", lambda: self._component(self.solution, asked), Domain.TIME
        )
        if self.solution.is_response:
            known.describe(
                "fundamental set, fundamental set of solutions, fundamental matrix", lambda: self.fundamental
            )
            letters = " ".join(f"{name}_{k}" for name in self._spellings for k in range(1, 5) if not name[-1].isdigit())
            if self._is_named and not known.context.base.is_discrete:
                known.define(f"Phi Psi {letters}", lambda: self.fundamental, Domain.TIME)
        if len(asked) == 1:
            self._define_system(asked[0])
            self._define_measures(asked[0])
        return known

    # The parts of a solution

    def _all_solutions(self) -> SolutionSet:
        unknowns = self._unknowns
        solutions = unknowns.unconditioned or (unknowns.general if self.solution.is_family else None)
        if solutions is None:
            raise UnsupportedError("this needs equations without delays; give them as the problem")
        return solutions

    def _homogeneous_solution(self) -> Solution:
        solutions = self._all_solutions().homogeneous()
        unknowns = SolvedUnknowns(solutions)
        unknowns.unconditioned = solutions
        return Solution(unknowns, "general", subscript="_h")

    def _part(self, part: Part, suffix: str, entries: Sequence[str]) -> Quantity:
        if not self.solution.is_one_signal:
            raise UnsupportedError("the solution is not fixed here; give all conditions and inputs")
        signals = {f"{name}_{suffix}": part(self._unknowns.truths[name].signal) for name in entries}
        solution = Solution(Unknowns(signals), is_part=True)
        return Component([SignalQuantity(solution, name) for name in signals])

    def _forced(self, entries: Sequence[str]) -> Quantity:
        """The particular solution that has none of the natural modes."""
        solutions = self._all_solutions()
        signals = {f"{name}_p": solutions.signal(solutions.family.particular[name]) for name in entries}
        solution = Solution(Unknowns(signals), is_part=True)
        return Component([SignalQuantity(solution, name) for name in signals])

    def _steady_part(self, entries: Sequence[str]) -> Quantity:
        """Without damping, books call the forced part steady."""
        if self._unknowns.unconditioned is None and self.solution.is_one_signal:
            return self._part(_steady, "ss", entries)
        if not self.solution.is_one_signal:
            return self._forced(entries)
        return Either(self._part(_steady, "ss", entries), self._forced(entries))

    def _homogeneous_part(self, entries: Sequence[str], part: Part | None = None) -> Quantity:
        def fixed() -> list[Quantity]:
            if part is not None:
                return [self._part(part, "tr", entries)]
            return [self._natural(entries), self._part(partial(_split_part, is_free=True), "zi", entries)]

        if part is not None and self._unknowns.unconditioned is None and self.solution.is_one_signal:
            return fixed()[0]
        family = self._component(self._homogeneous(), entries)
        return HomogeneousPart(
            family,
            fixed if self.solution.is_one_signal else list,
            self._component(self.solution, entries),
            is_fixed=part is not None,
        )

    def _natural(self, entries: Sequence[str]) -> Quantity:
        particular = self._all_solutions().family.particular
        truths = self._unknowns.truths
        signals = {
            f"{name}_h": exact_signal(truths[name].signal.transform - particular[name], truths[name].signal.context)
            for name in entries
        }
        solution = Solution(Unknowns(signals), is_part=True)
        return Component([SignalQuantity(solution, name) for name in signals])

    def _parts(self, entries: Sequence[str]) -> dict[str, tuple[str, Callable[[], Quantity]]]:
        """By the subscripts that name each part: its words, and what derives it."""
        return {
            "h H hom": ("homogeneous,complementary,natural", partial(self._homogeneous_part, entries)),
            "p P part": ("particular", lambda: self._component(self._particular(), entries)),
            "ss sp": ("steady state,steady periodic", partial(self._steady_part, entries)),
            "tr": ("transient", partial(self._homogeneous_part, entries, _transient)),
            "zi ZI zir": ("zero input", partial(self._part, partial(_split_part, is_free=True), "zi", entries)),
            "zs ZS zsr": ("zero state", partial(self._part, partial(_split_part, is_free=False), "zs", entries)),
        }

    def _define_parts(self, name: str, entries: Sequence[str]) -> None:
        for subscripts, (_, make) in self._parts(entries).items():
            spellings = subscripts.split() + (["c"] if subscripts[0] == "h" and name.lower() in ("x", "y") else [])
            reach = Reach.ANYWHERE if self.solution.is_response and len(entries) == 1 else Reach.LEFT
            self.quantities.define(" ".join(f"{name}_{x}" for x in spellings), make, Domain.TIME, reach)
            if subscripts[0] == "z":
                transform = partial(lambda make: make().transformed(True), make)
                self.quantities.define(
                    " ".join(f"{capital(name)}_{x}" for x in spellings), transform, Domain.FREQUENCY, reach
                )

    def _define_system(self, name: str) -> None:
        """Beside a response, G and H usually are the transfer function, and U and R the input."""
        y = self._unknowns.truths[name].signal
        if y.split is None or len(y.forcing) != 1 or not y.split.driven.top or not self.solution.is_one_signal:
            return
        source, driven = Transform.of(y.forcing[0]), y.split.driven

        def make(symbol: str, is_transform: bool) -> Quantity:
            signal = exact_signal(source if symbol == "u" else driven / source, y.context)
            return Likely(
                signal_quantity(symbol, signal, is_transform), SignalQuantity(self.solution, name, is_transform)
            )

        if y.forcing[0].order:  # the response to an impulse is itself called h
            self.quantities.define("G H", partial(make, "g", True), Domain.FREQUENCY)
            self.quantities.define("g h", partial(make, "g", False), Domain.TIME)
        self.quantities.define("U R", partial(make, "u", True), Domain.FREQUENCY)

    # The measures of one signal

    def _define_measures(self, name: str) -> None:
        known, y = self.quantities, self._unknowns.truths[name].signal
        measure = cache(partial(self._oscillation, name))
        for key, (letters, words) in _MEASURES.items():
            make = partial(lambda key: measure()[key], key)
            known.describe(words, make if key != "phase" else partial(lambda make: Likely(make()), make))
            known.define(letters, partial(lambda make: Likely(make()), make))
        final = tree.Applied(name, 0, tree.Constant("inf"))
        known.describe(
            "final value", lambda: SignalQuantity(self.solution, name).derived(final, Scope(y.context)) or known.subject
        )
        origin = y.split and y.split.origin
        if origin and not y.base.is_discrete:
            define_roots(known, lambda: origin.operator)
        if self.solution.is_one_signal:
            define_poles(known, y.transform, has_roots=not self.solution.is_response)

    def _oscillation(self, name: str) -> dict[str, Quantity]:
        """The measures of a steady state that is a constant and one sinusoid A·cos(ωt + φ)."""
        if not self.solution.is_one_signal:
            raise UnsupportedError("the solution is not fixed here; give all conditions and inputs")
        y = self._unknowns.truths[name].signal
        waves = [
            term.part(k)
            for term in _steady(y).terms
            for k, (q, _) in enumerate(term.fractions.factors)
            if q.degree() > 1
        ]
        if y.base.is_discrete or y.transform.top.has_delays or len(waves) != 1 or waves[0].order != 2:
            raise UnsupportedError("the steady state is not one sinusoid")
        top, bottom = waves[0].num, waves[0].den
        rate = tree.call("sqrt", scalar_tree(bottom[0] / bottom[2]))
        even, odd = scalar_tree(top[1] / bottom[2]), tree.Ratio(scalar_tree(top[0] / bottom[2]), rate)
        size = tree.call("sqrt", scalar_tree((top[1] ** 2 + top[0] ** 2 * bottom[2] / bottom[0]) / bottom[2] ** 2))
        return {
            "amplitude": NumberQuantity("the amplitude", TrueNumber(size, Sense.SIZE)),
            "phase": NumberQuantity(
                "the phase of the cosine", TrueNumber(tree.call("atan2", tree.Neg(odd), even), Sense.ANGLE)
            ),
            "lag": NumberQuantity("the lag of the cosine", TrueNumber(tree.call("atan2", odd, even), Sense.ANGLE)),
            "period": NumberQuantity(
                "the period", TrueNumber(tree.Ratio(tree.multiply([tree.TWO, tree.Constant("pi")]), rate)), "s"
            ),
            "rate": NumberQuantity("the angular frequency", TrueNumber(rate), "rad/s"),
        }


_NOUNS = ("", "part", "solution", "response")
_MEASURES = {  # the letters and the words of each
    "amplitude": ("A R C", "amplitude"),
    "phase": ("phi theta", "phase, phase angle"),
    "lag": ("gamma delta", "phase lag"),
    "period": ("T P", "period"),
    "rate": ("omega", "angular frequency"),
}
