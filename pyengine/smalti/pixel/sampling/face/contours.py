"""The lesser lines of a face: brows, the base of the nose, a moustache, a beard and the jaw."""

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import block_means, dilate, enlarge, gaussian_blur
from smalti.pixel.sampling.face.canvas import Canvas, Pixel, pixels_along
from smalti.pixel.sampling.face.closeup import CloseUp, band, between, evenly, swollen

_FRINGE = 0.3  # of the skin's L*
_BROW_DEPTH = 14.0  # L* below the skin, at least
_SMALLEST_NOSE = 4.0  # pixels between the eyes
_ROUGH = 0.035  # the median step in L* along a moustache, as a share of the skin's
_LEVEL = 0.2  # the slope under which a moustache is drawn level
_GREYER = 0.25  # the share of the skin's chroma that it lacks
_COLORLESS = 5.0  # chroma
_WHITENED = np.array([1, 0.35, 0.35], np.float32)
_BEARD_BLUR = 0.12  # eye distances
_CHIN_SAY = 0.1  # a chin or its beard counts as drawn, so that a fixed palette keeps it
_JAW_CONTRAST = 14.0  # CIELAB between the face and what lies beside it


def find_brows(close: CloseUp) -> list[tuple[Points, Points]]:
    """The upper and lower edge of both brows, unless a dark fringe hides them.

    One brow without the other would be glaring.
    """
    up, brows = -1j * close.across * close.unit, _brows(close)
    foreheads = (close.strip(top + 0.08 * up, top + 0.2 * up, 3, 12) for top, _ in brows)
    lightest = max(band(each.reshape(3, -1), 0.2, 0.6)[0] for each in foreheads)
    return brows if lightest > _FRINGE * close.skin[0] else []


def _brows(close: CloseUp) -> list[tuple[Points, Points]]:
    edges = zip(parts.BROW_TOPS, parts.BROW_BOTTOMS, strict=True)
    return [(close.mesh[top], close.mesh[bottom]) for top, bottom in edges]


def brow_outline(close: CloseUp, brow: tuple[Points, Points]) -> Points:
    """The area that a drawn brow replaces."""
    return swollen(between(*brow), 0.05 * close.unit)


def brow_outlines(close: CloseUp) -> list[Points]:
    """The same for both brows, whether they show or not."""
    return [brow_outline(close, brow) for brow in _brows(close)]


