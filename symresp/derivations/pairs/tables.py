"""The table of pairs that belongs to each time base."""

from __future__ import annotations

from symresp.derivations.pairs.laplace_table import LaplaceTable
from symresp.derivations.pairs.table import PairTable
from symresp.derivations.pairs.z_table import ZTable
from symresp.derivations.writing.page import Page


def table_of(page: Page) -> PairTable:
    """The table of pairs for the page's time base: Laplace transforms or z-transforms."""
    if page.base.is_discrete:
        return ZTable(page)
    return LaplaceTable(page)
