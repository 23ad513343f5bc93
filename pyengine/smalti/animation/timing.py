"""When the frames show, and what they are called."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from smalti.animation.sheet_grid import SheetLayout

LONGEST_DURATION = 1 << 26  # ms; more than any format can state
MOST_PLAYS = (1 << 32) - 1
DIRECTIONS = ("forward", "reverse", "pingpong", "pingpong_reverse")  # in Aseprite's order


class Tag(NamedTuple):
    """A named run of frames, such as a walk. `last` is one of them."""

    name: str
    first: int
    last: int
    direction: str = "forward"
    plays: int = 0  # 0 is for ever


@dataclass(frozen=True)
class Timing:
    """A set has `names`: for each frame, that of the picture it came from."""

    durations: tuple[int, ...]  # ms
    plays: int = 0  # 0 is for ever
    names: tuple[str, ...] = ()
    tags: tuple[Tag, ...] = ()  # the source's own
    layout: SheetLayout | None = None  # if the frames were cut from a sheet

    @property
    def is_set(self) -> bool:
        """Whether the frames are pictures of their own."""
        return bool(self.names)

    @property
    def parts(self) -> dict[str, list[int]]:
        """The frames of each picture of a set. An animation is one part, with no name."""
        numbers = range(len(self.durations))
        runs = groupby(numbers, lambda number: self.names[number] if self.names else "")
        return {name: list(run) for name, run in runs}

    @property
    def runs(self) -> list[Tag]:
        """The tags that a file gets: the source's own, or else one for each part."""
        return list(self.tags) or [
            Tag(name or "all", run[0], run[-1], plays=self.plays)
            for name, run in self.parts.items()
        ]

    @property
    def labels(self) -> list[str]:
        """A name for each frame."""
        return [
            name if name and len(run) == 1 else f"{name or 'frame'}-{count:03}"
            for name, run in self.parts.items()
            for count in range(1, len(run) + 1)
        ]

    def at_rate(self, fps: float) -> "Timing":
        """Evenly timed. Rounding is carried over, so that the whole has the right length."""
        ends = [round(number * 1000 / fps) for number in range(len(self.durations) + 1)]
        return replace(self, durations=tuple(b - a for a, b in pairwise(ends)))

    def of(self, numbers: range) -> "Timing":
        """That of some frames."""
        part = slice(numbers.start, numbers.stop)
        tags = tuple(
            tag._replace(
                first=max(tag.first, numbers.start) - numbers.start,
                last=min(tag.last, numbers.stop - 1) - numbers.start,
            )
            for tag in self.tags
            if tag.first < numbers.stop and tag.last >= numbers.start
        )
        layout = self.layout and replace(self.layout, places=self.layout.places[part])
        return Timing(self.durations[part], self.plays, self.names[part], tags, layout)
