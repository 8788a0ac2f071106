"""Changes to a valid text whose effect is known beforehand. SYMRESP_TEXTS sets the count of each sort of text."""

import os
import random
import re

import pytest

import symresp as sr
from symresp import doubts
from tests.parsing.texts import NOTATIONS, READERS, Writer

SEEDS = range(int(os.environ.get("SYMRESP_TEXTS", "9")))
REFUSED, WARNED = "refused", "warned"
NAMES = [
    *("x y", "v i", "q p", "w z", "θ φ", "y_1 y_2", "x1 x2", "v_C i_L", "v_{C_1} v_{C_2}", "i_{L1} i_{L2}", "T Q"),
    *(r"\theta \phi", "v_{out} v_{in}", r"y_{\text{a}} y_{\text{b}}", "u v", "a b", "f g", "h r", "N P", "c_A c_B"),
]
WORDS = """Consider Find Evaluate Obtain Sketch Given Suppose Now Next Here Thus Hence Then Note Hint Solution Answer
    Model Circuit Spring Tank Input Output Response Signal System Forcing Voltage Current Displacement Motion Example
    exactly approximately only again also too instead below above first last always never numerically graphically
    volts amperes seconds metres units marks cont etc resp ibid proof done end stop yes not nonlinear stable steady
    transient causal periodic constant constants cast best test text list next last fast rest east exit yet set
    sin's sent tent tint tax day any why way try say use due per via non one two six ten new old big low top all out
    of to is be on in or if so we no up do Soit Sea Resolver Lösen donde mit und avec pour""".split()
BEFORE = ["17. ", "3) ", "(c) ", "(iv) ", "b) ", "a. ", "(2) ", "2.3.4 ", "4.1. ", "Q3. ", "#5 ", "Problem 2. "]
BEFORE += ["[3] ", "(B) ", "A. ", "(m) ", "5.\n", "7.\t", "2(a) ", "II. ", "* ", "• ", r"\item "]
AFTER = [" (7)", r" \qquad (7)", "   (2.3)", " ... (1)", " [5 marks]", " (3 points)", "\n(4)", r" \tag{3}", " [2]"]
AFTER += [" (a)", " (ii)", r" \quad (*)", " (4b)", ". (7)", " 7"]

sorts = pytest.mark.parametrize("sort", READERS)


def outcome(sort, text):
    with doubts.collected() as messages:
        try:
            result = READERS[sort](text)
        except sr.SymrespError:
            return REFUSED
    return WARNED if messages else result


def written(sort, seed, names="y x"):
    """The text in a notation and a layout that the seed chooses."""
    notation = random.Random(seed).choice(NOTATIONS)
    return getattr(Writer(seed, notation, tuple(names.split()), layout_seed=seed), sort)()


def wanted(sort, seed):
    """The result of the text in a program's notation, in which every operator and bracket is written."""
    return READERS[sort](getattr(Writer(seed), sort)())


@sorts
def test_another_notation_or_layout_reads_the_same(sort):
    texts = {seed: written(sort, seed) for seed in SEEDS}
    assert [text for seed, text in texts.items() if outcome(sort, text) != wanted(sort, seed)] == []


@pytest.mark.parametrize("sort", ["equation", "switched", "boundary", "system", "recurrence"])
def test_other_letters_give_the_same_values_or_a_refusal(sort):
    texts = {seed: written(sort, seed, random.Random(seed).choice(NAMES)) for seed in SEEDS}
    assert [text for seed, text in texts.items() if outcome(sort, text) not in (REFUSED, wanted(sort, seed))] == []


@sorts
def test_words_and_numbering_never_change_a_result_in_silence(sort):
    silent = []
    for seed in SEEDS:
        chance, text, known = random.Random(seed), written(sort, seed), (REFUSED, WARNED, wanted(sort, seed))
        word, before, after = chance.choice(WORDS), chance.choice(BEFORE), chance.choice(AFTER)
        for inner in (text, f"${text}$") if "$" not in text else (text,):
            changed = [f"{word} {inner}", f"{inner} {word}", before + inner, inner + after]
            silent += [x for x in changed if outcome(sort, x) not in known]
    assert silent == []


@sorts
def test_every_number_counts(sort):
    ignored = []
    for seed in SEEDS:
        text, original = written(sort, seed), wanted(sort, seed)
        numbers = [x for x in re.finditer("[0-9]+", text) if not re.search("0 < t < $", text[: x.start()])]
        numbers = [x for x in numbers if not text[x.end() :].startswith(" < t < ")]
        number = random.Random(seed).choice(numbers)
        changed = f"{text[: number.start()]}{int(number[0]) + 1}{text[number.end() :]}"
        if outcome(sort, changed) == original and sort not in ("pieces", "switched"):  # a piece may hide another
            ignored.append(changed)
    assert ignored == []


@pytest.mark.parametrize("sort", [sort for sort in READERS if sort != "matrix"])
def test_what_is_printed_reads_as_the_same(sort):
    for seed in SEEDS[: len(SEEDS) // 3]:
        results = wanted(sort, seed)
        for result in results if isinstance(results, list) else [results]:
            read = (
                sr.sequence
                if isinstance(result, sr.Sequence)
                else sr.signal
                if isinstance(result, sr.Signal)
                else sr.tf
            )
            assert read(result.format(exact=True)) == result == read(sr.latex(result, exact=True))
