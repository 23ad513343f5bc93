"""`frames.json`, which orders and times the pictures of a zip. People edit it by hand."""

import json
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from smalti.animation.timing import DIRECTIONS, LONGEST_DURATION, MOST_PLAYS, Tag
from smalti.errors import SmaltiError
from smalti.formats.files import shown_name
from smalti.formats.palettes.encoding import decode
from smalti.formats.project import too_new

FORMAT = "smalti-frames"
VERSION = 1
MANIFEST = "frames.json"


class Listed(NamedTuple):
    """One picture. With no duration, its own timing holds."""

    file: str
    duration: int | None = None


@dataclass(frozen=True)
class Manifest:
    """What the archive called `name` says of its pictures. A null counts as a key left out."""

    name: str
    stored: dict[str, Any]

    @classmethod
    def parse(cls, data: bytes, name: str) -> "Manifest | None":
        """None for another program's file of the same name."""
        try:
            stored = json.loads(decode(data).lstrip("\ufeff"))
        except json.JSONDecodeError as error:
            advice = f"line {error.lineno} is not valid JSON. Check its commas and quotes."
            raise cls(name, {}).fault(advice) from None
        if not isinstance(stored, dict) or stored.get("format") != FORMAT:
            return None
        manifest = cls(name, stored)
        if manifest._whole(stored, "version", "the file", 1, MOST_PLAYS, VERSION) > VERSION:
            raise too_new(name)
        return manifest

    @property
    def is_set(self) -> bool:
        """Whether the frames are pictures of their own."""
        if not isinstance(value := self.stored.get("set"), int | None):
            raise self.fault(f'"set" is {_shown(value)}. Write true or false.')
        return bool(value)

    @property
    def plays(self) -> int:
        """0 is for ever."""
        return self._whole(self.stored, "plays", "the animation", 0, MOST_PLAYS, 0)

    def frames(self) -> list[Listed]:
        """In the order of playing."""
        return [
            Listed(
                self._text(each, "file", where),
                self._whole(each, "duration", where, 0, LONGEST_DURATION, 0) or None,
            )
            for where, each in self._objects("frames", "frame", '{"file": "a.png"}')
        ]

    def tags(self, count: int) -> tuple[Tag, ...]:
        """Those of an animation with `count` frames."""
        listed = self._objects("tags", "tag", '{"name": "walk", "first": 0, "last": 3}')
        return tuple(self._tag(each, where, count) for where, each in listed)

    def fault(self, text: str) -> SmaltiError:
        """The error that says what is wrong in the manifest."""
        return SmaltiError(f"{MANIFEST} in {shown_name(self.name)}: {text}")

    def _tag(self, stored: dict[str, Any], where: str, count: int) -> Tag:
        first = self._whole(stored, "first", where, 0, count - 1)
        last = self._whole(stored, "last", where, first, count - 1)
        direction = str(stored.get("direction") or DIRECTIONS[0]).strip().lower()
        if direction not in DIRECTIONS:
            raise self._bad(stored, "direction", where, f"one of {', '.join(DIRECTIONS)}")
        plays = self._whole(stored, "plays", where, 0, MOST_PLAYS, 0)
        return Tag(self._text(stored, "name", where), first, last, direction, plays)

    def _objects(self, key: str, noun: str, example: str) -> list[tuple[str, dict[str, Any]]]:
        listed = self.stored.get(key) or []
        if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
            raise self.fault(f'"{key}" must be a list such as [{example}].')
        return [(f"{noun} {number}", each) for number, each in enumerate(listed, 1)]

    def _text(self, stored: dict[str, Any], key: str, where: str) -> str:
        if type(stored.get(key)) not in (str, int):
            raise self._bad(stored, key, where, "a name in quotes")
        return str(stored[key])

    def _whole(
        self,
        stored: dict[str, Any],
        key: str,
        where: str,
        low: int,
        high: int,
        default: int | None = None,
    ) -> int:
        if stored.get(key) is None and default is not None:
            return default
        digits = re.fullmatch(r"\s*(\d{1,12})(?:\.0+)?\s*", str(stored.get(key)))
        if not digits or not low <= int(digits[1]) <= high:
            raise self._bad(stored, key, where, f"a whole number from {low} to {high}")
        return int(digits[1])

    def _bad(self, stored: dict[str, Any], key: str, where: str, wanted: str) -> SmaltiError:
        found = _shown(stored[key]) if key in stored else "missing"
        return self.fault(f'"{key}" of {where} is {found}. Write {wanted}.')


def _shown(value: object) -> str:
    return json.dumps(value)[:40]
