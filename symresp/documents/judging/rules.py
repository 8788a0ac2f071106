"""Rules about any function, such as f′ ↔ sF(s) − f(0).

A rule that is linear in f is tested on f = exp(at), or aⁿ, with a symbol for a. Sums of those and of their derivatives
in a are all the modes that there are.
"""

from __future__ import annotations

import re
from math import factorial

from symresp.errors import UnsupportedError
from symresp.parsing.claims.nodes import Domain, Reach, Usage
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Name, Node, Power, Ratio

_TRANSFORM = re.compile(r"(?<![A-Za-z\\_])(?<!cal\{)(?<!cal )[a-z]?([FGHVWXY])'*\s*(?:\\left)?\(\s*(?:[sz]|\\frac)")
_LINEAR = ("integral", "convolve", "diff", "group")


def functions_in(text: str) -> dict[str, Usage]:
    """The functions that some LaTeX has both in time and as a transform, under both names."""
    names = {}
    for capital in _TRANSFORM.findall(text):
        if re.search(rf"(?<![A-Za-z\\]){capital.lower()}\s*(?:'|\(|\[|\\left)", text):
            names[capital] = Usage(Domain.FREQUENCY, Reach.ANYWHERE)
            names[capital.lower()] = Usage(Domain.TIME, Reach.ANYWHERE)
    return names


def shows_start(*sides: Node) -> bool:
    """Whether a rule has a step, or as many initial values as its order. Any other may silently take some as zero."""
    functions = {x for side in sides for x in tree.parts_of_kind(side, Applied)}
    values = {x for x in functions if x.argument is not None and not tree.names(x.argument)}
    shifts = [x for f in functions - values if f.argument for x in tree.parts_of_kind(f.argument, tree.Number)]
    order = max([1, *(x.order for x in functions), *(int(x.value.p) for x in shifts)])
    return len(values) >= order or any(tree.is_call(x, "step") for side in sides for x in tree.walk(side))


def _require_linear(node: Node) -> None:
    for part in tree.walk(node):
        is_function = isinstance(part, Power) or (isinstance(part, tree.Call) and part.function not in _LINEAR)
        if tree.parts_of_kind(part if is_function else part.bottom if isinstance(part, Ratio) else tree.ONE, Applied):
            raise UnsupportedError("it is not linear in its function")


def on_exponentials(node: Node, time: Name, frequency: Name, is_discrete: bool) -> Node:
    """The tree with an exponential of its own in the place of each function."""

    def value(part: Node) -> Node | None:
        if not isinstance(part, Applied):
            return None
        rate, order = Name(f"rate_{part.name.lower()}"), part.order
        at = part.argument or (frequency if part.name.isupper() else time)
        at = tree.ZERO if at in (Constant("0-"), Constant("0+")) else at
        if part.name.islower() and is_discrete:
            return Power(rate, at)
        if part.name.islower():
            return tree.Product((Power(rate, tree.integer(order)), tree.call("exp", tree.Product((rate, at)))))
        top = tree.integer((-1) ** order * factorial(order))
        fraction = Ratio(top, Power(tree.Sum((at, tree.Neg(rate))), tree.integer(order + 1)))
        return tree.Sum((tree.integer(not order), tree.Product((rate, fraction)))) if is_discrete else fraction

    _require_linear(node)
    return tree.rewrite(node, value)
