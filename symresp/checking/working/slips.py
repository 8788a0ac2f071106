"""What is wrong with a link: which term or number, what it should be, and the name of the slip if it is common."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from symresp.algebra.factoring import irreducible_factors
from symresp.checking.quantities.signals import signal_quantity
from symresp.checking.typed.arrays import entries_of, has_array
from symresp.checking.verdict import Finding
from symresp.checking.working.letters import Equations
from symresp.checking.working.links import Link
from symresp.checking.working.values import Formula, as_fraction, tidied
from symresp.checking.working.world import World, is_whole
from symresp.errors import SymrespError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.working.sides import OPERATIONS
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Name, Node, Number, Power, Product, Ratio, Sum

_MOST_TRIALS = 40
_NUMBER = Name("@number")


class Slip(NamedTuple):
    """`expected` is what the right side should be, where that is known."""

    findings: tuple[Finding, ...]
    expected: Node | None = None


def _parts(node: Node) -> Iterator[tuple[Node, Node, bool]]:
    """Each term and each number, outside in, with the tree that has @number in its place; and whether it is a term."""
    if isinstance(node, Applied) or tree.is_call(node, *OPERATIONS):
        return
    if isinstance(node, Number):
        yield node, _NUMBER, False
    children = tree.children(node)
    for index, child in enumerate(
        children[:1] if isinstance(node, Power) and isinstance(node.exponent, Number) else children
    ):

        def with_child(new: Node, index: int = index) -> Node:
            places = iter(range(len(children)))
            return tree.rewrite(node, lambda x: None if x is node else new if next(places) == index else x)

        if isinstance(node, Sum):
            yield child, with_child(_NUMBER), True
        yield from ((part, with_child(rest), is_term) for part, rest, is_term in _parts(child))


def _terms(node: Node) -> tuple[Node, ...]:
    return node.terms if isinstance(node, Sum) else (node,)


def _is_printable(node: Node) -> bool:
    return not any(tree.is_call(x, *OPERATIONS) for x in tree.walk(node))


class _Search:
    def __init__(self, world: World, left: Node, right: Node, typed: str, earlier: tuple[Node, Node] | None) -> None:
        self._world, self._problem = world, world.problem
        self._left, self._right, self._typed, self._earlier = left, right, typed, earlier
        self._link = world.link(left, right)

    def _holds(self, left: Node, right: Node) -> bool:
        with suppress(SymrespError):
            return not self._world.link(left, right).gap()
        return False

    def _variants(self, are_terms: bool) -> Iterator[tuple[Node, Node, Node]]:
        """A part, and the two sides with @number in its place."""
        own = [(self._right, _NUMBER, True), *islice(_parts(self._right), 3 * _MOST_TRIALS)]
        yield from ((part, self._left, rest) for part, rest, is_term in own if is_term == are_terms)
        if tree.parts_of_kind(self._left, Applied):
            others = islice(_parts(self._left), 3 * _MOST_TRIALS)
            yield from ((part, rest, self._right) for part, rest, is_term in others if is_term == are_terms)

    def _mended(self, code: str, part: Node, new: Node, left: Node, right: Node, remark: str) -> Slip:
        left, right = (tree.rename(x, {_NUMBER.name: new}) for x in (left, right))
        is_right = left == self._left
        side = right if is_right else left
        shown = f"; expected {to_text(side)}" if _is_printable(side) else ""
        finding = Finding(code, to_text(part), to_text(new), f"{remark}{shown}.")
        return Slip((finding,), side if is_right and shown else None)

    def sign(self) -> Slip | None:
        for part, left, right in islice(self._variants(True), _MOST_TRIALS):
            flipped = {_NUMBER.name: tree.negate(part)}
            if _is_printable(part) and self._holds(tree.rename(left, flipped), tree.rename(right, flipped)):
                if self._has_crossed(part, left == self._left):
                    remark = f"{to_text(part)} crossed the equals sign and kept its sign"
                    return self._mended("sign-across-equals", part, tree.negate(part), left, right, remark)
                return self._mended("sign", part, tree.negate(part), left, right, f"{to_text(part)} has the wrong sign")
        return None

    def moved_terms(self) -> Slip | None:
        """All that the equation before had beside its signal, taken to the right with no change of sign."""
        if self._earlier is None or isinstance(self._left, Applied):
            return None
        rest = tree.rewrite(self._earlier[0], lambda x: tree.ZERO if is_whole(x, self._problem) else None)
        if not self._holds(self._left, tree.add([self._right, tree.Neg(tree.multiply([tree.TWO, rest]))])):
            return None
        moved = to_text(
            tidied(Formula(self._world.evaluator().value(rest), Domain.FREQUENCY), Domain.FREQUENCY, self._problem)
        )
        expected = self.value().expected
        message = (
            f"{moved} crossed the equals sign and kept its sign{f'; expected {to_text(expected)}' if expected else ''}."
        )
        return Slip(
            (Finding("sign-across-equals", self._typed, to_text(expected) if expected else "", message),), expected
        )

    def _has_crossed(self, term: Node, is_right: bool) -> bool:
        """Whether the equation before had this term, or what it multiplies out to, on its other side."""
        if self._earlier is None or term not in _terms(self._right if is_right else self._left):
            return False
        other = self._earlier[0 if is_right else 1]
        bare = tree.rewrite(other, lambda x: tree.ZERO if is_whole(x, self._problem) else None)
        is_equation = bool(tree.parts_of_kind(self._left, Applied)) or bool(self._problem.letters_in(self._left))
        return (
            is_equation
            and not isinstance(self._left, Applied | Name)
            and (term in _terms(other) or self._holds(bare, term))
        )

    def number(self) -> Slip | None:
        """One number that is off, as the link solved for it shows."""
        found = []
        for part, left, right in islice(
            self._variants(False), _MOST_TRIALS * (self._link.domain is not Domain.NEITHER)
        ):
            with suppress(SymrespError):
                equations = Equations(tuple(self._world.link(left, right).rows()))
                if equations.is_consistent and equations.letters == [_NUMBER.name]:
                    found.append((part, equations.values[_NUMBER.name], left, right))
        simple = [x for x in found if isinstance(x[1], Number) or (len(found) == 1 and not isinstance(x[1], tree.Neg))]
        if len(simple) != 1 or simple[0][0] == self._right:
            return None
        part, new, left, right = simple[0]
        return self._mended("number", part, new, left, right, f"The {to_text(part)} should be {to_text(new)}")

    def initial_values(self) -> Slip | None:
        """In a transformed equation, the initial values give a polynomial."""
        problem, link = self._problem, self._link
        signals = [
            x for x in tree.parts_of_kind(tree.call("list", self._left, self._right), Applied) if is_whole(x, problem)
        ]
        if link.domain is not Domain.FREQUENCY or not signals or not problem.conditions or link.letters:
            return None
        is_transformed = self._earlier is None or tree.is_call(self._left, "transform")
        if isinstance(self._left, Applied) or not is_transformed:
            return None
        top, bottom = as_fraction(link.difference.node, problem.base.frequency.name, problem)
        if bottom.degree():
            return None
        gap = to_text(polynomial_tree(top / bottom[0], problem.base.frequency, Numerals()))
        given = ", ".join(
            f"{to_text(problem.base.marked(place))} = {to_text(value)}" for place, value in problem.conditions
        )
        message = (
            f"An initial value is missing or misplaced: with {given}, the right side minus the left is {gap}, not 0."
        )
        return Slip((Finding("initial-value", self._typed, gap, message),))

    def in_time(self) -> Slip | None:
        """The judge of answers names the slips of an inverse transform."""
        link, problem = self._link, self._problem
        if (
            link.domain is not Domain.TIME
            or problem.letters_in(self._right)
            or link.letters
            or tree.parts_of_kind(self._right, Applied)
        ):
            return None
        true = problem.formula(link.left.node, link.left.domain is Domain.FREQUENCY)
        key = self._world.key_of(self._left)
        if key in problem.known and (key, 0) not in self._world.bound:
            verdict = problem.judged(key, problem.formula(link.right.node, False))
        else:
            quantity = signal_quantity("y", exact_signal(true.transform, true.scope.context))
            verdict = quantity.judge(problem.formula(link.right.node, False))
        return Slip(verdict.findings, self.value().expected) if verdict.findings else None

    def value(self) -> Slip:
        """What the right side should be, or else what the signal or the letter in the link is."""
        link, problem = self._link, self._problem
        if link.letters and all(x[0] == "@" for x in link.letters):
            area = link.left._replace(node=tree.rename(link.left.node, dict.fromkeys(link.letters, tree.ZERO)))
            terms = _terms(tidied(area, Domain.TIME, problem))
            expected = tree.add(x for x in terms if tree.mentions(x, problem.base.time.name))
            message = f"Up to a constant it should be {to_text(expected)}, not {self._typed}."
            return Slip((Finding("integral", self._typed, to_text(expected), message),), expected)
        if not tree.parts_of_kind(self._right, Applied) and not problem.letters_in(self._right) and not link.letters:
            with suppress(SymrespError):
                expected = _tidied_entries(link)
                name = f"{to_text(self._left)} is" if isinstance(self._left, Applied | Name) else "It should be"
                message = f"{name} {to_text(expected)}, not {self._typed}."
                return Slip((Finding("value", self._typed, to_text(expected), message),), expected)
        values = self._world.equations.values
        used = sorted(problem.letters_in(self._left, self._right) & values.keys())
        given = ", ".join(f"{to_text(Name(x))} = {to_text(values[x])}" for x in used if x[0] != "@")
        with suppress(SymrespError):
            gap = to_text(tidied(link.difference, link.domain, problem))
            message = f"{f'With {given}, the' if given else 'The'} right side minus the left is {gap}, not 0."
            return Slip((Finding("relation", self._typed, "", message),))
        return Slip((Finding("relation", self._typed, "", "The two sides differ."),))


def _tidied_entries(link: Link) -> Node:
    values = [
        tidied(
            x.left._replace(domain=link.domain) if x.left.domain is Domain.NEITHER else x.left,
            link.domain,
            link.problem,
        )
        for x in link.entries()
    ]
    if not has_array(link.left.node):
        return values[0]
    rest = iter(values)
    return Call("matrix", tuple(Call("list", tuple(next(rest) for _ in row)) for row in entries_of(link.left.node)))


def slip_in(world: World, left: Node, right: Node, typed: str, earlier: tuple[Node, Node] | None) -> Slip:
    """The slip in a link that fails in a world. `earlier` is the last equation that had the same signals."""
    search = _Search(world, left, right, typed, earlier)
    for step in (search.in_time, search.sign, search.moved_terms, search.initial_values, search.number):
        with suppress(SymrespError):
            if found := step():
                return found
    return search.value()


def lack_of_form(link: Link, typed: str, is_trial: bool) -> Slip:
    """What a form with open letters lacks. It is the right side of the link."""
    letters = sorted(x for x in link.letters if x[0] != "@")
    listed = " and ".join(filter(None, (", ".join(map(to_text, map(Name, letters[:-1]))), to_text(Name(letters[-1])))))
    message = f"No {listed} make{'s' * (len(letters) == 1)} {typed} {'a solution' if is_trial else 'fit'}"
    with suppress(SymrespError):
        if missing := _missing_terms(link):
            terms = ", ".join(map(to_text, missing))
            return Slip(
                (
                    Finding(
                        "form",
                        typed,
                        terms,
                        f"{message}: it lacks {'a term' if len(missing) == 1 else 'terms'} in {terms}.",
                    ),
                )
            )
    return Slip((Finding("form", typed, "", f"{message}."),))


def _missing_terms(link: Link) -> list[Node]:
    """The terms of the true side, without their coefficients, that the form needs beside its own."""
    problem = link.problem
    if link.domain is Domain.FREQUENCY:
        shapes = _fractions(link)
    else:
        shapes = list(dict.fromkeys(_shapes(tidied(link.left, Domain.TIME, problem), problem.base.time.name)))

    def fits(extra: list[Node]) -> bool:
        terms = [tree.multiply([Name(f"@extra{k}"), x]) for k, x in enumerate(extra)]
        wider = Link(problem, link.left, link.right._replace(node=tree.add([link.right.node, *terms])))
        return Equations(tuple(wider.rows())).is_consistent

    if len(shapes) > _MOST_TRIALS // 2 or not fits(shapes):
        return []
    for shape in list(shapes):
        if fits(rest := [x for x in shapes if x is not shape]):
            shapes = rest
    return shapes


def _fractions(link: Link) -> list[Node]:
    problem, variable = link.problem, link.problem.base.frequency
    top, bottom = as_fraction(link.left.node, variable.name, problem)
    shapes = [tree.raised(variable, k) for k in range(top.degree() - bottom.degree() + 1)]
    for factor, count in irreducible_factors(((bottom, 1),)):
        base = polynomial_tree(factor, variable, Numerals())
        powers = [(k, power) for power in range(1, count + 1) for k in range(factor.degree())]
        shapes += [Ratio(tree.raised(variable, k), tree.raised(base, power)) for k, power in powers]
    return shapes


def _shapes(node: Node, time: str) -> list[Node]:
    """The terms of a formula in time, multiplied out and without their coefficients."""
    if not tree.mentions(node, time):
        return [tree.ONE]
    match node:
        case Sum(terms):
            return [shape for term in terms for shape in _shapes(term, time)]
        case tree.Neg(inner) | Ratio(inner, _):
            return _shapes(inner, time)
        case Product(factors):
            found: list[Node] = [tree.ONE]
            for factor in factors:
                found = [tree.multiply([x, shape]) for x in found for shape in _shapes(factor, time)]
            return found
    return [node]
