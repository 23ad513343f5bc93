import doctest
import importlib
import inspect
import pkgutil

import numpy as np
import pytest
from PIL import Image

import smalti
import smalti.library
from tests.support.pictures import encoded, scene


def test_every_form_of_picture_gives_the_same_art(tmp_path):
    path = tmp_path / "in.png"
    path.write_bytes(encoded(scene()))
    forms = [path, str(path), path.read_bytes(), Image.open(path), scene(), scene() / 255]
    first, *others = (
        np.asarray(smalti.pixelate(form, 12, 5, focus=False).to_image()) for form in forms
    )
    assert all(np.array_equal(first, other) for other in others)


def test_the_result_is_a_value(tmp_path):
    picture = np.dstack([scene(), np.full((72, 96), 255, np.uint8)])
    art = smalti.pixelate(picture, 12, 5, focus=False)
    before = np.asarray(art.iterate(size=10).to_image())
    picture[:] = art.indices[:] = art.palette[:] = 0
    assert np.array_equal(art.iterate(size=10).to_image(), before)
    art.save(tmp_path / "a.smalti")
    assert np.array_equal(smalti.load(tmp_path / "a.smalti").iterate(size=10).to_image(), before)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"image": 3}, "no picture"),
        ({"size": 6.5}, "48x32"),
        ({"size": True}, "whole number"),
        ({"colours": 4}, "no option 'colours'"),
        ({"method": "best"}, "abstraction"),
        ({"width": 8, "height": 8}, r"size=\(width, height\)"),
        ({"lock": 0xFF8800}, "RRGGBB"),
        ({"palette": 16}, "list of colours"),
        ({"palette": []}, "1 to 4,096"),
    ],
)
def test_bad_arguments_name_the_way_out(arguments, cause):
    with pytest.raises(smalti.SmaltiError, match=cause):
        smalti.pixelate(**{"image": scene(), **arguments})


@pytest.mark.parametrize("convert", [smalti.pixelate, smalti.posterize, smalti.animate])
@pytest.mark.parametrize("lock", ["f80", (255, 136, 0), np.uint8([255, 136, 0]), [(255, 136, 0)]])
def test_one_colour_can_be_locked_in_any_form(convert, lock):
    assert [255, 136, 0] in convert(scene(24, 18), colors=3, lock=lock).palette.tolist()


def test_load_takes_any_bytes_and_refuses_the_rest():
    data = smalti.vectorize(scene(), focus=False).to_bytes()
    assert smalti.load(bytearray(data)).to_bytes() == data
    with pytest.raises(smalti.SmaltiError, match="a path or bytes"):
        smalti.load(None)


@pytest.mark.slow
@pytest.mark.native
def test_the_docstring_examples_run():
    names = [
        module.name for module in pkgutil.iter_modules(smalti.library.__path__, "smalti.library.")
    ]
    assert not any(doctest.testmod(importlib.import_module(name)).failed for name in names)
    for name in set(smalti.__all__) - {"SmaltiError"}:
        public = getattr(smalti, name)
        assert public.__module__ in names
        assert ">>>" in public.__doc__, name
        members = inspect.getmembers(public) if inspect.isclass(public) else ()
        assert all(inspect.getdoc(item) for key, item in members if not key.startswith("_")), name
