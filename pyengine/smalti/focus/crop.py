"""Framing faces for an avatar."""

from collections.abc import Sequence

from smalti.errors import SmaltiError
from smalti.focus.faces import Box, Face

# Room around a face's box (brow to chin), in sizes of that box.
_HAIR, _NECK, _EARS = 0.68, 0.27, 0.35
_BYSTANDER = 0.5  # a face narrower than this share of the widest is left out


def face_crop(faces: Sequence[Face], picture_size: tuple[int, int], aspect: float = 1.0) -> Box:
    """Frame the main faces with hair and chin, in fractions of the picture.

    `picture_size` is (width, height); the crop is `aspect` times as wide as high, in pixels.
    """
    if not faces:
        raise SmaltiError("No face was found in this picture. Crop it by hand.")
    width, height = picture_size
    widest = max(face.box[2] - face.box[0] for face in faces)
    boxes = [face.box for face in faces if face.box[2] - face.box[0] >= _BYSTANDER * widest]
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    size = max(widest * width, *((box[3] - box[1]) * height for box in boxes))

    left, right = min(lefts) * width - _EARS * size, max(rights) * width + _EARS * size
    top, bottom = min(tops) * height - _HAIR * size, max(bottoms) * height + _NECK * size
    high = min(max(bottom - top, (right - left) / aspect), height, width / aspect)
    wide = high * aspect
    # Spare height goes mostly to the shoulders; missing height comes mostly out of the hair.
    spare = high - (bottom - top)
    top -= spare * (0.25 if spare > 0 else _HAIR / (_HAIR + _NECK))
    left = max(min((left + right - wide) / 2, width - wide), 0)
    top = max(min(top, height - high), 0)
    return left / width, top / height, min((left + wide) / width, 1), min((top + high) / height, 1)
