"""The one file that the editor reads and writes, kept in the encoding that it came in."""

import hashlib
import re
import threading
from difflib import SequenceMatcher
from pathlib import Path

from lpslab.errors import InputError
from lpslab.io.decoding import decoded, read_bytes
from lpslab.io.slab_file import MEGABYTES, in_file
from lpslab.runtime import disk

_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|\Z)")


class ChangedOnDiskError(Exception):
    """The file is no longer the one that was opened, and so was not overwritten."""


class FileOnDisk:
    """A `revision` stands for the bytes on disk. It is empty while there is no file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._saving = threading.Lock()

    def read(self) -> tuple[str | None, str]:
        """The text, or None if there is no file yet, and the revision."""
        with in_file(self.path):
            data = self._bytes()
            return None if data is None else decoded(data).text, _revision(data)

    def revision(self) -> str:
        with in_file(self.path):
            return _revision(self._bytes())

    def save(self, text: str, opened: str) -> str:
        """Write the text, unless the file has changed since the revision that was `opened`."""
        with self._saving, in_file(self.path):
            old = self._bytes()
            data = _encoded_like(old or b"", text)
            if data != old:
                if len(data) > MEGABYTES * 2**20:
                    raise InputError(f"would be larger than {MEGABYTES} MB, and could not be read")
                disk.write_whole(self.path, data, lambda: self._require(opened))
            return _revision(data)

    def _require(self, opened: str) -> None:
        if self.revision() not in (opened, ""):  # Where the file has gone, nothing can be lost.
            raise ChangedOnDiskError

    def _bytes(self) -> bytes | None:
        return read_bytes(self.path, MEGABYTES) if self.path.exists() else None


def _revision(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def _encoded_like(old: bytes, text: str) -> bytes:
    """The text with the old file's encoding, mark and line breaks; or else as UTF-8."""
    was = decoded(old)
    if text == was.text:
        return old
    mark, encoding = was.mark, was.encoding
    text = _with_breaks_of(old.removeprefix(mark).decode(encoding, "replace"), text)
    try:
        data = mark + text.encode(encoding)
        # A code page is only guessed, and with other letters the next guess might differ.
        if decoded(data).text == decoded(text.encode()).text:
            return data
    except UnicodeEncodeError:
        pass
    return text.encode("utf-8", "replace")


def _with_breaks_of(old: str, text: str) -> str:
    """A line that is unchanged keeps its own break, and the others get the commonest."""
    old_lines, old_breaks = zip(*_LINE.findall(old), strict=True)
    kinds = set(old_breaks) - {""}
    usual = max(sorted(kinds), key=old_breaks.count, default="\n")
    if len(kinds) <= 1:
        return text.replace("\n", usual)
    *lines, last = text.split("\n")
    breaks = [usual] * len(lines)
    for a, b, size in SequenceMatcher(None, old_lines, lines, False).get_matching_blocks():
        breaks[b : b + size] = [each or usual for each in old_breaks[a : a + size]]
    return "".join(line + end for line, end in zip(lines, breaks, strict=True)) + last
