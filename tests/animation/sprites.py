"""Generated sprites, and sheets of them."""

import numpy as np

COLORS = np.array(
    [
        (0, 0, 0, 0),
        (20, 24, 40, 255),
        (220, 60, 50, 255),
        (250, 220, 150, 255),
        (40, 140, 220, 255),
    ],
    np.uint8,
)


def walk(count=4, width=16, height=16, seed=0):
    """RGBA frames with a clear border. Blue is in the last one alone."""
    random = np.random.default_rng(seed)
    cells = np.zeros((count, height, width), int)
    cells[:, 2:-2, 2:-2] = random.integers(1, 4, (count, height - 4, width - 4))
    cells[-1, 4:7, 4:7] = 4
    return COLORS[cells]


def enlarged(frames, scale):
    return np.asarray(frames).repeat(scale, axis=-3).repeat(scale, axis=-2)


def sheet_of(frames, columns, margin=0, spacing=0):
    count, height, width, _ = np.shape(frames)
    across, down, rows = width + spacing, height + spacing, -(-count // columns)
    rim = 2 * margin - spacing
    sheet = np.zeros((rows * down + rim, columns * across + rim, 4), np.uint8)
    for number, frame in enumerate(frames):
        top, left = margin + number // columns * down, margin + number % columns * across
        sheet[top : top + height, left : left + width] = frame
    return sheet


def pictures(clip):
    """An animation's frames as RGBA."""
    table = np.vstack([np.insert(clip.palette, 3, 255, axis=1), np.zeros(4, np.uint8)])
    return table[np.array(clip.frames)]
