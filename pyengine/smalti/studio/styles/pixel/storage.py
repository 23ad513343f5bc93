"""Pixel art in a project file."""

from dataclasses import asdict

import numpy as np

from smalti import limits
from smalti.crafts.progress import NOT_MADE, Progress
from smalti.formats.project import Archive
from smalti.hardware.machines import MACHINES
from smalti.hardware.screen import Screen
from smalti.imaging.color import Rgb, parse_color, to_hex
from smalti.imaging.grid import Grid
from smalti.imaging.indexed import TRANSPARENT
from smalti.pixel.artwork import FIRST_DISPLACED, Artwork, Displaced, Scope
from smalti.pixel.guidance import PaletteEntry
from smalti.pixel.guidance.pins import CLEAR, FREE, UNTOUCHED, Choice, PinMap, Pins
from smalti.pixel.options import PixelOptions
from smalti.studio import values
from smalti.studio.style import Json
from smalti.studio.styles.pixel.craft_storage import craft_from, craft_json
from smalti.studio.styles.pixel.recovery import recovery_from
from smalti.studio.styles.pixel.sprite import sprite_from
from smalti.studio.styles.pixel.state import PixelState
from smalti.studio.values import array_from, typed, whole

_MOST_CHOICES = np.iinfo(np.int16).max


def pack(state: PixelState) -> Archive:
    """See `docs/project-format.md`."""
    art = pack_artwork(state.art) if state.art else None
    manifest = {
        "options": asdict(state.options),
        "stale": state.stale,
        "stock": state.fixed_palette and values.palette_json(state.fixed_palette),
        "art": art and art.manifest,
        "craft": craft_json(state.craft),
    }
    if state.fixed_palette is not None:
        manifest["extra"] = sorted(map(to_hex, state.extra_colors))
    if state.recovery is not None:
        manifest["recovery"] = asdict(state.recovery)
    if state.sprite is not None:
        manifest["sprite"] = asdict(state.sprite)
    if made := state.progress.made:
        manifest["made"] = [asdict(grid) for grid in made]
    parts = {f"made-{n}": each.astype("<i4").tobytes() for n, each in enumerate(made.values())}
    return Archive(manifest, {**(art.parts if art else {}), **parts})


def unpack(archive: Archive) -> PixelState:
    """Undo `pack`."""
    stored = archive.manifest
    art = None if stored["art"] is None else unpack_artwork(Archive(stored["art"], archive.parts))
    # Work that was stored without a boldness took the nearest colour, and keeps that look.
    defaults = PixelOptions() if stored["stock"] is None else PixelOptions(boldness=0)
    return PixelState(
        values.options_from(defaults, stored["options"]),
        None if stored["stock"] is None else values.palette_from(stored["stock"]),
        art,
        stale=typed(stored["stale"], bool) or art is None,
        extra_colors=_extra_colors(stored, art),
        craft=craft_from(stored.get("craft")),
        recovery=recovery_from(stored.get("recovery")),
        sprite=sprite_from(stored.get("sprite")),
        progress=_progress(archive),
    )


def _progress(archive: Archive) -> Progress:
    made = {}
    for number, grid in enumerate(map(grid_from, archive.manifest.get("made", []))):
        shape = grid.height, grid.width
        made[grid] = array_from(archive.parts[f"made-{number}"], "<i4", shape, NOT_MADE, 0xFFFFFF)
    return Progress(made)


def _extra_colors(stored: Json, art: Artwork | None) -> frozenset[Rgb]:
    """In a file that does not list them, every locked or recoloured entry extends the palette."""
    if "extra" in stored:
        return frozenset(map(parse_color, typed(stored["extra"], list)))
    if art is None or stored["stock"] is None:
        return frozenset()
    locked = {entry.swatch.rgb for entry in art.entries if entry.locked}
    return frozenset(locked | {entry.recolored for entry in art.entries if entry.recolored})


