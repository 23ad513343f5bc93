"""The 61 features of a sample: its Lab colour, its 7×7 lightnesses and their 9 orientations."""

from collections.abc import Iterator

import numpy as np

from smalti.imaging.arrays import Floats
from smalti.imaging.filters import pad_edges

WINDOW = 7  # samples a side
ORIENTATIONS = 9
FEATURES = 3 + WINDOW**2 + ORIENTATIONS
_REACH = WINDOW // 2

# The paper gives no scales; these were chosen by eye on portraits and scenery. With larger ones,
# clusters go to edges, whose mean colours are muddy.
CHROMA_SCALE = 1.5  # of a and b: unscaled, skin takes the grey of the wall
NEIGHBOR_SCALE = 0.07  # the 49 lightnesses together then weigh a quarter of the sample's own
HOG_SCALE = 4.0  # ΔE between a flat window and one with a clear direction
HOG_FLOOR = 2.0  # L* per two samples: weaker gradients are noise, and are not scaled up
COLOR_SCALES = np.array([1, CHROMA_SCALE, CHROMA_SCALE], np.float32)
_STRIP_SAMPLES = 1 << 14  # described at once: 4 MB


def describe_strips(lab: Floats) -> Iterator[tuple[int, Floats]]:
    """For strips of `lab` (3, rows, columns): the first sample's flat index, and (61, samples)."""
    _, height, width = lab.shape
    padded = pad_edges(lab[0], _REACH + 1, _REACH + 1)
    rows = max(1, _STRIP_SAMPLES // width)
    for top in range(0, height, rows):
        colors = lab[:, top : top + rows]
        lightness = padded[top : top + rows + WINDOW + 1]
        features = np.empty((FEATURES, *colors.shape[1:]), np.float32)
        features[:3] = colors * COLOR_SCALES[:, None, None]
        scaled = lightness[1:-1, 1:-1] * NEIGHBOR_SCALE
        for place, (y, x) in enumerate(np.ndindex(WINDOW, WINDOW), 3):
            features[place] = scaled[y : y + colors.shape[1], x : x + width]
        features[-ORIENTATIONS:] = oriented_gradients(lightness, HOG_FLOOR) * HOG_SCALE
        yield top * width, features.reshape(FEATURES, -1)


def describe_flat(colors: Floats) -> Floats:
    """The features (count, 61) of areas of one Lab colour each (count, 3)."""
    features = np.zeros((len(colors), FEATURES), np.float32)
    features[:, :3] = colors * COLOR_SCALES
    features[:, 3:-ORIENTATIONS] = colors[:, :1] * NEIGHBOR_SCALE
    return features


def oriented_gradients(lightness: Floats, floor: float) -> Floats:
    """The HOG of every whole window, one cell to a block: (9, rows - 8, columns - 8)."""
    down = lightness[2:, 1:-1] - lightness[:-2, 1:-1]
    right = lightness[1:-1, 2:] - lightness[1:-1, :-2]
    bins = np.floor(np.arctan2(down, right) * (ORIENTATIONS / np.pi) + 1e-5).astype(np.int8)
    strength = np.sqrt(down * down + right * right) * (1 / WINDOW**2)
    votes = (bins % ORIENTATIONS == np.arange(ORIENTATIONS)[:, None, None]) * strength
    rows, columns = (side - WINDOW + 1 for side in strength.shape)
    tall = sum((votes[:, y : y + rows] for y in range(1, WINDOW)), votes[:, :rows])
    cells = sum((tall[..., x : x + columns] for x in range(1, WINDOW)), tall[..., :columns])
    normalized: Floats = cells / np.sqrt((cells * cells).sum(axis=0) + floor**2)
    return normalized
