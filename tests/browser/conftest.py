"""Real Chromium on the real site. Any page error, breach of the content security policy or
request to another origin fails the test that caused it."""

import shutil
from contextlib import contextmanager
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright

from build import find_chrome
from smalti.site.assemble import assemble
from smalti.site.publish import write_site
from tests.browser.head_start import HeadStart, record_head_start
from tests.browser.studio import Studio
from tests.browser.warm_contexts import CHROMIUM_ARGUMENTS, WarmContexts
from tests.support.probe import POLICY, build_probe
from tests.support.static_host import StaticHost

# Ample, since starting Python on a busy machine is slow and no test is about speed.
TIMEOUT_MS = 120_000
expect.set_options(timeout=TIMEOUT_MS)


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
        chromium = playwright.chromium.launch(
            executable_path=find_chrome(), args=CHROMIUM_ARGUMENTS
        )
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def open_empty_context(browser, site_host):
    """`with open_empty_context(**options) as context`: a guarded one, with Playwright's options."""
    contexts = WarmContexts(browser, site_host)

    @contextmanager
    def guarded(head_start=None, **options):
        with contexts.lend(head_start, **options) as context:
            context.set_default_timeout(TIMEOUT_MS)
            yield context

    return guarded


@pytest.fixture(scope="session")
def open_context(open_empty_context, site_host, tmp_path_factory, worker_id):
    """Like `open_empty_context`, but a returning visitor to `site_url`, with a snapshot."""
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "head-start"
    if not folder.exists():
        with open_empty_context() as first:
            record_head_start(first, site_host, folder)
    return partial(open_empty_context, HeadStart(folder, site_host))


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
