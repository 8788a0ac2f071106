"""The real modes of poles without a closed form, which exist only as decimals.

An exact basis has to take all the roots of a factor together. A rounded formula need not, and has one mode to a root.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from symresp.algebra.linear import row_reduce
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair, Pole, Roots, WrittenBlock
from symresp.equations.real_modes import Functions, mode_table
from symresp.model.context import Context
from symresp.model.terms import Term
from symresp.printing.formulas.formula import Layout
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import ScalarOrBall
from symresp.scalars.polynomials import X
from symresp.syntax import tree
from symresp.syntax.tree import Node


def root_count(modes: Sequence[Functions], context: Context) -> int:
    """How many of these modes, from the first on, are a basis for the simple numeric roots of one factor; else 0."""
    functions = [function for function in modes[0].values() if function]
    if context.base.is_discrete or any(function.parameters or not function.is_real for function in functions):
        return 0
    found = Term.of(functions[0], context).blocks
    if len(found) != 1 or not isinstance(found[0], Roots):
        return 0
    q = found[0].factor
    if any(function.reduced.den != q for function in functions) or len(modes) < q.degree():
        return 0
    derivatives = []
    for order in range(1, q.degree()):
        derivatives.append({name: RationalFunction.of(f.reduced.num * X**order % q, q) for name, f in modes[0].items()})
    rank = len(row_reduce(mode_table([*modes[: q.degree()], *derivatives], context).rows))
    return q.degree() if rank == q.degree() else 0


def decimal_modes(function: RationalFunction, count: int, context: Context, number: Numerals) -> list[Node]:
    """The share of one unknown in each real mode, from its share in the first exact one."""
    if not function:
        return [tree.ZERO] * count
    term = Term.of(function, context)
    layout = Layout([term], context)
    slope = term.function.den.derivative()
    is_plain = (term.function.num % slope).is_zero()  # then the weight is the same number at every root
    weight = (term.function.num // slope)[0]
    blocks: list[WrittenBlock] = []
    for block in layout.written_out(term.blocks, number):
        if isinstance(block, Pole):
            blocks.append(replace(block, coefficients=(weight,)) if is_plain else block)
        elif isinstance(block, Pair):
            even: ScalarOrBall = weight if is_plain else block.even[0] / 2
            odd: ScalarOrBall = fmpq(0) if is_plain else block.odd[0] / 2
            blocks += [replace(block, even=(even,), odd=(odd,)), replace(block, even=(-odd,), odd=(even,))]
    return [layout.mode(fmpq(0), block, number) for block in blocks]
