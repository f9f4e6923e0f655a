"""What runs inside a worker process.

A worker prints the line GREETING, loads its libraries, and prints the line READY. Anything else
that it prints until then tells the caller why it could not start. After that it is silent: it
reads pickled calls from standard input, and answers each on what was its standard output.
"""

import ctypes
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import IO, Any

from lpslab.errors import AnalysisError, LpslabError

Call = Callable[[], Any]  # It must be picklable, as a partial of a module's function is.

GREETING = b"lpslab worker: started\n"
READY = b"lpslab worker: ready\n"
CALLER_ID = "LPSLAB_WORKER_OF"  # This environment variable holds the caller's process id.
STDIN, STDOUT, STDERR = 0, 1, 2
PRELOADED = (
    "lpslab.analysis.rounds",
    "lpslab.analysis.pattern_rounds",
    "lpslab.analysis.hold_down",
    "meshpy.triangle",
    "highspy",
)
_ORPHAN_CHECK_SECONDS = 0.5


def serve() -> None:
    """Answer calls until the caller closes the pipe, or ends."""
    calls = os.fdopen(STDIN, "rb", closefd=False)
    replies = os.fdopen(os.dup(STDOUT), "wb")
    _announce(GREETING, replies)
    threading.Thread(target=_end_with_caller, daemon=True).start()
    preload()
    _silence()
    _announce(READY, replies)
    while True:
        send(_answer(pickle.load(calls)), replies)
        _release_memory()


def preload() -> None:
    """Import what the calls will need, so that the first one does not wait for it."""
    for name in PRELOADED:
        with suppress(ImportError):  # The call that needs the module will report this.
            import_module(name)


def send(message: Any, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def as_lpslab_error(error: Exception) -> LpslabError:
    """Put any error of a call in a form that can be pickled, and shown to a user."""
    if isinstance(error, LpslabError):
        return error
    fault = f"{type(error).__name__}: {error}"
    if isinstance(error, ImportError):
        return AnalysisError(f"a solver process cannot load a library: {fault}")
    return AnalysisError(f"the analysis failed: {fault}")


def _answer(pickled_call: bytes) -> Any:
    try:
        return pickle.loads(pickled_call)()
    except Exception as error:
        # The traceback would keep the call's arrays in memory until the next collection.
        return as_lpslab_error(error).with_traceback(None)


def _announce(line: bytes, replies: IO[bytes]) -> None:
    replies.write(b"\n" + line)  # Something else may have left a line unfinished.
    replies.flush()


def _silence() -> None:
    """Discard all further output, including that of C libraries."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, STDOUT)
    os.dup2(nowhere, STDERR)


def _release_memory() -> None:
    """The GNU C library would keep a solver's freed memory for as long as the worker lives."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


def _end_with_caller() -> None:
    """End this process, even in the middle of a solve, if the caller is killed."""
    with suppress(OSError):  # A caller that may not be watched is still served.
        wait_for_caller_to_end()
        os._exit(1)


def wait_for_caller_to_end() -> None:
    """Return once the process that started this worker has ended.

    A thread that waited for the end of standard input would be simpler, but on Windows its pending
    read would hang the import of numpy or scipy.
    """
    if sys.platform == "win32":
        # Windows gives an orphan no new parent. In a virtual environment, the parent is anyway a
        # launcher that stands between the caller and the worker.
        import _winapi

        caller = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, int(os.environ[CALLER_ID]))
        _winapi.WaitForSingleObject(caller, _winapi.INFINITE)
    else:
        parent = os.getppid()
        while os.getppid() == parent:
            time.sleep(_ORPHAN_CHECK_SECONDS)
