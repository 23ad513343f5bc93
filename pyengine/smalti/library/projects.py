"""Opening project files in the library."""

from pathlib import Path
from typing import Any

from smalti import limits
from smalti.formats.drawing import is_smv
from smalti.formats.files import read_file
from smalti.frames import complete
from smalti.library.animation import Animation
from smalti.library.drawing import Drawing
from smalti.library.inputs import PathLike
from smalti.library.pattern import Pattern
from smalti.library.pixel import PixelArt
from smalti.library.poster import Poster
from smalti.library.result import Result
from smalti.studio.materials import Materials
from smalti.studio.project import read_project
from smalti.studio.styles import STYLES
from smalti.studio.styles.pixel.work import PixelWork

# By style.
RESULTS: dict[str, type[Result]] = {
    "pixel": PixelArt,
    "poster": Poster,
    "drawing": Drawing,
    "animation": Animation,
}


def load(project: PathLike | bytes) -> Any:
    """Open a `.smalti` project or an `.smv` drawing, and return the result that it holds."""
    if isinstance(project, bytes):
        data, name = project, ""
    else:
        data, name = read_file(Path(project), limits.PROJECT_BYTES), Path(project).name
    if is_smv(data, name):
        from smalti.studio.styles.drawing.storage import open_smv

        return Drawing(complete(open_smv(data, name)), Materials())
    document = read_project(data, name)
    crafted = isinstance(document.work, PixelWork) and document.work.craft.active
    result = (Pattern if crafted else RESULTS[document.style])(document, Materials())
    finished = STYLES[document.style].has_result(document.work) and not document.work.stale
    return result if finished else result._run()
