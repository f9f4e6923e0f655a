"""Work the editor's page in Chromium as a user would."""

import json
import re
import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 700}
PATIENCE = 90_000  # milliseconds. No test depends on speed.
expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium():
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"))


class Editor:
    """One window on the editor. `errors` has its console's, and any request to another server."""

    def __init__(self, browser, address, viewport=LAPTOP, **options):
        self.page = page = browser.new_context(viewport=viewport, **options).new_page()
        page.set_default_timeout(PATIENCE)
        self.errors = errors = []
        own = (address.split("?")[0], "blob:", "data:")
        page.on("console", lambda m: m.type in ("error", "warning") and errors.append(m.text))
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", lambda r: r.url.startswith(own) or errors.append(r.url))
        page.goto(address)
        self.wait_until_open()

    def wait_until_open(self):
        self.page.wait_for_selector("#plan:focus, dialog[open]")

    @property
    def text(self):
        return self.page.input_value("#text")

    def pixel(self, x, y):
        """Where a point of the plan is in the window."""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        plan = self.page.locator("#plan")
        box, view = plan.bounding_box(), json.loads(plan.get_attribute("data-view"))
        (left, top), scale = view["origin"], view["scale"]
        return box["x"] + left + scale * x, box["y"] + top - scale * y

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.pixel(*point))

    def drag(self, start, end, holding=None):
        mouse, keyboard = self.page.mouse, self.page.keyboard
        start, end = self.pixel(*start), self.pixel(*end)
        mouse.move(*start)
        if holding:
            keyboard.down(holding)
        mouse.down()
        mouse.move(*end, steps=4)
        mouse.up()
        if holding:
            keyboard.up(holding)

    def keys(self, *keys):
        """Press each that is a key's name, such as "Enter" or "Control+z", and type the others."""
        for each in keys:
            is_name = re.fullmatch(r"[A-Z][A-Za-z\d]+(\+\w+)*", each)
            (self.page.keyboard.press if is_name else self.page.keyboard.type)(each)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def enter(self, label, value):
        self.page.get_by_label(label, exact=True).click()
        self.keys("Control+a")
        self.page.keyboard.type(value)
        self.keys("Enter")

    @contextmanager
    def changing(self):
        """Wait at the end for the text to have changed."""
        before = self.text
        yield
        expect(self.page.locator("#text")).not_to_have_value(before)

    def result(self):
        """Wait for the analysis to end, and give the verdict and the bounds that are shown."""
        expect(self.page.locator("#verdict")).to_have_attribute("data-status", "done")
        lower, upper = map(float, self.page.inner_text("#bracket").split(" to "))
        return self.page.inner_text("#badge"), lower, upper

    def save(self):
        with self.page.expect_response("**/api/save"):
            self.keys("Control+s")
