"""Browser contexts that are emptied and used again, so that WebAssembly is compiled only once.

A new context gets a new process, which spends longer on compiling Python and numpy than most tests
do on their work. Chromium shares compiled code within a process while anything holds it. So each
context has a keeper, a tab that holds it, and the tests' tabs open in the keeper's process.
"""

from contextlib import contextmanager

from smalti.site.fetch import fetch
from smalti.site.packs import wheel_files
from smalti.site.pins import BUNDLES, CORE
from tests.browser.guard import Guard

CHROMIUM_ARGUMENTS = (
    "--process-per-site",  # All hosts of the tests are one site, since a site has no port.
    "--renderer-process-limit=1",  # Or each new tab would start a spare process.
    "--disable-gpu",  # Or a process would draw every canvas on an emulated one.
)

_DESKTOP = {"width": 1280, "height": 800}
_MEDIA = ("color_scheme", "reduced_motion")
_MOST_IDLE = 5  # Each takes about 400 MB.
# Clearing cannot undo these methods, and would undo these options. Such a context is used once.
_LASTING_METHODS = (
    "add_init_script",
    "close",
    "expose_binding",
    "expose_function",
    "on",
    "once",
    "route",
    "route_from_har",
    "route_web_socket",
    "set_default_navigation_timeout",
    "set_extra_http_headers",
    "set_geolocation",
)
_LASTING_OPTIONS = {"offline", "permissions", "storage_state"}
_USERS_DATA = "cookies,file_systems,indexeddb,local_storage,storage_buckets"
_HOLD = """async (urls) => {
    const compile = async (url) => WebAssembly.compile(await (await fetch(url)).arrayBuffer());
    globalThis.held = await Promise.all(urls.map(compile));
}"""


class WarmContexts:
    """Lends guarded contexts. `host` serves the site."""

    def __init__(self, browser, host):
        self._browser = browser
        self._origin = f"http://127.0.0.1:{host.port}"
        self._modules = _publish_modules(host)
        self._idle = []

    @contextmanager
    def lend(self, head_start=None, viewport=_DESKTOP, **options):
        """A context with Playwright's options, and nothing in its storage but `head_start`."""
        media = {name: options.pop(name) for name in _MEDIA if name in options}
        warm = self._take(head_start, options)
        try:
            warm.furnish(viewport, media)
            yield warm.context
            warm.clear()
        except BaseException:
            warm.context.close()
            raise
        if warm.reusable:
            self._idle.append(warm)
        else:
            warm.context.close()
        if len(self._idle) > _MOST_IDLE:
            self._idle.pop(0).context.close()
        assert not warm.guard.problems, "\n".join(warm.guard.problems)

    def _take(self, head_start, options):
        for warm in reversed(self._idle):
            if warm.reusable and (warm.head_start, warm.options) == (head_start, options):
                self._idle.remove(warm)
                return warm
        context = self._browser.new_context(viewport=_DESKTOP, **options)
        return _Warm(context, head_start, options, self._origin, self._modules)


class _Warm:
    def __init__(self, context, head_start, options, origin, modules):
        self.context, self.head_start, self.options = context, head_start, options
        self.guard = Guard(context)
        self.reusable = _LASTING_OPTIONS.isdisjoint(options)
        self._origin, self._new_page = origin, context.new_page
        self._keeper = context.new_page()
        self._keeper.on("crash", lambda _: self._retire())
        # The host's "not found" page: on the site's origin, but out of its service worker's reach.
        self._keeper.goto(origin)
        self._keeper.evaluate(_HOLD, modules)
        self._devtools = context.new_cdp_session(self._keeper)
        for name in _LASTING_METHODS:
            setattr(context, name, self._retiring(getattr(context, name)))

    def furnish(self, viewport, media):
        """The viewport and the media are set on each tab, so that more tests share a context."""

        def new_page():
            page = self._new_page()
            if viewport != _DESKTOP:
                page.set_viewport_size(viewport)
            if media:
                page.emulate_media(**media)
            return page

        self.context.new_page = new_page
        self._clear_storage()  # Again, for what a tab wrote as it closed.
        self.guard.reset()
        if self.head_start:
            self.guard.visited.add(self._origin)
            whole_site = self.options.get("service_workers") != "block"
            self.head_start.give_to(self._keeper, whole_site=whole_site)

    def clear(self):
        if not self.reusable:
            return
        for page in self.context.pages:
            if page is not self._keeper:
                page.close()
        self.context.clear_permissions()
        self.context.set_offline(False)
        self._clear_storage()
        self._devtools.send("Network.clearBrowserCache")

    def _clear_storage(self):
        for origin in tuple(self.guard.visited):
            kinds = _USERS_DATA if self.head_start and origin == self._origin else "all"
            what = {"origin": origin, "storageTypes": kinds}
            self._devtools.send("Storage.clearDataForOrigin", what)

    def _retire(self):
        self.reusable = False

    def _retiring(self, method):
        def call(*arguments, **options):
            self._retire()
            return method(*arguments, **options)

        return call


def _publish_modules(host):
    """Put the WebAssembly of every start on `host`, and return its addresses."""
    core = [file for file in CORE if file.name.endswith(".wasm")]
    wheels = [wheel for bundle in BUNDLES if not bundle.on_demand for wheel in bundle.wheels]
    files = wheel_files(fetch(wheels).values())
    modules = [*fetch(core).values(), *(files[name] for name in files if name.endswith(".so"))]
    (host.folder / "held").mkdir()
    for number, module in enumerate(modules):
        (host.folder / "held" / str(number)).write_bytes(module)
    return [f"{host.url}held/{number}" for number in range(len(modules))]
