"""JSON: Lospec's `{"name", "colors"}`, a list of colours, or an object of named ones."""

import json
import re
from collections.abc import Iterator
from typing import Any

from smalti.formats.palettes.notation import parse, parse_bytes
from smalti.formats.palettes.source import PaletteFile, Unreadable, collect
from smalti.imaging.color import Rgb, to_hex
from smalti.imaging.palette import Palette, Swatch

_VERSION = 1
_LIST_KEYS = ("colors", "colours", "swatches", "palette")
_COLOR_KEYS = ("hex", "color", "colour", "value", "rgb")
_DEEPEST = 20  # levels of nesting; far deeper ones overflow the stack in WebAssembly
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.?)*+"?|[\[\]{}]', re.DOTALL)


def read(source: PaletteFile) -> Palette | None:
    text = "\n".join("" if line.lstrip()[:2] == "//" else line for line in source.raw_lines)
    if not text.lstrip().startswith(("{", "[")):
        return None
    _check_depth(text)
    try:
        document = json.loads(text, strict=False)
    except ValueError as error:
        if source.extension != "json":  # a list from a program, with its own quotes and commas
            return None
        line = getattr(error, "lineno", 1)
        raise Unreadable(f"line {line} is not valid JSON. Check its commas and quotes.") from None
    fields = _lower_keys(document)
    key = next((key for key in _LIST_KEYS if isinstance(fields.get(key), list | dict)), None)
    if key is None:
        return collect(_swatches(document))
    colors = fields[key]
    names, codes = (_texts(fields.get(each)) for each in ("names", "codes"))
    return collect(
        (
            Swatch(each.rgb, each.name or names.get(place, ""), each.code or codes.get(place, ""))
            for place, each in enumerate(_swatches(colors))
        ),
        _text(fields.get("name") or fields.get("title")),
    )


def _check_depth(text: str) -> None:
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth = max(0, depth + (match[0] in "[{") - (match[0] in "]}"))
        if depth > _DEEPEST:
            raise Unreadable('it is nested too deeply. Use a list such as ["#ff8800"].')


def _swatches(group: Any, prefix: str = "") -> Iterator[Swatch]:
    entries = group.items() if isinstance(group, dict) else (("", each) for each in group)
    for number, (key, entry) in enumerate(entries, 1):
        fields = _lower_keys(entry)
        name = f"{prefix} {key}".strip()
        if rgb := _color(entry):
            code = _text(fields.get("code"))
            yield Swatch(rgb, _text(fields.get("name")) or name, code)
        elif key and isinstance(entry, dict | list) and entry:  # shades, as design tokens have
            yield from _swatches(entry, name)
        else:
            raise Unreadable(
                f"entry {number} ({entry!r:.40}) is not a colour. "
                'Write it like "#ff8800", or remove it.'
            )


def _color(entry: object) -> Rgb | None:
    if isinstance(entry, str):
        return parse(entry)
    if isinstance(entry, list):
        return parse_bytes([str(part) for part in entry[:3]]) if len(entry) <= 4 else None
    fields = _lower_keys(entry)
    for keys in (("r", "g", "b"), ("red", "green", "blue")):
        if rgb := parse_bytes([_text(fields.get(key)) for key in keys]):
            return rgb
    colors = (_color(fields[key]) for key in _COLOR_KEYS if key in fields)
    return next(filter(None, colors), None)


def _lower_keys(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        return {}
    return {key.lower().lstrip("$"): each for key, each in value.items()}


def _text(value: object) -> str:
    return str(value) if isinstance(value, str | int | float) else ""


def _texts(values: object) -> dict[int, str]:
    return dict(enumerate(map(_text, values))) if isinstance(values, list) else {}


def write(palette: Palette) -> bytes:
    """Lospec's layout, so that its readers work, with names and codes in lists beside it."""
    document = {
        "version": _VERSION,
        "name": palette.name,
        "colors": [to_hex(swatch.rgb) for swatch in palette.swatches],
    }
    names = [swatch.name for swatch in palette.swatches]
    codes = [swatch.code for swatch in palette.swatches]
    document |= {key: texts for key, texts in (("names", names), ("codes", codes)) if any(texts)}
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()
