"""Finds the places in an exercise where an unknown word belongs to a story, and cannot change a formula.

One is the lead-up to a model, as in "The level of a pond obeys y' = -y": the formula holds whatever the story says.
The others are the gloss of a name, as in "where A is the ambient temperature", and the source before "Example 3".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symresp.topics.words import Sets
from symresp.wording.english import MODEL_LINKS, Cue
from symresp.wording.formulas import SUBJECT_SHAPES
from symresp.wording.lexicon import Asked, Term, stems
from symresp.wording.phrasing import readable
from symresp.wording.spoken_values import Item

_IN_STORY = (None, Cue.PLAIN, Cue.THING, Cue.MEASURE, Cue.PREPOSITION, Cue.IS)


def _lead_up(sentence: Sequence[Item], earlier: Sequence[Item]) -> Sequence[Item]:
    """Equations are a whole model, so earlier sentences may lead up to them. Any other formula may be only a part."""
    link = None
    for index, item in enumerate(sentence):
        if isinstance(item, Term):
            link = index if link is None and MODEL_LINKS.intersection(stems(item.text)) else link
        elif (formula := readable(item)) and formula.shape in SUBJECT_SHAPES:
            if formula.shape == "equations":
                return earlier if link is None else [*earlier, *sentence[:index]]
            if link is None:
                return ()
            pairs = zip(sentence[:link], sentence[1:])
            return [word for word, after in pairs if not isinstance(after, Term) or after.meaning in _IN_STORY]
    return ()


def _glosses(sentence: Sequence[Item]) -> Iterator[Term]:
    """The words after "A is", where they name something that is measured."""
    for index, (name, link) in enumerate(zip(sentence, sentence[1:])):
        formula = readable(name)
        if formula and formula.shape == "name" and isinstance(link, Term) and link.meaning is Cue.IS:
            words: list[Term] = []
            for item in sentence[index + 2 :]:
                if not isinstance(item, Term) or item.piece.kind != "word" or item.meaning not in _IN_STORY:
                    break
                words.append(item)
            if any(x.meaning is Cue.MEASURE or x.text in ("constant", "time") for x in words):
                yield from words


def _citation(sentence: Sequence[Item]) -> Iterator[Term]:
    for name, number in zip(sentence, sentence[2:]):
        is_cited = isinstance(number, Term) and number.piece.kind == "reference"
        if is_cited and isinstance(name, Term) and name.text.istitle():
            yield name


def is_about_form(sentence: Sequence[Item]) -> bool:
    """Whether a sentence only says how to write the answer, as "Your answer may depend on c" does."""
    terms = [x for x in sentence if isinstance(x, Term)]
    only_names = all(isinstance(x, Term) or ((formula := readable(x)) and formula.shape == "name") for x in sentence)
    is_idle = all(x.meaning in (*_IN_STORY, Cue.PRESENT, Cue.IF, Cue.AND, Cue.IDLE) for x in terms)
    return only_names and is_idle and any(stems(x.text) == ("answer",) for x in terms)


def story_in(sentences: Sequence[Sequence[Item]]) -> set[tuple[str, ...]]:
    """The stems of the unknown words that may be passed over, there and wherever the exercise repeats them."""
    found: list[Item] = []
    earlier: list[Item] = []
    has_subject = False
    for sentence in sentences:
        found += [*_lead_up(sentence, earlier), *_glosses(sentence), *_citation(sentence)]
        has_subject = has_subject or any(x.shape in SUBJECT_SHAPES for x in map(readable, sentence) if x)
        is_technical = any(isinstance(x, Term) and isinstance(x.meaning, Asked | Sets) for x in sentence)
        earlier = [] if has_subject else earlier if is_technical else [*earlier, *sentence]
    return {stems(x.text) for x in found if isinstance(x, Term) and x.meaning is None}
