"""Makes a browser context a returning visitor, for whom Python starts five times as fast.

The page fills its storage once, as it does for users. Each context is given a copy, and so are the
run's other processes.
"""

import json
import shutil
from contextlib import suppress

from tests.browser.studio import Studio

_LISTINGS, _ANY_SITE = "listings.json", "{site}"
_LIST = """async (suffix) => {
    const name = (await caches.keys()).find((each) => each.endsWith(suffix));
    const cache = await caches.open(name);
    const entries = (await cache.keys()).map(async (request) => ({
        url: request.url, source: request.url, headers: [...(await cache.match(request)).headers],
    }));
    return { name, entries: await Promise.all(entries) };
}"""
_DOWNLOAD = """async (url) => {
    const href = URL.createObjectURL(await (await caches.match(url)).blob());
    Object.assign(document.createElement("a"), { href, download: "part" }).click();
}"""
# An entry that is there stays: its address or its headers hold a checksum.
_RESTORE = """async ([listings, names]) => {
    for (const name of await caches.keys()) if (!names.includes(name)) await caches.delete(name);
    for (const { name, entries } of listings) {
        const cache = await caches.open(name);
        for (const request of await cache.keys()) {
            if (!entries.some(({ url }) => url === request.url)) await cache.delete(request);
        }
        await Promise.all(entries.map(async ({ url, source, headers }) => {
            const kept = await cache.match(url);
            if (kept && String([...kept.headers]) === String(headers)) return;
            const response = await fetch(source, { cache: "no-store" });
            await cache.put(url, new Response(await response.arrayBuffer(), { headers }));
        }));
    }
}"""
_REGISTER = """async (site) => {
    const own = await navigator.serviceWorker.register(`${site}sw.js`, { updateViaCache: "none" });
    for (const each of await navigator.serviceWorker.getRegistrations()) {
        if (each.scope !== site) await each.unregister();
    }
    while (own.active?.state !== "activated") {
        if (!(own.installing ?? own.waiting ?? own.active)) throw new Error("sw.js failed.");
        await new Promise((resolve) => setTimeout(resolve, 20));
    }
}"""


def record_head_start(context, host, folder):
    """Visit `host` in `context`, and write what the page stored to a new `folder`."""
    page, kept = context.new_page(), host.folder / "recording"
    # The snapshot is the last part to be written.
    Studio(page, host.url).wait_until("await caches.match('head-start/snapshot')")
    page.wait_for_selector("body[data-offline=ready]")
    head_start = page.evaluate(_LIST, " head start")
    for number, entry in enumerate(head_start["entries"]):
        with page.expect_download() as download:
            page.evaluate(_DOWNLOAD, entry["url"])
        download.value.save_as(kept / str(number))
        entry["source"] = f"{host.url}kept/{number}"
    listings = [page.evaluate("caches.keys()"), page.evaluate(_LIST, " downloads"), head_start]
    (kept / _LISTINGS).write_text(json.dumps(listings).replace(host.url, _ANY_SITE))
    with suppress(OSError):  # Another process was first.
        kept.rename(folder)


class HeadStart:
    """Serves a recorded `folder` from `host`."""

    def __init__(self, folder, host):
        self._site = host.url
        shutil.copytree(folder, host.folder / "kept")
        listings = (folder / _LISTINGS).read_text().replace(_ANY_SITE, host.url)
        self._names, self._downloads, self._head_start = json.loads(listings)

    def give_to(self, page, *, whole_site):
        """Set the caches of `page`, which is on the host's origin.

        They get the head start alone, or also the downloads and the service worker's files.
        """
        if whole_site:
            page.evaluate(_RESTORE, [[self._head_start, self._downloads], self._names])
            page.evaluate(_REGISTER, self._site)
        else:
            page.evaluate(_RESTORE, [[self._head_start], [self._head_start["name"]]])