def pack_artwork(art: Artwork) -> Archive:
    """The result and its guidance."""
    manifest = {
        "grid": asdict(art.grid),
        "inks": [entry_json(entry) for entry in art.entries],
        "choices": art.shown_pins.choices,
        "sheets": [asdict(pin_map.grid) for pin_map in art.pins.maps],
        "pending": int(art.pending),
        "refinish": art.refinish,
    }
    if art.displaced:
        manifest["displaced"] = {
            "colors": [{**entry_json(e.entry), "place": e.stand_in} for e in art.displaced],
            "choices": art.pins.choices,
        }
    grids = {"labels": art.labels, "indices": art.indices}
    grids |= {f"pins-{number}": pin_map.marks for number, pin_map in enumerate(art.pins.maps)}
    if art.screen is not None:
        manifest["screen"] = {
            "machine": art.screen.machine.name,
            "subpalettes": art.screen.subpalettes.tolist(),
        }
        grids |= {"attributes": art.screen.attributes, "codes": art.screen.codes}
    parts = {name: array.astype("<i2").tobytes() for name, array in grids.items()}
    parts["shifts"] = art.shifts.tobytes()
    if art.edited is not None:
        parts["edited"] = art.edited.tobytes()
    return Archive(manifest, parts)


def unpack_artwork(archive: Archive) -> Artwork:
    """Undo `pack_artwork`."""
    stored, parts = archive.manifest, archive.parts
    grid = grid_from(stored["grid"])
    shape, last = (grid.height, grid.width), whole(len(stored["inks"]), 0, limits.ART_COLORS) - 1
    own = stored.get("displaced") or {"colors": [], "choices": stored["choices"]}
    displaced = tuple(
        Displaced(entry_from(each), whole(each["place"], 0, last)) for each in own["colors"]
    )
    numbers = {*range(last + 1), *range(FIRST_DISPLACED, FIRST_DISPLACED + len(displaced))}
    whole(len(own["choices"]), 1, _MOST_CHOICES)
    choices = tuple(_choice(places, numbers) for places in own["choices"])
    if choices[0] != FREE or FREE in choices[1:]:
        raise ValueError("the first choice, and no other, must be free")
    maps = []
    for number, map_grid in enumerate(map(grid_from, stored["sheets"])):
        size = map_grid.height, map_grid.width
        marks = array_from(parts[f"pins-{number}"], "<i2", size, UNTOUCHED, len(choices) - 1)
        maps.append(PinMap(map_grid, marks))
    return Artwork(
        grid,
        tuple(map(entry_from, stored["inks"])),
        array_from(parts["labels"], "<i2", shape, TRANSPARENT, last),
        array_from(parts["indices"], "<i2", shape, TRANSPARENT, last),
        array_from(parts["shifts"], "i1", (2, *shape), -128, 127),
        Pins(tuple(maps), choices),
        Scope(stored["pending"]),
        array_from(parts["edited"], "u1", shape, 0, 1) > 0 if "edited" in parts else None,
        typed(stored["refinish"], bool),
        displaced,
        screen=_screen(archive, last) if "screen" in stored else None,
    )


def _screen(archive: Archive, last: int) -> Screen:
    stored, parts = archive.manifest["screen"], archive.parts
    if stored["machine"] not in MACHINES:
        raise values.FromNewerRelease
    machine = MACHINES[stored["machine"]]
    subpalettes = np.array(
        [[whole(place, 0, last) for place in row] for row in stored["subpalettes"]]
    )
    count, (width, height) = machine.subpalettes or len(subpalettes), machine.size
    if subpalettes.shape != (count, machine.slots) or len(parts["indices"]) != len(parts["codes"]):
        raise ValueError("the screen is not the machine's")
    areas = height // machine.area, width // machine.area
    return Screen(
        machine,
        subpalettes,
        array_from(parts["attributes"], "<i2", areas, 0, count - 1),
        array_from(parts["codes"], "<i2", (height, width), 0, machine.slots - 1),
    )


def grid_from(stored: Json) -> Grid:
    """A stored grid, within the limits."""
    width, height = (whole(stored[side], 1, limits.ART_SIDE) for side in ("width", "height"))
    return Grid(values.framing_from(stored["framing"]), width, height)


def entry_json(entry: PaletteEntry) -> Json:
    """A swatch, with its lock and the colour that it is shown in."""
    recolored = entry.recolored and to_hex(entry.recolored)
    return {**values.swatch_json(entry.swatch), "locked": entry.locked, "look": recolored}


def entry_from(stored: Json) -> PaletteEntry:
    """Undo `entry_json`."""
    recolored = None if stored["look"] is None else parse_color(stored["look"])
    return PaletteEntry(values.swatch_from(stored), typed(stored["locked"], bool), recolored)


def _choice(places: list[int], numbers: set[int]) -> Choice:
    choice = tuple(typed(place, int) for place in places)
    if choice != CLEAR and not numbers.issuperset(choice):
        raise ValueError("a pin names a colour that is not there")
    return choice
