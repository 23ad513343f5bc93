import numpy as np
import pytest
from PIL import Image

from smalti.errors import SmaltiError
from smalti.focus.network import WEIGHTS, load_model, run_network
from smalti.steps import complete
from tests.focus.photos import photo


@pytest.mark.parametrize(
    ("name", "side"),
    [("face_detection_short_range", 128), ("selfie_segmentation", 256), ("face_landmark", 192)],
)
def test_outputs_match_the_native_runtime(name, side):
    litert = pytest.importorskip("ai_edge_litert.interpreter")
    rgb = np.array(Image.fromarray(photo("astronaut")[..., :3]).resize((side, side)), "f4") / 255
    native = litert.Interpreter(str(WEIGHTS / f"{name}.tflite"))
    native.allocate_tensors()
    native.set_tensor(native.get_input_details()[0]["index"], rgb[None])
    native.invoke()

    outputs = complete(run_network(load_model(name), rgb.transpose(2, 0, 1)))

    for ours, details in zip(outputs, native.get_output_details(), strict=True):
        theirs = native.get_tensor(details["index"])
        np.testing.assert_allclose(ours.squeeze(), theirs.squeeze(), rtol=1e-3, atol=2e-3)


def test_a_missing_network_says_what_to_do():
    with pytest.raises(SmaltiError, match="Install it again"):
        load_model("absent")
