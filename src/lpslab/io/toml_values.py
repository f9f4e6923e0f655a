"""Write one value of a slab file, keeping as much as may be of how it was written before."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import tomlkit

from lpslab.io.toml_places import Value
from lpslab.io.toml_scanning import comments

_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_MOST_POINTS_ON_A_LINE = 6


class Rearranged(list[Any]):
    """A list that says which old item each of its own stands for, or None, so comments follow."""

    def __init__(self, items: Iterable[Any], origins: Iterable[int | None]) -> None:
        super().__init__(items)
        self.origins = list(origins)


def same(old: Any, new: Any) -> bool:
    """Whether two values of TOML are equal. Here 1 is 1.0 but not true, and nan is itself."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(same(old[key], new[key]) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(same, old, new))
    is_nan = old != old and new != new
    return is_nan or (old == new and isinstance(old, bool) == isinstance(new, bool))


def key_text(key: str) -> str:
    return key if _BARE_KEY.fullmatch(key) else written(key)


def assignment(key: str, value: Any) -> str:
    """A key and its value. A long list of points gets a line for each."""
    is_long = isinstance(value, list) and len(value) > _MOST_POINTS_ON_A_LINE
    if is_long and all(isinstance(item, list | dict) for item in value):
        return f"{key} = [\n" + "".join(f"  {written(item)},\n" for item in value) + "]"
    return f"{key} = {written(value)}"


def written(value: Any) -> str:
    """A value afresh, on one line."""
    if isinstance(value, dict):
        pairs = ", ".join(f"{key_text(key)} = {written(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return tomlkit.item(value).as_string()


@dataclass(frozen=True)
class _Cell:
    """An item of a list or of an inline table, and what stood between it and the next."""

    text: str
    after: str = ""  # empty for a new item

    @property
    def remarks(self) -> str:
        """Any comments after it, with the space before them."""
        return "#" + self.after.partition("#")[2].rstrip() if "#" in self.after else ""

    @property
    def space(self) -> str:
        """The white space before the next item."""
        return self.after[len(self.after.rstrip()) :]


def rewritten(text: str, place: Value, old: Any, new: Any) -> str:
    """What is to stand in the `place` of the `old` value. Items that are the same stay as typed."""
    source = text[place.start : place.end]
    if same(old, new):
        return source
    if not (place.items and new and isinstance(new, type(old))):
        return written(new)
    if isinstance(old, list):
        return _joined(text, place, _list_cells(text, place, old, new))
    if [item.keys for item in place.items] != [(key,) for key in old]:  # It has dotted keys.
        return written(new)
    cells = [_kept(text, place, k, old[key], new[key]) for k, key in enumerate(old) if key in new]
    cells += [_Cell(f"{key_text(key)} = {written(new[key])}") for key in new if key not in old]
    return _joined(text, place, cells)


def _list_cells(text: str, place: Value, old: list[Any], new: list[Any]) -> list[_Cell]:
    origins = new.origins if isinstance(new, Rearranged) else _likely_origins(old, new)
    cells = []
    for k, item in zip(origins, new, strict=True):
        cell = _Cell(written(item)) if k is None else _kept(text, place, k, old[k], item)
        if k and k - 1 not in origins:  # The lines of comment above it came after a dropped item.
            above = text[place.items[k - 1].value.end : place.items[k].start].partition("\n")[2]
            lines = "".join(f"{comment}\n  " for comment in comments(above))
            cell = _Cell(lines + cell.text, cell.after)
        cells.append(cell)
    return cells


def _likely_origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """The ends of the lists are matched, and items are added or dropped between them."""
    shared = min(len(old), len(new))
    head = next((k for k in range(shared) if not same(old[k], new[k])), shared)
    tail = next((k for k in range(shared - head) if not same(old[~k], new[~k])), shared - head)
    added = [None] * (len(new) - shared)
    return [*range(shared - tail), *added, *range(len(old) - tail, len(old))]


def _kept(text: str, place: Value, k: int, old: Any, new: Any) -> _Cell:
    item = place.items[k]
    following = place.items[k + 1].start if k + 1 < len(place.items) else place.end - 1
    key = text[item.start : item.value.start]
    return _Cell(key + rewritten(text, item.value, old, new), text[item.value.end : following])


def _joined(text: str, place: Value, cells: list[_Cell]) -> str:
    """The cells in the old brackets, laid out as the old items were."""
    opening = text[place.start : place.items[0].start]
    ending = _Cell("", text[place.items[-1].value.end : place.end - 1])
    before = [opening, *(cell.after for cell in cells[:-1])]
    usual = next((_Cell("", gap).space for gap in before if "\n" in gap), " ")
    if "\n" not in opening and not any(comments(cell.after) for cell in cells):
        usual = " "
    pieces = [opening]
    for k, cell in enumerate(cells):
        is_last, was_last = k == len(cells) - 1, cell.after == ending.after
        if cell.after and is_last == was_last and (is_last or _has_comma(cell)):
            pieces += [cell.text, cell.after]
            continue
        comma = "," if not is_last or _has_comma(ending) else ""
        space = ending.space if is_last else usual
        if cell.remarks:
            lead = cell.after.partition("#")[0].replace(",", "")
            space = lead + cell.remarks + (space if "\n" in space else "\n")
        pieces += [cell.text, comma, space]
    return "".join(pieces) + text[place.end - 1]


def _has_comma(cell: _Cell) -> bool:
    return "," in re.sub(r"#.*", "", cell.after)
