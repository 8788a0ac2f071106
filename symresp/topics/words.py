"""`Vocabulary`: the words with which exercises speak of one topic. This module loads no mathematics.

Phrases are parted by |, and a word in square brackets may be left out. Capitals, hyphens, articles and the s of a
plural make no difference.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any, Literal, NamedTuple

Subjects = tuple[Literal["equations", "transform", "signal", "convolution", "matrix", "netlist"], ...]
SUBJECT = "subject"  # a formula is the source of the problem


class Loop(Enum):
    """What a question is about, where the exercise describes a feedback loop."""

    REFUSED = "it has no meaning for a loop"
    CLOSED = "the closed loop, through the option feedback"
    POLES = "the closed loop, of which only the poles count, so that the open loop alone will do"
    OPEN = "the product of the blocks round the loop"
    UNITY = "the same, where the feedback path must be 1"
    EITHER = "the loop that the words name; it is refused if they name neither"
    AS_NAMED = "the open loop, unless the words name the closed one"


class Asks(NamedTuple):
    """Phrases that name what is to be found. Of several with one phrase, the first that fits is taken."""

    phrases: str
    of: Subjects  # what the source of the problem may be
    options: Mapping[str, object] = {}
    quantity: str = ""  # its name among the topic's quantities, unless the whole result is asked for
    kind: str | None = None  # of the answer, as `check` takes it
    loop: Loop = Loop.REFUSED
    verbs: str = ""  # phrases that ask it with no other verb, as "invert" does
    describes: str = ""  # what a formula is that the phrase introduces outside a question: SUBJECT, or its role
    fits: Callable[[Any], bool] | None = None  # whether the phrase has this meaning for a problem
    gives: Callable[[Any], Mapping[str, Any]] | None = None  # the answer by name, if no quantity or result is that
    returns: Callable[[Any], object] | None = None  # what Python gets in place of that
    understood: Callable[[Any], list[Any]] | None = None  # the lines of the problem, if not the topic's own
    is_judged_as_given: bool = False  # an answer is compared with what `gives` gives, and not with the problem
    is_default: bool = False  # any other question on the same problem says more exactly what is wanted
    is_about_all: bool = False  # it is about all solutions, whatever conditions other questions have
    is_region: bool = False  # it answers "for what values of K"
    label: str = ""  # the name of the number that is found, where the quantity is a formula
    by_input: Mapping[str, str] = {}  # the quantity for each standard input, where the topic takes no input
    units: Mapping[str, str] = {}  # for "in dB" and the like: the quantity in that unit, or "" if the result has it
    is_whole: bool = False  # the whole result is shown, though an answer need give only the quantity


class Sets(NamedTuple):
    """Phrases that give an option its value. Without one, the value is the formula that they introduce."""

    phrases: str
    option: str
    value: object = None
    names: tuple[str, ...] = ()  # a formula with one of these on its left is the value, with no phrase


class Holds(NamedTuple):
    """Phrases that state a claim, which `find` solves for a name. In it, {y} stands for the unknown.

    A claim with {value} takes the formula that follows the phrase.
    """

    phrases: str
    claim: str


class Vocabulary(NamedTuple):
    """All that a topic adds to the words that every exercise may use."""

    asks: tuple[Asks, ...] = ()
    sets: tuple[Sets, ...] = ()
    holds: tuple[Holds, ...] = ()
    plain: str = ""  # phrases that cannot change a problem
