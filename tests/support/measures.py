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


def _cell_box(face, result):
    left, top, right, bottom = np.multiply(face.box, result.shape[1::-1] * 2)
    return slice(int(top), int(np.ceil(bottom))), slice(int(left), int(np.ceil(right)))


def foreign_pixels(source, result, face):
    """How many pixels of the face are over 20 from every sample within half a cell of their own."""
    height, width = result.shape[:2]
    fine = Image.fromarray(source).resize((4 * width, 4 * height), Image.Resampling.BOX)
    samples = np.pad(rgb2lab(fine), ((2, 2), (2, 2), (0, 0)), "edge")
    around = np.lib.stride_tricks.sliding_window_view(samples, (8, 8), (0, 1))[::4, ::4]
    box = _cell_box(face, result)
    gaps = np.linalg.norm(around[box] - rgb2lab(result)[box][..., None, None], axis=2)
    return int((gaps.min(axis=(2, 3)) > 20).sum())


def _four_around(lightness, point):
    x, y = (
        max(0, round(share * side) - 1)
        for share, side in zip(point, lightness.shape[::-1], strict=True)
    )
    return lightness[y : y + 2, x : x + 2]


def eye_depth(result, eyes, mouth):
    """The cheek's L* less the darkest around the eye, for the weaker eye."""
    lightness = rgb2lab(result)[..., 0]
    down = (np.array(mouth) - np.mean(eyes, axis=0)) / 2
    return min(
        np.median(_four_around(lightness, eye + down)) - _four_around(lightness, eye).min()
        for eye in eyes
    )


def shading(source, result, area=None):
    """How well the result's middle frequencies of lightness follow the source's."""
    bands = [
        ndimage.gaussian_filter(lab[..., 0], 0.6) - ndimage.gaussian_filter(lab[..., 0], 2.5)
        for lab in (averaged(source, result), rgb2lab(result))
    ]
    one, other = (band.ravel() if area is None else band[area] for band in bands)
    return float(np.corrcoef(one, other)[0, 1]) if one.std() and other.std() else 0.0


def _tints(source, result):
    return (lab[..., 1] + 1j * lab[..., 2] for lab in (averaged(source, result), rgb2lab(result)))


def hues_kept(source, result):
    """For each cell of chroma over 15, whether its pixel is over 10 and within 45° of its hue."""
    had, has = _tints(source, result)
    return ((abs(has) > 10) & (abs(np.angle(has * had.conj(), deg=True)) <= 45))[abs(had) > 15]


def greys_kept(source, result):
    """For each cell of chroma under 8, whether its pixel has chroma under 30."""
    had, has = _tints(source, result)
    return (abs(has) < 30)[abs(had) < 8]


def inked_rim(rgba):
    """For each opaque pixel that touches a transparent one, whether its L* is under 35."""
    opaque = rgba[..., 3] > 0
    rim = opaque & ndimage.binary_dilation(~opaque)
    return rgb2lab(rgba[..., :3])[..., 0][rim] < 35
