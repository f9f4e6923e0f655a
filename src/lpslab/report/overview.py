"""What the summary leads with, in pieces that another program can lay out."""

from typing import Any

from lpslab.checks import overall
from lpslab.report import summary
from lpslab.report.checks import remedies
from lpslab.report.checks.verdict import bending_row, scope, verdict_table, whole_verdict
from lpslab.report.ground import caution
from lpslab.report.hold_down import remark, warnings_with_alarm
from lpslab.report.work_table import overestimates
from lpslab.results.outcome import Outcome


def overview(outcome: Outcome, checks: bool) -> dict[str, Any]:
    """Without `checks`, a slab that has a section gets no verdict on the whole."""
    governing = outcome.governing
    bending: dict[str, Any] = {
        "overall": None,
        "if_held_down": outcome.relies_on_hold_down,
        "headline": summary.verdict(outcome),
        "load_factor": summary.bracket_text(outcome),
        "gap": summary.percent(outcome.gap),
        "table": [bending_row(outcome)],
        "figures": summary.answer_table(outcome).rows[1:],
        "notes": _said(summary.convergence(outcome), remark(outcome), summary.fans(governing))
        + overestimates(governing.yield_lines, *governing.bounds),
        "warnings": warnings_with_alarm(outcome) + _said(caution(governing)),
    }
    if outcome.layout.slab.section is None:
        return bending | {"overall": overall(outcome), "notes": [*bending["notes"], scope(outcome)]}
    if not checks:
        return bending
    return bending | {
        "overall": overall(outcome),
        "headline": whole_verdict(outcome),
        "table": verdict_table(outcome).rows,
        "notes": [
            *remedies.sentences(outcome),
            summary.verdict(outcome),
            *bending["notes"],
            scope(outcome),
        ],
    }


def _said(*sentences: str) -> list[str]:
    return list(filter(None, sentences))
