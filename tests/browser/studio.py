"""Drives the real page as a user would."""

import io
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Error as PlaywrightError
from playwright.sync_api import expect

ASTRONAUT = Path(__file__).parents[2] / "web" / "samples" / "astronaut.jpg"

# The page's own modules, to read its state and to aim the pointer. Tests change nothing with them.
_MODULES = """
const modules = await import(document.querySelector("script[type=module]").src);
const store = modules["store.js"];
const { state } = store;
"""


# Playwright alone looks only twice a second once a wait has grown long.
_SOON = """async (selector) => {
    for (let turn = 0; turn < 300 && !document.querySelector(selector); turn++) {
        await new Promise((resolve) => setTimeout(resolve, 30));
    }
}"""


class Studio:
    """One tab. Each action waits for its result."""

    def __init__(self, page, url=None):
        self.page = page
        if url:
            page.goto(url)
            page.wait_for_selector("#download button", state="attached")

    def evaluate(self, body, argument=None):
        """Run statements that can use `state`, `store`, `modules` and `argument`."""
        return self.page.evaluate(f"async (argument) => {{{_MODULES}{body}}}", argument)

    def wait(self, state="done"):
        # A closed dialog applies its changes a moment later, as it is removed.
        closing = ":has(> dialog:not([open]))"
        settled = f"body:is([data-state=done], [data-state=error]):not({closing})"
        with suppress(PlaywrightError):  # The page may be reloading.
            self.page.evaluate(_SOON, settled)
        self.page.wait_for_selector(settled)
        assert self.page.get_attribute("body", "data-state") == state, self.messages
        return self

    def wait_until(self, condition):
        """Wait for an expression over `state` to hold."""
        deadline = time.monotonic() + 120
        while not self.evaluate(f"return Boolean({condition})"):
            assert time.monotonic() < deadline, condition
            self.page.wait_for_timeout(50)
        return self

    def choose_style(self, label, state="done"):
        self.page.locator("#settings").get_by_text(label, exact=True).first.click()
        return self.wait(state)

    def open(self, file=ASTRONAUT, data=None, state="done"):
        """Choose a path, or a name with its bytes."""
        payload = file if data is None else {"name": file, "mimeType": "", "buffer": data}
        self.page.locator("input[type=file]").first.set_input_files(payload)
        return self.wait(state)

    def drop(self, files):
        """Drop {name: bytes} on the page, without waiting."""
        self.page.evaluate(
            """(files) => {
                const dataTransfer = new DataTransfer();
                for (const [name, bytes] of files) {
                    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
                }
                const details = { dataTransfer, bubbles: true, cancelable: true };
                document.body.dispatchEvent(new DragEvent("drop", details));
            }""",
            [[name, list(data)] for name, data in files.items()],
        )

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def click(self, name, state="done"):
        self.button(name).click()
        return self.wait(state)

    def press(self, key):
        self.page.keyboard.press(key)
        return self.wait()

    def unfold(self, section):
        details = self.page.locator(
            "details", has=self.page.locator(f"summary:text-is('{section}')")
        )
        if details.get_attribute("open") is None:
            details.locator("summary").click()
        return self

    def set(self, name, value, wait=True):
        """Set an option by its engine name."""
        control = self.page.locator(f"#side [name={name}]")
        if not control.is_visible():
            control.locator("xpath=ancestor::details/summary").click()
        if isinstance(value, bool):
            control.set_checked(value)
        elif isinstance(value, str) and control.get_attribute("type") is None:
            control.select_option(value)
        else:
            control.fill(str(value))
            control.blur()
        return self.wait() if wait else self

    def download(self, name="Download PNG"):
        """Click a button, and return the file's name and bytes."""
        with self.page.expect_download() as waiting:
            self.button(name).click()
        return waiting.value.suggested_filename, Path(waiting.value.path()).read_bytes()

    def export(self, name):
        """The same for a button of the export dialog."""
        self.button("More exports").click()
        file = self.download(name)
        self.button("Close").click()
        expect(self.page.locator("dialog")).to_have_count(0)
        return file

    def pixels(self):
        """The downloaded PNG as RGBA."""
        return np.asarray(Image.open(io.BytesIO(self.download()[1])).convert("RGBA"))

    @property
    def messages(self):
        return " ".join(self.page.locator(".message p").all_inner_texts())

    @property
    def palette(self):
        return self.evaluate("return state.frame.palette")

    def grid(self, buffer="indices"):
        """A per-pixel buffer of the frame on screen: "indices" or "pins"."""
        values, width, height = self.evaluate(
            """const { buffers, width, height } = state.frame;
            return [[...new Int16Array(buffers[argument] ?? width * height)], width, height];""",
            buffer,
        )
        return np.array(values).reshape(height, width)

    def swatch(self, place):
        return self.page.locator(".swatch").nth(place)

    def point(self, pane, x, y):
        """Where fractions of the view lie on the screen."""
        return self.evaluate(
            """const [pane, x, y] = argument, canvas = document.getElementById(pane);
            const camera = modules["canvas/camera.js"];
            const { placeSource } = modules["tools/index.js"].currentTool();
            const onSource = placeSource ?? camera.placeSource;
            const placeIn = pane === "result" ? camera.placeResult : onSource;
            const place = placeIn(canvas), box = canvas.getBoundingClientRect();
            const scale = box.width / canvas.width;
            return [box.left + (place.x + x * place.width) * scale,
                    box.top + (place.y + y * place.height) * scale];""",
            [pane, x, y],
        )

    def cell(self, x, y):
        """Where the middle of a result pixel lies on the screen."""
        width, height = self.evaluate("return [state.frame.width, state.frame.height]")
        return self.point("result", (x + 0.5) / width, (y + 0.5) / height)

    def drag(self, *points, wait=True, **button):
        mouse = self.page.mouse
        mouse.move(*points[0])
        mouse.down(**button)
        for point in points[1:]:
            mouse.move(*point)
        mouse.up(**button)
        return self.wait() if wait else self
