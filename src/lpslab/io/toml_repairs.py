"""Make TOML of text as people type it, or paste it from a word processor.

Comments, and text in plain quotes, are left alone. Every line keeps its number.
"""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from lpslab.io.toml_scanning import HEADER, PIECES

# Only wide letters and odd spaces are folded: a raised 2 must not become a digit.
_WIDE_OR_ODD_SPACE = re.compile(r"[\uff01-\uff5e\u2000-\u200a\u202f\u3000]")
_DASH = re.compile(r"[\u2010-\u2013\u2212]")
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\u2060\ufeff\xad\x1a]")
_MARKDOWN_FENCE = re.compile(r"^```\w*+$", re.MULTILINE)
_FLAG = re.compile(r"\b(?:true|false)\b(?![ \t]*+[=.])", re.IGNORECASE)  # unless it is a key
_LEADING_POINT = re.compile(r"(?<=[\s=\[,+-])\.(?=\d)")  # as in .5
_TRAILING_POINT = re.compile(r"(?<=\d)\.(?=[ \t]*+(?:[,\]}\n]|$))")  # as in 5.


@dataclass(frozen=True)
class Headers:
    """The names, in lower case, that a file writes as [table] and as [[list]]."""

    tables: Collection[str]
    lists: Collection[str]

    def are_standard_in(self, document: dict[str, Any]) -> bool:
        """Whether each of these names in a parsed file had the right case and brackets."""
        for written, value in document.items():
            name = written.lower()
            if name in self.tables or name in self.lists:
                expected = list if name in self.lists else dict
                if written != name or not isinstance(value, expected):
                    return False
        return True

    def standard(self, header: re.Match[str]) -> str:
        """A header with the case and the brackets that its name calls for."""
        indent, name = header["indent"], header["name"].lower()
        if name in self.lists:
            return f"{indent}[[{name}]]"
        if name in self.tables:
            return f"{indent}[{name}]"
        return header[0]


def repaired(text: str, headers: Headers) -> str:
    """The text with plain quotes, signs and spaces, and standard headers, flags and decimals."""

    def repaired_piece(piece: re.Match[str]) -> str:
        if piece.lastgroup in ("double", "single"):
            return _in_plain_quotes(piece[piece.lastgroup])
        if piece.lastgroup == "code":
            return HEADER.sub(headers.standard, _repaired_code(piece[0]))
        return piece[0]

    return PIECES.sub(repaired_piece, text)


def _in_plain_quotes(words: str) -> str:
    escaped = words.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def plain_in_place(code: str) -> str:
    """Code with plain signs, and spaces for what a repair would drop, so that nothing moves."""
    for dropped in (_INVISIBLE, _MARKDOWN_FENCE):
        code = dropped.sub(lambda found: " " * len(found[0]), code)
    return _with_plain_signs(code)


def _with_plain_signs(code: str) -> str:
    code = _WIDE_OR_ODD_SPACE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), code)
    return _DASH.sub("-", code)


def _repaired_code(code: str) -> str:
    code = _with_plain_signs(code)
    code = _INVISIBLE.sub("", code)
    code = _MARKDOWN_FENCE.sub("", code)
    code = _FLAG.sub(lambda flag: flag[0].lower(), code)
    code = _LEADING_POINT.sub("0.", code)
    return _TRAILING_POINT.sub(".0", code)
