"""Move or reshape one entry of a slab file. What does not move stays as it was typed."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from lpslab.editor.parts import POINT_LISTS, POINTS
from lpslab.io import quantities
from lpslab.io.shorthand import Table
from lpslab.io.toml_values import Rearranged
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


def reshape(entry: Table, kind: str, points: Points, sides: list[int], lengths: Lengths) -> None:
    """Give an entry these corners. Each new side, and the corner at its start, is of an old one."""
    if "from" in entry and len(points) == 2:
        entry["from"], entry["to"] = lengths.as_typed([entry["from"], entry["to"]], points)
        return
    origins = [None if side in sides[:k] else side for k, side in enumerate(sides)]
    if isinstance(entry.get("edges"), list) and sides != [*range(len(entry["edges"]))]:
        entry["edges"] = Rearranged((deepcopy(entry["edges"][k]) for k in sides), origins)
    key = _key_of_corners(entry, kind)
    old = entry.get(key)
    if old is None:
        drop_shape(entry)
        entry[key] = lengths.as_typed(None, points)
        return
    if is_closed(key, lengths.read(old)):
        points, origins = (*points, points[0]), [*origins, len(old) - 1]
    typed = (None if k is None else old[k] for k in origins)
    entry[key] = Rearranged(map(lengths.as_typed, typed, points), origins)


def _key_of_corners(entry: Table, kind: str) -> str:
    if entry.keys() & {"rectangle", "at"}:
        return "over" if kind == "load" else "outline"
    return next((key for key in POINT_LISTS if key in entry), "along")


def is_closed(key: Any, points: Any) -> bool:
    """Whether this is an outline that repeats its first point at its end."""
    is_outline = key in ("outline", "over") and isinstance(points, list)
    return is_outline and len(points) > 1 and points[0] == points[-1]


def drop_shape(entry: Table) -> None:
    for key in (*_SHAPE_KEYS, "from", "to"):
        entry.pop(key, None)


def resize(entry: Table, corners: Points, lengths: Lengths) -> None:
    """Give an upright rectangle new corners, in the order of its old ones."""
    xs, ys = zip(*corners, strict=True)
    edges = entry.get("edges")
    for is_flipped, k in ((ys[0] > ys[2], 0), (xs[0] > xs[2], 1)):
        if is_flipped and isinstance(edges, list):  # A side keeps its support as it passes another.
            edges[k], edges[k + 2] = edges[k + 2], edges[k]
    low, high = [min(xs), min(ys)], [max(xs), max(ys)]
    if "at" in entry:
        size = [tidy(b - a) for a, b in zip(low, high, strict=True)]
        entry["at"] = lengths.as_typed(entry["at"], [low[k] + size[k] / 2 for k in (0, 1)])
        entry["size"] = lengths.as_typed(entry["size"], size)
    elif low == [0, 0] and not isinstance(entry["rectangle"][0], list):
        entry["rectangle"] = lengths.as_typed(entry["rectangle"], high)
    else:
        entry["rectangle"] = lengths.as_typed(entry["rectangle"], [low, high])
