"""The craft in a project file. See `docs/crafts.md`."""

from dataclasses import asdict

from smalti.crafts.craft import Craft
from smalti.crafts.options import CraftOptions
from smalti.studio.style import Json
from smalti.studio.values import options_from, palette_from, palette_json, typed


def craft_json(craft: Craft) -> Json:
    """The options, the user's own chart, and the colours that they lack in each range."""
    return {
        "options": asdict(craft.options),
        "chart": craft.chart and palette_json(craft.chart),
        "missing": {name: sorted(keys) for name, keys in craft.missing.items()},
    }


def craft_from(stored: Json | None) -> Craft:
    """Undo `craft_json`. A project need not have a craft."""
    if stored is None:
        return Craft()
    chart = None if stored["chart"] is None else palette_from(stored["chart"])
    return Craft(
        options_from(CraftOptions(), stored["options"]), chart, missing_from(stored["missing"])
    )


def missing_from(stored: object) -> dict[str, frozenset[str]]:
    """The keys of the colours that the user lacks, by range."""
    return {
        name: frozenset(typed(key, str) for key in typed(keys, list))
        for name, keys in typed(stored, dict).items()
    }
