"""Bits, most significant first, and canonical Huffman codes."""

import heapq
from collections import Counter
from collections.abc import Iterable

LONGEST_CODE = 15  # bits, so that a length takes four


class BitWriter:
    """Collects bits. The last byte is filled with zeros."""

    def __init__(self) -> None:
        self._parts: list[str] = []

    def write(self, value: int, bits: int) -> None:
        """Add the lowest `bits` bits of `value`."""
        self._parts.append(bin(value & ((1 << bits) - 1) | 1 << bits)[3:])

    def to_bytes(self) -> bytes:
        """All that was written."""
        digits = "".join(self._parts)
        digits += "0" * (-len(digits) % 8)
        return int(digits or "0", 2).to_bytes(len(digits) // 8)


class BitReader:
    """Reading past the end raises ValueError."""

    def __init__(self, data: bytes) -> None:
        self._digits = bin(int.from_bytes(b"\1" + data))[3:]
        self._place = 0

    @property
    def remaining(self) -> int:
        """How many bits are unread."""
        return len(self._digits) - self._place

    def read(self, bits: int) -> int:
        """The next `bits` bits as a number."""
        if bits > self.remaining:
            raise ValueError("the bits ran out")
        self._place += bits
        return int(self._digits[self._place - bits : self._place] or "0", 2)


class Code:
    """Shorter codes come first, and those of one length go by symbol. Length 0 has no code."""

    def __init__(self, lengths: list[int]) -> None:
        self.lengths = lengths
        self._codes: dict[int, int] = {}
        code = previous = 0
        for length, symbol in sorted((each, at) for at, each in enumerate(lengths) if each):
            code <<= length - previous
            if code >> length:
                raise ValueError("more codes than their lengths allow")
            self._codes[symbol] = code
            code, previous = code + 1, length
        # A leading 1 keeps codes of different lengths apart.
        self._symbols = {code | 1 << lengths[at]: at for at, code in self._codes.items()}

    @classmethod
    def fitted(cls, symbols: Iterable[int]) -> "Code":
        """The code that writes these symbols in the fewest bits."""
        counts = dict(Counter(symbols))
        while True:
            lengths = [0] * (max(counts, default=0) + 1)
            heap = sorted((count, [symbol]) for symbol, count in counts.items())
            if len(heap) == 1:
                lengths[-1] = 1
            while len(heap) > 1:
                (one, these), (other, those) = heapq.heappop(heap), heapq.heappop(heap)
                for symbol in these + those:
                    lengths[symbol] += 1
                heapq.heappush(heap, (one + other, these + those))
            if max(lengths) <= LONGEST_CODE:
                return cls(lengths)
            counts = {symbol: count // 2 + 1 for symbol, count in counts.items()}

    @classmethod
    def read_table(cls, reader: BitReader) -> "Code":
        """Undo `write_table`."""
        return cls([reader.read(4) if reader.read(1) else 0 for _ in range(reader.read(8))])

    def write_table(self, writer: BitWriter) -> None:
        """The number of symbols, then for each a 0 bit, or a 1 bit and its length."""
        writer.write(len(self.lengths), 8)
        for length in self.lengths:
            writer.write(*((16 | length, 5) if length else (0, 1)))

    def write(self, writer: BitWriter, symbol: int) -> None:
        """Add one symbol."""
        writer.write(self._codes[symbol], self.lengths[symbol])

    def read(self, reader: BitReader) -> int:
        """The next symbol."""
        code = 1
        for _ in range(LONGEST_CODE):
            code = code << 1 | reader.read(1)
            if code in self._symbols:
                return self._symbols[code]
        raise ValueError("no such code")
