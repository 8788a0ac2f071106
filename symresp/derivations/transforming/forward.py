"""From a signal to its transform: write it with steps, shift each piece, and look its terms up."""

from __future__ import annotations

from typing import NamedTuple

from symresp.derivations.pairs.table import PairTable, Shape, TableTerm, Wave
from symresp.derivations.transforming.inversion import delayed
from symresp.derivations.writing.document import Words, words
from symresp.derivations.writing.notation import bracketed, look_alike, scaled
from symresp.derivations.writing.page import Working
from symresp.model.waveform import ORIGIN, Smooth, Waveform
from symresp.printing.values.ordering import position, typical_point
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree
from symresp.syntax.tree import Node, call


class _Piece(NamedTuple):
    """What starts at one time."""

    start: Scalar
    modes: Smooth
    absolute: list[TableTerm]  # in time itself
    shifted: list[TableTerm]  # in the time since the start
    impulses: list[TableTerm]


class ForwardSteps:
    """The transform of one waveform, piece by piece."""

    def __init__(self, table: PairTable, wave: Waveform) -> None:
        self._table = table
        self._page = page = table.page
        absolute = Waveform.sum([Waveform({start or ORIGIN: modes}) for start, modes in wave.pieces.items()]).pieces
        shifted = wave.causal_pieces(page.base)
        starts = list(dict.fromkeys([*shifted, *(place.time for place in wave.impulses)]))
        point = typical_point(parameters_of(starts), page.context.assumptions)
        self._pieces = []
        for start in sorted(starts, key=lambda time: (bool(time), position(time, point))):
            impulses = [
                TableTerm(x, Shape(Wave.IMPULSE, at.order)) for at, x in wave.impulses.items() if at.time == start
            ]
            modes = absolute.get(start, {})
            self._pieces.append(_Piece(start, modes, self._rows(modes), self._rows(shifted.get(start, {})), impulses))

    def _rows(self, modes: Smooth) -> list[TableTerm]:
        """The table terms of some modes, with a positive one first if there is any."""
        entries = self._table.of_modes(modes)
        first = next((place for place, entry in enumerate(entries) if apparent_sign(entry.weight) > 0), 0)
        return [*entries[first : first + 1], *entries[:first], *entries[first + 1 :]]

    def _windows(self) -> Node:
        """The formula of each interval, switched on at its start and off at its end."""
        page, terms = self._page, []
        starts = [piece.start for piece in self._pieces]
        steps = [call("step", page.elapsed(start)) if start else tree.ONE for start in starts]
        formula = Waveform()
        for piece, on, off in zip(self._pieces, steps, [*steps[1:], tree.ZERO]):
            formula = Waveform.sum([formula, Waveform({None: piece.modes})])
            terms.append(self._table.in_time(piece.impulses, page.elapsed(piece.start)))
            terms.append(scaled(self._table.in_time(self._rows(formula.lasting)), tree.add([on, tree.negate(off)])))
        return tree.add(terms)

    @property
    def has_delays(self) -> bool:
        return any(piece.start for piece in self._pieces)

    @property
    def is_elementary(self) -> bool:
        """Whether it is one constant, ramp or impulse at the origin, whose pair has no letters."""
        shapes = [entry.shape for entry in self.entries]
        return len(shapes) < 2 and not self.has_delays and not any(x.rate or x.frequency or x.power > 1 for x in shapes)

    @property
    def entries(self) -> list[TableTerm]:
        return [entry for piece in self._pieces for entry in (*piece.impulses, *piece.shifted)]

    def in_time(self, is_shifted: bool) -> Node:
        terms = []
        for piece in self._pieces:
            elapsed = self._page.elapsed(piece.start)
            terms.append(self._table.in_time(piece.impulses, elapsed))
            modes = self._table.in_time(piece.shifted, elapsed) if is_shifted else self._table.in_time(piece.absolute)
            terms.append(bracketed(modes, call("step", elapsed)) if piece.start else modes)
        return tree.add(terms)

    def rewrite(self, working: Working, typed: Node) -> None:
        """Add the steps from the signal as it was typed to rows of the table, each in its own time."""
        stepped, shifted = self.in_time(False), self.in_time(True)
        if _are_alike(typed, shifted):
            return
        subject = working.subject or "it"
        if not _are_alike(typed, stepped):
            is_piecewise = any(tree.is_call(x, "piecewise", "abs", "rect", "sign", "ramp") for x in tree.walk(typed))
            if is_piecewise:
                working.step(words("write {} with steps", subject), self._windows())
                working.step((), stepped)
            elif self.has_delays:
                working.step(words("collect {} by its steps", subject), stepped)
            else:
                working.step(words("write {} as a sum of terms that the table has", subject), stepped)
            subject = ""
        of_subject = words(" of {}", subject) if subject and subject != "it" else ()
        pieces = words("each piece{}", of_subject) if len(self._pieces) > 1 else working.subject or "it"
        working.step(words("express {} in the time since its step", pieces), shifted)

    def transform(self, keeps_forms: bool = False) -> Node:
        """The transform, term by term. With `keeps_forms`, each weight stands before its row of the table."""
        page, terms = self._page, []
        for piece in self._pieces:
            entries = [*piece.impulses, *piece.shifted]
            if keeps_forms:
                rows = self._table.in_forms(entries, to_invert=False)
            else:
                rows = tree.add(self._table.transform(entry.shape, entry.weight) for entry in entries)
            if not piece.start:
                terms.append(rows)
            elif len(entries) == 1 and not any(tree.is_call(x, "dot") for x in tree.walk(rows)):
                terms.append(delayed(page, rows, piece.start))
            else:
                terms.append(bracketed(rows, page.delay(piece.start), factor_first=True))
        return tree.add(terms)


def _are_alike(typed: Node, written: Node) -> bool:
    """A step at the origin goes without saying."""

    def without_first_step(node: Node) -> Node | None:
        is_first_step = tree.is_call(node, "step") and isinstance(tree.children(node)[0], tree.Name)
        return tree.ONE if is_first_step else None

    return look_alike(tree.rewrite(typed, without_first_step), written)


def reasons(table: PairTable, signals: list[ForwardSteps]) -> list[Words]:
    """The pairs, and the shift rule if some piece is delayed."""
    found = [table.cite([entry for signal in signals for entry in signal.entries])]
    if any(signal.has_delays for signal in signals):
        found.insert(0, table.cite_shift_rule())
    return [reason for reason in found if reason]
