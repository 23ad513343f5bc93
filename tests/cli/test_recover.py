"""`smalti recover`."""

import numpy as np
import pytest
from PIL import Image

from smalti.cli import main
from tests.recovery.copies import enlarged, sprite
from tests.support.pictures import scene

ART = sprite(clear=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(enlarged(ART, 6.4)).save("copy.png")
    Image.fromarray(scene(200, 150)).save("photo.png")
    return tmp_path


def run(capsys, arguments):
    with pytest.raises(SystemExit) as ended:
        main(["recover", *arguments.split()])
    return ended.value.code, capsys.readouterr().err


def test_it_writes_the_sprite_and_its_palette(capsys, folder):
    assert run(capsys, "copy.png -o out.png --save-palette out.hex") == (0, "")
    assert np.array_equal(Image.open("out.png").convert("RGBA"), ART)
    colors = {bytes(pixel[:3]).hex() for pixel in ART.reshape(-1, 4) if pixel[3]}
    assert set((folder / "out.hex").read_text().lower().split()) == colors


def test_size_and_colours_can_be_given(capsys):
    assert run(capsys, "photo.png -o out.png --size 20x12 --colors 3 --scale 2")[0] == 0
    image = Image.open("out.png").convert("RGB")
    assert (image.size, len(image.getcolors())) == ((40, 24), 3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("photo.png -o out.png", "No pixel grid"),
        ("copy.png -o out.png --size 600x2", "1 to 512"),
        ("copy.png -o out.png --size big", "48x32"),
        ("copy.png -o out.png --colors 1", "2 to 256"),
        ("copy.png -o out.xyz", "xyz"),
        ("copy.png -o out.png --save-palette out.png", "Two outputs"),
        ("copy.png -o copy.png", "copy.png"),
        ("missing.png -o out.png", "missing.png"),
    ],
)
def test_a_failure_is_one_line_and_changes_no_file(capsys, folder, arguments, words):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    status, message = run(capsys, arguments)
    assert (status, message.count("\n")) == (1, 1)
    assert words in message
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
