"""Move or reshape one entry of a slab file. What does not move stays as it was typed."""

from dataclasses import dataclass
from typing import Any

from lpslab.editor.parts import POINT_LISTS, POINTS
from lpslab.io import quantities
from lpslab.io.shorthand import Table
from lpslab.model import values as v
from lpslab.model.units import Units
from lpslab.model.values import Point, Points

_SHAPE_KEYS = ("outline", "over", "rectangle", "circle", "at", "size")


def tidy(length: float) -> float:
    """Without the round-off of a sum, which would fill the file with digits."""
    return round(float(f"{length:.13g}"), 9) + 0.0


@dataclass(frozen=True)
class Lengths:
    """Reads and changes the lengths of a file, any of which may carry its own unit."""

    units: Units

    def read(self, written: Any) -> Any:
        return quantities.convert(written, quantities.LENGTH, self.units)

    def as_typed(self, old: Any, new: Any) -> Any:
        """The new length or list of them, with the old text of each that is unchanged."""
        if isinstance(new, list | tuple):
            if not (isinstance(old, list) and len(old) == len(new)):
                old = [None] * len(new)
            return [self.as_typed(*pair) for pair in zip(old, new, strict=True)]
        was = self.read(old)
        return old if isinstance(was, int | float) and tidy(was) == tidy(new) else tidy(new)

    def plus(self, old: Any, step: float) -> Any:
        return self.as_typed(old, v.number(self.read(old)) + step)

    def moved(self, point: Any, by: Point) -> list[Any]:
        x, y = v.point(self.read(point))
        return self.as_typed(point, [x + by[0], y + by[1]])


def shift(entry: Table, by: Point, lengths: Lengths) -> None:
    """Move the whole of an entry. A grid must name what it skips by label."""
    if "rectangle" in entry and not isinstance(entry["rectangle"][0], list):
        entry["rectangle"] = [[0, 0], entry["rectangle"]]
    for key in entry.keys() & {*POINT_LISTS, "rectangle"}:
        entry[key] = [lengths.moved(point, by) for point in entry[key]]
    for table, keys in ((entry, POINTS), (entry.get("circle", {}), ("centre", "center"))):
        for key in table.keys() & set(keys):
            table[key] = lengths.moved(table[key], by)
    for axis, step in zip("xy", by, strict=True):
        lines = entry.get("grid", {}).get(axis) if step else None
        if isinstance(lines, dict):
            lines["start"] = lengths.plus(lines.get("start", 0), step)
        elif lines:
            lines[:] = [lengths.plus(line, step) for line in lines]


def reshape(entry: Table, kind: str, points: Points, keeps_form: bool, lengths: Lengths) -> None:
    """Give an entry these corners. With `keeps_form` they are those of an upright rectangle."""
    if keeps_form:
        _resize(entry, points, lengths)
    elif "from" in entry and len(points) == 2:
        entry["from"], entry["to"] = lengths.as_typed([entry["from"], entry["to"]], points)
    else:
        usual = "along" if "from" in entry else "over" if kind == "load" else "outline"
        key = next((key for key in ("outline", "over", "along", "path") if key in entry), usual)
        if key not in entry:
            drop_shape(entry)
        entry[key] = _polygon(entry.get(key, []), points, key in _SHAPE_KEYS, lengths)


def drop_shape(entry: Table) -> None:
    for key in (*_SHAPE_KEYS, "from", "to"):
        entry.pop(key, None)


def _resize(entry: Table, corners: Points, lengths: Lengths) -> None:
    xs, ys = zip(*corners, strict=True)
    low, high = [min(xs), min(ys)], [max(xs), max(ys)]
    if "at" in entry:
        size = [tidy(b - a) for a, b in zip(low, high, strict=True)]
        entry["at"] = lengths.as_typed(entry["at"], [low[k] + size[k] / 2 for k in (0, 1)])
        entry["size"] = lengths.as_typed(entry["size"], size)
    elif low == [0, 0] and not isinstance(entry["rectangle"][0], list):
        entry["rectangle"] = lengths.as_typed(entry["rectangle"], high)
    else:
        entry["rectangle"] = lengths.as_typed(entry["rectangle"], [low, high])


def _polygon(old: list[Any], points: Points, is_closed: bool, lengths: Lengths) -> list[Any]:
    places = [v.point(lengths.read(point)) for point in old]
    if is_closed and len(old) > 1 and places[0] == places[-1]:
        points = (*points, points[0])
    if len(old) == len(points):
        return lengths.as_typed(old, points)
    typed = dict(zip(places, old, strict=True))
    return [lengths.as_typed(typed.get(point), point) for point in points]
