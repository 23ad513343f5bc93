"""Files of this package that the page downloads only when they are wanted.

A computation waits for them between two of its steps, so nothing is done twice. An installed
package has them all.
"""

import sys
from pathlib import Path

from smalti.errors import SmaltiError
from smalti.steps import Steps

PACKAGE = Path(__file__).parent
IN_PAGE = sys.platform == "emscripten"
FILES = {  # by the name of their bundle
    "mesh": ("focus/weights/face_landmark.tflite",),
    "people": ("focus/weights/selfie_segmentation.tflite",),
    "pdf": ("formats/pattern/typefaces/symbols.ttf", "formats/pattern/typefaces/text.ttf"),
}

awaited: list[str] = []  # the worker loads these bundles before the next step
failures: dict[str, str] = {}  # why it could not, in the user's words


class NotHereYet(Exception):
    """A computation went on without a pause in which the worker could load its bundle."""


def arrival_of(bundle: str) -> Steps[None]:
    """Wait until a bundle's files can be read."""
    if IN_PAGE and not all((PACKAGE / name).is_file() for name in FILES[bundle]):
        failures.pop(bundle, None)
        awaited.append(bundle)
        yield
        if bundle in awaited:
            raise NotHereYet(bundle)
        if bundle in failures:
            raise SmaltiError(failures.pop(bundle))
