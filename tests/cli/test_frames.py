"""No frame and no output is dropped in silence."""

import json
from pathlib import Path

import numpy as np
import pytest

from smalti.formats.palettes import read_palette, write_palette
from tests.animation.clips import movie, played
from tests.animation.sprites import enlarged, sheet_of, walk
from tests.support import aseprite
from tests.support.pictures import decoded, encoded

FRAMES = walk()


@pytest.fixture
def run(run_line):
    Path("in.png").write_bytes(movie(enlarged(FRAMES, 4), duration=[40, 60, 80, 90], disposal=1))
    Path("sheet.png").write_bytes(encoded(sheet_of(FRAMES, 3, 1, 2)))
    return run_line


def read(name):
    return Path(name).read_bytes()


def test_recover_writes_every_frame_to_every_output(run):
    assert run("recover in.png -o a.gif -o a.webp -o a.aseprite -o a.smalti") == (0, "")
    for name in ("a.gif", "a.webp"):
        frames, durations = played(read(name))
        assert np.array_equal(frames, FRAMES)
        assert durations == [40, 60, 80, 90]
    assert np.array_equal(aseprite.shown(aseprite.parsed(read("a.aseprite"))), FRAMES)
    assert run("render a.smalti -o third.png --frame 3") == (0, "")
    assert np.array_equal(decoded(read("third.png")), FRAMES[2])


@pytest.mark.parametrize(
    ("command", "first", "second"),
    [
        ("pixelate in.png --size 8 --no-focus", "a.gif", "a.webp"),
        ("pixelate in.png sheet.png --size 8 --no-focus --shared-palette", "a.gif", "a.zip"),
        ("posterize sheet.png", "a.svg", "a.png"),
        ("vectorize sheet.png", "a.smv", "a.png"),
        ("palette pico-8", "a.gpl", "a.hex"),
    ],
)
def test_two_outputs_are_what_each_would_be_alone(run, command, first, second):
    assert run(f"{command} -o {first} -o {second}") == (0, "")
    for name in (first, second):
        assert run(f"{command} -o alone-{name}") == (0, "")
        assert read(name) == read(f"alone-{name}")


@pytest.mark.parametrize(
    "command",
    [
        "pixelate --size 8 -o a.svg",
        "posterize -o a.svg",
        "vectorize -o a.svg",
        "pattern --size 8 -o a.csv",
    ],
)
def test_one_frame_is_named_and_can_be_chosen(run, command):
    output = command.split()[-1]
    Path("last.png").write_bytes(encoded(enlarged(FRAMES[3], 4)))
    status, notice = run(f"{command} in.png")
    assert (status, notice.count("\n")) == (0, 1)
    assert "in.png has 4 frames, and the first was taken. Choose one with --frame" in notice
    assert run(f"{command} in.png --frame 4") == (0, "")
    chosen = read(output)
    assert run(f"{command} last.png") == (0, "")
    assert read(output) == chosen


def test_a_still_output_beside_a_moving_one_gets_a_notice(run):
    status, notice = run("recover in.png -o a.gif -o a.svg")
    assert (status, len(played(read("a.gif"))[0])) == (0, 4)
    assert "a.svg holds only the first of 4 frames" in notice


def test_a_sheet_keeps_its_layout_and_size(run):
    line = "pixelate sheet.png --sheet 16x16 --margin 1 --spacing 2 --saturation 1"
    assert run(f"{line} -o a.png -o a.json --atlas phaser") == (0, "")
    assert np.array_equal(decoded(read("a.png")), decoded(read("sheet.png")))
    last = json.loads(read("a.json"))["frames"][3]
    assert (last["filename"], last["frame"]) == ("3", {"x": 1, "y": 19, "w": 16, "h": 16})


def test_a_folders_documents_are_converted_and_its_palettes_are_not(run):
    Path("art").mkdir()
    Path("art/colors.ase").write_bytes(write_palette(read_palette(b"ff8800"), "ase"))
    assert run("recover in.png -o art/hero.ase") == (0, "")
    assert run("pixelate art -o out --size 8 --palette art/hero.ase") == (0, "")
    assert [path.name for path in Path("out").iterdir()] == ["hero.png"]
    assert len(played(read("out/hero.png"))[0]) == 4


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pixelate in.png -o a.png --frame 5", "no frame 5. Use 1 to 4"),
        ("pixelate in.png -o a.png -o a.json --size 8", "Two outputs are both a.png"),
        ("pixelate in.png -o a.png --sheet 8", "frames of its own"),
        ("pixelate in.png -o a.gif --atlas phaser", "for a sprite sheet"),
        ("pixelate sheet.png -o a.png --sheet 99", "No frame of 99×99 fits"),
        ("pixelate sheet.png -o a.png --sheet 1", "600 frames"),
        ("pixelate sheet.png -o a.png --margin 1", "belong to a sheet"),
        ("pixelate in.png -o a.scr --hardware nes", "Set hardware to zx-spectrum"),
        ("pixelate in.png -o a.json --hardware nes", "holds one picture"),
        ("pixelate in.png -o a.gif -o a.tmx", "Write the .gif apart"),
        ("recover in.png -o a.gif -o a.tmx", "Write the .gif apart"),
        ("recover in.png -o a.2bpp", "pixelate --hardware"),
        ("recover in.png -o out/", "needs an extension"),
        ("pixelate in.png sheet.png -o out/ --max-tiles 9 --shared-palette", "Drop --shared"),
        ("recover in.png -o a.gif -o a.xyz", "Cannot save as"),
    ],
)
def test_a_failure_is_one_line_and_leaves_nothing(run, line, message):
    status, error = run(line)
    assert (status, error.count("\n")) == (1, 1)
    assert message in error
    assert sorted(path.name for path in Path().iterdir()) == ["in.png", "sheet.png"]


def test_a_machine_takes_one_frame_and_writes_its_files_beside_the_picture(run):
    status, notice = run("pixelate in.png --hardware game-boy-color -o a.png -o a.2bpp -o a.tmx")
    assert (status, "the first was taken" in notice) == (0, True)
    endings = ["-tiles.png", ".2bpp", ".attrmap", ".pal", ".png", ".tilemap", ".tmx"]
    assert sorted(path.name[1:] for path in Path().glob("a*")) == endings
    assert decoded(read("a.png")).shape == (144, 160, 4)
