"""What the plan shows of a text, and what each change does to it."""

import difflib
import random
from collections import Counter

import numpy as np
import pytest
from support import MESHES, ROOT

import lpslab
from lpslab.editor.changes import changed
from lpslab.editor.parts import PartId, description
from lpslab.io.toml_scanning import comments
from lpslab.model.shapes import corners

EXAMPLES = sorted([*MESHES.glob("*.toml"), *(ROOT / "src/lpslab/cli/templates").glob("*.toml")])
each_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)

FLOOR = """units = "kN-m"

[slab]
outline = [
  [0, 0],      # by the road
  ["12000 mm", 0],
  [12, 8],     # by the yard
  [0, 8],
]
edges = ["simple", "free", { type = "fixed", top = 20 }, "simple"]

[section]
code = "Eurocode 2"
thickness = "250 mm"
cover = "25 mm"
concrete = "C30/37"
steel = "500 MPa"

[capacity]
bottom = 60
top = 60

# The grid.
[[column]]
name = "main"
grid = { x = [3, 9], y = { start = 2, spacing = 4, count = 2 } }
skip = [[9, 6]]
size = 0.4

[column.links]
A1 = { legs = 8, diameter = "10 mm", perimeters = 3, spacing = "150 mm" }
B1 = { legs = 12, diameter = "10 mm", perimeters = 3, spacing = "150 mm" }

# The odd one.
[[column]]
at = ["6000 mm", 4]   # under the tank

[[zone]]
grid = { x = [3, 9], y = [2] }
size = 2
top = 90

[[zone]]
rectangle = [[2, 1], [4, 3]]
top = 120

[[load]]
area = 10
"""


def after(*changes, text=FLOOR):
    return changed(text, changes)[0]


def difference(old, new):
    return [line for line in difflib.ndiff(old.splitlines(), new.splitlines()) if line[0] in "+-"]


def parts(text, kind):
    return [part for part in description(text)["parts"] if PartId.read(part["id"]).kind == kind]


def columns(text):
    return {column.name: column for column in lpslab.loads(text).columns}


@each_example
def test_the_plan_shows_the_slab_that_is_analysed(path):
    text, slab = path.read_text("utf-8"), lpslab.load(path)

    def shown(kind, key="points"):
        return [part[key] for part in parts(text, kind)]

    assert shown("slab") == [corners(slab.outline)]
    assert shown("slab", "edges") == [[edge.type for edge in slab.edges]]
    assert shown("column", "at") == [column.at for column in slab.columns]
    assert shown("vehicle") == [vehicle.path for vehicle in slab.vehicles]
    for kind in ("opening", "zone", "bay", "soil"):
        outlines = (each.outline for each in getattr(slab, f"{kind}s"))
        assert shown(kind) == [corners(outline) for outline in outlines if outline]
    for kind in ("wall", "beam", "yield_line"):
        assert shown(kind) == [each.along for each in getattr(slab, f"{kind}s")]
    placed = [
        x
        for x in slab.loads
        if any(getattr(x, k, None) for k in ("over", "at", "along", "between"))
    ]
    assert len(shown("load")) == len(placed)


@each_example
def test_moving_everything_moves_every_part_and_keeps_every_comment_and_grid(path):
    text = path.read_text("utf-8")
    before = description(text)["parts"]
    moved = after({"do": "move", "parts": [p["id"] for p in before], "by": [1.5, -2]}, text=text)
    assert comments(moved) == comments(text) and moved.count("\n") == text.count("\n")
    assert moved.count("grid") == text.count("grid")
    for old, new in zip(before, description(moved)["parts"], strict=True):
        places = [
            np.reshape([*each["points"], each["at"] or each["points"][0]], (-1, 2))
            for each in (old, new)
        ]
        assert places[1] == pytest.approx(places[0] + [1.5, -2], abs=1e-8)


@each_example
def test_moving_one_column_changes_only_its_own_lines(path):
    text = path.read_text("utf-8")
    for column in parts(text, "column")[:2]:
        moved = after({"do": "move", "parts": [column["id"]], "by": [0.01, 0]}, text=text)
        label = PartId.read(column["id"]).label
        lost = [line for line in difference(text, moved) if line[0] == "-"]
        own = ("- skip", f"- {label} =") if label else ("- at =",)
        assert all(line.startswith(own) for line in lost)
        old, new = (Counter(part["at"] for part in parts(each, "column")) for each in (text, moved))
        assert list(old - new) == [column["at"]]
        assert list(new - old) == [pytest.approx(np.add(column["at"], [0.01, 0]))]


def test_what_does_not_move_keeps_its_unit():
    moved = after({"do": "move", "parts": ["column/1/"], "by": [0, 0.1 + 0.2]})
    assert moved == FLOOR.replace('["6000 mm", 4]', '["6000 mm", 4.3]')


