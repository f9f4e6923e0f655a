"""Spell out a slab file's shorter ways of writing shapes, and grids of columns, zones or bays."""

from string import ascii_uppercase
from typing import Any

from lpslab.errors import InputError
from lpslab.model import shapes
from lpslab.model import values as v
from lpslab.model.links import as_links
from lpslab.model.shapes import Circle
from lpslab.model.values import Point, Points

Table = dict[str, Any]
MOST_IN_GRID = 10_000
_MOST_GRID_LINES = 1000  # each way, when they are given by a count
_HINTS = {
    "units": ' at the top of the file, as in units = "kN-m"',
    "slab": ": a [slab] table with an outline and edges",
    "capacity": ": a [capacity] table with a bottom and a top",
    "edges": ', as in edges = "simple", or "free" for a slab on columns or walls',
    "top": ", as top = 0 if there is no top steel",
    "hogging": ", as hogging = 0 if the beam has no top steel",
    "at": ", as in at = [3, 4.5]",
    "path": ", as in path = [[-5, 2], [15, 2]]",
    "bearing": ', as in bearing = "200 kPa"',
    "along": ", as in along = [[0, 2], [6, 2]]",
    "outline": ", as in outline = [[0, 0], [6, 0], [6, 4], [0, 4]]",
}


def require(table: Table, *keys: str) -> None:
    """Refuse a table that lacks any of these keys."""
    for key in keys:
        if key not in table:
            raise InputError(f"'{key}' is missing; add it{_HINTS.get(key, '')}")


def only_one(table: Table, *keys: str) -> str | None:
    """Which of these keys the table has, if any. To have two is an error."""
    given = [key for key in keys if key in table]
    if len(given) > 1:
        raise InputError(f"has both '{given[0]}' and '{given[1]}'; keep one")
    return given[0] if given else None


def with_shape(table: Table, name: str = "outline") -> Table:
    """Replace `rectangle`, `circle`, or `at` with `size`, by the shape under `name`."""
    table = dict(table)
    key = only_one(table, name, "rectangle", "circle", "at")
    if key == "at":
        require(table, "size")
        with v.under("size"):
            size = v.size(table.pop("size"))
        with v.under("at"):
            table[name] = shapes.box(v.point(table.pop("at")), size)
    elif "size" in table:
        raise InputError("goes with 'at', the centre of the rectangle", "size")
    elif key == "rectangle":
        with v.under(key):
            table[name] = _rectangle(table.pop(key))
    elif key == "circle":
        with v.under(key):
            table[name] = _circle(table.pop(key))
    return table


def _circle(value: Any) -> Circle:
    table = dict(v.known_keys(value, ("centre", "radius", "sides", "center")))
    if only_one(table, "centre", "center") == "center":
        table["centre"] = table.pop("center")
    require(table, "centre", "radius")
    return Circle(**table)


def _rectangle(value: Any) -> Points:
    """The corners of a rectangle given by two sides from the origin, or two opposite corners."""
    if v.is_list(value) and len(value) == 2 and all(map(v.is_list, value)):
        (xa, ya), (xb, yb) = map(v.point, value)
        x0, x1 = sorted([xa, xb])
        y0, y1 = sorted([ya, yb])
    else:
        x0, y0 = 0.0, 0.0
        x1, y1 = v.size(v.point(value))
    corners = ((x0, y0), (x1, y0), (x1, y1), (x0, y1))
    shapes.shape(corners)  # this refuses a rectangle with no area
    return corners


def at_grid_points(table: Table) -> list[Table]:
    """A copy of the entry at each crossing of its `grid`, named A1, A2, ... B1, ..."""
    if only_one(table, "at", "grid") != "grid":
        if "skip" in table:
            raise InputError("goes with a 'grid'", "skip")
        return [table]
    xs, ys = _grid(table["grid"])
    points = {_label(i, j): (x, y) for i, x in enumerate(xs) for j, y in enumerate(ys)}
    return _copies(table, "at", points)


