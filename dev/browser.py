"""Galaxy in a real browser, used as a newcomer would: by what the screen says."""

import io
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

from processes import HOST

SCREEN = {"width": 1440, "height": 800}
JOB_MILLISECONDS = 180_000
SETTLING_MILLISECONDS = 1500
PICTURE_COLOURS = 64
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
]


class Screen:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.centre = page.locator("#center")

    def upload(self, paths: Sequence[Path]) -> None:
        self.page.get_by_text("Upload", exact=True).first.click()
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="Choose local file").first.click()
        chooser.value.set_files(paths)
        self.click("Start")

    def click(self, button: str) -> None:
        self.page.get_by_role("button", name=button).locator("visible=true").first.click()

    def open_tool(self, name: str) -> None:
        self.page.locator(".toolTitle").get_by_text(name, exact=True).click()
        expect(self.centre.locator("h1").first).to_contain_text(name)
        expect(self.centre.locator(".ui-form-element").first).to_be_visible()

    def field(self, label: str) -> Locator:
        fields = self.centre.locator(".ui-form-element, .ui-portlet-section")
        title = fields.get_by_text(label, exact=True).first
        return title.locator("xpath=ancestor::*[.//input][1]")

    def type(self, label: str, text: str) -> None:
        self.field(label).locator("input").first.fill(text)

    def choose(self, label: str, answer: str) -> None:
        self.field(label).locator(".multiselect").first.click()
        # A dataset's number comes before its name.
        begins = re.compile(rf"^\s*(\d+: )?{re.escape(answer)}")
        self.field(label).get_by_role("option").filter(has_text=begins).first.click()
        # Galaxy may rebuild the form, and would overlook what is typed in the meantime.
        self.page.wait_for_timeout(2 * SETTLING_MILLISECONDS)
        self.expect_chosen(label, answer)

    def expect_chosen(self, label: str, answer: str) -> None:
        expect(self.field(label).locator(".multiselect__tags").first).to_contain_text(answer)

    def dataset(self, name: str) -> Locator:
        """The newest of that name in the history."""
        title = self.page.locator(".content-title").filter(
            has_text=re.compile(rf"^\s*{re.escape(name)}")
        )
        return self.page.locator("#current-history-panel .content-item").filter(has=title).first

    def wait_for(self, name: str) -> None:
        expect(self.dataset(name)).to_have_attribute("data-state", "ok", timeout=JOB_MILLISECONDS)

    def view(self, name: str) -> None:
        self.dataset(name).locator(".display-btn").click()
        expect(self.centre.locator("h1").first).to_contain_text(name)

    def run_and_view(self, output: str) -> None:
        self.click("Run Tool")
        expect(self.centre).to_contain_text("Started tool")
        self.wait_for(output)
        self.view(output)

    def messages(self, name: str) -> Locator:
        self.dataset(name).locator(".content-title").click()
        return self.dataset(name).locator(".info")

    def photograph(self, path: Path) -> None:
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(
            SETTLING_MILLISECONDS
        )  # for tooltips to fade and pictures to load
        picture = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        picture.quantize(PICTURE_COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)


@contextmanager
def screen_at(url: str) -> Iterator[Screen]:
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if chromium is None:
        raise SystemExit("Chromium is not on the PATH; on Debian, run: apt-get install chromium")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)
        page = browser.new_page(viewport=SCREEN)
        page.set_default_timeout(60_000)
        page.goto(url)
        yield Screen(page)
