"""The results of an earlier commit, made by its own code in a process of its own."""

import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from contextlib import AbstractContextManager

import numpy as np
from PIL import Image

from smalti.focus.network import WEIGHTS

FIRST_RELEASE = "29e5142"
_SERVE = """
import json, sys, smalti
for line in sys.stdin:
    source, options, target = json.loads(line)
    smalti.pixelate(source, **options).to_image().convert("RGBA").save(target)
    print(flush=True)
"""


class Release(AbstractContextManager):
    """Keeps the commit's code and its results in `folder`."""

    def __init__(self, repository, folder, commit=FIRST_RELEASE):
        self.folder = folder / commit
        self.code = self.folder / "pyengine"
        self.environment = {**os.environ, "PYTHONPATH": str(self.code)}
        self._process = None
        if not self.code.is_dir():
            command = ["git", "archive", commit, "pyengine", "web"]
            archive = subprocess.run(command, cwd=repository, capture_output=True)
            if archive.returncode:
                raise SystemExit(f"This clone lacks commit {commit}. Run git fetch --unshallow.")
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(self.folder, filter="data")
            shutil.copytree(WEIGHTS, self.code / "smalti" / "focus" / "weights")

    def site(self):
        """The folder of its built page."""
        folder = self.folder / "site"
        if not folder.is_dir():
            places = "--out", folder, "--web", self.folder / "web"
            command = [sys.executable, "-m", "smalti.site", *places]
            subprocess.run(command, env=self.environment, check=True)
        return folder

    def pixelate(self, path, **options):
        """An RGBA array."""
        name = hashlib.sha256(path.read_bytes() + repr(sorted(options.items())).encode())
        target = self.folder / f"{name.hexdigest()[:24]}.png"
        if not target.exists():
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-c", _SERVE],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=self.environment,
                text=True,
            )
            print(
                json.dumps([str(path), options, str(target)]), file=self._process.stdin, flush=True
            )
            self._process.stdout.readline()
        return np.asarray(Image.open(target))

    def __exit__(self, *_):
        if self._process:
            self._process.communicate()
