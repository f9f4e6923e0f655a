"""lpslab batch: analyse many slabs into one CSV file."""

import glob
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path

from lpslab import batch
from lpslab.batch import SlabJob
from lpslab.cli import status
from lpslab.io.batch_table import BatchTable, Row
from lpslab.io.slab_file import slab_files
from lpslab.report.checks.figures import used
from lpslab.report.hold_down import HEADING
from lpslab.report.text import counted, printable
from lpslab.results.settings import Settings
from lpslab.rounding import down, up
from lpslab.runtime.cluster import on_cluster
from lpslab.runtime.runner import Runner, on_this_machine


def run(args: Namespace) -> int:
    """Analyse the slabs that have no row yet, or have changed, and print a tally of them all."""
    settings = Settings(args.gap, args.time_limit, solver=args.solver, until=args.until)
    table = BatchTable(args.out)
    paths = {_row_name(path, args.out): path for path in _slab_paths(args.paths)}
    jobs = [SlabJob.from_file(path, name, settings) for name, path in paths.items()]
    waiting = [job for job in jobs if args.force or not job.is_done(table.get(job.name))]
    with _runner(args) as runner:
        _record(batch.rows(waiting, runner), len(waiting), table)
    saved = table.save() if table.has_spare_file else table.path
    rows = list(filter(None, (table.get(job.name) for job in jobs)))
    statuses = Counter(str(row["status"]) for row in rows)
    print(printable(f"{saved}: {_tally(statuses, skipped=len(jobs) - len(waiting))}"))
    verdicts = Counter(str(row["overall"]) for row in rows if row.get("overall"))
    if set(verdicts) - {"bending only"}:
        print(f"Overall: {', '.join(f'{count} {name}' for name, count in verdicts.items())}.")
    if saved != table.path:
        _tell(f"To bring {table.path} up to date, close it and run this command again.")
    if "bad input" in statuses:
        return status.BAD_INPUT
    if not set(statuses) <= set(batch.BRACKETED):
        return status.FAILURE
    all_right = all(status.is_all_right(row["overall"], row["verdict"]) for row in rows)
    return status.NOT_PASSED if args.strict and not all_right else status.SUCCESS


def _slab_paths(arguments: list[Path]) -> Iterator[Path]:
    for argument in arguments:
        for path in _expand_wildcards(argument):
            if path.is_dir():
                yield from slab_files(path)
            else:
                yield path


def _expand_wildcards(path: Path) -> list[Path]:
    """Expand * and ?, which the shells of Windows leave to the program.

    Brackets stand for themselves. A name that matches nothing is kept, to be reported as missing.
    """
    if path.exists():
        return [path]
    pattern = str(path).replace("[", "[[]")
    matches = glob.glob(pattern)  # noqa: PTH207, as Path.glob refuses an absolute pattern
    return sorted(map(Path, matches)) or [path]


def _row_name(path: Path, table: Path) -> str:
    """Name a slab file from the table's folder, so that a rerun from anywhere finds its row."""
    try:
        return Path(os.path.relpath(path, table.parent)).as_posix()
    except ValueError:  # It is on another drive.
        return path.absolute().as_posix()


def _runner(args: Namespace) -> AbstractContextManager[Runner]:
    if args.scheduler:
        return on_cluster(args.scheduler, _tell)
    return on_this_machine(args.jobs)


def _record(rows: Iterable[Row], total: int, table: BatchTable) -> None:
    """Save and show each row as it comes, so that an interruption loses little."""
    last_saved = table.path
    for count, row in enumerate(rows, 1):
        table.add(row)
        saved = table.save()
        _tell(f"[{count}/{total}] {row['file']}: {_describe(row)}")
        if saved not in (table.path, last_saved):
            _tell(f"{table.path} is open in another program. Until it is closed, see {saved}.")
        last_saved = saved


def _describe(row: Row) -> str:
    lower, upper = row.get("lower"), row.get("upper")
    if not (isinstance(lower, float) and isinstance(upper, float)):
        return f"{row['status']}: {row['message']}"
    text = f"{down(lower)} to {up(upper)}, {row['verdict']}, {row['status']}"
    if row["overall"] != "bending only":
        text += f"; overall {str(row['overall']).upper()}"
    if isinstance(utilisation := row["utilisation"], float) and utilisation > 1:
        text += f" ({row['worst_check']}, {used(utilisation)})"
    without_hold_down = row["without_hold_down"]
    if isinstance(without_hold_down, float) and str(row["message"]).startswith(HEADING):
        text += f"; HOLD-DOWN NEEDED (without it, at most {up(without_hold_down)})"
    return text


def _tally(statuses: Counter[str], skipped: int) -> str:
    counts = ", ".join(f"{count} {name}" for name, count in statuses.items())
    text = f"{counted(statuses.total(), 'slab')}: {counts}."
    if skipped:
        text += f" {skipped} unchanged, and not run again."
    return text


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr)
