"""The flags that commands share, and those that derive from the options' declarations."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, TypeVar

import click

from smalti.errors import SmaltiError
from smalti.formats.animation.sheet_options import SheetOptions
from smalti.library.keywords import INDIRECT
from smalti.options import Options, Spec

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)  # our own readers explain a bad path better

source_argument = click.argument("source", metavar="IN", type=PATH)
save_palette_flag = click.option(
    "--save-palette", metavar="FILE", type=PATH, help="Also write the result's palette."
)
palette_flag = click.option(
    "--palette", metavar="NAME|FILE", help="Work in a fixed palette. See 'smalti palette --list'."
)
lock_flag = click.option(
    "--lock",
    metavar="RRGGBB",
    multiple=True,
    help="A colour that the result must hold. Can be repeated.",
)


frame_flag = click.option(
    "--frame",
    metavar="N",
    type=click.IntRange(1),
    help="Take only this frame of an animation, counting from 1.",
)


def output_flag(help: str, type: Any = PATH) -> Callable[[Command], Command]:
    """The required `-o`, which arrives as `outputs`."""
    text = f"{help} Can be repeated."
    return click.option(
        "-o",
        "--output",
        "outputs",
        metavar="OUT",
        required=True,
        multiple=True,
        type=type,
        help=text,
    )


def sheet_flags(command: Command) -> Command:
    """What cuts a sprite sheet into frames."""
    size = click.option("--sheet", metavar="WxH", help="IN is a sprite sheet of frames this size.")
    margin = click.option("--margin", default=0, help="The sheet's pixels before its first frame.")
    spacing = click.option("--spacing", default=0, help="The sheet's pixels between two frames.")
    return size(margin(spacing(command)))


def taken_sheet_options(
    flags: dict[str, Any], formats: Collection[str], cut: bool
) -> dict[str, Any]:
    """Take those of `SheetOptions` out of `flags`. `cut` says that a .png is a sheet too."""
    values = given({spec.name: flags.pop(spec.name) for spec in SheetOptions.specs()})
    SheetOptions().changed(values)
    if values and "json" not in formats and not (cut and "png" in formats):
        raise SmaltiError(
            f"--{min(values)} is for a sprite sheet. Add an output such as sheet.json."
        )
    return values


def picture_flags(importance: str) -> Callable[[Command], Command]:
    """What prepares the picture. `importance` says what a mask does in this style."""
    mask = click.option(
        "--importance", metavar="MASK", type=PATH, help=f"A grey picture: {importance}"
    )
    crop = click.option("--crop-to-face", is_flag=True, help="Crop to a square around the face.")
    cut = click.option("--remove-background", is_flag=True, help="Keep only the subject.")
    box = click.option("--crop", metavar="X,Y,W,H", help="Use only this part, in its own pixels.")
    return lambda command: mask(box(crop(cut(command))))


def option_flags(
    options: type[Options], leave_out: Collection[str] = ()
) -> Callable[[Command], Command]:
    """Add a flag for each option that is a keyword of the library.

    One that the user does not give arrives as None.
    """

    def decorate(command: Command) -> Command:
        for spec in reversed(options.specs()):
            if spec.name not in (*INDIRECT, *leave_out):
                command = _flag(spec)(command)
        return command

    return decorate


def given(flags: dict[str, Any]) -> dict[str, Any]:
    """The flags that the user gave."""
    return {name: value for name, value in flags.items() if value is not None}


def _flag(spec: Spec) -> Callable[[Command], Command]:
    name, text = spec.name.replace("_", "-"), f"{spec.label}. {spec.help}"
    if spec.default is True:
        return click.option(f"--{name}/--no-{name}", default=None, help=f"{text} [default: on]")
    if spec.default is False:
        return click.option(f"--{name}", is_flag=True, default=None, help=text)
    if spec.choices is not None:
        choices = click.Choice(list(spec.choices), case_sensitive=False)
        return click.option(f"--{name}", type=choices, help=f"{text} [default: {spec.default}]")
    span = "" if spec.low is None else f"{spec.low:g} to {spec.high:g}; "
    return click.option(
        f"--{name}", type=type(spec.default), help=f"{text} [{span}default: {spec.default}]"
    )
