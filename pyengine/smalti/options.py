"""Options, declared once: validation, the command's flags and the page's controls derive here."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cache
from numbers import Integral, Real
from typing import Any, Self, TypeVar, cast

from smalti.errors import SmaltiError

T = TypeVar("T")


@dataclass(frozen=True)
class Spec:
    """What one option means and which values it takes."""

    name: str
    default: bool | int | float | str
    label: str
    help: str
    low: float | None = None
    high: float | None = None
    step: float | None = None
    choices: Mapping[str, str] | None = None  # value to label
    ends: tuple[str, str] | None = None  # what the lowest and the highest value are called
    group: str = ""  # the folding section on the page; "" is always in view
    when: Mapping[str, list[Any]] | None = None  # shown only while other options have these values

    @property
    def kind(self) -> str:
        """One of bool, int, float and str."""
        return type(self.default).__name__

    def check(self, value: object) -> object:
        """Return `value` as the option's own type, or raise."""
        if self.choices is not None:
            if isinstance(value, str) and value in self.choices:
                return value
            raise self._refusal(value, "one of " + ", ".join(self.choices))
        if self.kind in ("bool", "str"):
            if isinstance(value, type(self.default)):
                return value
            raise self._refusal(value, "true or false" if self.kind == "bool" else "text")
        assert self.low is not None
        assert self.high is not None
        whole = self.kind == "int"
        is_number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
        number: Any = value
        if is_number and self.low <= number <= self.high:
            return int(number) if whole else float(number)
        noun = "a whole number" if whole else "a number"
        raise self._refusal(value, f"{noun} from {self.low:g} to {self.high:g}")

    def _refusal(self, value: object, wanted: str) -> SmaltiError:
        return SmaltiError(f"{self.name} must be {wanted}, not {value!r:.40}.")


def option(default: T, label: str, help: str, **details: Any) -> T:
    """Declare a field of an `Options` class. `details` are the further fields of `Spec`."""
    return field(default=default, metadata={"label": label, "help": help, **details})


@dataclass(frozen=True)
class Options:
    """Base of every set of options. An instance is always valid."""

    def __post_init__(self) -> None:
        for spec in self.specs():
            object.__setattr__(self, spec.name, spec.check(getattr(self, spec.name)))

    @classmethod
    def specs(cls) -> list[Spec]:
        """The options in the order of their declaration."""
        return list(_specs_of(cast(Any, cls)))

    @classmethod
    def describe(cls) -> list[dict[str, Any]]:
        """The options as JSON values, for the page."""
        return [{**asdict(spec), "kind": spec.kind} for spec in cls.specs()]

    def changed(self, values: Mapping[str, Any]) -> Self:
        """A copy with `values` set."""
        known = [each.name for each in fields(self)]
        for name in values:
            if name not in known:
                raise SmaltiError(f"There is no option {name!r:.40}. Use {', '.join(known)}.")
        return replace(self, **values)


@cache
def _specs_of(kind: Any) -> tuple[Spec, ...]:
    declared: Any = fields(kind)
    return tuple(Spec(each.name, each.default, **each.metadata) for each in declared)
