"""The options of topics and of `Style` as controls on the page, and their values from what those hold."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields

from symresp.cli.options import STYLE_OPTIONS, flag_of
from symresp.errors import InvalidError
from symresp.page.reply import Control
from symresp.printing.style import CHOICES, PLAIN, Style
from symresp.topics.entry import Entry, Option, Takes
from symresp.topics.options import COMMON_ROUTES, ROUTES
from symresp.topics.registry import ENTRIES, all_options

_TRUTHS = {"yes": True, "no": False}
_TAKEN_BY_ANNOTATION = {"bool": Takes.SWITCH, "bool | None": Takes.YES_OR_NO, "int | None": Takes.COUNT}
_STYLE = [
    Option(
        option.name,
        STYLE_OPTIONS[flag_of(option.name)]["help"],
        _TAKEN_BY_ANNOTATION.get(str(option.type), Takes.WORD),
        choices=CHOICES.get(option.name, ()),
    )
    for option in fields(Style)
]


def title_of(name: str) -> str:
    """What the page calls the box of an option."""
    return "question" if name == "kind" else name.replace("_", " ")


def _control(option: Option) -> Control:
    choices = tuple(_TRUTHS) if option.takes is Takes.YES_OR_NO else option.choices
    return Control(option.name, title_of(option.name), option.help, choices, is_switch=option.takes is Takes.SWITCH)


def _in_order(options: Iterable[Option]) -> tuple[Control, ...]:
    """Lists first, then boxes, of which assume is the last, then switches."""
    return tuple(sorted(map(_control, options), key=lambda x: (x.is_switch, not x.choices, x.name == "assume")))


def _outside_style(options: Iterable[Option]) -> list[Option]:
    """An option that the style has too is given by the style's control."""
    return [option for option in options if all(option.name != own.name for own in _STYLE)]


def topic_controls(entry: Entry, wanted: Iterable[str]) -> tuple[Control, ...]:
    """The choice of topic, the options of this one, and the other `wanted` options."""
    captions = tuple(f"{key}: {other.commands[-1].summary}" for key, other in ENTRIES.items())
    kind = Control("kind", title_of("kind"), "by default the text tells", tuple(ENTRIES), captions=captions)
    own = {option.name: option for option in entry.options}
    shown = [own.get(name, option) for name, option in all_options().items() if name in own or name in wanted]
    return (kind, *_in_order(_outside_style(shown)))


def style_controls() -> tuple[Control, ...]:
    """Forms and house styles."""
    return _in_order(_STYLE)


def route_controls(routes: Collection[str]) -> tuple[Control, ...]:
    """The choice among the routes that every topic takes, and these."""
    choices = tuple(route for route in ROUTES if route in COMMON_ROUTES or route in routes)
    return (Control("route", "route", "the method of the worked solution", choices),)


def _value(option: Option, text: str) -> str | int | bool:
    if option.takes in (Takes.SWITCH, Takes.YES_OR_NO):
        if text not in _TRUTHS:
            raise InvalidError(f"{option.name} must be yes or no, not {text!r}")
        return _TRUTHS[text]
    if option.takes is not Takes.COUNT:
        return text
    try:
        return int(text)
    except ValueError:
        raise InvalidError(f"{option.name} must be a whole number, not {text!r}") from None


def _values(boxes: Mapping[str, str], options: Iterable[Option]) -> dict[str, str | int | bool]:
    """A blank box leaves its option as it is."""
    return {option.name: _value(option, text) for option in options if (text := boxes.get(option.name, "").strip())}


def filled_options(boxes: Mapping[str, str]) -> dict[str, str]:
    """The text of each box that is an option of some topic, unless it is blank."""
    texts = {option.name: boxes.get(option.name, "").strip() for option in _outside_style(all_options().values())}
    return {name: text for name, text in texts.items() if text}


def options_from(boxes: Mapping[str, str], entry: Entry) -> dict[str, str | int | bool]:
    """The values of one topic's options."""
    return _values(boxes, _outside_style(entry.options))


def style_from(boxes: Mapping[str, str]) -> Style:
    """The style that the controls describe."""
    return PLAIN.but(**_values(boxes, _STYLE))
