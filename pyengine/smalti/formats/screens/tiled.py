"""A map in Tiled's TMX format, and its tileset as a PNG."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from smalti.formats.art import check_export, write_art
from smalti.hardware.machines import TILE
from smalti.hardware.tiles import cut, distinct, join
from smalti.imaging.indexed import TRANSPARENT, IndexedImage

_COLUMNS = 16  # of the tileset, as on the consoles


def write(image: IndexedImage, scale: int, tileset_name: str) -> tuple[bytes, bytes]:
    """The map, and the picture that it names. Tiles past the art's edge end in transparency."""
    check_export(image.indices.shape[::-1], "png", scale)
    tiles, numbers = distinct(cut(image.indices))
    columns, side = min(_COLUMNS, len(tiles)), TILE * int(scale)
    rows = -(-len(tiles) // columns)
    spare = np.full((rows * columns - len(tiles), TILE, TILE), TRANSPARENT, tiles.dtype)
    sheet = join(np.concatenate([tiles, spare]), (rows * TILE, columns * TILE))

    def attributes(**values: object) -> dict[str, str]:
        return {name: str(value) for name, value in values.items()}

    laid = numbers.reshape(-(-len(image.indices) // TILE), -1) + 1  # 0 is no tile
    extent = attributes(width=laid.shape[1], height=len(laid))
    cell = attributes(tilewidth=side, tileheight=side)
    kind = attributes(version="1.8", orientation="orthogonal", renderorder="right-down")
    root = Element("map", kind | extent | cell | attributes(infinite=0, nextlayerid=2))
    counts = attributes(firstgid=1, name="Tiles", tilecount=len(tiles), columns=columns)
    picture = attributes(source=tileset_name, width=columns * side, height=rows * side)
    SubElement(SubElement(root, "tileset", counts | cell), "image", picture)
    layer = SubElement(root, "layer", attributes(id=1, name="Art") | extent)
    lines = (",".join(map(str, row)) for row in laid.tolist())
    SubElement(layer, "data", encoding="csv").text = "\n" + ",\n".join(lines) + "\n"
    indent(root)
    text: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return text + b"\n", write_art(IndexedImage(sheet, image.palette), "png", scale)