def test_a_column_leaves_its_grid_with_its_name_and_its_links():
    text, selection = changed(FLOOR, [{"do": "detach", "parts": ["column/0/B1"]}])
    assert columns(text) == columns(FLOOR) and selection == ["column/1/"]
    assert text.index('name = "main B1"') < text.index("# The odd one.\n[[column]]\nat")


def test_the_last_links_of_a_grid_may_leave_it():
    text = after({"do": "detach", "parts": ["column/0/A1", "column/0/B1"]})
    assert columns(text) == columns(FLOOR) and "[column.links]" not in text


def test_a_zone_that_leaves_its_grid_still_lies_under_later_zones():
    slab = lpslab.loads(after({"do": "detach", "parts": ["zone/0/A1"]}))
    assert [zone.top.x for zone in slab.zones] == [90, 90, 120]


def test_a_grid_that_moves_still_skips_the_same_column():
    grid = ["column/0/A1", "column/0/A2", "column/0/B1"]
    moved = columns(after({"do": "move", "parts": grid, "by": [0.5, 1]}))
    assert {name: column.at for name, column in moved.items()} == {
        "main A1": (3.5, 3), "main A2": (3.5, 7), "main B1": (9.5, 3), "": (6, 4),
    }  # fmt: skip


def test_deleting_an_entry_keeps_the_comments_round_it():
    text = after({"do": "delete", "parts": ["column/0/A1", "column/0/A2", "column/0/B1"]})
    assert list(columns(text)) == [""] and comments(text) == comments(FLOOR)
    assert all(line[0] == "-" for line in difference(FLOOR, text))


def test_a_new_corner_splits_its_edge_and_leaves_the_other_corners_as_typed():
    points = [[0, 0], [12, 0], [12, 8], [5, 9], [0, 8]]
    text = after({"do": "reshape", "part": "slab/0/", "points": points, "sides": [0, 1, 2, 2, 3]})
    assert difference(FLOOR, text)[0] == "+   [5, 9],"
    assert lpslab.loads(text).edges[2:4] == (lpslab.Edge("fixed", 20),) * 2


def test_a_pressure_that_varies_moves_with_everything_else():
    text = FLOOR.replace("area = 10", "area = [10, 0]\nbetween = [[0, 0], [0, 8]]")
    everything = [part["id"] for part in description(text)["parts"]]
    moved = after({"do": "move", "parts": everything, "by": [0, 2]}, text=text)
    assert lpslab.loads(moved).loads[0].between == ((0, 2), (0, 10))


def test_a_new_grid_line_leaves_the_gaps_and_the_links_where_they_were():
    text = FLOOR.replace("[[9, 6]]", '["B2"]')
    lines = {"do": "set", "path": ["column", 0, "grid", "x"], "value": [1, 3, 9]}
    old, new = (
        {c.at: c.links for c in lpslab.loads(t).columns} for t in (text, after(lines, text=text))
    )
    assert new == old | {(1, 2): None, (1, 6): None}


def test_a_grid_line_that_moves_as_another_is_added_keeps_its_gap_and_its_own_column():
    text = after({"do": "move", "parts": ["column/0/B1"], "by": [0.5, 0]})
    lines = {"do": "set", "path": ["column", 0, "grid", "x"], "value": [3, 5, 9.2]}
    assert {name: column.at for name, column in columns(after(lines, text=text)).items()} == {
        "main A1": (3, 2), "main A2": (3, 6), "main B1": (5, 2), "main B2": (5, 6),
        "main C1": (9.5, 2), "": (6, 4),
    }  # fmt: skip


def test_the_first_point_of_a_closed_outline_is_its_last_too():
    text = FLOOR.replace("  [0, 8],\n", "  [0, 8],\n  [0, 0],\n")
    moved = after({"do": "set", "path": ["slab", "outline", 0, 0], "value": 1}, text=text)
    assert lpslab.loads(moved).outline == ((1, 0), (12, 0), (12, 8), (0, 8))


def test_a_side_keeps_its_support_as_it_passes_the_opposite_one():
    text = (
        FLOOR
        + '[[opening]]\nrectangle = [[6, 5], [7, 7]]\nedges = ["free", "simple", "free", "free"]\n'
    )
    points = [[6, 5], [5, 5], [5, 7], [6, 7]]
    change = {"do": "reshape", "part": "opening/0/", "points": points, "is_rectangle": True}
    (opening,) = lpslab.loads(after(change, text=text)).openings
    assert opening.outline[3] == (5, 7) and opening.edges[3].type == "simple"


