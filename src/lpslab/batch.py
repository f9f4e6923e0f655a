"""Analyse many slab files, each into a row of a table."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lpslab._version import __version__
from lpslab.analysis.schedule import Analysis
from lpslab.checks import code_checks, overall
from lpslab.errors import InputError, LpslabError, OverloadedError, UnstableError
from lpslab.io.batch_table import Row
from lpslab.io.slab_file import loads, read_slab_text
from lpslab.model.interpretation import layout_of
from lpslab.report.hold_down import warnings_with_alarm
from lpslab.results.outcome import Outcome
from lpslab.results.settings import Settings
from lpslab.runtime.runner import Runner

# A row with one of these statuses has bounds.
BRACKETED = ("converged", "decided", "not converged")
_TRIED_AGAIN = ("bad input", "failed")  # A rerun never skips a row with one of these statuses.
_STATUS = {InputError: "bad input", UnstableError: "unstable", OverloadedError: "overloaded"}


@dataclass(frozen=True)
class SlabJob:
    """One slab to analyse. It carries the file's text, so a cluster needs no shared disk."""

    name: str
    text: str
    settings: Settings
    read_error: str = ""

    @classmethod
    def from_file(cls, path: Path, name: str, settings: Settings) -> "SlabJob":
        """A file that cannot be read still makes a job, so that it gets a row."""
        try:
            return cls(name, read_slab_text(path), settings)
        except InputError as error:
            return cls(name, "", settings, read_error=str(error))

    @property
    def fingerprint(self) -> str:
        """A hash of all that the result depends on.

        It starts with a letter, so that a spreadsheet does not take it for a number.
        """
        until = () if self.settings.until == "gap" else (self.settings.until,)
        made_of = repr((self.text, self.settings, __version__, *until)).encode()
        return "f" + hashlib.sha256(made_of).hexdigest()[:20]

    def is_done(self, row: Row | None) -> bool:
        """Whether this row of an earlier run already answers the job."""
        if row is None or (row["status"] in BRACKETED and not row.get("overall")):
            return False  # An older release gave no verdict on the whole slab.
        return row["fingerprint"] == self.fingerprint and row["status"] not in _TRIED_AGAIN


def rows(jobs: Iterable[SlabJob], runner: Runner) -> Iterator[Row]:
    """Yield a row for each job, as it ends."""
    for job, future in runner.run(row_of, jobs):
        try:
            row = future.result()
        except LpslabError as error:  # A cluster's worker has refused the job.
            row = _row(job, status="failed", message=str(error))
        except Exception as error:  # A cluster's worker may have died, for example.
            row = _row(job, status="failed", message=f"{type(error).__name__}: {error}")
        yield row


def row_of(job: SlabJob) -> Row:
    """Analyse one slab. If that fails, the row says why."""
    row = _row(job)
    try:
        if job.read_error:
            raise InputError(job.read_error)
        slab = loads(job.text)
        row.update(title=slab.title, units=slab.units)
        outcome = Analysis(layout_of(slab), job.settings, None).solve(None)
        return row | _result_cells(outcome.as_asked())
    except LpslabError as error:
        return row | {"status": _STATUS.get(type(error), "failed"), "message": str(error)}


def _row(job: SlabJob, **cells: object) -> Row:
    return {"file": job.name, "fingerprint": job.fingerprint, **cells}


def _result_cells(outcome: Outcome) -> Row:
    lower, upper = outcome.bounds
    worst = max(
        code_checks(outcome).worst().values(), key=lambda each: each.utilisation, default=None
    )
    unconverged = "not converged" if outcome.fell_short else "decided"
    return {
        "status": "converged" if outcome.converged else unconverged,
        "lower": lower,
        "upper": upper,
        "gap": outcome.gap,
        "verdict": outcome.verdict,
        "governing": outcome.governing.loads.name,
        "triangles": outcome.governing.triangles,
        "seconds": round(outcome.seconds, 1),
        "message": " ".join(warnings_with_alarm(outcome)),
        "without_hold_down": outcome.without_hold_down,
        "overall": overall(outcome),
        "worst_check": f"{worst.check}: {worst.where}" if worst else "",
        "utilisation": worst.utilisation if worst else None,
    }
