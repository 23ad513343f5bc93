"""A recovered sprite is pixel art like any other: it can be edited, framed, undone and stored."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import smalti
from smalti.library.result import encode
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.session import Session
from smalti.studio.styles import new_document, style_of
from tests.recovery.copies import enlarged, spoiled, sprite
from tests.support.pictures import encoded

ART = sprite(clear=True)
COPY = enlarged(ART, 7.5)
SAMPLE = Path(__file__).parents[1] / "samples" / "recovered-v1.smalti"


class Driver:
    def __init__(self, picture=COPY):
        self.session = Session(new_document(Source.read(encoded(picture), "copy.png")))

    def edit(self, name, **arguments):
        complete(self.session.edit(name, arguments))
        while self.session.running:
            self.session.advance()
        return self

    @property
    def state(self):
        return self.session.document.state

    @property
    def pixels(self):
        picture = self.state.result.image.to_picture()
        return picture * (picture[..., 3:] > 0)

    @property
    def lattice(self):
        style, context = style_of(self.session.document, self.session.cache)
        return style.show(context, ["superpixels"]).header["lattice"]


def pixels(art):
    return np.asarray(art.to_image().convert("RGBA"))


def test_a_pin_changes_its_own_pixel_alone():
    art = smalti.recover(COPY)
    other = (art.indices[4, 5] + 1) % len(art.palette)
    pinned = art.pin([(5, 4)], other).iterate()
    assert np.argwhere(pinned.indices != art.indices).tolist() == [[4, 5]]
    assert np.array_equal(pixels(pinned.unpin([(5, 4)]).iterate()), ART)


def test_changing_or_merging_colours_moves_no_pixel():
    art = smalti.recover(COPY)
    swapped = art.set_color(0, "ff00ff").iterate()
    assert np.array_equal(swapped.indices, art.indices)
    assert swapped.palette[0].tolist() == [255, 0, 255]
    merged = art.merge_colors(0, 4).iterate()
    assert np.array_equal(merged.indices == 0, np.isin(art.indices, (0, 4)))


def test_fewer_colours_are_some_of_its_own_and_hold_the_locked():
    art = smalti.recover(COPY)
    fewer = art.lock(2).iterate(colors=3)
    assert len(fewer.palette) == 3
    assert art.palette[2].tolist() in fewer.palette.tolist()
    assert all(color in art.palette.tolist() for color in fewer.palette.tolist())
    assert np.array_equal(pixels(fewer.iterate(colors=16)), ART)


def test_more_colours_than_were_found_can_be_asked_for():
    assert len(smalti.recover(spoiled(enlarged(sprite(), 8)), colors=9).palette) == 9


def test_a_fixed_palette_takes_the_nearest_colours():
    swatches = [{"color": color, "name": "", "code": ""} for color in ("000000", "ffffff")]
    light = sprite(colors=2)[..., 0] == sprite(colors=2)[0, 0, 0]
    driver = Driver(enlarged(np.where(light, 220, 30).astype(np.uint8), 5)).edit("recover")
    driver.edit("use_palette", palette={"name": "", "swatches": swatches})
    assert np.array_equal(driver.pixels[..., 0], light * 255)


def test_turns_flips_and_crops_keep_the_cells():
    driver = Driver().edit("recover").edit("turn", quarters=1).edit("flip", vertically=True)
    turned = np.rot90(ART, -1)[::-1]
    assert np.array_equal(driver.pixels, turned)
    driver.edit("crop", box=(0.26, 0.24, 1, 0.76))
    assert np.array_equal(driver.pixels, turned[6:18, 5:])
    assert driver.lattice["columns"] == pytest.approx(np.arange(5, 21) / 20, abs=0.005)
    assert driver.lattice["rows"] == pytest.approx(np.arange(6, 19) / 24, abs=0.005)
    assert np.array_equal(driver.edit("recover", width=15, height=12).pixels, turned[6:18, 5:])


def test_a_crop_sets_the_art_apart_from_a_screenshot():
    screen = np.random.default_rng(0).integers(0, 256, (300, 400, 4), dtype=np.uint8)
    screen[30:180, 100:280] = COPY
    driver = Driver(screen).edit("crop", box=(0.25, 0.1, 0.7, 0.6)).edit("recover")
    assert np.array_equal(driver.pixels, ART)


def test_the_grid_moves_as_the_user_sees_it_and_by_half_a_cell_at_most():
    driver = Driver().edit("turn", quarters=1).edit("recover")
    before = driver.lattice
    after = driver.edit("move_lattice", right=2, down=0).lattice
    assert after["offset"] == [2, 0]
    assert np.subtract(after["columns"], before["columns"]) == pytest.approx(2 / 150)
    assert after["rows"] == pytest.approx(before["rows"])
    assert driver.edit("move_lattice", right=0, down=-99).lattice["offset"] == [0, -3.75]


def test_converting_returns_with_its_settings_and_undo_brings_recovery_back():
    driver = Driver().edit("options", values={"size": 40, "colors": 12})
    converted = driver.pixels
    assert driver.edit("recover").state.options.colors == 5
    assert np.array_equal(driver.edit("end_recovery").pixels, converted)
    driver.session.move(-1)
    assert np.array_equal(driver.pixels, ART)
    assert driver.edit("options", values={"size": 12}).pixels.shape == (10, 12, 4)


def test_a_pattern_has_one_stitch_for_each_cell_on_any_fabric():
    driver = Driver().edit("recover").edit("craft", values={"craft": "cross-stitch", "unit": "cm"})
    driver.edit("craft", values={"fabric_count": 18})
    assert np.array_equal(driver.pixels[..., 3], ART[..., 3])
    assert all(entry.swatch.code for entry in driver.state.result.entries)


def test_a_project_goes_on_recovering():
    project = encode(smalti.recover(COPY, colors=2), "smalti")
    assert np.array_equal(pixels(smalti.load(project).iterate(colors=5)), ART)


@pytest.mark.native
def test_the_first_version_of_the_project_key_still_opens():
    art = smalti.load(SAMPLE)
    truth = np.asarray(smalti.load(SAMPLE).to_image())
    assert truth.shape == (20, 24, 4)
    assert np.array_equal(pixels(art.iterate(colors=2).iterate(colors=5)), truth)


@pytest.mark.parametrize(
    "damage",
    [
        {"lattice": {"columns": [0.5], "rows": [0, 1]}},
        {"lattice": {"columns": [1, 0], "rows": [0, 1]}},
        {"lattice": {"columns": [0, 1e300], "rows": [0, 1]}},
        {"lattice": {"columns": [[0, 1], [1, 2]], "rows": [0, 1]}},
        {"offset": [0, "left"]},
        {"offset": [0, 50]},
        {"colors_found": 0},
    ],
)
def test_a_damaged_grid_is_refused(damage):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(encode(smalti.recover(COPY), "smalti"))) as whole,
        zipfile.ZipFile(file, "w") as damaged,
    ):
        for name in whole.namelist():
            data = whole.read(name)
            if name.endswith(".json"):
                manifest = json.loads(data)
                manifest["works"]["pixel"]["recovery"].update(damage)
                data = json.dumps(manifest)
            damaged.writestr(name, data)
    with pytest.raises(smalti.SmaltiError, match="damaged"):
        smalti.load(file.getvalue())
