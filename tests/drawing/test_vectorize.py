"""Drawings through the library, the studio and the command."""

import io
import zipfile
from dataclasses import asdict
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import smalti
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.exports import export
from smalti.studio.opening import open_document
from smalti.studio.project import read_project, write_project
from smalti.studio.session import Session
from smalti.studio.styles import new_document
from tests.drawing.pictures import ASTRONAUT, SAMPLE, TESTS, head


@pytest.fixture(scope="module")
def drawing():
    return smalti.vectorize(head(), focus=False)


def grey(image):
    return np.asarray(image.convert("L"), float)


def test_a_portrait_fits_in_3_kb_and_looks_like_its_photo():
    drawing = smalti.vectorize(ASTRONAUT)
    assert len(drawing.to_bytes()) <= 3000
    photo, picture = (
        grey(each.resize((512, 512))) for each in (Image.open(ASTRONAUT), drawing.to_image())
    )
    assert np.corrcoef(photo.ravel(), picture.ravel())[0, 1] > 0.9
    for x in (204, 247):  # her eyes, and the cheeks below them
        assert picture[96:108, x - 6 : x + 6].min() < 60
        assert picture[114:124, x - 6 : x + 6].max() > 200


def test_the_file_alone_gives_the_same_picture(drawing):
    again = smalti.load(drawing.to_bytes())
    assert again.to_bytes() == drawing.to_bytes()
    assert again.to_image(2.5).tobytes() == drawing.to_image(2.5).tobytes()


def test_the_sample_of_version_1_draws_as_it_did():
    expected = grey(Image.open(TESTS / "samples" / "drawing-v1.png"))
    assert np.abs(grey(smalti.load(SAMPLE).to_image(2)) - expected).mean() < 0.2


def test_the_project_of_version_1_opens_whole():
    path = TESTS / "samples" / "drawing-v1.smalti"
    drawing = smalti.load(path)
    with zipfile.ZipFile(path) as archive:
        assert drawing.to_bytes() == archive.read("drawing/drawing.smv")
    state, document = drawing._state, drawing._document
    assert asdict(state.options) == {
        "detail": 0.8,
        "edge_strength": 0.5,
        "flow": 0.3,
        "softness": 0.6,
        "budget": 0.9,
        "focus": False,
        "ink": "1b2a55",
        "paper": "fdf3dc",
    }
    assert state.tones == state.levels.points == (0.25, 0.55, 0.8)
    assert sum(state.levels.histogram) == pytest.approx(1, abs=0.001)
    assert (document.source.size, list(document.layers)) == ((80, 80), ["importance"])
    assert len(drawing.iterate(budget=0).to_bytes()) > 900  # the photo is there too


def test_a_thin_border_is_not_drawn():
    scan = np.pad(np.tile(np.uint8([60, 250]).repeat(49), (88, 1)), 1, constant_values=0)
    assert grey(smalti.vectorize(scan, focus=False).to_image(3))[:, 180:].min() > 200


@pytest.mark.parametrize("budget", [0.2, 0.35, 0.5])
def test_a_budget_is_met_and_mostly_used(drawing, budget):
    assert len(drawing.to_bytes()) > 1000 * budget
    assert 700 * budget < len(drawing.iterate(budget=budget).to_bytes()) <= 1000 * budget


def test_a_loose_budget_changes_nothing(drawing):
    assert drawing.iterate(budget=20).to_bytes() == drawing.to_bytes()


@pytest.mark.parametrize(("name", "sign"), [("detail", 1), ("edge_strength", 1), ("flow", -1)])
def test_settings_move_the_size_as_they_say(drawing, name, sign):
    low, high = (len(drawing.iterate(**{name: value}).to_bytes()) for value in (0, 1))
    assert sign * (high - low) > 0.1 * low


def test_softness_shades_between_the_tones(drawing):
    flat, soft = (
        np.isin(grey(drawing.iterate(softness=value).to_image(6)), drawing.palette[:, 0]).mean()
        for value in (0, 1)
    )
    assert flat > 0.93
    assert soft < 0.6


def test_painted_importance_keeps_detail():
    mask = np.tile(np.arange(160) < 80, (80, 1))
    twins = smalti.vectorize(np.hstack([head(), head()]), importance=mask, focus=False)
    shapes = twins._state.drawing.shapes
    assert (shapes.points[:, 0] < shapes.width / 2).mean() > 0.7


def test_colours_are_exact_and_move_no_curve(drawing):
    duotone = drawing.iterate(ink="#102080", paper="FFE")
    assert duotone.to_bytes()[27:-4] == drawing.to_bytes()[27:-4]
    colors = {color for _, color in duotone.to_image(3).getcolors()}
    assert {(16, 32, 128), (255, 255, 238)} <= colors


def test_tone_points_darken_and_can_be_automatic_again(drawing):
    dark = drawing.iterate(tones=(0.7, 0.8, 0.9))
    assert grey(dark.to_image()).mean() < grey(drawing.to_image()).mean() - 30
    assert dark.iterate(tones=None).to_bytes() == drawing.to_bytes()


