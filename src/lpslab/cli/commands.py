"""What each command does. Each takes the parsed arguments, and returns its exit status.

Slow imports stand inside the functions, so that a command pays only for those that it needs.
"""

from argparse import Namespace
from functools import partial
from importlib import resources
from pathlib import Path
from typing import Any

import lpslab
from lpslab.cli import status
from lpslab.cli.arguments import TEMPLATES, VIEWS
from lpslab.cli.outputs import check_outputs
from lpslab.cli.steps import (
    named_by_view,
    options_of,
    points_to_export,
    print_answer,
    start_workers,
    time_left,
    wanted_views,
)
from lpslab.errors import InputError, VerificationError
from lpslab.model.limits import MOST_TRIANGLES
from lpslab.report.text import counted, printable
from lpslab.runtime import disk, workers
from lpslab.runtime.pool import WORKERS_PER_ANALYSIS


def analyse(args: Namespace) -> int:
    """Bracket the collapse load. After Ctrl-C, the bracket so far is still printed and saved."""
    slab = lpslab.load(args.file)
    check_outputs(args, "result")
    start_workers(args, WORKERS_PER_ANALYSIS)
    from lpslab.cli.progress import display

    options = options_of(
        args, "mesh", "refine", "degrees", "twist_free", "pattern", "solver", "until"
    )
    try:
        with display() as show:
            result = lpslab.analyse(slab, args.gap, time_left(args), progress=show, **options)
        exit_status = status.SUCCESS
    except lpslab.Interrupted as stop:
        result = stop.result
        exit_status = status.INTERRUPTED
    try:
        try:
            answer = _answer(result, args)
        except (
            KeyboardInterrupt
        ):  # It came during the safe field or the checks. The bracket stands.
            answer, exit_status = _answer(result, args), status.INTERRUPTED
        print_answer(answer)
    finally:  # A closed pipe must not lose the files.
        if args.out:
            result.save(args.out)
        _write_plot_and_report(result, args)
    return exit_status or _strict_status(result, args)


def _strict_status(result: "lpslab.Result", args: Namespace) -> int:
    is_refused = args.strict and not status.is_all_right(result.overall, result.verdict)
    return status.NOT_PASSED if is_refused else status.SUCCESS


def _answer(result: "lpslab.Result", args: Namespace) -> str | dict[str, Any]:
    if not (args.strict or args.verbose or args.redistribution):
        result = lpslab.Result(result._outcome.as_asked())
    if not args.redistribution:
        return result.to_dict() if args.json else result.summary(args.verbose)
    from lpslab.report import redistribution

    governing = result._outcome.governing
    if args.json:
        return result.to_dict() | {"redistribution": redistribution.redistribution_data(governing)}
    return f"{result.summary(args.verbose)}\n\n{redistribution.redistribution_text(governing)}"


def design(args: Namespace) -> int:
    """Find the reinforcement, and write it to a new slab file."""
    lpslab.load(args.file)  # A bad file is reported before any worker starts.
    args.out = args.out or args.file.with_name(f"{args.file.stem}-designed.toml")
    check_outputs(args)
    start_workers(args, WORKERS_PER_ANALYSIS)
    from lpslab.cli.progress import display
    from lpslab.designing import check_target

    check_target(args.out)
    options = options_of(
        args, "optimise", "ratio", "minimum", "sizes", "spacings", "solver", "all_checks"
    )
    with display("Designing") as show:
        found = lpslab.design(args.file, args.gap, args.time_limit, progress=show, **options)
    found.save(args.out)
    if args.result:
        found.result.save(args.result)
    _write_plot_and_report(found, args)
    if args.json:
        print_answer(found.to_dict())
    else:
        print_answer(f"{found.summary(args.verbose)}\n")
        _print_written(args.out, args.result, args.plot, args.report)
    return _strict_status(found.result, args)


def pattern(args: Namespace) -> int:
    """Find the yield lines alone."""
    slab = lpslab.load(args.file)
    check_outputs(args)
    start_workers(args, 1)
    result = lpslab.find_pattern(slab, args.detail, time_left(args))
    print_answer(result.to_dict() if args.json else str(result))
    if args.plot:
        result.plot(args.plot)
    return status.SUCCESS


def verify(args: Namespace) -> int:
    """Prove a saved result again."""
    check_outputs(args)
    result = _saved_result(args)
    if args.json:
        print_answer(result.to_dict() | {"verified": True})
    else:
        heading = "VERIFIED: both bounds were proven again from this file, with no solver."
        print_answer(f"{heading}\n\n{result.summary(args.verbose)}")
    _write_plot_and_report(result, args)
    return _strict_status(result, args)


def plot(args: Namespace) -> int:
    """Draw a saved result, or write its report."""
    paths = _picture_paths(args)
    check_outputs(args, pictures=tuple(paths.values()))
    result = _saved_result(args)
    bracket = result.combinations.get(args.combination, result)
    if "all" in args.show and bracket.yield_lines is None:
        del paths["yield-lines"]
    if "all" in args.show and not any(each.check == "punching" for each in result.checks):
        del paths["punching"]
    shown = result._outcome.named(args.combination)
    for view, applies in (("soil", result.slab.soils), ("path", shown.passage)):
        if "all" in args.show and not applies:
            del paths[view]
    for view, path in paths.items():
        result.plot(path, show=view, combination=args.combination, field=args.field)
    if args.report:
        result.report(args.report)
    _print_written(*paths.values(), args.report)
    return status.SUCCESS


