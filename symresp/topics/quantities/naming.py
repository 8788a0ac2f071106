"""Helpers for the topics whose results are several numbers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache

from symresp.checking.claims.names import Quantities, Solver
from symresp.checking.quantities.quantity import Quantity
from symresp.model.system import ExactSystem
from symresp.parsing.claims.nodes import Domain
from symresp.printing.display import Printable
from symresp.topics.quantities.design import Unnamed, as_printed


def name_it(
    known: Quantities, letters: str, words: str, make: Callable[[], Quantity], solver: Solver | None = None
) -> None:
    """Give one quantity its letters and its phrases."""
    once = cache(make)
    earlier = set(known)
    known.define(letters, once)
    known.describe(words, once)
    if solver is not None:
        known.solvers |= dict.fromkeys(set(known) - earlier, solver)


def of_several(
    result: Printable,
    system: ExactSystem,
    example: str,
    asked: Sequence[Collection[str]],
    subject: Quantity | None = None,
) -> Quantities:
    """No names yet, for a result of several numbers, of which an answer must say which it gives."""
    subject = subject or Unnamed("a quantity", example)
    return Quantities(system.context, subject, asked, Domain.NEITHER, printed=as_printed(result))
