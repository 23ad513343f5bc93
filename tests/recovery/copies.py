"""Generated sprites, and the ways in which copies of them go wrong."""

import io

import numpy as np
from PIL import Image, ImageFilter

NEAREST = Image.Resampling.NEAREST


def sprite(width=24, height=20, colors=6, seed=0, clear=False):
    """RGBA patches in well parted colours. No row or column equals its neighbour."""
    random = np.random.default_rng(seed)
    cube = np.stack(np.unravel_index(random.permutation(64)[:colors], (4, 4, 4)), axis=1)
    palette = np.column_stack([cube * 70 + random.integers(10, 30, cube.shape), [255] * colors])
    if clear:
        palette[0] = 0
    while True:
        labels = random.integers(0, colors, (height, width))
        for y, x in np.argwhere(random.random((height, width)) < 0.5):
            labels[y, x] = labels[y - 1, x] if random.random() < 0.5 else labels[y, x - 1]
        if np.diff(labels, axis=0).any(axis=1).all() and np.diff(labels, axis=1).any(axis=0).all():
            return palette[labels].astype(np.uint8)


def enlarged(art, scale, kernel=NEAREST):
    """`scale` is one number, or (across, down)."""
    size = np.rint(np.multiply(art.shape[1::-1], scale)).astype(int).tolist()
    return np.asarray(Image.fromarray(art).resize(size, kernel))


def spoiled(picture, blur=1.0, quality=75):
    """Blurred by so many pixels and saved as JPEG: RGBA."""
    image = Image.fromarray(picture).convert("RGB").filter(ImageFilter.GaussianBlur(blur))
    file = io.BytesIO()
    image.save(file, "JPEG", quality=int(quality))
    return np.asarray(Image.open(file).convert("RGBA"))


def drifting(art, scale, seed=0, amount=0.15):
    """Enlarged with cells that swell and shrink by `amount`, and by half of that at random."""
    random = np.random.default_rng(seed)
    for axis in (0, 1):
        count = art.shape[axis]
        wave = np.sin(np.arange(count) * 2 * np.pi / random.uniform(12, 30) + random.uniform(0, 7))
        widths = scale * (1 + amount * (wave + random.uniform(-0.5, 0.5, count)))
        art = art.repeat(np.diff(np.rint(np.cumsum(widths)), prepend=0).astype(int), axis)
    return art


def imitated(art, scale, seed=0):
    """As picture generators draw it: each cell's colour a little off, and lines that wander."""
    random = np.random.default_rng(seed)
    mottled = (art[..., :3] + random.normal(0, 4, art[..., :3].shape)).clip(0, 255)
    picture = drifting(mottled.astype(np.uint8), scale, seed, 0.08)
    y, x = np.indices(picture.shape[:2])
    down, across = (
        np.rint(0.15 * scale * np.sin((one + other / 2) / (2.5 * scale) + random.uniform(0, 7)))
        for one, other in ((x, y), (y, x))
    )
    y, x = (y + down).clip(0, y.max()).astype(int), (x + across).clip(0, x.max()).astype(int)
    return spoiled(picture[y, x], 0.07 * scale, 92)
