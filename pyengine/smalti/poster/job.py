"""All that making a poster reads, and what it remembers."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from smalti.focus.faces import Face
from smalti.imaging.arrays import Bytes, Floats, Ints, Mask, Picture
from smalti.imaging.framing import Framing
from smalti.pixel.artwork import Ink
from smalti.poster.blends import Blends
from smalti.poster.options import PosterOptions
from smalti.poster.portrait import Portrait, portrait

T = TypeVar("T")
Yielded = TypeVar("Yielded")


class Stages:
    """The latest outcome of each stage for one picture, so a change reruns only what follows it."""

    def __init__(self) -> None:
        self._latest: dict[str, tuple[object, Any]] = {}

    def has(self, stage: str, key: object) -> bool:
        """Whether `outcome` would answer at once."""
        return stage in self._latest and self._latest[stage][0] == key

    def outcome(
        self, stage: str, key: object, run: Callable[[], Generator[Yielded, None, T]]
    ) -> Generator[Yielded, None, T]:
        """What `run` returns. `key` holds all that it depends on."""
        if not self.has(stage, key):
            self._latest[stage] = key, (yield from run())
        value: T = self._latest[stage][1]
        return value


@dataclass(frozen=True, eq=False)
class Job:
    """The picture is the view at the working size. The maps, of any size, cover it."""

    picture: Picture
    framing: Framing
    options: PosterOptions
    earlier: tuple[Ink, ...] = ()  # its locks and looks carry over
    painted: Floats | None = None  # 0 to 1, where a half is ordinary
    importance: Floats | None = None  # the same over what was found, for superpixels
    faces: tuple[Face, ...] = ()
    stages: Stages = field(default_factory=Stages)

    @cached_property
    def opaque(self) -> Mask:
        """Judged against the most opaque pixel, so a picture that is all translucent shows."""
        alpha = self.picture[..., 3]
        return alpha > int(alpha.max()) // 2

    @cached_property
    def portrait(self) -> Portrait:
        """The faces as maps."""
        return portrait(self.faces, self.picture.shape[1], self.picture.shape[0])

    @cached_property
    def planes(self) -> Floats:
        """sRGB from 0 to 255, (3, height, width)."""
        return np.ascontiguousarray(np.moveaxis(self.picture[..., :3], -1, 0), np.float32)


@dataclass(frozen=True, eq=False)
class Areas:
    """What a method finds. Transparent pixels have labels too, so that smoothing can read them."""

    palette: Bytes  # (colours, 3) sRGB
    blends: Blends
    labels: Ints  # (height, width): a row of `blends`
