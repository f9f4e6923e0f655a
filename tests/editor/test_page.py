"""The text, the file and the live results, in Chromium."""

import difflib
import re

import pytest
from editor_server import eventually
from support import MESHES, SECTION

import lpslab

pytestmark = pytest.mark.long

# It collapses at a load factor of 24 m / (q a^2) = 2.
SQUARE = """title = "Square"
units = "kN-m"

[slab]
rectangle = [6, 6]
edges = "simple"

[capacity]
bottom = 30
top = 30

[[load]]
area = 10
"""
ON_A_COLUMN = (
    SQUARE.replace("= 30", '= "H12@150"') + "\n[[column]]\nat = [3, 3]\nsize = 0.3\n" + SECTION
)


def expect(editor, selector):
    from playwright.sync_api import expect

    return expect(editor.page.locator(selector))


def type_at_end(editor, text):
    editor.page.click("#text")
    editor.keys("Control+End")
    editor.page.keyboard.insert_text(text)


def changed_lines(old, new):
    lines = difflib.ndiff(old.splitlines(), new.splitlines())
    return [line for line in lines if line[0] in "+-"]


def test_every_example_opens_and_saves_byte_for_byte(edit, slab_file):
    editor = edit(SQUARE)
    for example in sorted(MESHES.glob("*.toml")):
        slab_file.write_bytes(example.read_bytes())
        editor.page.reload()
        editor.wait_until_open()
        editor.page.get_by_label("Live").uncheck()
        assert editor.text == example.read_text("utf-8")
        expect(editor, "h1").to_have_text(lpslab.load(example).title)
        # It is written afresh from the page's text, after a change and its undoing.
        with editor.changing():
            editor.keys("n", "ArrowRight")
        editor.save()
        assert slab_file.read_bytes() != example.read_bytes()
        editor.keys("Control+z")
        editor.save()
        expect(editor, "#saved").to_have_text("Saved")
        assert slab_file.read_bytes() == example.read_bytes(), example.name


def test_moving_one_column_of_a_grid_changes_only_its_lines(edit, slab_file):
    office = (MESHES / "office.toml").read_text()
    editor = edit(office)
    editor.page.get_by_label("Snap").fill("0.1")
    editor.click((30, 7.2))
    with editor.changing():
        editor.keys("@0.5,0", "Enter")
    editor.save()
    assert sorted(changed_lines(office, slab_file.read_text())) == sorted(
        [
            *('- skip = ["C3"]', '+ skip = ["C3", "E2"]', "+ ", "+ [[column]]"),
            *('+ name = "E2"', "+ at = [30.5, 7.2]", "+ size = 0.45"),
        ]
    )


def test_an_edit_makes_the_result_stale_at_once_and_then_new(edit):
    editor = edit(SQUARE)
    verdict, lower, upper = editor.result()
    assert verdict == "Carries, in bending only" and lower <= 2 <= upper
    # Nothing can come from the server between the edit and this look at the page.
    shown = editor.page.evaluate("""() => {
        const area = document.querySelector("#text");
        area.value = area.value.replace("area = 10", "area = 40");
        area.dispatchEvent(new Event("input"));
        return ["#badge", "#legend b"].map((each) => document.querySelector(each).textContent);
    }""")
    assert shown == ["Out of date", "Out of date"]
    verdict, lower, upper = editor.result()
    assert verdict == "Fails" and lower <= 0.5 <= upper


def test_an_old_result_is_not_offered_for_a_slab_with_a_fault(edit):
    editor = edit(SQUARE)
    editor.result()
    type_at_end(editor, "\n[[column]]\nat = [9, 3]\n")
    with pytest.raises(lpslab.InputError) as refused:
        lpslab.loads(editor.text)
    expect(editor, "#fault").to_contain_text(str(refused.value))
    expect(editor, "#badge").to_have_text("No verdict")
    expect(editor, "#coloured .at-fault").to_contain_text("at = [9, 3]")
    assert editor.button("Report").is_disabled()
    editor.keys("Escape", "f")
    editor.click((9, 3))
    expect(editor, "#tip").to_contain_text(str(refused.value))
    expect(editor, "[aria-label='At x']").to_have_attribute("aria-invalid", "true")

    type_at_end(editor, "size = [")
    expect(editor, "#fault").to_contain_text("is not valid TOML")
    broken = editor.text
    editor.drag((9, 3), (3, 3))
    expect(editor, "#notices").to_contain_text("Mend the slab file's text first")
    assert editor.text == broken


def test_users_text_stays_text(edit):
    script = "<script>document.title = 'run'</script><img src=x>"
    text = ON_A_COLUMN.replace("Square", script).replace("at = ", f'name = "{script}"\nat = ')
    editor = edit(text + f"# {script}\n")
    editor.page.get_by_label("Gap").select_option("10%")
    editor.result()
    editor.click((3, 3))
    expect(editor, "h1").to_have_text(script)
    expect(editor, "#tip").to_contain_text(script)
    expect(editor, "#panel h2").to_contain_text(script)
    expect(editor, "#verdict table").to_contain_text("<script>")
    assert editor.page.locator("body script, body img[src=x]").count() == 0
    assert editor.page.title() == "floor.toml \N{EN DASH} lpslab"


