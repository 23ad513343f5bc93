"""The guards of the `page` fixture do fail a test."""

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
