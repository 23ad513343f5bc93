"""An animation's files."""

from dataclasses import replace

from smalti.formats.animation import FILM_FORMATS, sheet, write_film
from smalti.formats.animation.film import Film
from smalti.formats.files import export_name
from smalti.frames import Steps
from smalti.studio.style import Bench, File, Json
from smalti.studio.styles.animation.work import AnimationWork, timing_of

FORMATS = {**{key: each.label for key, each in FILM_FORMATS.items()}, "json": "Sheet's JSON"}


def film_of(bench: Bench[AnimationWork], scale: int = 1, grid: bool = False) -> Film:
    """The frames as the user sees them."""
    work = bench.work
    sizes = tuple((cel.grid.width, cel.grid.height) for cel in work.reel.cels)
    return Film(work.indices, sizes, work.result.image.palette, timing_of(bench), scale, grid)


def export(bench: Bench[AnimationWork], format: str, settings: Json) -> Steps[File]:
    """`settings` may hold `scale`, `grid`, `progress` and, for the JSON, the sheet's file name."""
    film = film_of(bench, settings.get("scale", 1), settings.get("grid", False))
    if "progress" in settings:
        film = replace(film, progress=settings["progress"])
    if format == "json":
        name = export_name(bench.document.source.name, _suffix(film, "sheet"), "png")
        data = sheet.describe(film, settings.get("sheet_name", name))
        return File(data, "json", "application/json", _suffix(film, "sheet"))
    data = yield from write_film(film, format)
    kind = FILM_FORMATS[format]
    return File(data, kind.extension, kind.media_type, _suffix(film, format))


def _suffix(film: Film, format: str) -> str:
    scale = "" if film.scale == 1 else f"@{film.scale}x"
    return f"-{film.size[0]}x{film.size[1]}{scale}" + ("-sheet" if format == "sheet" else "")
