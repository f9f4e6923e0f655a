"""Time the editor in Chromium: a new bracket after an edit, and frames while a column is dragged.

python benchmarks/editor.py [--screenshot docs/editor.png]
"""

import shutil
import statistics
import sys
import tempfile
from argparse import ArgumentParser
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from editor_page import Editor, chromium  # noqa: E402
from editor_server import serving  # noqa: E402

EDITS = 7
# From the key that moves an edge, to the first new bracket, the last, and the verdict on the whole.
TIME_AN_EDIT = """async ([key, interrupts]) => {
    const verdict = document.querySelector("#verdict");
    const plan = document.querySelector("#plan");
    const press = () => plan.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
    const until = (condition) => new Promise((resolve) => {
        const observer = new MutationObserver(() => {
            if (!condition()) return;
            observer.disconnect();
            resolve(performance.now());
        });
        observer.observe(verdict, {attributes: true, childList: true, subtree: true});
    });
    const isNew = () => verdict.querySelector(":not(.stale) > .bracket");
    const edit = async () => {
        const stale = until(() => !isNew());
        press();
        await stale;
    };
    if (interrupts) {
        await edit();
        await until(isNew);
    }
    const start = performance.now();
    await edit();
    const ends = await Promise.all([
        until(isNew),
        until(() => ["checking", "done"].includes(verdict.dataset.status)),
        until(() => verdict.dataset.status === "done"),
    ]);
    return ends.map((end) => (end - start) / 1000);
}"""
COUNT_FRAMES = """() => {
    window.frameTimes = [];
    const count = (time) => window.frameTimes.push(time) && requestAnimationFrame(count);
    requestAnimationFrame(count);
}"""


def time_edits(editor, name):
    editor.result()
    editor.keys("n", "n", "n")  # the second edge of the outline
    for interrupts, label in ((False, "at rest"), (True, "while it is being analysed")):
        keys = (("ArrowRight", "ArrowLeft")[k % 2] for k in range(EDITS))
        runs = [editor.page.evaluate(TIME_AN_EDIT, [key, interrupts]) for key in keys]
        medians = (f"{statistics.median(each):.2f}" for each in zip(*runs, strict=True))
        print(f"| `{name}` | {label} | {' | '.join(medians)} |", flush=True)


def time_drag(editor, label):
    page, (x, y) = editor.page, editor.pixel(30, 7.2)
    status = page.get_attribute("#verdict", "data-status")
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(COUNT_FRAMES)
    for end in ((x + 120, y - 60), (x, y)):
        page.mouse.move(*end, steps=60)
    times = page.evaluate("window.frameTimes.splice(0)")
    assert (status == "done") == (page.get_attribute("#verdict", "data-status") == "done")
    page.keyboard.press("Escape")
    page.mouse.up()
    times = sorted(set(times))
    gaps = sorted(b - a for a, b in pairwise(times))
    rate = 1000 * len(gaps) / (times[-1] - times[0])
    print(
        f"| {label} | {rate:.0f} | {gaps[int(0.95 * len(gaps))]:.0f} | {gaps[-1]:.0f} |", flush=True
    )


def screenshot(browser, folder, picture):
    with serving(shutil.copy(ROOT / "meshes/irregular-floor.toml", folder)) as server:
        editor = Editor(browser, server.address, {"width": 1440, "height": 800})
        editor.result()
        editor.tab("Slab")
        editor.page.screenshot(path=picture)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--screenshot", type=Path, help="only take the README's picture")
    picture = parser.parse_args().screenshot
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        if picture:
            return screenshot(browser, folder, picture)
        print("| slab | edited | first bracket, s | to 2%, s | with checks, s |")
        print("|---|---|--:|--:|--:|")
        for name in ("three-sides", "mit-bars"):
            with serving(shutil.copy(ROOT / f"meshes/{name}.toml", folder)) as server:
                editor = Editor(browser, server.address)
                time_edits(editor, name)
                editor.page.close()
        print("\n| `office` | frames a second | 95% within, ms | slowest, ms |\n|---|--:|--:|--:|")
        with serving(shutil.copy(ROOT / "meshes/office.toml", folder)) as server:
            editor = Editor(browser, server.address)
            editor.page.wait_for_selector("#bracket")
            time_drag(editor, "while it is being analysed")
            editor.result()
            time_drag(editor, "at rest, over its yield lines")


if __name__ == "__main__":
    main()
