"""The commands and their options.

Each `_add_NAME` function declares one command, which the function of that name in `commands` runs.
"""

import re
from argparse import ArgumentParser, BooleanOptionalAction
from pathlib import Path
from typing import Any, NoReturn

from lpslab._version import __version__
from lpslab.cli import status
from lpslab.cli.option_types import (
    degrees,
    job_count,
    line,
    numbers,
    percent,
    point,
    port,
    positive,
)
from lpslab.report.text import printable

Subparsers = Any  # argparse gives no public name to what `add_subparsers` returns.

TEMPLATES = (
    "two-way",
    "flat-slab",
    "bridge-deck",
    "deck-assessment",
    "warehouse-floor",
    "tank-wall",
    "barrier",
)
VIEWS = (
    "overview", "model", "yield-lines", "mechanism", "surface", "mx", "my", "mxy", "m1", "m2",
    "principal", "utilisation", "bottom", "top", "collapse-field", "reactions", "soil", "path",
    "redistribution", "punching", "mesh", "convergence", "steel",
)  # fmt: skip
SERVICE_VIEWS = (
    "overview", "deflection", "cracks", "mx", "my", "mxy", "m1", "m2", "bottom-x", "bottom-y",
    "top-x", "top-y", "shear", "reactions", "soil", "cuts",
)  # fmt: skip
_PATTERN_DETAILS = ("few", "normal", "accurate")
_SLAB_FILE = "the slab file"
_RESULT_FILE = "a result, written by analyse --out"
_EXIT_STATUSES = (
    "exit status: 0 a valid bracket, converged or not; 1 unstable, fails under its unscaled loads, "
    "or not proven; 2 bad input; 3 with --strict, the slab does not pass; 130 interrupted"
)