def test_unsaved_work_survives_a_reload_and_a_closed_tab(edit, slab_file):
    editor = edit(SQUARE)
    type_at_end(editor, "# mine\n")
    editor.page.reload()
    expect(editor, "#text").to_have_value(SQUARE + "# mine\n")
    closed, editor.page = editor.page, editor.page.context.new_page()
    closed.close()
    editor.page.goto(closed.url)
    expect(editor, "#text").to_have_value(SQUARE + "# mine\n")
    expect(editor, "#saved").to_have_text("Unsaved changes")
    editor.button("Discard them").click()
    expect(editor, "#text").to_have_value(SQUARE)
    assert slab_file.read_text() == SQUARE


@pytest.mark.parametrize("reloads", [False, True])
def test_a_change_on_disk_is_never_overwritten(edit, slab_file, reloads):
    editor = edit(SQUARE)
    type_at_end(editor, "# mine\n")
    slab_file.write_text(SQUARE + "# theirs\n")
    if reloads:
        editor.page.reload()
        editor.wait_until_open()
    editor.save()
    expect(editor, "#notices").to_contain_text("Another program has changed floor.toml")
    assert slab_file.read_text().endswith("# theirs\n") and editor.text.endswith("# mine\n")
    editor.button("Load that version").click()
    expect(editor, "#text").to_have_value(SQUARE + "# theirs\n")
    # With nothing unsaved, the page follows the disk.
    slab_file.write_text(SQUARE + "# again\n")
    expect(editor, "#text").to_have_value(SQUARE + "# again\n")


def test_layers_give_values_under_the_pointer(edit):
    editor = edit(ON_A_COLUMN)
    editor.page.get_by_label("Gap").select_option("10%")
    editor.result()
    slab = lpslab.loads(ON_A_COLUMN)

    def reading(layer, caption, at, pattern):
        editor.button(layer).click()
        expect(editor, "#legend").to_contain_text(caption)
        editor.page.mouse.move(*editor.pixel(*at))
        return float(re.search(pattern, editor.page.inner_text("#tip"))[1])

    sag = 1000 * lpslab.elastic(slab).at([(1.5, 2.5)])["w"][0]
    shown = reading("Deflection", "Estimate", (1.5, 2.5), r"deflection (\S+) mm")
    assert shown == pytest.approx(sag, rel=0.03)
    assert 0 < reading("Utilisation", "Proof", (1.5, 2.5), r"used (\S+) %") <= 100
    # Navier's series gives a prop under the middle 0.35 of the load, and a wide one takes more.
    force = reading("Reactions", "stated loads", (3, 3), r"column 1: (\S+) kN")
    assert force == pytest.approx(0.35 * 360, rel=0.05)
    used = reading("Punching", "Code rule", (3, 3), r"column 1: (\S+) used")
    expect(editor, "#verdict tr:has-text('punching')").to_contain_text(f"{used:.2f}")

    editor.button("Mechanism").click()
    expect(editor, "#legend").to_contain_text("Mechanism. Proof")
    first = editor.page.locator("#plan").screenshot()
    assert eventually(lambda: editor.page.locator("#plan").screenshot() != first)


def test_design_report_and_exports(edit, slab_file):
    editor = edit("# kept\n" + SQUARE)
    editor.result()
    editor.button("Design").click()
    editor.page.get_by_label("Find the least steel").uncheck()
    editor.button("Find the design").click()
    with editor.changing():
        editor.button("Use this design").click()
    assert editor.text.startswith("# kept\n")
    assert 15 <= lpslab.loads(editor.text).capacity.bottom.x <= 15.6  # q a^2 / 24
    _, lower, upper = editor.result()
    with editor.page.expect_download() as report:
        editor.button("Report").click()
    assert report.value.suggested_filename == "floor-report.html"
    assert "<title>Square" in report.value.path().read_text("utf-8")
    editor.button("Export").click()
    with editor.page.expect_download() as saved:
        editor.page.get_by_role("button", name="Result and proofs").click()
    proven = lpslab.verify(saved.value.path())
    assert lower <= proven.lower <= proven.upper <= upper
    assert proven.slab == lpslab.loads(editor.text)
    assert list(slab_file.parent.iterdir()) == [slab_file]


def test_a_template_or_a_dropped_drawing_starts_a_slab(edit, slab_file, cli, tmp_path):
    editor = edit()
    editor.page.get_by_role("button", name="flat-slab").click()
    cli("new", "template.toml", "--template", "flat-slab")
    expect(editor, "#text").to_have_value((tmp_path / "template.toml").read_text())

    drawing = MESHES / "floor-plan.dxf"
    dropped = editor.page.evaluate_handle(
        """(text) => {
            const data = new DataTransfer();
            data.items.add(new File([text], "floor-plan.dxf"));
            return data;
        }""",
        drawing.read_text(),
    )
    editor.page.dispatch_event("#plan", "drop", {"dataTransfer": dropped})
    editor.page.get_by_text("Options", exact=True).click()
    editor.page.get_by_label("--edges").fill("fixed")
    assert editor.button("Use this slab").is_disabled()
    editor.keys("Enter")
    expect(editor, "dialog pre").to_contain_text("fixed")
    editor.button("Use this slab").click()
    cli("import", drawing, "--out", "imported.toml", "--edges", "fixed")
    lines = (tmp_path / "imported.toml").read_text().splitlines(keepends=True)[2:]
    expect(editor, "#text").to_have_value("".join(k for k in lines if "# placeholder" not in k))
    expect(editor, "#badge").to_have_text("No verdict")
    assert not slab_file.exists()
