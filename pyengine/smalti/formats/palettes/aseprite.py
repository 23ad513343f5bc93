"""The palette of an Aseprite document."""

from smalti.formats.aseprite.parsing import parse
from smalti.formats.files import shown_name
from smalti.formats.palettes.source import PaletteFile
from smalti.formats.pictures.decoded import reporting_damage
from smalti.formats.pictures.kinds import identify
from smalti.imaging.palette import Palette


def read(source: PaletteFile) -> Palette | None:
    kind, subject = identify(source.data, source.name), shown_name(source.name)
    if kind is None or kind.label != "Aseprite":
        return None
    with reporting_damage(subject, kind.label):
        return parse(source.data, subject, 1).palette
