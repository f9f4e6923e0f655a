"""Answer the page. A fault of the user's is an answer like any other, under the key "fault"."""

import json
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import aclosing
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.types import ASGIApp

from lpslab._version import __version__
from lpslab.codes import CODES
from lpslab.editor import changes, parts
from lpslab.editor.analysts import Analysts
from lpslab.editor.file_on_disk import ChangedOnDiskError, FileOnDisk
from lpslab.editor.guard import Guard, Keys
from lpslab.editor.imports import Importer
from lpslab.editor.messages import Event, fault
from lpslab.editor.reshaping import Lengths
from lpslab.errors import InputError
from lpslab.io.slab_draft import table_of
from lpslab.model import values as v
from lpslab.model.units import SYSTEMS
from lpslab.model.vehicles import STANDARD_VEHICLES

_PAGE = Path(__file__).with_name("page")
_BLANKS = Path(__file__).with_name("blanks")
# They are stated here, since Windows may have registered another type for .js.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

Endpoint = Callable[[Request], Awaitable[Response]]


class Editor:
    """What the routes share. The text that is being edited stays in the page."""

    def __init__(self, file: FileOnDisk, templates: Mapping[str, str], scratch: Path) -> None:
        self.file, self.templates = file, templates
        self.analysts, self.importer = Analysts(scratch), Importer(scratch)

    def stop(self) -> None:
        """End all work, and with it the requests that wait for any."""
        self.analysts.stop()
        self.importer.stop()

    def open(self) -> dict[str, Any]:
        text, revision = self.file.read()
        blanks = {each.stem: each.read_text("utf-8") for each in sorted(_BLANKS.glob("*.toml"))}
        return {
            "name": self.file.path.name,
            "path": str(self.file.path.resolve()),
            "text": text,
            "revision": revision,
            "version": __version__,
            "templates": dict(self.templates),
            "blanks": blanks,
            "choices": {"code": [*CODES], "units": [*SYSTEMS], "vehicle": [*STANDARD_VEHICLES]},
        }

    def revision(self) -> dict[str, Any]:
        return {"revision": self.file.revision()}

    def save(self, text: str, revision: str) -> dict[str, Any]:
        try:
            return {"revision": self.file.save(text, revision)}
        except ChangedOnDiskError:
            return {"revision": None}

    async def analyse(self, request: Request) -> Response:
        return await self._events("analyse", request, "text", "gap", "seconds", "only_check")

    async def design(self, request: Request) -> Response:
        options = "text", "gap", "seconds", "optimise", "all_checks"
        return await self._events("design", request, *options)

    async def _events(self, job: str, request: Request, *keys: str) -> Response:
        """A line of JSON for each event. When the page stops listening, the work stops."""
        body = await request.json()
        arguments = {key: body[key] for key in keys}
        analyst = self.analysts.new(job)

        async def lines() -> AsyncIterator[str]:
            yield _json({"event": "started", "run": analyst.name}) + "\n"
            async with aclosing(analyst.ask(job, **arguments)) as events:
                async for event in events:
                    yield _json(event) + "\n"

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    def asking(self, name: str, *keys: str) -> Endpoint:
        """A route that asks something more of a result."""

        async def endpoint(request: Request) -> Response:
            body, events = await request.json(), list[Event]()
            if analyst := self.analysts.named(body["run"]):
                events = [each async for each in analyst.ask(name, **{k: body[k] for k in keys})]
            if not events:
                raise InputError("That result has been replaced; analyse the slab again")
            return _answer({"fault": events[0]} if events[0]["event"] == "fault" else events[0])

        return endpoint

    async def read_drawing(self, request: Request) -> Response:
        return _answer(await self.importer.read(request.query_params, request.stream()))


def change(text: str, changes_made: list[dict[str, Any]]) -> dict[str, Any]:
    text, selection = changes.changed(text, changes_made)
    return {"text": text, "selection": selection, "slab": parts.description(text)}


def describe(text: str) -> dict[str, Any]:
    return {"slab": parts.description(text)}


def measure(text: str, typed: list[str]) -> dict[str, Any]:
    """Lengths that were typed with their units, in those of the slab."""
    lengths = Lengths(parts.units_of(table_of(text)))
    return {"lengths": v.each(v.number)(lengths.read(typed))}


def application(editor: Editor, keys: Keys) -> ASGIApp:
    """Only these addresses exist, and none of them takes the name of a file to read or write."""
    page = (_PAGE / "index.html").read_text("utf-8").replace("TOKEN", keys.token)
    files = {each.relative_to(_PAGE).as_posix(): each for each in _PAGE.rglob("*.*")}

    async def index(request: Request) -> Response:
        return HTMLResponse(page)

    async def static(request: Request) -> Response:
        file = files.get(request.path_params["name"])
        if file is None or file.suffix not in _TYPES:
            return Response(status_code=404)
        return Response(file.read_bytes(), media_type=_TYPES[file.suffix])

    plain = editor.open, editor.revision, editor.save, describe, change, measure
    endpoints = {function.__name__: _in_thread(function) for function in plain} | {
        "analyse": editor.analyse,
        "design": editor.design,
        "layer": editor.asking("layer", "name", "combination"),
        "export": editor.asking("export", "kind", "combination"),
        "import": editor.read_drawing,
    }
    routes = [
        *(
            Route(f"/api/{k}", _with_faults(each), methods=["POST"])
            for k, each in endpoints.items()
        ),
        Route("/page/{name:path}", static),
    ]
    return Guard(
        Starlette(routes=[Route("/", index), Mount(f"/{keys.token}", routes=routes)]), keys
    )


def _in_thread(function: Callable[..., dict[str, Any]]) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        return _answer(await run_in_threadpool(function, **await request.json()))

    return endpoint


def _with_faults(endpoint: Endpoint) -> Endpoint:
    async def answer(request: Request) -> Response:
        try:
            return await endpoint(request)
        except Exception as error:
            return _answer({"fault": fault(error)})

    return answer


def _answer(data: dict[str, Any]) -> Response:
    return Response(_json(data), media_type="application/json")


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, allow_nan=False, separators=(",", ":"))
