"""The outline of a painted figure whose own contour is far thinner than a pixel."""

from dataclasses import replace

import numpy as np

from smalti.imaging.filters import pad_edges, walled_in
from smalti.pixel.sampling.linework.detection import INK_LIGHTNESS
from smalti.pixel.sampling.samples import LEAST_COLOR_SIGMA, Samples

_INKED = 0.85  # of the rim: with so much dark, the figure has its outline already
_INK = 0.15  # the darkest share of the rim's samples


def with_outline(samples: Samples) -> Samples:
    """Ink the clear pixels beside the figure. Within it, ink would leave nothing of an arm."""
    figure = samples.opaque
    rim = figure & ~walled_in(pad_edges(figure))
    if not rim.any() or np.mean(samples.means[0][rim] < INK_LIGHTNESS) > _INKED:
        return samples
    outline = ~figure & ~walled_in(pad_edges(~figure))
    colors = samples.lab[:, (samples.weights > 0) & (rim | outline)]
    ink = np.median(colors[:, colors[0] <= np.quantile(colors[0], _INK)], axis=1)
    ink[0] = min(ink[0], INK_LIGHTNESS / 2)
    return replace(
        samples,
        lab=np.where(outline, ink[:, None, None, None, None], samples.lab),
        weights=np.where(outline, samples.taper, samples.weights),
        opaque=figure | outline,
        prior=samples.prior + 2 * outline.astype(np.float32),
        emphasis=np.maximum(samples.emphasis, outline),
        drawn=samples.drawn | outline,
        smoothing=np.where(outline, np.float32(LEAST_COLOR_SIGMA), samples.smoothing),
        source=None,
    )
