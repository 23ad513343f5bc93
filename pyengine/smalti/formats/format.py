"""What every format that Smalti writes declares about itself."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Writer = TypeVar("Writer")


@dataclass(frozen=True)
class Format(Generic[Writer]):
    """A kind of file. `extension` has no dot."""

    label: str
    extension: str
    media_type: str
    write: Writer
