"""Keep two cores busy: whenever a job ends, its result is taken in and another job is chosen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lpslab.runtime import workers

LANES = 2


@dataclass(frozen=True, eq=False)
class Job:
    """A call for a worker, and what to do with its result, or with its error."""

    call: workers.Call
    keep: Callable[[Any], None]
    work: float  # the seconds that it is expected to take, on a typical core


def run_jobs(
    choose: Callable[[], Job | None], is_done: Callable[[], bool], go_on: Callable[[], bool]
) -> None:
    """Run jobs until `is_done()`, or there are none left, or `go_on()` turns false.

    Results are taken in the order in which the jobs are expected to end, whichever really ends
    first. So the same slab gets the same bounds on every run, unless time runs short.
    """
    due: dict[int, tuple[float, Job]] = {}
    ended: dict[int, Any] = {}
    now = 0.0
    with workers.CallGroup([]) as group:
        while not is_done():
            while len(due) < LANES and go_on() and (job := choose()):
                due[group.add(job.call)] = now + job.work, job
            if not due:
                return
            first = min(due, key=lambda index: due[index][0])
            results = group.results(go_on)
            while first not in ended and (answer := next(results, None)):
                ended.update([answer])
            if not ended:
                return
            first = first if first in ended else next(iter(ended))
            now, job = due.pop(first)
            job.keep(ended.pop(first))
        group.abandon()
