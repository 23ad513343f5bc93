"""Makes a new browser context a returning visitor, for whom Python starts five times as fast.

The page makes its head start once, as it does for users. Each context is given a copy.
"""

from tests.browser.studio import Studio

_FOLDER = "kept"
_BLANK_PAGE = f"{_FOLDER}/blank.html"

_LIST = """async () => {
    const cacheName = (await caches.keys()).find((name) => name.endsWith(" head start"));
    const cache = await caches.open(cacheName);
    const entries = (await cache.keys()).map(async (request) => ({
        url: request.url, headers: [...(await cache.match(request)).headers],
    }));
    return { cacheName, entries: await Promise.all(entries) };
}"""
_DOWNLOAD = """async (url) => {
    const href = URL.createObjectURL(await (await caches.match(url)).blob());
    Object.assign(document.createElement("a"), { href, download: "part" }).click();
}"""
_STORE = """async ({ cacheName, entries }) => {
    const cache = await caches.open(cacheName);
    await Promise.all(entries.map(async ({ url, headers }, number) => {
        const response = await fetch(String(number), { cache: "no-store" });
        await cache.put(url, new Response(await response.arrayBuffer(), { headers }));
    }));
}"""


class HeadStart:
    """Visits `host` in `context`, and keeps what the page stored among the host's files."""

    def __init__(self, context, host):
        self._url = host.url + _BLANK_PAGE
        (host.folder / _FOLDER).mkdir()
        (host.folder / _BLANK_PAGE).write_text("<title>Blank</title>")
        page = context.new_page()
        # The snapshot is the last part to be written.
        Studio(page, host.url).wait_until("await caches.match('head-start/snapshot')")
        page.goto(self._url)
        self._listing = page.evaluate(_LIST)
        for number, entry in enumerate(self._listing["entries"]):
            with page.expect_download() as download:
                page.evaluate(_DOWNLOAD, entry["url"])
            download.value.save_as(host.folder / _FOLDER / str(number))

    def give_to(self, context):
        page = context.new_page()
        page.goto(self._url)
        page.evaluate(_STORE, self._listing)
        page.close()
