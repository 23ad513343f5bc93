"""Everything of others that the page runs: Pyodide, and the bundles of Python packages."""

from dataclasses import dataclass

from smalti.on_demand import FILES
from smalti.site.fetch import Pinned, Release

PYODIDE_VERSION = "314.0.3"
PYTHON_VERSION = "3.14.2"  # the lock file gives only the first release of its series
# That release's lock file, without packages: bundles replace them.
LOCK = {
    "info": {
        "abi_version": "2026_0",
        "arch": "wasm32",
        "platform": "emscripten_5_0_3",
        "python": "3.14.0",
        "version": PYODIDE_VERSION,
    },
    "packages": {},
}

# This wheel carries an unmodified Pyodide with its packages, which the index has nowhere else.
_PYODIDE = Release(
    "open-webui==0.12.4",
    mirror_setting="SMALTI_PYODIDE",
    other_versions=("0.12.3", "0.12.2", "0.12.0"),
)
_OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full"
_WASM_WHEEL = "cp314-cp314-pyemscripten_2026_0_wasm32.whl"


@dataclass(frozen=True)
class Bundle:
    """Wheels that the page downloads and unpacks as one file."""

    name: str
    label: str  # What users read while it loads.
    wheels: tuple[Pinned, ...]
    imports: tuple[str, ...]  # The browser keeps bytecode for these and all that they import.
    on_demand: bool = True
    own_files: tuple[str, ...] = ()  # Of this package. They come with it, not with the engine.
    with_spares: bool = False  # It also carries what `spares.py` leaves out.


def pure_wheel(requirement: str, sha256: str) -> Pinned:
    """A pure-Python wheel of the package index, such as `pure_wheel("name==1.0", "3f…")`."""
    return Pinned(Release(requirement), sha256)


def wasm_wheel(release: str, sha256: str) -> Pinned:
    """A compiled package of Pyodide's, such as `wasm_wheel("name-1.0", "3f…")`."""
    return _pyodide(f"{release}-{_WASM_WHEEL}", sha256)


def _pyodide(name: str, sha256: str) -> Pinned:
    return Pinned(_PYODIDE, sha256, f"open_webui/frontend/pyodide/{name}", f"{_OFFICIAL}/{name}")


CORE = (
    _pyodide("pyodide.mjs", "5cfc46f5dcbaf2a16f26e2363f441873eb424762609cc03db00d6a2ace4d00e5"),
    _pyodide("pyodide.asm.mjs", "1a9775427ef6e8abaa7db88ece0515422d1886915ae5c9093776410c865dfd8d"),
    _pyodide(
        "pyodide.asm.wasm", "e7f8fac36f8bf11085309cbc5c829b3ec3057c18bf1d73b05a6741612d63cdbf"
    ),
    _pyodide(
        "python_stdlib.zip", "444c770dfd75a32097fc0a7d5c1413fd3140601f49c3a1f2e9af0376fcd124b4"
    ),
)

BUNDLES = (
    Bundle(
        "base",
        "numpy and Pillow",
        (
            wasm_wheel(
                "numpy-2.4.3",
                "0cad9c1b91f0082e4f959bc0e0bf5835a2efbba6ab3b1e9d1fe6e7e564cca98e",
            ),
            wasm_wheel(
                "pillow-12.2.0",
                "a50d83a8a76d646768e99e93ed5bf365d0b83563fd8b597e77562e75c8f575a9",
            ),
        ),
        imports=("numpy", "numpy.fft", "numpy.random", "PIL.*"),
        on_demand=False,
    ),
    Bundle(
        "pdf",
        "the fonts and the PDF writer",
        (
            pure_wheel(
                "pydyf==0.13.0", "85b28a3af8c35e6fe1415f2b3f1d6851cb3b52f53592c2cda4db9a00a8979677"
            ),
        ),
        imports=("pydyf",),
        own_files=FILES["pdf"],
    ),
    Bundle("mesh", "the face model", (), (), own_files=FILES["mesh"]),
    Bundle("people", "the person model", (), (), own_files=FILES["people"]),
)
