"""From a typed answer to the formulas that it claims, in the variables of the problem."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from symresp.checking.comparing.answer import Answer
from symresp.checking.typed.summands import free_names
from symresp.checking.vectors import has_array
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.answers import Expected, Link, parse_answer
from symresp.parsing.formulas import parse_time
from symresp.printing.display import Shown, Statement, shown
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Node, Relation

_UNLESS_PARAMETERS = {"e": Constant("e"), "E": Constant("e"), "i": Constant("j"), "I": Constant("j")}
_CONSTANT = re.compile(r"[A-Zck]_?\d*|[a-z]_?\d+")


class Chain(NamedTuple):
    """Formulas that are all said to equal one thing, as in y = a = b."""

    label: str  # empty if there is none
    formulas: list[Answer]
    entries: tuple[str, ...] = ()  # the x and y of (x, y) = …


class ClaimReader:
    """`inputs` are those left open. With `takes_constants`, a formula may be a bare constant such as C1."""

    def __init__(
        self, scope: Scope, is_transform: bool | None, inputs: Iterable[str] = (), takes_constants: bool = False
    ) -> None:
        self._scope = scope
        self._is_transform = is_transform
        self._inputs = frozenset(inputs)
        self._takes_constants = takes_constants

    def chains(self, answer: object) -> list[Chain]:
        """From text, SymPy, a number, a result of ours, or a dictionary or a list of those."""
        if isinstance(answer, str):
            base = self._scope.base
            expected = Expected(base.time.name, base.frequency.name, self._is_transform, self._inputs, base.is_discrete)
            claims = parse_answer(answer, self._scope.parameters, expected)
            return [self._chain(claim.label, list(claim.links)) for claim in claims]
        if isinstance(answer, Mapping):
            return [Chain(str(name).partition("(")[0], self._one(x).formulas) for name, x in answer.items()]
        if isinstance(answer, list | tuple):
            return self._listed(list(answer))
        if bridge.is_sympy_matrix(answer):
            return self._listed(answer.tolist())
        return [self._of_object(answer)]

    def _one(self, answer: object) -> Chain:
        chain, *others = self.chains(answer)
        if others:
            raise InvalidError(f"the answer gives {others[0].label} too; give the formula of one unknown")
        return chain

    def _listed(self, items: list[object]) -> list[Chain]:
        """Equations for several unknowns, a vector, or the rows of a matrix."""
        if not items:
            raise InvalidError("the answer is an empty list")
        chains = list(map(self._one, items))
        if all(chain.label for chain in chains):
            return chains
        parts = [chain.formulas[-1] for chain in chains]
        form = "matrix" if all(tree.is_call(part.node, "list") for part in parts) else "list"
        if form == "matrix" and len({len(tree.children(part.node)) for part in parts}) > 1:
            raise InvalidError("the rows of the answer differ in length")
        model = next((part for part in parts if part.is_transform), parts[0])
        return [Chain("", [model.with_node(Call(form, tuple(part.node for part in parts)))])]

    def _of_object(self, answer: object) -> Chain:
        """A number, a SymPy expression, SymPy's Eq(y(t), …), or a signal."""
        scope = self._scope
        model = model_of(answer) if isinstance(answer, Wrapper) else None
        if isinstance(model, ExactSignal) and type(model) is ExactSignal:
            scope.include(model.context)
            return self._chain("", [Link(formula_of(model, EXACT).node, model.base.time.name, False)])
        statement = shown(answer, EXACT.but(where=False)) if isinstance(answer, Shown) else None
        node = statement.right if isinstance(statement, Statement) else scope.tree(answer, parse_time)
        label = ""
        if isinstance(node, Relation) and node.operators == ("=",):
            left, node = node.operands
            label = left.name if isinstance(left, Applied | Name) else ""
        node = tree.rename(node, {name: x for name, x in _UNLESS_PARAMETERS.items() if name not in scope.parameters})
        return Chain(label, [self._formula(self._link_of(node), bridge.is_sympy(answer))])

    def _link_of(self, node: Node) -> Link:
        base, names = self._scope.base, free_names(node)
        is_transform = self._is_transform
        if is_transform is None:
            is_transform = names & base.variables == {base.frequency.name}
        if is_transform:
            return Link(node, base.frequency.name, True)
        is_in_x = base.time.name not in names and "x" in names - self._scope.parameters
        return Link(node, "x" if is_in_x else base.time.name, False)

    def _chain(self, label: str, links: list[Link]) -> Chain:
        """Links that only name things, as (x, y) and y_h + y_p do, claim nothing."""
        *earlier, last = links
        entries: tuple[str, ...] = ()
        kept = []
        for link in earlier:
            leaves = [x for x in tree.walk(link.node) if not tree.children(x) or isinstance(x, Applied)]
            names = [x.name for x in leaves if isinstance(x, Name | Applied) and x.name not in self._scope.parameters]
            if has_array(link.node) and len(names) == len(leaves) and self._scope.base.time.name not in names:
                entries = tuple(names)
            elif not label or len(names) < len(leaves) or not all(name.startswith(f"{label}_") for name in names):
                kept.append(link)
        return Chain(label, [self._formula(link) for link in [*kept, last]], entries)

    def _formula(self, link: Link, is_binary: bool = False) -> Answer:
        scope = self._scope
        node = self._in_own_variable(link)
        if scope.base.is_discrete:  # so that findings quote it with square brackets
            node = scope.base.marked(node)
        if isinstance(node, Call) and node.function == "region":
            transform_of(node, Scope(scope.context))
            node, _ = node.arguments
        answer = Answer(node, link.is_transform, scope, is_binary)
        foreign = sorted(answer.names - scope.parameters - scope.base.variables)
        is_constant = self._takes_constants and all(map(_CONSTANT.fullmatch, foreign))
        if foreign and not is_constant and not tree.mentions(node, answer.variable.name):
            raise InvalidError(
                f"the answer is not a function of {answer.variable.name}, and the problem has no {', '.join(foreign)}"
            )
        return answer

    def _in_own_variable(self, link: Link) -> Node:
        """A problem that names no variable accepts an answer in x."""
        base = self._scope.base
        own = base.frequency if link.is_transform else base.time
        if link.variable == own.name or not tree.mentions(link.node, link.variable):
            return link.node
        is_open = link.variable != "z" if link.is_transform else not self._scope.names_time
        if not is_open:
            raise InvalidError(f"the answer is in {link.variable}, but the problem is in {own.name}")
        return tree.rename(link.node, {link.variable: own})


def with_values(answer: Answer, kept: frozenset[str]) -> Answer:
    """An answer may use the parameters that subs() gave numbers to. Those in `kept` are parameters again."""
    values = {name: scalar_tree(x) for name, x in answer.scope.values.items() if name not in kept}
    return answer.with_node(tree.rename(answer.node, values)) if values else answer
