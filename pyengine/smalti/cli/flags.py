"""The command's flags, derived from the options' declarations."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import click

from smalti.options import Options, Spec

Command = TypeVar("Command", bound=Callable[..., Any])


def option_flags(
    options: type[Options], leave_out: Collection[str] = ()
) -> Callable[[Command], Command]:
    """Add a flag for each option. One that the user does not give arrives as None."""

    def decorate(command: Command) -> Command:
        for spec in reversed(options.specs()):
            if spec.name not in leave_out:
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
