"""Opening project files in the library."""

import os
from pathlib import Path
from typing import Any

from smalti import limits
from smalti.errors import SmaltiError
from smalti.formats.drawing import is_smv
from smalti.formats.files import read_file
from smalti.library.animation import Animation
from smalti.library.drawing import Drawing
from smalti.library.inputs import PathLike
from smalti.library.pattern import Pattern
from smalti.library.pixel import PixelArt
from smalti.library.poster import Poster
from smalti.library.result import Result
from smalti.steps import complete
from smalti.studio.cache import DocumentCache
from smalti.studio.project import read_project
from smalti.studio.styles import STYLES
from smalti.studio.styles.drawing.storage import open_smv
from smalti.studio.styles.pixel.state import PixelState

_BY_STYLE: dict[str, type[Result]] = {
    "pixel": PixelArt,
    "poster": Poster,
    "drawing": Drawing,
    "animation": Animation,
}


def load(file: PathLike | bytes) -> Any:
    """Open a `.smalti` project or an `.smv` drawing, given its path or its bytes.

    Returns the `PixelArt`, `Pattern`, `Animation`, `Poster` or `Drawing` that it holds, as it was
    saved and ready for more edits. Raises `SmaltiError` for a damaged file or a newer release's.

    >>> import numpy as np, smalti, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     smalti.pixelate(np.eye(8), size=8).save(f"{folder}/work.smalti")
    ...     smalti.load(f"{folder}/work.smalti")
    <PixelArt 8×8, 2 colours>
    """
    given: object = file
    if isinstance(given, bytes | bytearray | memoryview):
        data, name = bytes(given), ""
    elif isinstance(given, str | os.PathLike):
        data, name = read_file(Path(given), limits.PROJECT_BYTES), Path(given).name
    else:
        raise SmaltiError(f"A {type(file).__name__} cannot be loaded. Give a path or bytes.")
    if is_smv(data, name):
        return Drawing(complete(open_smv(data, name)), DocumentCache())
    document = read_project(data, name)
    crafted = isinstance(document.state, PixelState) and document.state.craft.active
    result = (Pattern if crafted else _BY_STYLE[document.style])(document, DocumentCache())
    finished = STYLES[document.style].has_result(document.state) and not document.state.stale
    return result if finished else result._run()
