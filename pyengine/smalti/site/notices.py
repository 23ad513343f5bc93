"""The page that credits what the site carries of others, with their licences."""

import email
import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from smalti.formats.pattern.truetype import TYPEFACES
from smalti.site.models import WEIGHTS
from smalti.site.pins import PYODIDE_VERSION, PYTHON_VERSION

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)[^/]*(?<!\.py)$", re.IGNORECASE)

STYLE = """\
:root { color-scheme: light dark; background: Canvas; font: 16px/1.55 system-ui, sans-serif; }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
a { color: light-dark(#0b57d0, #a8c7fa); }
h2 { margin: 2rem 0 0.25rem; font-size: 1.1rem; }
p { margin: 0.25rem 0; overflow-wrap: anywhere; }
summary { cursor: pointer; padding: 0.25rem 0; }
pre { font-size: 0.8rem; white-space: pre-wrap; overflow-wrap: anywhere; }
"""

_PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Third-party notices · Smalti</title>
<link rel="icon" href="icons/icon.svg">
<link rel="stylesheet" href="notices.css">
<main>
<h1>Third-party notices</h1>
<p><a href="./">Smalti</a> is free software under the MIT licence. It carries these works.</p>
{sections}
</main>
</html>
"""


@dataclass(frozen=True)
class _Notice:
    title: str
    credit: str
    url: str = ""
    licence: str = ""


_FIXED = (
    _Notice(
        f"Pyodide {PYODIDE_VERSION}",
        "By the Pyodide contributors and Mozilla, unmodified, under the Mozilla Public License "
        "2.0. Its source and licence are at:",
        f"https://github.com/pyodide/pyodide/tree/{PYODIDE_VERSION}",
    ),
    _Notice(
        f"Python {PYTHON_VERSION}",
        "Copyright © 2001 Python Software Foundation; all rights reserved. Part of Pyodide, under "
        "the PSF License 2.0. That licence and those of the libraries in Python are at:",
        "https://docs.python.org/3.14/license.html",
    ),
    _Notice(
        "Emscripten",
        "Copyright © the Emscripten authors. Part of Pyodide, under the MIT licence.",
        "https://github.com/emscripten-core/emscripten/blob/main/LICENSE",
    ),
    _Notice(
        "Libraries built into Pillow",
        "This software is based in part on the work of the Independent JPEG Group, and on that of "
        "the FreeType Project (FreeType License). It includes zlib (Jean-loup Gailly and Mark "
        "Adler, zlib licence), libwebp (Google, BSD 3-Clause) and LibTIFF (Sam Leffler and "
        "Silicon Graphics, libtiff licence).",
    ),
    _Notice(
        "Colour charts for crafts",
        "Codes, names and colour values. DMC threads: the threadcolors.com and "
        "dmc.crazyartzone.com charts, as the StitchIt and dp-convert projects list them. Perler, "
        "Hama, Artkal and MARD beads and Diamond Dotz: beadcolors, copyright © 2020 maxcleme, "
        "under the MIT licence. LEGO colours: LDraw.org. The makers' names are their trademarks.",
    ),
    _Notice(
        "Sample photos",
        "Astronaut Eileen Collins, by NASA, in the public domain. Chelsea the cat, by Stefan van "
        "der Walt, CC0. Coffee, by Rachel Michetti, courtesy of Pikolo Espresso Bar, CC0. All "
        "three come from scikit-image's data.",
    ),
)


def notices_page(wheels: Iterable[bytes]) -> str:
    """The HTML of the page, for a site that carries `wheels`."""
    models = _Notice(
        "MediaPipe face detection, face landmark and selfie segmentation models",
        "By Google, from MediaPipe 0.10.21, unmodified, under the Apache License 2.0.",
        licence=(WEIGHTS / "LICENSE").read_text(encoding="utf-8"),
    )
    fonts = _Notice(
        "DejaVu fonts",
        "The letters and symbols of patterns are taken from DejaVu Sans 2.37, and renamed.",
        licence=(TYPEFACES / "LICENSE").read_text(encoding="utf-8"),
    )
    notices = [*map(_wheel_notice, wheels), models, fonts, *_FIXED]
    return _PAGE.format(sections="\n".join(map(_section, notices)))


def _wheel_notice(wheel: bytes) -> _Notice:
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        names = archive.namelist()
        path = next(name for name in names if name.endswith(".dist-info/METADATA"))
        metadata = email.message_from_string(archive.read(path).decode())
        texts = {
            archive.read(name).decode(errors="replace"): name
            for name in sorted(names, key=lambda name: (".dist-info" not in name, len(name)))
            if _LICENCE_FILE.search(name)
        }
    return _Notice(
        f"{metadata['Name']} {metadata['Version']}",
        f"{metadata['Summary'].rstrip('.')}. Carried without its tests and build files.",
        licence="\n\n".join(f"{name}\n\n{text}" for text, name in texts.items()),
    )


def _section(notice: _Notice) -> str:
    html = f"<h2>{escape(notice.title)}</h2>\n<p>{escape(notice.credit)}</p>"
    if url := escape(notice.url):
        html += f'\n<p><a href="{url}" rel="noreferrer">{url}</a></p>'
    if licence := escape(notice.licence):
        html += f"\n<details><summary>Licence</summary><pre>{licence}</pre></details>"
    return html
