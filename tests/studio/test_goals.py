"""Goals set a document up, and changing between them loses nothing."""

import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from smalti.errors import SmaltiError
from smalti.formats.project import Archive, read_archive, write_archive
from smalti.imaging.framing import WHOLE
from smalti.steps import complete
from smalti.studio.document import Source
from smalti.studio.goal_edits import goal_in_force
from smalti.studio.goals import GOALS
from smalti.studio.opening import open_document
from smalti.studio.project import read_project, write_project
from smalti.studio.session import Session
from smalti.studio.styles import new_document
from tests.support.pictures import encoded, scene

CROP = (0.25, 0.0, 1.0, 0.5)


def edited(session, name, **arguments):
    complete(session.edit(name, arguments))
    return session.document


def opened(picture=None):
    source = Source.read(encoded(scene() if picture is None else picture), "scene.png")
    session = Session(new_document(source))
    edited(session, "options", values={"size": 20, "colors": 5})
    complete(session.finish())
    return session


def result(session):
    complete(session.finish())
    return session.document.state.result.image.to_picture()


def test_an_avatar_of_no_face_is_the_square_in_the_middle_and_one_step():
    session = opened()
    before = session.document
    left, top, right, bottom = edited(session, "goal", goal="avatar").framing.crop
    assert (left + right, top, bottom) == pytest.approx((1, 0, 1))
    assert result(session).shape == (48, 48, 4)
    session.move(-1)
    assert session.document is before


def test_what_a_goal_did_to_the_picture_does_not_pass_to_the_next():
    picture = np.full((60, 80, 3), 255, np.uint8)
    picture[15:45, 20:50] = 200, 30, 30
    session = opened(picture)
    edited(session, "goal", goal="avatar")
    assert edited(session, "goal", goal="sprite").framing.crop == WHOLE
    assert set(result(session)[..., 3].ravel()) == {0, 255}
    edited(session, "crop", box=CROP)
    document = edited(session, "goal", goal="beads")
    assert (document.framing.crop, document.adjustments.remove_background) == (CROP, False)
    assert result(session)[..., 3].all()
    assert all(entry.swatch.code for entry in session.document.state.result.entries)


def test_each_goal_keeps_its_settings_in_the_project():
    session = opened()
    edited(session, "goal", goal="beads")
    edited(session, "craft", values={"range": "hama"})
    edited(session, "options", values={"size": 13})
    before = result(session)
    edited(session, "goal", goal="console")
    assert result(session).shape == (144, 160, 4)
    edited(session, "goal", goal="avatar")
    session = Session(read_project(write_project(session.document)))
    assert goal_in_force(session.document) == "avatar"
    edited(session, "goal", goal="beads")
    assert np.array_equal(result(session), before)


def test_a_pattern_s_goal_follows_the_craft():
    session = opened()
    edited(session, "goal", goal="beads")
    assert goal_in_force(edited(session, "craft", values={"craft": "bricks"})) == "bricks"
    assert goal_in_force(edited(session, "craft", values={"craft": "none"})) == ""
    assert edited(session, "goal", goal="beads").state.craft.options.craft == "beads"


def test_an_animation_gives_one_frame_to_a_pattern_and_moves_again_after():
    frames = [Image.fromarray(scene(seed=seed)) for seed in (1, 2)]
    frames[0].save(file := io.BytesIO(), "GIF", save_all=True, append_images=frames[1:])
    session = Session(complete(open_document({"name": "a.gif"}, {"data": file.getvalue()})))
    for goal, style in (("beads", "pixel"), ("avatar", "animation"), ("", "animation")):
        assert edited(session, "goal", goal=goal).style == style
        complete(session.finish())
        assert goal_in_force(read_project(write_project(session.document))) == goal


@settings(max_examples=8)
@given(st.lists(st.sampled_from(list(GOALS)), min_size=1, max_size=3))
def test_no_way_through_the_goals_loses_the_user_s_work(goals):
    session = opened()
    edited(session, "crop", box=CROP)
    complete(session.finish())
    edited(session, "set_color", place=1, color="ff00aa", locked=True)
    edited(session, "pin", cells=[[0, 0], [9, 4]], places=[1])
    options = session.document.state.options
    for goal in goals:
        assert goal_in_force(edited(session, "goal", goal=goal)) == goal
        if GOALS[goal].style == "pixel":
            complete(session.finish())
    document = edited(session, "goal", goal="")
    assert (document.state.options, document.framing.crop) == (options, CROP)
    assert result(session)[[0, 4], [0, 9]].tolist() == [[255, 0, 170, 255]] * 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [('"goal": "avatar"', '"goal": "quilt"', "newer"), ('"crop": [0.0', '"crop": [7.0', "damaged")],
)
def test_a_strange_goal_in_a_project_is_refused(old, new, message):
    archive = read_archive(write_project(edited(opened(), "goal", goal="avatar")), "")
    manifest = json.loads(json.dumps(archive.manifest).replace(old, new))
    with pytest.raises(SmaltiError, match=message):
        read_project(write_archive(Archive(manifest, archive.parts)))
