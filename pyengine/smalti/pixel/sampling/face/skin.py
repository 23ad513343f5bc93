"""Skin: one ramp of calm tones."""

import numpy as np

from smalti.focus import mesh as parts
from smalti.focus.mesh import Points
from smalti.imaging.arrays import Floats, Mask
from smalti.imaging.filters import block_means, closing, enlarge, gaussian_blur, neighbors
from smalti.pixel.sampling.face.canvas import Canvas
from smalti.pixel.sampling.face.closeup import CloseUp
from smalti.pixel.sampling.face.contours import is_bearded

# A sample is half skin when it lies this far from the ramp in a* and b*, or this far below the
# skin around it, as a share of that skin's L*.
_TINT_TOLERANCE, _DEPTH_TOLERANCE = 13.0, 0.35
_BEARD_TOLERANCE = 0.3  # of the skin's chroma: below the nose, what is this much greyer is hair
_INKED_TOLERANCE = 2.5  # times those, on the lit cheeks of line art
_WARM = 10.0  # chroma from which skin can be told by its hue
_BLURS = 0.55, 0.42  # pixels, on a small face and a large one
_FORM = 0.25  # added to the light and shade that model the nose and cheeks
_FILL, _DEEPEST_FILL = 0.6, 18.0  # the share of broad shade that is lit, and its L*
_TONE_STEPS = 6.5, 9.5  # L* between the tones of dark and of light skin
_SHINE = 9.0  # L* above the cheek: a lighter spot would take the colour of teeth or a shirt
_OWN_SHINE = 16.0  # the same, for the light that is not calmed
_SHINE_RADIUS = 0.2  # eye distances
_ROOMY_CALM = 0.2, 0.8, 0.8  # how far L*, a* and b* are calmed, unless the face is bold
_MODELLING, _MODELLED = 0.35, (-14, 8)  # added to the local contrast, within these L*


