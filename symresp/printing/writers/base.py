"""What the printers of text, LaTeX and code share: signs, sums, and when to put brackets."""

from abc import ABC, abstractmethod

from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Role, Sum

ROUND, SQUARE = ("(", ")"), ("[", "]")


def is_variable(node: Node) -> bool:
    """Whether this is the time, or the variable of a transform."""
    return isinstance(node, Name) and node.role is not Role.PARAMETER


def has_variable(node: Node) -> bool:
    """Whether a tree has the time or a transform's variable. The search starts at the end, where it usually is."""
    while isinstance(node, Call) and len(node.arguments) == 1:
        (node,) = node.arguments
    return is_variable(node) or any(map(has_variable, reversed(tree.children(node))))


def is_plain_base(node: Node) -> bool:
    """Whether a power of this needs no brackets."""
    if isinstance(node, Number):
        return not node.text
    return isinstance(node, Name | Constant | Applied) or tree.is_call(node, "group")


def argument_brackets(argument: Node) -> tuple[str, str]:
    """The pair of brackets of a signal, a step or an impulse: square ones in discrete time."""
    return SQUARE if tree.has_index(argument) else ROUND


def limit_variable(expression: Node) -> Name:
    """The variable in which a limit is taken."""
    return tree.variable_of(expression, Role.FREQUENCY) or tree.variable_of(expression) or tree.S


class Printer(ABC):
    """The base of the printers that turn a tree into a string."""

    @abstractmethod
    def __call__(self, node: Node) -> str: ...

    def enclosed(self, node: Node, *kinds: type) -> str:
        """The node, in brackets if it is of one of these kinds."""
        return f"({self(node)})" if isinstance(node, kinds) else self(node)

    def _signed(self, node: Neg | Sum) -> str:
        if isinstance(node, Neg):
            return "-" + self.enclosed(node.operand, Sum, Neg)
        first, *others = node.terms
        text = self(first)
        for term in others:
            text += f" - {self.enclosed(term.operand, Sum, Neg)}" if isinstance(term, Neg) else f" + {self(term)}"
        return text
