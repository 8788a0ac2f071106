"""The value of a side: its signals put in and its operations carried out, in the truth or in the writer's world."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq

from symresp.checking.typed.arrays import determinant, entries_of, has_array
from symresp.checking.working.problem import Problem
from symresp.errors import SymrespError, UnsupportedError
from symresp.model.waveform import derivatives_at
from symresp.parsing.claims.nodes import Domain
from symresp.printing.messages import quote
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree, scalar_tree
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.integrals import replaced
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import reciprocal, total
from symresp.scalars.polynomials import Poly, evaluate
from symresp.scalars.properties import as_fraction_in
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Node, Number, Ratio, Role

CONSTANT_OF_INTEGRATION = "@constant"
_HELD, _DUMMY = Name("@variable"), Name("@dummy", Role.DUMMY)
_STARTS = (tree.ZERO, Constant("0-"), Constant("0+"))
_LONGEST_PAST = 50


class Formula(NamedTuple):
    """A tree without signals. It may have letters."""

    node: Node
    domain: Domain


def exactly(node: Node) -> Node:
    """The tree with its decimals as fractions, so that none is taken to be rounded."""
    return tree.rewrite(node, lambda x: scalar_tree(x.value) if isinstance(x, Number) and x.text else None)


def as_fraction(node: Node, letter: str, problem: Problem) -> tuple[Poly, Poly]:
    """The numerator and the denominator of a tree that is rational in a letter, in lowest terms."""
    found = as_fraction_in(constant(tree.rename(node, {letter: _HELD}), problem.scope()), _HELD.name)
    if found is None:
        raise UnsupportedError(f"{quote(node)} is not rational in {letter}")
    return found


def in_domain(formula: Formula, domain: Domain, problem: Problem) -> Node:
    """The formula, or its transform, or its inverse. An array is taken entry by entry."""
    if Domain.NEITHER in (formula.domain, domain) or formula.domain is domain:
        return formula.node
    if has_array(formula.node):
        rows = [[in_domain(formula._replace(node=x), domain, problem) for x in row] for row in entries_of(formula.node)]
        return Call("matrix", tuple(Call("list", tuple(row)) for row in rows))
    return tidied(formula, domain, problem)


def tidied(formula: Formula, domain: Domain, problem: Problem) -> Node:
    """The usual form of a formula in some domain."""
    if domain is Domain.NEITHER:
        return scalar_tree(constant(formula.node, problem.scope()))
    answer = problem.formula(formula.node, formula.domain is Domain.FREQUENCY)
    if domain is Domain.FREQUENCY:
        return quotient_tree(answer.transform, problem.base, Numerals(), "tidy")
    signal = exact_signal(answer.transform, replace(answer.scope.context, decimal=False))
    if signal.is_endless:
        raise UnsupportedError(f"{quote(formula.node)} has no one formula")
    return formula_of(signal, EXACT.but(where=False)).node


@dataclass(frozen=True)
class Evaluator:
    """`bound` has the signals that were given a formula, by key and order. Others have their true values.

    With `keeps_conditions`, a value such as y(0) is the one that the problem states, whatever y is bound to.
    """

    problem: Problem
    bound: Mapping[tuple[str, int], Formula]
    letters: Mapping[str, Node]
    keeps_conditions: bool = True

    def value(self, node: Node) -> Node:
        return tree.rewrite(node, self._rule)

    def domain(self, node: Node) -> Domain:
        """What a side is a function of, as it is written."""
        base = self.problem.base
        match node:
            case Name(name) if name in base.variables:
                return Domain.TIME if name == base.time.name else Domain.FREQUENCY
            case Applied(name, _, None) if name in self.problem.names.signals:
                return self.problem.names.signals[name].domain
            case Call("transform"):
                return Domain.FREQUENCY
            case Call("inverse" | "antiderivative" | "convolve"):
                return Domain.TIME
            case Call("at", (_, Name(name), _)) if name in base.variables:
                return self.domain(node.arguments[2])
        domains = set(map(self.domain, tree.children(node))) - {Domain.NEITHER}
        if len(domains) > 1:
            raise UnsupportedError(f"it has both {base.time.name} and {base.frequency.name} in it")
        return domains.pop() if domains else Domain.NEITHER

    def _rule(self, node: Node) -> Node | None:
        problem, time = self.problem, self.problem.base.time
        match node:
            case Name(name) if node.role is not Role.DUMMY:
                return self.letters.get(name)
            case Applied():
                return self._applied(node)
            case Call("transform", (body,)):
                return in_domain(Formula(self._with_past(body), Domain.TIME), Domain.FREQUENCY, problem)
            case Call("inverse", (body,)):
                return in_domain(Formula(self.value(body), Domain.FREQUENCY), Domain.TIME, problem)
            case Call("at", (body, Name(letter), place)):
                inner = replace(self, letters={x: value for x, value in self.letters.items() if x != letter})
                return self._at(inner.value(body), letter, self.value(place))
            case Call("derivative", (body, Name(letter) as variable)):
                top, bottom = as_fraction(self.value(body), letter, problem)
                slope = top.derivative() * bottom - top * bottom.derivative()
                return Ratio(*(polynomial_tree(p, variable, Numerals()) for p in (slope, bottom * bottom)))
            case Call("antiderivative", (body,)):
                area = tree.call("integral", replaced(self.value(body), time, _DUMMY), _DUMMY, tree.ZERO, time)
                return tree.add([area, self.value(Name(CONSTANT_OF_INTEGRATION))])
            case Call("det" | "abs", (body,)) if has_array(inner_value := self.value(body)):
                return determinant(entries_of(inner_value))
            case Call("trace", (body,)) if has_array(inner_value := self.value(body)):
                rows = entries_of(inner_value)
                if len(rows) != len(rows[0]):
                    raise UnsupportedError("it has the trace of a matrix that is not square")
                return tree.add(row[k] for k, row in enumerate(rows))
            case Call("det" | "trace"):
                raise UnsupportedError("it has the determinant or the trace of what is no matrix")
        return None

    def _at(self, body: Node, letter: str, place: Node) -> Node:
        """Common factors cancel first, as they do in a limit."""
        if letter == self.problem.base.time.name and not self.problem.base.is_discrete:
            return self._at_time(body, place)
        with suppress(UnsupportedError):
            top, bottom = as_fraction(body, letter, self.problem)
            if place == Constant("inf") and top.degree() <= bottom.degree():
                return scalar_tree(top[bottom.degree()] / bottom.leading_coefficient())
            if self.domain(place) is Domain.NEITHER:
                point = constant(place, self.problem.scope())
                return scalar_tree(evaluate(top, point) * reciprocal(evaluate(bottom, point)))
        return tree.rename(body, {letter: place})

    def _at_time(self, body: Node, place: Node) -> Node:
        """At a jump, the value just after it."""
        scope = self.problem.scope()
        if self.domain(place) is not Domain.NEITHER or tree.variable_of(place, Role.DUMMY):
            if any(tree.is_call(x, "diff", "convolve") for x in tree.walk(body)):
                body = tidied(Formula(body, Domain.TIME), Domain.TIME, self.problem)
            return replaced(body, scope.base.time, place)
        time = fmpq(0) if place in _STARTS else constant(place, scope)
        pieces = waveform_of(body, scope).pieces.items()
        begun = [smooth for start, smooth in pieces if start is None or not scope.is_later(start, time)]
        return scalar_tree(total(derivatives_at(smooth, time, 1)[0] for smooth in begun))

    def _with_past(self, body: Node) -> Node:
        """Under a transform, a delayed signal starts with its values before 0, which are zero unless they are given."""
        problem, time = self.problem, self.problem.base.time

        def rule(node: Node) -> Node | None:
            if not isinstance(node, Applied) or node.argument in (None, time):
                return None
            assert node.argument is not None
            if not tree.mentions(node.argument, time.name):
                return None
            terms = [tree.multiply([node, tree.call("step", node.argument)])]
            for index in range(_LONGEST_PAST) if problem.base.is_discrete and problem.unknowns else ():
                place = constant(tree.rename(node.argument, {time.name: tree.integer(index)}), problem.scope())
                if problem.scope().sign(place) != -1 or node.name not in problem.unknowns:
                    break
                sample = tree.call("delta", tree.add([time, tree.integer(-index)]), tree.ZERO)
                terms.append(tree.multiply([problem.value(replace(node, argument=scalar_tree(place))), sample]))
            return tree.add(terms)

        return self.value(tree.rewrite(body, rule))

    def _applied(self, node: Applied) -> Node:
        problem, base = self.problem, self.problem.base
        if node.name not in problem.names.signals:
            raise UnsupportedError(f"{quote(node)} is left open")
        key, domain = problem.names.signals[node.name]
        if (key, 0) not in self.bound and (entries := problem.entries(key)):
            spelled = [x[0].upper() + x[1:] if domain is Domain.FREQUENCY else x for x in entries]
            return Call("matrix", tuple(tree.call("list", self._applied(replace(node, name=x))) for x in spelled))
        argument = None if node.argument is None else self.value(node.argument)
        if argument is None or domain is Domain.NEITHER:
            whole = self._whole(node, key, domain)
            return whole if argument is None else tree.multiply([whole, argument])
        shown = self.domain(argument)
        if shown not in (domain, Domain.NEITHER):
            if not isinstance(argument, Name):
                raise UnsupportedError(f"{quote(node)} is not in the variable of {node.name}")
            domain = shown
        variable = base.frequency if domain is Domain.FREQUENCY else base.time
        if argument == variable:
            return self._whole(node, key, domain)
        is_bound = any((key, order) in self.bound for order in range(node.order + 1))
        if shown is Domain.NEITHER and domain is Domain.TIME and not problem.letters_in(argument):
            is_stated = argument in _STARTS or any(place.argument == argument for place, _ in problem.conditions)
            if not is_bound or (is_stated and self.keeps_conditions and key in problem.unknowns):
                with suppress(SymrespError):
                    return problem.value(replace(node, argument=argument))
        if argument == Constant("0-"):
            raise UnsupportedError(f"{quote(node)} is not known")
        return self._at(self._whole(node, key, domain), variable.name, argument)

    def _whole(self, node: Applied, key: str, domain: Domain) -> Node:
        """A signal or its derivative, as a function of the variable."""
        problem = self.problem
        if node.order and (domain is not Domain.TIME or problem.base.is_discrete):
            raise UnsupportedError(f"{quote(node)} is no derivative in time")
        order = next((k for k in range(node.order, -1, -1) if (key, k) in self.bound), None)
        if order is None:
            variable = problem.base.frequency if domain is Domain.FREQUENCY else problem.base.time
            return problem.value(Applied(key if key in problem.known else node.name, node.order, variable))
        formula = self.bound[key, order]
        value = in_domain(formula._replace(node=tree.rename(formula.node, dict(self.letters))), domain, problem)
        for _ in range(node.order - order):
            if has_array(value):
                rows = (Call("list", tuple(self.slope(x) for x in row)) for row in entries_of(value))
                value = Call("matrix", tuple(rows))
            else:
                value = self.slope(value)
        return value

    def slope(self, value: Node) -> Node:
        """The derivative in time of a value, which may be a constant."""
        return tree.call("diff", value) if tree.mentions(value, self.problem.base.time.name) else tree.ZERO
