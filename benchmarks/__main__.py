"""Print the tables of docs/performance.md. Give names such as `symresp_text growth` to run only those."""

import json
import statistics
import sys
from functools import partial
from pathlib import Path

from benchmarks import contestants, workloads
from benchmarks.timing import limited

COLUMNS = {
    "symresp `.expr`": contestants.symresp_expr,
    "SymPy": contestants.sympy_expr,
    "lcapy": contestants.lcapy_expr,
    "symresp `str`": contestants.symresp_text,
    "Maxima": contestants.maxima_text,
    "Giac": contestants.giac_text,
}


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def lead(ours, *peers):
    """How many times faster than the fastest peer with a right answer."""
    times = [x for x in peers if isinstance(x, float)]
    return min(times) / ours if times and isinstance(ours, float) else None


def main(chosen):
    failed, leads = False, []
    row("input (ms)", *COLUMNS, "lead on SymPy", "lead on Maxima, Giac")
    row(*["---"] * (len(COLUMNS) + 3))
    for case in json.loads(Path(__file__).with_name("inputs.json").read_text()):
        jobs = [job if not chosen or job.__name__ in chosen else None for job in COLUMNS.values()]
        results = [limited(partial(job, case["transform"])) if job else "" for job in jobs]
        ratios = lead(*results[:2]), lead(*results[3:])
        leads += filter(None, ratios[:1])
        failed |= any(isinstance(x, str) and x for x in (results[0], results[3]))
        cells = (x if isinstance(x, str) else f"{x * 1000:.3g}" if x < 1 else f"{x * 1000:.0f}" for x in results)
        row(case["name"], *cells, *("" if x is None else f"{x:.0f}×" if x > 20 else f"{x:.2g}×" for x in ratios))
    if leads:
        print(f"\nOn SymPy: geometric mean **{statistics.geometric_mean(leads):.0f}×**, least {min(leads):.0f}×.\n")
    row("work", "result")
    row("---", "---")
    for job in workloads.ALL:
        if not chosen or job.__name__ in chosen:
            result = limited(job, 300)
            failed |= isinstance(result, str)
            for cells in [(job.__name__, result)] if isinstance(result, str) else result:
                row(*cells)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
