"""The craft in a project file. See `docs/project-format.md`."""

from dataclasses import asdict

from smalti.crafts.craft import MOST_QUANTITY, Craft
from smalti.crafts.options import CraftOptions
from smalti.studio.style import Json
from smalti.studio.values import options_from, palette_from, palette_json, typed, whole


def craft_json(craft: Craft) -> Json:
    """The options, the user's own chart, and what they lack and have of each range."""
    return {
        "options": asdict(craft.options),
        "chart": craft.chart and palette_json(craft.chart),
        "missing": {name: sorted(keys) for name, keys in craft.missing.items()},
        "quantities": {name: dict(each) for name, each in craft.quantities.items()},
    }


def craft_from(stored: Json | None) -> Craft:
    """Undo `craft_json`. A project need not have a craft."""
    if stored is None:
        return Craft()
    chart = None if stored["chart"] is None else palette_from(stored["chart"])
    options, missing = options_from(CraftOptions(), stored["options"]), stored["missing"]
    return Craft(
        options, chart, missing_from(missing), quantities_from(stored.get("quantities", {}))
    )


def quantities_from(stored: object) -> dict[str, dict[str, int]]:
    """How many the user has, by range and key."""
    return {
        name: {key: whole(each, 0, MOST_QUANTITY) for key, each in typed(counted, dict).items()}
        for name, counted in typed(stored, dict).items()
    }


def missing_from(stored: object) -> dict[str, frozenset[str]]:
    """The keys of the colours that the user lacks, by range."""
    return {
        name: frozenset(typed(key, str) for key in typed(keys, list))
        for name, keys in typed(stored, dict).items()
    }
