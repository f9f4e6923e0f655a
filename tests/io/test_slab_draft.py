"""Changing a slab file's tables changes only their own lines."""

import pytest

from lpslab.io.slab_draft import Draft


def edited(text, path, value):
    draft = Draft(text)
    *outer, key = path
    table = draft.table
    for step in outer:
        table = table[step]
    if value is None:
        del table[key]
    else:
        table[key] = value
    return draft.text()


LISTED = "a = [\n  1,  # one\n  2,  # two\n]\n"


@pytest.mark.parametrize(
    ("old", "path", "value", "new"),
    [
        ("a = [1.50,2]  # c\n", ["a", 1], 3.0, "a = [1.50,3]  # c\n"),
        ("a = [1, 2]", ["a"], [1, 5, 2], "a = [1, 5, 2]"),
        ("a = [1, 2]", ["a"], [1, 2, 3], "a = [1, 2, 3]"),
        ("a = [1, 2, 3]", ["a"], [1, 2], "a = [1, 2]"),
        (LISTED, ["a"], [1, 2, 3], "a = [\n  1,  # one\n  2,  # two\n  3,\n]\n"),
        (LISTED, ["a"], [0, 1, 2], "a = [\n  0,\n  1,  # one\n  2,  # two\n]\n"),
        (LISTED, ["a"], [1], "a = [\n  1,  # one\n]\n"),
        (LISTED, ["a"], "all", '# one\n# two\na = "all"\n'),
        ("a = [\n 1 # one\n]", ["a"], [1, 2], "a = [\n 1, # one\n 2\n]"),
        ("a = { x = 1 }", ["a", "y"], 2, "a = { x = 1, y = 2 }"),
        ("a = { x = 1, Y = 2 }", ["a", "x"], None, "a = { Y = 2 }"),
        ("a = [\n  1,\n  # two\n  2,\n]", ["a"], [2], "a = [\n  # two\n  2,\n]"),
        ("[slab]\na = 1  # why\n", ["slab", "a"], None, "[slab]\n# why\n"),
        ("a = 1", ["a"], True, "a = true"),
        ('a = "#, ]"  # c', ["a"], 'say "\\"\n', 'a = "say \\"\\\\\\"\\n"  # c'),
        ('t = """\n[x]\n"""\nb = 1', ["b"], 2, 't = """\n[x]\n"""\nb = 2'),
        ("[slab]\na = 1\n", ["title"], "T", 'title = "T"\n[slab]\na = 1\n'),
        ("[slab]\na = 1\n# end\n", ["slab", "b"], 2, "[slab]\na = 1\nb = 2\n# end\n"),
        ("[slab]\ntop.x = 1\n", ["slab", "top", "y"], 2, "[slab]\ntop.x = 1\ntop.y = 2\n"),
        ("[slab]\ntop.x = 1\nb = 2\n", ["slab", "top"], 3, "[slab]\nb = 2\ntop = 3\n"),
        ("[slab.top]\nx = 1\n", ["slab", "top", "x"], 2, "[slab.top]\nx = 2\n"),
        ("load = [{ area = 1 }]", ["load", 0, "area"], 2, "load = [{ area = 2 }]"),
        ("[Load]\nArea = .5\nb = .5", ["load", 0, "area"], 2, "[Load]\nArea = 2\nb = .5"),
        ("a = \u201cx\u201d\nb = \u22121", ["b"], 2, "a = \u201cx\u201d\nb = 2"),
        ('factors = { G = 1, "g" = 2 }', ["factors", "g"], 3, 'factors = { G = 1, "g" = 3 }'),
        ("[slab]\n\n[[load]]\n", ["wall"], [{"a": 1}], "[slab]\n\n[[wall]]\na = 1\n\n[[load]]\n"),
    ],
)
def test_one_change(old, path, value, new):
    assert edited(old, path, value) == new


def test_entries_keep_their_places_and_their_headings():
    first, wall = "[[column]]\nat = 1\n", "\n# walls\n[[wall]]\nb = 1\n"
    second = "\n# again\n[[column]]\nat = 1  # the same\n"
    draft = Draft(first + wall + second)
    del draft.table["column"][0]
    draft.table["column"].append({"at": 3})
    assert draft.text() == wall + second + "\n[[column]]\nat = 3\n"
