"""An animation's files."""

from dataclasses import replace

from smalti.formats.animation import ANIMATION_FORMATS, sheet, write_animation
from smalti.formats.animation.export_frames import ExportFrames
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.formats.files import export_name
from smalti.steps import Steps
from smalti.studio.style import Context, File, Json
from smalti.studio.styles.animation.state import AnimationState, timing_of

FORMATS = {**{key: each.label for key, each in ANIMATION_FORMATS.items()}, "json": "Sheet's JSON"}


def export_frames(
    context: Context[AnimationState], scale: int = 1, grid: bool = False
) -> ExportFrames:
    """The frames as the user sees them."""
    state = context.state
    sizes = tuple((frame.grid.width, frame.grid.height) for frame in state.frames.packed)
    return ExportFrames(
        state.indices, sizes, state.result.image.palette, timing_of(context), scale, grid
    )


def export(context: Context[AnimationState], format: str, settings: Json) -> Steps[File]:
    """`settings` may hold `scale`, `grid`, `progress`, a `sheet`'s options and its `sheet_name`."""
    animation = export_frames(context, settings.get("scale", 1), settings.get("grid", False))
    animation = replace(animation, sheet=SheetOptions().changed(settings.get("sheet", {})))
    if "progress" in settings:
        animation = replace(animation, progress=settings["progress"])
    if format == "json":
        name = export_name(context.document.source.name, _suffix(animation, "sheet"), "png")
        data = sheet.describe(animation, settings.get("sheet_name", name))
        return File(data, "json", "application/json", _suffix(animation, "sheet"))
    data = yield from write_animation(animation, format)
    kind = ANIMATION_FORMATS[format]
    return File(data, kind.extension, kind.media_type, _suffix(animation, format))


def _suffix(animation: ExportFrames, format: str) -> str:
    scale = "" if animation.scale == 1 else f"@{animation.scale}x"
    return f"-{animation.size[0]}x{animation.size[1]}{scale}" + (
        "-sheet" if format == "sheet" else ""
    )
