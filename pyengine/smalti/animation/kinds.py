"""The kinds of several frames, and what each asks of a conversion."""

from dataclasses import dataclass

from smalti.animation.timing import Timing


@dataclass(frozen=True)
class FrameKind:
    """A single frame needs no kind: it is converted as still pixel art."""

    independent: bool  # whether each has its own size, subject and colours
    finds_faces: bool
    thorough: bool  # whether a method runs to its end on each
    steadied: bool = True  # whether each starts from the one before


# Found faces would come and go, and movement hides what more iterations would gain.
ANIMATION = FrameKind(independent=False, finds_faces=False, thorough=False)
SET = FrameKind(independent=True, finds_faces=True, thorough=True)
# An engine shows the frames of a sheet in any order, so none may owe anything to its neighbour.
SHEET = FrameKind(independent=True, finds_faces=False, thorough=True, steadied=False)


def kind_of(timing: Timing) -> FrameKind:
    """The kind of the frames that have this timing."""
    if timing.layout is not None:
        return SHEET
    return SET if timing.is_set else ANIMATION
