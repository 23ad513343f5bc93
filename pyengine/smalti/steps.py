"""How a method reports its work.

A method is a generator. It yields an `Update` when it has something to show and `None` when it only
offers a chance to stop. It does about 30 ms of browser work between yields. Its last update is the
result.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Update(Generic[T]):
    """The picture so far."""

    value: T
    progress: float  # 0 to 1
    stage: str = ""  # in the user's words
    error: float | None = None  # the method's own measure, for the plot


Updates: TypeAlias = Iterator[Update[T] | None]
# A long computation with nothing to show on the way: `answer = yield from compute(...)`.
Steps: TypeAlias = Generator[None, None, T]


def last(updates: Iterable[Update[T] | None]) -> T:
    """Run a method to its end and return its result."""
    final = None
    for update in updates:
        final = update or final
    assert final is not None, "a method yields at least one update"
    return final.value


def complete(steps: Steps[T]) -> T:
    """Run a computation to its end and return its answer."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            answer: T = stop.value
            return answer
