"""The command line. Commands import what they need when they run, so that --help is quick."""

import atexit
import gc
import io
import os
import sys
import time
from argparse import Namespace
from collections.abc import Sequence

from lpslab.cli import commands, status
from lpslab.cli.arguments import parser
from lpslab.errors import InputError, LpslabError
from lpslab.report.text import printable
from lpslab.runtime.process import SINGLE_THREADED

# Imports make many objects and no garbage. Python's usual 700 would add a tenth to their time.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, or else this process's own, and return its exit status."""
    started = time.monotonic()
    # If the process is ours alone, its workers can be forked from it. That halves start-up.
    may_fork = argv is None and sys.platform == "linux" and "numpy" not in sys.modules
    if may_fork:
        os.environ.update(SINGLE_THREADED)
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # Python's last collection would only delay the prompt.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = parser().parse_args(argv, Namespace(started=started, may_fork=may_fork, file=None))
    return _run(args)


def _run(args: Namespace) -> int:
    """Run a command, and turn any error into one line and an exit status."""
    command = getattr(commands, args.run)
    where = f"{args.file}: " if args.file else ""
    try:
        exit_status = command(args)
        sys.stdout.flush()
        return exit_status
    except InputError as error:
        return _fail(status.BAD_INPUT, str(error) if error.file else f"{where}{error}")
    except LpslabError as error:
        return _fail(status.FAILURE, f"{where}{error}")
    except KeyboardInterrupt:
        return _fail(status.INTERRUPTED, "interrupted")
    except BrokenPipeError:
        # Python flushes standard output as it exits, which would fail once more.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return status.FAILURE
    except Exception as error:
        if os.environ.get("LPSLAB_DEBUG"):
            raise
        fault = f"a fault in lpslab ({type(error).__name__}: {error})"
        return _fail(status.FAILURE, f"{where}{fault}; LPSLAB_DEBUG=1 shows where")


def _fail(exit_status: int, message: str) -> int:
    print(f"lpslab: {printable(message)}", file=sys.stderr)
    return exit_status
