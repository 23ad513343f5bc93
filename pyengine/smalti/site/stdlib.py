"""Python's standard library, without the parts that the page has no use for."""

import io
import re
import zipfile
from collections.abc import Mapping

# The network, processes, terminals, tools for developers, and what Smalti never reads.
_SPARE_MODULES = """
    __hello__ __phello__ _pydatetime _pyio _pyrepl antigravity argparse bdb cProfile cmd compileall
    configparser difflib doctest email filecmp fileinput ftplib getopt getpass http imaplib mailbox
    modulefinder multiprocessing netrc optparse pdb pickletools plistlib poplib profile pstats pty
    pyclbr pydoc rlcompleter sched shelve smtplib socketserver sqlite3 symtable tabnanny tarfile
    this timeit tomllib trace unittest wave wsgiref xmlrpc zipapp zoneinfo
"""
_SPARE = re.compile(rf"({'|'.join(_SPARE_MODULES.split())})(/|\.py$)")


def split_stdlib(archive: bytes) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The files of Pyodide's `python_stdlib.zip`: those that the page gets, and the spare ones."""
    with zipfile.ZipFile(io.BytesIO(archive)) as source:
        files = {name: source.read(name) for name in source.namelist() if name.endswith(".py")}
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
