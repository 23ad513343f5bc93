"""A face with enough pixels to show its own parts. Drawn ones would only lose the likeness."""

import numpy as np

from smalti.focus import mesh as parts
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import block_means, enlarge
from smalti.pixel.sampling.face import contours
from smalti.pixel.sampling.face.canvas import Canvas
from smalti.pixel.sampling.face.closeup import CloseUp, between, swollen
from smalti.pixel.sampling.face.skin import calm_skin

_MARGIN = 0.05  # eye distances around a part
_DEEPER, _LIGHTER = 0.3, 0.6  # added to the contrast of what is darker than skin, and of whites
_MOST_CHANGE = 9.0  # L*
_CLEAR = 12.0  # CIELAB from the skin, from which a pixel counts as a part
_SAY = 0.5  # in the palette


def retouch(canvas: Canvas, close: CloseUp) -> Floats:
    """Calm the skin around the parts, and set them off. Returns how much of each pixel is skin."""
    mesh, rate, margin = close.mesh, canvas.rate, _MARGIN * close.unit
    lids = zip(parts.UPPER_LIDS, parts.LOWER_LIDS, strict=True)
    openings = [between(mesh[a], mesh[b]) for a, b in (*lids, parts.LIPS[1:3])]
    nose = mesh[parts.NOSE_BASE]
    nose = between(nose - 0.14j * close.across * close.unit, nose)
    outlines = *openings, nose, between(mesh[parts.LIPS[0]], mesh[parts.LIPS[3]])
    own = canvas.mask(*(swollen(each, margin) for each in outlines), *contours.brow_outlines(close))
    skin = calm_skin(canvas, close, canvas.mask(mesh[parts.OVAL]) & ~own, [])

    gaps = block_means(canvas.lab, rate) - close.skin[:, None, None]
    cover, opened = block_means(np.stack([own, canvas.mask(*openings)]).astype(np.float32), rate)
    # Teeth and the whites of eyes may be as dim as the skin, but they are greyer.
    whiteness = (gaps[0] - gaps[1]).clip(0) * opened
    change = _DEEPER * gaps[0].clip(None, 0) * cover + _LIGHTER * whiteness
    canvas.lab[0] += enlarge(change.clip(-_MOST_CHANGE, _MOST_CHANGE), rate)
    canvas.drawn[(cover > 0.5) & (np.linalg.norm(gaps, axis=0) > _CLEAR)] = _SAY
    contours.shade_jaw(canvas, close)
    return np.asarray(skin + cover)