class _Parser(ArgumentParser):
    """A parser that takes no abbreviations, and reports a mistake in one line."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        fault = f"{self.prog}: {printable(message)}; see '{self.prog} --help'\n"
        self.exit(status.BAD_INPUT, fault)


def parser() -> ArgumentParser:
    """Build the parser of the whole command line."""
    top = _Parser(
        prog="lpslab",
        description="Proven bounds on the collapse load of a reinforced concrete slab.",
        epilog="To start: lpslab edit slab.toml; or lpslab new slab.toml, then lpslab analyse",
    )
    top.add_argument("--version", action="version", version=f"lpslab {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    _add_edit(commands)
    _add_analyse(commands)
    _add_elastic(commands)
    _add_design(commands)
    _add_verify(commands)
    _add_plot(commands)
    _add_export(commands)
    _add_check(commands)
    _add_pattern(commands)
    _add_new(commands)
    _add_import_drawing(commands)
    _add_mesh(commands)
    _add_validate(commands)
    _add_batch(commands)
    return top


def _add_analyse(commands: Subparsers) -> None:
    purpose = "bracket the collapse load"
    command = _command(
        commands, "analyse", purpose, _SLAB_FILE, aliases=["analyze"], epilog=_EXIT_STATUSES
    )
    add = command.add_argument
    _effort_options(command)
    _until_option(command)
    _json_and_plot_options(command, "the mechanism and the utilisation")
    _report_option(command)
    _verdict_options(command)
    add("--out", type=Path, metavar="RESULT", help="save the result and its proofs, for verify")
    add("--redistribution", action="store_true", help="compare the moments with elastic ones")
    add(
        "--twist-free", action="store_true", help="a lower bound without twist, as the strip method"
    )
    add(
        "--pattern",
        choices=[*_PATTERN_DETAILS, "none"],
        help="detail of the yield-line search (default: normal; none without refinement)",
    )
    add("--mesh", type=Path, help="use this mesh, and do not refine it unless --refine is given")
    add("--refine", action=BooleanOptionalAction, help="whether to refine the mesh")
    add(
        "--degrees",
        type=degrees,
        metavar="M,W",
        help="of the moments and the deflection (usually 2,4; the classical pair: 1,1)",
    )


def _add_elastic(commands: Subparsers) -> None:
    purpose = "estimate deflections, moments, shears and reactions in service"
    command = _command(commands, "elastic", purpose, _SLAB_FILE)
    # Before Python 3.13, argparse would take the point in "--at -1,2" for an option.
    command._negative_number_matcher = re.compile(r"-\.?\d")
    add = command.add_argument
    add("--cracked", action="store_true", help="in the long term, from the real bars")
    add("--combination", metavar="NAME", help="(default: the service ones, or else all)")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--at", type=point, metavar="X,Y", help="list the results at a point", **repeated)
    add("--cut", type=line, metavar="X1,Y1,X2,Y2", help="and those across a line", **repeated)
    add(
        "--tolerance",
        type=percent,
        metavar="PERCENT",
        help="to which deflection and reactions must settle (default: 0.5%%, or 1%% cracked)",
    )
    _time_limit_option(command)
    _json_and_plot_options(command, "the views")
    _show_option(command, SERVICE_VIEWS)
    _report_option(command)
    csv: dict[str, Any] = {"type": Path, "metavar": "CSV"}
    add("--moments", dest="elastic_moments", help="deflections, moments and shears", **csv)
    _places_options(command)
    add("--reactions", dest="elastic_reactions", help="of each support", **csv)
    add("--line-reactions", help="along the edges and walls", **csv)
    add("--vtu", type=Path, help="the fields and the deflected shape, for ParaView")


def _add_design(commands: Subparsers) -> None:
    purpose = "find the reinforcement, and prove that it is enough"
    command = _command(commands, "design", purpose, _SLAB_FILE)
    add = command.add_argument
    add("--out", type=Path, metavar="FILE", help="the new slab file (default: NAME-designed.toml)")
    add(
        "--optimise",
        "--optimize",
        action="store_true",
        help="the least steel for the zones, not the file's ratios",
    )
    add("--all-checks", action="store_true", help="add steel, links or thickness until all pass")
    add("--ratio", type=numbers, metavar="LOW,HIGH", help="hogging over sagging (default: 0.5,2)")
    add("--minimum", type=positive, default=0.0, metavar="MOMENT", help="of any layer, per width")
    add("--sizes", type=numbers, metavar="LIST", help="of bars, as in 12,16 or, for #4, 4")
    add("--spacings", type=numbers, metavar="LIST", help="of bars, in mm or inches")
    _effort_options(command, limit_for="each analysis")
    _json_and_plot_options(command, "the plan of the steel")
    _report_option(command)
    _verdict_options(command)
    add("--result", type=Path, help="save the design's analysis and its proofs, for verify")


def _add_verify(commands: Subparsers) -> None:
    purpose = "prove a saved result again, with no solver"
    command = _command(commands, "verify", purpose, _RESULT_FILE)
    _json_and_plot_options(command, "the result")
    _verdict_options(command)
    _report_option(command)


def _add_plot(commands: Subparsers) -> None:
    command = _command(commands, "plot", "draw a saved result, without solving again", _RESULT_FILE)
    add = command.add_argument
    _show_option(command, VIEWS)
    _field_option(command)
    add(
        "--out",
        type=Path,
        metavar="PICTURE",
        help=".png, .svg or .pdf; several views add their names to it (default: NAME.png)",
    )
    add("--combination", metavar="NAME", help="(default: the governing one)")
    _report_option(command)


def _add_export(commands: Subparsers) -> None:
    purpose = "write a saved result's data as CSV, VTU or DXF"
    command = _command(commands, "export", purpose, _RESULT_FILE)
    add = command.add_argument
    add("--moments", type=Path, metavar="CSV", help="the moments, and the capacity that they use")
    _places_options(command)
    _field_option(command)
    add("--reactions", type=Path, metavar="CSV", help="of every combination")
    add("--vtu", type=Path, help="the moments and the mechanism, for ParaView")
    add("--dxf", type=Path, help="the yield lines, in the coordinates of the slab's drawing")
    add("--combination", metavar="NAME", help="(default: the governing one)")


def _add_check(commands: Subparsers) -> None:
    purpose = "validate a slab file and describe it, without solving"
    command = _command(commands, "check", purpose, _SLAB_FILE)
    _json_and_plot_options(command, "the model")


def _add_pattern(commands: Subparsers) -> None:
    purpose = "find the yield lines alone: quick, but an upper bound only"
    command = _command(commands, "pattern", purpose, _SLAB_FILE)
    add = command.add_argument
    add("--detail", choices=_PATTERN_DETAILS, default="normal", help="(default: normal)")
    _time_limit_option(command)
    _json_and_plot_options(command, "the pattern")


def _add_new(commands: Subparsers) -> None:
    purpose = "write a commented slab file to start from"
    command = _command(commands, "new", purpose, "the file to make")
    add = command.add_argument
    add("--template", choices=TEMPLATES, default="two-way", help="(default: two-way)")


def _add_edit(commands: Subparsers) -> None:
    purpose = "draw a slab in the browser, with live results"
    command = _command(commands, "edit", purpose, "the slab file, which need not exist yet")
    add = command.add_argument
    add("--port", type=port, metavar="N", help="(default: 8642 if it is free; 0 takes any)")
    add("--no-browser", action="store_true", help="only print the address")


def _add_import_drawing(commands: Subparsers) -> None:
    purpose = "make a slab file from a CAD drawing or a building model"
    command = _command(commands, "import", purpose, "the drawing as DXF, or the model as IFC")
    command.set_defaults(run="import_drawing")  # No function can be named "import".
    add = command.add_argument
    add("--out", type=Path, metavar="FILE", help="the slab file (default: NAME.toml beside it)")
    add("--plot", type=Path, metavar="PICTURE", help="(default: NAME-import.png)")
    command._negative_number_matcher = re.compile(r"-\.?\d")
    add("--level", metavar="LEVEL", help="one floor: a storey's name, or a height in its units")
    add("--window", type=line, metavar="X1,Y1,X2,Y2", help="round one plan of several")
    add("--inside", choices=("openings", "ignore"), help="for shapes in the outline, on its layer")
    add("--units", metavar="UNIT", help="of the drawing: mm, cm, m, in or ft (default: its own)")
    add("--system", metavar="UNITS", help="of the slab file (default: kN-m, or kip-ft)")
    add("--edges", metavar="WORD", help="(default: free on columns or walls, else simple)")
    add("--tolerance", type=positive, metavar="GAP", help="to close, in its units (default: 10 mm)")
    add("--widest", type=positive, metavar="WIDTH", help="wall or beam that is drawn by its faces")
    layers = command.add_argument_group("layers", "By default their names decide. * is a wildcard.")
    for role in ("outline", "openings", "columns", "walls", "beams", "zones", "ignore"):
        layers.add_argument(f"--{role}", action="append", default=[], metavar="LAYER")


def _add_mesh(commands: Subparsers) -> None:
    command = _command(commands, "mesh", "write a triangulation, for analyse --mesh", _SLAB_FILE)
    add = command.add_argument
    add("--out", type=Path, metavar="MESH", help="(default: NAME.mesh.json beside FILE)")
    add("--size", type=positive, metavar="LENGTH", help="of a triangle's side, in the slab's units")
    add("--plot", type=Path, metavar="PICTURE", help="draw it: .png, .svg or .pdf")


def _add_validate(commands: Subparsers) -> None:
    purpose = "judge a folder of slabs against their reference values, and write a report"
    command = _command(commands, "validate", purpose)
    add = command.add_argument
    add(
        "file",
        nargs="?",
        type=Path,
        metavar="FOLDER",
        help="of slab files (default: lpslab's own cases)",
    )
    add(
        "--out",
        type=Path,
        default=Path("validation-report"),
        metavar="FOLDER",
        help="for the report (default: validation-report)",
    )
    add("--gap", type=percent, metavar="PERCENT", help="in place of each case's own")
    _time_limit_option(command, default=600)


def _add_batch(commands: Subparsers) -> None:
    command = _command(commands, "batch", "analyse many slabs, into one CSV file")
    add = command.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="slab files, or folders of them")
    add("--out", type=Path, default=Path("batch.csv"), metavar="CSV", help="(default: batch.csv)")
    _effort_options(command)
    _until_option(command)
    add("--jobs", type=job_count, metavar="N", help="slabs at a time (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add("--force", action="store_true", help="also run the slabs that are done and unchanged")
    _strict_option(command)


def _command(
    commands: Subparsers, name: str, purpose: str, file_help: str = "", **options: Any
) -> ArgumentParser:
    """Add a command. If `file_help` is given, the command takes one FILE, which that describes."""
    command = commands.add_parser(name, help=purpose, description=purpose, **options)
    command.set_defaults(run=name)
    if file_help:
        command.add_argument("file", type=Path, metavar="FILE", help=file_help)
    return command


def _effort_options(command: ArgumentParser, limit_for: str = "a slab") -> None:
    add = command.add_argument
    add("--gap", type=percent, default=0.01, metavar="PERCENT", help="to reach (default: 1%%)")
    _time_limit_option(command, limit_for=limit_for)
    add("--solver", choices=["highs", "clarabel"], default="highs", help="(default: highs)")


def _until_option(command: ArgumentParser) -> None:
    purpose = "stop at the gap, or at a proven verdict in bending (default: gap)"
    command.add_argument("--until", choices=["gap", "verdict"], default="gap", help=purpose)


def _time_limit_option(
    command: ArgumentParser, default: float = 60, limit_for: str = "a slab"
) -> None:
    command.add_argument(
        "--time-limit",
        type=positive,
        default=default,
        metavar="SECONDS",
        help=f"for {limit_for} (default: {default})",
    )


def _show_option(command: ArgumentParser, views: tuple[str, ...]) -> None:
    command.add_argument(
        "--show",
        nargs="+",
        action="extend",
        default=[],
        choices=[*views, "all"],
        metavar="VIEW",
        help=f"{', '.join(views)} or all (default: overview)",
    )


def _field_option(command: ArgumentParser) -> None:
    command.add_argument(
        "--field",
        choices=["safe", "collapse"],
        default="safe",
        help="of least energy at the stated loads (the default), or at the lower bound",
    )


def _places_options(command: ArgumentParser) -> None:
    add_either = command.add_mutually_exclusive_group().add_argument
    add_either("--points", type=Path, metavar="CSV", help="at these points: columns x and y")
    add_either(
        "--grid", type=positive, metavar="SPACING", help="on this grid (default: about 50 across)"
    )


def _json_and_plot_options(command: ArgumentParser, drawn: str) -> None:
    add = command.add_argument
    add("--json", action="store_true", help="print one JSON object and nothing else")
    add("--plot", type=Path, metavar="PICTURE", help=f"draw {drawn}: .png, .svg or .pdf")


def _verdict_options(command: ArgumentParser) -> None:
    tables = "add the tables: every check, the capacities, the pattern and the reactions"
    command.add_argument("--verbose", "-v", action="store_true", help=tables)
    _strict_option(command)


def _strict_option(command: ArgumentParser) -> None:
    unless = "exit with status 3 unless the slab passes, or has no section and carries its loads"
    command.add_argument("--strict", action="store_true", help=unless)


def _report_option(command: ArgumentParser) -> None:
    command.add_argument("--report", type=Path, metavar="HTML", help="write the calculation report")
