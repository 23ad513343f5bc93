"""All that a conversion reads."""

from dataclasses import dataclass

from smalti.focus.faces import Face, Point
from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.grid import Grid
from smalti.pixel.finish import FinishOptions
from smalti.pixel.methods.method import Method
from smalti.pixel.palette.rules import PaletteRule
from smalti.pixel.sampling.adapting import adapted
from smalti.pixel.sampling.figure import set_off
from smalti.pixel.sampling.samples import Samples, SamplingOptions
from smalti.pixel.sampling.taking import take_samples
from smalti.steps import Steps


@dataclass(frozen=True)
class Settings:
    """What each stage is told."""

    sampling: SamplingOptions
    rule: PaletteRule
    method: Method
    finish: FinishOptions


@dataclass(frozen=True, eq=False)
class Job:
    """The picture, the maps and the faces all cover the view that `grid` frames."""

    picture: Picture
    grid: Grid
    settings: Settings
    importance: Floats | None = None  # any size; 0 to 1, where a half is ordinary
    faces: tuple[Face, ...] = ()
    dither_area: Floats | None = None  # any size; 0 to 1
    eyes: tuple[Point, ...] = ()  # the user's marks
    painted: Mask | None = None  # (height, width): where the user made the importance unusual
    figure: Floats | None = None  # (height, width): how much of each pixel is a person

    def sample(self) -> Steps[Samples]:
        """The first stage. It is apart from the rest, since iterating can use its result again."""
        return (yield from self.steered((yield from self.unsteered())))

    def unsteered(self) -> Steps[Samples]:
        """The samples before importance and the fixed palette have had their say."""
        options = self.settings.sampling
        samples = yield from take_samples(self.picture, self.grid, options, self.faces, self.eyes)
        return samples if self.figure is None else set_off(samples, self.figure)

    def steered(self, samples: Samples) -> Steps[Samples]:
        """Apply the importance and the fixed palette. A stroke needs only this again."""
        return adapted(samples.emphasized(self.importance), self.settings.sampling)
