"""Edit a grid of columns or zones, whose `skip` and `links` name its points by label."""

from contextlib import suppress
from copy import deepcopy

from lpslab.editor.reshaping import Lengths, tidy
from lpslab.errors import InputError
from lpslab.io.shorthand import Table, at_grid_points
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


def alone(grid: Table, label: str, lengths: Lengths) -> Table:
    """An entry for one point, with the name and the links that it has in the grid."""
    entry: Table = {"name": f"{grid.get('name', '')} {label}".strip()}
    entry["at"] = list(places(grid, lengths)[label])
    entry |= {key: deepcopy(grid[key]) for key in grid if key not in ("name", "grid", "skip")}
    if _has_links_by_label(grid) and (own := entry.pop("links").get(label.lower())):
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
    if _has_links_by_label(grid):
        links = {key: own for key, own in grid["links"].items() if key.upper() not in labels}
        _keep_if_any(grid, "links", links)


def relabel(grid: Table, before: dict[str, Point], lengths: Lengths) -> None:
    """Once lines are added or dropped, keep what is skipped and the links at the same places."""
    after = places(grid, lengths)
    if not after or after.keys() == before.keys():
        return
    label_at = {at: label for label, at in after.items()}
    names = {label: label_at.get(at) for label, at in before.items()}
    if "skip" in grid:
        items = as_list(grid["skip"])
        renamed = (names.get(k.strip().upper(), k) if isinstance(k, str) else k for k in items)
        _keep_if_any(grid, "skip", list(filter(None, renamed)))
    if _has_links_by_label(grid):
        moved = ((names.get(key.upper(), key), own) for key, own in grid["links"].items())
        _keep_if_any(grid, "links", {label.lower(): own for label, own in moved if label})


def _keep_if_any(grid: Table, key: str, value: object) -> None:
    grid[key] = value
    if not value:
        del grid[key]


def _has_links_by_label(grid: Table) -> bool:
    links = grid.get("links")
    return isinstance(links, dict) and any(isinstance(each, dict) for each in links.values())
