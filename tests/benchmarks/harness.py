"""What every suite is given: pictures, clocks, a real browser and a place to report."""

import base64
import statistics
import tempfile
import time
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright
from skimage import data

from build import find_chrome
from smalti.formats.pictures import PICTURE_EXTENSIONS, read_picture
from smalti.site.assemble import assemble
from smalti.site.publish import write_site
from tests.benchmarks.release import Release
from tests.browser.studio import Studio
from tests.support.static_host import StaticHost

ROOT = Path(__file__).parents[2]

_TIME_ACTION = """
const engine = modules["engine/connection.js"];
const opening = modules["engine/opening.js"];
const frames = [], over = new AbortController();
const isNew = () => state.frame && (%s);
store.watch(["frame"], () => isNew() && frames.push(performance.now()), over.signal);
frames.length = 0;
const start = performance.now();
await (async () => { %s })();
await engine.settled();
over.abort();
if (state.notices.error) throw new Error(state.notices.error.text);
const since = (at) => (at - start) / 1000;
return { frames: frames.map(since), total: since(performance.now()) };
"""


class Bench(ExitStack):
    def __init__(self, arguments):
        super().__init__()
        self.arguments = arguments
        self.data = arguments.data if arguments.data.is_dir() else None
        self.out = arguments.out
        self._photo_folder = arguments.photos or (self.data and self.data / "photos")
        self._lines = []
        self._visited = set()
        self.out.mkdir(parents=True, exist_ok=True)

    @cached_property
    def photos(self):
        """{name: RGB Pillow image}: the folder's, or else scikit-image's."""
        if self._photo_folder is None:
            names = ("astronaut", "chelsea", "coffee", "rocket")
            return {name: Image.fromarray(getattr(data, name)()) for name in names}
        return {
            path.stem: Image.fromarray(read_picture(path.read_bytes()).pixels).convert("RGB")
            for path in sorted(self._photo_folder.iterdir())
            if path.suffix[1:].lower() in PICTURE_EXTENSIONS
        }

    @cached_property
    def photo_files(self):
        """The files of `photos`, in name order."""
        folder = self._photo_folder
        if folder is None:
            folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
            for name, image in self.photos.items():
                image.save(folder / f"{name}.png")
        return [p for p in sorted(folder.iterdir()) if p.suffix[1:].lower() in PICTURE_EXTENSIONS]

    @property
    def chosen_files(self):
        """Those of the half that was asked for. Every other picture is for tuning."""
        halves = {"tuning": slice(0, None, 2), "reporting": slice(1, None, 2), None: slice(None)}
        return self.photo_files[halves[self.arguments.half]]

    @contextmanager
    def suite(self, name):
        print(f"\n== {name}", flush=True)
        self._lines = []
        yield
        (self.out / f"{name}.txt").write_text("\n".join(self._lines) + "\n", "utf-8")

    def say(self, line):
        self._lines.append(line)
        print(line, flush=True)

    def report(self, name, value, unit="", *, at_most=None, at_least=None):
        """One figure, with its target if it has one."""
        line = f"{name:<66}{value:>10.4g} {unit}"
        if at_most is not None:
            line = f"{line:<86}{'ok' if value <= at_most else 'MISSED'} (at most {at_most:.4g})"
        if at_least is not None:
            line = f"{line:<86}{'ok' if value >= at_least else 'MISSED'} (at least {at_least:.4g})"
        self.say(line)

    @staticmethod
    def seconds(action, repeats=5):
        """The median wall-clock time, after one run to warm up."""
        times = []
        for _ in range(repeats + 1):
            start = time.perf_counter()
            action()
            times.append(time.perf_counter() - start)
        return statistics.median(times[1:])

    @cached_property
    def host(self):
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        write_site(assemble(), folder)
        return self.enter_context(StaticHost(folder))

    @cached_property
    def release(self):
        return self.enter_context(Release(ROOT, self.out, self.arguments.release))

    @cached_property
    def release_host(self):
        return self.enter_context(StaticHost(self.release.site()))

    @cached_property
    def playwright(self):
        return self.enter_context(sync_playwright())

    @cached_property
    def _context(self):
        """One profile for all suites."""
        profile = self.enter_context(tempfile.TemporaryDirectory())
        context = self.playwright.chromium.launch_persistent_context(
            profile, executable_path=find_chrome(), viewport={"width": 1280, "height": 800}
        )
        self.callback(context.close)
        context.set_default_timeout(300_000)
        return context

    @staticmethod
    def wait_for_quiet(studio):
        """A few seconds after a first load, a second worker prepares the next start on a core."""
        studio.page.wait_for_timeout(6000)
        while len(studio.page.workers) > 1:
            studio.page.wait_for_timeout(250)

    @contextmanager
    def studio(self, init_script="", host=None):
        """The page on a returning visit, with the engine ready."""
        url = (host or self.host).url
        if url not in self._visited:  # the first visit fills the caches, and is not measured
            self._visited.add(url)
            with self.studio(host=host) as first:
                first.page.wait_for_selector("body[data-offline=ready]")
                self.wait_for_quiet(first)
        page = self._context.new_page()
        page.add_init_script(init_script)
        studio = Studio(page, url)
        studio.page.wait_for_selector("body[data-engine=ready]")
        yield studio
        studio.page.close()

    @staticmethod
    def keep_in_page(studio, data):
        """Make `data` the page's global `kept`, so that handing it over is not timed."""
        studio.page.evaluate(
            "(text) => { globalThis.kept = new Blob([Uint8Array.fromBase64(text)]); }",
            base64.b64encode(data).decode(),
        )

    @staticmethod
    def time_in_page(studio, script, argument=None, counts="true"):
        """Time statements such as `engine.setOptions({size: 32})` on the page's own clock.

        Returns seconds: {"total": until the engine is idle, "frames": [when each one arrived]}.
        Only frames for which the expression `counts` holds are listed.
        """
        return studio.evaluate(_TIME_ACTION % (counts, script), argument)
