"""The main flows in Firefox, with its own input events and downloads."""

import io

import numpy as np
import pytest
from pypdf import PdfReader

import smalti
from build import find_firefox
from tests.browser.studio import ASTRONAUT
from tests.support.firefox import ELEMENT, launch, until
from tests.support.pictures import decoded, encoded
from tests.support.static_host import StaticHost

MIDDLE_OF_SOURCE = """(({ width, height }, context) =>
    [...context.getImageData(width / 2 - 50, height / 2, 100, 1).data]
)(document.getElementById("source"), document.getElementById("source").getContext("2d"))"""


class Tab:
    def __init__(self, firefox, downloads, host):
        self.firefox, self.downloads, self.host = firefox, downloads, host

    def wait(self):
        state = "document.body.dataset.state"
        until(lambda: self.firefox.evaluate(state) in ("done", "error"))
        assert self.firefox.evaluate(state) == "done", self.firefox.evaluate(
            "document.body.innerText"
        )
        return self

    def open(self, path=ASTRONAUT):
        chooser = self.firefox.find("//input[@type='file']")
        self.firefox.send("ElementSendKeys", id=chooser, text=str(path))
        until(lambda: path.name in self.firefox.evaluate("document.title"))
        return self.wait()

    def click(self, name):
        xpath = f"(//button | //summary)[normalize-space()='{name}' or @aria-label='{name}']"
        self.firefox.send("ElementClick", id=self.firefox.find(xpath))
        return self.wait()

    def drag(self, pane, *offsets):
        origin = {ELEMENT: self.firefox.find(f"//canvas[@id='{pane}']")}
        first, *rest = (
            {"type": "pointerMove", "origin": origin, "x": x, "y": y} for x, y in offsets
        )
        steps = [
            first,
            {"type": "pointerDown", "button": 0},
            *rest,
            {"type": "pointerUp", "button": 0},
        ]
        self.firefox.send(
            "PerformActions", actions=[{"type": "pointer", "id": "m", "actions": steps}]
        )
        return self.wait()

    def download(self, name="Download PNG"):
        self.click(name)

        def finished():
            files = list(self.downloads.iterdir())
            whole = len(files) == 1 and files[0].suffix != ".part" and files[0].stat().st_size
            return files[0] if whole else None

        data = (file := until(finished)).read_bytes()
        file.unlink()
        return data

    def export(self, name):
        data = self.click("More exports").download(name)
        self.click("Close")
        return data


@pytest.fixture(scope="module")
def tab(site_dir, tmp_path_factory):
    program = find_firefox()
    assert program, "Install Firefox, or set SMALTI_FIREFOX to its program."
    profile, downloads = (tmp_path_factory.mktemp(name) for name in ("profile", "downloads"))
    with StaticHost(site_dir) as host, launch(program, profile, downloads) as firefox:
        firefox.send("SetWindowRect", width=1280, height=900)
        firefox.send("Navigate", url=host.url)
        yield Tab(firefox, downloads, host).open()


def test_it_converts_as_the_library_does(tab):
    native = np.asarray(smalti.pixelate(ASTRONAUT).to_image()).astype(int)
    pixels = decoded(tab.click("Pixel art").download(), "RGB")
    assert (np.abs(pixels - native).max(axis=2) <= 3).mean() > 0.95
    assert tab.export("Download palette").startswith(b"GIMP Palette")


def test_strokes_are_undone_and_survive_an_offline_reload(tab):
    before = tab.click("Pixel art").download()
    tab.click("Transparent pencil").drag("result", (-60, 0), (60, 0))
    cleared = tab.download()
    rows, columns = np.nonzero(decoded(cleared)[..., 3] == 0)
    assert np.ptp(rows) == 0
    assert len(columns) == np.ptp(columns) + 1 > 15
    weighted = tab.click("Importance brush").drag("source", (-60, 60), (-30, 90)).download()
    assert weighted != cleared
    assert tab.click("Undo").click("Undo").download() == before
    assert tab.click("Redo").download() == cleared

    until(lambda: tab.firefox.evaluate("document.body.dataset.offline") == "ready")
    tab.host.stop()
    tab.firefox.send("Navigate", url=f"{tab.host.url}?again")  # Refresh bypasses the service worker
    assert tab.wait().download() == cleared


def test_fine_stripes_shrink_to_an_even_grey(tab, tmp_path):
    stripes = np.zeros((1500, 2600, 3), np.uint8)
    stripes[:, ::2] = 255
    for format in ("PNG", "AVIF"):
        path = tmp_path / f"stripes.{format.lower()}"
        wide = stripes if format == "PNG" else np.tile(stripes, (2, 3, 1))  # beyond a working copy
        path.write_bytes(encoded(wide, format, quality=100, speed=10))
        row = tab.open(path).firefox.evaluate(MIDDLE_OF_SOURCE)[::4]
        assert 110 < min(row) <= max(row) < 145, format
    tab.open()


def test_posters_and_drawings(tab):
    assert tab.click("Poster").export("SVG").count(b"<path") > 10
    drawing = smalti.load(tab.click("Drawing").export("Smalti drawing (.smv)"))
    assert drawing.to_image().size == (512, 512)


def test_a_bead_pattern(tab):
    tab.click("Pixel art").click("Pattern")
    tab.firefox.send("ElementClick", id=tab.firefox.find("//option[@value='beads']"))
    assert (
        "Perler"
        in PdfReader(io.BytesIO(tab.wait().download("Download pattern PDF")))
        .pages[0]
        .extract_text()
    )
