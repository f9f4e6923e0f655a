"""Change the tables of a slab file, and get its text back with only those lines changed.

tomlkit does this for tidy TOML, but cannot read a file that needs repairs, and gives a comment to
the entry above it, so that deleting one entry would delete the heading of the next.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from lpslab.errors import InputError
from lpslab.io import slab_file, spelling
from lpslab.io.shorthand import Table
from lpslab.io.table_readers import LISTS, TABLES
from lpslab.io.toml_places import KeyPath, Statement, standard_key, statements_in
from lpslab.io.toml_scanning import comments
from lpslab.io.toml_values import Rearranged, assignment, key_text, rewritten, same

_ORDER = (  # in which new tables are placed
    "slab", "section", "elastic", "capacity", "opening", "column", "wall", "beam", "zone", "soil",
    "load", "vehicle", "combination", "bay", "yield_line", "pattern", "reference", "case",
    "drawing",
)  # fmt: skip


def table_of(text: str) -> Table:
    """What a slab file holds, with standard keys, and its values as they were written."""
    parsed = slab_file.parse(text).table
    spelling.standard(parsed)  # This refuses a key that is given in two spellings.
    return _with_standard_keys(parsed, "")


def _with_standard_keys(value: Any, parent: str) -> Any:
    if isinstance(value, list):
        return [_with_standard_keys(item, parent) for item in value]
    if not isinstance(value, dict):
        return value
    keys = (standard_key(parent, key) for key in value)
    return {k: _with_standard_keys(item, k) for k, item in zip(keys, value.values(), strict=True)}


@dataclass(frozen=True)
class _Splice:
    """New text in place of what stood between two positions."""

    start: int
    end: int
    text: str
    is_header: bool = False  # At one position, keys must come before the next table.


class Draft:
    """Change `table` in place, and then call `text`. The slab need not be valid.

    An entry of a list such as [[column]] is known by its identity, so it keeps its lines and its
    comments when others are added or removed. Entries may not change their order.
    """

    def __init__(self, text: str) -> None:
        self._text = text if text.endswith("\n") else text + "\n"
        self._ends_its_line = text.endswith("\n") or not text
        self._old = table_of(text)
        self.table = deepcopy(self._old)
        self._origins = {id(entry): (k, entry) for k, entry in _entries(self.table)}
        self._at: dict[KeyPath, Statement] = {}
        self._under: dict[KeyPath, list[Statement]] = defaultdict(list)
        for statement in statements_in(self._text):
            self._at[statement.path] = statement
            for depth in range(len(statement.path) + 1):
                self._under[statement.path[:depth]].append(statement)

    def text(self) -> str:
        """Raises `InputError` unless the new text reads back as exactly `table`."""
        splices = self._changes((), self._old, self.table)
        pieces, position = [], 0
        for splice in sorted(splices, key=lambda each: (each.start, each.end, each.is_header)):
            pieces += [self._text[position : splice.start], splice.text]
            position = max(position, splice.end)
        text = "".join(pieces) + self._text[position:]
        with suppress(InputError):
            if same(table_of(text), _with_standard_keys(self.table, "")):
                return text if self._ends_its_line else text.removesuffix("\n")
        raise InputError("That cannot be changed as the file is laid out; change it in the text")

    def _changes(self, path: KeyPath, old: Any, new: Any) -> Iterator[_Splice]:
        here = self._at.get(path)
        if here and here.value:
            if not same(old, new):
                yield from self._assigned(here, old, new)
        elif isinstance(old, dict) and isinstance(new, dict):
            for key in old:
                if key in new:
                    yield from self._changes((*path, key), old[key], new[key])
                else:
                    yield from self._removed((*path, key))
            for key in [key for key in new if key not in old]:
                yield from self._added(path, key, new[key])
        elif isinstance(old, list) and isinstance(new, list) and len(path) == 1:
            yield from self._entry_changes(str(path[0]), old, new)
        elif not same(old, new):
            yield from self._removed(path)
            yield from self._added(path[:-1], str(path[-1]), new)

    def _assigned(self, statement: Statement, old: Any, new: Any) -> Iterator[_Splice]:
        """Comments that have no place in the new value go above it, but for a dropped item's."""
        place = statement.value
        assert place is not None
        if len(statement.path) == 1 and statement.path[0] in LISTS and isinstance(new, list):
            new = Rearranged(new, (self._origins.get(id(each), (None,))[0] for each in new))
        was, now = self._text[place.start : place.end], rewritten(self._text, place, old, new)
        yield _Splice(place.start, place.end, now)
        if isinstance(old, list) and isinstance(new, list):
            was = "\n".join(line for line in was.split("\n") if line.lstrip().startswith("#"))
        for comment in (Counter(comments(was)) - Counter(comments(now))).elements():
            yield _Splice(statement.start, statement.start, f"{comment}\n")

    def _entry_changes(self, kind: str, old: list[Any], new: list[Any]) -> Iterator[_Splice]:
        kept = set()
        position = self._end_of((kind, 0))
        for entry in new:
            if id(entry) in self._origins:
                k, _ = self._origins[id(entry)]
                kept.add(k)
                position = self._end_of((kind, k))
                yield from self._changes((kind, k), old[k], entry)
            else:
                yield _section(position, f"[[{kind}]]", entry)
        for k in set(range(len(old))) - kept:
            yield from self._removed((kind, k))

    def _removed(self, path: KeyPath) -> Iterator[_Splice]:
        """Its own lines go, and the blank line above a header. Lines of comment stay.

        So do the comments on a key's own lines, since another key may have taken its place.
        """
        is_entry = len(path) == 1 or (len(path) == 2 and isinstance(path[1], int))
        for statement in self._under[path]:
            start, source = statement.start, self._text[statement.start : statement.end]
            left = "" if is_entry else "".join(f"{each}\n" for each in comments(source))
            if statement.value is None and not left and self._text.endswith("\n\n", 0, start):
                start -= 1
            yield _Splice(start, statement.end + 1, left)

    def _added(self, parent: KeyPath, key: str, value: Any) -> Iterator[_Splice]:
        if not parent and key in TABLES and isinstance(value, dict):
            yield _section(self._place_for(key), f"[{key}]", value)
        elif not parent and key in LISTS and isinstance(value, list):
            yield from (_section(self._place_for(key), f"[[{key}]]", entry) for entry in value)
        else:
            table = parent
            while table and table not in self._at:  # It has no header, so the key is dotted.
                table = table[:-1]
            own = [each for each in self._under[table] if each.table == table]
            position = own[-1].end + 1 if own else 0
            dotted = ".".join(key_text(str(part)) for part in (*parent[len(table) :], key))
            yield _Splice(position, position, assignment(dotted, value) + "\n")

    def _place_for(self, key: str) -> int:
        """After the tables that usually come before it, or else after the keys at the top."""
        earlier = _ORDER[: _ORDER.index(key)] if key in _ORDER else _ORDER
        before = [each for each in self._under[()] if not each.table or each.table[0] in earlier]
        return before[-1].end + 1 if before else len(self._text)

    def _end_of(self, path: KeyPath) -> int:
        return self._under[path][-1].end + 1


def _entries(table: Table) -> Iterator[tuple[int, Table]]:
    for value in table.values():
        if isinstance(value, list):
            yield from ((k, each) for k, each in enumerate(value) if isinstance(each, dict))


def _section(position: int, header: str, table: Table) -> _Splice:
    lines = ["", header, *(assignment(key_text(key), value) for key, value in table.items())]
    return _Splice(position, position, "\n".join(lines) + "\n", is_header=True)
