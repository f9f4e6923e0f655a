"""Set this checkout against an earlier commit: python benchmarks/against.py COMMIT [WORK ...]

Each is installed in an environment of its own, with the libraries of the running one. The two then
run in turn, as whole processes, on the same files. A machine's speed drifts, so only the ratios
within one run mean anything.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from measure import watched

ROOT = Path(__file__).resolve().parent.parent
MESHES = ROOT / "meshes"
BAYS = (
    "fixed-square", "simple-square", "no-top-steel", "three-sides",
    "mit", "l-shape", "point-load", "interior-bay",
)  # fmt: skip
AMPLE_TIME = "--time-limit", "900"
FIRST_BRACKET = "--gap", "1000", "--pattern", "none"  # the quickest verdict that any commit gives


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    gap: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB, {self.gap}"


@dataclass(frozen=True)
class Programs:
    """The two interpreters, and the solver that both are to use."""

    earlier: Path
    now: Path
    solver: str

    def run(self, python: Path, slab: Path, *options: str) -> Run:
        command = "-m", "lpslab", "analyse", slab, "--solver", self.solver, *options
        out, seconds, samples = watched(*command, python=python)
        gap = re.search(r"\(gap (.*?)\)", out)
        return Run(seconds, max(used for _, used in samples), gap[1] if gap else "no gap")

    def in_turn(self, name: str, *options: str) -> tuple[Run, Run]:
        slab = MESHES / f"{name}.toml"
        return self.run(self.earlier, slab, *options), self.run(self.now, slab, *options)


def row(work: str, earlier: Run, now: Run) -> str:
    return f"| {work} | {earlier} | {now} | {earlier.seconds / now.seconds:.2f} |"


def to_gap(name: str, gap: str, limit: tuple[str, ...] = AMPLE_TIME):
    def rows(programs: Programs) -> Iterator[str]:
        yield row(f"`{name}` to {gap}%", *programs.in_turn(name, "--gap", gap, *limit))

    return rows


def verdict(programs: Programs) -> Iterator[str]:
    office = MESHES / "office.toml"
    pairs = [
        (
            programs.run(programs.earlier, office, *FIRST_BRACKET),
            programs.run(programs.now, office, "--until", "verdict"),
        )
        for _ in range(3)
    ]
    yield row("`office` to a verdict", *_median(pairs))


def bays(programs: Programs) -> Iterator[str]:
    ratios = []
    for name in BAYS:
        earlier, now = _median([programs.in_turn(name) for _ in range(3)])
        ratios.append(earlier.seconds / now.seconds)
        yield row(f"`{name}` to 1%", earlier, now)
    yield f"| those bays, geometric mean | | | {statistics.geometric_mean(ratios):.2f} |"


def scale(programs: Programs) -> Iterator[str]:
    """Both runs are of this checkout: the office, and the same bays on 479 columns."""
    office = MESHES / "office.toml"
    text = office.read_text().replace("count = 8", "count = 20").replace("count = 6", "count = 24")
    text = text.replace("52.725", "142.725").replace("36.225", "165.825")
    with tempfile.TemporaryDirectory() as scratch:
        (floor := Path(scratch) / "floor.toml").write_text(text)
        small, large = (
            programs.run(programs.now, slab, "--gap", "2", *AMPLE_TIME) for slab in (office, floor)
        )
    times = f"{large.seconds / small.seconds:.1f} in time, {large.megabytes / small.megabytes:.1f}"
    yield f"| `office`, then 479 columns, to 2% | {small} | {large} | {times} in memory |"


def _median(pairs: list[tuple[Run, Run]]) -> tuple[Run, Run]:
    """The pair with the middle ratio."""
    return sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[len(pairs) // 2]


WORK = {
    "office": to_gap("office", "1"),
    "verdict": verdict,
    "hundred-columns": to_gap("hundred-columns", "2.5"),
    "nine-bays": to_gap("nine-bays", "1", limit=()),
    "stair-hole": to_gap("stair-hole", "1", limit=()),
    "patterned-floor": to_gap("patterned-floor", "1", limit=("--time-limit", "200")),
    "bays": bays,
    "scale": scale,
}


def installed(source: Path, home: Path) -> Path:
    """The interpreter of an environment that holds lpslab from this source."""
    python = home / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    install = [python, "-m", "pip", "install", "-q", "--disable-pip-version-check", source]
    if python.exists():
        subprocess.run([*install, "--no-deps", "--force-reinstall"], check=True)
        return python
    venv.create(home, with_pip=True)
    versions = {each.name: each.version for each in metadata.distributions()}
    pins = home / "pins.txt"
    pins.write_text("".join(f"{name}=={at}\n" for name, at in versions.items() if name != "lpslab"))
    subprocess.run([*install, "--constraint", pins], check=True)
    return python


def checked_out(commit: str, folder: Path) -> Path:
    subprocess.run(["git", "clone", "-q", "--shared", ROOT, folder], check=True)
    subprocess.run(["git", "-C", folder, "checkout", "-q", commit], check=True)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("work", nargs="*", help=f"any of {', '.join(WORK)} (default: all)")
    parser.add_argument("--solver", choices=["highs", "clarabel"], default="highs")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the environments")
    args = parser.parse_args()
    if unknown := set(args.work) - set(WORK):
        parser.error(f"no such work: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as scratch:
        homes = args.keep or Path(scratch)
        earlier = installed(checked_out(args.commit, Path(scratch) / "source"), homes / "earlier")
        programs = Programs(earlier, installed(ROOT, homes / "now"), args.solver)
        print(f"| work, {args.solver} | {args.commit} | now | times as fast |\n|---|--:|--:|--:|")
        for name in args.work or WORK:
            for line in WORK[name](programs):
                print(line, flush=True)


if __name__ == "__main__":
    main()
