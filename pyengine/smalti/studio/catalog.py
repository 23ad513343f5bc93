"""What the page needs to draw its controls before Python has started."""

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid
from smalti.formats.palettes import PALETTE_FORMATS
from smalti.formats.pictures import PICTURE_EXTENSIONS
from smalti.studio.document import Adjustments
from smalti.studio.goal_edits import describe_goals
from smalti.studio.style import Json
from smalti.studio.styles import STYLES


def catalog() -> Json:
    """The build writes this out as `options.json`."""
    return {
        "styles": {
            name: {"label": style.label, **style.describe()} for name, style in STYLES.items()
        },
        "goals": describe_goals(),
        "adjustments": Adjustments.describe(),
        "sheetGrid": SheetGrid.describe(),
        "paletteFormats": {key: each.label for key, each in PALETTE_FORMATS.items()},
        "pictureExtensions": sorted(PICTURE_EXTENSIONS),
        "limits": {name: value for name, value in vars(limits).items() if name.isupper()},
    }
