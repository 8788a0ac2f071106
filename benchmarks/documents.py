"""Proofreading a book that is written here, with known slips, at two lengths."""

import random
import resource
import tempfile
from functools import partial
from pathlib import Path

import symresp as sr
from benchmarks.timing import duration, limited

_PROSE = (
    "The response $y(t)$ of a system with $n$ poles is a sum of modes, each of which decays where $\\Re p < 0$. "
    "We return to this in a later chapter, where the input $x(t)$ is periodic.\n\n"
)
_PAGE = r"""\section{Page NUMBER}
PROSE
\[ \Lap{t e^{-<a>t}} = \frac{1}{(s + <a>)^2} \]
\begin{example}
Solve $y'' + <sum>y' + <product>y = 0$ with $y(0) = 0$ and $y'(0) = <gap>$.
\end{example}
\begin{solution}
The transformed equation is $s^2 Y - <gap> + <sum>sY + <product>Y = 0$, so
\begin{align*}
Y &= \frac{<gap>}{(s + <a>)(s + <b>)} \\
  &= \frac{1}{s + <a>} - \frac{1}{s + <b>}.
\end{align*}
Hence $y = e^{-<a>t} - e^{-<last>t}$.
\end{solution}
\begin{exercise}
Find the inverse transform of $\frac{s}{s^2 + <square>}$.
\end{exercise}
\begin{solution} $\cos <a>t$ \end{solution}
"""


def _page(draw, number):
    """Every tenth page has a slip in its last line."""
    a, gap = draw.randint(2, 99), draw.randint(1, 99)
    b = a + gap
    values = {
        "a": a,
        "b": b,
        "gap": gap,
        "sum": a + b,
        "product": a * b,
        "square": a * a,
        "last": b + (number % 10 == 0),
    }
    text = _PAGE.replace("NUMBER", str(number)).replace("PROSE", _PROSE * 10)
    for name, value in values.items():
        text = text.replace(f"<{name}>", str(value))
    return text


def _usage():
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]


def _cost(pages):
    """CPU seconds of all processes, and the peak megabytes of the largest."""
    draw = random.Random(pages)
    text = r"\newcommand{\Lap}[1]{\mathcal{L}\{#1\}}" + "".join(_page(draw, number) for number in range(pages))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.tex")
        path.write_text(text)
        before, counts, after = _usage(), sr.proofread(path).counts, _usage()
    if (counts.wrong, counts.proved) != (pages // 10, 6 * pages - pages // 10):
        raise AssertionError(counts)
    seconds = sum(new.ru_utime + new.ru_stime - old.ru_utime - old.ru_stime for old, new in zip(before, after))
    return seconds, max(usage.ru_maxrss for usage in after) / 1024


def proofreading():
    costs = [limited(partial(_cost, pages), 600) for pages in (50, 500)]
    if words := [cost for cost in costs if isinstance(cost, str)]:
        return words[0]
    work = (
        "`proofread`, 50 and 500 pages of six judged formulas; CPU of all processes, and memory with the peers loaded"
    )
    shown = " and ".join(f"{duration(seconds)}, {megabytes:.0f} MB" for seconds, megabytes in costs)
    return [(work, f"{shown}: **{costs[1][0] / costs[0][0]:.1f}×**")]


ALL = (proofreading,)
