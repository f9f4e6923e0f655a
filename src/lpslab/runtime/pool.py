"""Keep workers for the next call, and limit how many there are."""

import atexit
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lpslab.runtime.process import Worker

# An analysis keeps two workers busy. The third stands in for one that is abandoned.
WORKERS_PER_ANALYSIS = 3


class WorkerPool:
    """At most `limit` workers, busy or idle, which all threads share."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.forget()

    def forget(self) -> None:
        """Start empty, and end no worker. A forked child must not touch its parent's workers."""
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()
        self._given_back = threading.Condition(self._lock)

    def fill(self, count: int, start: Callable[[], Worker]) -> None:
        """Start workers until `count` are idle, or the limit is reached."""
        with self._lock:
            while len(self._idle) < min(count, self.limit - len(self._busy)):
                self._idle.append(start())

    @contextmanager
    def borrow(self) -> Iterator[Worker]:
        """Lend a worker, after waiting for one if all are busy."""
        worker = self._take()
        try:
            yield worker
        finally:
            self._give_back(worker)

    def close_idle(self) -> None:
        """End the workers that are not in use."""
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        """End all the workers, including any that are still at a call that was abandoned."""
        with self._lock:
            for worker in self._busy:
                worker.kill()
        self.close_idle()

    def _take(self) -> Worker:
        with self._lock:
            self._given_back.wait_for(lambda: len(self._busy) < self.limit)
            try:
                worker = self._living_idle_worker() or Worker.spawn()
            except Exception:
                self._given_back.notify()  # The place is still free, for the next in line.
                raise
            self._busy.add(worker)
            return worker

    def _living_idle_worker(self) -> Worker | None:
        while self._idle:
            worker = self._idle.pop(0)
            if worker.alive:
                return worker
            worker.close()
        return None

    def _give_back(self, worker: Worker) -> None:
        with self._lock:
            self._busy.discard(worker)
            self._given_back.notify()
            if worker.alive:
                self._idle.append(worker)
            else:
                worker.close()


POOL = WorkerPool(WORKERS_PER_ANALYSIS * (os.cpu_count() or 1))
atexit.register(POOL.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=POOL.forget)
