"""Colour codes as people write them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from smalti.crafts.craft import Craft, key_of
from smalti.errors import SmaltiError
from smalti.imaging.palette import Palette, Swatch

Codes: TypeAlias = str | int | Iterable[str | int]  # a string may hold several, between commas

_MAKER = re.compile(r"^(dmc|perler|hama|artkal|mard|lego|diamond\s*dotz|dotz|dd)(?![a-z])")
_PERLER = re.compile(r"80-(1[59](\d{3}))")  # its item number ends in the colour's own


class CodeBook:
    """Finds a range's colours by code, by the short forms of a code, and by name."""

    def __init__(self, range: Palette) -> None:
        self._keys = dict.fromkeys(key_of(swatch) for swatch in range.swatches)
        # By spelling, then by how loosely it names them: the keys.
        self._spelt: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for swatch in range.swatches:
            for looseness, spelling in _spellings(swatch):
                self._spelt[_plain(spelling)][looseness].add(key_of(swatch))
        self._spelt.pop("", None)

    def matches(self, code: str) -> set[str]:
        """The keys that one code or name may mean."""
        if code in self._keys:
            return {code}
        for spelling in (_plain(code), _plain(_MAKER.sub("", code.strip().casefold()))):
            if found := self._spelt.get(spelling):
                return found[min(found)]
        return set()

    def key(self, code: object) -> str:
        """The key of the one colour that is meant."""
        text = str(code).strip()
        found = sorted(self.matches(text))
        if len(found) > 1:
            raise SmaltiError(f"{text!r:.40} may be {' or '.join(found[:3]):.80}. Write its code.")
        if not found:
            example = next(iter(self._keys))
            raise SmaltiError(
                f"The range has no colour {text!r:.40}. Write codes like {example!r:.40}."
            )
        return found[0]

    def split(self, text: str) -> list[str]:
        """The codes of a list. Spaces part them too, unless they belong to a code or a name."""
        codes = []
        for entry in [text] if text in self._keys else re.split(r"[,;\n]", text):
            words = [word for word in entry.split() if not _MAKER.fullmatch(word.casefold())]
            apart = not self.matches(entry.strip()) and words and all(map(self.matches, words))
            codes += words if apart else [entry.strip()]
        return [code for code in codes if code]

    def keys(self, codes: Codes) -> set[str]:
        """The keys of one code or several."""
        if isinstance(codes, str) or not isinstance(codes, Iterable):
            codes = self.split(str(codes))
        return {self.key(code) for code in codes if str(code).strip()}


def owning(
    craft: Craft,
    only: Codes | None,
    without: Codes | None,
    have: dict[str, int | None] | None = None,
) -> Craft:
    """Keep to the colours of `only` and `have`, or else to all, less those of `without`.

    `have` gives quantities by key, with None for as many as it takes.
    """
    book, keys = CodeBook(craft.range), {key_of(swatch) for swatch in craft.range.swatches}
    missing = set() if without is None else book.keys(without)
    if only is not None or have is not None:
        missing |= keys - book.keys(() if only is None else only) - set(have or ())
    if have is not None:
        craft = craft.with_quantities({key: n for key, n in have.items() if n is not None})
    return craft.without(missing) if missing or have is not None else craft


def _spellings(swatch: Swatch) -> Iterator[tuple[int, str]]:
    key = key_of(swatch)
    yield 0, key
    if perler := _PERLER.fullmatch(key):
        yield from ((1, each) for each in (perler[1], f"P{perler[2]}", perler[2]))
    elif numbered := re.fullmatch(r"[A-Za-z]+(\d+)", swatch.code):
        yield 1, numbered[1]
    for name in (swatch.name, *re.split(r"[()]", swatch.name)):  # "Bright Red (Red)" is both
        yield 2, name


def _plain(code: str) -> str:
    """H1 is h-01."""
    unpadded = re.sub(r"(?<!\d)0+(?=\d)", "", code.casefold())
    return re.sub(r"[\s#_-]", "", unpadded).replace("gray", "grey")
