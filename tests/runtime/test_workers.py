"""Worker processes: their start, their number and their end."""

import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec
from types import SimpleNamespace

import pytest
from support import SQUARE

import lpslab
from lpslab.runtime import process, service, workers
from lpslab.runtime.pool import WorkerPool
from lpslab.runtime.runner import on_this_machine

posix = pytest.mark.skipif(os.name != "posix", reason="needs a shell script, or fork")
LONG_CALL = partial(time.sleep, 600)


@pytest.fixture
def pool(monkeypatch):
    """An empty pool, with room for two workers."""
    pool = WorkerPool(2)
    monkeypatch.setattr(workers, "POOL", pool)
    yield pool
    pool.close_idle()


@pytest.fixture
def executable(pool, tmp_path, monkeypatch):
    """Put a shell script in the place of Python."""

    def install(script):
        path = tmp_path / "host"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setattr(sys, "executable", str(path))

    return install


def for_seconds(seconds):
    end = time.monotonic() + seconds
    return lambda: time.monotonic() < end


def wait_until(condition):
    in_time = for_seconds(60)
    while not condition():
        assert in_time()
        time.sleep(0.01)


def test_a_native_crash_spares_the_interpreter():
    with pytest.raises(lpslab.AnalysisError, match="died"):
        workers.call(partial(os._exit, 1))
    assert workers.call(partial(abs, -2)) == 2


def test_output_from_c_is_discarded(capfd):
    for stream in (service.STDOUT, service.STDERR):
        assert workers.call(partial(os.write, stream, b"noise")) == 5
    assert capfd.readouterr() == ("", "")


def test_the_preloaded_modules_exist():
    assert all(find_spec(name) for name in service.PRELOADED)


@posix
@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo 'unknown option -c' >&2; exit 2", "ended at once.*unknown option -c"),
        ("echo Welcome; sleep 600", "did not answer.*Welcome"),
        ("yes chatter", "did not answer.*chatter"),
    ],
)
def test_an_executable_that_is_not_python(script, words, executable, monkeypatch):
    monkeypatch.setattr(process, "SECONDS_TO_START", 1)
    executable(script)
    with pytest.raises(lpslab.AnalysisError, match=f"cannot start a solver process.*{words}"):
        lpslab.analyse(lpslab.loads(SQUARE))


@pytest.mark.parametrize("path", [None, "", "no-such-python"])
def test_no_executable(path, pool, monkeypatch):
    monkeypatch.setattr(sys, "executable", path)
    with pytest.raises(lpslab.AnalysisError, match="cannot start a solver process"):
        workers.call(os.getpid)


def test_a_frozen_program_does_not_start_itself_without_end():
    with pytest.raises(lpslab.AnalysisError, match="ran the whole program again"):
        workers.call(partial(workers.warm_up, 1))


@posix
def test_a_banner_does_no_harm(executable):
    executable(f'printf Welcome; exec "{sys.executable}" "$@"')
    assert workers.call(partial(abs, -2)) == 2


@pytest.mark.parametrize("error", ["ImportError", "RuntimeError"])
def test_an_import_that_fails_in_the_worker(error, pool, tmp_path, monkeypatch):
    slab = lpslab.loads(SQUARE)
    analyse = lpslab.analyse
    (tmp_path / "numpy.py").write_text(f"raise {error}('built for another machine')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(lpslab.AnalysisError, match=f"{error}: built for another machine"):
        analyse(slab)


def test_many_threads_share_a_few_workers_without_deadlock(pool):
    def like_an_analysis(_):
        workers.warm_up(3)
        with workers.CallGroup([os.getpid]) as search:
            rounds = dict(workers.run([os.getpid, os.getpid], in_time))
            return [search.only(in_time), *rounds.values()]

    in_time = for_seconds(60)
    with ThreadPoolExecutor(12) as threads:
        ids = [each for found in threads.map(like_an_analysis, range(48)) for each in found]
    assert len(ids) == 3 * 48 and all(isinstance(each, int) for each in ids)
    assert len(set(ids)) <= pool.limit


def test_a_wait_for_a_worker_can_be_stopped(pool, tmp_path):
    never = partial(os.mkdir, tmp_path / "never")
    with workers.CallGroup([LONG_CALL, LONG_CALL]):
        wait_until(lambda: len(pool._busy) == pool.limit)
        assert workers.attempt(never, for_seconds(0.2)) is None
        with on_this_machine() as runner:
            future = runner._submit(workers.call, never)
            wait_until(future.running)
        assert isinstance(future.exception(), KeyboardInterrupt)
    assert workers.call(partial(abs, -2)) == 2
    assert not (tmp_path / "never").exists()


def test_killing_one_call_spares_another():
    with workers.CallGroup([partial(time.sleep, 1)]) as other:
        assert workers.attempt(LONG_CALL, for_seconds(0.3)) is None
        assert list(other.results(for_seconds(60))) == [(0, None)]


@posix
@pytest.mark.parametrize("start", ["warm_up", "fork"])
def test_a_busy_worker_ends_when_its_caller_is_killed(start, tmp_path):
    psutil = pytest.importorskip("psutil")
    busy = tmp_path / "busy"
    work = f"import time; open({str(busy)!r}, 'w').close(); time.sleep(100)"
    script = (
        "from functools import partial; from lpslab.runtime import workers;"
        f"workers.{start}(1); workers.call(partial(exec, {work!r}))"
    )
    with subprocess.Popen([sys.executable, "-c", script]) as caller:
        try:
            wait_until(busy.exists)
            [worker] = psutil.Process(caller.pid).children()
        finally:
            caller.kill()

    def has_ended():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(has_ended)


def test_on_windows_a_worker_waits_on_its_caller_and_not_its_parent(monkeypatch):
    waits = []
    winapi = SimpleNamespace(
        SYNCHRONIZE="synchronize",
        INFINITE="for ever",
        OpenProcess=lambda access, inherit, pid: (access, pid),
        WaitForSingleObject=lambda *args: waits.append(args),
    )
    monkeypatch.setitem(sys.modules, "_winapi", winapi)
    monkeypatch.setattr(service, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setenv(service.CALLER_ID, "1234")
    service.wait_for_caller_to_end()
    assert waits == [(("synchronize", 1234), "for ever")]


def test_ctrl_c_stops_a_batch_even_if_it_wakes_no_wait():
    """As on Windows, `interrupt_main` sets Python's flag but does not end a wait for a lock."""
    import _thread
    import signal

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    in_time = for_seconds(30)
    try:
        with pytest.raises(KeyboardInterrupt), on_this_machine(2) as runner:
            threading.Timer(0.3, _thread.interrupt_main).start()
            list(runner.run(workers.call, [partial(time.sleep, 40)] * 5))
    finally:
        signal.signal(signal.SIGINT, handler)
    assert in_time()
    assert workers.call(partial(abs, -2)) == 2  # A later call is not interrupted as well.
