"""Listen on this machine alone, until Ctrl-C, and leave nothing running."""

import os
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import uvicorn

from lpslab.editor.file_on_disk import FileOnDisk
from lpslab.editor.guard import Keys
from lpslab.editor.routes import Editor, application
from lpslab.errors import InputError
from lpslab.report.text import printable
from lpslab.runtime import disk
from lpslab.runtime.process import SINGLE_THREADED

# A browser keeps unsaved work by port, so with the same one that outlives the server too.
USUAL_PORT = 8642


def serve(path: Path, templates: Mapping[str, str], port: int | None, opens_browser: bool) -> None:
    """Print the editor's address, and serve it."""
    file = FileOnDisk(path)
    _check(file)
    listener = _listener(port)
    os.environ.update(SINGLE_THREADED)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Then it tidies up, as for Ctrl-C.
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    scratch = tempfile.TemporaryDirectory(prefix="lpslab-", ignore_cleanup_errors=True)
    with listener, scratch, suppress(KeyboardInterrupt):
        keys = Keys(listener.getsockname()[1])
        print(keys.address, flush=True)
        print(f"Editing {printable(str(path))}. Ctrl-C stops the editor.", file=sys.stderr)
        if opens_browser:
            address = keys.address_for_one_use()
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        editor = Editor(file, templates, Path(scratch.name))
        try:
            _Server(editor, keys).run([listener])
        finally:
            editor.analysts.close()


def _check(file: FileOnDisk) -> None:
    path = file.path
    if path.suffix.lower() in (".dxf", ".ifc"):
        mend = f"run 'lpslab edit {path.with_suffix('.toml')}', and drop it on the page"
        raise InputError(f"is not a slab file; {mend}", file=str(path))
    disk.check_suffix(path, ".toml")
    if not path.is_file():  # One that may only be read can still be looked at.
        disk.check_writable(path)
    file.read()


def _listener(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server(("127.0.0.1", USUAL_PORT))
    try:
        return socket.create_server(("127.0.0.1", port or 0))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(f"cannot listen on {port} ({reason}); give another", "--port") from None


class _Server(uvicorn.Server):
    def __init__(self, editor: Editor, keys: Keys) -> None:
        config = uvicorn.Config(
            application(editor, keys),
            ws="none",
            lifespan="off",
            log_level="critical",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=3,
        )
        super().__init__(config)
        self._editor = editor

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._editor.stop()  # Otherwise uvicorn would wait for the analysis.
        await super().shutdown(sockets)
