import codecs

import pytest

from lpslab.editor.file_on_disk import ChangedOnDiskError, FileOnDisk
from lpslab.runtime import disk

TEXT = 'title = "Décke"\n\nunits = "kN-m"\n# end'


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "\r\n", 1).encode(),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-32"),
    ],
)
def test_a_file_keeps_its_encoding_and_its_line_breaks(path, encode):
    path.write_bytes(encode(TEXT))
    file = FileOnDisk(path)
    text, revision = file.read()
    assert text == TEXT
    revision = file.save(text.replace("kN-m", "N-mm"), revision)
    assert path.read_bytes() == encode(TEXT.replace("kN-m", "N-mm"))
    file.save(text, revision)
    assert path.read_bytes() == encode(TEXT)


def test_a_letter_that_the_code_page_lacks_makes_the_file_utf_8(path):
    path.write_bytes(TEXT.encode("cp1252"))
    file = FileOnDisk(path)
    file.save(TEXT + " \N{GREEK SMALL LETTER PHI}", file.revision())
    assert path.read_text("utf-8") == TEXT + " \N{GREEK SMALL LETTER PHI}"


@pytest.mark.parametrize("existed", [True, False])
def test_a_change_made_while_the_draft_is_written_is_kept(path, monkeypatch, existed):
    if existed:
        path.write_text("old")
    file = FileOnDisk(path)
    opened = file.revision()
    monkeypatch.setattr(disk.os, "fsync", lambda _: path.write_text("theirs"))
    with pytest.raises(ChangedOnDiskError):
        file.save("mine", opened)
    assert path.read_text() == "theirs" and list(path.parent.iterdir()) == [path]
