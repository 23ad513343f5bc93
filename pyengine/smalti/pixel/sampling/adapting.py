"""Which mapping a fixed palette gets, given what kind of picture the samples hold."""

from dataclasses import replace

import numpy as np

from smalti.imaging.clustering import nearest
from smalti.imaging.color import rgb_to_lab
from smalti.imaging.filters import dilate
from smalti.imaging.palette import Palette
from smalti.pixel.sampling.edges import to_one_side
from smalti.pixel.sampling.mapping import Subject, best_of, map_colors, map_picture
from smalti.pixel.sampling.mapping.flat import map_flat_colors
from smalti.pixel.sampling.mapping.gamut import Gamut
from smalti.pixel.sampling.samples import (
    LEAST_COLOR_SIGMA,
    USUAL_BOLDNESS,
    Samples,
    SamplingOptions,
)
from smalti.steps import Steps

_CUT_OUT = 0.85  # of the picture is opaque, at most


def adapted(samples: Samples, options: SamplingOptions) -> Steps[Samples]:
    """The samples, moved to the colours that an artist would take for them."""
    if (
        options.fixed_palette is None
        or not options.boldness
        or samples.in_palette
        or not samples.opaque.any()
    ):
        return samples
    colors = rgb_to_lab(np.unique(_without_rivals(options.fixed_palette).colors, axis=0))
    wanted = None if options.steady else samples.means[:, samples.opaque]
    gamut = Gamut.of(np.ascontiguousarray(colors), options.boldness / USUAL_BOLDNESS, wanted)
    if options.match_tones and gamut.hue_choice == 0:
        return samples  # its tones are on the one ramp already
    if options.most_colors and options.most_colors < len(colors) and not options.steady:
        gamut = yield from best_of(
            gamut, samples.means, samples.prior * samples.opaque, options.most_colors
        )
    if samples.flat_colors is not None and not options.steady:
        own = (
            samples.means
            if samples.enhanced
            else samples.lab[:, samples.rate // 2, samples.rate // 2]
        )
        places = yield from nearest(own.reshape(3, -1), samples.flat_colors)
        areas = np.bincount(places[samples.opaque.ravel()], minlength=len(samples.flat_colors))
        shown = map_flat_colors(samples.flat_colors, gamut, areas)
        moved = shown.T[:, places].reshape(own.shape)
        samples = replace(samples, flat_colors=shown)
    elif not samples.enhanced:
        return replace(samples, lab=(yield from map_colors(samples.lab, gamut)))
    elif options.steady:
        moved = yield from map_colors(samples.means, gamut)
    else:
        parts = samples.drawn & dilate(samples.skin > 0)
        # A blend of two things would take the colour of a third.
        sharpening = to_one_side(samples.lab, samples.means, samples.opaque) * gamut.coarseness
        subject = Subject(
            samples.means + sharpening * ~samples.drawn,
            samples.prior * samples.opaque,
            samples.emphasis > 0.3,
            samples.skin > 0.5,
            parts,
            samples.emphasis == 1,
            samples.opaque if _is_cut_out(samples) else samples.figure,
            samples.inked,
        )
        moved = yield from map_picture(subject, gamut, retone=not options.match_tones)
        if not gamut.is_coarse:
            return samples.moved(moved - samples.means)
    lab = np.broadcast_to(moved[:, None, None], samples.lab.shape).copy()
    return replace(
        samples, lab=lab, smoothing=np.full_like(samples.smoothing, LEAST_COLOR_SIGMA), settled=True
    )


def _is_cut_out(samples: Samples) -> bool:
    """Whether all that shows is a person."""
    return bool(samples.figure is None and samples.skin.any() and samples.opaque.mean() < _CUT_OUT)


def _without_rivals(palette: Palette) -> Palette:
    """A measured chart may have greys beyond its own Black or White. Nobody expects those."""
    lab, names = rgb_to_lab(palette.colors), [each.name.lower() for each in palette.swatches]
    beyond = np.zeros(len(lab), bool)
    for name, side in (("black", -1), ("white", 1)):
        if name in names and side * (own := lab[names.index(name)])[0] > side * 50:
            beyond |= (side * (lab[:, 0] - own[0]) > 0) & (np.linalg.norm(lab - own, axis=1) < 5)
    return Palette(
        tuple(each for each, out in zip(palette.swatches, beyond, strict=True) if not out)
    )
