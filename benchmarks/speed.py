"""Time to a proven gap. It prints tables, and draws the gap against time.

Usage: python benchmarks/speed.py [--limit SECONDS] [--picture FILE]

It needs Linux, the "dev" extra, and a machine that is doing nothing else.
"""

import argparse
import compileall
import json
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from measure import Measured, analysed, answered, outside_solver, textbook, watched

import lpslab
from lpslab.rounding import down, up

MESHES = Path(__file__).parent.parent / "meshes"
GAPS = (0.05, 0.02, 0.01, 0.001)
REFERENCES = {  # the gap that each is taken to, in per cent
    **dict.fromkeys(("fixed-square", "simple-square", "no-top-steel", "three-sides"), 1),
    **dict.fromkeys(("mit", "l-shape", "point-load", "interior-bay"), 1),
    "nine-bays": 2,
    "hundred-columns": 5,
}
FLOORS = (
    "flat-slab-4a",
    "irregular-floor",
    "skew-bridge",
    "slab-with-beams",
    "piled-raft",
    "balcony",
)
SOLVERS = ("highs", "clarabel")
COLOURS = {"highs": "#0060b0", "clarabel": "#d55e00", "textbook": "#777777"}


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def heading(title: str, *cells: str) -> None:
    print(f"\n## {title}\n")
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def reference_slabs() -> None:
    columns = ("slab", "gap", "bracket", "HiGHS, s", "Clarabel, s", "pattern alone", "s")
    heading("The reference slabs", *columns)
    for name, gap in REFERENCES.items():
        path = MESHES / f"{name}.toml"
        runs = [answered(path, "--gap", gap, "--solver", solver) for solver in SOLVERS]
        out, seconds, _ = watched("-m", "lpslab", "pattern", path, "--json")
        bracket = f"{down(runs[0].data['lower'], 5)} to {up(runs[0].data['upper'], 5)}"
        times = [f"{run.seconds:.1f}{'' if run.data['converged'] else ', missed'}" for run in runs]
        pattern = up(json.loads(out)["upper"], 5)
        row(f"`{name}`", f"{gap}%", bracket, *times, pattern, f"{seconds:.1f}")


def to_each_gap(limit: float, picture: Path) -> None:
    heading(
        f"Seconds / megabytes / triangles to each gap, within {limit:g} s",
        "slab",
        "method",
        *(f"{100 * gap:g}%" for gap in GAPS),
        "last gap",
    )
    figure = Figure(figsize=(11, 9), layout="constrained")
    axes = figure.subplots(4, 4, sharex=True, sharey=True)
    for name, ax in zip((*REFERENCES, *FLOORS), axes.flat, strict=True):
        path = MESHES / f"{name}.toml"
        runs = {
            s: analysed(path, "--gap", 0.1, "--time-limit", limit, "--solver", s) for s in SOLVERS
        }
        runs["textbook"] = textbook(path, limit / 5)
        for method, run in runs.items():
            last = f"{100 * run.steps[-1].gap:.2g}%" if run.steps else ""
            row(f"`{name}`" * (method == "highs"), method, *(_cell(run, gap) for gap in GAPS), last)
            points = [step.seconds for step in run.steps], [100 * step.gap for step in run.steps]
            ax.loglog(*points, ".-", color=COLOURS[method], label=method)
        ax.set(title=name, xlim=(0.05, 2 * limit), ylim=(0.03, 150))
        ax.grid(color="#e8e8e8")
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False
    )
    figure.supxlabel("seconds")
    figure.supylabel("gap, %")
    figure.savefig(picture, dpi=85)


def _cell(run: Measured, gap: float) -> str:
    step = run.first_at(gap)
    return f"{step.seconds:.1f} / {step.megabytes:.0f} / {step.triangles}" if step else ""


def at_scale() -> None:
    heading("Fine gaps and large floors", "run", "seconds", "megabytes", "triangles", "gap")

    def show(label: str, path: Path, *options: object) -> None:
        run = answered(path, *options)
        row(
            label,
            f"{run.seconds:.1f}",
            f"{run.megabytes:.0f}",
            run.data["triangles"],
            f"{100 * run.data['gap']:.2g}%",
        )

    show(
        "`fixed-square --gap 0.1 --solver clarabel`",
        MESHES / "fixed-square.toml",
        "--gap",
        0.1,
        "--solver",
        "clarabel",
    )
    show("`hundred-columns --gap 2`", MESHES / "hundred-columns.toml", "--gap", 2)
    with tempfile.TemporaryDirectory() as scratch:
        for side in (4, 6, 8, 10):
            lines, far = f"{{ spacing = 7, count = {side} }}", 7 * side - 6.5
            (path := Path(scratch) / "floor.toml").write_text(
                f'units = "kN-m"\n[slab]\nrectangle = [[-0.5, -0.5], [{far}, {far}]]\n'
                'edges = "free"\n[capacity]\nbottom = 60\ntop = 60\n[[load]]\narea = 12\n'
                f"[[column]]\ngrid = {{ x = {lines}, y = {lines} }}\n"
            )
            show(f"that floor on {side**2} columns, `--gap 5`", path, "--gap", 5)
    for command in (["--help"], ["check", MESHES / "flat-slab-4a.toml"]):
        seconds = min(watched("-m", "lpslab", *command)[1] for _ in range(3))
        row(f"`lpslab {command[0]}`", f"{seconds:.2f}", "", "", "")


def overheads() -> None:
    heading("Time outside the solver", "run", "seconds", "outside", "not counting start-up")
    runs = (("fixed-square", 1), ("fixed-square", 0.3), ("no-top-steel", 1), ("nine-bays", 2))
    for name, gap in (*runs, ("hundred-columns", 5), ("flat-slab-4a", 3)):
        seconds, outside, start = outside_solver(MESHES / f"{name}.toml", "--gap", gap)
        shares = outside / seconds, (outside - start) / (seconds - start)
        row(f"`{name} --gap {gap}`", f"{seconds:.1f}", *(f"{share:.0%}" for share in shares))


def time_limits() -> None:
    limits = (1, 3, 10)
    heading("Seconds taken under a time limit", "slab", *(f"{limit} s" for limit in limits))
    for name in ("hundred-columns", "flat-slab-4a", "piled-raft", "patterned-floor"):
        command = "-m", "lpslab", "analyse", MESHES / f"{name}.toml", "--gap", 0.1, "--time-limit"
        row(f"`{name}`", *(f"{watched(*command, limit)[1]:.1f}" for limit in limits))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--limit", type=float, default=15, help="for each run to 0.1%% (default: 15)"
    )
    parser.add_argument("--picture", type=Path, default=Path("gap-against-time.png"))
    args = parser.parse_args()
    compileall.compile_dir(Path(lpslab.__file__).parent, quiet=1)  # as an installed copy is
    reference_slabs()
    at_scale()
    overheads()
    time_limits()
    to_each_gap(args.limit, args.picture)
