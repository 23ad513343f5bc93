"""The first impression of a large job keeps to the palette and to the user's guidance."""

import numpy as np
import pytest

import smalti
from smalti.steps import complete
from smalti.studio.session import Session
from tests.support.pictures import scene

FIXED = ["000000", "ff0000", "00ff00", "0000ff", "ffff00", "808080", "ffffff"]


@pytest.mark.parametrize("palette", [None, FIXED], ids=["free", "fixed"])
def test_the_sketch_has_the_pins_and_only_allowed_colours(palette):
    art = smalti.pixelate(scene(), 8, 5, palette=palette, lock="ff0000", focus=False)
    red = art.palette.tolist().index([255, 0, 0])
    session = Session(art.pin([(0, 0)], red)._document)
    complete(session.edit("options", {"values": {"size": 320}}))
    while session.update is None:
        session.advance()

    sketch = session.update.value.art
    assert session.update.stage == "Sketching"
    assert (sketch.image.to_picture()[:40, :40] == (255, 0, 0, 255)).all()
    assert [(each.swatch.rgb, each.locked) for each in sketch.guidance.colors] == [
        ((255, 0, 0), True)
    ]
    assert 2 < len(np.unique(sketch.indices)) <= len(sketch.entries) <= 5
    if palette:
        assert {bytes(each.swatch.rgb).hex() for each in sketch.entries} <= set(palette)
