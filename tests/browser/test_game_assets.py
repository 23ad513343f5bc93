"""Sprite sheets, Aseprite documents and consoles on the real page, and our sheets in Phaser."""

import io
import shutil
import zipfile
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

import smalti
from tests.animation.clips import movie, played
from tests.animation.sprites import enlarged, sheet_of, walk
from tests.support import aseprite
from tests.support.pictures import decoded, encoded, scene
from tests.support.static_host import StaticHost

PHASER = Path(__file__).parents[2] / "node_modules" / "phaser" / "dist" / "phaser.min.js"
FRAMES = walk()

PLAY_IN_PHASER = """() => new Promise((resolve) => new Phaser.Game({
    type: Phaser.CANVAS, width: 16, height: 16, transparent: true, pixelArt: true, banner: false,
    audio: { noAudio: true },
    scene: {
        preload() { this.load.aseprite("hero", "sheet.png", "sheet.json"); },
        async create() {
            const names = this.anims.createFromAseprite("hero").map(({ key }) => key);
            const sprite = this.add.sprite(8, 8, "hero").play("all");
            const shown = [];
            for (const frame of sprite.anims.currentAnim.frames) {
                sprite.anims.pause(frame);
                await new Promise((drawn) => this.game.events.once("postrender", drawn));
                const { data } = this.game.context.getImageData(0, 0, 16, 16);
                shown.push([frame.duration, [...data]]);
            }
            resolve({ names, shown });
        },
    },
}))"""


def test_a_sheet_is_proposed_cut_and_played_by_phaser(tab, open_empty_context, tmp_path):
    sheet = sheet_of(FRAMES, 2, 1, 2)
    tab.open("hero.png", encoded(sheet)).set("saturation", 1)
    tab.button("Cut it…").click()
    dialog = tab.page.get_by_role("dialog")
    for label, value in {"Frame width": 16, "Frame height": 16, "Margin": 1, "Spacing": 2}.items():
        expect(dialog.get_by_label(label)).to_have_value(str(value))
    tab.click("Cut")
    assert np.array_equal(tab.pixels(), sheet)

    tab.set("fps", 8).button("More exports").click()
    dialog.get_by_label("Frame names").select_option("phaser")
    dialog.get_by_label("Extrude edges").fill("1")
    dialog.get_by_label("Extrude edges").blur()
    (tmp_path / "sheet.png").write_bytes(tab.download("Sprite sheet")[1])
    (tmp_path / "sheet.json").write_bytes(tab.download("Sheet's JSON")[1])
    tab.button("Close").click()
    shutil.copy(PHASER, tmp_path)
    (tmp_path / "index.html").write_text('<!doctype html><script src="phaser.min.js"></script>')
    with StaticHost(tmp_path) as host, open_empty_context() as context:
        game = context.new_page()
        game.goto(host.url)
        found = game.evaluate(PLAY_IN_PHASER)
    durations, pixels = zip(*found["shown"], strict=True)
    assert (found["names"], durations) == (["all", "row-1", "row-2"], (125,) * 4)
    assert np.array_equal(np.reshape(pixels, FRAMES.shape), FRAMES)


def test_an_animation_is_recovered_whole_and_reopens_from_aseprite(tab):
    tab.open("walk.png", movie(enlarged(FRAMES, 6), duration=[40, 60, 80, 90], disposal=1))
    tab.click("Recover it")
    name, document = tab.export("Aseprite")
    assert np.array_equal(aseprite.shown(aseprite.parsed(document)), FRAMES)

    tab.open(name, document).click("Recover").click("Find the grid")
    frames, durations = played(tab.export("Animated WebP")[1])
    assert np.array_equal(frames, FRAMES)
    assert durations == [40, 60, 80, 90]

    tab.choose_style("Poster")
    expect(tab.page.locator("#side")).to_contain_text("This is frame 1 of 4.")
    shown = tab.set("frame", 4).pixels().astype(int)
    posters = [np.asarray(smalti.posterize(frame).to_image().convert("RGBA")) for frame in FRAMES]
    assert np.abs(shown - posters).sum(axis=(1, 2, 3)).argmin() == 3
    tab.choose_style("Pixel art")


def test_a_console_shows_its_tiles_and_broken_pins_and_saves_its_data(tab):
    tab.open("scene.png", encoded(scene(200, 160))).set("hardware", "game-boy").set("max_tiles", 40)
    status = tab.page.get_by_role("group", name="Tiles")
    expect(status).to_contain_text("Game Boy, 160 × 144")
    tiles = tab.pixels().reshape(18, 8, 20, 32).swapaxes(1, 2).reshape(360, -1)
    count = len(np.unique(tiles, axis=0))
    expect(status).to_contain_text(f"{count} of 40 tiles")
    files = zipfile.ZipFile(io.BytesIO(tab.export("Game Boy tiles and map")[1]))
    sizes = {each.filename: each.file_size for each in files.infolist()}
    assert sizes == {"scene.2bpp": 16 * count, "scene.tilemap": 360}

    tab.set("max_tiles", 0).set("hardware", "zx-spectrum").click("Pencil")
    for column, place in enumerate((1, 2, 4)):
        tab.swatch(place).click()
        tab.drag(tab.cell(97 + 2 * column, 100))
    expect(status).to_contain_text("1 pin is crossed out in red")
    name, data = tab.export("Spectrum screen (SCR)")
    assert (name, len(data)) == ("scene.scr", 6912)
    assert decoded(tab.download()[1]).shape == (192, 256, 4)


def test_leaving_a_machine_for_all_frames_is_told(studio):
    studio.set("hardware", "game-boy").open("walk.png", movie(FRAMES, "PNG"))
    studio.click("Convert all frames")
    expect(studio.page.locator("#messages")).to_contain_text("without its limits")
