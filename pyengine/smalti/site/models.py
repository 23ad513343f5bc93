"""The small networks of `smalti.focus`. They are fetched at build time, never committed."""

from pathlib import Path

from smalti.site.cache import read_if_present, write_whole
from smalti.site.fetch import Pinned, Release, digest, fetch

WEIGHTS = Path(__file__).parents[1] / "focus" / "weights"

_MEDIAPIPE = Release("mediapipe==0.10.21", platform="manylinux_2_28_x86_64")
_FILES = (
    Pinned(
        _MEDIAPIPE,
        "bbff11cebd1eb27a1e004cae0b0e63ec8c551cbf34a4451148b4908b8db3eca8",
        "mediapipe/modules/face_detection/face_detection_short_range.tflite",
    ),
    Pinned(
        _MEDIAPIPE,
        "9ee168ec7c8f2a16c56fe8e1cfbc514974cbbb7e434051b455635f1bd1462f5c",
        "mediapipe/modules/selfie_segmentation/selfie_segmentation.tflite",
    ),
    Pinned(
        _MEDIAPIPE,
        "1055cb9d4a9ca8b8c688902a3a5194311138ba256bcc94e336d8373a5f30c814",
        "mediapipe/modules/face_landmark/face_landmark.tflite",
    ),
    Pinned(
        _MEDIAPIPE,
        "8707eef0533987efc5b155d64761eeb6e20793f50b9bd1a68dad1cf4719d0ed8",
        "mediapipe-0.10.21.dist-info/LICENSE",
    ),
)


def ensure_models(folder: Path = WEIGHTS) -> None:
    """Put the networks and their licence in `folder`, unless they are there and whole."""
    missing = [
        file for file in _FILES if digest(read_if_present(folder / file.name) or b"") != file.sha256
    ]
    for file, data in fetch(missing).items():
        write_whole(folder / file.name, data)
