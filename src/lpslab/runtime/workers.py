"""Run functions in worker processes.

HiGHS prints from C and cannot be stopped at once, and Triangle ends the process when it fails.
In a worker neither can harm the caller.

The standard process pools do not serve. In `concurrent.futures` and in loky, a running call
cannot be cancelled, and the death of one process breaks the pool and fails every other call. Here
one solve must be killed at the time limit while the rest go on. Besides, `concurrent.futures`
either forks a caller that may have threads, or imports the caller's script again, which would then
need a `__main__` guard. A loky pool for each call would avoid both faults, but would still need
the limit, the reuse, the silencing and the forked start that make up most of this code.
"""

import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import count
from typing import Any

from lpslab.errors import LpslabError
from lpslab.runtime.pool import POOL
from lpslab.runtime.process import Worker
from lpslab.runtime.service import Call, as_lpslab_error

# Seconds between looks at the clock. Every wait is cut into such steps, also because Ctrl-C does
# not interrupt a wait for a lock on Windows.
TICK = 0.05
GRACE = 0.5  # seconds, or about what it costs to start a worker in place of one that is killed

_this_thread = threading.local()


def call(function: Call) -> Any:
    """Return the result of one call, however long it takes, or raise its error."""
    [(_, result)] = run([function], lambda: True)
    if isinstance(result, LpslabError):
        raise result
    return result


def attempt(function: Call, go_on: Callable[[], bool]) -> Any:
    """Return the result of one call, or None if it fails or `go_on()` turns false first."""
    with CallGroup([function]) as group:
        return group.only(go_on)


def run(calls: Sequence[Call], go_on: Callable[[], bool]) -> Iterator[tuple[int, Any]]:
    """Run the calls side by side, and yield as `CallGroup.results` does."""
    with CallGroup(calls) as group:
        yield from group.results(go_on)


def in_pairs(calls: Sequence[Call], go_on: Callable[[], bool]) -> Iterator[Any]:
    """Run the calls two at a time, and yield their results in order while `go_on()` holds.

    The result of a call that failed is its LpslabError.
    """
    for first in range(0, len(calls), 2):
        pair = calls[first : first + 2]
        results = dict(run(pair, go_on))
        if len(results) < len(pair):
            return
        yield from (results[k] for k in range(len(pair)))


def warm_up(count: int = 2) -> None:
    """Start workers now, so that they load their libraries while the caller goes on."""
    POOL.fill(count, Worker.spawn)


def fork(count: int) -> None:
    """Start workers as copies of this process.

    It is quicker than `warm_up`, but safe only in a program that has run no thread or solver.
    """
    POOL.fill(count, Worker.fork)


def interrupt_on(event: threading.Event) -> None:
    """Make this thread's waits for workers raise KeyboardInterrupt once `event` is set.

    Ctrl-C reaches only the main thread, which can pass it on to the others in this way.
    """
    _this_thread.interrupt = event


def _raise_if_interrupted() -> None:
    event = getattr(_this_thread, "interrupt", None)
    if event is not None and event.is_set():
        raise KeyboardInterrupt


class CallGroup(AbstractContextManager):
    """Calls that run side by side. On leaving the context, those that have not ended are killed."""

    def __init__(self, calls: Sequence[Call]) -> None:
        self._ended: queue.SimpleQueue[_CallThread] = queue.SimpleQueue()
        self._pending: list[_CallThread] = []
        self._numbers = count()
        for each in calls:
            self.add(each)

    def add(self, function: Call) -> int:
        """Start one more call, and return its index."""
        thread = _CallThread(next(self._numbers), function, self._ended)
        self._pending.append(thread)
        thread.start()
        return thread.index

    def abandon(self) -> None:
        """Give up the calls that have not ended. One that ends very soon keeps its worker alive."""
        for thread in self._pending:
            timer = threading.Timer(GRACE, thread.cancel)
            timer.daemon = True
            timer.start()
        self._pending = []

    def results(self, go_on: Callable[[], bool]) -> Iterator[tuple[int, Any]]:
        """Yield each call's index and result as it ends, for as long as `go_on()` holds.

        The result of a call that failed is its LpslabError.
        """
        while self._pending and (go_on() or not self._ended.empty()):
            _raise_if_interrupted()
            try:
                thread = self._ended.get(timeout=TICK)
            except queue.Empty:
                continue
            self._pending.remove(thread)
            yield thread.index, thread.result

    def only(self, go_on: Callable[[], bool]) -> Any:
        """Return the result of a group of one call, or None if it fails or is stopped."""
        for _, result in self.results(go_on):
            if not isinstance(result, LpslabError):
                return result
        return None

    def __exit__(self, *_: object) -> None:
        for thread in self._pending:
            thread.cancel()


class _CallThread(threading.Thread):
    """A thread that waits for a free worker, has it make one call, and gives it back.

    The worker goes back as soon as the call ends, whether or not anyone reads the result. So no
    worker is held by something that waits for another, and a full pool cannot deadlock.
    """

    def __init__(self, index: int, function: Call, ended: "queue.SimpleQueue[_CallThread]") -> None:
        super().__init__(daemon=True)
        self.index = index
        self.result: Any = None
        self._function = function
        self._ended = ended
        self._worker: Worker | None = None
        self._cancelled = False
        self._guard = threading.Lock()  # A worker must not be killed once it has been given back.

    def run(self) -> None:
        try:
            with POOL.borrow() as worker:
                self.result = self._call_on(worker)
        except Exception as error:
            self.result = as_lpslab_error(error)
        self._ended.put(self)

    def cancel(self) -> None:
        """Kill the call if it is running, and keep it from starting if it is not."""
        with self._guard:
            self._cancelled = True
            if self._worker is not None:
                self._worker.kill()

    def _call_on(self, worker: Worker) -> Any:
        with self._guard:
            if self._cancelled:
                return None
            self._worker = worker
        try:
            return worker.ask(self._function)
        finally:
            with self._guard:
                self._worker = None
