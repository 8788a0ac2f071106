"""What the printers of text, LaTeX and code share: signs, sums, and when to put brackets."""

from abc import ABC, abstractmethod

from symresp.syntax.tree import Neg, Node, Sum


class Printer(ABC):
    @abstractmethod
    def __call__(self, node: Node) -> str: ...

    def enclosed(self, node: Node, *kinds: type) -> str:
        """The node, in brackets if it is of one of these kinds."""
        return f"({self(node)})" if isinstance(node, kinds) else self(node)

    def _signed(self, node: Neg | Sum) -> str:
        if isinstance(node, Neg):
            return "-" + self.enclosed(node.operand, Sum, Neg)
        rest = (
            f" - {self.enclosed(x.operand, Sum, Neg)}" if isinstance(x, Neg) else f" + {self(x)}"
            for x in node.terms[1:]
        )
        return self(node.terms[0]) + "".join(rest)
