"""The "where" clause: names for the parts of a formula that recur, or that stand deep inside it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from symresp.printing.display import Definition
from symresp.printing.formulas.formula import Layout, RightSide
from symresp.printing.formulas.glossary import Glossary
from symresp.printing.formulas.modes import Rename
from symresp.printing.style import Style
from symresp.printing.values.readability import effort
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.letters import Letters, appearance
from symresp.syntax.names import canonical
from symresp.syntax.tree import Call, Name, Node, Role, Sum

_CLAUSE_EFFORT = 3.0  # of looking for the clause at all
_DEFINITION_EFFORT = 3.0  # of a name and its equals sign
_LEAST_SUM_EFFORT = 12.0  # a reader would rather see k - mω² than look it up
_LEAST_CALL_EFFORT = 5.0  # and √3 too
_LEAST_NESTED_EFFORT = 25.0  # of a part that only other definitions have
_MOST_PARTS = 6
_MOST_TRIES = 6
_ANGLES = ("atan", "atan2", "acos", "asin")


class Glossed(NamedTuple):
    """A formula, and the definitions of the names in it. A definition uses only those before it."""

    node: Node
    definitions: tuple[Definition, ...] = ()

    @property
    def trees(self) -> list[Node]:
        return [self.node, *(definition.value for definition in self.definitions)]


def _total_effort(glossed: Glossed, is_wanted: bool) -> float:
    """The effort of a formula and its definitions. A clause that `is_wanted` has no fixed cost."""
    total = sum(map(effort, glossed.trees))
    if is_wanted or not glossed.definitions:
        return total
    return total + _CLAUSE_EFFORT + _DEFINITION_EFFORT * len(glossed.definitions)


def _with_definitions(node: Node, glossary: Glossary) -> Glossed:
    """A formula in the names of a glossary, with the definitions that it needs."""
    used = tree.names(node)
    definitions = []
    for name, value in reversed(glossary.definitions.items()):
        if name in used:
            definitions.append(Definition(name, value))
            used |= tree.names(value)
    return Glossed(node, tuple(reversed(definitions)))


def _is_nameable(node: Node, bound: frozenset[str]) -> bool:
    if not isinstance(node, Sum) and not tree.is_call(node, "sqrt", *_ANGLES):
        return False
    names = tree.parts_of_kind(node, Name)
    return all(name.role is Role.PARAMETER and name.name not in bound for name in names)


def _sums_and_calls(node: Node) -> list[Node]:
    return [part for part in tree.walk(node) if isinstance(part, (Sum, Call))]


def _candidates(glossed: Glossed) -> list[Node]:
    """The constant parts that take the most effort in all. An angle need not recur."""
    in_formula = _sums_and_calls(glossed.node)
    parts = in_formula + [part for definition in glossed.definitions for part in _sums_and_calls(definition.value)]
    sums_over_roots = [part for part in parts if tree.is_call(part, "rootsum", "residues")]
    bound = frozenset(name for part in sums_over_roots for name in tree.names(tree.children(part)[0]))
    counts: Counter[Node] = Counter(parts)
    found = [part for part, count in counts.items() if count > 1 or tree.is_call(part, *_ANGLES)]
    found = [part for part in found if _is_nameable(part, bound) and part not in glossed.trees]
    found = [part for part in found if counts[tree.call("sqrt", part)] < counts[part]]  # or its root is named

    def least_effort(part: Node) -> float:
        if glossed.definitions and part not in in_formula:
            return _LEAST_NESTED_EFFORT
        return _LEAST_SUM_EFFORT if isinstance(part, Sum) else _LEAST_CALL_EFFORT

    found = [part for part in found if effort(part) >= least_effort(part)]
    return sorted(found, key=lambda part: -counts[part] * effort(part))[:_MOST_TRIES]


def _named(glossed: Glossed, part: Node, name: str) -> Glossed:
    """The formula with one part named. The new definition comes just before the first one that uses it."""

    def replaced(node: Node) -> Node:
        return tree.rewrite(node, lambda x: Name(name) if type(x) is type(part) and x == part else None)

    definitions = [Definition(old.name, replaced(old.value)) for old in glossed.definitions]
    users = [place for place, new in enumerate(definitions) if tree.mentions(new.value, name)]
    definitions.insert(min(users, default=len(definitions)), Definition(name, part))
    return Glossed(replaced(glossed.node), tuple(definitions))


def _wishes(part: Node, is_discrete: bool, whole: Node) -> Sequence[str]:
    if tree.is_call(part, *_ANGLES):
        products = (factors_of(node) for node in tree.walk(whole))
        is_frequency = is_discrete and any(len(factors) > 1 and part in factors for factors in products)
        return ("Omega", "theta") if is_frequency else ("phi", "theta", "psi")
    return ("beta", "gamma", "lambda") if tree.is_call(part, "sqrt") else ("Delta", "gamma", "kappa", "mu")


def _with_parts_named(
    glossed: Glossed, free_names: Callable[[], Letters], is_wanted: bool, is_discrete: bool
) -> Glossed:
    """Name the part that helps most, for as long as one helps."""
    names = None
    for _ in range(_MOST_PARTS):
        efforts = {part: _total_effort(_named(glossed, part, "@"), is_wanted) for part in _candidates(glossed)}
        best = min(efforts, key=lambda part: efforts[part], default=None)
        if best is None or efforts[best] >= _total_effort(glossed, is_wanted):
            break
        names = names or free_names()
        glossed = _named(glossed, best, names.fresh(*_wishes(best, is_discrete, glossed.node)))
    return glossed


def _free_names(node: Node, layout: Layout, style: Style) -> Letters:
    context = layout.context
    taken = [*tree.names(node), *context.names, *context.signals, *context.assumptions.parameters]
    taken += [*layout.base.variables, *(name for name in (style.name, style.variable) if name)]
    return Letters(taken, appearance)


def _with_other_root(node: Node, layout: Layout, style: Style) -> Node:
    """The formula with another letter for its root, if the style gives that letter to the time."""
    if not style.variable or canonical(style.variable) != layout.root.name:
        return node
    other = Name(_free_names(node, layout, style).fresh("p", "q", "r_0"))

    def renamed(part: Node) -> Node | None:
        return other if isinstance(part, Name) and part == layout.root and part.role is Role.PARAMETER else None

    return tree.rewrite(node, renamed)


def _in_glossary(
    plain: RightSide, write: Callable[[Rename], RightSide], glossary: Glossary, is_wanted: bool
) -> Glossed | None:
    """The formula in the names of a glossary; None if they do not help."""
    if not glossary:
        return None
    formula = write(glossary.rename)
    glossed = _with_definitions(formula.node, glossary)
    helps = _total_effort(glossed, is_wanted) <= effort(plain.node)
    return glossed if helps and formula.rounded == plain.rounded else None


def with_where_clause(
    plain: RightSide, write: Callable[[Rename], RightSide], layout: Layout, style: Style, fixed: Collection[str] = ()
) -> Glossed:
    """A formula with names where they help. Those of the layout's poles come first, as a reader knows them.

    `write` gives the same formula with its numbers renamed. It may use the `fixed` parameters of a case.
    """
    if not (layout.parameters or style.where or layout.base.is_discrete):
        return Glossed(_with_other_root(plain.node, layout, style))
    is_wanted, is_discrete = bool(style.where), layout.base.is_discrete
    glossed = None
    if style.where is not False and not is_discrete:
        glossary = Glossary(layout, _free_names(plain.node, layout, style), fixed)
        glossary.add_poles(is_hyperbolic=style.form == "hyperbolic")
        glossed = _in_glossary(plain, write, glossary, is_wanted)
    if glossed is None and fixed:
        glossed = _in_glossary(plain, write, Glossary(layout, Letters([], appearance), fixed), is_wanted)
    glossed = glossed or Glossed(plain.node)
    if style.where is not False:
        names = partial(_free_names, Sum((plain.node, *glossed.trees)), layout, style)
        glossed = _with_parts_named(glossed, names, is_wanted, is_discrete)
    return Glossed(_with_other_root(glossed.node, layout, style), glossed.definitions)
