"""Who is let in, what can be reached, and what is left running."""

import json
import signal
import socket
import sys
from urllib.parse import urlsplit

import psutil
import pytest
from editor_server import analysis, ask, eventually, family, living, request, serving
from support import MESHES, SQUARE

from lpslab.editor import guard

OFFICE = (MESHES / "office.toml").read_text()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "floor.toml"
    path.write_text(SQUARE)
    with serving(path) as running:
        running.path, running.port = path, urlsplit(running.address).port
        yield running


def events(response, until):
    found = []
    while not found or found[-1]["event"] != until:
        found.append(json.loads(response.readline()))
    return found


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]


def test_the_page_is_served_under_a_policy_that_runs_only_its_own_scripts(server):
    page = request(server, "/?token=TOKEN")
    assert page.status == 200 and "script-src 'self';" in page.headers["content-security-policy"]
    assert request(server, "/TOKEN/page/main.js", Host=f"localhost:{server.port}").status == 200


@pytest.mark.parametrize(
    ("address", "headers"),
    [
        ("/", {}),
        ("/?token=", {}),
        ("/?ticket=", {}),
        ("/?token=%C3%A9", {}),
        ("/page/main.js", {}),
        ("/api/save", {}),
        ("/TOKENx/api/save", {}),
        ("/?token=TOKEN", {"Host": "example.test"}),
        ("/TOKEN/api/save", {"Host": "example.test:PORT"}),
        ("/TOKEN/api/save", {"Origin": "http://example.test"}),
        ("/TOKEN/api/save", {"Origin": "http://127.0.0.1:1"}),
        ("/TOKEN/api/save", {"Origin": "null"}),
    ],
)
def test_no_token_or_a_foreign_host_or_origin_is_refused(server, address, headers):
    headers = {name: value.replace("PORT", str(server.port)) for name, value in headers.items()}
    body = json.dumps({"text": "lost", "revision": ask(server, "revision")["revision"]})
    response = request(server, address, body if "save" in address else None, **headers)
    assert response.status == 403 and server.address[-20:].encode() not in response.read()
    assert server.path.read_text() == SQUARE


@pytest.mark.parametrize("name", ["../routes.py", "..%2Froutes.py", "/routes.py", "index.html"])
def test_only_the_files_of_the_page_are_served(server, name):
    assert request(server, f"/TOKEN/page/{name}").status == 404


def test_a_request_is_refused_by_its_size_before_it_is_read(server):
    for route, most in (("save", guard.MOST_BYTES), ("import", guard.MOST_BYTES_TO_IMPORT)):
        assert request(server, f"/TOKEN/api/{route}", b"", Content_Length=most + 1).status == 413
    assert request(server, "/TOKEN/api/save", b"", Transfer_Encoding="chunked").status == 411


def test_a_fault_names_its_entry_its_key_and_its_line(server):
    text = SQUARE + "\n[[column]]\nat = [0.5, 0.5]\n\n[[column]]\nat = [0.2, 0.2]\ntype = 'loose'\n"
    fault = events(analysis(server, text), "fault")[-1]
    assert (fault["entry"], fault["key"], fault["line"]) == ("column/1", "type", text.count("\n"))


@pytest.mark.long
def test_a_dropped_file_cannot_name_where_it_goes(server):
    drawing = (MESHES / "floor-plan.dxf").read_bytes()
    address = "/TOKEN/api/import?name=../../--out%3Dplan.dxf&out=other.toml"
    assert 'title = "out plan"' in json.load(request(server, address, drawing))["text"]
    refused = json.load(request(server, "/TOKEN/api/import?name=plan.py", b"print()"))
    assert "is not a .dxf or an .ifc file" in refused["fault"]["message"]
    assert list(server.path.parent.iterdir()) == [server.path]


@pytest.mark.long
def test_the_bracket_closes_and_every_step_of_it_is_a_bracket(server):
    text = SQUARE.replace('"simple"', '"fixed"')
    slab = ask(server, "describe", text=text)["slab"]["table"]
    side, load = slab["slab"]["outline"][2][0], slab["load"][0]["area"]
    exact = 42.851 * slab["capacity"]["top"] / (load * side**2)  # Fox, Limit analysis for plates
    steps = [each for each in events(analysis(server, text, 0.01), "done") if "load_factor" in each]
    assert len(steps) > 2 and steps[-1]["upper"] <= 1.01 * steps[-1]["lower"]
    for step in steps:
        lower, upper = map(float, step["load_factor"].split(" to "))
        assert lower <= step["lower"] <= exact <= step["upper"] <= upper


@pytest.mark.long
@pytest.mark.parametrize("how", ["leaves", "asks again"])
def test_an_analysis_ends_when_the_page_no_longer_wants_it(path, how):
    with serving(path) as server:
        response = analysis(server, OFFICE, 0.001)
        events(response, "progress")
        busy = [each for each in family(server) if sum(each.cpu_times()[:2]) > 0.2]
        workers = [each for each in busy if not each.children() and each.ppid() != server.pid]
        assert workers
        if how == "leaves":
            response.close()
        else:
            events(analysis(server, SQUARE), "result")
        assert eventually(lambda: not living(workers), 15)


@pytest.mark.long
@pytest.mark.skipif(sys.platform == "win32", reason="sends signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP", "SIGKILL"])
def test_stopping_the_server_leaves_no_process_behind(path, name, monkeypatch, tmp_path_factory):
    # With too long a name for a socket in it, analysts are started afresh, as on Windows.
    scratch = tmp_path_factory.mktemp("t" * (100 if name == "SIGHUP" else 1))
    monkeypatch.setenv("TMPDIR", str(scratch))
    with serving(path) as server:
        response = analysis(server, OFFICE, 0.001)
        events(response, "progress")
        started = family(server)
        assert len(started) > 3
        server.send_signal(getattr(signal, name))
        status = server.wait(30)
        assert eventually(lambda: not living(started), 15)
        if name != "SIGKILL":
            assert status == 0 and server.stderr.read().count("\n") == 1
            assert list(scratch.iterdir()) == []


def test_the_browsers_ticket_is_good_once():
    keys = guard.Keys(8000)
    query = urlsplit(keys.address_for_one_use()).query.encode()
    scope = {"type": "http", "path": "/", "query_string": query}
    connection = guard.HTTPConnection(scope | {"headers": [(b"host", b"127.0.0.1:8000")]})
    first, second = (guard.Guard(None, keys)._turned_away(connection) for _ in range(2))
    assert keys.token not in query.decode() and first.headers["location"].endswith(keys.token)
    assert second.status_code == 403


@pytest.mark.parametrize(
    ("name", "words"),
    [("plan.dxf", "drop it on the page"), ("notes.txt", ".toml"), ("no/floor.toml", "folder")],
)
def test_what_cannot_be_edited_is_refused(cli, name, words):
    status, out, error = cli("edit", name, "--no-browser")
    assert (status, out) == (2, "") and name in error and words in error


def test_a_port_that_is_taken_is_an_error(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, error = cli("edit", "floor.toml", "--port", taken.getsockname()[1])
    assert status == 2 and "--port" in error and "give another" in error
