"""Animations and sets in the library."""

import os
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageSequence

from smalti import limits
from smalti.animation.palette import KEY_GRID
from smalti.animation.timing import Tag
from smalti.errors import SmaltiError
from smalti.formats.animation import ANIMATION_FORMATS, write_animation
from smalti.formats.animation.archive import gather
from smalti.formats.animation.source_frames import as_played, check_count
from smalti.formats.art import write_art
from smalti.formats.files import read_file, shown_name, write_files
from smalti.formats.screens import TILE_FORMATS
from smalti.imaging.indexed import IndexedImage
from smalti.library.inputs import (
    ColorLike,
    ImageLike,
    Opened,
    PaletteLike,
    PathLike,
    paths_of,
    to_source,
    warn,
)
from smalti.library.keywords import Size
from smalti.library.pixel import PixelArt, start_state
from smalti.library.result import ProgressCallback, Result, encode, format_for
from smalti.library.steering import Pixels, Steerable
from smalti.pixel.artwork import Artwork
from smalti.steps import complete
from smalti.studio.cache import DocumentCache
from smalti.studio.document import Document, Source
from smalti.studio.styles.animation.edits import with_fps
from smalti.studio.styles.animation.exports import export_frames
from smalti.studio.styles.animation.state import AnimationState, check_options, timing_of


class Animation(Steerable):
    """Frames of pixel art in one palette. Edits return a new one, as those of `PixelArt` do.

    >>> import numpy as np, smalti
    >>> ramp = np.linspace(0, 1, 32 * 32).reshape(32, 32)
    >>> clip = smalti.animate([ramp, ramp.T], size=8, colors=4, fps=5)
    >>> clip = clip.set_color(0, "ff0000").pin([(7, 7)], 0, frame=1).iterate()
    >>> clip.palette[clip.frames[1][7, 7]].tolist()
    [255, 0, 0]
    """

    @property
    def frames(self) -> list[NDArray[np.int16]]:
        """For each frame, each pixel's row in `palette`, as (height, width). -1 is transparent."""
        state = self._state
        return [
            state.indices(number).astype(np.int16) for number in range(len(state.frames.packed))
        ]

    @property
    def durations(self) -> list[int]:
        """How many milliseconds each frame shows."""
        return list(timing_of(self._context).durations)

    @property
    def plays(self) -> int:
        """How often it plays; 0 is for ever."""
        return timing_of(self._context).plays

    @property
    def tags(self) -> list[Tag]:
        """The source's named runs of frames: (name, first, last, direction, plays)."""
        return list(timing_of(self._context).tags)

    def save(self, path: PathLike, scale: int = 1, *, grid: bool = False) -> None:
        """Write a .gif, .webp, .aseprite, an animated .png, a .zip of frames or a .smalti project.

        With .json it writes a sprite sheet's data, and the sheet beside it as .png. Frames that
        were cut from a sheet are a sheet again as .png.
        """
        path = Path(path)
        write_files(files_of(self, path, format_for(path), scale=scale, grid=grid), self._inputs)

    def save_sheet(
        self,
        path: PathLike,
        scale: int = 1,
        *,
        atlas: str = "aseprite",
        padding: int = 0,
        extrude: int = 0,
    ) -> None:
        """Write a sprite sheet as .png or, given a .json, its data with the sheet beside it.

        With `atlas="phaser"` the frames are named "0", "1" and so on. `padding` clears pixels
        between and around them, and `extrude` repeats their edges.
        """
        path, sheet = Path(path), {"atlas": atlas, "padding": padding, "extrude": extrude}
        if (format := {"png": "sheet", "json": "json"}.get(format_for(path))) is None:
            raise SmaltiError(f"{shown_name(path)} is no name for a sheet. Use .png or .json.")
        write_files(files_of(self, path, format, scale=scale, sheet=sheet), self._inputs)

    def pin(self, pixels: Pixels, colors: int | Iterable[int], frame: int | None = None) -> Self:
        """Like `PixelArt.pin`, on the frame with this number, from 0, or else on all."""
        number = 0 if frame is None else self._state.checked(frame)
        return self._pinned(pixels, colors, frame=number, every_frame=frame is None)

    def unpin(self, pixels: Pixels, frame: int | None = None) -> Self:
        """Free pixels again, on one frame or on all."""
        return self.pin(pixels, [], frame)

    def __repr__(self) -> str:
        return (
            f"<Animation of {len(self._state.frames.packed)} frames, {len(self.palette)} colours>"
        )

    @property
    def _state(self) -> AnimationState:
        assert isinstance(self._document.state, AnimationState)
        return self._document.state


