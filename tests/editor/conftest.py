import os
import shutil
from contextlib import ExitStack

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


@pytest.fixture
def edit(browser, path):
    """Open `path` in the editor, after writing this text to it. The console must stay clean."""
    from editor_page import Editor
    from editor_server import serving

    with ExitStack() as stack:
        opened = []

        def open_editor(text=None):
            if text is not None:
                path.write_bytes(text.encode())
            server = stack.enter_context(serving(path))
            opened.append(Editor(browser, server.address))
            stack.callback(opened[-1].page.context.close)
            opened[-1].server = server
            return opened[-1]

        yield open_editor
        assert [error for editor in opened for error in editor.errors] == []
