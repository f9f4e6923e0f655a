"""Start `lpslab edit`, and speak to it as its page does."""

import http.client
import json
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import psutil


@contextmanager
def serving(path, *options):
    """The server's process, with the address that it printed as `address`."""
    command = [sys.executable, "-m", "lpslab", "edit", str(path), "--no-browser", "--port=0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, *options], text=True, **pipes) as server:
        try:
            server.address = server.stdout.readline().strip()
            assert server.address, server.stderr.read()
            yield server
        finally:
            server.terminate()


def family(server):
    """All the living processes that the server has started, and theirs."""
    return living(psutil.Process(server.pid).children(recursive=True))


def living(processes):
    def is_alive(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(is_alive, processes))


def eventually(condition, seconds=30):
    """Whether it comes true. The limit only keeps a failing test from hanging."""
    end = time.monotonic() + seconds
    while not condition() and time.monotonic() < end:
        time.sleep(0.05)
    return bool(condition())


def request(server, path, body=None, **headers):
    """The response, with TOKEN in the path replaced. With a body it is a POST."""
    address = urlsplit(server.address)
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=120)
    path = path.replace("TOKEN", address.query.removeprefix("token="))
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(
        "GET" if body is None else "POST", path, body, headers | {"Connection": "close"}
    )
    return connection.getresponse()


def ask(server, route, /, **body):
    return json.load(request(server, f"/TOKEN/api/{route}", json.dumps(body)))


def analysis(server, text, gap=0.05):
    """The response, each of whose lines is an event."""
    body = {"text": text, "gap": gap, "seconds": 120, "only_check": False}
    return request(server, "/TOKEN/api/analyse", json.dumps(body))