def test_transparent_becomes_paper():
    picture = np.zeros((60, 60, 4), np.uint8)
    picture[20:40, 20:40, 3] = 255
    image = smalti.vectorize(picture).to_image()
    assert (image.getpixel((5, 5)), image.getpixel((30, 30))) == ((247,) * 3, (28,) * 3)


@pytest.mark.parametrize("shape", [(1, 1), (1, 300), (5000, 2), (3, 3)])
def test_any_shape_of_picture_works(shape, tmp_path):
    drawing = smalti.vectorize(np.random.default_rng(0).random(shape), budget=0.2)
    assert smalti.load(drawing.to_bytes()).to_image().size == shape[::-1]
    drawing.save(tmp_path / "a.svg", soft=True)
    assert ElementTree.parse(tmp_path / "a.svg").getroot().get("height") == str(shape[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tones": (0.5, 0.4, 0.9)}, "tones must be three numbers"),
        ({"tones": "abc"}, "tones must be three numbers"),
        ({"ink": "blue"}, "not a colour"),
        ({"budget": 0.05}, "at least 0.2"),
        ({"detail": 2}, "from 0 to 1"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(smalti.SmaltiError, match=message):
        smalti.vectorize(head(), **options)


def test_bad_exports_leave_no_file(drawing, tmp_path):
    with pytest.raises(smalti.SmaltiError, match="the drawing would pass the limit"):
        drawing.save(tmp_path / "a.png", scale=500)
    with pytest.raises(smalti.SmaltiError, match="Use smv, svg or png"):
        drawing.save(tmp_path / "a.gif")
    assert not list(tmp_path.iterdir())


def started():
    buffer = io.BytesIO()
    Image.fromarray(head()).save(buffer, "PNG")
    return Session(new_document(Source.read(buffer.getvalue(), "head.png"), "drawing"))


def stages_of(session):
    seen = {}
    while session.running:
        if session.update:
            seen[session.update.value.stage] = True
        session.advance()
    return list(seen)


def test_each_stage_shows_and_a_change_reruns_only_what_follows():
    session = started()
    assert stages_of(session) == ["sharpened", "flow", "tones", "shapes", "drawing"]
    for name, arguments, stages in (
        ("options", {"values": {"flow": 0.8}}, ["flow", "tones", "shapes", "drawing"]),
        ("tones", {"points": [0.2, 0.5, 0.7]}, ["tones", "shapes", "drawing"]),
        ("options", {"values": {"ink": "ff0000"}}, []),
    ):
        complete(session.edit(name, arguments))
        assert stages_of(session) == stages


def test_a_project_draws_its_stored_curves():
    session = started()
    complete(session.edit("tones", {"points": [0.2, 0.5, 0.7]}))
    stages_of(session)
    again = Session(read_project(write_project(session.document)))
    assert stages_of(again) == ["shapes", "drawing"]
    before, after = session.document.state, again.document.state
    assert (after.tones, after.levels) == (before.tones, before.levels)
    assert np.array_equal(after.picture, before.picture)


def test_a_run_that_was_stopped_early_still_exports_and_saves():
    session = started()
    while session.update is None:
        session.advance()
    session.stop()
    data = complete(export(session.document, session.cache, "smv", {})).data
    assert data == smalti.vectorize(head()).to_bytes()
    assert smalti.load(write_project(session.document)).to_bytes() == data


def test_a_dropped_file_keeps_its_curves_in_a_project():
    document = complete(open_document({"name": "no extension"}, {"data": SAMPLE.read_bytes()}))
    assert not Session(document).running
    assert smalti.load(write_project(document)).to_bytes() == SAMPLE.read_bytes()


@pytest.mark.native
def test_the_commands(tmp_path, monkeypatch, capsys):
    from smalti.cli import main

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code

    monkeypatch.chdir(tmp_path)
    Image.fromarray(head()).save("in.png")
    flags = "--tones 0.2 0.5 0.8 --ink 000040 --budget 0.7"
    assert run(f"vectorize in.png -o a.smv {flags}") == 0
    assert (tmp_path / "a.smv").stat().st_size <= 700
    for extension, more in (("png", "--scale 2.5"), ("svg", ""), ("svg", "--soft")):
        assert run(f"vectorize in.png -o direct.{extension} {flags} {more}") == 0
        assert run(f"render a.smv -o drawn.{extension} {more}") == 0
        data = (tmp_path / f"drawn.{extension}").read_bytes()
        assert data == (tmp_path / f"direct.{extension}").read_bytes()
        assert (b"feGaussianBlur" in data) == (more == "--soft")
    (tmp_path / "cut.smv").write_bytes(SAMPLE.read_bytes()[:200])
    assert run("render cut.smv -o none.png") == 1
    assert capsys.readouterr().err == "smalti: cut.smv is cut off. Copy or download it again.\n"
    assert not (tmp_path / "none.png").exists()
