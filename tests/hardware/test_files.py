"""Programs that we did not write show our files pixel for pixel."""

import numpy as np
import pytest

import smalti
from smalti.hardware.machines import NES
from tests.hardware import players
from tests.support.pictures import scene

pytestmark = pytest.mark.native

PHOTO = scene(320, 288, 4)
GRAIN = np.random.default_rng(0).integers(-40, 40, (72, 80, 1)).repeat(4, 0).repeat(4, 1)
FILES = {
    "game-boy": (players.game_boy, {"2bpp": 192 * 16, "tilemap": 360}),
    "game-boy-color": (players.game_boy, {"2bpp": None, "tilemap": 360, "attrmap": 360, "pal": 64}),
    "nes": (players.nes, {"chr": 4096, "nam": 1024, "pal": 16}),
    "zx-spectrum": (players.spectrum, {"scr": 6912}),
}


@pytest.mark.parametrize("hardware", FILES)
def test_an_emulator_shows_the_picture(tmp_path, hardware):
    player, lengths = FILES[hardware]
    grainy = (PHOTO + GRAIN).clip(0, 255).astype(np.uint8)
    art = smalti.pixelate(grainy, hardware=hardware, dither="floyd-steinberg", focus=False)
    art.save(tmp_path / "work.smalti")
    (folder := tmp_path / "out").mkdir()
    smalti.load(tmp_path / "work.smalti").save(folder / f"a.{next(iter(lengths))}")
    written = {path.suffix[1:]: path.stat().st_size for path in folder.iterdir()}
    assert written == {name: length or art.tile_count * 16 for name, length in lengths.items()}
    assert hardware != "game-boy-color" or art.tile_count > 256  # so the second bank is in use
    assert np.array_equal(player(folder / "a"), art.to_image())


@pytest.mark.parametrize("hardware", FILES)
def test_it_shows_edits_too(tmp_path, hardware):
    player, lengths = FILES[hardware]
    art = smalti.pixelate(PHOTO, hardware=hardware, max_tiles=60, focus=False)
    art = art.sort_colors("use").pin([(x, 20) for x in range(40)], 1)
    if hardware != "game-boy":
        art = art.recolor(0, "fe0301").delete_color(2)
    art.save(tmp_path / f"a.{next(iter(lengths))}")
    assert np.array_equal(player(tmp_path / "a"), art.to_image())


def test_every_nes_colour_has_the_emulators_number(tmp_path):
    (tmp_path / "a.chr").write_bytes(b"\x50" * 8 + b"\x30" * 8 + bytes(4080))  # columns 0, 1, 2, 3
    (tmp_path / "a.nam").write_bytes(bytes(960) + b"\xe4" * 64)  # sub-palettes 0, 1 above 2, 3
    for start in range(0, len(NES.colors), 12):
        swatches = (NES.colors.swatches * 2)[start : start + 12]
        codes = [int(each.code[1:], 16) for each in swatches]
        (tmp_path / "a.pal").write_bytes(bytes(np.insert(codes, [0, 3, 6, 9], 15).tolist()))
        shown = players.nes(tmp_path / "a")
        found = [shown[y, x + slot] for y in (32, 48) for x in (32, 48) for slot in (1, 2, 3)]
        assert np.array_equal(found, [each.rgb for each in swatches])


@pytest.mark.parametrize(("size", "scale"), [((64, 48), 1), ((45, 30), 3)])
def test_tiled_draws_the_map(tmp_path, size, scale):
    cut_out = np.insert(PHOTO, 3, 255 * (PHOTO[..., 0] > 70), axis=2)
    art = smalti.pixelate(cut_out, size, max_tiles=20, focus=False)
    art.save(tmp_path / "a & b.tmx", scale)
    shown, wanted = players.tiled(tmp_path / "a & b"), np.asarray(art.to_image(scale))
    margins = [(0, -side * scale % (8 * scale)) for side in size[::-1]]
    assert np.array_equal(shown, np.pad(wanted, [*margins, (0, 0)]))
