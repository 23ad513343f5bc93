"""Telling the subject from its background."""

from collections.abc import Sequence

import numpy as np

from smalti.errors import SmaltiError
from smalti.focus.exposure import flatten
from smalti.focus.faces import Face
from smalti.focus.ground import cut_from_ground
from smalti.focus.people import cut_people
from smalti.imaging.arrays import Bytes, Picture
from smalti.imaging.resample import resize
from smalti.steps import Steps

_MASK_SIDE = 512  # pixels
_CUT_OUT_SHARE = 0.5  # a picture with this much of its border transparent is cut out already


def find_subject(picture: Picture, faces: Sequence[Face]) -> Steps[Bytes]:
    """A mask over the whole picture, (rows, columns): 255 on the subject, 0 on the background."""
    image = flatten(picture, _MASK_SIDE)
    yield
    alpha = picture[..., 3]
    border = np.concatenate([alpha[0], alpha[-1], alpha[:, 0], alpha[:, -1]])
    if np.mean(border < 128) >= _CUT_OUT_SHARE:
        return np.where(resize(picture, *image.size)[..., 3], np.uint8(255), np.uint8(0))
    cover = (yield from cut_people(image, faces)) if faces else None
    if cover is None:
        cover = yield from cut_from_ground(image)
    if cover is None:
        raise SmaltiError(
            "This picture shows neither a person nor a subject on a plain ground. "
            "Remove its background with the studio's brush."
        )
    return np.asarray(np.rint(cover * 255), np.uint8)
