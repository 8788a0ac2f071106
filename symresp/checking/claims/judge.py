"""The judge of claims. It finds which quantity each formula is said to be, and lets that quantity's type judge it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from flint import fmpq

from symresp.checking.claims.names import Quantities
from symresp.checking.claims.residuals import residual_verdict, solved_for
from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.numbers import TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity, in_base_ten
from symresp.checking.quantities.quantity import Either, Given, Quantity
from symresp.checking.quantities.roots import Root
from symresp.checking.quantities.signals import SignalQuantity
from symresp.checking.quantities.vectors import Entries
from symresp.checking.typed.arrays import entries_of
from symresp.checking.typed.decimals import Typing, as_decimals
from symresp.checking.verdict import DIFFERS, PROVED, Finding, Verdict, together, undone
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Claim, Domain, Side
from symresp.parsing.claims.wording import PAIR
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.arrays import has_array
from symresp.syntax.tree import Applied, Name, Node, Relation, Sum

_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤", "≠": "≠"}
_LEFT_UNDONE = "it leaves an operation undone"
_REPEATED = "it only repeats what the problem states"


class Judged(NamedTuple):
    """A verdict on some claims. It is not `complete` if they are true but too little to be an answer."""

    verdict: Verdict
    given: frozenset[str]  # the names of the quantities that they give in closed form


class _Resolved(NamedTuple):
    """One side, with a name such as @q0 in the place of each quantity."""

    formula: Answer
    quantities: dict[str, Quantity]

    @property
    def alone(self) -> Quantity | None:
        """The quantity that is the whole side."""
        node, typing = self.formula.node, self.formula.typing
        found = self.quantities.get(node.name) if isinstance(node, Name) else None
        if found is None and self.quantities and tree.is_call(node, "list", "matrix"):
            entries = [x.name if isinstance(x, Name) else "" for row in entries_of(node) for x in row]
            found = Entries([self.quantities[x] for x in entries]) if self.quantities.keys() >= {*entries} else None
        if (
            isinstance(node, Sum)
            and len(node.terms) == 2 == len(self.quantities)
            and all(isinstance(x, Name) for x in node.terms)
        ):
            first, second = self.quantities.values()
            found = first.added_to(second) or second.added_to(first)
        return found.transformed(not self.formula.is_transform) if found and typing.operator else found


class _Pending(NamedTuple):
    given: Given
    shortfall: str  # why it would be no answer on its own, if so
    is_explicit: bool


@dataclass
class _Gathered:
    """What the claims have come to so far."""

    verdicts: list[Verdict] = field(default_factory=list)
    groups: dict[Hashable, list[_Pending]] = field(default_factory=dict)
    given: set[str] = field(default_factory=set)

    def add(self, quantity: Quantity, formula: Answer, shortfall: str = "", is_explicit: bool = True) -> None:
        for given in quantity.parts(formula):
            own = _LEFT_UNDONE if formula.typing.operator else _REPEATED if given.quantity.is_stated else shortfall
            self.groups.setdefault(given.quantity.group, []).append(_Pending(given, own, is_explicit))


def _unless_out_of_reach(text: str, work: Callable[[], Verdict]) -> Verdict:
    try:
        return work()
    except OUT_OF_REACH as error:
        return Verdict("undecided", f"{text} cannot be checked: {error}.")


class Judge:
    """Judges claims against the quantities of one problem. The scope is that of one answer."""

    def __init__(self, quantities: Quantities, scope: Scope, tolerance: fmpq | None = None) -> None:
        self._quantities = quantities
        self._scope = scope
        self._tolerance = tolerance
        values = {name: scalar_tree(x) for name, x in scope.values.items() if name not in quantities.parameters}
        self._renamed = {**values, **quantities.synonyms}

    def judged(self, claims: Sequence[Claim]) -> Judged:
        """The claims as one answer, in which constants are shared. Raises for a claim that makes no sense."""
        found = _Gathered()
        for claim in claims:
            try:
                self._gather(claim, found, len(claims) == 1 or not any(map(self._names_subject, claims)))
            except OUT_OF_REACH as error:
                found.verdicts.append(Verdict("undecided", f"{claim.text} cannot be checked: {error}."))
        for pending in found.groups.values():
            given = [x.given for x in pending]
            verdict = _unless_out_of_reach(given[0].formula.typing.claim, lambda: given[0].quantity.judge_group(given))  # noqa: B023
            if verdict.complete:
                found.given |= {x.given.quantity.name for x in pending if x.is_explicit and not x.shortfall}
            is_short = all(x.shortfall for x in pending)
            found.verdicts.append(undone(verdict, pending[0].shortfall) if is_short else verdict)
        overall = together(found.verdicts)
        if any(verdict.complete for verdict in found.verdicts):
            overall = replace(overall, complete=True, missing="")
        return Judged(overall, frozenset(found.given))

    def quantity(self, claim: Claim) -> Quantity:
        """What the left side of a claim stands for. A formula in numbers, such as 2ζω_n, is a number."""
        side = self._resolved(self._formula(claim, 0), {})
        if claim.label is not None or not side.quantities:
            raise InvalidError(
                f"the problem does not define {claim.label.text if claim.label else quote(side.formula.node)}"
            )
        return side.alone or NumberQuantity("the value", TrueNumber(self._with_values(side).node))

    def _names_subject(self, claim: Claim) -> bool:
        names = {x.name for side in claim.sides[:1] for x in tree.parts_of_kind(side.node, Applied)}
        return claim.label is None and not names.isdisjoint(self._quantities.glossary.letters)

    # From sides to formulas and quantities

    def _formula(self, claim: Claim, index: int) -> Answer:
        side, scope = claim.sides[index], self._scope
        node = tree.rename(self._in_own_variable(side), self._renamed)
        if scope.base.is_discrete:  # so that findings quote it with square brackets
            node = scope.base.marked(node)
        if _is_level(node) and "ln" not in claim.text:
            node = in_base_ten(node)
        if side.unit in ("dB", "%"):
            node = as_decimals(node)
        typing = Typing(
            side.is_binary, self._tolerance, side.unit, side.operator, side.is_listing, side.goes_on, claim.text, index
        )
        return Answer(node, side.domain is Domain.FREQUENCY, scope, typing)

    def _in_own_variable(self, side: Side) -> Node:
        """A problem that names no variable accepts an answer in x."""
        is_transform, base = side.domain is Domain.FREQUENCY, self._scope.base
        own = base.frequency if is_transform else base.time
        if side.variable in ("", own.name) or not tree.mentions(side.node, side.variable):
            return side.node
        is_open = side.variable != "z" if is_transform else not self._scope.names_time
        if not is_open:
            raise InvalidError(f"the answer is in {side.variable}, but the problem is in {own.name}")
        return tree.rename(side.node, {side.variable: own})

    def _resolved(self, formula: Answer, places: dict[Node, tuple[str, Quantity]]) -> _Resolved:
        """`places` has the quantities of the claim so far, so that one which recurs is one unknown."""
        known, own = self._quantities, {}

        def rule(node: Node) -> Node | None:
            names = [x.name for x in tree.parts_of_kind(node, Applied) if x.name in known]
            if not names:
                return node
            if node not in places and len(names) == 1 and (found := self._derived(names[0], node)):
                same = (
                    x
                    for x in places.values()
                    if x[1].name == found.name and isinstance(node, Applied) and _is_plain(node)
                )
                places[node] = next(same, (f"@q{len(places)}", found))
            if node in places:
                name, own[name] = places[node]
                return Name(name)
            if isinstance(node, Applied) and node.name in known:
                raise UnsupportedError(f"the problem does not define {quote(node)}")
            return None

        node = tree.rewrite(formula.node, rule)
        return _Resolved(formula if node is formula.node else formula.with_node(node), own)

    def _derived(self, name: str, node: Node) -> Quantity | None:
        try:
            return self._quantities[name].derived(node, self._scope)
        except InvalidError as error:  # such as the final value of a signal that has none
            raise UnsupportedError(str(error)) from None

    # One claim

    def _gather(self, claim: Claim, found: _Gathered, may_label: bool) -> None:
        if not claim.sides:
            self._gather_statement(self._quantities.subject, claim, found)
            return
        places: dict[Node, tuple[str, Quantity]] = {}
        sides = [self._resolved(self._formula(claim, index), places) for index in range(len(claim.sides))]
        if _is_equation_of_root(sides, claim):
            formulas = [self._formula(claim, index) for index in range(len(sides))]
            self._gather_bare(
                claim, [x.with_node(tree.rewrite(x.node, _as_letter)) for x in formulas], found, may_label
            )
        elif not places:
            self._gather_bare(claim, [side.formula for side in sides], found, may_label)
        elif not claim.relations and claim.label is None:
            if (quantity := sides[0].alone) is None:
                raise UnsupportedError("it is no relation; give the formula in closed form")
            self._gather_statement(quantity, claim, found)
        elif claim.label is not None and len(sides) == 1:
            raise UnsupportedError(f"the problem does not define {claim.label.text}")
        else:
            self._gather_chain(claim, sides, found)

    def _gather_statement(self, quantity: Quantity, claim: Claim, found: _Gathered) -> None:
        typed = Answer(tree.TRUE, False, self._scope, Typing(tolerance=self._tolerance, claim=claim.text))
        verdict = quantity.judge_statement([tree.rename(x, self._renamed) for x in claim.conditions], typed)
        found.verdicts.append(verdict)
        found.given.add(quantity.name)

    def _gather_bare(self, claim: Claim, formulas: list[Answer], found: _Gathered, may_label: bool) -> None:
        """No side names a quantity, so each claims to be what was asked."""
        known, label = self._quantities, claim.label
        if any(relation not in ("=", PAIR) for relation in claim.relations):
            raise UnsupportedError("it names no quantity of the problem")
        if label is None and _gives_roots(formulas):
            for formula in formulas[1:]:
                found.add(self._roots_with(formula), formula)
            return
        if label is None and known.characteristic and self._is_polynomial_equation(claim, formulas):
            *earlier, last = formulas
            for formula in earlier:
                found.add(known.characteristic(), formula.with_node(tree.add([formula.node, tree.negate(last.node)])))
            return
        if label is not None and not known.takes_any_label:
            varies = any(tree.mentions(x.node, x.variable.name) or _is_array_of_answer(x) for x in formulas)
            if not (label.has_variable or varies) or not may_label:
                raise UnsupportedError(f"the problem does not define {label.text}")
        is_pair = PAIR in claim.relations or (len(formulas) > 1 and any(x.typing.operator for x in formulas))
        if is_pair and label is None and self._is_other_identity(formulas):
            found.verdicts.append(undone(PROVED, "it is true, but not about this problem's signal"))
            return
        for formula in formulas:
            found.add(known.subject, formula)

    def _roots_with(self, values: Answer) -> Quantity:
        """The roots that "s = …" gives. It may mean those of the characteristic equation, the poles or the zeros."""
        for name in filter(self._quantities.__contains__, ("roots", "poles", "zeros")):
            with suppress(*OUT_OF_REACH):
                if (roots := self._quantities[name]).judge(values):
                    return roots
        raise UnsupportedError("it is true of neither the roots, the poles nor the zeros; say which it means")

    def _is_polynomial_equation(self, claim: Claim, formulas: list[Answer]) -> bool:
        """Whether this is an equation in one letter that is not the time, as r² + 1 = 0 is."""
        letters = frozenset().union(*(tree.names(x.node) for x in formulas)) - self._scope.parameters
        if len(formulas) < 2 or len(letters) != 1 or any(x.typing.operator or has_array(x.node) for x in formulas):
            return False
        is_number = not tree.names(formulas[-1].node) & letters
        if letters & self._scope.base.variables:
            is_polynomial = not any(isinstance(x, tree.Call) for x in tree.walk(formulas[0].node))
            is_in_time = letters == {self._scope.base.time.name} and claim.sides[0].variable != "x"
            return is_number and is_polynomial and not is_in_time and bool(tree.names(formulas[0].node) & letters)
        return True

    def _is_other_identity(self, formulas: list[Answer]) -> bool:
        with suppress(SymrespError):
            is_true = not any((x.transform - formulas[0].transform).top for x in formulas[1:])
            return is_true and not self._quantities.subject.judge(formulas[-1])
        return False

    def _gather_chain(self, claim: Claim, sides: list[_Resolved], found: _Gathered) -> None:
        shortfall = _REPEATED if self._is_restated(claim) else ""
        for index, relation in enumerate(claim.relations):
            if relation in _MIRRORED:
                found.verdicts.append(self._inequality(sides[index], relation, sides[index + 1]))
        for run in _equal_runs(sides, claim.relations):
            formulas = [side.formula for side in run if not side.quantities]
            named = [side for side in run if side.quantities]
            for side in named:
                alone = side.alone
                for formula in formulas:
                    if isinstance(alone, Root) and _gives_roots([formula, formulas[-1]]):
                        continue  # the s of "zeros: s = -3"
                    if alone is None:
                        self._gather_equation(side, _Resolved(formula, {}), found, shortfall)
                    else:
                        found.add(alone, formula, shortfall)
            for left, right in zip(named, named[1:]) if not formulas else ():
                self._gather_equation(left, right, found, shortfall)
            if not named and claim.label is None:
                found.verdicts += [undone(residual_verdict(formulas[0], x), _LEFT_UNDONE) for x in formulas[1:]]

    def _is_restated(self, claim: Claim) -> bool:
        time = self._scope.base.time

        def bare(node: Node) -> Node:
            return tree.rewrite(
                node, lambda x: replace(x, argument=None) if isinstance(x, Applied) and x.argument == time else None
            )

        if (
            not self._quantities.statements
            or isinstance(claim.sides[0].node, Applied)
            and _is_plain(claim.sides[0].node)
        ):
            return False
        typed = Relation(tuple(bare(side.node) for side in claim.sides), claim.relations)
        return any(typed == bare(statement) for statement in self._quantities.statements)

    def _inequality(self, left: _Resolved, relation: str, right: _Resolved) -> Verdict:
        if not left.quantities:
            left, relation, right = right, _MIRRORED[relation], left
        quantity, formula = left.alone, self._with_values(right)
        if quantity is None:
            quantity = NumberQuantity("the left side", TrueNumber(self._with_values(left).node))
        if relation != "≠":
            return quantity.compare(relation, formula)
        equal = together(x.quantity.judge(x.formula) for x in quantity.parts(formula))
        if equal.verdict == "wrong":
            return undone(PROVED, f"it only says what {quantity.name} is not")
        if equal.verdict != "correct":
            raise UnsupportedError("its sides can be proved neither equal nor different")
        text = formula.typing.claim
        return Verdict(
            "wrong", DIFFERS, (Finding("relation", text, "", f"{text} does not hold: its sides are equal."),)
        )

    def _with_values(self, side: _Resolved, but: str = "") -> Answer:
        values = {name: quantity.exact() for name, quantity in side.quantities.items() if name != but}
        return side.formula.with_node(tree.rename(side.formula.node, values))

    def _gather_equation(self, left: _Resolved, right: _Resolved, found: _Gathered, shortfall: str) -> None:
        """An equation that is affine in one signal is solved for it, so that its type gives the findings."""
        first, second = left.alone, right.alone
        if first and second and first.name == second.name:
            found.verdicts.append(undone(PROVED, "it holds by definition"))
            return
        quantities = left.quantities | right.quantities
        signals = [name for name, x in quantities.items() if not isinstance(x, NumberQuantity | Either)]
        is_one_domain = left.formula.is_transform == right.formula.is_transform
        if len(signals) == 1 and is_one_domain and not (left.formula.typing.operator or right.formula.typing.operator):
            (name,) = signals
            line = solved_for(name, self._with_values(left, name).node, self._with_values(right, name).node)
            if line is not None and self._can_divide_by(right.formula.with_node(line.slope)):
                formula = right.formula.with_node(tree.divide(line.rest, line.slope))
                found.add(quantities[name], formula, shortfall, is_explicit=False)
                return
        unsure_start = max((x.unsure_start for x in quantities.values() if isinstance(x, SignalQuantity)), default=0)
        verdict = residual_verdict(self._with_values(left), self._with_values(right), unsure_start)
        is_in_time = len(signals) > 1 and left.formula.is_transform == bool(left.formula.typing.operator)
        if is_in_time or (verdict and self._holds_for_any(left, right)):
            shortfall = shortfall or "it relates quantities of the problem, and gives none in closed form"
        found.verdicts.append(undone(verdict, shortfall) if shortfall else verdict)

    def _holds_for_any(self, left: _Resolved, right: _Resolved) -> bool:
        """Whether an equation, as Y - Y = 0 does, also holds when its quantities are unknown numbers."""
        with suppress(SymrespError):
            return bool(residual_verdict(left.formula, right.formula))
        return False

    def _can_divide_by(self, slope: Answer) -> bool:
        """In time, only a constant or one exponential has a reciprocal among the signals."""
        with suppress(SymrespError):
            if slope.transform.top:
                return bool(slope.with_node(tree.Ratio(tree.ONE, slope.node)).transform.top)
        return False


def _is_equation_of_root(sides: list[_Resolved], claim: Claim) -> bool:
    """Whether the r of a claim is the letter of the characteristic equation, as in r² + 1 = 0."""
    named = [quantity for side in sides for quantity in side.quantities.values()]
    is_root = bool(named) and all(isinstance(x, Root) and not x.index for x in named)
    return is_root and bool(claim.relations) and not any(side.alone for side in sides)


def _is_level(node: Node) -> bool:
    """Whether a side is 20 log|G|, whose logarithm has the base ten."""
    match node:
        case tree.Product((tree.Number(factor), tree.Call("log", (inside,)))):
            return factor == 20 and bool(tree.parts_of_kind(inside, Applied))
    return False


def _gives_roots(formulas: list[Answer]) -> bool:
    """Whether some sides are the bare variable of the transform and then its values, as in s = -1, -2."""
    letter = formulas[0].scope.base.frequency
    are_values = len(formulas) > 1 and not any(tree.mentions(x.node, letter.name) for x in formulas[1:])
    return formulas[0].node == letter and are_values


def _is_array_of_answer(formula: Answer) -> bool:
    """Whether a formula is a matrix, a vector or a sequence's terms. A mere list of numbers may be anything."""
    return has_array(formula.node) and (formula.scope.base.is_discrete or not formula.typing.is_listing)


def _as_letter(node: Node) -> Node | None:
    return Name(node.name) if isinstance(node, Applied) else None


def _is_plain(node: Applied) -> bool:
    """Whether this is a quantity itself, and no derivative, shift or value of it."""
    return not node.order and (
        node.argument is None or (isinstance(node.argument, Name) and node.argument.role is not tree.Role.PARAMETER)
    )


def _equal_runs(sides: list[_Resolved], relations: Sequence[str]) -> Iterator[list[_Resolved]]:
    """Each stretch of two or more sides that are said to be equal."""
    run = [sides[0]]
    for relation, side in zip([*relations, "end"], [*sides[1:], sides[0]]):
        if relation in ("=", PAIR):
            run.append(side)
            continue
        if len(run) > 1:
            yield run
        run = [side]
