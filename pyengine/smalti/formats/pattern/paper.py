"""Pages to draw on, and the PDF that holds them. Lengths are points, from the top left."""

import io
import zlib
from collections import defaultdict
from typing import Any

import pydyf

from smalti.formats.pattern import fonts
from smalti.imaging.arrays import Bytes
from smalti.imaging.color import Rgb

POINTS_PER_MM = 72 / 25.4
PAPERS = {"a4": (210 * POINTS_PER_MM, 297 * POINTS_PER_MM), "letter": (612.0, 792.0)}
MARGIN = 36.0  # half an inch, which any printer reaches
BLACK: Rgb = (0, 0, 0)
GREY: Rgb = (95, 95, 95)
PALE: Rgb = (200, 200, 200)
WHITE: Rgb = (255, 255, 255)
_LEAST_TEXT_SHARE = 0.75  # text that is too long shrinks this far, and is then cut


def paint(color: Rgb) -> str:
    """The operators that make this the colour of fills and strokes."""
    levels = " ".join(f"{level / 255:.3f}" for level in color)
    return f"{levels} rg {levels} RG "


class Book:
    """A PDF in the making. Its pages share their fonts and pictures."""

    def __init__(self, paper: str, title: str) -> None:
        self.width, self.height = PAPERS[paper]
        self.fonts: dict[str, set[str]] = defaultdict(set)  # the characters shown in each
        self._pdf, self._objects = pydyf.PDF(), pydyf.Dictionary()
        self._fonts = self._added(pydyf.Dictionary())
        self._resources = self._added(pydyf.Dictionary({"Font": self._fonts.reference}))
        self._resources["XObject"] = self._objects
        self._pdf.info["Title"] = f"<feff{title.encode('utf-16-be', 'replace').hex()}>"
        self._pdf.info["Creator"] = pydyf.String("Smalti")
        self._pdf.catalog["ViewerPreferences"] = _value({"PrintScaling": "/None"})

    def add_picture(self, name: str, rgb: Bytes) -> None:
        """Define sRGB pixels (height, width, 3) for `Page.picture`."""
        size = {"Width": rgb.shape[1], "Height": rgb.shape[0], "BitsPerComponent": 8}
        kind = {"Type": "/XObject", "Subtype": "/Image", "ColorSpace": "/DeviceRGB"}
        self._objects[name] = self._refer({**kind, **size}, rgb.tobytes())

    def add_page(self, page: "Page") -> None:
        """Append a finished page."""
        entries = {
            "Type": "/Page",
            "Parent": self._pdf.pages.reference,
            "MediaBox": [0, 0, self.width, self.height],
            "Resources": self._resources.reference,
            "Contents": self._refer({}, "\n".join(page.operators).encode()),
        }
        self._pdf.add_page(_value(entries))

    def finish(self) -> bytes:
        """The file."""
        for name, characters in sorted(self.fonts.items()):
            self._fonts[name] = self._refer(fonts.describe_font(name, characters, self._refer))
        file = io.BytesIO()
        self._pdf.write(file)
        return file.getvalue()

    def _refer(self, entries: dict[str, Any], data: bytes | None = None) -> Any:
        if data is None:
            return self._added(_value(entries)).reference
        # Compressed now: left to pydyf, every page would be done in one long last step.
        entries = _value({**entries, "Filter": "/FlateDecode"})
        return self._added(pydyf.Stream([zlib.compress(data)], entries)).reference

    def _added(self, item: Any) -> Any:
        self._pdf.add_object(item)
        return item


def _value(value: Any) -> Any:
    if isinstance(value, dict):
        return pydyf.Dictionary({key: _value(each) for key, each in value.items()})
    return pydyf.Array(map(_value, value)) if isinstance(value, list) else value


class Page:
    """One page's drawing."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.operators: list[str] = []

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float = 9,
        *,
        align: float = 0,
        room: float = 1000,
        bold: bool = False,
        color: Rgb = BLACK,
    ) -> None:
        """Write one line on the baseline `y`. `align` is the share of it that lies left of `x`."""
        text = fonts.printable(text[:300])
        size *= max(_LEAST_TEXT_SHARE, min(1, room / (fonts.width_of(text, size) + 1e-6)))
        while fonts.width_of(text, size) > room + 0.01 and len(text) > 1:
            text = text[:-2] + "…"
        shown = ""
        for font, characters in fonts.runs(text):
            self.book.fonts[font].update(characters)
            shown += f"/{font} {size:.2f} Tf {fonts.encoded(font, characters)} Tj "
        if not shown:
            return
        weight = f"2 Tr {size / 32:.2f} w " if bold else ""
        start = self._at(x - align * fonts.width_of(text, size), y)
        self.operators.append(f"q {paint(color)}BT {weight}{start} Td {shown}ET Q")

    def line(
        self, *points: tuple[float, float], width: float, color: Rgb = BLACK, dash: float = 0
    ) -> None:
        """Join points."""
        style = f"[{dash}] 0 d" if dash else "2 J"
        self.operators.append(f"q {paint(color)}{width} w {style} {self._path(points)} S Q")

    def polygon(self, *points: tuple[float, float], color: Rgb) -> None:
        """Fill a shape."""
        self.operators.append(f"q {paint(color)}{self._path(points)} f Q")

    def box(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        fill: Rgb | None = None,
        edge: float = 0,
    ) -> None:
        """A rectangle, with a black edge this wide."""
        corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
        if fill is not None:
            self.polygon(*corners, color=fill)
        if edge:
            self.line(*corners, corners[0], width=edge)

    def scaled(self, operators: list[str], x: float, y: float, unit: float) -> None:
        """Operators with their origin at (x, y) and lengths in `unit`. Their y runs upwards."""
        self.operators += [f"q {unit:.5f} 0 0 {unit:.5f} {self._at(x, y)} cm", *operators, "Q"]

    def picture(self, name: str, x: float, y: float, width: float, height: float) -> None:
        """Place a picture."""
        corner = self._at(x, y + height)
        self.operators.append(f"q {width:.2f} 0 0 {height:.2f} {corner} cm /{name} Do Q")

    def _at(self, x: float, y: float) -> str:
        return f"{x:.2f} {self.book.height - y:.2f}"

    def _path(self, points: tuple[tuple[float, float], ...]) -> str:
        first, *rest = (self._at(*point) for point in points)
        return f"{first} m {' l '.join(rest)} l"