def animate(
    frames: ImageLike | Iterable[ImageLike],
    size: Size = 64,
    colors: int | None = None,
    *,
    fps: float | None = None,
    palette: PaletteLike | None = None,
    lock: ColorLike | Iterable[ColorLike] = (),
    importance: ImageLike | None = None,
    crop_to_face: bool = False,
    remove_background: bool = False,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> Animation:
    """Turn an animation or a set of pictures into pixel art with one palette and no flicker.

    Parameters
    ----------
    frames : an animated GIF, WebP or PNG, an Aseprite document or a zip of pictures (a path, bytes
        or a Pillow image), what `read_frames` returns, or several pictures in any form
        that `pixelate` takes
    fps : frames a second, 0.1 to 50, in place of the file's timing. Several pictures are an
        animation with it, and a set without it: each is then searched for faces and keeps its name

    The other arguments are those of `pixelate`. Raises `SmaltiError` for input that cannot be used.

    >>> import numpy as np, smalti
    >>> photo = np.random.default_rng(1).integers(0, 256, (90, 120, 3), dtype=np.uint8)
    >>> clip = smalti.animate([photo, photo[::-1]], size=16, colors=4, fps=10)
    >>> len(clip.frames), clip.frames[0].shape, clip.durations
    (2, (12, 16), [100, 100])
    """
    crop = options.pop("crop", None)
    still = start_state(size, colors, palette, lock, options)
    check_options(still.options)
    key = still.art and Artwork.blank(KEY_GRID, still.art.entries)
    state = with_fps(
        AnimationState(still.options, still.fixed_palette, key, extra_colors=still.extra_colors),
        fps,
    )
    source, inputs = to_moving(frames, fps is None)
    document = Document(source, "animation", {"animation": state})
    made = Animation(document, DocumentCache(), (*inputs, *paths_of(palette, importance)))
    return made._begun(importance, crop_to_face, remove_background, progress, crop)


def files_of(result: Result, path: Path, format: str, **settings: Any) -> dict[Path, bytes]:
    """The file at `path`, and those that its format puts beside it."""
    if format in TILE_FORMATS and isinstance(result, PixelArt):
        return result._tile_files(path, format, settings.get("scale", 1))
    if format == "png" and isinstance(result, Animation) and result._document.source.sheet:
        format = "sheet"
    if format != "json" or not isinstance(result, Animation):
        return {path: encode(result, format, **settings)}
    sheet = path.with_suffix(".png")
    data = encode(result, "json", sheet_name=sheet.name, **settings)
    return {sheet: encode(result, "sheet", **settings), path: data}


def files_apart(
    result: Animation, paths: Iterable[Path], format: str, scale: int, grid: bool, fps: float | None
) -> dict[Path, bytes]:
    """A file for each picture of a set. One that moves stays animated if the format allows."""
    animation, files = export_frames(result._edited("fps", fps=fps)._context, scale, grid), {}
    for path, run in zip(paths, animation.timing.parts.values(), strict=True):
        if len(run) == 1 or format not in ANIMATION_FORMATS:
            image = IndexedImage(animation.cells(run[0]), animation.palette)
            files[path] = write_art(image, format, scale, grid)
        else:
            files[path] = complete(
                write_animation(animation.part(range(run[0], run[-1] + 1)), format)
            )
    return files


def frame_file(result: Animation, number: int, format: str, scale: int, grid: bool) -> bytes:
    """One frame as a still picture."""
    image = IndexedImage(result._state.indices(number), result._state.result.image.palette)
    return write_art(image, format, scale, grid)


def to_moving(frames: Any, as_set: bool) -> tuple[Source, tuple[Path, ...]]:
    """All that `animate` takes as one source, and the files that it came from."""
    inputs = list(paths_of(frames))
    return _to_source(frames, as_set, inputs), tuple(inputs)


def _to_source(frames: Any, as_set: bool, inputs: list[Path]) -> Source:
    """Several pictures become a zip, which a project can store. Their paths join `inputs`."""
    # The further pictures in a phone's JPEG are previews and depth maps.
    if isinstance(frames, Image.Image) and frames.format != "MPO":
        return _of_pillow(frames)
    if isinstance(frames, Opened):
        return _alone(frames._source)
    one_array = isinstance(frames, np.ndarray) and frames.ndim < 4
    single = str, bytes, bytearray, memoryview  # which can be iterated too
    if one_array or isinstance(frames, single) or not hasattr(frames, "__iter__"):
        return to_source(frames)
    pictures = []
    for number, each in enumerate(frames, 1):
        check_count(number, "The list")
        inputs += paths_of(each)
        if isinstance(each, str | os.PathLike):
            pictures.append((Path(each).name, read_file(Path(each), limits.SOURCE_BYTES)))
        else:
            pictures.append((f"picture-{number}", _alone(to_source(each)).data))
    if not pictures:
        raise SmaltiError("The list holds no picture. Give at least one.")
    source = Source.read(gather(pictures, None if as_set else [None] * len(pictures)), "frames.zip")
    warn(source.notice)
    return source


def _alone(source: Source) -> Source:
    """A chosen frame leaves the other frames of its file behind."""
    if source.frame is None:
        return source
    return Source(source.name, replace(source.decoded, animated=False))


def _of_pillow(image: Image.Image) -> Source:
    check_count(getattr(image, "n_frames", 1), "The image")
    pictures, durations, position = [], [], image.tell()
    plays = image.info.get("loop", 1)
    if image.format == "GIF" and image.info.get("loop"):
        plays += 1  # a GIF counts its repeats
    unplayed = int(image.info.get("default_image", False))  # an APNG's picture for old viewers
    for frame in islice(ImageSequence.Iterator(image), unplayed, None):
        pictures.append(("frame.png", to_source(frame).data))
        durations.append(as_played(frame.info.get("duration", 0)))
    image.seek(position)
    return Source.read(gather(pictures, durations, plays), "frames.zip")
