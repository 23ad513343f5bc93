"""Reading a binary palette."""

import struct
from typing import Any

from smalti.formats.palettes.source import Unreadable


class ByteReader:
    """Reads a binary file in order, and reports an early end."""

    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data = data
        self.position = position

    def take(self, count: int) -> bytes:
        """The next `count` bytes."""
        if self.position + count > len(self.data):
            raise Unreadable("the file is cut off or damaged. Save or download it again.")
        self.position += count
        return self.data[self.position - count : self.position]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        """The next values, in `struct`'s notation."""
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def utf16(self, length_layout: str) -> str:
        """A big-endian string that follows its length."""
        (length,) = self.unpack(length_layout)
        return self.take(2 * length).decode("utf-16-be", "replace").partition("\0")[0]
