"""Data for other programs: CSV for spreadsheets, and VTU for ParaView."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely

from lpslab._arrays import Floats
from lpslab.errors import InputError
from lpslab.io.spreadsheet import write_csv
from lpslab.io.vtu import write_vtu
from lpslab.model import values as v
from lpslab.model.layout import Layout
from lpslab.model.loads import WheelLoad
from lpslab.model.shapes import corners
from lpslab.proof.upper import UpperBound
from lpslab.results import sampling
from lpslab.results.outcome import Bracket, Outcome
from lpslab.results.sampling import COMPONENTS, SamplePoints
from lpslab.runtime import disk

MOST_POINTS = 1_000_000
_POINTS_ACROSS = 50  # of a grid whose spacing is not given
_MECHANISM_CELLS = 6000
VTU_DIVISIONS = 4  # of each side of a triangle, so that curved fields look smooth
# Bytes by which lpslab knows each kind of file for its own, and so for one that it may replace.
_MARKS = {
    "moments": b"utilisation bottom",
    "reactions": b"combination,load factor,kind",
    "elastic moments": b"Wood-Armer bottom x",
    "elastic reactions": b"combination,kind,name",
    "line reactions": b"combination,support,name",
    "VTU": b"lpslab",
    "DXF": b"Written by lpslab",
}


def check_target(path: Path, kind: str) -> None:
    """Refuse a name with the wrong ending, or a file that is not an earlier export of this kind."""
    disk.check_suffix(path, f".{kind.lower()}" if kind in ("VTU", "DXF") else ".csv")
    article = "an" if kind.startswith("elastic") else "a"
    disk.check_replaceable(path, _MARKS[kind], f"{article} {kind} file of lpslab's")


def grid(layout: Layout, spacing: float | None) -> Floats:
    """(n, 2) points on the slab, in a square grid from the corner of its bounding box."""
    if spacing is None:
        spacing = float(f"{layout.size / _POINTS_ACROSS:.1g}")
    else:
        spacing = v.positive(spacing)
    x0, y0, x1, y1 = layout.outline.bounds
    # The small excess keeps the last line when the spacing divides a side but for rounding.
    x_count = int((x1 - x0) / spacing + 1e-9) + 1
    y_count = int((y1 - y0) / spacing + 1e-9) + 1
    if x_count * y_count > MOST_POINTS:
        raise InputError(f"gives over {MOST_POINTS:,} points; make it larger", "grid spacing")
    xs = x0 + spacing * np.arange(x_count)
    ys = y0 + spacing * np.arange(y_count)
    points = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    return points[shapely.contains_xy(layout.region.buffer(layout.touch), *points.T)]


def points_or_grid(layout: Layout, points: Any, spacing: float | None) -> Floats:
    """(n, 2) the points that a user gave, or else a grid."""
    if points is None:
        return grid(layout, spacing)
    if spacing is not None:
        raise InputError("give either points or a spacing")
    with v.under("points"):
        return np.reshape(v.each(v.point)(points), (-1, 2))


def moments_at(bracket: Bracket, points: Floats) -> dict[str, Floats]:
    """The shown field's moments at (n, 2) points, as named (n,) columns after x and y."""
    sites = SamplePoints.located(bracket.problem.scaling, bracket.shown.mesh, points)
    return {"x": points[:, 0], "y": points[:, 1], **sampling.moments(bracket, sites)}


def mechanism_shape(bracket: Bracket, bound: UpperBound) -> dict[str, Any]:
    """One of a bracket's mechanisms, on its own mesh, cut finely enough to look smooth."""
    cuts = max(round((_MECHANISM_CELLS / len(bound.mesh)) ** 0.5), 2)
    sites, cells = sampling.lattice(bracket.problem.scaling, bound.mesh, min(cuts, 8))
    x, y = sites.points.T
    shape = {"x": x, "y": y, "w": sampling.deflections(bound, sites), "triangles": cells}
    loads = (placed.load for placed in bracket.loads.loads)
    wheels = [corners(load.over) for load in loads if isinstance(load, WheelLoad) and load.over]
    return shape | {"wheels": wheels}


def save_moments(bracket: Bracket, points: Floats, path: Path) -> None:
    """Write the moments at (n, 2) points. A point off the slab keeps its row, with no moments."""
    check_target(path, "moments")
    units = bracket.problem.layout.units
    columns = moments_at(bracket, points)
    unit_of = {"x": units.length, "y": units.length, "angle": "deg"}
    unit_of |= dict.fromkeys(COMPONENTS, units.capacity)
    head = [
        f"{name} [{unit_of[name]}]" if name in unit_of else name.replace("_", " ")
        for name in columns
    ]
    numbers = np.column_stack(list(columns.values())).tolist()
    rows = ([*row, bracket.shown_factor, bracket.loads.name] for row in numbers)
    write_csv(path, [*head, "load factor", "combination"], rows)


def save_reactions(outcome: Outcome, path: Path) -> None:
    """Write a row for each support under each combination."""
    check_target(path, "reactions")
    length, force = outcome.layout.units.length, outcome.layout.units.force
    head = ["combination", "load factor", "kind", "name", f"x [{length}]", f"y [{length}]"]
    head += [f"force [{force}]", f"at the stated loads [{force}]"]
    head += [f"push [{force}]", f"pull [{force}]"]
    rows = []
    outcome.find_safe_fields()
    for bracket in outcome.brackets:
        for reaction in bracket.reactions:
            support = [reaction.kind, reaction.name, *reaction.at]
            forces = [reaction.force, reaction.at_stated_loads, reaction.push, reaction.pull]
            rows.append([bracket.loads.name, bracket.lower.value, *support, *forces])
    write_csv(path, head, rows)


def save_vtu(bracket: Bracket, path: Path) -> None:
    """Write the shown field's mesh, finely cut, with the mechanism read at the same points."""
    check_target(path, "VTU")
    scaling = bracket.problem.scaling
    sites, cells = sampling.lattice(scaling, bracket.shown.mesh, VTU_DIVISIONS)
    on_upper_mesh = SamplePoints.located(scaling, bracket.upper.mesh, sites.points)
    deflections = sampling.deflections(bracket.upper, on_upper_mesh)
    fields = sampling.moments(bracket, sites) | {"mechanism": np.outer(deflections, [0, 0, -1])}
    note = f"in {bracket.problem.layout.slab.units}, at a load factor of {bracket.shown_factor!r}"
    write_vtu(path, note, sites.points, cells, fields)
