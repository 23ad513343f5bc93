"""Generated animations whose movement is known."""

import io

import numpy as np
from PIL import Image, ImageDraw

from tests.support.pictures import scene

BALL = (235, 30, 40)


def rolling(ground=None, count=12, noise=0.0, color=BALL, seed=0):
    """A ball crosses a still picture. Returns RGB frames, and where the ball is in each."""
    ground = scene(192, 144) if ground is None else np.asarray(ground)
    height, width = ground.shape[:2]
    random, radius = np.random.default_rng(seed), height / 9
    frames, covered = [], []
    for turn in np.arange(count) / count:
        x, y = width * (0.15 + 0.7 * turn), height * (0.6 + 0.15 * np.sin(6.28 * turn))
        mask = Image.new("1", (width, height))
        ImageDraw.Draw(mask).ellipse((x - radius, y - radius, x + radius, y + radius), 1)
        covered.append(np.asarray(mask))
        frame = np.where(covered[-1][..., None], color, ground)
        frames.append((frame + random.normal(0, noise, frame.shape)).clip(0, 255).astype(np.uint8))
    return frames, covered


def touched(covered, shape):
    """The cells of a result that hold any part of a mask."""
    share = Image.fromarray(covered.astype(np.float32)).resize(shape[::-1], Image.Resampling.BOX)
    return np.asarray(share) > 0


def stillness(results, covered):
    """The share of the cells that the ball is not in which stay, from frame to frame and around."""
    same = total = 0
    for number, cells in enumerate(results):
        still = ~touched(covered[number] | covered[number - 1], cells.shape)
        same, total = same + (cells == results[number - 1])[still].sum(), total + still.sum()
    return same / total


def movie(frames, format="PNG", **options):
    """Written by Pillow."""
    first, *rest = (Image.fromarray(np.asarray(frame)) for frame in frames)
    buffer = io.BytesIO()
    first.save(buffer, format, save_all=True, append_images=rest, **options)
    return buffer.getvalue()


def played(data):
    """Read by Pillow: RGBA frames, with nothing under transparency, and their durations."""
    image, frames, durations = Image.open(io.BytesIO(data)), [], []
    for number in range(image.n_frames):
        image.seek(number)
        rgba = np.asarray(image.convert("RGBA"))
        frames.append(rgba * (rgba[..., 3:] > 0))
        durations.append(round(image.info["duration"]))
    return frames, durations
