"""The things in a slab file that can be seen and picked on the plan.

Only their geometry is read, and one entry at a time, so that a slab with a fault is still drawn.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from lpslab.errors import InputError
from lpslab.io import quantities, shorthand, spelling
from lpslab.io.shorthand import Table
from lpslab.io.slab_draft import table_of
from lpslab.io.table_readers import LISTS
from lpslab.io.toml_places import statements_in
from lpslab.model import limits, shapes
from lpslab.model import values as v
from lpslab.model.parts import edge_word
from lpslab.model.units import SYSTEMS, Units, system_name
from lpslab.model.values import Point, Points

POINT_LISTS = ("outline", "over", "along", "path", "between")
POINTS = ("at", "from", "to")
_RIMS = ("slab", "opening")
_GEOMETRY = (*POINT_LISTS, *POINTS, "rectangle", "circle", "grid", "size", "diameter")


class PartId(NamedTuple):
    """An entry of the file, counted from 0, and one label of its grid if it has one."""

    kind: str
    entry: int
    label: str = ""

    @classmethod
    def read(cls, text: str) -> "PartId":
        kind, entry, label = text.split("/")
        return cls(kind, int(entry), label)

    def __str__(self) -> str:
        return f"{self.kind}/{self.entry}/{self.label}"


@dataclass(frozen=True)
class Part:
    """One shape on the plan, in the slab's units.

    `form` is how it is dragged: a "polygon", "rectangle" or "line" by its `points`, and a "circle",
    a "spot" or the "cell" of a grid only as a whole.
    """

    id: str
    form: str
    points: Points
    at: Point | None = None
    edges: list[str] = field(default_factory=list)


def description(text: str) -> dict[str, Any]:
    """All that the page needs to show a text. Raises `InputError` if that is not TOML."""
    table = table_of(text)
    table |= {kind: [entry] for kind, entry in lone_entries(table).items()}
    units = units_of(table)
    names = ("length", "force", "line", "area", "moment", "capacity", "metres")
    return {
        "table": _as_json(table),
        "units": {name: getattr(units, name) for name in names},
        "parts": [asdict(part) for part in parts_of(table)],
        "lines": _lines_of_entries(text),
    }


def units_of(table: Table) -> Units:
    """The file's units. While they are wrong, which is an error, the plan is drawn in metres."""
    with suppress(InputError):
        return SYSTEMS[system_name(table.get("units"))]
    return SYSTEMS["kN-m"]


def entries_of(table: Table, kind: str) -> list[Any]:
    return spelling.as_list(table.get(kind))


def lone_entries(table: Table) -> dict[str, Table]:
    """Those that are written as one table, as in column = { ... }, and not as a list of them."""
    return {kind: table[kind] for kind in LISTS if isinstance(table.get(kind), dict)}


def parts_of(table: Table) -> list[Part]:
    """Every part whose shape can be read."""
    parts: list[Part] = []
    units = units_of(table)
    for kind in ("slab", *LISTS):
        for number, entry in enumerate(entries_of(table, kind)):
            if isinstance(entry, dict) and len(parts) < limits.MOST_VERTICES:
                with suppress(InputError):
                    parts += list(parts_of_entry(PartId(kind, number), entry, units))
    return parts


def parts_of_entry(whole: PartId, entry: Table, units: Units) -> Iterator[Part]:
    given = {key: entry[key] for key in _GEOMETRY if key in entry}
    place = quantities.convert(given, quantities.LENGTH, units)
    place |= spelling.standard({key: entry[key] for key in ("angle", "skip") if key in entry})
    if "grid" in place and whole.kind == "bay":
        for cell in shorthand.in_grid_cells(place):
            yield Part(str(whole), "cell", shorthand.with_shape(cell)["outline"])
        return
    for each in shorthand.at_grid_points(place):
        name = str(whole._replace(label=each.get("name", "")))
        is_force = whole.kind == "load" and "at" in each and "area" not in entry
        if whole.kind == "column" or is_force:
            yield _spot(name, each)
        elif line := each.get("along") or each.get("path"):
            yield Part(name, "line", v.each(v.point)(line))
        elif "from" in each:
            yield Part(name, "line", v.each(v.point)([each["from"], each.get("to")]))
        elif each.keys() & {"outline", "over", "rectangle", "circle", "at"}:
            yield _area(name, each, entry.get("edges") if whole.kind in _RIMS else False)
        elif "between" in each:
            yield Part(name, "line", v.each(v.point)(each["between"]))


def _spot(name: str, place: Table) -> Part:
    at = v.point(place.get("at"))
    corners: Points = ()
    if "diameter" in place:
        corners = shapes.corners(shapes.Circle(at, v.number(place["diameter"]) / 2, 32))
    elif "size" in place:
        corners = shapes.box(at, v.size(place["size"]), v.number(place.get("angle", 0)))
    return Part(name, "spot", corners, at)


def _area(name: str, place: Table, edges: Any) -> Part:
    key = "over" if "over" in place else "outline"
    shape = shorthand.with_shape(place, key)[key]
    at: Point | None
    if isinstance(shape, shapes.Circle):
        form, corners, at = "circle", shapes.corners(shape), shape.centre
    else:
        corners = v.each(v.point)(shape)
        if len(corners) > 1 and corners[0] == corners[-1]:
            corners = corners[:-1]
        at = v.point(place["at"]) if "at" in place else None
        form = "polygon" if key in place else "spot" if "name" in place else "rectangle"
    return Part(name, form, corners, at, [] if edges is False else _edge_types(edges, len(corners)))


def _edge_types(edges: Any, sides: int) -> list[str]:
    """A word for each side. It is empty where the file's is not known, or its list is too short."""
    given = edges if isinstance(edges, list) else [edges or "free"] * sides
    words = [""] * sides
    for k, edge in enumerate(given[:sides]):
        with suppress(InputError):
            words[k] = edge_word(edge.get("type") if isinstance(edge, dict) else edge)
    return words


def _lines_of_entries(text: str) -> dict[str, list[int]]:
    """The first and the last line of each table and entry, counted from 1."""
    lines: dict[str, list[int]] = {}
    line, position = 1, 0
    for statement in statements_in(text):
        kind, entry = (*statement.path, 0)[:2]
        first = line + text.count("\n", position, statement.start)
        line, position = first + text.count("\n", statement.start, statement.end), statement.end
        name = f"{kind}/{entry if isinstance(entry, int) else 0}"
        lines.setdefault(name, [first, line])[1] = line
    return lines


def _as_json(value: Any) -> Any:
    """Dates, nan and inf are TOML but not JSON. No slab has them, so they are shown as text."""
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_json(item) for item in value]
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain else str(value)
