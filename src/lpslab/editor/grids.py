"""Edit a grid of columns or zones, whose `skip` and `links` name its points by label."""

from contextlib import suppress
from copy import deepcopy
from itertools import product
from typing import Any

from lpslab.editor.reshaping import Lengths, tidy
from lpslab.errors import InputError
from lpslab.io.shorthand import Table, are_by_label, at_grid_points
from lpslab.io.spelling import as_list
from lpslab.model.values import Point


def places(grid: Table, lengths: Lengths) -> dict[str, Point]:
    """Every point by its label, skipped or not. There are none if the lines cannot be read."""
    with suppress(InputError, KeyError):
        points = at_grid_points({"grid": lengths.read(grid["grid"])})
        return {each["name"]: (tidy(each["at"][0]), tidy(each["at"][1])) for each in points}
    return {}


def kept(grid: Table, lengths: Lengths) -> list[str]:
    """The labels of the points that are not skipped."""
    points = at_grid_points({"grid": lengths.read(grid["grid"]), "skip": grid.get("skip", [])})
    return [each["name"] for each in points]


def alone(grid: Table, label: str, at: Point) -> Table:
    """An entry for one point, with the name and the links that it has in the grid."""
    entry: Table = {"name": _name(grid, label), "at": list(at)}
    entry |= {key: deepcopy(grid[key]) for key in grid if key not in ("name", "grid", "skip")}
    if are_by_label(grid.get("links")) and (own := entry.pop("links").get(label.lower())):
        entry["links"] = own
    return entry


def skip(grid: Table, labels: list[str], lengths: Lengths) -> None:
    """Skip these too. What was skipped by its place gets its label, so that the grid may move."""
    skipped = as_list(grid.get("skip"))
    if any(isinstance(item, list) for item in skipped):
        standing = kept(grid, lengths)
        skipped = [label for label in places(grid, lengths) if label not in standing]
    if skipped or labels:
        grid["skip"] = skipped + labels
    if are_by_label(grid.get("links")):
        links = {key: own for key, own in grid["links"].items() if key.upper() not in labels}
        _keep_if_any(grid, "links", links)


def relabel(grid: Table, before: dict[str, Point], others: list[Table], lengths: Lengths) -> bool:
    """If lines were added or dropped, keep the gaps and the links on the lines that they were on.

    Any of the `others` that left the grid is named after its gap, and is renamed with it.
    """
    after = places(grid, lengths)
    if not after or after.keys() == before.keys():
        return False
    xs, ys = (
        _same_lines(*({at[k] for at in each.values()} for each in (before, after))) for k in (0, 1)
    )
    label_at: dict[Any, str] = {at: label for label, at in after.items()}
    names = {label: label_at.get((xs.get(x), ys.get(y))) for label, (x, y) in before.items()}
    if "skip" in grid:
        items = [k.strip().upper() if isinstance(k, str) else k for k in as_list(grid["skip"])]
        renamed = [names.get(k, k) if isinstance(k, str) else k for k in items]
        _keep_if_any(grid, "skip", list(filter(None, renamed)))
        gaps = {_name(grid, a): b for a, b in zip(items, renamed, strict=True) if b and a != b}
        for other in others:
            if label := gaps.get(str(other.get("name"))):
                other["name"] = _name(grid, label)
    if are_by_label(grid.get("links")):
        moved = ((names.get(key.upper(), key), own) for key, own in grid["links"].items())
        _keep_if_any(grid, "links", {label.lower(): own for label, own in moved if label})
    return True


def _same_lines(old: set[float], new: set[float]) -> dict[float, float]:
    """The new line that each old one has become: the nearest pairs first, while there are any."""
    found = {line: line for line in old & new}
    taken = set(found)
    for a, b in sorted(product(old - new, new - old), key=lambda pair: abs(pair[0] - pair[1])):
        if a not in found and b not in taken:
            found[a] = b
            taken.add(b)
    return found


def _name(grid: Table, label: str) -> str:
    return f"{grid.get('name', '')} {label}".strip()


def _keep_if_any(grid: Table, key: str, value: object) -> None:
    grid[key] = value
    if not value:
        del grid[key]
