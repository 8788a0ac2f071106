"""Where the time of `str(sr.inverse_laplace(text))` goes."""

import statistics
import time
from itertools import pairwise

from symresp.parsing.formulas import parse_transform
from symresp.printing.results.signals import statement_of
from symresp.printing.style import PLAIN
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of

NAMES = ("text to tree", "tree to transform", "partial fractions", "choice of form", "tree to text")


def _seconds(text):
    marks = [time.process_time()]

    def marked(result):
        marks.append(time.process_time())
        return result

    scope = Scope()
    node = marked(parse_transform(text))
    y = marked(exact_signal(transform_of(node, scope), scope.context))
    marked([term.blocks for term in y.terms])
    statement = marked(statement_of(y, PLAIN))
    marked(str(statement))
    return [after - before for before, after in pairwise(marks)]


def shares(texts):
    """Of each stage, by its median, so that a pause to collect garbage does not count."""
    runs = map(_seconds, texts)
    medians = [statistics.median(stage) for stage in zip(*runs)]
    return [median / sum(medians) for median in medians]
