"""Find the line of a slab file that an error is about, since the parser keeps no positions."""

import re
from dataclasses import dataclass

from lpslab.errors import InputError
from lpslab.io.toml_scanning import HEADER, NUMBER_LIST, code_of, line_at, statements

# The key of an error, such as column[2].grid.x.
ERROR_KEY = re.compile(r"(?P<table>\w+)(?:\[(?P<entry>\d+)\])?(?P<inner>(?:\.\w+)*)")
# The start of a message that quotes the word at fault.
_QUOTED_WORD = re.compile(r"(?:unknown key )?'(?P<word>[^']+)' ?(?:;|is not known|is given)")


@dataclass(frozen=True)
class _Passage:
    """The part of the code between two positions."""

    start: int
    end: int


def with_line(error: InputError, text: str) -> InputError:
    """The same error, with the line on which its key or its value stands, if that can be found."""
    line = _line_of(error, text)
    if line is None:
        return error
    return InputError(f"{error.message} (line {line})", error.key, error.file)


def _line_of(error: InputError, text: str) -> int | None:
    code = code_of(text)
    key = ERROR_KEY.match(error.key)
    if key is None:
        return _line_of_word(error.message, text, 1, line_at(code, len(code)))
    table = _table_passage(code, key["table"], int(key["entry"]) if key["entry"] else None)
    if table is None:
        return None
    start = _start_of_key(code, table, key["inner"].split(".")[1:])
    if line := _line_of_word(error.message, text, line_at(code, start), line_at(code, table.end)):
        return line
    if "not a comma" in error.message and (numbers := NUMBER_LIST.search(code, start, table.end)):
        return line_at(code, numbers.start())
    return line_at(code, start)


def _table_passage(code: str, name: str, entry: int | None) -> _Passage | None:
    """From a table's header, or its key, to the next header. Entries are numbered from 1."""
    opening = re.compile(rf"[ \t]*+(?:\[+[ \t]*+{name}[ \t]*+\]|{name}[ \t]*+=)", re.IGNORECASE)
    heads, position = [], 0
    for statement in statements(code):
        if head := opening.match(code, position):
            heads.append(head)
        position += len(statement) + 1
    if entry is None and len(heads) != 1:
        return None
    # The entries of a list that is written as name = [...] have no headers to count.
    if entry is not None and (len(heads) < entry or "=" in heads[0][0]):
        return None
    head = heads[entry - 1 if entry else 0]
    following = HEADER.search(code, head.end())
    return _Passage(head.start(), following.start() if following else len(code))


def _start_of_key(code: str, table: _Passage, keys: list[str]) -> int:
    """Follow keys down through inline tables, and give the position of the last that is found."""
    start, within = table.start, table
    for key in keys:
        assignment = re.compile(rf"\b{key}[ \t]*+=[ \t]*+", re.IGNORECASE)
        found = assignment.search(code, within.start, within.end)
        if found is None:
            break
        start = found.start()
        if not code.startswith("{", found.end()):
            break
        within = _inline_table(code, found.end())
    return start


def _inline_table(code: str, start: int) -> _Passage:
    """From the { at `start` to the } that closes it."""
    depth = 0
    for brace in re.compile(r"[{}]").finditer(code, start):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return _Passage(start, brace.end())
    return _Passage(start, len(code))


def _line_of_word(message: str, text: str, first: int, last: int) -> int | None:
    """The first of these lines to hold, outside a comment, the word that a message quotes."""
    quoted = _QUOTED_WORD.match(message)
    if quoted is None:
        return None
    # Keys are quoted in lower case, however they were written.
    flags = re.IGNORECASE if "key" in quoted[0] else re.NOFLAG
    holds_word = re.compile(rf"[^#]*(?<!\w){re.escape(quoted['word'])}(?!\w)", flags)
    lines = text.split("\n")
    return next((k for k in range(first, last + 1) if holds_word.match(lines[k - 1])), None)
