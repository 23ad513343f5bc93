import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from smalti.imaging.products import product

SAMPLES = Path(__file__).parents[2] / "web" / "samples"
# Counts how often the other threads wake. The short timeout has them sleep between products.
WAKINGS = """
import os, pathlib, re, sys, time, numpy, smalti

def wakings():
    time.sleep(0.3)
    others = set(os.listdir("/proc/self/task")) - {str(os.getpid())}
    texts = (pathlib.Path(f"/proc/self/task/{each}/status").read_text() for each in others)
    return sum(int(re.search(r"\\nvoluntary_ctxt_switches:\\s*(\\d+)", text)[1]) for text in texts)

settings, before = dict(os.environ), wakings()
for photo in sys.argv[1:]:
    smalti.pixelate(photo)
print(wakings() - before, settings == os.environ)
"""


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 300), st.integers(1, 150), st.integers(1, 700))
@example(300, 150, 333)
@example(2000, 300, 1)
def test_it_is_the_matrix_product(rows, inner, columns):
    random = np.random.default_rng(rows)
    left, right = (
        random.integers(-9, 9, shape).astype(np.float32)
        for shape in ((rows, inner), (inner, columns))
    )
    assert np.array_equal(product(left, right), np.einsum("ij,jk->ik", left, right))


@pytest.mark.slow
@pytest.mark.native
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux counts a thread's wakings")
def test_a_conversion_wakes_no_thread_of_blas_and_changes_no_setting():
    env = os.environ | {"OPENBLAS_NUM_THREADS": "2", "OPENBLAS_THREAD_TIMEOUT": "4"}
    command = [sys.executable, "-c", WAKINGS, SAMPLES / "astronaut.jpg", SAMPLES / "coffee.jpg"]
    assert subprocess.check_output(command, env=env, text=True).split() == ["0", "True"]
