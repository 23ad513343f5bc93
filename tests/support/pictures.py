"""Generated pictures, which need nothing native."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFilter


def scene(width=96, height=72, seed=0):
    """Soft coloured shapes on a gradient, with grain: RGB."""
    random = np.random.default_rng(seed)
    y, x = np.mgrid[:height, :width]
    ground = np.dstack([40 + 180 * x / width, 60 + 150 * y / height, 200 - 120 * x / width])
    image = Image.fromarray(ground.astype(np.uint8))
    for _ in range(9):
        left, top = random.integers(0, width), random.integers(0, height)
        size = int(random.integers(2, max(3, min(width, height) // 2)))
        color = tuple(random.integers(0, 256, 3).tolist())
        ImageDraw.Draw(image).ellipse(
            (left - size // 2, top - size // 2, left + size, top + size), color
        )
    soft = np.asarray(image.filter(ImageFilter.GaussianBlur(0.7)))
    return (soft + random.normal(0, 3, soft.shape)).clip(0, 255).astype(np.uint8)


def encoded(array, format="PNG", **options):
    buffer = io.BytesIO()
    Image.fromarray(np.asarray(array)).save(buffer, format, **options)
    return buffer.getvalue()


def decoded(data, mode="RGBA"):
    return np.asarray(Image.open(io.BytesIO(data)).convert(mode))


def sprite(width=16, height=16, colors=6, seed=0):
    """Pixel art with lone pixels, close shades and a bare corner: RGBA."""
    random = np.random.default_rng(seed)
    palette = np.full((colors, 4), 255, np.uint8)
    palette[:, :3] = random.integers(0, 250, (colors, 3))
    palette[1, :3] = palette[0, :3] + 4
    drawn = palette[random.integers(0, colors, (height, width))]
    drawn[:2, :3] = 0
    return drawn


def enlarged(array, times):
    return array.repeat(times, axis=0).repeat(times, axis=1)


def striped_jpeg(width, height):
    """Black on the left and white on the right. One row of blocks is repeated, for speed."""
    row = np.zeros((16, width, 3), np.uint8)
    row[:, width // 2 :] = 255
    file = io.BytesIO()
    Image.fromarray(row).save(file, "JPEG", restart_marker_rows=1)
    data = file.getvalue()
    frame, scan = data.index(b"\xff\xc0\x00"), data.index(b"\xff\xda\x00\x0c") + 14
    rows = (bytes([0xFF, 0xD0 + n % 8]) + data[scan:-2] for n in range(-(-height // 16) - 1))
    head = data[: frame + 5] + height.to_bytes(2) + data[frame + 7 : -2]
    return head + b"".join(rows) + b"\xff\xd9"
