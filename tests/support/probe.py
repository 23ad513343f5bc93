"""The site with a bare page in place of the studio, to test the runtime by itself."""

import shutil
from pathlib import Path

from smalti.site.assemble import assemble, web_folder
from smalti.site.pins import BUNDLES, Bundle, wasm_wheel
from smalti.site.publish import write_site

PROBE = Path(__file__).parents[1] / "browser" / "probe"
POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"
# The engine's tests use it as a reference, and the runtime's as a large bundle with compiled code.
SCIPY = Bundle(
    "scipy",
    "SciPy",
    (
        wasm_wheel(
            "scipy-1.18.0", "4ef1569eac793bec84a92fa2eaf24eafb4529ff10c5ed87d1e335063f26142f3"
        ),
    ),
    imports=("scipy.ndimage", "scipy.sparse.csgraph", "scipy.sparse.linalg", "scipy.spatial"),
    with_spares=True,
)


def probe_web(folder, edition="first"):
    """Write the probe's sources to `folder`. Its page and worker both say their `edition`."""
    shutil.copytree(web_folder(), folder, dirs_exist_ok=True)
    shutil.copytree(PROBE, folder, dirs_exist_ok=True)
    (folder / "edition.js").write_text(f'export const EDITION = "{edition}";\n')
    (folder / "options.json").write_text("{}")
    return folder


def build_probe(folder, edition="first", extra_bundles=()):
    """Build the probe's site under `folder`, over any earlier one, and return where it is."""
    bundles = (*BUNDLES, SCIPY, *extra_bundles)
    write_site(assemble(probe_web(folder / "web", edition), bundles), folder / "site")
    return folder / "site"


def call(page, name, *arguments):
    """Call a function of the probe's worker. Gives its `value` or `error`, and its `progress`."""
    return page.evaluate("([name, values]) => probe.call(name, values)", [name, arguments])


def value(page, name, *arguments):
    """The result of a call that must succeed."""
    answer = call(page, name, *arguments)
    assert "error" not in answer, answer["details"]
    return answer["value"]
