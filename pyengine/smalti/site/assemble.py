"""The static site, as a mapping from path to bytes.

    index.html, notices.html, options.json, icons/, samples/…   what the page names directly
    sw.js                the service worker, with the list of this version's files
    app/<version>/       the scripts and styles, and what they load relative to themselves
    runtime/             Pyodide and the packs, each named by its hash

A page reaches code only through `app/<version>/`, and that code names its runtime by hash. So no
cache, tab or restarted worker can put files of two versions together.
"""

import base64
import json
import posixpath
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from smalti.errors import SmaltiError
from smalti.site import notices
from smalti.site.bytecode import compiled
from smalti.site.color_schemes import without_light_dark
from smalti.site.fetch import digest, fetch
from smalti.site.models import ensure_models
from smalti.site.packs import engine_files, gzipped, pack, wheel_files
from smalti.site.pins import BUNDLES, CORE, LOCK, Bundle
from smalti.site.scripts import join_scripts
from smalti.site.spares import split_spares, stdlib_files, stored_zip

SERVICE_WORKER = "sw.js"
_CLASSIC = (SERVICE_WORKER, "old-browser.js")  # scripts that are not modules
_RELEASE_PLACEHOLDER = '"__RELEASE__"'
_CODE = (".js", ".css")
_NAME_HASH_DIGITS = 12  # 48 bits: no two builds of one site will share a name.
_ENGINE = Bundle("engine", "Smalti", wheels=(), imports=("smalti.*",), on_demand=False)
_REFERENCE = re.compile(r"""\b(src|href)=(["'])(?:\./)?([^"':]+\.(?:js|css|json))\2""")


def web_folder() -> Path:
    """The page's sources: inside an installed package, or at the top of a checkout."""
    here = Path(__file__).parent
    return here / "web" if (here / "web").is_dir() else here.parents[2] / "web"


def assemble(web: Path | None = None, bundles: Sequence[Bundle] = BUNDLES) -> dict[str, bytes]:
    """Every file of the site whose page is in `web`. Downloads what the cache lacks."""
    sources = _read_sources(web or web_folder())
    ensure_models()
    pinned = fetch([*CORE, *(wheel for bundle in bundles for wheel in bundle.wheels)])
    wheels = {bundle: [pinned[wheel] for wheel in bundle.wheels] for bundle in bundles}
    core = {file.name: pinned[file] for file in CORE}
    stdlib, packs = _packs(core["python_stdlib.zip"], wheels)
    runtime, description = _runtime(core, stdlib, packs)

    sources["notices.html"] = notices.notices_page(w for b in bundles for w in wheels[b]).encode()
    sources["notices.css"] = notices.STYLE.encode()
    sources["runtime.json"] = json.dumps(description).encode()
    if "options.json" not in sources:
        sources |= _made_by_engine(sources, packs[_ENGINE])
    sources = _with_joined_scripts(sources)
    for path in [path for path in sources if path.endswith(".css")]:
        sources[path] = without_light_dark(sources[path].decode()).encode()

    listing = sorted((path, digest(data)) for path, data in sources.items())
    version = digest(json.dumps(listing).encode())[:_NAME_HASH_DIGITS]
    template = sources.pop(SERVICE_WORKER).decode()
    site = _lay_out(sources, f"app/{version}/") | runtime
    site[SERVICE_WORKER] = _service_worker(template, version, site)
    return site


def _packs(
    library: bytes, wheels: Mapping[Bundle, Sequence[bytes]]
) -> tuple[bytes, dict[Bundle, bytes]]:
    """The standard library and each bundle. What every start imports goes as bytecode."""
    used, spare = split_spares(stdlib_files(library))
    files = {bundle: wheel_files(wheels[bundle], bundle.own_files) for bundle in wheels}
    files[_ENGINE] = engine_files([name for bundle in wheels for name in bundle.own_files])
    at_start = [bundle for bundle in files if not bundle.on_demand]
    for bundle in at_start:
        files[bundle], more = split_spares(files[bundle])
        spare |= more
    files |= {bundle: each | spare for bundle, each in files.items() if bundle.with_spares}
    used, *others = compiled([used, *(files[bundle] for bundle in at_start)])
    files |= zip(at_start, others, strict=True)
    return gzipped(stored_zip(used)), {bundle: pack(each) for bundle, each in files.items()}


