"""Check that a file may be written, and write it whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lpslab.errors import InputError

_MARK_WITHIN = 300  # lpslab's files say what they are within this many bytes of their start.


class FileInUseError(InputError):
    """A file cannot be replaced for now. Windows refuses that while a program has it open."""


def check_writable(path: Path) -> None:
    """Raise InputError unless an ordinary file can be made or replaced at `path`."""
    try:
        if path.is_dir():
            raise InputError("is a folder; name a file in it", file=str(path))
        if not path.parent.is_dir():
            raise InputError("its folder does not exist; make that first", file=str(path))
        if path.exists() and not path.is_file():
            raise InputError("is not an ordinary file; choose another name", file=str(path))
        if not all(os.access(each, os.W_OK) for each in (path.parent, path) if each.exists()):
            raise InputError("may not be written; choose another place", file=str(path))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=str(path)) from None


def check_new(path: Path) -> None:
    """Raise InputError unless a file can be made at `path` without replacing one."""
    check_writable(path)
    if path.exists():
        raise InputError("exists already; choose another name, or delete it first", file=str(path))


def check_suffix(path: Path, *suffixes: str) -> None:
    """Raise InputError unless the name ends in one of the suffixes, in either case."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"should end in {' or '.join(suffixes)}; rename it", file=str(path))


def check_replaceable(path: Path, mark: bytes, kind: str) -> None:
    """Raise InputError if `path` holds a file of another kind: one without `mark` at its start."""
    check_writable(path)
    if path.exists() and path.stat().st_size:
        with path.open("rb") as file:
            if mark not in file.read(_MARK_WITHIN):
                mend = "choose another name, or delete it first"
                raise InputError(f"exists, and is not {kind}; {mend}", file=str(path))


def write_whole(path: Path, content: bytes, last_check: Callable[[], None] | None = None) -> None:
    """Write a draft beside `path`, and then move it into place. A replaced file keeps its mode.

    A `last_check` may raise to leave the file alone. With one, the draft is on the disk itself
    before the move, so that a power cut cannot empty a file that has no other copy.
    """
    check_writable(path)
    target = path.resolve()
    draft = target.with_name(f".lpslab-{secrets.token_hex(6)}")
    try:
        with draft.open("wb") as file:
            with suppress(OSError):  # The file may be new, or on a disk that has no modes.
                shutil.copymode(target, draft)
            file.write(content)
            if last_check:
                file.flush()
                os.fsync(file.fileno())
                last_check()
        try:
            draft.replace(target)
        except PermissionError as error:
            message = f"cannot be written: {error.strerror}; close it if a program has it open"
            raise FileInUseError(message, file=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def picture_format(path: Path) -> str:
    """Return "png", "svg" or "pdf", as the name of the picture says."""
    check_suffix(path, ".png", ".svg", ".pdf")
    return path.suffix.lower().lstrip(".")
