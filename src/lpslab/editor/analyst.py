"""What runs in an analyst: a process that analyses or designs one text, through the public API.

It answers each request with some events, and then with "done". Its result stays with it, for the
layers and the exports that are asked for later.
"""

import base64
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import lpslab
from lpslab.editor.layers import Layers
from lpslab.editor.messages import Event, fault
from lpslab.report.summary import percent
from lpslab.rounding import down, up
from lpslab.runtime import workers
from lpslab.runtime.pool import POOL, WORKERS_PER_ANALYSIS

# Each export's file name after the slab's, and the method of a result that writes it.
EXPORTS = {
    "report": ("-report.html", "report"),
    "picture": (".png", "plot"),
    "dxf": ("-yield-lines.dxf", "save_dxf"),
    "moments": ("-moments.csv", "save_moments"),
    "reactions": ("-reactions.csv", "save_reactions"),
    "vtu": (".vtu", "save_vtu"),
    "result": (".result.json", "save"),
}
_BY_COMBINATION = ("picture", "dxf", "moments", "vtu")
_SOLVER = "clarabel"  # It is the faster, and the proofs are the same.
_NICENESS = 5  # The page comes first.


def serve(requests: Connection, lifeline: Connection, folder: Path) -> None:
    """Answer requests until the server closes the `lifeline`, or ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server.
    if sys.platform == "linux":
        os.nice(_NICENESS)
        workers.fork(WORKERS_PER_ANALYSIS)
    else:
        workers.warm_up(WORKERS_PER_ANALYSIS)
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()
    analyst = _Analyst(requests.send, folder)
    with suppress(EOFError, OSError):
        while True:
            name, arguments = requests.recv()
            try:
                getattr(analyst, name)(**arguments)
            except Exception as error:
                requests.send({"event": "fault", **fault(error)})
            requests.send({"event": "done"})


def _end_with(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv()
    POOL.close()
    os._exit(0)


class _Analyst:
    """Each public method is a request."""

    def __init__(self, send: Callable[[Event], None], folder: Path) -> None:
        self._send, self._folder = send, folder
        self._result: lpslab.Result | None = None
        self._steps: dict[str, lpslab.Progress] = {}  # the latest for each set of loads

    def analyse(self, text: str, gap: float, seconds: float, only_check: bool) -> None:
        slab = lpslab.loads(text)
        self._send({"event": "valid", "warnings": slab.warnings})
        if only_check:
            return
        result = lpslab.analyse(slab, gap, seconds, solver=_SOLVER, progress=self._progress)
        about = {"lower": result.lower, "upper": result.upper, "verdict": result.verdict}
        about |= {"event": "result", "combinations": list(result.combinations)}
        self._send(about | result.overview(checks=False))
        self._result = result
        self.layer("yield-lines", None)
        if slab.section:
            worst: dict[str, dict[str, Any]] = {}
            for each in sorted(result.checks, key=lambda each: -each.utilisation):
                worst.setdefault(each.check, {"at": each.at, "where": each.where})
            self._send(about | result.overview() | {"places": worst})

    def _progress(self, step: "lpslab.Progress") -> None:
        """The slab has no lower bound until every set has one, so this speaks of one set alone."""
        if step.stage not in ("load factor", "pattern"):
            return
        self._steps[step.combination] = step
        least = min(self._steps.values(), key=lambda each: each.lower)
        if least.upper < float("inf"):
            gap = (least.upper - least.lower) / least.lower if least.lower > 0 else None
            bracket = {"lower": least.lower, "upper": least.upper, "gap": percent(gap)}
            text = f"{down(least.lower)} to {up(least.upper)}"
            self._send(
                {"event": "progress", "load_factor": text, "under": least.combination, **bracket}
            )

    def layer(self, name: str, combination: str | None) -> None:
        layer = Layers(self._finished(), combination).named(name)
        self._send({"event": "layer", "name": name, "combination": combination, **layer})

    def export(self, kind: str, combination: str | None) -> None:
        ending, method = EXPORTS[kind]
        path = self._folder / f"slab{ending}"
        options = {"combination": combination} if kind in _BY_COMBINATION else {}
        getattr(self._finished(), method)(path, **options)
        data = base64.b64encode(path.read_bytes()).decode()
        path.unlink()
        self._send({"event": "file", "ending": ending, "data": data})

    def design(self, text: str, gap: float, seconds: float, **options: Any) -> None:
        lpslab.loads(text)  # An error must not name the file below.
        path, designed = self._folder / "slab.toml", self._folder / "designed.toml"
        path.write_text(text, encoding="utf-8")  # Given a file, the design keeps its comments.
        found = lpslab.design(path, gap, seconds, solver=_SOLVER, progress=self._trial, **options)
        found.save(designed)
        # The first line would let a later design replace the file, which is the user's own.
        _, _, body = designed.read_text(encoding="utf-8").partition("\n")
        self._send({"event": "design", "text": body, "summary": found.summary()})

    def _trial(self, step: "lpslab.Progress") -> None:
        self._send({"event": "trial", "triangles": step.triangles})

    def _finished(self) -> "lpslab.Result":
        if self._result is None:
            raise lpslab.AnalysisError("there is no result yet")
        return self._result