def in_grid_cells(table: Table) -> list[Table]:
    """A copy of the entry in each cell of its `grid`, named after the cell's first corner."""
    if only_one(table, "outline", "rectangle", "circle", "grid") != "grid":
        return [table]
    xs, ys = _grid(table["grid"])
    if len(xs) < 2 or len(ys) < 2:
        raise InputError("needs two or more lines each way, to enclose a bay", "grid")
    cells = {
        _label(i, j): [[xs[i], ys[j]], [xs[i + 1], ys[j + 1]]]
        for i in range(len(xs) - 1)
        for j in range(len(ys) - 1)
    }
    return _copies(table, "rectangle", cells)


def _copies(table: Table, key: str, places: dict[str, Any]) -> list[Table]:
    """A copy of the entry for each labelled place that is not skipped, with that under `key`."""
    rest = {k: value for k, value in table.items() if k not in ("grid", "skip")}
    with v.under("name"):
        prefix = v.text(table.get("name", ""))
    with v.under("skip"):
        skipped = v.each(lambda item: _label_of(item, places))(table.get("skip", []))
    kept = {label: place for label, place in places.items() if label not in skipped}
    with v.under("links"):
        own_links = _links_by_label(table.get("links"), kept)
    return [
        {**rest, key: place, "name": f"{prefix} {label}".strip(), **own_links.get(label, {})}
        for label, place in kept.items()
    ]


def are_by_label(links: Any) -> bool:
    """Whether a grid's links are a table for each of some columns, and not one for them all."""
    return isinstance(links, dict) and any(isinstance(each, dict) for each in links.values())


def _links_by_label(links: Any, places: dict[str, Any]) -> dict[str, Table]:
    """Each column's own links, if a grid gives them by label. Those left out have none."""
    if not are_by_label(links):
        return {}
    own: dict[str, Table] = {label: {"links": None} for label in places}
    for written, each in links.items():
        if written.upper() not in places:
            mend = "name only its columns, or give one table of links for them all"
            raise InputError(f"{v.shown(written.upper())} is not a column of the grid; {mend}")
        with v.under(written.upper()):
            own[written.upper()] = {"links": as_links(each)}
    return own


def _label_of(item: Any, places: dict[str, Point]) -> str:
    """The label of the place that an item of `skip` gives, as a label or as a point."""
    for label, at in places.items():
        if str(item).strip().upper() == label:
            return label
        if v.is_list(item) and v.place(v.point(item)) == v.place(at):
            return label
    labels = list(places)
    extent = f"from {labels[0]} to {labels[-1]}"
    raise InputError(f"{v.shown(item)} is not on the grid, which runs {extent}")


def _grid(value: Any) -> tuple[list[float], list[float]]:
    """The positions of the grid lines along x and along y."""
    with v.under("grid"):
        table = dict(v.known_keys(value, ("x", "y")))
        require(table, "x", "y")
        xs, ys = _grid_lines(table, "x"), _grid_lines(table, "y")
        if not 0 < len(xs) * len(ys) <= MOST_IN_GRID:
            raise InputError(f"needs from 1 to {MOST_IN_GRID} points")
    return xs, ys


def _grid_lines(grid: Table, axis: str) -> list[float]:
    """The positions along one axis, from a list or from a start, a spacing and a count."""
    with v.under(axis):
        if not isinstance(grid[axis], dict):
            return list(v.each(v.number)(grid[axis]))
        table = dict(v.known_keys(grid[axis], ("start", "spacing", "count")))
        require(table, "spacing", "count")
        start = v.number(table.get("start", 0))
        spacing = v.positive(table["spacing"])
        count = v.whole(1, _MOST_GRID_LINES)(table["count"])
        return [start + k * spacing for k in range(count)]


def _label(i: int, j: int) -> str:
    """Name a grid point as a spreadsheet names a cell: A1 for (0, 0), and AA2 for (26, 1)."""
    letters = ""
    while i >= 0:
        letters = ascii_uppercase[i % 26] + letters
        i = i // 26 - 1
    return f"{letters}{j + 1}"
