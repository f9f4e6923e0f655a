"""Carry out what the user did on the plan or in the panel, on the text of the slab file."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from itertools import chain, count
from typing import Any

from lpslab.editor import grids, reshaping
from lpslab.editor.parts import Part, PartId, entries_of, lone_entries, parts_of_entry, units_of
from lpslab.errors import InputError
from lpslab.io.shorthand import Table
from lpslab.io.slab_draft import Draft, table_of
from lpslab.model import values as v

_ACTIONS = ("set", "add", "outline", "edges", "reshape", "move", "paste", "detach", "delete")


def changed(text: str, changes: Sequence[dict[str, Any]]) -> tuple[str, list[str] | None]:
    """The new text, and the parts to select if the changes made or renumbered any.

    Each change has the name of a method of `Changes` under "do", and its arguments.
    """
    draft = Draft(text)
    lone = lone_entries(draft.table)
    work = Changes(draft.table)
    try:
        for change in changes:
            arguments = dict(change)
            getattr(work, v.one_of(*_ACTIONS)(arguments.pop("do")))(**arguments)
    except (LookupError, TypeError, AttributeError):
        raise InputError("That cannot be done to this entry as it stands; mend its text") from None
    selection = work.selection()
    for kind, entry in lone.items():
        if [id(each) for each in draft.table.get(kind, [])] == [id(entry)]:
            draft.table[kind] = entry
    return draft.text(), selection


class Changes:
    """Changes the tables of a slab file in place. Parts are named as `PartId` writes them."""

    def __init__(self, table: Table) -> None:
        self._table = table
        table |= {kind: [entry] for kind, entry in lone_entries(table).items()}
        self._lengths = reshaping.Lengths(units_of(table))
        self._selected: list[tuple[str, Table]] | None = None

    def selection(self) -> list[str] | None:
        if self._selected is None:
            return None
        names = []
        for kind, entry in self._selected:
            number = [id(each) for each in entries_of(self._table, kind)].index(id(entry))
            whole = PartId(kind, number)
            labels = self._labels(whole, entry) or [""]
            names += [str(whole._replace(label=label)) for label in labels]
        return names

    def set(self, path: list[Any], value: Any = None, toml: str | None = None) -> None:
        """Give a key a value, or one that is typed as `toml`. With neither, remove the key."""
        if toml is not None:
            value = _typed(str(path[-1]), toml)
        depth = 2 if len(path) > 1 and isinstance(path[1], int) else min(len(path) - 1, 1)
        entry: Any = self._table
        for step in path[:depth]:
            entry = entry[step] if isinstance(step, int) else entry.setdefault(step, {})
        key, *inner = path[depth:]
        was_closed = bool(inner) and reshaping.is_closed(key, self._read(entry.get(key)))
        places = grids.places(entry, self._lengths) if key == "grid" else {}
        _put(entry, [key, *inner], value)
        if was_closed and inner[0] == 0:
            entry[key][-1] = deepcopy(entry[key][0])
        if places and grids.relabel(entry, places, self._table[path[0]], self._lengths):
            self._selected = [(path[0], entry)]  # The labels that were selected have moved on.

    def _read(self, lengths: Any) -> Any:
        with suppress(InputError):
            return self._lengths.read(lengths)
        return lengths

    def add(self, kind: str, entry: Table) -> None:
        entries = self._table.setdefault(kind, [])
        # Bays and combinations must have names, and two grids would both have an A1.
        if "grid" in entry and any("grid" in each for each in entries):
            entry = _named(entry, "G", entries)
        elif "grid" not in entry and kind in ("bay", "combination"):
            entry = _named(entry, "" if kind == "bay" else f"{kind} ", entries)
        entries.append(entry)
        self._selected = [*(self._selected or []), (kind, entry)]

    def outline(self, shape: Table, edges: str) -> None:
        """Draw the slab's outline afresh."""
        slab = self._table.setdefault("slab", {})
        reshaping.drop_shape(slab)
        slab |= shape | {"edges": edges}
        self._selected = [("slab", slab)]

    def edges(self, part: str, side: int | None, value: Any) -> None:
        """Support one side of the outline or of an opening, or else them all."""
        name = PartId.read(part)
        entry = self._entry(name)
        given, types = entry.get("edges", "free"), self._parts(name, entry)[0].edges
        edges = given if isinstance(given, list) else [deepcopy(given) for _ in types]
        edges = [*edges, *["free"] * len(types)][: len(types)]
        for k in range(len(types)) if side is None else [side]:
            if types[k] != value:  # One that has this type already may have a limit, and keeps it.
                edges[k] = value
        is_one = not isinstance(given, list) and edges == edges[:1] * len(edges)
        entry["edges"] = edges[0] if is_one else edges

    def reshape(
        self, part: str, points: Any, is_rectangle: bool = False, sides: list[int] | None = None
    ) -> None:
        """Give a part new corners. `sides` says which old side each new one is, if that changes."""
        name, corners = PartId.read(part), v.each(v.point)(points)
        entry = self._entry(name)
        if self._parts(name, entry)[0].form not in ("polygon", "rectangle", "line"):
            raise InputError("This has no corners to move; change it in the panel")
        if is_rectangle:
            reshaping.resize(entry, corners, self._lengths)
        else:
            sides = sides or [*range(len(corners))]
            reshaping.reshape(entry, name.kind, corners, sides, self._lengths)

    def move(self, parts: list[str], by: Any) -> None:
        """Part of a grid is taken out of it to be moved. The whole of one stays a grid."""
        self.detach(parts)
        for _, entry in self._selected or []:
            grids.skip(entry, [], self._lengths)
            reshaping.shift(entry, v.point(by), self._lengths)

    def paste(self, source: str, parts: list[str], by: Any) -> None:
        """Add copies of the parts of another text, or of this one."""
        other = Changes(table_of(source))
        if other._lengths != self._lengths:
            raise InputError("These were copied in other units; copy them again")
        other.move(parts, by)
        for kind, entry in other._selected or []:
            if kind == "slab":
                continue
            if kind not in ("load", "combination"):
                entry.pop("name", None)
            self.add(kind, entry)
        if self._selected is None:
            raise InputError("A slab has one outline; select something else to copy")

    def detach(self, parts: list[str]) -> None:
        """Select these parts as whole entries, for which some must leave their grids."""
        self._selected = []
        for whole, entry, labels in list(self._by_entry(parts)):
            places = grids.places(entry, self._lengths) if labels else {}
            alone = [grids.alone(entry, label, places[label]) for label in labels]
            if alone:
                grids.skip(entry, labels, self._lengths)
                # They follow their grid at once, since a later zone replaces an earlier one.
                entries = self._table[whole.kind]
                after = [id(each) for each in entries].index(id(entry)) + 1
                entries[after:after] = alone
            self._selected += [(whole.kind, each) for each in alone or [entry]]

    def delete(self, parts: list[str]) -> None:
        for whole, entry, labels in list(self._by_entry(parts)):
            if labels:
                grids.skip(entry, labels, self._lengths)
            elif whole.kind == "slab":
                del self._table["slab"]
            elif left := [each for each in self._table[whole.kind] if each is not entry]:
                self._table[whole.kind] = left
            else:
                del self._table[whole.kind]
        self._selected = []

    def _entry(self, name: PartId) -> Table:
        return entries_of(self._table, name.kind)[name.entry]

    def _parts(self, whole: PartId, entry: Table) -> list[Part]:
        return list(parts_of_entry(whole, entry, self._lengths.units))

    def _labels(self, whole: PartId, entry: Table) -> list[str]:
        """Those of the points of a grid that are not skipped."""
        if "grid" not in entry or whole.kind == "bay":
            return []
        return grids.kept(entry, self._lengths)

    def _by_entry(self, parts: list[str]) -> Iterator[tuple[PartId, Table, list[str]]]:
        """Each entry that has any of these parts, with their labels unless it has no others."""
        chosen: dict[PartId, list[str]] = defaultdict(list)
        for name in map(PartId.read, dict.fromkeys(parts)):
            chosen[name._replace(label="")].append(name.label)
        for whole, labels in chosen.items():
            entry = self._entry(whole)
            is_all = "" in labels or set(labels) == set(self._labels(whole, entry))
            yield whole, entry, [] if is_all else labels