def _picture_paths(args: Namespace) -> dict[str, Path]:
    """Return the file for each view that is wanted. --report alone wants none."""
    views = wanted_views(args, VIEWS)
    if not views and (args.out or not args.report):
        views = ["overview"]
    return named_by_view(views, args.out or args.file.with_suffix(".png"))


def export(args: Namespace) -> int:
    """Write a saved result's data for other programs."""
    if not (args.moments or args.reactions or args.vtu or args.dxf):
        raise InputError("nothing to write; give --moments, --reactions, --vtu or --dxf a name")
    check_outputs(args)
    result = _saved_result(args)
    points = points_to_export(args, args.moments, result.slab)
    chosen = options_of(args, "combination", "field")
    if args.dxf:
        result.save_dxf(args.dxf, combination=args.combination)
    if args.moments:
        result.save_moments(args.moments, points, spacing=args.grid, **chosen)
    if args.vtu:
        result.save_vtu(args.vtu, **chosen)
    if args.reactions:
        result.save_reactions(args.reactions)
    _print_written(args.moments, args.reactions, args.vtu, args.dxf)
    return status.SUCCESS


def check(args: Namespace) -> int:
    """Validate a slab file and describe it, without solving."""
    from lpslab.model.interpretation import layout_of
    from lpslab.model.load_sets import require_support
    from lpslab.report.description import describe, slab_data

    layout = layout_of(lpslab.load(args.file))
    check_outputs(args)
    if args.plot:  # This comes first, since the picture helps most when a support is missing.
        from lpslab.report.pictures import sheets

        sheets.saved(sheets.model(layout), args.plot)
    require_support(layout)
    valid = "The slab file is valid."
    if layout.slab.yield_lines:
        valid += " 'lpslab pattern' tests whether its yield lines form a mechanism."
    print_answer(slab_data(layout) if args.json else f"{describe(layout)}\n\n{valid}")
    return status.SUCCESS


def elastic(args: Namespace) -> int:
    from lpslab.cli.elastic import run

    return run(args)


def validate(args: Namespace) -> int:
    from lpslab.cli.validate import run

    return run(args)


def batch(args: Namespace) -> int:
    from lpslab.cli.batch import run

    return run(args)


def import_drawing(args: Namespace) -> int:
    from lpslab.cli.importing import run

    return run(args)


def new(args: Namespace) -> int:
    """Copy a template to a new slab file."""
    disk.check_new(args.file)
    disk.write_whole(args.file, _template(args.template))
    name = printable(str(args.file))
    print_answer(
        f"Wrote {name}, a {args.template} example. Edit it, then run: lpslab analyse {name}"
    )
    return status.SUCCESS


def edit(args: Namespace) -> int:
    """Serve the editor until Ctrl-C."""
    from lpslab.editor.server import serve

    templates = {name: _template(name).decode() for name in TEMPLATES}
    serve(args.file, templates, args.port, opens_browser=not args.no_browser)
    return status.SUCCESS


def _template(name: str) -> bytes:
    return resources.files("lpslab.cli").joinpath(f"templates/{name}.toml").read_bytes()


def mesh(args: Namespace) -> int:
    """Write a slab's first mesh, or one with triangles of a given size."""
    from lpslab.io import mesh_file
    from lpslab.mesh.first_mesh import TRIANGLE_AREA, first_mesh
    from lpslab.mesh.loaded_slab import LoadedSlab
    from lpslab.model.interpretation import layout_of

    problem = LoadedSlab.whole(layout_of(lpslab.load(args.file)))
    args.out = args.out or args.file.with_suffix(".mesh.json")
    check_outputs(args, "mesh")
    least_size = (problem.layout.region.area / (TRIANGLE_AREA * MOST_TRIANGLES)) ** 0.5
    if args.size and args.size < least_size:
        advised = 1.01 * least_size  # It must still be enough when rounded to three figures.
        mend = f"use {advised:.3g} {problem.layout.units.length} or more"
        raise InputError(f"would make over {MOST_TRIANGLES:,} triangles; {mend}", "--size")
    scaled_size = args.size / problem.scaling.length if args.size else None
    made = workers.call(partial(first_mesh, problem, scaled_size))
    mesh_file.save(problem, made, args.out)
    if args.plot:
        from lpslab.report.pictures import sheets

        sheets.saved(sheets.model(problem.layout, made), args.plot)
    print_answer(f"Wrote {printable(str(args.out))}: {counted(len(made), 'triangle')}.")
    return status.SUCCESS


def _saved_result(args: Namespace) -> "lpslab.Result":
    try:
        return lpslab.verify(args.file)
    except VerificationError as error:
        raise VerificationError(f"REJECTED: {error}; analyse the slab again") from None


def _write_plot_and_report(result: "lpslab.Result | lpslab.Design", args: Namespace) -> None:
    if args.plot:
        result.plot(args.plot)
    if args.report:
        result.report(args.report)


def _print_written(*paths: Path | None) -> None:
    print_answer("\n".join(f"Wrote {printable(str(path))}" for path in paths if path))
