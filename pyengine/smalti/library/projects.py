"""Opening project files in the library."""

from pathlib import Path
from typing import Any

from smalti import limits
from smalti.formats.files import read_file
from smalti.library.inputs import PathLike
from smalti.library.pixel import PixelArt
from smalti.library.poster import Poster
from smalti.library.result import Result
from smalti.studio.materials import Materials
from smalti.studio.project import read_project
from smalti.studio.styles import STYLES

RESULTS: dict[str, type[Result]] = {"pixel": PixelArt, "poster": Poster}  # by style


def load(project: PathLike | bytes) -> Any:
    """Open a `.smalti` project, and return its result as the style's own function would."""
    if isinstance(project, bytes):
        document = read_project(project)
    else:
        document = read_project(read_file(Path(project), limits.PROJECT_BYTES), Path(project).name)
    result = RESULTS[document.style](document, Materials())
    finished = STYLES[document.style].has_result(document.work) and not document.work.stale
    return result if finished else result._run()
