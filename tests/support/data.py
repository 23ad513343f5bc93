"""Real photos, sprites and palettes that are too large for the repository."""

import os
from pathlib import Path

import pytest

SETTING = "SMALTI_TEST_DATA"
# Without the setting this is a folder that does not exist, so a search of it finds nothing.
DATA = Path(os.environ.get(SETTING) or Path(__file__).with_name("no-data")).expanduser()
if os.environ.get(SETTING) and not DATA.is_dir():
    raise NotADirectoryError(f"{SETTING} names {DATA}, which is not a folder.")

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=f"{SETTING} is not set")
