"""Turn a dropped drawing or model into slab text, with `lpslab import` in a scratch folder."""

import asyncio
import base64
import os
import re
import sys
import tempfile
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from lpslab.errors import InputError
from lpslab.io.plans.slab_text import HEADING

_OPTIONS = ("level", "window", "inside", "units", "system", "edges", "tolerance", "widest")
_LAYERS = ("outline", "openings", "columns", "walls", "beams", "zones", "ignore")
_PLACEHOLDER = re.compile(r'\w+ = (?:"[^"]*"|[\d.]+) +# placeholder')
_TEXT, _PICTURE = "slab.toml", "slab.png"


class Importer:
    """Runs one import at a time. A later one ends an earlier."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._process: asyncio.subprocess.Process | None = None

    async def read(self, options: Mapping[str, str], data: AsyncIterator[bytes]) -> dict[str, Any]:
        """The `text`, or None if it was refused; the command's `account`; and its `picture`."""
        name = _plain_name(options.get("name", ""))
        with tempfile.TemporaryDirectory(dir=self._scratch, ignore_cleanup_errors=True) as scratch:
            folder = Path(scratch)
            with (folder / name).open("wb") as file:
                async for piece in data:
                    file.write(piece)
            said = await self._run(folder, name, *_flags(options))
            text, picture = folder / _TEXT, folder / _PICTURE
            return {
                "text": _without_placeholders(text.read_text("utf-8")) if text.exists() else None,
                "account": _account(said),
                "picture": picture.exists() and base64.b64encode(picture.read_bytes()).decode(),
            }

    def stop(self) -> None:
        if self._process:
            with suppress(ProcessLookupError):
                self._process.kill()

    async def _run(self, folder: Path, *arguments: str) -> str:
        self.stop()
        self._process = process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "lpslab", "import", *arguments),
            *(f"--out={_TEXT}", f"--plot={_PICTURE}"),
            cwd=folder,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            stdin=asyncio.subprocess.DEVNULL,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.STDOUT,
        )
        said, _ = await process.communicate()
        return said.decode(errors="replace")


def _plain_name(name: str) -> str:
    """The file's own name becomes the title, so it is kept, but for what a path could misread."""
    stem, _, ending = name.rpartition(".")
    if ending.lower() not in ("dxf", "ifc"):
        raise InputError(
            "is not a .dxf or an .ifc file; export the plan as one of those", file=name
        )
    stem = re.sub(r"[^\w ()+,-]+", " ", stem)[:60].strip(" -") or "plan"
    return f"{stem}.{ending.lower()}"


def _flags(options: Mapping[str, str]) -> list[str]:
    given = [(key, options.get(key, "")) for key in _OPTIONS]
    given += [(key, layer) for key in _LAYERS for layer in options.get(key, "").split(",")]
    return [f"--{key}={value.strip()}" for key, value in given if value.strip()]


def _without_placeholders(text: str) -> str:
    """In a field, a made-up strength or load would look like a real one. So each is left empty."""
    lines = text.removeprefix(HEADING).splitlines(keepends=True)
    return "".join(line for line in lines if not _PLACEHOLDER.match(line))


def _account(said: str) -> str:
    """What the command printed, without the scratch files' names, or the placeholders."""
    said = re.sub(rf"Wrote {_TEXT} and .*", "", said).replace(f"{_PICTURE} shows", "The plan shows")
    paragraphs = re.split(r"^(?=Warning: )", said, flags=re.MULTILINE)
    kept = (each for each in paragraphs if not re.match("(?s)Warning: .*placeholder", each))
    return re.sub(r"^lpslab( import)?: ", "", "".join(kept)).strip()