def calm_skin(canvas: Canvas, close: CloseUp, face: Mask, replaced: list[Points]) -> Floats:
    """Smooth the skin among the samples of `face`, and spread it over the `replaced` outlines.

    Returns how much of each pixel is skin.
    """
    lab, rate, cheek = canvas.lab, canvas.rate, close.skin
    holes = canvas.mask(*replaced)
    holes |= enlarge(block_means(holes.astype(np.float32), rate) > 0.3, rate)
    base, slope = _ramp(close)

    def tint(lightness: Floats) -> Floats:
        return np.asarray(base[:, None, None] + slope[:, None, None] * (lightness - cheek[0]))

    def calm_tint(lightness: Floats) -> Floats:
        """A highlight keeps the skin's tint, or it would take a pale wall's colour. A shadow
        stays warm, or it would look like dirt."""
        own = tint(np.minimum(lightness, cheek[0]))
        least = np.hypot(*base) * np.interp(
            lightness / (cheek[0] + 1), (0.2, 0.75, 1), (0.4, 1.12, 1)
        )
        return np.asarray(own * np.clip(least / (np.hypot(*own) + 1), 1, 1.5))

    def local(values: Floats, weights: Floats, sigma: float) -> Floats:
        """The weighted mean around each pixel. Where there is no weight it looks further."""
        sums = block_means(np.concatenate([values * weights, weights[None]]), rate)
        sums = gaussian_blur(sums, sigma) + 0.02 * gaussian_blur(sums, 0.25 * close.unit)
        return np.asarray((sums[:-1] + 1e-5 * cheek[: len(values), None, None]) / (sums[-1] + 1e-5))

    bare = (face & ~holes).astype(np.float32)
    stray = lab[1:] - tint(lab[0])
    unlike = (stray * stray).sum(axis=0) / _TINT_TOLERANCE**2
    around = enlarge(local(lab[:1], bare / (1 + unlike**3), 0.2 * close.unit)[0], rate)
    unlike += ((around - lab[0]).clip(0) / (_DEPTH_TOLERANCE * around + 1)) ** 2
    unlike += (((cheek[0] - lab[0]) / (0.7 * cheek[0] + 1)).clip(0)) ** 4
    if close.bold and np.hypot(*base) > _WARM:
        # Below the brows, a shadow of the skin's hue is no hair, however deep it is.
        tints = (lab[1] + 1j * lab[2]) / complex(*base) * (cheek[0] + 15) / (lab[0] + 15)
        shade = (abs(np.angle(tints)) < 0.5) & (abs(tints) > 0.6) & (lab[0] > 0.22 * cheek[0])
        unlike *= ~(shade & canvas.mask(close.mesh[parts.JAW]))
    if is_bearded(close):
        greyer = -np.tensordot(base, stray, 1) / (base @ base + 25)
        unlike += (greyer.clip(0) / _BEARD_TOLERANCE) ** 2 * canvas.mask(close.mesh[parts.BEARD])
    elif close.inked:  # on one flat tone, coloured light would be a patch
        lit = canvas.mask(close.mesh[parts.JAW]) & (lab[0] > 0.7 * cheek[0])
        unlike[lit] /= _INKED_TOLERANCE**2
    skin = (bare / (1 + unlike**3)).astype(np.float32)
    # A small pale spot within the skin is its shine. One of another hue is paint or a jewel.
    spot = max(rate, int(_SHINE_RADIUS * close.unit * rate))
    within = closing((255 * np.maximum(skin, holes)).astype(np.int16), spot) / np.float32(255)
    off_hue = abs(base[0] * lab[2] - base[1] * lab[1]) / (np.hypot(*base) + 1)
    skin = np.where((lab[0] > around) & (off_hue < _TINT_TOLERANCE), within * bare, skin)

    # A larger face has room for its folds and the sides of its nose.
    blur = float(np.interp(close.unit, (5, 9), _BLURS))
    lightness = local(lab[:1], skin * np.sqrt(canvas.weights), blur)[0]
    lightness += _FORM * (lightness - local(lab[:1], skin, 0.3 * close.unit)[0])
    # Fill light: in a few pixels, the shaded side would swallow its eye and merge with the hair.
    lightness += _FILL * close.bold * (cheek[0] - block_means(around, rate)).clip(0, _DEEPEST_FILL)
    brightest = np.maximum(around, cheek[0])
    lightness = np.minimum(lightness, block_means(brightest, rate) + _SHINE)
    lightness = _in_tones(lightness, block_means(skin, rate), float(cheek[0]))
    calm = enlarge(np.concatenate([lightness[None], calm_tint(lightness)]).astype(np.float32), rate)
    # Its own light and shade are the likeness, so a face with room for them has them deepened.
    if not close.bold:
        own = np.where(skin > 0.5, np.minimum(lab[0], brightest + _OWN_SHINE), lab[0])
        own += _MODELLING * (own - around).clip(*_MODELLED) * bare
        lab[0] += (own - lab[0]) * canvas.strength
    shares = np.array([1, 1, 1] if close.bold else _ROOMY_CALM, np.float32) * canvas.strength
    amounts = np.where(holes & face, np.float32(1), skin * shares[:, None, None])
    lab += (calm - lab) * amounts
    canvas.weights += (1 - canvas.weights) * amounts[0]
    return block_means(np.maximum(skin, holes & face), rate)


def _in_tones(lightness: Floats, skin: Floats, cheek: float) -> Floats:
    """Round to even steps, placed so that as much skin as can be lies in the middle of one."""
    step = float(np.interp(cheek, (25, 70), _TONE_STEPS))
    phase = np.angle((skin * np.exp(2j * np.pi * lightness / step)).sum()) / (2 * np.pi)
    tones = np.rint(lightness / step - phase)
    sides = np.stack(neighbors(tones)[::2])
    tones = tones.clip(sides.min(axis=0), sides.max(axis=0))  # a lone pixel is no shape
    return np.asarray((tones + phase) * step, np.float32)


def _ramp(close: CloseUp) -> tuple[Floats, Floats]:
    """This skin's a* and b* at the cheek's L*, and how they change with L*."""
    colors = close.inside(close.mesh[parts.OVAL])[:, ::3] - close.skin[:, None]
    weights = 1 / (1 + ((colors[1:] ** 2).sum(axis=0) / _TINT_TOLERANCE**2) ** 2)
    terms = np.stack([np.ones_like(weights), colors[0]])
    offset, slope = np.linalg.solve(
        (terms * weights) @ terms.T + np.eye(2), (terms * weights) @ colors[1:].T
    )
    return close.skin[1:] + offset, slope
