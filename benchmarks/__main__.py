"""Print the tables of docs/performance.md. Give the names of parts, such as `text growth`, to run only those."""

import statistics
import sys
from functools import partial

from benchmarks import circuits, contestants, discrete, documents, large, margins, problems, stages, workloads
from benchmarks.timing import limited

OTHER_WORK = (*workloads.ALL, *large.ALL, *documents.ALL)


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def milliseconds(result):
    if isinstance(result, str):
        return result
    return f"{result * 1000:.3g}" if result < 0.9995 else f"{result * 1000:.0f}"


def times(ratio):
    return f"{ratio:.0f}×" if ratio >= 9.95 else f"{ratio:.2g}×"


def lead(ours, *peers):
    """How many times faster than the fastest peer whose answers are right; None if there is none."""
    seconds = [peer for peer in peers if isinstance(peer, float)]
    return min(seconds) / ours if seconds and isinstance(ours, float) else None


class Table:
    """Rows of times, ours first. The lead is on the fastest of the next `rivals` columns."""

    def __init__(self, columns, rivals=1):
        self.rivals = rivals
        self.leads = {}
        self.failed = False
        heading("input (ms)", *columns, "lead")

    def add(self, name, results):
        ours, *peers = results
        self.failed |= isinstance(ours, str)
        ratio = lead(ours, *peers[: self.rivals])
        if ratio:
            self.leads[name] = ratio
        row(name, *map(milliseconds, results), times(ratio) if ratio else "")

    def summarize(self, title, names):
        leads = [ratio for name, ratio in self.leads.items() if name in names]
        if leads:
            mean = statistics.geometric_mean(leads)
            print(f"\n{title}: geometric mean **{times(mean)}**, least {times(min(leads))}.")


def _middle(results):
    """The median of one tool's rounds, or what went wrong in one of them."""
    words = [result for result in results if isinstance(result, str)]
    return words[0] if words else statistics.median(results)


def _round(jobs, texts):
    return [contestants.judged(limited(partial(job, texts)), texts) for job in jobs]


def _inverse_laplace(jobs, rivals, rounds):
    """The tools take turns, as the speed of a machine drifts."""
    table = Table(jobs, rivals)
    for family in problems.transforms():
        found = [_round(jobs.values(), family.texts) for _ in range(rounds)]
        table.add(family.name, [_middle(results) for results in zip(*found)])
    return table


def text():
    jobs = {"symresp `str`": contestants.symresp_text, "Maxima": contestants.maxima_text, "Giac": contestants.giac_text}
    table = _inverse_laplace(jobs, rivals=2, rounds=3)
    table.summarize("Below order 40", [family.name for family in problems.transforms() if family.is_small])
    return table.failed


def profile():
    heading("input", *stages.NAMES)
    for family in problems.transforms():
        if family.name.startswith(("second order", "order 9", "order 5", "order 100")):
            row(family.name, *(f"{share * 100:.0f} %" for share in stages.shares(family.texts)))
    return False


def expr():
    contestants.load_lcapy()  # once, and not in each child
    jobs = {
        "symresp `.expr`": contestants.symresp_expr,
        "SymPy": contestants.sympy_expr,
        "lcapy": contestants.lcapy_expr,
    }
    table = _inverse_laplace(jobs, rivals=1, rounds=1)
    table.summarize("On SymPy", table.leads)
    return table.failed


def _discrete(title, jobs, families):
    table = Table(jobs)
    for name, members in families:
        table.add(name, [limited(partial(job, members)) for job in jobs.values()])
    table.summarize(title, table.leads)
    return table.failed


def recurrences():
    jobs = {"symresp `solve`": discrete.symresp_recurrence, "SymPy `rsolve`": discrete.sympy_recurrence}
    return _discrete("On `rsolve`", jobs, problems.recurrences().items())


def inverse_z():
    contestants.load_lcapy()
    jobs = {"symresp `inverse_z`": discrete.symresp_inverse_z, "lcapy": discrete.lcapy_inverse_z}
    return _discrete("On lcapy", jobs, [(family.name, family.texts) for family in problems.z_transforms()])


def netlists():
    contestants.load_lcapy()
    jobs = {"symresp `circuit`": circuits.symresp_circuit, "lcapy": circuits.lcapy_circuit}
    table = Table(jobs)
    for name, family in (circuits.FAMILIES | circuits.LONG_LADDER).items():
        table.add(name, [limited(partial(job, family)) for job in jobs.values()])
    table.summarize("On lcapy", circuits.FAMILIES)
    return table.failed


def margin():
    jobs = {
        "symresp, exact": margins.symresp_exact,
        "python-control": margins.python_control,
        "symresp, as floats": margins.symresp_floats,
    }
    return _discrete("On python-control", jobs, margins.LOOPS.items())


def other_work(jobs):
    failed = False
    heading("work", "result")
    for job in jobs:
        result = limited(job)
        failed |= isinstance(result, str)
        for cells in [(job.__name__, result)] if isinstance(result, str) else result:
            row(*cells)
    return failed


def main(chosen):
    """1 if one of our own answers is wrong or missing. What a peer does is only reported."""
    tables = (text, expr, recurrences, inverse_z, netlists, margin, profile)
    names = [part.__name__ for part in (*tables, *OTHER_WORK)]
    if not set(chosen) <= set(names):
        return f"the parts are: {' '.join(names)}"
    wanted = chosen or names
    failures = [table() for table in tables if table.__name__ in wanted]
    jobs = [job for job in OTHER_WORK if job.__name__ in wanted]
    if jobs:
        failures.append(other_work(jobs))
    return int(any(failures))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
