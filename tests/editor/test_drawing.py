"""Drawing and editing on the plan, in Chromium, with the pointer and the keys alone."""

import json
import tomllib

import pytest

import lpslab

pytestmark = pytest.mark.long

FLOOR = """# A floor.
units = "kN-m"

[slab]
rectangle = [12, 8]   # metres
edges = "simple"

[capacity]
bottom = 60
top = 60

[[column]]
at = [6, 4]   # the middle one
size = 0.4

[[load]]
area = 10
"""


def table(editor):
    return tomllib.loads(editor.text)


def test_an_l_shaped_floor_from_nothing(edit, slab_file, cli):
    editor = edit()
    editor.page.get_by_role("button", name="Empty grid, Eurocode 2").click()
    editor.page.get_by_label("Edges").select_option("simple")
    corners = ((0, 0), (10, 0), (10, 5), (5, 5), (5, 9), (0, 9))
    with editor.changing():
        editor.click(*corners, corners[0])
    with editor.changing():
        editor.keys("h")
        editor.drag((1, 6), (2.5, 7.5))
    with editor.changing():
        editor.keys("c")
        editor.click((4, 3))
    editor.keys("Escape")
    editor.click((8, 5))
    editor.button("free").click()
    editor.tab("Slab")
    editor.page.get_by_label("Bottom x").click()
    editor.keys("H12@150", "Tab", "H12@150", "Tab", "H16@150", "Tab", "H16@150", "Enter")
    editor.tab("Loads")
    editor.button("Add a uniform load").click()
    editor.page.wait_for_selector("[aria-label=Pressure]:focus")
    with editor.changing():
        editor.keys("3", "Enter")
    verdict, lower, upper = editor.result()
    assert not slab_file.exists()
    editor.save()

    slab = lpslab.load(slab_file)
    assert slab.outline == corners
    assert [edge.type for edge in slab.edges] == ["simple"] * 2 + ["free"] + ["simple"] * 3
    assert slab.openings[0].outline == ((1, 6), (2.5, 6), (2.5, 7.5), (1, 7.5))
    assert slab.columns == (lpslab.Column((4, 3), 0.4),)
    assert slab.capacity == lpslab.Capacity("H12@150", "H16@150")
    assert slab.loads == (lpslab.SelfWeight(case="dead"), lpslab.AreaLoad(3, case="live"))
    status, out, _ = cli("analyse", slab_file, "--json", "--gap", "3")
    answer = json.loads(out)
    assert status == 0 and max(lower, answer["lower"]) <= min(upper, answer["upper"])
    assert upper <= 1.021 * lower and verdict.lower() == answer["overall"]


def test_a_floor_from_the_keyboard_alone(edit):
    editor = edit()
    editor.keys("Enter")
    editor.page.wait_for_selector("[aria-label=Edges]")
    with editor.changing():
        editor.keys("0,0", "Enter", "8000 mm", "ArrowRight", "@0,3", "Enter", "4<150", "Enter")
        editor.keys("0,5", "Enter", "1,1", "Enter")
        editor.page.evaluate("new Promise(resolve => setTimeout(resolve, 300))")
        editor.keys("Backspace", "Enter")
    outline = [[0, 0], [8, 0], [8, 3], [pytest.approx(8 - 2 * 3**0.5), 5], [0, 5]]
    assert table(editor)["slab"]["outline"] == outline
    with editor.changing():
        editor.keys("n", "Enter", "Tab", "Enter")  # the first edge, and its second kind of support
    assert table(editor)["slab"]["edges"] == ["simple", "free", "free", "free", "free"]
    with editor.changing():
        editor.keys("Escape", "c", "2,4", "Enter")
    with editor.changing():
        editor.keys("Escape", "@1,-0.5", "Enter")
    assert table(editor)["column"][0]["at"] == [3, 3.5]


