"""The page that credits what the site carries of others, with their licences."""

import email
import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path

from smalti.formats.pattern.truetype import TYPEFACES
from smalti.site.pins import PYODIDE_VERSION, PYTHON_VERSION

_LICENCES = Path(__file__).with_name("licences")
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


def _texts(*names: str) -> str:
    return "\n\n".join((_LICENCES / f"{name}.txt").read_text(encoding="utf-8") for name in names)


# A title, a credit, and the files of `licences/` that hold the terms.
_BUILT_IN = (
    ("Emscripten", "Part of Pyodide, with the C library musl.", "emscripten", "musl"),
    ("MiniLZ4", "Part of Emscripten.", "mini-lz4"),
    (
        "libc++, libc++abi, libunwind and compiler-rt",
        "By the LLVM Project. Part of Emscripten.",
        "llvm",
    ),
    ("stackframe and error-stack-parser", "Part of Pyodide.", "stackframe"),
    ("libffi", "Part of Pyodide.", "libffi"),
    ("Expat", "Part of Python.", "expat"),
    ("mpdecimal", "Part of Python.", "mpdecimal"),
    ("HACL*", "Part of Python.", "hacl"),
    ("mimalloc", "Part of Python.", "mimalloc"),
    ("Zstandard", "Part of Python.", "zstd"),
    ("bzip2", "Part of Python.", "bzip2"),
    ("XZ Utils", "Its liblzma 5.2.2 is part of Python, and in the public domain."),
    ("SQLite", "Part of Python, and in the public domain."),
    ("zlib", "Part of Python and of Pillow.", "zlib"),
    (
        "libjpeg",
        "Part of Pillow. This software is based in part on the work of the Independent JPEG Group.",
        "libjpeg",
    ),
    (
        "LibTIFF",
        "Part of Pillow. Its LZW code was developed by the University of California, Berkeley.",
        "libtiff",
    ),
    ("libwebp", "Part of Pillow.", "libwebp"),
)
_FIXED = (
    _Notice(
        "MediaPipe face detection, face landmark and selfie segmentation models",
        "By Google, from MediaPipe 0.10.21, unmodified, under the Apache License 2.0.",
        licence=_texts("mediapipe"),
    ),
    _Notice(
        f"Pyodide {PYODIDE_VERSION}",
        "By the Pyodide contributors and Mozilla, under the Mozilla Public License 2.0. Its "
        "source, which we have not changed, is at:",
        f"https://github.com/pyodide/pyodide/tree/{PYODIDE_VERSION}",
        _texts("mpl-2.0"),
    ),
    _Notice(
        "hiwire",
        "Part of Pyodide, under the Mozilla Public License 2.0. Its source is at:",
        "https://github.com/pyodide/hiwire",
        _texts("mpl-2.0"),
    ),
    _Notice(
        f"Python {PYTHON_VERSION}",
        "Copyright © 2001 Python Software Foundation; all rights reserved. Part of Pyodide. Its "
        "library is carried without the modules that Smalti does not use, and may be compiled.",
        licence=_texts("python", "python-parts"),
    ),
    *(_Notice(title, credit, licence=_texts(*names)) for title, credit, *names in _BUILT_IN),
    _Notice(
        "Colour charts for crafts",
        "Codes, names and colour values. DMC threads: the threadcolors.com and "
        "dmc.crazyartzone.com charts, as the StitchIt and dp-convert projects list them. Perler, "
        "Hama, Artkal and MARD beads and Diamond Dotz: beadcolors, under the licence below. "
        "LEGO colours: LDraw.org. The makers' names are their trademarks.",
        licence=_texts("beadcolors"),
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
    own = _Notice("Smalti", "The page and its engine.", licence=_texts("smalti"))
    fonts = _Notice(
        "DejaVu fonts",
        "The letters and symbols of patterns are taken from DejaVu Sans 2.37, and renamed.",
        licence=(TYPEFACES / "LICENSE").read_text(encoding="utf-8"),
    )
    notices = [own, *map(_wheel_notice, wheels), fonts, *_FIXED]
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
        f"{metadata['Summary'].rstrip('.')}. Carried without the parts that Smalti does not use.",
        licence="\n\n".join(f"{name}\n\n{text}" for text, name in texts.items()),
    )


def _section(notice: _Notice) -> str:
    html = f"<h2>{escape(notice.title)}</h2>\n<p>{escape(notice.credit)}</p>"
    if url := escape(notice.url):
        html += f'\n<p><a href="{url}" rel="noreferrer">{url}</a></p>'
    if licence := escape(notice.licence):
        html += f"\n<details><summary>Licence</summary><pre>{licence}</pre></details>"
    return html
