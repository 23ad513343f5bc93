"""The library, the command and the page work outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]
SOURCES = ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore")
USE_LIBRARY = """
import smalti
print(smalti.__file__)
print(smalti.pixelate("photo.jpg", size=8, colors=4).to_image().size)
"""


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *arguments, "--no-deps", "--quiet"], check=True)


@pytest.fixture
def checkout(tmp_path):
    """A copy of the sources, without the models."""
    folder = tmp_path / "checkout"
    for name in ("pyengine", "web"):
        ignore = shutil.ignore_patterns("weights", "__pycache__")
        shutil.copytree(ROOT / name, folder / name, ignore=ignore)
    for name in SOURCES:
        shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(checkout):
    pip("wheel", checkout, "--wheel-dir", checkout.parent)
    return next(checkout.parent.glob("smalti-*.whl"))


def as_git_url(checkout):
    git = ["git", "-c", "user.name=Test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    # Inside a git hook, these variables would point at the real repository.
    env = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Sources"]):
        subprocess.run([*git, *step], cwd=checkout, env=env, check=True)
    return f"git+{checkout.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_an_installed_package_works(checkout, tmp_path, package):
    target = tmp_path / "installed"
    pip("install", "--target", target, package(checkout))
    assert len(list(target.glob("smalti/focus/weights/*.tflite"))) == 3
    shutil.copy(ROOT / "web/samples/astronaut.jpg", tmp_path / "photo.jpg")
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}, "text": True}
    smalti = shutil.which("smalti", path=target / "bin")

    lines = subprocess.check_output([sys.executable, "-c", USE_LIBRARY], **outside).splitlines()
    assert lines == [str(target / "smalti" / "__init__.py"), "(8, 8)"]

    subprocess.check_call([smalti, "pixelate", "photo.jpg", "-o", "a.png", "--size=8"], **outside)
    with Image.open(tmp_path / "a.png") as art:
        assert art.size == (8, 8)

    serve = [smalti, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, **outside) as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            script = re.search(r'src="(app/[^"]+)"', direct.open(url).read().decode())[1]
            wasm = re.search(r"runtime/[\w.-]+\.wasm", direct.open(url + "sw.js").read().decode())
            assert direct.open(url + script).read()
            assert direct.open(url + wasm[0]).read().startswith(b"\0asm")
        finally:
            server.terminate()