def test_every_tool_makes_its_table(edit):
    editor = edit(FLOOR, live=False)
    for tool, start, end, typed in (
        ("Wall", (2, 1), (2, 3), []),
        ("Beam", (0, 7), (12, 7), ["200", "Tab", "150", "Enter"]),
        ("Line load", (8, 1), (10, 1), ["12", "Enter"]),
        ("Area load", (8, 2), (10, 3), ["4", "Enter"]),
        ("Soil", (0, 0), (1, 1), ["100", "Enter"]),
        ("Bay", (0, 0), (6, 8), []),
        ("Grid", (3, 5), (9, 6), []),
        ("Vehicle", (-1, 2), (13, 2), []),
        ("Yield line", (0, 0), (4, 4), []),
        ("Zone", (5, 3), (7, 5), []),
    ):
        editor.button(tool).click()
        with editor.changing():
            editor.drag(start, end)
        if typed:
            editor.page.wait_for_selector("#panel input:focus")
            editor.keys(*typed)
    editor.enter("Top x", "90")
    editor.button("Point load").click()
    editor.click((4, 2))
    editor.page.wait_for_selector("[aria-label=Force]:focus")
    editor.keys("50", "Enter")
    editor.save()

    slab = lpslab.loads(editor.text)
    assert slab.walls == (lpslab.Wall([(2, 1), (2, 3)]),)
    assert slab.beams == (lpslab.Beam([(0, 7), (12, 7)], 200, 150),)
    assert slab.loads[1:] == (
        lpslab.LineLoad(12, [(8, 1), (10, 1)]),
        lpslab.AreaLoad(4, [(8, 2), (10, 2), (10, 3), (8, 3)]),
        lpslab.PointLoad(50, (4, 2)),
    )
    assert slab.soils == (lpslab.Soil(100, outline=[(0, 0), (1, 0), (1, 1), (0, 1)]),)
    assert slab.bays[0].outline == ((0, 0), (6, 0), (6, 8), (0, 8))
    grid = {(x, y) for x in (3, 6, 9) for y in (5, 5.5, 6)}
    assert {column.at for column in slab.columns} == grid | {(6, 4)}
    assert slab.vehicles == (lpslab.Vehicle([(-1, 2), (13, 2)], type="LM1 tandem"),)
    assert slab.yield_lines == (lpslab.YieldLine([(0, 0), (4, 4)]),)
    assert slab.zones == (lpslab.Zone([(5, 3), (7, 3), (7, 5), (5, 5)], top={"x": 90}),)


def test_drag_copy_delete_undo_and_redo(edit):
    editor = edit(FLOOR, live=False)
    with editor.changing():
        editor.drag((6, 4), (7.04, 4.97))
    moved = FLOOR.replace("at = [6, 4]", "at = [7, 5]")
    assert editor.text == moved
    with editor.changing():
        editor.drag((7, 5), (3, 5), holding="Control")
    with editor.changing():
        editor.keys("Control+c", "Control+v")
    places = [column["at"] for column in table(editor)["column"]]
    assert places[:2] == [[7, 5], [3, 5]] and len(places) == 3 and places[2] != [3, 5]
    editor.drag((1, 7), (11, 1), holding="Shift")
    with editor.changing():
        editor.keys("Delete")
    assert "column" not in table(editor)
    editor.keys(*["Control+z"] * 4)
    editor.save()
    assert editor.text == FLOOR
    with editor.changing():
        editor.keys("Control+y")
    assert editor.text == moved


def test_sides_and_corners(edit):
    editor = edit(FLOOR, live=False)
    with editor.changing():
        editor.drag((12, 2), (11, 3))
    assert "rectangle = [11, 8]   # metres" in editor.text
    editor.click((3, 8))
    with editor.changing():
        editor.button("fixed").click()
    with editor.changing():
        editor.page.mouse.dblclick(*editor.pixel(4, 8))
    with editor.changing():
        editor.drag((4, 8), (4, 9))
    assert table(editor)["slab"] == {
        "outline": [[0, 0], [11, 0], [11, 8], [4, 9], [0, 8]],
        "edges": ["simple", "simple", "fixed", "fixed", "simple"],
    }
    editor.click((11, 0))
    with editor.changing():
        editor.keys("Delete")
    assert table(editor)["slab"]["edges"] == ["simple", "fixed", "fixed", "simple"]


