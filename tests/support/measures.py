"""Measures of pixel art, by scikit-image and SciPy. Pictures are RGB arrays."""

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.color import deltaE_ciede2000, rgb2lab

SMOOTH = 6.0  # an area is smooth if L*, a* and b* each vary less than this over 3×3 pixels


def colors_of(art):
    return np.asarray(art.to_image().convert("RGB"))


def averaged(source, result):
    """The source in CIELAB, area-averaged to the result's size."""
    return rgb2lab(
        Image.fromarray(np.asarray(source)).resize(result.shape[1::-1], Image.Resampling.BOX)
    )


def squared_error(result, truth):
    return float(((rgb2lab(result) - rgb2lab(truth)) ** 2).sum(axis=-1).mean())


def ciede2000(source, result):
    return deltaE_ciede2000(averaged(source, result), rgb2lab(result))


def isolated(result):
    """Pixels whose colour none of their eight neighbours has."""
    packed = np.pad(result.astype(np.int32) @ [1 << 16, 1 << 8, 1], 1, constant_values=-1)
    windows = np.lib.stride_tricks.sliding_window_view(packed, (3, 3))
    return (windows == packed[1:-1, 1:-1, None, None]).sum(axis=(2, 3)) == 1


def smooth_area(source, result):
    lab = averaged(source, result)
    spread = ndimage.maximum_filter(lab, (3, 3, 1)) - ndimage.minimum_filter(lab, (3, 3, 1))
    return spread.max(axis=-1) < SMOOTH


def near(picture, point, radius):
    """The CIELAB of the pixels within `radius` pixels of a point given as fractions."""
    rows, columns = np.indices(picture.shape[:2]) + 0.5
    distance = np.hypot(columns - point[0] * picture.shape[1], rows - point[1] * picture.shape[0])
    return rgb2lab(picture[distance <= max(radius, distance.min())])


def eye_distance(picture, eyes):
    return float(np.hypot(*(np.subtract(*eyes) * picture.shape[1::-1])))


def cheek(picture, eyes, mouth):
    """The median CIELAB halfway from the eyes down to the mouth."""
    down = (np.array(mouth) - np.mean(eyes, axis=0)) / 2
    radius = 0.2 * eye_distance(picture, eyes)
    return np.median(np.concatenate([near(picture, eye + down, radius) for eye in eyes]), axis=0)


def eye_contrasts(picture, eyes, mouth):
    """How many L* the darkest pixel of each eye lies below the cheek."""
    radius = max(1.1, 0.2 * eye_distance(picture, eyes))
    return [cheek(picture, eyes, mouth)[0] - near(picture, eye, radius)[:, 0].min() for eye in eyes]
