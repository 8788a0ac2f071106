"""All the phrases that exercises may use, and the cutting of a sentence into them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

from symresp.topics.entry import Entry
from symresp.topics.registry import ENTRIES, adapter_of
from symresp.topics.words import Asks, Holds, Sets
from symresp.wording import english
from symresp.wording.english import Cue
from symresp.wording.pieces import Piece

Phrase: TypeAlias = tuple[str, ...]


class Sense(NamedTuple):
    """What a phrase asks of one topic."""

    entry: Entry
    asks: Asks


class Asked(NamedTuple):
    """All that a phrase may ask for."""

    senses: tuple[Sense, ...]
    is_verb: bool = False


class Refused(NamedTuple):
    """A phrase that stops the reading."""

    reason: str


Meaning: TypeAlias = Cue | Asked | Sets | Holds | Refused


class Term(NamedTuple):
    """A phrase, an unknown word, or a piece that is no word."""

    meaning: Meaning | None
    piece: Piece  # the first
    text: str


def stem(word: str) -> str:
    """A word in small letters, without the s of a plural or a possessive."""
    word = word.lower().replace("’", "'").replace(".", "").removesuffix("'s").removesuffix("(s)")
    return word[:-1] if len(word) > 3 and word[-1] == "s" and word[-2] not in "su" and word != "zeros" else word


@lru_cache(maxsize=4096)
def stems(text: str) -> Phrase:
    """The stems of some words, without articles."""
    return tuple(stem(word) for word in re.split(r"[-–/\s]+", text) if word and word.lower() not in english.ARTICLES)


def phrases_in(listing: str) -> Iterator[Phrase]:
    """Each phrase of a list, with and without each word in square brackets."""
    for written in listing.split("|"):
        choices = [("", word[1:-1]) if word[0] == "[" else (word,) for word in written.split()]
        yield from filter(None, (stems(" ".join(words)) for words in product(*choices)))


def _words_of(piece: Piece) -> Phrase:
    """Of the other pieces, only a comma can be part of a phrase."""
    return stems(piece.text) if piece.kind == "word" else (",",) if piece.is_mark(",") else ("",)


class Lexicon:
    """The common words, and over them those of the topics."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._meanings: dict[Phrase, Meaning] = {}
        self.labels: list[Sets] = []  # the options that a formula's own name may give
        for reason, listing in english.REFUSED.items():
            self._add(listing, Refused(reason))
        for cue, listing in reversed(english.CUES.items()):
            self._add(listing, cue)
        for entry in entries:
            self._add_topic(entry)
        self._beginnings = {phrase[:length] for phrase in self._meanings for length in range(1, len(phrase) + 1)}

    def _add(self, listing: str, meaning: Meaning) -> None:
        self._meanings.update(dict.fromkeys(phrases_in(listing), meaning))

    def _add_topic(self, entry: Entry) -> None:
        words = adapter_of(entry).words
        for phrase in phrases_in(words.plain):
            self._meanings.setdefault(phrase, Cue.PLAIN)
        meanings: list[Sets | Holds] = [*words.sets, *words.holds]
        for meaning in meanings:
            self._add(meaning.phrases, meaning)
        self.labels += [sets for sets in words.sets if sets.names]
        for asks in words.asks:
            for listing, is_verb in ((asks.phrases, False), (asks.verbs, True)):
                for phrase in set(phrases_in(listing)):
                    known = self._meanings.get(phrase)
                    others = known.senses if isinstance(known, Asked) else ()
                    self._meanings[phrase] = Asked((*others, Sense(entry, asks)), is_verb)

    def asked(self, phrase: str) -> Asked:
        """The meaning of a phrase that some topic asks with."""
        meaning = self._meanings[stems(phrase)]
        assert isinstance(meaning, Asked)
        return meaning

    def terms(self, sentence: Sequence[Piece]) -> list[Term]:
        """The longest phrase at each place, from the left."""
        row = [(word, piece) for piece in sentence for word in _words_of(piece)]
        for index, (first, second) in enumerate(zip(sentence, sentence[1:])):
            following = [piece.text for piece in sentence[index + 2 : index + 3]]
            if first.text.lower() in english.BEFORE_ANY_ONE and second.text == "a" and following == ["solution"]:
                row.insert([piece for _, piece in row].index(sentence[index + 2]), ("one", second))
        found: list[Term] = []
        start = 0
        while start < len(row):
            meaning, stop = None, start + 1
            phrase: Phrase = ()
            for index in range(start, len(row)):
                phrase += (row[index][0],)
                if phrase not in self._beginnings:
                    break
                if phrase in self._meanings:
                    meaning, stop = self._meanings[phrase], index + 1
            pieces = {id(piece): piece.text for _, piece in row[start:stop]}
            found.append(Term(meaning, row[start][1], " ".join(pieces.values()).replace(" ,", ",")))
            start = stop
        return found


@lru_cache(maxsize=1)
def _lexicon_of(keys: tuple[str, ...]) -> Lexicon:
    return Lexicon([ENTRIES[key] for key in keys])


def lexicon() -> Lexicon:
    """That of the registry as it is now."""
    return _lexicon_of(tuple(ENTRIES))


def route_in(words: str) -> str | None:
    """The route of `explain` that the name of a method chooses."""
    said = f" {' '.join(stems(words))} "
    return next((route for route, phrase in _ROUTE_PHRASES if phrase in said), None)


_ROUTE_PHRASES = [
    (route, f" {' '.join(phrase)} ")
    for route, listing in reversed(english.ROUTES.items())
    for phrase in phrases_in(listing)
]
