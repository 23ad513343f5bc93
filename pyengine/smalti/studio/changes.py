"""The page's requests that change a document: edits, undo, redo and iterating.

Pixels and places in the palette mean something only on one picture, and the engine may have
another by the time that an edit arrives. So an edit carries `seen`: the `grid` and the `colors`
that were on the screen. One that is `replayed` was made before this engine started.
"""

import numpy as np

from smalti.errors import SmaltiError
from smalti.imaging.color import parse_color
from smalti.imaging.grid import Grid
from smalti.steps import Steps
from smalti.studio.edits import EDITS
from smalti.studio.session import Session
from smalti.studio.style import Json
from smalti.studio.styles import STYLES
from smalti.studio.styles.pixel.storage import grid_from

_POINTING = {"place", "places", "points", "box"}  # arguments that name a part of one picture


def apply_change(session: Session, request: Json) -> Steps[None]:
    """Serve a request of the type "edit", "move" or "iterate"."""
    match request["type"]:
        case "edit":
            arguments = yield from _arguments_now(session, request)
            yield from session.edit(request["name"], arguments, request.get("gesture"))
        case "move":
            session.move(request["steps"])
        case "iterate":
            if request.get("replayed"):
                yield from session.finish()
            session.iterate()


def replay(session: Session, requests: list[Json]) -> Steps[list[str]]:
    """Repeat the changes that an autosave lacks. Returns why any of them failed."""
    failures = []
    for request in requests:
        try:
            yield from apply_change(session, {**request, "replayed": True})
        except Exception as error:  # the document must open, whatever its journal holds
            failures.append(str(error) if isinstance(error, SmaltiError) else "It is damaged.")
    return failures


def check_document(request: Json, key: str) -> None:
    """Refuse an edit that points into another document than the one with this key."""
    if request.get("seen", {}).get("key", key) != key and _POINTING & request["arguments"].keys():
        raise SmaltiError("That edit was made on the picture before this one. Make it again.")


def _arguments_now(session: Session, request: Json) -> Steps[Json]:
    """An edit's arguments, in the pixels and places of the picture that the engine has."""
    name, arguments, seen = request["name"], request["arguments"], request.get("seen", {})
    if name in EDITS:  # these are in the source's coordinates
        return dict(arguments)
    replayed, frame = request.get("replayed"), arguments.get("frame", 0)
    names_colors = "place" in arguments or "places" in arguments
    names_pixels = name in ("pin", "fill") and seen.get("grid")
    # A run for each value of a drag would be slow, and only its last value counts.
    if replayed and (names_colors or not request.get("gesture")):
        yield from session.finish()
    if names_pixels and _grid(session, frame) is None:
        yield from session.finish()
    if names_pixels and (grid := _grid(session, frame)):
        arguments = _on_grid(arguments, grid_from(seen["grid"]), grid)
    if replayed and names_colors and seen.get("colors"):
        arguments = _in_palette(arguments, seen["colors"], session)
    return dict(arguments)


def _grid(session: Session, frame: int) -> Grid | None:
    document = session.editable
    return STYLES[document.style].grid(document.state, frame)


def _on_grid(arguments: Json, seen: Grid, grid: Grid) -> Json:
    """Move a pin's cells, or the start of a fill, to the same part of the source."""
    if seen == grid:
        return arguments
    pins = "cells" in arguments
    x, y = np.reshape(arguments["cells"] if pins else (arguments["x"], arguments["y"]), (-1, 2)).T
    rows, columns, inside = seen.cells_in(grid, y, x)
    if not inside.any():
        raise SmaltiError("Those pixels lie outside the new crop. Widen it, then draw again.")
    if not pins:
        return {**arguments, "x": int(columns[0]), "y": int(rows[0])}
    drawn = np.zeros((seen.height, seen.width), bool)
    drawn[y, x] = True
    under_y, under_x, covered = grid.cells_in(seen, *np.indices((grid.height, grid.width)))
    cells = drawn[under_y, under_x] & covered
    cells[rows[inside], columns[inside]] = True  # on a coarser grid, a thin line misses the centres
    return {**arguments, "cells": cells}


def _in_palette(arguments: Json, seen: list[str], session: Session) -> Json:
    """Move each place to the colour that is nearest to the one that the user saw there."""
    document = session.editable
    colors = np.array(STYLES[document.style].palette(document.state).colors, int)

    def moved(place: int) -> int:
        if place not in range(len(seen)) or not len(colors):
            return place  # transparent, or a mistake for the edit to refuse
        distances = np.square(colors - parse_color(seen[place])).sum(axis=1)
        stays = place < len(colors) and distances[place] == distances.min()
        return place if stays else int(distances.argmin())

    if "place" in arguments:
        return {**arguments, "place": moved(arguments["place"])}
    return {**arguments, "places": list(dict.fromkeys(map(moved, arguments["places"])))}
