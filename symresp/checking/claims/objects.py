"""Claims from answers that are not text: SymPy objects, numbers, results of ours, lists and dictionaries."""

from __future__ import annotations

from collections.abc import Mapping

from symresp.checking.typed.summands import free_names
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.claims.nodes import Claim, Domain, Glossary, Label, Side
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.formulas import parse_time
from symresp.printing.display import Shown, Statement, shown
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT
from symresp.printing.writers.text import to_text
from symresp.reading.scope import Scope
from symresp.syntax import bridge, tree
from symresp.syntax.names import alias, canonical
from symresp.syntax.tree import Applied, Call, Constant, Name, Node, Relation

_UNLESS_PARAMETERS = {"e": Constant("e"), "E": Constant("e"), "i": Constant("j"), "I": Constant("j")}


class ObjectReader:
    """Reads one answer. The scope learns the assumptions of its SymPy symbols."""

    def __init__(self, scope: Scope, glossary: Glossary) -> None:
        self._scope = scope
        self._glossary = glossary

    def claims(self, answer: object) -> list[Claim]:
        if isinstance(answer, str):
            return parse_claims(answer, self._scope.parameters, self._glossary).claims
        if isinstance(answer, Mapping):
            if not answer:
                raise InvalidError("the answer is an empty dictionary")
            return [self._labelled(str(name).partition("(")[0], value) for name, value in answer.items()]
        if isinstance(answer, list | tuple):
            return self._listed(list(answer))
        if bridge.is_sympy_matrix(answer):
            return self._listed(answer.tolist())
        if hasattr(answer, "tolist") and getattr(answer, "ndim", None):
            return self._listed(answer.tolist())
        return [self._of_object(answer)]

    def _one(self, answer: object) -> Claim:
        claim, *others = self.claims(answer)
        if others or not claim.sides:
            raise InvalidError("give one formula for each entry")
        return claim

    def _labelled(self, label: str, value: object) -> Claim:
        if isinstance(value, str) and "=" not in value:
            return self._one(f"{label} = {value}")
        claim = self._one(value)
        return self._with_left(Name(canonical(label)), claim.sides[-1], f"{label} = {claim.text}")

    def _with_left(self, left: Node, right: Side, text: str) -> Claim:
        names = self._glossary.by_alias

        def named(node: Node) -> Node | None:
            if not isinstance(node, Name | Applied) or alias(node.name) not in names:
                return None
            name = names[alias(node.name)]
            return Applied(name) if isinstance(node, Name) else Applied(name, node.order, node.argument)

        if isinstance(left, Name | Applied) and named(left) is None:
            return Claim(text, (right,), label=Label(left.name, isinstance(left, Applied)))
        side = self._side(left, right.is_binary)
        domain = side.domain if tree.mentions(left, side.variable) else right.domain
        node = named(left) or tree.rewrite(left, lambda x: None if isinstance(x, Name) else named(x))
        return Claim(text, (side._replace(node=node, domain=domain), right), ("=",))

    def _listed(self, items: list[object]) -> list[Claim]:
        """Equations for several unknowns, a vector, or the rows of a matrix."""
        if not items:
            raise InvalidError("the answer is an empty list")
        claims = list(map(self._one, items))
        if all(claim.relations or claim.label for claim in claims):
            return claims
        parts = [claim.sides[-1] for claim in claims]
        form = "matrix" if all(tree.is_call(part.node, "list") for part in parts) else "list"
        if form == "matrix" and len({len(tree.children(part.node)) for part in parts}) > 1:
            raise InvalidError("the rows of the answer differ in length")
        varying = [part for part in parts if tree.mentions(part.node, part.variable)]
        node = Call(form, tuple(part.node for part in parts))
        side = (varying or parts)[0]._replace(node=node, is_listing=not varying)
        return [Claim(to_text(node), (side,))]

    def _of_object(self, answer: object) -> Claim:
        """A number, a SymPy expression, equation or condition, or a signal."""
        scope = self._scope
        model = model_of(answer) if isinstance(answer, Wrapper) else None
        if isinstance(model, ExactSignal) and type(model) is ExactSignal:
            scope.include(model.context)
            node = formula_of(model, EXACT).node
            return Claim(to_text(node), (Side(node, model.base.time.name, Domain.TIME),))
        if answer is True or answer is False or (bridge.is_sympy(answer) and answer is bridge.sympy().false):
            return self._one(str(answer))
        statement = shown(answer, EXACT.but(where=False)) if isinstance(answer, Shown) else None
        node = statement.right if isinstance(statement, Statement) else scope.tree(answer, parse_time)
        text, is_binary = to_text(node), bridge.is_sympy(answer)
        if tree.is_inequality(node):
            return Claim(text, (), conditions=(node,))
        if isinstance(node, Relation) and node.operators == ("=",):
            return self._with_left(node.operands[0], self._side(node.operands[1], is_binary), text)
        return Claim(text, (self._side(node, is_binary),))

    def _side(self, node: Node, is_binary: bool) -> Side:
        scope, base = self._scope, self._scope.base
        node = tree.rename(node, {name: x for name, x in _UNLESS_PARAMETERS.items() if name not in scope.parameters})
        names = free_names(node)
        shown = names & base.variables
        if shown == {base.frequency.name} or (not shown and self._glossary.default is Domain.FREQUENCY):
            return Side(node, base.frequency.name, Domain.FREQUENCY, is_binary=is_binary)
        is_in_x = base.time.name not in names and "x" in names - scope.parameters
        return Side(node, "x" if is_in_x else base.time.name, Domain.TIME, is_binary=is_binary)
