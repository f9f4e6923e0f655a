import os
import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    if not os.environ.get("CI"):  # There, a missing browser must fail.
        pytest.importorskip("playwright.sync_api")
        if not shutil.which("chromium"):
            pytest.skip("needs Chromium")
    from editor_page import chromium

    with chromium() as launched:
        yield launched


@pytest.fixture
def path(tmp_path):
    return tmp_path / "floor.toml"


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    """It keeps no text, so one serves many tests, each in a browser profile of its own."""
    from editor_server import serving

    path = tmp_path_factory.mktemp("edited") / "floor.toml"
    with serving(path) as server:
        server.path = path
        yield server


@pytest.fixture
def slab_file(shared_server):
    """The file that is edited. It does not exist at first."""
    shared_server.path.unlink(missing_ok=True)
    return shared_server.path


@pytest.fixture
def edit(browser, shared_server, slab_file):
    """Open `slab_file` in the editor, after writing this text to it. No error may be logged."""
    from editor_page import Editor

    opened = []

    def open_editor(text=None, live=True):
        if text is not None:
            slab_file.write_bytes(text.encode())
        opened.append(Editor(browser, shared_server.address))
        if not live:
            opened[-1].page.get_by_label("Live").uncheck()
            opened[-1].keys("Escape")
        return opened[-1]

    yield open_editor
    for editor in opened:
        editor.page.context.close()
    assert [error for editor in opened for error in editor.errors] == []