def _read_sources(web: Path) -> dict[str, bytes]:
    for needed in ("index.html", SERVICE_WORKER):
        if not (web / needed).is_file():
            raise SmaltiError(f"{web} has no {needed}. Reinstall Smalti, or name its web folder.")
    names = (path.relative_to(web).as_posix() for path in sorted(web.rglob("*")) if path.is_file())
    return {
        name: (web / name).read_bytes()
        for name in names
        if "/." not in f"/{name}" and not name.endswith(".d.ts")
    }


def _with_joined_scripts(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    named = (path for *_, path in _REFERENCE.findall(sources["index.html"].decode()))
    scripts = join_scripts(
        sources, (path for path in named if path.endswith(".js") and path not in _CLASSIC)
    )
    return {
        path: scripts.get(path, data)
        for path, data in sources.items()
        if path in scripts or path in _CLASSIC or not path.endswith(".js")
    }


def _made_by_engine(sources: Mapping[str, bytes], engine: bytes) -> dict[str, bytes]:
    # These import the whole engine: only when it is needed.
    from smalti.site.goal_pictures import goal_pictures
    from smalti.studio.catalog import catalog

    return {"options.json": json.dumps(catalog()).encode(), **goal_pictures(sources, engine)}


def _runtime(
    core: Mapping[str, bytes], stdlib: bytes, packs: Mapping[Bundle, bytes]
) -> tuple[dict[str, bytes], dict[str, object]]:
    """The files under `runtime/`, and their description for `web/storage/release.js`."""
    files = {}

    def add(name: str, data: bytes) -> dict[str, object]:
        stem, _, extension = name.rpartition(".")
        sha256 = digest(data)
        # Every static host knows the type of .js, and some do not know that of .mjs.
        path = f"runtime/{stem}-{sha256[:_NAME_HASH_DIGITS]}.{extension.replace('mjs', 'js')}"
        files[path] = data
        return {"path": path, "size": len(data), "sha256": sha256}

    return files, {
        "lock": LOCK,
        "loader": add("pyodide.mjs", core["pyodide.mjs"]),
        "glue": add("pyodide.asm.mjs", core["pyodide.asm.mjs"]),
        "wasm": add("pyodide.asm.wasm", core["pyodide.asm.wasm"]),
        "stdlib": add("stdlib.pack", stdlib),
        "bundles": [
            add(f"{bundle.name}.pack", data)
            | {
                "name": bundle.name,
                "label": bundle.label,
                "imports": bundle.imports,
                "onDemand": bundle.on_demand,
            }
            for bundle, data in packs.items()
        ],
    }


def _lay_out(sources: Mapping[str, bytes], app: str) -> dict[str, bytes]:
    def versioned(match: re.Match[str]) -> str:
        attribute, quote, path = match.groups()
        return f"{attribute}={quote}{app}{posixpath.normpath(path)}{quote}"

    site = {}
    for path, data in sources.items():
        if path.endswith(".html"):
            site[path] = _REFERENCE.sub(versioned, data.decode()).encode()
            continue
        if not path.endswith(_CODE) and path != "runtime.json":
            site[path] = data
        if not path.startswith("samples/"):  # only the page names them
            site[app + path] = data
    return site


def _service_worker(template: str, version: str, site: Mapping[str, bytes]) -> bytes:
    shell: dict[str, str] = {}
    downloads: dict[str, str] = {}
    for path, data in site.items():
        # The page fetches the large files itself, to show progress. Scripts it can only import.
        large = path.startswith("runtime/") and not path.endswith(".js")
        integrity = "sha256-" + base64.b64encode(bytes.fromhex(digest(data))).decode()
        (downloads if large else shell)[path] = integrity
    release = json.dumps({"version": version, "shell": shell, "downloads": downloads})
    return template.replace(_RELEASE_PLACEHOLDER, json.dumps(release)).encode()
