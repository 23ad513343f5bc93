"""Joining the page's modules into one script for each page and worker.

A browser learns of a module's imports only once it has the module, so some sixty of them arrive in
many rounds. Joined, each keeps its text and gets a scope of its own. That is faithful for named
imports and constant exports without cycles, and any other form is refused.
"""

import json
import posixpath
import re
from collections.abc import Iterable, Mapping

from smalti.errors import SmaltiError

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?function\*?|const|class) ([\w$]+)", re.MULTILINE)
_OTHER_FORM = re.compile(r"""^(?:export\b.*|import\b.*["']\.[^"']*["'].*)""", re.MULTILINE)
_OWN_ADDRESS = "import.meta.url"
_WORKER = re.compile(r'new URL\("([^"]+\.js)", import\.meta\.url\)')


def join_scripts(sources: Mapping[str, bytes], entries: Iterable[str]) -> dict[str, bytes]:
    """One script for each of `entries`, and for each script that those name by its address.

    A script exports its modules under their paths, for tests and the browser's console.
    """
    scripts: dict[str, bytes] = {}
    waiting = list(entries)
    while waiting:
        if (entry := waiting.pop()) not in scripts:
            modules = _in_order(sources, entry)
            scripts[entry] = _joined(modules, entry).encode()
            for path, text in modules.items():
                waiting += [_beside(path, worker) for worker in _WORKER.findall(text)]
    return scripts


def _in_order(sources: Mapping[str, bytes], entry: str) -> dict[str, str]:
    """The text of each module that `entry` needs, in the order in which a browser runs them."""
    modules: dict[str, str] = {}

    def visit(path: str, importers: tuple[str, ...]) -> None:
        chain = " → ".join((*importers, path))
        if path in importers:
            raise SmaltiError(f"{chain} is a cycle of imports. Move what they share to a module.")
        if path not in sources:
            raise SmaltiError(f"{chain} is missing. Add the file, or mend its name.")
        if path not in modules:
            text = sources[path].decode().replace("\r\n", "\n")
            for _, other in _IMPORT.findall(text):
                visit(_beside(path, other), (*importers, path))
            modules[path] = text

    visit(entry, ())
    return modules


def _joined(modules: Mapping[str, str], entry: str) -> str:
    names = {path: f"$module{number}" for number, path in enumerate(modules)}
    parts = []
    for path, text in modules.items():
        exported = ", ".join(name for _, name in _EXPORT.findall(text))
        address = json.dumps(posixpath.relpath(path, posixpath.dirname(entry) or "."))
        body = _body(path, text, names).replace(
            _OWN_ADDRESS, f"new URL({address}, {_OWN_ADDRESS}).href"
        )
        scope = f"() => {{\n{body}\nreturn {{ {exported} }};\n}}"
        # Only the entry may await: elsewhere that would hold up the modules after it.
        value = f"await (async {scope})()" if path == entry else f"({scope})()"
        parts.append(f"// {path}\nconst {names[path]} = {value};\n")
        parts.append(f"export {{ {names[path]} as {json.dumps(path)} }};\n\n")
    return "".join(parts)


def _body(path: str, text: str, names: Mapping[str, str]) -> str:
    def imported(match: re.Match[str]) -> str:
        return f"const {match[1].replace(' as ', ': ')} = {names[_beside(path, match[2])]};"

    body = _EXPORT.sub(r"\1 \2", _IMPORT.sub(imported, text))
    if other := _OTHER_FORM.search(body):
        raise SmaltiError(
            f"{path} has `{other[0]}`, which cannot be joined. "
            "Import by name, and export only functions, classes and constants."
        )
    return body


def _beside(path: str, relative: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(path), relative))
