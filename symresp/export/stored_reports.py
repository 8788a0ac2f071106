"""The JSON of results that report on a signal or a system: verdicts, metrics, jumps and controllers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict

from symresp.checking.verdict import Finding, Line, Verdict
from symresp.checking.working.lines import WorkVerdict
from symresp.design.controllers import Tracking
from symresp.design.step_table import StepInfo
from symresp.export.exact_data import expect, scalar_text
from symresp.export.stored_kind import Data, stored_kind
from symresp.model.jumps import JumpRow
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_explicit
from symresp.signals.jumps import Jumps
from symresp.syntax import tree


def _write_verdict(verdict: Verdict, style: Style) -> Data:
    data = asdict(verdict)
    if isinstance(verdict, WorkVerdict):
        return data | {"first_wrong": verdict.first_wrong}
    return {key: value for key, value in data.items() if key != "lines"}


def _read_findings(data: Mapping[str, object]) -> tuple[Finding, ...]:
    return tuple(Finding(**finding) for finding in expect(data["findings"], list))


def _read_verdict(data: Mapping[str, object]) -> Verdict:
    findings = _read_findings(data)
    lines = tuple(Line(**{**line, "findings": _read_findings(line)}) for line in expect(data.get("lines", []), list))
    satisfies = None if data["satisfies_equation"] is None else expect(data["satisfies_equation"], bool)
    complete, missing = expect(data.get("complete", True), bool), expect(data.get("missing", ""), str)
    verdict, reason = expect(data["verdict"], str), expect(data["reason"], str)
    return (WorkVerdict if lines else Verdict)(verdict, reason, findings, satisfies, complete, missing, lines)


def write_metrics(info: StepInfo) -> Data:
    """The keys of step metrics."""
    values: Data = {}
    for metric in model_of(info).metrics:
        formula = None if metric.tree is None else to_explicit(metric.tree)
        values[metric.name] = metric.number if isinstance(metric.number, float) else formula
    return {"metrics": values, "reasons": info.reasons}


def _write_jump(row: JumpRow) -> Data:
    return {
        "name": row.name,
        "order": row.order,
        "before": to_explicit(tree.add([row.rest, scalar_tree(row.before)])),
        "after": to_explicit(tree.add([row.rest, scalar_tree(row.after)])),
        "impulses": [[order, scalar_text(weight)] for order, weight in row.impulses],
    }


def write_jumps(jumps: Jumps) -> Data:
    """The keys of a table of jumps."""
    table = model_of(jumps)
    return {"time": scalar_text(table.time), "rows": list(map(_write_jump, table.rows))}


def write_tracking(tracking: Tracking) -> Data:
    """The keys of an optimal controller."""
    optimum = model_of(tracking)
    return {"coefficients": list(map(scalar_text, reversed(optimum.coefficients))), "cost": scalar_text(optimum.cost)}


VERDICT = stored_kind("verdict", Verdict, _write_verdict, _read_verdict)
