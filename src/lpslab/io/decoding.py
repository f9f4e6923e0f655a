"""Turn the bytes that an editor saved into text."""

import codecs
import locale
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lpslab.errors import InputError

_MEGABYTE = 2**20
_BYTE_ORDER_MARKS = {  # UTF-32 is first, because one of its marks begins with one of UTF-16's
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
_NOT_TEXT = {b"PK\x03\x04": "a Word, Excel or zip file", b"{\\rtf": "rich text", b"%PDF": "a PDF"}
_SAMPLE = 100_000  # bytes, which are enough to tell a script by


@dataclass(frozen=True)
class DecodedText:
    """Text with plain line breaks, how it was encoded, and the code page if that was guessed."""

    text: str
    guessed_code_page: str | None
    encoding: str
    mark: bytes  # of the byte order, if the file began with one


def read_text(path: Path, megabytes: int) -> str:
    """The text of a file of at most this size, in whatever encoding it was saved."""
    return decoded(read_bytes(path, megabytes)).text


def read_bytes(path: Path, megabytes: int) -> bytes:
    """The contents of a file of at most this size."""
    data = bytearray()
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > megabytes * _MEGABYTE
            while not too_large and (piece := file.read(_MEGABYTE)):  # a pipe has no size
                data += piece
                too_large = len(data) > megabytes * _MEGABYTE
    except FileNotFoundError:
        raise InputError("no such file; check the name and the folder") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if too_large:
        raise InputError(f"is larger than {megabytes} MB; check that it is the right file")
    return bytes(data)


def decoded(data: bytes) -> DecodedText:
    """Decode by the encoding that the first bytes show, or as UTF-8, or else by a code page."""
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"is {kind}; save it as plain text")
    mark, encoding = _evident_encoding(data)
    data = data.removeprefix(mark)
    code_page = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is damaged text; save the file as UTF-8") from None
        code_page = _code_page(data)
        text = data.decode(code_page, errors="replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return DecodedText(text, code_page, encoding or code_page or "utf-8", mark)


def _evident_encoding(data: bytes) -> tuple[bytes, str | None]:
    """Any byte-order mark, and the encoding that it shows, or that a zero byte in UTF-16 does."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    if b"\0" in data[:2]:
        return b"", "utf-16-be" if data[0] == 0 else "utf-16-le"
    return b"", None


def _code_page(data: bytes) -> str:
    """Guess this machine's code page, or else Western European unless whole words are not ASCII.

    Digits, signs and keys are the same in them all, so only names can come out wrong.
    """
    own = locale.getencoding()
    if re.fullmatch(r"cp\d{3,4}", own):
        with suppress(UnicodeError, LookupError):
            data.decode(own)
            return own
    if words := re.findall(rb"[\x80-\xff]{3}[^\r\n]*", data[:_SAMPLE]):
        from charset_normalizer import from_bytes

        if best := from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding
    return "cp1252"
