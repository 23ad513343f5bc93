import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import smalti
from tests.support.pictures import encoded, scene


@pytest.fixture
def run(tmp_path, run_line):
    (tmp_path / "in.png").write_bytes(encoded(scene()))
    return run_line


def test_every_flag_of_the_contract_reaches_the_library(run, tmp_path):
    (tmp_path / "mask.png").write_bytes(encoded(scene()[..., 0]))
    flags = "--size 24x16 --colors 6 --scale 3 --saturation 1.3 --method abstraction"
    flags += " --importance mask.png"
    flags += (
        " --lock ff0000 --lock #00f --palette NES --save-palette out.hex --plain --dither bayer4"
    )
    assert run(f"pixelate in.png -o out.png {flags}") == (0, "")
    art = smalti.pixelate(
        "in.png", (24, 16), 6, saturation=1.3, importance="mask.png", lock=["ff0000", "0000ff"],
        palette="nes", plain=True, dither="bayer4",
    )  # fmt: skip
    image = Image.open("out.png")
    assert (image.mode, image.size) == ("P", (72, 48))
    assert np.array_equal(image.convert("RGB"), art.to_image(3))
    assert (tmp_path / "out.hex").read_text().split() == [
        bytes(color).hex() for color in art.palette
    ]


def test_a_project_renders_as_it_was_made(run):
    assert (
        run("pixelate in.png -o a.smalti --size 16")[0]
        == run("render a.smalti -o a.gif --scale 2")[0]
        == 0
    )
    assert np.array_equal(
        Image.open("a.gif").convert("RGB"), smalti.pixelate("in.png", 16).to_image(2)
    )
    assert "whole number" in run("render a.smalti -o b.png --scale 1.5")[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in.png -o in.png", "is an input"),
        ("in.png -o out.png --save-palette in.png", "is an input"),
        ("in.png -o out.png --save-palette out.png", "Two outputs"),
        ("in.png -o out.png --save-palette no/p.gpl", "does not exist"),
        ("in.png -o out.png --save-palette p.doc", "palette format"),
        ("missing.png -o out.png", "does not exist"),
        ("in.png -o out.jpg", "Use png"),
        ("in.png -o out.png --size 513", "1 to 512"),
        ("in.png -o out.png --size 4x", "48x32"),
        ("in.png -o out.png --colors 1", "2 to 256"),
        ("in.png -o out.png --saturation nan", "0 to 2"),
        ("in.png -o out.png --scale 999", "at most"),
        ("in.png -o out.png --lock red", "RRGGBB"),
        ("in.png -o out.png --colors 2 --lock 000 --lock 111 --lock 222", "at least 3"),
        ("in.png -o out.png --palette nothing", "pico-8"),
        ("in.png in.png -o out.png", "Name a folder"),
        ("in.png in.png -o out.jpg", "Name a folder"),
        ("in.png -o out.png --format gif", "Drop --format"),
        ("in.png -o out.png --crop-to-face", "No face"),
    ],
)
def test_a_failure_is_one_line_and_leaves_no_file(run, tmp_path, arguments, cause):
    status, message = run(f"pixelate {arguments}")
    assert status != 0
    assert cause in message
    assert message.count("\n") == 1
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "in.png": encoded(scene())
    }


def test_a_final_slash_names_a_new_folder(run):
    assert run("pixelate in.png -o sprites/ --size 8") == (0, "")
    assert Image.open("sprites/in.png").size == (8, 6)


@pytest.mark.slow
def test_one_bad_file_does_not_stop_a_folder(run, tmp_path):
    (tmp_path / "in.jpg").write_bytes(encoded(scene(seed=1), "JPEG"))
    (tmp_path / "bad.png").write_bytes(encoded(scene())[:200])
    (tmp_path / "notes.txt").write_text("not a picture")
    status, message = run("pixelate . -o out --size 8 --format gif")
    assert (status, message.count("\n")) == (1, 1)
    assert "bad.png" in message
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["in-2.gif", "in.gif"]
    assert "is an input" in run("pixelate in.jpg in.png -o . --size 8")[1]


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(run):
    reader, terminal = os.openpty()
    subprocess.run(
        [sys.executable, "-m", "smalti", "pixelate", "in.png", "-o", "o.png"],
        stderr=terminal,
        check=True,
    )
    assert b"100%" in os.read(reader, 1 << 16)
    os.close(reader)
    os.close(terminal)
