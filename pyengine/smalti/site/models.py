"""The small networks of `smalti.focus`. They are fetched at build time, never committed."""

from pathlib import Path

from smalti.site.cache import read_if_present, write_whole
from smalti.site.fetch import Pinned, Release, digest, fetch

WEIGHTS = Path(__file__).parents[1] / "focus" / "weights"

_MEDIAPIPE = Release(
    "mediapipe==0.10.21",
    platforms=("manylinux_2_28_x86_64", "manylinux2014_x86_64"),
    mirror_setting="SMALTI_MODELS",
    other_versions=("0.10.20", "0.10.18", "0.10.14"),
)


def _model(path: str, generation: int, sha256: str) -> Pinned:
    """Google's store keeps each version of a name under its `generation`."""
    name = path.rpartition("/")[2]
    url = f"https://storage.googleapis.com/mediapipe-assets/{name}?generation={generation}"
    return Pinned(_MEDIAPIPE, sha256, f"mediapipe/modules/{path}", url)


_FILES = (
    _model(
        "face_detection/face_detection_short_range.tflite",
        1677044301978921,
        "bbff11cebd1eb27a1e004cae0b0e63ec8c551cbf34a4451148b4908b8db3eca8",
    ),
    _model(
        "selfie_segmentation/selfie_segmentation.tflite",
        1683332563830600,
        "9ee168ec7c8f2a16c56fe8e1cfbc514974cbbb7e434051b455635f1bd1462f5c",
    ),
    _model(
        "face_landmark/face_landmark.tflite",
        1676323214951585,
        "1055cb9d4a9ca8b8c688902a3a5194311138ba256bcc94e336d8373a5f30c814",
    ),
)


def ensure_models(folder: Path = WEIGHTS) -> None:
    """Put the networks in `folder`, unless they are there and whole."""
    missing = [
        file for file in _FILES if digest(read_if_present(folder / file.name) or b"") != file.sha256
    ]
    for file, data in fetch(missing).items():
        write_whole(folder / file.name, data)