def _put(table: Any, path: list[Any], value: Any) -> None:
    """Set a value some way down. None removes it, and any table that is then left empty."""
    key, *inner = path
    if inner:
        below = table[key] if isinstance(key, int) else table.setdefault(key, {})
        _put(below, inner, value)
        value = None if below == {} else below
    if value is not None:
        table[key] = value
    else:
        table.pop(key, None)


def _named(entry: Table, stem: str, others: list[Table]) -> Table:
    """The entry with its own name if that is free, or else with a numbered one."""
    taken = {"", *(str(each.get("name")) for each in others)}
    names = chain([entry.pop("name", "")], (f"{stem}{k}" for k in count(len(others) + 1)))
    return {"name": next(name for name in names if name not in taken)} | entry


def _typed(key: str, toml: str) -> Any:
    """The value that a user typed in a field, as it would stand in the file under this key."""
    name = key if key in ("factors", "x", "y") else "value"  # These are read in their own ways.
    try:
        (value,) = table_of(f"{name} = {toml}").values()
    except ValueError as error:
        if isinstance(error, InputError) and error.key == "grid":
            raise InputError(error.message.rpartition(" (line")[0], key) from None
        raise InputError(
            f"Cannot read {v.shown(toml)}; write it as in the slab file", key
        ) from None
    return value