def test_a_copy_is_moved_whole_though_a_side_of_its_original_was_picked(edit):
    editor = edit(FLOOR + "\n[[opening]]\nrectangle = [[2, 5], [4, 6]]\n", live=False)
    editor.click((4, 5.5))
    editor.keys("Control+d")
    editor.page.wait_for_selector("#panel h2:text('opening 2')")
    with editor.changing():
        editor.keys("ArrowRight")
    (x0, y0), (x1, y1) = table(editor)["opening"][1]["rectangle"]
    assert (x1 - x0, y1 - y0) == (2, 1)


def test_panning_and_zooming_keep_the_point_under_the_pointer(edit):
    editor = edit(FLOOR, live=False)
    before, span = editor.pixel(3, 2), editor.pixel(4, 2)[0] - editor.pixel(3, 2)[0]
    editor.page.mouse.move(*before)
    editor.page.mouse.wheel(0, -200)
    editor.page.evaluate("new Promise(resolve => setTimeout(resolve, 200))")
    assert editor.pixel(3, 2) == pytest.approx(before, abs=1)
    assert editor.pixel(4, 2)[0] - before[0] > 1.2 * span
    target = editor.pixel(4, 3)
    editor.drag((3, 2), (4, 3))
    assert editor.pixel(3, 2) == pytest.approx(target, abs=1) and editor.text == FLOOR


def test_a_value_that_arrives_in_the_next_field_is_replaced_by_what_is_typed(edit):
    beam = "\n[[beam]]\nalong = [[0, {0}], [12, {0}]]\nsagging = 9\nhogging = 9\n"
    editor = edit(FLOOR + beam.format(1) + beam.format(2), live=False)
    editor.click((3, 1))
    editor.button("Select every beam").click()
    editor.page.get_by_label("Size b").click()
    with editor.changing():
        editor.keys("300", "Tab")
    editor.page.wait_for_selector("[aria-label='Size h'][value='300']")
    editor.keys("600", "Enter")
    editor.save()
    assert [beam.size for beam in lpslab.loads(editor.text).beams] == [(0.3, 0.6)] * 2


def test_parts_that_differ_can_all_be_given_one_value(edit):
    editor = edit(
        FLOOR + "\n[[column]]\nat = [3, 4]\nsize = [0.5, 0.6]\ntype = 'resting'\n", live=False
    )
    editor.click((6, 4))
    editor.button("Select every column").click()
    assert editor.page.get_by_label("Size x").get_attribute("placeholder") == "varies"
    editor.enter("Size x", "0.4 m")
    editor.page.get_by_label("Support").select_option("pinned")
    editor.save()
    both = lpslab.Column((6, 4), 0.4), lpslab.Column((3, 4), (0.4, 0.6))
    assert lpslab.loads(editor.text).columns == both
    before = editor.text
    with editor.changing():
        editor.page.get_by_label("Round").click()
    with editor.changing():
        editor.keys("Control+z")  # with the focus on the tick
    assert editor.text == before


def test_a_field_keeps_the_unit_that_it_shows_through_a_typing_error(edit):
    editor = edit(FLOOR.replace("size = 0.4", 'size = ["400 mm", 0.5]'), live=False)
    editor.click((6, 4))
    for label, wrong, right in (("Size x", "6oo", "600"), ("Size y", "0,7", "0.7")):
        editor.enter(label, wrong)
        editor.page.wait_for_selector(f"#fault:has-text('{wrong}')")
        editor.enter(label, right)
    editor.enter("At x", "16 ft")
    editor.save()
    assert table(editor)["column"] == [{"at": ["16 ft", 4], "size": ["600 mm", 0.7]}]
