"""Find where each key and value stands in a slab file's text, since the parser keeps no positions.

The text must be one that `slab_file.parse` accepts, though it may need repairs to be TOML.
"""

import re
from dataclasses import dataclass

from lpslab.io.spelling import key_of
from lpslab.io.table_readers import LISTS, TABLES
from lpslab.io.toml_repairs import plain_in_place
from lpslab.io.toml_scanning import PIECES

KeyPath = tuple[str | int, ...]  # such as ("column", 2, "at"), with entries counted from 0

_SPACE = re.compile(r"\s*+")
_BETWEEN_ITEMS = re.compile(r"[\s,]*+")
_SCALAR = re.compile(r"[^,\]}\n]*[^,\]}\s]")
_KEY_PART = re.compile(r"[^.\s]+")
_HEADER = re.compile(r"(?P<brackets>\[\[?)(?P<name>[^\]]*)\]\]?")


@dataclass(frozen=True)
class Value:
    """A value as it is written. A list or an inline table has `items`."""

    start: int
    end: int
    items: tuple["Item", ...] = ()


@dataclass(frozen=True)
class Item:
    """A value with its key, which has several parts if it is dotted, and none in a list."""

    start: int
    keys: tuple[str, ...]
    value: Value


@dataclass(frozen=True)
class Statement:
    """A header, or a key with its value. It runs from the start of a line to the end of one."""

    path: KeyPath
    table: KeyPath  # that of the header above it; a header's own is its path
    start: int
    end: int  # before the line break, and after any comment
    value: Value | None  # None for a header


def standard_key(parent: str | int, written: str) -> str:
    """A key in the standard spelling. The names of load cases are the user's own."""
    return written if parent == "factors" else key_of(written)


def statements_in(text: str) -> list[Statement]:
    """Every header and key of the text, in order."""
    scanner, found = _Scanner(text), []
    table: KeyPath = ()
    position = scanner.after(_SPACE, 0)
    while position < len(text):
        if header := _HEADER.match(scanner.code, position):
            table = path = scanner.opened_by(header)
            value, end = None, header.end()
        else:
            item = scanner.assignment(position, table[-1] if table else "")
            path, value, end = (*table, *item.keys), item.value, item.value.end
        end = line_end(text, end)
        found.append(Statement(path, table, text.rfind("\n", 0, position) + 1, end, value))
        position = scanner.after(_SPACE, end)
    return found


def line_end(text: str, position: int) -> int:
    """The position of the next line break, or else the end of the text."""
    found = text.find("\n", position)
    return len(text) if found < 0 else found


def _masked(piece: re.Match[str]) -> str:
    if not piece["code"]:
        return (" " if piece["comment"] else "_") * len(piece[0])
    return plain_in_place(piece[0])


class _Scanner:
    """Reads `code`: the text with its comments blank and its strings masked, at the same places."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.code = PIECES.sub(_masked, text)
        self._entries: dict[KeyPath, int] = {}  # how many each [[list]] has had so far

    def after(self, pattern: re.Pattern[str], position: int) -> int:
        found = pattern.match(self.code, position)
        return found.end() if found else position + 1

    def opened_by(self, header: re.Match[str]) -> KeyPath:
        """The path of the table that a header opens. Its name decides whether it is a list."""
        *outer, name = self._keys(*header.span("name"), "")
        path: KeyPath = ()
        for key in outer:
            path += (key,)
            if path in self._entries:
                path += (self._entries[path] - 1,)
        is_list = header["brackets"] == "[["
        if not outer:
            is_list = name in LISTS or (is_list and name not in TABLES)
        path += (name,)
        if not is_list:
            return path
        self._entries[path] = self._entries.get(path, 0) + 1
        return (*path, self._entries[path] - 1)

    def assignment(self, start: int, parent: str | int) -> Item:
        equals = self.code.index("=", start)
        keys = self._keys(start, equals, parent)
        return Item(start, keys, self._value(self.after(_SPACE, equals + 1), keys[-1]))

    def _keys(self, start: int, end: int, parent: str | int) -> tuple[str, ...]:
        keys = []
        for part in _KEY_PART.finditer(self.code, start, end):
            written = self.text[part.start() : part.end()]
            is_quoted = part[0][0] == "_" != written[0]
            parent = standard_key(parent, written[1:-1] if is_quoted else part[0])
            keys.append(parent)
        return tuple(keys)

    def _value(self, start: int, key: str) -> Value:
        opening = self.code[start]
        if opening not in "[{":
            return Value(start, self.after(_SCALAR, start))
        items, position = [], self.after(_SPACE, start + 1)
        while self.code[position] not in "]}":
            if opening == "{":
                items.append(self.assignment(position, key))
            else:
                items.append(Item(position, (), self._value(position, key)))
            position = self.after(_BETWEEN_ITEMS, items[-1].value.end)
        return Value(start, position + 1, tuple(items))
