"""What `smalti pixelate` does with an animation, or with pictures that share a palette."""

from pathlib import Path

from smalti import limits
from smalti.cli.batch import outputs_in
from smalti.formats.animation import FILM_FORMATS, write_film
from smalti.formats.animation.archive import is_archive
from smalti.formats.animation.moving import read_moving
from smalti.formats.art import write_art
from smalti.formats.files import read_file
from smalti.frames import complete
from smalti.imaging.indexed import IndexedImage
from smalti.library.animation import Animation
from smalti.studio.styles.animation.exports import film_of

ONLY_ANIMATED = ("zip", "json")
ANIMATED = ("gif", "png", "smalti", *ONLY_ANIMATED)


def moves(source: Path) -> bool:
    """Whether a file holds several frames. A pipe is not looked at, as it can be read only once."""
    if not source.is_file():
        return False
    data = read_file(source, limits.SOURCE_BYTES)
    return is_archive(data, source.name) or read_moving(data, source.name) is not None


def files_apart(
    result: Animation, sources: list[Path], folder: Path, format: str, scale: int, grid: bool
) -> dict[Path, bytes]:
    """A file in `folder` for each picture of a set."""
    film, files = film_of(result._bench, scale, grid), {}
    outputs = outputs_in(folder, sources, format).values()
    for output, run in zip(outputs, film.timing.parts.values(), strict=True):
        if len(run) == 1 or format not in FILM_FORMATS:
            image = IndexedImage(film.cells(run[0]), film.palette)
            files[output] = write_art(image, format, scale, grid)
        else:
            files[output] = complete(write_film(film.part(range(run[0], run[-1] + 1)), format))
    return files
