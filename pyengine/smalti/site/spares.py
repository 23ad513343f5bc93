"""The parts of Python, numpy and Pillow that the page has no use for. Only tests ask for them."""

import io
import re
import zipfile
from collections.abc import Mapping

# The network, processes, terminals, tools for developers, and what Smalti never reads.
_SPARE_MODULES = """
    __hello__ __phello__ _pydatetime _pyio _pyrepl antigravity argparse bdb cProfile cmd compileall
    configparser difflib doctest email filecmp fileinput ftplib getopt getpass http imaplib mailbox
    modulefinder multiprocessing netrc optparse pdb pickletools plistlib poplib profile pstats pty
    pyclbr pydoc rlcompleter sched shelve smtplib socketserver sqlite3 statistics symtable tabnanny
    tarfile this timeit tomllib trace unittest wave wsgiref xmlrpc zipapp zoneinfo
"""
_SPARE = re.compile(
    rf"({'|'.join(_SPARE_MODULES.split())})(/|\.py$)|numpy/(f2py|polynomial|testing)/"
    r"|PIL/(Image(Cms|Grab|Morph|Qt|Show|Tk|Win)|PSDraw|PdfParser"
    r"|(Blp|Dds|Eps|Fpx|Icns|Im|Jpeg2K|Pdf|Spider)ImagePlugin)\.py"
)
# Parts of packages that stay, so they cannot be added later. Nothing reads these code pages.
_DROPPED = re.compile(
    r"xml/(dom|sax)/|logging/(config|handlers)|ctypes/macholib/|urllib/robotparser"
    r"|concurrent/(interpreters/|futures/interpreter)"
    r"|asyncio/(windows_|proactor_|tools|__main__)|ctypes/_aix|sysconfig/__main__"
    r"|encodings/(mac_(?!roman\.)|iso8859|koi8|kz|pt|hp_|palm|cp(?!437|850|866|874|9|125))"
)


def stdlib_files(archive: bytes) -> dict[str, bytes]:
    """The modules in Pyodide's `python_stdlib.zip`."""
    with zipfile.ZipFile(io.BytesIO(archive)) as source:
        names = (name for name in source.namelist() if name.endswith(".py"))
        return {name: source.read(name) for name in names if not _DROPPED.match(name)}


def split_spares(files: Mapping[str, bytes]) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The files that the page gets, and the spare ones."""
    spare = {name: data for name, data in files.items() if _SPARE.match(name)}
    return {name: data for name, data in files.items() if name not in spare}, spare


def stored_zip(files: Mapping[str, bytes]) -> bytes:
    """Not compressed: gzip of the whole is smaller, and the browser undoes it faster."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as target:
        for name in sorted(files):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # the same bytes from Windows too
            target.writestr(entry, files[name])
    return archive.getvalue()
