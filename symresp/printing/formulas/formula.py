"""The formula of a signal in time, built from its partial fractions."""

from __future__ import annotations

from dataclasses import dataclass

from symresp.algebra.real_form import Roots, WrittenBlock
from symresp.printing.formulas.first_terms import with_first_terms
from symresp.printing.formulas.modes import ModeWriter, Rename
from symresp.printing.formulas.ordered_terms import OrderedTerms
from symresp.printing.formulas.pieces import piecewise_tree
from symresp.printing.formulas.sums import bracketed
from symresp.printing.style import PLAIN, Style
from symresp.printing.values.numerals import Numerals, written
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.tree import Node, call


@dataclass(frozen=True)
class RightSide:
    """The right side of y(t) = …, and whether a number in it was rounded."""

    node: Node
    rounded: bool = False


class Layout(OrderedTerms):
    """Writes the ordered terms of a signal as a formula in time."""

    def mode(self, delay: Scalar, block: WrittenBlock, number: Numerals, style: Style = PLAIN) -> Node:
        """The tree of one block in the time since its delay, in the form of a table of transforms."""
        writer = ModeWriter(self, style if style.form else style.but(form="sincos"), number)
        if isinstance(block, Roots):
            groups = [writer.over_roots(block, delay)]
        else:
            groups = [writer.group(mode, delay) for mode in writer.modes([block], delay)]
        body = tree.add(map(writer.sums.group, groups))
        if delay:
            body = bracketed(tree.ONE, body, call("step", self.elapsed(delay, number)))
        return number.noted(body)

    def formula(
        self,
        style: Style,
        decimal: bool = False,
        residues: bool = False,
        rename: Rename | None = None,
    ) -> RightSide:
        """The whole formula. With `residues`, it stays right where the roots of a symbolic factor coincide."""

        def build(number: Numerals) -> Node:
            return number.noted(self._signal(ModeWriter(self, style, number, rename), style, number, residues))

        return RightSide(*written(build, style, decimal, self.has_numeric_roots, self.digits_lost))

    def _signal(self, writer: ModeWriter, style: Style, number: Numerals, residues: bool) -> Node:
        is_free_sequence = self.base.is_discrete and style.form is None and not self.parameters
        terms = with_first_terms(self.terms) if is_free_sequence else self.terms
        parts = [self.impulse(term.delay, *impulse, number) for term in terms for impulse in term.impulses]
        if style.form == "piecewise":
            return tree.add([*parts, piecewise_tree(self, writer, number, style.causal, residues)])
        for term in terms:
            if residues and self.has_symbolic_poles(term):
                groups = [writer.residues(term.fractions, term.delay)]
            else:
                groups = writer.groups(self.written_out(term.blocks, number), term.delay, leads=not parts)
            step = call("step", self.elapsed(term.delay, number)) if term.delay or style.causal else tree.ONE
            if groups:
                parts.append(writer.sums.total(groups, step, leads=not parts))
        return parts[0] if len(parts) == 1 else tree.add(parts)
