"""Real Chromium on the real site. Any page error, breach of the content security policy or
request to another origin fails the test that caused it."""

import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from build import find_chrome
from smalti.site.assemble import assemble
from smalti.site.publish import write_site
from tests.browser.head_start import HeadStart
from tests.browser.studio import Studio
from tests.support.probe import POLICY, build_probe
from tests.support.static_host import StaticHost

# Ample, since starting Python on a busy machine is slow and no test is about speed.
TIMEOUT_MS = 120_000
expect.set_options(timeout=TIMEOUT_MS)

REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
    console.error(`Content Security Policy: ${event.violatedDirective} ${event.blockedURI}`))"""


@pytest.fixture(scope="session")
def site_dir(tmp_path_factory):
    """The built site. Tests share it, so none may change it."""
    folder = tmp_path_factory.mktemp("site")
    write_site(assemble(), folder)
    return folder


@pytest.fixture(scope="session")
def site_host(site_dir, tmp_path_factory):
    with StaticHost(shutil.copytree(site_dir, tmp_path_factory.mktemp("host") / "site")) as host:
        yield host


@pytest.fixture(scope="session")
def site_url(site_host):
    return site_host.url


@pytest.fixture
def server(site_dir):
    """The site on a host of this test's own: `url`, `stop()`, `start()`, `faults`, `sent`."""
    with StaticHost(site_dir) as host:
        yield host


@pytest.fixture(scope="session")
def probe_dir(tmp_path_factory):
    return build_probe(tmp_path_factory.mktemp("probe"))


@pytest.fixture
def probe_server(probe_dir, tmp_path):
    """Like `server`, for the probe's site. `build_probe(tmp_path, …)` publishes a new version."""
    with StaticHost(shutil.copytree(probe_dir, tmp_path / "site")) as host:
        # A page's <meta> policy does not bind its workers. A header does.
        host.headers["Content-Security-Policy"] = POLICY
        yield host


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=find_chrome())
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def open_empty_context(browser):
    """`with open_empty_context(**options) as context`: a guarded one, with Playwright's options."""

    @contextmanager
    def guarded(**options):
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 800}, **options})
        context.set_default_timeout(TIMEOUT_MS)
        problems = _watch(context)
        try:
            yield context
        finally:
            context.close()
        assert not problems, "\n".join(problems)

    return guarded


@pytest.fixture(scope="session")
def open_context(open_empty_context, site_host):
    """Like `open_empty_context`, but at `site_url` Python starts from its snapshot."""
    with open_empty_context() as first:
        head_start = HeadStart(first, site_host)

    @contextmanager
    def returning(**options):
        with open_empty_context(**options) as context:
            head_start.give_to(context)
            yield context

    return returning


@pytest.fixture
def context(request):
    """A test with a host of its own makes a first visit."""
    opener = "open_context" if "site_url" in request.fixturenames else "open_empty_context"
    with request.getfixturevalue(opener)() as guarded:
        yield guarded


@pytest.fixture
def page(context):
    return context.new_page()


@pytest.fixture(scope="module")
def tab(open_context, site_url):
    """The empty page, shared by a module's tests, which saves starting Python for each."""
    with open_context() as guarded:
        yield Studio(guarded.new_page(), site_url)


@pytest.fixture
def studio(page, site_url):
    """The page, with the astronaut converted."""
    return Studio(page, site_url).open()


def _watch(context):
    problems = []
    visited = set()

    def on_request(request):
        url = urlsplit(request.url)
        if url.scheme in ("blob", "data"):
            return
        if request.is_navigation_request() and url.hostname == "127.0.0.1":
            visited.add(url.netloc)
        if url.netloc not in visited:
            problems.append(f"Request to another origin: {request.url}")

    def on_console(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    context.add_init_script(REPORT_VIOLATIONS)
    context.on("request", on_request)
    context.on("console", on_console)
    context.on("weberror", lambda event: problems.append(f"Page error: {event.error}"))
    return problems
