"""Remembering the stages of a computation, so that a change reruns only what follows it."""

from collections.abc import Callable, Generator
from typing import Any, TypeVar

T = TypeVar("T")
Yielded = TypeVar("Yielded")


class StageCache:
    """The latest value of each kind. A key holds all that its value depends on."""

    def __init__(self) -> None:
        self._latest: dict[str, tuple[object, Any]] = {}

    def has(self, kind: str, key: object) -> bool:
        """Whether `cached` would answer at once."""
        return kind in self._latest and self._latest[kind][0] == key

    def cached(
        self, kind: str, key: object, make: Callable[[], Generator[Yielded, None, T]]
    ) -> Generator[Yielded, None, T]:
        """The value of `make`, unless the last one of this kind had an equal key."""
        if not self.has(kind, key):
            self._latest.pop(kind, None)  # first, so that two large values are never held at once
            self._latest[kind] = key, (yield from make())
        value: T = self._latest[kind][1]
        return value
