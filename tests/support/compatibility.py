"""Finds what a style sheet or a script uses that a browser lacks, by MDN's compatibility data."""

import json
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

DATA = Path(__file__).parents[2] / "node_modules" / "@mdn" / "browser-compat-data" / "data.json"
OLDEST = {"safari": "16.4", "safari_ios": "16.4", "chrome": "112", "edge": "112", "firefox": "121"}
_COMMENTS = re.compile(r"/\*.*?\*/|(?<![:\\])//[^\n]*", re.DOTALL)
_UNITS = {
    "viewport_percentage_units_dynamic": "dvh dvw",
    "viewport_percentage_units_small": "svh svw",
    "container_query_length_units": "cqw cqh cqi cqb",
}


@cache
def _data():
    return json.loads(DATA.read_bytes())


def _number(version):
    return tuple(map(int, re.findall(r"\d+", version))) or (9999,)


def _is_supported(feature):
    """Whether all of the oldest browsers have it, without a flag, a prefix or another name."""
    support = feature["__compat"]["support"]
    return all(
        any(
            each["version_added"]
            and _number(each["version_added"]) <= _number(oldest)
            and _number(each.get("version_removed", "")) > _number(oldest)
            and not each.keys() & {"flags", "prefix", "alternative_name"}
            for each in (entries if isinstance(entries, list) else [entries])
        )
        for browser, oldest in OLDEST.items()
        if (entries := support.get(browser))
    )


def _by_name(*trees, depth):
    """Every feature down to `depth`, under its last name."""
    found = defaultdict(list)
    for tree in trees:
        for name, feature in tree.items():
            if name != "__compat":
                if "__compat" in feature:
                    found[name.removesuffix("_static").removesuffix("_event")].append(feature)
                for inner, features in _by_name(feature, depth=depth - 1).items() if depth else ():
                    found[inner] += features
    return found


def _lacking(used):
    """A name can belong to several features. It is lacking if all of them are."""
    return {name for name, each in used if any(each) and not any(map(_is_supported, each))}


def lacking_in_css(text):
    css, text = _data()["css"], re.sub(r'/\*.*?\*/|"[^"]*"', "", text, flags=re.DOTALL)
    types, media = _by_name(css["types"], depth=3), css["at-rules"]["media"]
    used = [(f"@{name}", [css["at-rules"].get(name)]) for name in re.findall(r"@([\w-]+)", text)]
    for prelude in re.findall(r"([^{};]*)\{", text):
        for name in re.findall(r":([a-z][a-z-]*)", prelude):  # a prefixed one is for one browser
            used.append((f":{name}", [css["selectors"].get(name)]))
        used += [(name, [media.get(name)]) for name in re.findall(r"\(([a-z-]+):", prelude)]
    if re.search(r"(?:^|[{};])\s*[^@{};\s][^{};]*\{[^{}]*\{", re.sub(r"@[^{};]*\{", "", text)):
        used.append(("nesting", [css["selectors"]["nesting"]]))
    for name, value in re.findall(r"([\w-]+)\s*:([^;{}]*);", text):
        feature = css["properties"].get(name, {})
        if name in ("cursor", "resize"):  # phones have no pointer
            continue
        if f"-webkit-{name}:" not in text:
            used.append((name, [feature]))
        words = re.findall(r"(?<![\w#-])[a-z][\w-]*(?![\w(-])", value)
        used += [(f"{name}: {word}", [feature.get(word)]) for word in words]
        used += [(f"{call}()", types[call]) for call in re.findall(r"([\w-]+)\(", value)]
        for unit in re.findall(r"\d([a-z]+)\b", value):
            key = next((key for key, units in _UNITS.items() if unit in units.split()), unit)
            used.append((unit, [css["types"]["length"].get(key)]))
    return _lacking(used)


def lacking_in_script(text):
    """Globals and their static members by their path, and methods by their name alone."""
    api, builtins = _data()["api"], _data()["javascript"]["builtins"]
    text, members = _COMMENTS.sub("", text), _by_name(api, builtins, depth=1)
    ours = set(re.findall(r"(?:function\*?|class|const|let) (\w+)", text))
    ours |= set(re.findall(r"^\s*(?:async )?(\w+)\([^()\n]*\) \{$", text, re.MULTILINE))
    keys = set(re.findall(r"[{,]\s*(\w+)\s*[:,}]", text))
    used = []
    code = re.sub(r'"[^"\n]*"|(?<=[ (])`[^`$\n]*', '""', text)
    for name, member in re.findall(r"(?<![\w.#])([A-Z]\w+|navigator|document)\b(?:\.(\w+))?", code):
        title = name[0].upper() + name[1:]
        if name not in ours and (feature := builtins.get(name) or api.get(title)):
            inner = feature.get(member) or feature.get(f"{member}_static")
            used += [(name, [feature]), (f"{name}.{member}", [inner])]
    for name in set(re.findall(r"(?<![\w#])(\w+)\(|(?<=[\w)\]]\.)(\w+)\b", code)):
        if (name := "".join(name)) not in ours | keys:
            used.append((name, members[name]))
    return _lacking(used)
