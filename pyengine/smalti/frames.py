"""How a method reports its work.

A method is a generator. It yields a `Frame` when it has something to show and `None` when it only
offers a chance to stop. It does about 30 ms of browser work between yields. Its last frame is the
result.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Frame(Generic[T]):
    """The picture so far."""

    value: T
    progress: float  # 0 to 1
    stage: str = ""  # in the user's words
    error: float | None = None  # the method's own measure, for the plot


Frames: TypeAlias = Iterator[Frame[T] | None]
# A long computation with nothing to show on the way: `answer = yield from compute(...)`.
Steps: TypeAlias = Generator[None, None, T]


def last(frames: Iterable[Frame[T] | None]) -> T:
    """Run a method to its end and return its result."""
    final = None
    for frame in frames:
        final = frame or final
    assert final is not None, "a method yields at least one frame"
    return final.value


def complete(steps: Steps[T]) -> T:
    """Run a computation to its end and return its answer."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            answer: T = stop.value
            return answer
