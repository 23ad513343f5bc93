"""The guards of the `page` fixture do fail a test, and no test leaves anything to the next."""

import pytest

from tests.support.static_host import StaticHost


def run_guarded(open_empty_context, url, script):
    with open_empty_context() as context:
        page = context.new_page()
        page.goto(url)
        page.evaluate(script)
        page.evaluate("new Promise((resolve) => setTimeout(resolve, 300))")


@pytest.mark.parametrize(
    ("script", "problem"),
    [
        ("void setTimeout(() => { throw new Error('oops'); })", "Page error: .*oops"),
        ("document.body.setAttribute('style', 'color: red')", "Content Security Policy"),
    ],
)
def test_a_fault_on_the_page_is_caught(open_empty_context, probe_server, script, problem):
    with pytest.raises(AssertionError, match=problem):
        run_guarded(open_empty_context, probe_server.url, script)


def test_a_request_to_another_origin_is_caught(open_empty_context, tmp_path):
    (tmp_path / "index.html").write_text("<title>No policy</title>")
    with StaticHost(tmp_path) as host, StaticHost(tmp_path) as other:
        script = f"fetch('{other.url}', {{mode: 'no-cors'}}).then(() => {{}})"
        with pytest.raises(AssertionError, match="another origin"):
            run_guarded(open_empty_context, host.url, script)


LEAVE_TRACES = """async () => {
    localStorage.setItem("trace", "1");
    await new Promise((opened) => { indexedDB.open("trace").onsuccess = opened; });
    await (await caches.open("trace")).put("trace", new Response());
    await navigator.serviceWorker.register("sw.js", { scope: "trace/" });
}"""
TRACES = """async () => [
    localStorage.getItem("trace") !== null,
    (await indexedDB.databases()).length > 0,
    await caches.has("trace"),
    (await navigator.serviceWorker.getRegistrations()).some(({ scope }) => /trace/.test(scope)),
    (await navigator.permissions.query({ name: "clipboard-read" })).state === "granted",
    !navigator.onLine,
]"""
HAS_ROOM = """caches.open("room").then((cache) => cache.put("room", new Response("x".repeat(9999))))
    .then(() => true, () => false)"""


def notices(context, url):
    page = context.new_page()
    page.goto(url + "notices.html")
    return page


@pytest.mark.parametrize("own_host", [False, True])
def test_a_context_that_is_used_again_keeps_nothing(open_context, site_url, server, own_host):
    url = server.url if own_host else site_url
    with open_context() as first:
        page = notices(first, url)
        page.evaluate(LEAVE_TRACES)
        first.grant_permissions(["clipboard-read"])
        first.set_offline(True)
        quota = {"origin": page.evaluate("location.origin"), "quotaSize": 1000}
        first.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
        assert page.evaluate(TRACES) == [True] * 6
    assert page.is_closed()
    with open_context() as second:
        assert second is first
        page = notices(second, url)
        assert page.evaluate(TRACES) == [False] * 6
        assert page.evaluate(HAS_ROOM)


def test_only_a_returning_visitor_has_caches(open_context, open_empty_context, site_url):
    for opener, count in ((open_context, 3), (open_empty_context, 0)) * 2:
        with opener() as context:
            page = notices(context, site_url)
            assert len(page.evaluate("caches.keys()")) == count
            page.evaluate(LEAVE_TRACES)


def test_a_context_with_a_script_of_its_own_is_not_used_again(open_empty_context, site_url):
    for script, found in (("globalThis.trace = 1", 1), (None, None)):
        with open_empty_context(locale="en-GB") as context:
            if script:
                context.add_init_script(script)
            assert notices(context, site_url).evaluate("globalThis.trace") == found
