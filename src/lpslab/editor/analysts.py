"""Start analysts, pass on their events, and stop them.

Each analysis has a process of its own, so that it can be stopped at any point, and never makes the
server wait. The next one is always started ahead of time.
"""

import asyncio
import multiprocessing
import secrets
import shutil
import sys
import time
from collections.abc import AsyncGenerator
from contextlib import suppress
from multiprocessing import forkserver
from pathlib import Path
from typing import Any

from lpslab.editor import analyst
from lpslab.editor.messages import Event
from lpslab.runtime.service import PRELOADED

_TICK = 0.01  # seconds between looks for an event
_SECONDS_TO_END = 2.0  # An analyst ends its workers first, unless it takes longer than this.
_DIED = "the analysis process died, perhaps for lack of memory"


def _context() -> Any:
    """On Linux analysts start at once, as copies of a process that has loaded the libraries."""
    if sys.platform == "linux":
        context = multiprocessing.get_context("forkserver")
        libraries = ["lpslab.designing", "lpslab.in_service", "clarabel", *PRELOADED]
        context.set_forkserver_preload([analyst.__name__, *libraries])
        with suppress(OSError):  # The path of the temporary folder may be too long for a socket.
            forkserver.ensure_running()
            return context
    return multiprocessing.get_context("spawn")


class Analyst:
    """One process, which answers one request at a time."""

    def __init__(self, context: Any, scratch: Path) -> None:
        self.name = secrets.token_hex(8)
        self.stopped = False
        self._folder = scratch / self.name
        self._folder.mkdir()
        self._turn = asyncio.Lock()
        self._pipe, requests = context.Pipe()
        lifeline, self._lifeline = context.Pipe(duplex=False)
        self._process = context.Process(
            target=analyst.serve, args=(requests, lifeline, self._folder), daemon=True
        )
        self._process.start()
        requests.close()
        lifeline.close()

    async def ask(self, request: str, **arguments: Any) -> AsyncGenerator[Event, None]:
        """The events of one request. If the caller leaves before the last, the analyst stops."""
        async with self._turn:
            event: Event = {"event": ""}
            try:
                await asyncio.to_thread(self._pipe.send, (request, arguments))
                while event["event"] != "done" and not self.stopped:
                    if self._pipe.poll():
                        yield (event := self._pipe.recv())
                    else:
                        await asyncio.sleep(_TICK)
            except (EOFError, OSError):
                if not self.stopped:
                    yield {"event": "fault", "message": _DIED}
            finally:
                if event["event"] != "done":
                    self.stop()

    def stop(self) -> None:
        self.stopped = True
        self._lifeline.close()

    def clear_away(self, seconds: float) -> None:
        """Wait so long for it to end, and then make sure."""
        self._process.join(max(seconds, 0))
        if self._process.is_alive():
            self._process.kill()
            self._process.join()
        with suppress(OSError):
            self._pipe.close()
        shutil.rmtree(self._folder, ignore_errors=True)


class Analysts:
    """At most one for each job, such as "analyse" or "design", and a spare."""

    def __init__(self, scratch: Path) -> None:
        self._context, self._scratch = _context(), scratch
        self._at_work: dict[str, Analyst] = {}
        self._leaving: list[tuple[Analyst, float]] = []  # each with the time by which to be gone
        self._spare = Analyst(self._context, scratch)

    def new(self, job: str) -> Analyst:
        """A fresh analyst, in place of the one that had this job."""
        now = time.monotonic()
        if last := self._at_work.get(job):
            last.stop()
            self._leaving.append((last, now + _SECONDS_TO_END))
        while self._leaving and self._leaving[0][1] < now:
            self._leaving.pop(0)[0].clear_away(0)
        self._at_work[job], self._spare = self._spare, Analyst(self._context, self._scratch)
        return self._at_work[job]

    def named(self, name: str) -> Analyst | None:
        return next((a for a in self._at_work.values() if a.name == name and not a.stopped), None)

    def stop(self) -> None:
        for each in (*self._at_work.values(), self._spare):
            each.stop()

    def close(self) -> None:
        self.stop()
        end = time.monotonic() + _SECONDS_TO_END
        for each in (*self._at_work.values(), self._spare, *(a for a, _ in self._leaving)):
            each.clear_away(end - time.monotonic())
