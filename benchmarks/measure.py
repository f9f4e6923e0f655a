"""Run a command, and record its wall time and the memory of all its processes."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Step:
    seconds: float  # since the process started
    gap: float
    triangles: int
    megabytes: float  # the peak so far


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    steps: list[Step]
    data: dict

    def first_at(self, gap: float) -> Step | None:
        return next((step for step in self.steps if step.gap <= gap), None)


def watched(
    *command: object, python: object = sys.executable
) -> tuple[str, float, list[tuple[float, float]]]:
    """Standard output, seconds, and samples of (seconds, megabytes). Shared pages count once."""
    started, samples = time.perf_counter(), [(0.0, 0.0)]
    with tempfile.TemporaryFile("w+") as out:
        process = subprocess.Popen([*map(str, (python, *command))], stdout=out)
        (waiter := threading.Thread(target=process.wait)).start()
        while True:
            waiter.join(0.5)  # A wait with a timeout polls, which would blur a short run.
            if not waiter.is_alive():
                break
            with suppress(psutil.Error):
                family = [parent := psutil.Process(process.pid), *parent.children()]
                used = sum(member.memory_full_info().pss for member in family) / 2**20
                samples.append((time.perf_counter() - started, used))
        seconds = time.perf_counter() - started
        if process.returncode:
            raise SystemExit(f"failed: {command}")
        out.seek(0)
        return out.read(), seconds, samples


def answered(path: Path, *options: object) -> Measured:
    """The answer alone. No result file is written, so there are no steps."""
    out, seconds, samples = watched("-m", "lpslab", "analyse", path, "--json", *options)
    return Measured(seconds, max(used for _, used in samples), [], json.loads(out))


def analysed(path: Path, *options: object) -> Measured:
    """Start-up and the writing of the result are counted in every step's time."""
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch) / "result.json"
        command = "-m", "lpslab", "analyse", path, "--out", result, *options
        _, seconds, samples = watched(*command)
        data = json.loads(result.read_text())
    best, steps = dict.fromkeys([each["name"] for each in data["combinations"]] or [""]), []
    for step in (step for step in data["history"] if step["stage"] != "unscaled loads"):
        best[step["combination"]] = step
        if all(best.values()):
            lower, upper = (min(each[key] for each in best.values()) for key in ("lower", "upper"))
            late = step["seconds"] + seconds - data["seconds"]
            steps.append(_step(step | {"lower": lower, "upper": upper, "seconds": late}, samples))
    return Measured(seconds, max(used for _, used in samples), steps, data)


def outside_solver(path: Path, *options: object) -> tuple[float, float, float]:
    """Seconds: in all, with HiGHS at work nowhere, and in start-up and output."""
    with tempfile.NamedTemporaryFile("r") as log:
        script = Path(__file__).with_name("solver_time.py")
        out, seconds, _ = watched(script, log.name, "analyse", path, "--json", *options)
        events = sorted(tuple(map(float, line.split())) for line in log)
    times, changes = zip(*events, strict=True)
    spans = zip(pairwise(times), accumulate(changes), strict=False)
    inside = sum(end - start for (start, end), at_work in spans if at_work)
    return seconds, seconds - inside, seconds - json.loads(out)["seconds"]


def textbook(path: Path, limit: float) -> Measured:
    out, seconds, samples = watched(Path(__file__).with_name("textbook.py"), path, limit)
    steps = [_step(json.loads(line), samples) for line in out.splitlines()]
    return Measured(seconds, max(used for _, used in samples), steps, {})


def _step(step: dict, samples: list[tuple[float, float]]) -> Step:
    gap = step["upper"] / step["lower"] - 1 if step["lower"] > 0 else float("inf")
    peak = max(used for at, used in samples if at <= step["seconds"])
    return Step(step["seconds"], gap, step["triangles"], peak)
