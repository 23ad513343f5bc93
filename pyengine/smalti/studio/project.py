"""Documents to and from project files. `docs/project-format.md` describes them."""

import zlib
from dataclasses import asdict, replace

from smalti import limits
from smalti.animation.sheet_grid import SheetGrid
from smalti.focus.faces import Point
from smalti.formats.project import Archive, damaged, read_archive, too_new, write_archive
from smalti.imaging.framing import Box, Framing
from smalti.imaging.layer import LAYER_SIDE, Layer
from smalti.studio.document import LAYERS, Adjustments, Document, Setup, Source, State
from smalti.studio.goals import GOALS, NO_GOAL
from smalti.studio.style import Json
from smalti.studio.styles import STYLES
from smalti.studio.styles.animation.state import AnimationState
from smalti.studio.values import FromNewerRelease, framing_from, options_from, typed, whole

_FAULTS = (ValueError, TypeError, LookupError, AttributeError, OverflowError, zlib.error)
_LARGEST_SIDE = 1 << 27


def write_project(document: Document, with_source: bool = True) -> bytes:
    """An autosave leaves the source out, and keeps it once beside its many versions."""
    states = {name: STYLES[name].pack(state) for name, state in document.states.items()}
    setups = {f"setups/{n}": _packed(*each) for n, each in enumerate(document.setups.items())}
    manifest: Json = {
        "source": _source_json(document.source),
        "style": document.style,
        "framing": asdict(document.framing),
        "adjustments": asdict(document.adjustments),
        "layers": {name: [layer.width, layer.height] for name, layer in document.layers.items()},
        "works": {name: state.manifest for name, state in states.items()},
    }
    if document.eyes:
        manifest["eyes"] = document.eyes
    if document.subject_box:
        manifest["subject_box"] = document.subject_box
    if document.goal or document.setups:
        manifest["goal"] = document.goal
        manifest["setups"] = [each.manifest for each in setups.values()]
    parts = {f"layers/{name}": layer.deflated for name, layer in document.layers.items()}
    for name, state in (states | setups).items():
        parts |= {f"{name}/{part}": data for part, data in state.parts.items()}
    if with_source:
        parts["source"] = document.source.data
    return write_archive(Archive(manifest, parts))


def read_project(data: bytes, name: str = "", source: bytes | None = None) -> Document:
    """Open a project. `source` supplies what an autosave leaves out."""
    archive = read_archive(data, name)
    stored = archive.manifest
    try:
        if (stored["works"].keys() - STYLES.keys()) or (stored["layers"].keys() - set(LAYERS)):
            raise FromNewerRelease
        states = {style: _state(archive, style) for style in stored["works"]}
        if stored["style"] not in states:
            raise KeyError("the chosen style has no state")
        document = Document(
            _source(archive, source),
            stored["style"],
            states,
            _framing(stored["framing"]),
            options_from(Adjustments(), stored["adjustments"]),
            {layer: _layer(archive, layer) for layer in stored["layers"]},
            _eyes(stored.get("eyes", [])),
            _box(stored.get("subject_box")),
            _goal(stored.get("goal", NO_GOAL)),
            dict(_setup(archive, number) for number in range(len(stored.get("setups", [])))),
        )
        animation = states.get("animation")
        if isinstance(animation, AnimationState):
            whole(len(animation.frames.packed), 0, len(document.source.frames))
        return document
    except FromNewerRelease:
        raise too_new(name) from None
    except _FAULTS as error:
        raise damaged(name) from error


def _source_json(source: Source) -> Json:
    stored: Json = {"name": source.name, "size": source.size}
    if source.sheet is not None:
        stored["sheet"] = asdict(source.sheet)
    if source.frame is not None:
        stored["frame"] = source.frame
    return stored


def _source(archive: Archive, data: bytes | None) -> Source:
    stored = archive.manifest["source"]
    source = Source.read(
        archive.parts["source"] if data is None else data, typed(stored["name"], str)
    )
    if "sheet" in stored:
        source = source.cut(options_from(SheetGrid(), stored["sheet"]))
    if "frame" in stored:
        source = source.at(stored["frame"])
    # A picture that came from no file is stored as its working copy, which may be smaller.
    width, height = (whole(side, 1, _LARGEST_SIDE) for side in stored["size"])
    return replace(source, decoded=replace(source.decoded, full_size=(width, height)))


def _framing(stored: Json) -> Framing:
    if (framing := framing_from(stored)).is_padded:
        raise ValueError("the user's crop reaches past the source")
    return framing


def _box(stored: list[float] | None) -> Box | None:
    return (
        None if stored is None else _framing({"crop": stored, "turns": 0, "mirrored": False}).crop
    )


def _eyes(stored: list[list[float]]) -> tuple[Point, ...]:
    whole(len(typed(stored, list)), 0, limits.EYE_MARKS)
    if not all(0 <= x <= 1 and 0 <= y <= 1 for x, y in stored):
        raise ValueError("an eye mark lies outside the picture")
    return tuple((float(x), float(y)) for x, y in stored)


def _goal(stored: object) -> str:
    if (goal := typed(stored, str)) != NO_GOAL and goal not in GOALS:
        raise FromNewerRelease
    return goal


def _packed(goal: str, setup: Setup) -> Archive:
    pixel = None if setup.pixel is None else STYLES["pixel"].pack(setup.pixel)
    manifest = {
        "goal": goal,
        "style": setup.style,
        "crop": setup.crop,
        "remove_background": setup.remove_background,
        "pixel": pixel and pixel.manifest,
    }
    return Archive(manifest, pixel.parts if pixel else {})


def _setup(archive: Archive, number: int) -> tuple[str, Setup]:
    stored, parts = archive.manifest["setups"][number], _parts_in(archive, f"setups/{number}/")
    crop = framing_from({"crop": stored["crop"], "turns": 0, "mirrored": False}).crop
    pixel = stored["pixel"] and STYLES["pixel"].unpack(Archive(stored["pixel"], parts))
    style, cut = STYLES[stored["style"]].name, typed(stored["remove_background"], bool)
    return _goal(stored["goal"]), Setup(style, crop, cut, pixel or None)


def _parts_in(archive: Archive, folder: str) -> dict[str, bytes]:
    return {
        name.removeprefix(folder): data
        for name, data in archive.parts.items()
        if name.startswith(folder)
    }


def _state(archive: Archive, style: str) -> State:
    parts = _parts_in(archive, f"{style}/")
    state: State = STYLES[style].unpack(Archive(archive.manifest["works"][style], parts))
    return state


def _layer(archive: Archive, name: str) -> Layer:
    width, height = (whole(side, 1, LAYER_SIDE) for side in archive.manifest["layers"][name])
    deflated, inflater = archive.parts[f"layers/{name}"], zlib.decompressobj()
    if (
        len(inflater.decompress(deflated, 2 * width * height + 1)) != 2 * width * height
        or not inflater.eof
    ):
        raise ValueError("the layer has the wrong length")
    return Layer(width, height, deflated)
