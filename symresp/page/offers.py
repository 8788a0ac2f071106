"""The questions that a text may mean, as buttons."""

from __future__ import annotations

from contextlib import suppress

from symresp.errors import SymrespError
from symresp.model.wrapper import model_of
from symresp.page.controls import filled_options
from symresp.page.reply import Button
from symresp.page.request import Request
from symresp.systems.builders import tf
from symresp.topics.entry import Entry, Offer, Subject
from symresp.topics.guessing import is_complete_equation
from symresp.topics.registry import ENTRIES


def _subject(request: Request) -> Subject | None:
    source = request.source
    shown = request.entry_with({}).key
    if shown == "equation":
        return Subject.EQUATIONS if is_complete_equation(source, request.clues) else Subject.OPEN_EQUATION
    if shown != "transform":
        return None
    try:
        system = tf(source)
    except SymrespError:
        if "=" not in source:
            raise
        return Subject.RELATIONS
    with suppress(SymrespError):
        function = model_of(system).rational("a polynomial")
        if function.den.degree() == 0 < function.num.degree():
            return Subject.POLYNOMIAL
    return Subject.TRANSFORM


def _button(request: Request, entry: Entry, offer: Offer) -> Button:
    """It names the topic only if the text does not, and clears the options that the topic does not take."""
    filled, fixed = filled_options(request.boxes), dict(offer.options)
    kept = {name: text for name, text in {**filled, **fixed}.items() if text and entry.takes(name)}
    is_shown = request.entry_with(kept) == entry
    boxes = {**dict.fromkeys(filled.keys() - kept.keys(), ""), **fixed, "kind": "" if is_shown else entry.key}
    is_chosen = request.entry == entry and all(filled.get(name, "") == text for name, text in fixed.items())
    return Button(offer.label, dict(sorted(boxes.items())), is_chosen)


def offers_for(request: Request) -> tuple[Button, ...]:
    """The first is what the text means with no option. Raises if the text cannot be read."""
    subject = _subject(request)
    offers = [(entry, offer) for entry in ENTRIES.values() for offer in entry.offers if subject in offer.subjects]
    shown = request.entry_with({})
    offers.sort(key=lambda pair: pair[0] != shown)
    return tuple(_button(request, entry, offer) for entry, offer in offers)
