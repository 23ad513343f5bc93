"""What styles derive from the shared part of a document. The latest of each kind is remembered."""

from dataclasses import replace

import numpy as np

from smalti.focus import Focus, find_focus
from smalti.focus.faces import Face
from smalti.focus.people import glance_at_people
from smalti.focus.subject import corrected, find_subject
from smalti.imaging.adjust import adjust
from smalti.imaging.arrays import Floats, Mask, Picture
from smalti.imaging.boxes import box_around
from smalti.imaging.framing import WHOLE, Box, Framing
from smalti.imaging.grid import Grid
from smalti.imaging.resample import fit, is_opaque, resize_map
from smalti.stages import StageCache
from smalti.steps import Steps
from smalti.studio.document import Document
from smalti.studio.source import Source

ORDINARY = 0.5  # the importance of what is neither painted nor found
FACE_IMPORTANCE = 0.3  # added at most by a face, which leaves the brush room to add more
SALIENT_IMPORTANCE = 0.26  # saliency is a weaker guess
_TRIMMED_FRAMES = 8
_MAP_SIDE = 512


class DocumentCache(StageCache):
    """A cache. Nothing here is stored, since the document decides it all."""

    def __init__(self) -> None:
        super().__init__()
        self.shown_frame = 0  # of an animation. It decides what is shown, and no edit reads it

    def knows_focus(self, document: Document) -> bool:
        """Whether `focus` would answer at once."""
        return self.has("focus", _focus_key(document))

    def focus(self, document: Document) -> Steps[Focus]:
        """Faces and importance in the source's coordinates, found the way up that it is turned."""

        def find() -> Steps[Focus]:
            upright = _upright(document)
            found = yield from find_focus(upright.apply(document.source.picture))
            faces = tuple(face.moved(upright.to_source) for face in found.faces)
            return Focus(faces, upright.unorient(found.importance))

        return (yield from self.cached("focus", _focus_key(document), find))

    def faces(self, document: Document, framing: Framing) -> Steps[tuple[Face, ...]]:
        """The faces in the coordinates of a view."""
        focus = yield from self.focus(document)
        return tuple(face.moved(framing.to_view) for face in focus.faces)

    def figure(self, document: Document, grid: Grid) -> Steps[Floats | None]:
        """How much of each pixel is a person. None if they are cut out, or not made out."""

        def find() -> Steps[Floats | None]:
            upright = _upright(document)
            faces = yield from self.faces(document, upright)
            cover = yield from glance_at_people(upright.apply(document.source.picture), faces)
            return None if cover is None else upright.unorient(cover)

        if document.adjustments.remove_background:
            return None
        cover = yield from self.cached("figure", _focus_key(document), find)
        return None if cover is None else grid.framing.view_of_map(cover, grid.width, grid.height)

    def importance(self, document: Document, automatic: bool) -> Steps[Floats | None]:
        """The painted map over the found one, covering the source. None if all is ordinary."""
        layer = document.layers.get("importance")

        def make() -> Steps[Floats | None]:
            if not automatic:
                return layer.over(ORDINARY) if layer else None
            focus = yield from self.focus(document)
            gain = FACE_IMPORTANCE if focus.faces else SALIENT_IMPORTANCE
            found = ORDINARY + gain * focus.importance
            return layer.over(found) if layer else found

        key = layer, automatic and _focus_key(document)
        return (yield from self.cached("importance", key, make))

    def find_subject(self, document: Document) -> Steps[Floats]:
        """The subject before any painting, found the way up that the source is turned."""
        upright = _upright(document)
        faces = yield from self.faces(document, upright)
        box = document.subject_box and upright.box_to_view(document.subject_box)
        mask = yield from find_subject(upright.apply(document.source.picture), faces, box)
        return upright.unorient(mask).astype(np.float32) / 255

    def found_subject(self, document: Document) -> Steps[Floats]:
        """The same, remembered."""
        key = _focus_key(document), document.subject_box
        return self.cached("subject", key, lambda: self.find_subject(document))

    def subject(self, document: Document) -> Steps[Floats | None]:
        """How much of each part of the source is kept, 0 to 1. None if all of it is."""
        found, removing = None, document.adjustments.remove_background
        if removing:
            found = yield from self.found_subject(document)
        if hints := document.layers.get("hints"):
            first = np.ones((1, 1), np.float32) if found is None else found
            box = document.subject_box if removing else None
            found = yield from self.cached(
                "hinted subject",
                (_focus_key(document), box, removing, hints),
                lambda: corrected(document.source.picture, first, 2 * hints.over(0.5) - 1, box),
            )
        if layer := document.layers.get("subject"):
            return layer.over(1.0 if found is None else found)
        return found

    def trimmed(self, document: Document) -> Steps[Framing]:
        """The document's framing, narrowed to the subject: in an animation, that of every frame."""

        def find() -> Steps[Framing]:
            source, shown = document.source, (yield from self._subject_in_view(document))
            if source.moves:
                for number, decode in enumerate(source.frames.decoders()):
                    frame = replace(document, source=Source(source.name, decode()))
                    # Finding a subject is slow, and transparency is not.
                    if (
                        not is_opaque(frame.source.picture)
                        or number % (len(source.frames) // _TRIMMED_FRAMES + 1) == 0
                    ):
                        seen = yield from DocumentCache()._subject_in_view(frame)
                        shown = shown | (
                            resize_map(seen.astype(np.float32), *shown.shape[::-1]) > 0
                        )
            if not shown.any():
                return document.framing
            rows, columns = box_around(shown, 0)
            height, width = shown.shape
            box = (
                columns.start / width,
                rows.start / height,
                columns.stop / width,
                rows.stop / height,
            )
            return document.framing.cropped(box)

        return self.cached("trimmed", view_key(document, document.framing), find)

    def _subject_in_view(self, document: Document) -> Steps[Mask]:
        picture, kept = document.source.picture, (yield from self.subject(document))
        if kept is None and is_opaque(picture):
            kept = yield from self.found_subject(document)
        alpha = picture[..., 3] * (1 if kept is None else resize_map(kept, *picture.shape[1::-1]))
        return np.asarray(document.framing.apply(alpha) > alpha.max() / 2)

    def prepare(self, document: Document, picture: Picture) -> Steps[Picture]:
        """Adjust a copy of the source, of any size, and cut out its subject."""
        picture = toned(document, picture)
        yield
        if (kept := (yield from self.subject(document))) is not None:
            picture = picture.copy()
            picture[..., 3] = picture[..., 3] * resize_map(kept, *picture.shape[1::-1]) + 0.5
            yield
        return picture

    def view(self, document: Document, framing: Framing) -> Steps[Picture]:
        """The picture that a style converts."""

        def make() -> Steps[Picture]:
            picture = yield from self.prepare(document, document.source.picture)
            return framing.apply(_cleared_outside(picture, document.framing.crop, framing.crop))

        return (yield from self.cached("view", view_key(document, framing), make))


def _cleared_outside(picture: Picture, crop: Box, view: Box) -> Picture:
    """What the user cropped away must not come back as padding."""
    if np.all(np.multiply(np.subtract(view, crop), (1, 1, -1, -1)) > -1e-9) or crop == WHOLE:
        return picture
    left, top, right, bottom = np.rint(np.multiply(crop, picture.shape[1::-1] * 2)).astype(int)
    cleared = np.zeros_like(picture)
    cleared[top:bottom, left:right] = picture[top:bottom, left:right]
    return cleared


def toned(document: Document, picture: Picture) -> Picture:
    """Apply the document's brightness, contrast and warmth."""
    amounts = document.adjustments
    return adjust(picture, amounts.brightness, amounts.contrast, amounts.warmth)


def view_key(document: Document, framing: Framing) -> object:
    """A value that changes whenever the view does."""
    frames = framing, document.framing.crop
    return document.source, frames, document.adjustments, subject_key(document)


def subject_key(document: Document) -> object:
    """A value that changes whenever the user says more about the subject."""
    return document.layers.get("subject"), document.layers.get("hints"), document.subject_box


def view_of_map(values: Floats, document: Document, framing: Framing) -> Floats:
    """The part of a map of the source that a view shows."""
    size = fit(*framing.view_size(*document.source.size), min(_MAP_SIDE, max(values.shape)))
    return framing.view_of_map(values, *size)


def _upright(document: Document) -> Framing:
    return document.framing.uncropped()


def _focus_key(document: Document) -> object:
    return document.source, _upright(document)
