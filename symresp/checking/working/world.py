"""A world: what the signals and letters of a calculation stand for. The truth is one, and the writer has another."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.checking.claims.residuals import solved_for
from symresp.checking.typed.arrays import entries_of, has_array
from symresp.checking.working.letters import Equations
from symresp.checking.working.links import Extent, Link, Outcome, is_multiple
from symresp.checking.working.problem import Problem
from symresp.checking.working.values import Evaluator, Formula, exactly, in_domain, tidied
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.values.transforms import delay_factor
from symresp.reading.integrals import has_integral
from symresp.scalars.polynomials import ONE, Poly, gcd
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Ratio

_SOUGHT = Name("@sought")
_MOST_SLIPS = 6  # older ones are let go, so that a line costs the same however many came before


def is_whole(node: Node, problem: Problem) -> bool:
    """Whether a tree is a signal or its derivative, and no value or shift of it."""
    return isinstance(node, Applied) and node.argument in (None, problem.base.time, problem.base.frequency)


def _with_sought(node: Node, places: list[Applied]) -> Node:
    return tree.rewrite(node, lambda x: _SOUGHT if x in places else None)


@dataclass
class World:
    """A signal that is not `bound` has its true value."""

    problem: Problem
    bound: dict[tuple[str, int], Formula] = field(default_factory=dict)
    equations: Equations = field(default_factory=Equations)
    modes: Poly | None = None  # after a slip in the roots: the polynomial whose roots the writer takes
    slips: list[Link] = field(default_factory=list)  # false links, and forms, that no one signal accounts for
    is_lost: bool = False  # a slip could not be carried forward, so what follows from it is not known

    def copy(self) -> World:
        return replace(self, bound=dict(self.bound), slips=list(self.slips))

    def evaluator(self, is_open: bool = False, keeps_conditions: bool = True) -> Evaluator:
        """With `is_open`, the letters stay in."""
        return Evaluator(self.problem, self.bound, {} if is_open else self.equations.values, keeps_conditions)

    def key_of(self, node: Node) -> str:
        """The key of the signal that a side is; empty for any other side."""
        signals = self.problem.names.signals
        is_signal = isinstance(node, Applied) and is_whole(node, self.problem) and not node.order
        return signals[node.name].key if is_signal and isinstance(node, Applied) and node.name in signals else ""

    def link(self, left: Node, right: Node, evaluator: Evaluator | None = None) -> Link:
        """Two sides with their values put in."""
        evaluator, problem = evaluator or self.evaluator(), self.problem
        signals = [x for side in (left, right) for x in tree.parts_of_kind(side, Applied)]
        has_impulse = any(tree.is_call(x, "delta") for side in (left, right) for x in tree.walk(side))
        extent = Extent.EVERYWHERE
        if problem.base.is_discrete and any(x.argument and not is_whole(x, problem) and tree.names(x) for x in signals):
            extent = Extent.IN_THE_END
        elif any(x.order for x in signals) and not has_impulse:
            extent = Extent.BETWEEN_IMPULSES
        first, second = (Formula(evaluator.value(side), evaluator.domain(side)) for side in (left, right))
        return Link(problem, first, second, extent)

    def with_open(self, letters: Collection[str]) -> World:
        """The world in which these letters start anew. What they stood for until now is put in."""
        values = {x: value for x, value in self.equations.values.items() if x in letters}
        bound = {key: x._replace(node=tree.rename(x.node, values)) for key, x in self.bound.items()}
        slips = [x for x in self.slips if x.letters.isdisjoint(letters)]
        return replace(self, bound=bound, slips=slips, equations=self.equations.without(letters))

    # Testing

    def outcome(self, left: Node, right: Node, tolerance: fmpq | None = None) -> Outcome:
        return self.link(left, right).outcome(tolerance)

    def substituted(self, name: str, formula: Node, is_open: bool = False) -> Link:
        """The problem's one equation with a formula for its unknown, or its equations with a vector."""
        problem, unknowns = self.problem, self.problem.unknowns
        entries = [x for row in entries_of(formula) for x in row] if has_array(formula) else [formula]
        if len(entries) != len(unknowns):
            raise UnsupportedError(f"{name} cannot be put into the equations")
        bound = {(unknown, 0): Formula(x, Domain.TIME) for unknown, x in zip(unknowns, entries)}
        bound |= {
            (unknowns[0], order): x for (key, order), x in self.bound.items() if key == name and order and is_open
        }
        evaluator = Evaluator(problem, bound, {} if is_open else self.equations.values)
        sides = tree.call("list", *map(evaluator.value, problem.equations))
        zero = Formula(tree.ZERO, Domain.TIME)
        return Link(
            problem,
            zero,
            Formula(sides if len(sides.arguments) > 1 else sides.arguments[0], Domain.TIME),
            Extent.IN_THE_END,
        )

    def is_forced(self) -> bool:
        """Whether the equations have an input, so that zero does not solve them."""
        zeros = [tree.ZERO] * len(self.problem.unknowns)
        return bool(self.substituted("0", tree.call("list", *zeros)).gap())

    def has_own_modes(self, key: str, formula: Node) -> bool:
        """Whether a formula is a solution as the writer's roots make it."""
        problem = self.problem
        if problem.roots is None or (self.modes is None and (key + "_p", 0) not in self.bound):
            return False
        modes = problem.roots.polynomial if self.modes is None else self.modes
        if not key.endswith("_h") and not has_array(formula):
            if (key + "_p", 0) in self.bound:
                formula = tree.add([formula, tree.Neg(self.evaluator().value(Applied(key + "_p")))])
            else:
                modes = modes * self._poles(problem.signals[0].signal.transform.top.terms.values())
        poles = self.poles_of(formula)
        return (modes ** poles.degree() % poles).is_zero()

    def poles_of(self, formula: Node) -> Poly:
        """The polynomial whose roots are the modes of a formula in time."""
        entries = [x for row in entries_of(formula) for x in row] if has_array(formula) else [formula]
        return self._poles(
            x for entry in entries for x in self.problem.formula(entry, False).transform.top.terms.values()
        )

    @staticmethod
    def _poles(functions: Iterable[RationalFunction]) -> Poly:
        found: Poly = ONE
        for function in functions:
            bottom = function.reduced.den
            found = found * bottom // gcd(found, bottom)
        return found

    def explains(self, left: Node, right: Node) -> bool:
        """Whether a link that fails here holds by another choice among the equations, or is off by earlier slips."""
        for evaluator in self._other_views():
            with suppress(SymrespError):
                if self.link(left, right, evaluator).outcome() in (Outcome.HOLDS, Outcome.ROUNDED):
                    return True
        with suppress(SymrespError):
            return bool(self.slips) and self._is_off_by_slips(self.link(left, right))
        return False

    def _other_views(self) -> Iterator[Evaluator]:
        yield self.evaluator(keeps_conditions=False)
        for equations in self.equations.alternatives():
            yield replace(self.evaluator(), letters=equations.values)

    def _is_off_by_slips(self, link: Link) -> bool:
        problem, values = self.problem, self.equations.values
        varying = (x for x in self.slips if x.domain is not Domain.NEITHER and not has_array(x.right.node))
        slips = [x.with_values(values) for x in varying]
        if link.domain is Domain.NEITHER:
            return False
        left, right = (
            in_domain(x._replace(domain=link.domain) if x.domain is Domain.NEITHER else x, Domain.FREQUENCY, problem)
            for x in (link.left, link.right)
        )
        for slip in (x for x in slips if x.domain is Domain.FREQUENCY is x.left.domain):
            for factor in (Ratio(slip.left.node, slip.right.node), Ratio(slip.right.node, slip.left.node)):
                with suppress(SymrespError):
                    scaled = Formula(tree.multiply([left, factor]), Domain.FREQUENCY)
                    if not Link(problem, scaled, Formula(right, Domain.FREQUENCY)).gap():
                        return True
        gap = tree.add([right, tree.Neg(left)])
        delays = problem.formula(gap, True).transform.top.terms
        factors: list[Node] = [problem.base.frequency] if problem.base.is_discrete else []
        factors += [delay_factor(delay, problem.base, Numerals()) for delay in delays if delay]
        one: Node = tree.ONE
        errors = [in_domain(slip.difference, Domain.FREQUENCY, problem) for slip in slips]
        parts = [tree.multiply([error, factor]) for error in errors for factor in [*factors, one]]
        for delay in filter(None, delays):  # a slip in a formula that is then switched on
            switch = tree.call("step", tree.add([problem.base.time, tree.Neg(scalar_tree(delay))]))
            gated = (tree.multiply([x.difference.node, switch]) for x in slips if x.domain is Domain.TIME)
            parts += [in_domain(Formula(x, Domain.TIME), Domain.FREQUENCY, problem) for x in gated]
        return bool(parts) and is_multiple(Formula(gap, Domain.FREQUENCY), parts, problem)

    # Believing

    def pin(self, left: Node, right: Node, is_assigned: bool = False) -> None:
        """Add what a link says of its letters."""
        with suppress(SymrespError):
            self._pin(self.link(left, right, self.evaluator(is_open=True, keeps_conditions=False)), is_assigned)

    def _pin(self, link: Link, is_assigned: bool = False) -> None:
        if not link.letters:
            return
        rows = Equations(tuple(link.rows(is_assigned)))
        if rows.is_consistent:
            self.equations = self.equations.trusting(rows.rows)
        else:
            self.equations = self.equations.without(link.letters)
            self.note_slip(link)

    def note_slip(self, link: Link) -> None:
        self.slips = [*self.slips[1 - _MOST_SLIPS :], link]

    def bind(self, key: str, order: int, formula: Formula) -> None:
        """Give a signal a formula, and derive again what depends on it."""
        self.bound = {(x, k): value for (x, k), value in self.bound.items() if x != key or k < order}
        if formula.domain is Domain.TIME and has_integral(formula.node):  # so that it is worked out only once
            with suppress(SymrespError):
                formula = formula._replace(node=tidied(formula, Domain.TIME, self.problem))
        self.bound[key, order] = formula = formula._replace(node=exactly(formula.node))
        problem, (stem, _, part) = self.problem, key.rpartition("_")
        if entries := problem.entries(key):
            del self.bound[key, order]
            for name, value in zip(entries, (x for row in entries_of(formula.node) for x in row)):
                self.bound[name, order] = formula._replace(node=value)
        with suppress(SymrespError):
            if part == "p" and (key, 0) in self.bound and problem.letters_in(self.bound[key, 0].node):
                self._pin(self.substituted(key, self.bound[key, 0].node, is_open=True))
        if part in ("h", "p") and (stem + "_h", 0) in self.bound and stem in problem.names.signals:
            self._add_parts(stem)
        elif (
            (key in problem.unknowns or entries) and problem.letters_in(formula.node) and formula.domain is Domain.TIME
        ):
            self._meet_conditions()

    def _add_parts(self, name: str) -> None:
        with suppress(SymrespError):
            whole = tree.add(self.bound[name + x, 0].node for x in ("_h", "_p") if (name + x, 0) in self.bound)
            if (name + "_p", 0) in self.bound or not self.is_forced():
                self.bind(name, 0, Formula(whole, Domain.TIME))

    def _meet_conditions(self) -> None:
        for place, value in self.problem.conditions:
            if (place.name, 0) in self.bound:
                self.pin(place, value)

    def believe(self, left: Node, right: Node) -> None:
        """Take a link as true. It gives a new formula to the one signal in it, or to one that its left side equals."""
        evaluator = self.evaluator(is_open=True)
        signals = [x for side in (left, right) for x in tree.parts_of_kind(side, Applied) if is_whole(x, self.problem)]
        with suppress(SymrespError):
            link = self.link(left, right, evaluator) if not is_whole(left, self.problem) else None
            if link and not signals:
                self._believe_formulas(link, self.link(left, right).left)
            elif not self._solve_for(signals, left, right):
                self.note_slip(link or self.link(left, right, evaluator))
                self.is_lost = len({self.problem.names.signals[x.name].key for x in signals}) > 1 and bool(
                    self.problem.unknowns[1:]
                )
            return
        self.is_lost = True

    def _believe_formulas(self, link: Link, left: Formula) -> None:
        problem = self.problem
        names = [name for name, x in problem.names.signals.items() if x.domain is left.domain and "_" not in x.key]
        factors: list[Node] = [tree.ONE, problem.base.frequency] if left.domain is Domain.FREQUENCY else [tree.ONE]
        for name in names if link.domain is not Domain.NEITHER else ():
            for factor in factors:
                with suppress(SymrespError):
                    if not self.link(Applied(name), tree.multiply([left.node, factor])).gap():
                        right = in_domain(link.right, left.domain, problem)
                        formula = Formula(tree.multiply([right, factor]), left.domain)
                        return self.bind(problem.names.signals[name].key, 0, formula)
        return self.note_slip(link)

    def _solve_for(self, signals: list[Applied], left: Node, right: Node) -> bool:
        """Solve for the first signal that the link is affine in, unless its derivative or transform is there too."""
        problem, evaluator = self.problem, self.evaluator(is_open=True)
        for signal in signals:
            key = problem.names.signals[signal.name].key
            same = [x for x in signals if problem.names.signals[x.name].key == key]
            if len({(x.name, x.order) for x in same}) > 1:
                continue
            sides = (_with_sought(x, same) for x in (left, right))
            if (line := solved_for(_SOUGHT.name, *sides)) is None:
                continue
            domain = evaluator.domain(signal)
            slope, rest = map(evaluator.value, line)
            if left == signal and not problem.formula(line.slope, True).names and line.slope == tree.ONE:
                own = evaluator.domain(right)
                self.bind(key, signal.order, Formula(rest, domain if own is Domain.NEITHER else own))
            else:
                with suppress(SymrespError):
                    value = tidied(Formula(Ratio(rest, slope), domain), domain, problem)
                    self.bind(key, signal.order, Formula(value, domain))
                    return len({problem.names.signals[x.name].key for x in signals} & {*problem.unknowns}) < 2
                continue
            return True
        return False
