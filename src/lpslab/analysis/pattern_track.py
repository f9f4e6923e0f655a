"""The search for a yield-line pattern, run a cycle at a time beside the rounds of the bounds."""

import time
from collections.abc import Callable
from functools import partial

from lpslab.analysis.lanes import Job
from lpslab.analysis.pattern_rounds import FoundPattern, PatternProgress, first_cycle, next_cycle
from lpslab.errors import LpslabError
from lpslab.mesh.loaded_slab import LoadedSlab

SECONDS = 0.35, 0.0012  # A cycle takes about the first, and the second for each triangle of a mesh.


class PatternTrack:
    """With no `detail`, the search is over from the start."""

    def __init__(self, problem: LoadedSlab, detail: str | None, triangles: int) -> None:
        self.best: FoundPattern | None = None
        self.busy = False
        self.seconds = 0.0  # that the last cycle took
        self._problem = problem
        self._work = SECONDS[0] + SECONDS[1] * triangles
        self._next = partial(first_cycle, problem, detail) if detail else None

    @property
    def is_over(self) -> bool:
        return self._next is None

    def stop(self) -> None:
        self._next = None

    def job(self, after_cycle: Callable[[], None]) -> Job | None:
        if self.busy or self._next is None:
            return None
        self.busy = True
        return Job(self._next, partial(self._end, time.monotonic(), after_cycle), self._work)

    def _end(
        self, started: float, after_cycle: Callable[[], None], found: PatternProgress | LpslabError
    ) -> None:
        self.busy, self._next = False, None
        self.seconds = time.monotonic() - started
        if isinstance(found, PatternProgress):
            self.best = found.best
            if found.search:
                self._next = partial(next_cycle, self._problem, found)
        after_cycle()
