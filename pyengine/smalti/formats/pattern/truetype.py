"""As much of TrueType as embedding takes: a character's glyph and width, and a font's subset."""

import struct
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

TYPEFACES = Path(__file__).with_name("typefaces")
# The flags of a composite glyph's component: by flag the bytes that it adds, then "more follow".
_COMPONENT_BYTES = {0x01: 2, 0x08: 2, 0x40: 4, 0x80: 8}
_MORE_COMPONENTS = 0x20
_CHECKSUM_TOTAL = 0xB1B0AFBA


class TrueType:
    """One of our own fonts. Lengths are thousandths of the size."""

    def __init__(self, data: bytes) -> None:
        records = struct.iter_unpack(">4sIII", data[12 : 12 + 16 * _number(data, 4)])
        self._tables = {tag: data[start : start + length] for tag, _, start, length in records}
        head, hhea, loca = (self._tables[tag] for tag in (b"head", b"hhea", b"loca"))
        self._scale = 1000 / _number(head, 18)
        self.box = [round(side * self._scale) for side in struct.unpack_from(">4h", head, 36)]
        self.ascent, self.descent = (
            round(n * self._scale) for n in struct.unpack_from(">2h", hhea, 4)
        )
        self._last_metric = _number(hhea, 34) - 1
        kind, unit = (">I", 1) if _number(head, 50) else (">H", 2)
        self._starts = [unit * start for (start,) in struct.iter_unpack(kind, loca)]
        self.glyphs = dict(_characters(self._tables[b"cmap"]))

    def width(self, character: str) -> int:
        """How far it advances."""
        metric = min(self.glyphs[character], self._last_metric)
        return round(_number(self._tables[b"hmtx"], 4 * metric) * self._scale)

    def subset(self, characters: Iterable[str]) -> bytes:
        """The font with every other outline left empty, so that the glyphs keep their numbers."""
        kept, waiting = set(), [0, *(self.glyphs[each] for each in characters)]
        while waiting:
            kept.add(glyph := waiting.pop())
            waiting += _components(self._outline(glyph))
        outlines, starts = bytearray(), [0]
        for glyph in range(len(self._starts) - 1):
            outlines += _padded(self._outline(glyph)) if glyph in kept else b""
            starts.append(len(outlines))
        head = self._tables[b"head"]
        head = head[:8] + bytes(4) + head[12:50] + b"\0\1" + head[52:]  # no checksum; long offsets
        loca = struct.pack(f">{len(starts)}I", *starts)
        return _file({**self._tables, b"head": head, b"loca": loca, b"glyf": bytes(outlines)})

    def _outline(self, glyph: int) -> bytes:
        return self._tables[b"glyf"][self._starts[glyph] : self._starts[glyph + 1]]


@cache
def typeface(name: str) -> TrueType:
    """ "symbols" or "text". The page has them only once it has loaded the PDF writer."""
    return TrueType((TYPEFACES / f"{name}.ttf").read_bytes())


def _number(data: bytes, at: int) -> int:
    return int.from_bytes(data[at : at + 2])


def _characters(cmap: bytes) -> Iterator[tuple[str, int]]:
    """Each character and its glyph, from the subtable of format 4."""
    records = struct.iter_unpack(">HHI", cmap[4 : 4 + 8 * _number(cmap, 2)])
    table = next(cmap[start:] for *_, start in records if _number(cmap, start) == 4)
    size = _number(table, 6)
    for at in range(14, 14 + size, 2):
        last = _number(table, at)
        first, shift, offset = (_number(table, at + 2 + n * size) for n in (1, 2, 3))
        for point in range(first, min(last + 1, 0xFFFF)):
            listed = at + 2 + 3 * size + offset + 2 * (point - first)
            if glyph := _number(table, listed) if offset else point:
                yield chr(point), (glyph + shift) % 0x10000


def _components(outline: bytes) -> Iterator[int]:
    at, more = 10, outline[:1] == b"\xff"  # a composite has −1 contours
    while more:
        flags = _number(outline, at)
        yield _number(outline, at + 2)
        at += 6 + sum(size for flag, size in _COMPONENT_BYTES.items() if flags & flag)
        more = bool(flags & _MORE_COMPONENTS)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _checksum(data: bytes) -> int:
    return int(sum(struct.unpack(f">{len(data) // 4}I", data))) % 2**32


def _file(tables: dict[bytes, bytes]) -> bytes:
    count = len(tables)
    depth = count.bit_length() - 1
    header = struct.pack(">I4H", 0x10000, count, 16 << depth, depth, 16 * count - (16 << depth))
    body, starts = b"", {}
    for tag, table in sorted(tables.items()):
        starts[tag] = 12 + 16 * count + len(body)
        header += struct.pack(">4sIII", tag, _checksum(_padded(table)), starts[tag], len(table))
        body += _padded(table)
    file = bytearray(header + body)
    adjustment = (_CHECKSUM_TOTAL - _checksum(header + body)) % 2**32
    struct.pack_into(">I", file, starts[b"head"] + 8, adjustment)
    return bytes(file)