@pytest.mark.parametrize("side", [2, None])
def test_an_edge_that_is_fixed_again_keeps_its_limit(side):
    text = after({"do": "edges", "part": "slab/0/", "side": side, "value": "fixed"})
    assert lpslab.loads(text).edges[2] == lpslab.Edge("fixed", 20)


def test_the_comments_on_edges_stay_with_their_sides():
    lines = [f'  "simple",  # {name}\n' for name in ("south", "east", "north", "west")]
    start = "[slab]\nrectangle = [4, 4]  # surveyed\nedges = [\n"
    points = [[0, 0], [2, -1], [4, 0], [4, 4], [0, 4]]
    change = {"do": "reshape", "part": "slab/0/", "points": points, "sides": [0, 0, 1, 2, 3]}
    text = after(change, text=start + "".join(lines) + "]\n")
    assert "".join([lines[0], '  "simple",\n', *lines[1:]]) in text and "# surveyed" in text


@pytest.mark.parametrize("written", ["column = { at = [3, 3] }\n", "column.at = [3, 3]\n"])
def test_an_entry_that_is_written_as_one_table(written):
    moved = after({"do": "set", "path": ["column", 0, "at", 0], "value": 4}, text=written)
    assert moved == written.replace("[3,", "[4,")
    assert after({"do": "delete", "parts": ["column/0/"]}, text=written) == ""
    two = after({"do": "add", "kind": "column", "entry": {"at": [1, 1]}}, text=written)
    assert [part["at"] for part in parts(two, "column")] == [(3, 3), (1, 1)]


def test_entries_in_an_inline_list_keep_their_own_comments():
    lines = [f"  # above {k}\n  {{ at = [{k}, 0] }},  # on {k}\n" for k in range(3)]
    text = "column = [\n" + "".join(lines) + "]\n"
    left = after({"do": "delete", "parts": ["column/0/", "column/2/"]}, text=text)
    assert lines[1] in left and sorted(comments(left)) == [
        *(f"# above {k}" for k in "012"),
        "# on 1",
    ]


def test_clearing_the_last_links_of_a_grid_leaves_no_empty_table():
    keys = ("legs", "diameter", "perimeters", "spacing")
    paths = (["column", 0, "links", label, key] for label in ("a1", "b1") for key in keys)
    assert "links" not in after(*({"do": "set", "path": path} for path in paths))


def test_a_copy_of_a_grid_has_names_of_its_own():
    paste = {"do": "paste", "source": FLOOR, "parts": ["column/0/"], "by": [1, 0]}
    text, selection = changed(FLOOR, [paste])
    assert len(columns(text)) == 7 and selection == ["column/2/A1", "column/2/A2", "column/2/B1"]
    assert all(line[0] == "+" for line in difference(FLOOR, text))


def test_a_slab_with_faults_is_still_drawn_but_for_what_has_no_shape():
    text = FLOOR.replace('"free"', '"loose"').replace("size = 0.4", "size = 0.4\ntype = 7")
    text = text.replace('["6000 mm", 4]', '"here"')
    assert parts(text, "slab")[0]["edges"] == ["simple", "", "fixed", "simple"]
    assert len(parts(text, "column")) == 3


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"do": "set", "path": ["capacity", "top"], "toml": "{ x = "}, "Cannot read"),
        ({"do": "set", "path": ["capacity", "top"], "toml": "1\nother = 2"}, "Cannot read"),
        (
            {"do": "set", "path": ["column", 0, "grid", "x"], "toml": "[0, 7,5, 15]"},
            "decimal comma",
        ),
        ({"do": "move", "parts": ["wall/3/"], "by": [1, 0]}, "mend its text"),
        ({"do": "paste", "source": FLOOR, "parts": ["slab/0/"], "by": [1, 0]}, "one outline"),
        ({"do": "reshape", "part": "column/1/", "points": [[0, 0]] * 3}, "no corners"),
        ({"do": "selection"}, "is not known"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(change, words):
    with pytest.raises(lpslab.InputError, match=words):
        after(change)


@pytest.mark.long
@each_example
def test_random_changes_lose_no_line_of_comment(path):
    text, rng = path.read_text("utf-8"), random.Random(path.name)
    headings = [line for line in text.splitlines() if line.startswith("#")]
    for _ in range(12):
        names = [part["id"] for part in description(text)["parts"][1:]]
        chosen = rng.sample(names, min(len(names), 2))
        change = rng.choice(
            [
                {"do": "add", "kind": "wall", "entry": {"along": [[0, 0], [1, 1]]}},
                {"do": "move", "parts": chosen, "by": [0.25, 0]},
                {"do": "delete", "parts": chosen},
                {"do": "edges", "part": "slab/0/", "side": 1, "value": "fixed"},
            ]
        )
        text = after(change, text=text)
    assert [line for line in text.splitlines() if line.startswith("#")] == headings
