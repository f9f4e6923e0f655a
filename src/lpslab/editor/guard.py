"""Let in only the page that was opened with the token, and only requests of a sensible size."""

import secrets
from dataclasses import dataclass, field

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lpslab.io import slab_file

MOST_BYTES = 4 * slab_file.MEGABYTES * 2**20  # A paste holds two texts, and JSON escapes them.
MOST_BYTES_TO_IMPORT = 200 * 2**20
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _secret() -> str:
    return secrets.token_urlsafe(24)


@dataclass
class Keys:
    """The token is the query of the page's address, and the first folder of every other.

    A cookie would not do, since browsers send one to every port of a host. Other users can read
    a browser's command line, so that gets the `ticket`, which is good for the token only once.
    """

    port: int
    token: str = field(default_factory=_secret)
    ticket: str | None = None

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/?token={self.token}"

    def address_for_one_use(self) -> str:
        self.ticket = _secret()
        return f"http://127.0.0.1:{self.port}/?ticket={self.ticket}"


class Guard:
    """Stands before every route."""

    def __init__(self, app: ASGIApp, keys: Keys) -> None:
        self._app, self._keys = app, keys
        ports = (f":{keys.port}", "") if keys.port == 80 else (f":{keys.port}",)
        self._hosts = {name + port for name in ("127.0.0.1", "localhost") for port in ports}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            answer = self._turned_away(HTTPConnection(scope)) or self._app
            await answer(scope, receive, send_with_headers)

    def _turned_away(self, request: HTTPConnection) -> Response | None:
        headers, path = request.headers, request.scope["path"]
        host = headers.get("host", "").lower()
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("The editor answers only its own page.", 403)
        if path == "/" and _matches(request.query_params.get("ticket", ""), self._keys.ticket):
            self._keys.ticket = None
            return RedirectResponse(f"/?token={self._keys.token}", 303)
        given = request.query_params.get("token", "") if path == "/" else f"{path}/".split("/")[1]
        if not _matches(given, self._keys.token):
            return PlainTextResponse("Open the whole address that 'lpslab edit' printed.", 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        most = MOST_BYTES_TO_IMPORT if path.endswith("/api/import") else MOST_BYTES
        if int(headers.get("content-length", "0")) > most:
            return PlainTextResponse(f"That is larger than {most // 2**20} MB.", 413)
        return None


def _matches(given: str, secret: str | None) -> bool:
    return secret is not None and secrets.compare_digest(ascii(given), ascii(secret))
