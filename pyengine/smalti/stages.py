"""Remembering the stages of a computation, so that a change reruns only what follows it."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, TypeVar, TypeVarTuple

import numpy as np

T = TypeVar("T")
Yielded = TypeVar("Yielded")
Given = TypeVarTuple("Given")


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

    def call(
        self, kind: str, stage: Callable[[*Given], Generator[Yielded, None, T]], *arguments: *Given
    ) -> Generator[Yielded, None, T]:
        """`stage(*arguments)`, unless the last call of this kind had equal arguments.

        The arguments are the key, so the stage must read nothing else and change none of them.
        """
        return self.cached(kind, _Arguments(arguments), lambda: stage(*arguments))

    def has_call(self, kind: str, *arguments: object) -> bool:
        """Whether `call` would answer at once."""
        return self.has(kind, _Arguments(arguments))


@dataclass(frozen=True, eq=False)
class _Arguments:
    """Like a tuple, but it can compare arrays."""

    values: tuple[object, ...]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Arguments) and _equal(self.values, other.values)


def _equal(one: Any, other: Any) -> bool:
    if one is other:
        return True
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_equal, one, other))
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    return bool(one == other)