def draw_brows(canvas: Canvas, close: CloseUp, brows: list[tuple[Points, Points]]) -> None:
    """Draw each as a line, with a row of skin between it and the eye."""
    if not brows:
        return
    colors = np.concatenate([close.strip(*brow, 5, 12).reshape(3, -1) for brow in brows], axis=1)
    color, pixels = band(colors, 0.05, 0.45), []
    eyes = canvas.drawn > 0
    for upper, lower in brows:
        line = canvas.hinted(evenly((upper + lower) / 2, 40)[8:-2])
        # The arch is rounded apart from the height, so that a flat brow is one row.
        middle = np.median(line.imag)
        line = line.real + 1j * (middle // 1 + 0.5 + (line.imag - middle) * 0.8)
        row = pixels_along(line)
        thickness = max(1, int(abs(upper - lower)[1:].mean() + 0.2))
        lift = int(_touches(row, 0, eyes))
        if _touches(row, lift, eyes):
            lift += 1
            if _touches(row, lift, eyes):  # a frame is in the way
                return
        pixels += [(y - lift - step, x) for y, x in row for step in range(thickness)]
    # A brow thinner than its row is paler for it.
    cover = min(1.0, 0.35 + float(np.mean([abs(upper - lower) for upper, lower in brows])))
    color = close.skin + (color - close.skin) * cover
    color[0] = min(color[0], close.skin[0] - _BROW_DEPTH)
    canvas.paint(pixels, color, 0.4)


def _touches(row: list[Pixel], lift: int, drawn: Mask) -> bool:
    return any(
        drawn[max(0, y - lift) : y - lift + 2, max(0, x) : x + 1].any() for y, x in row[1:-1]
    )


def draw_nose(canvas: Canvas, close: CloseUp) -> None:
    """A shadow under the tip, which is all that says nose on a small face."""
    if close.unit < _SMALLEST_NOSE:
        return
    base, up = close.mesh[parts.NOSE_BASE], -1j * close.across * close.unit
    strip = close.strip(base + 0.14 * up, base - 0.02 * up, 8, 16)
    color = band(strip.reshape(3, -1), 0, 0.3)
    depth = (close.skin[0] - strip[0]).clip(0) ** 2 + 1e-3
    height = 0.14 - 0.16 * np.average((np.arange(8) + 0.5) / 8, weights=depth.sum(axis=1))
    middle = complex(canvas.hinted(base[1:-1] + height * up).mean())
    count = max(2, round(float(abs(base[-2] - base[1]))))
    first = round(middle.real - count / 2)
    row = int(middle.imag // 1)
    if canvas.drawn[max(0, row) : row + 2, max(0, first) : first + count].any():
        row -= 1
    pixels = [(row, first + step) for step in range(count)]
    canvas.paint(
        pixels, (color + close.skin) / 2 if count > 3 else color * 0.7 + close.skin * 0.3, 0.2
    )
    if count > 3:
        canvas.paint([pixels[0], pixels[-1]], color, 0.5)


def _upper_lip(close: CloseUp) -> tuple[Points, Points]:
    lip, up = close.mesh[parts.LIPS[0]], -1j * close.across * close.unit
    nose = evenly(close.mesh[parts.NOSE_BASE], len(lip))
    return lip + up * np.minimum(0.2, 0.7 * ((nose - lip) / up).real), lip + 0.02 * up


def _hair_color(close: CloseUp, upper: Points, lower: Points) -> Floats | None:
    """Hair is rougher and greyer than the skin. Shade is neither."""
    strip, skin = close.strip(upper, lower, 6, 32), close.skin
    colors = strip.reshape(3, -1)
    rough = np.median(abs(np.diff(strip[0], axis=1))) > _ROUGH * skin[0]
    color = band(colors, 0.1, 0.6)
    if not rough or np.hypot(*color[1:]) > (1 - _GREYER) * np.hypot(*skin[1:]):
        return None
    if color[0] < 0.85 * skin[0]:
        return band(colors, 0.05, 0.45)
    # In a grey photo all is greyer. Jewellery or shine would pass for white hair.
    return band(colors, 0.5, 0.95) if np.hypot(*skin[1:]) > _COLORLESS else None


def _chin(close: CloseUp) -> tuple[Points, Points]:
    chin = evenly(close.mesh[parts.JAW[7:-7]], len(parts.LIPS[3]))
    return (close.mesh[parts.LIPS[3]] + chin) / 2, chin


def draw_beard(canvas: Canvas, close: CloseUp) -> Mask:
    """Whiten a pale beard, which would pass for skin, and return its pixels.

    On a bold face it has one colour.
    """
    color = _hair_color(close, *_chin(close))
    if color is None or color[0] < 0.85 * close.skin[0]:
        return np.zeros(canvas.drawn.shape, bool)
    area = canvas.mask(swollen(close.mesh[parts.BEARD], 0.15 * close.unit))
    tints = canvas.source[1:]
    hair, skin = (np.hypot(*(tints - each[1:, None, None])) for each in (color, close.skin))
    hairy = (area & (hair < skin) & (canvas.source[0] > 0.55 * color[0])).astype(np.float32)
    cover = gaussian_blur(block_means(hairy, canvas.rate), max(0.8, _BEARD_BLUR * close.unit))
    beard = (cover > 0.5) & (canvas.drawn == 0)
    if close.bold:
        canvas.paint([(y, x) for y, x in np.argwhere(beard).tolist()], color * _WHITENED, 0.2)
    else:
        within = enlarge(beard, canvas.rate)
        canvas.lab[:, within] = (canvas.lab[:, within] + color[:, None]) / 2 * _WHITENED[:, None]
        canvas.drawn[beard] = _CHIN_SAY
    return np.asarray(beard)


def is_bearded(close: CloseUp) -> bool:
    """Whether hair grows above the lips or on the chin."""
    areas = _upper_lip(close), _chin(close)
    return any(_hair_color(close, *area) is not None for area in areas)


def draw_moustache(canvas: Canvas, close: CloseUp) -> None:
    """Fill the pixels above the lip with one colour, if hair grows there."""
    top, lip = _upper_lip(close)
    if (color := _hair_color(close, top, lip)) is None:
        return
    if abs(close.across.imag) < _LEVEL:  # as the mouth is drawn
        top, lip = (each.real + 0.5j * (each.imag + each.imag[::-1]) for each in (top, lip))
    cover = block_means(canvas.mask(between(top, lip)).astype(np.float32), canvas.rate)
    rows = np.arange(len(cover))[:, None]
    most = (rows == cover.argmax(axis=0)) & (cover.sum(axis=0) > 0.4)
    pixels = np.argwhere((most | (cover > 0.5)) & (canvas.drawn < 0.5))
    canvas.paint([(y, x) for y, x in pixels.tolist()], close.as_ink(color), 0.5)


def shade_jaw(canvas: Canvas, close: CloseUp) -> None:
    """Darken the neck or hair beside the face where the two would merge."""
    rate = canvas.rate
    face = block_means(canvas.mask(close.mesh[parts.OVAL]).astype(np.float32), rate) > 0.5
    cells = block_means(canvas.lab, rate)
    line = canvas.line(swollen(evenly(close.mesh[parts.JAW[2:-2]], 120), 0.5))
    rim = face & ~line & dilate(line)
    for y, x in np.argwhere(line & (canvas.drawn == 0)).tolist():
        around = np.s_[max(0, y - 1) : y + 2, max(0, x - 1) : x + 2]
        if not rim[around].any():
            continue
        inner = cells[:, *around][:, rim[around]].mean(axis=1)
        gap = cells[:, y, x] - inner
        tint = float(gap[1:] @ gap[1:])
        if gap @ gap < _JAW_CONTRAST**2:
            wanted = -np.sqrt(_JAW_CONTRAST**2 - tint) * min(1, inner[0] / 60)
            change = min(0, wanted - gap[0]) * canvas.strength
            canvas.lab[0, y * rate : (y + 1) * rate, x * rate : (x + 1) * rate] += change
            canvas.drawn[y, x] = (
                _CHIN_SAY * canvas.strength * (y > close.mesh[parts.LIPS[2]].imag.max())
            )
