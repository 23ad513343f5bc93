"""Running the MediaPipe networks in numpy.

Activations are (channels, rows, columns) float32, so that inner loops run along long rows. The
networks are convolutional throughout. The detector takes any multiple of `SIZE_STEP` as its size.
"""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smalti.errors import SmaltiError
from smalti.focus.tflite import Model, Operation, read_model
from smalti.imaging.arrays import Floats
from smalti.imaging.filters import pad_edges
from smalti.imaging.products import product
from smalti.steps import Steps

WEIGHTS = Path(__file__).parent / "weights"
SIZE_STEP = 16  # pixels: the detector halves its input four times
_HAS_BLAS = sys.platform != "emscripten"
_VALUES_PER_STEP = 2_000_000  # activations computed between yields, about 30 ms in the browser


@cache
def load_model(name: str) -> Model:
    """Read one of the networks that ship with the package."""
    try:
        return read_model((WEIGHTS / f"{name}.tflite").read_bytes())
    except OSError:
        raise SmaltiError(
            f"This copy of Smalti lacks {name}.tflite. Install it again from a built wheel."
        ) from None


def run_network(model: Model, planes: Floats) -> Steps[list[Floats]]:
    """Compute the model's outputs for `planes` (3, rows, columns)."""
    last_reader = {
        number: operation for operation in model.operations for number in operation.inputs
    }
    tensors: dict[int, NDArray[Any]] = {**model.constants, model.input: planes}
    work = 0
    for operation in model.operations:
        inputs = [tensors[number] for number in operation.inputs]
        tensors[operation.output] = _OPERATORS[operation.code](operation, *inputs)
        for number in operation.inputs:
            if last_reader[number] is operation:
                tensors.pop(number, None)
        work += tensors[operation.output].size
        if work > _VALUES_PER_STEP:
            work = 0
            yield
    return [tensors[number] for number in model.outputs]


def logistic(values: Floats) -> Floats:
    """Turn log-odds into probabilities, without overflow."""
    probabilities: Floats = 0.5 + 0.5 * np.tanh(0.5 * values)
    return probabilities


def _windows(planes: Floats, size: int, stride: int) -> Floats:
    """What each tap of a kernel sees under "same" padding: (channels, taps, rows, columns)."""
    channels, rows, columns = planes.shape
    margin = size - stride
    before = margin // 2
    padded = np.zeros((channels, rows + margin, columns + margin), np.float32)
    padded[:, before : before + rows, before : before + columns] = planes
    # `sliding_window_view` spends longer on its arguments than a small layer takes.
    plane, row, column = padded.strides
    shape = channels, size, size, rows // stride, columns // stride
    steps = plane, row, column, row * stride, column * stride
    taps: Floats = np.ndarray(shape, np.float32, padded, 0, steps)
    return taps.reshape(channels, size * size, *shape[3:])


def _mix(weights: Floats, planes: Floats) -> Floats:
    """(outputs, inputs) times (inputs, rows, columns). Without BLAS, einsum beats matmul."""
    flat = planes.reshape(len(planes), -1)
    mixed: Floats = product(weights, flat) if _HAS_BLAS else np.einsum("oi,in->on", weights, flat)
    return mixed.reshape(-1, *planes.shape[1:])


def _convolve(operation: Operation, planes: Floats, kernel: Floats, bias: Floats) -> Floats:
    outputs, size = kernel.shape[:2]
    if size > 1:
        taps = _windows(planes, size, operation.stride)
        planes = taps.reshape(-1, *taps.shape[2:])
    mixed = _mix(kernel.transpose(0, 3, 1, 2).reshape(outputs, -1), planes)
    mixed += bias[:, None, None]
    return mixed


def _convolve_each(operation: Operation, planes: Floats, kernel: Floats, bias: Floats) -> Floats:
    taps = _windows(planes, kernel.shape[1], operation.stride)
    channels, count, rows, columns = taps.shape
    weights = np.ascontiguousarray(kernel.reshape(count, channels).T)
    summed: Floats = np.einsum("ct,ctn->cn", weights, taps.reshape(channels, count, -1))
    summed += bias[:, None]
    return summed.reshape(channels, rows, columns)


def _spread(_: Operation, planes: Floats, kernel: Floats, bias: Floats) -> Floats:
    """A transposed convolution: each pixel becomes 2×2 pixels of one channel."""
    channels, rows, columns = planes.shape
    blocks = _mix(kernel.reshape(4, channels), planes).reshape(2, 2, rows, columns)
    return blocks.transpose(2, 0, 3, 1).reshape(1, 2 * rows, 2 * columns) + bias


def _relu(planes: Floats) -> Floats:
    # A float's bits keep its sign and, above zero, its order; integers compare six times faster.
    rectified: Floats = np.maximum(planes.view(np.int32), 0).view(np.float32)
    return rectified


def _hard_swish(_: Operation, planes: Floats) -> Floats:
    gate = np.minimum(_relu(planes + 3).view(np.int32), np.float32(6).view(np.int32))
    gated: Floats = planes * gate.view(np.float32) * (1 / 6)
    return gated


def _max_pool(_: Operation, planes: Floats) -> Floats:
    rows = _greater(planes[:, ::2], planes[:, 1::2])
    return _greater(rows[..., ::2], rows[..., 1::2])


def _greater(first: Floats, second: Floats) -> Floats:
    return second + _relu(first - second)


def _prelu(_: Operation, planes: Floats, slopes: Floats) -> Floats:
    above = _relu(planes)
    return above + (planes - above) * slopes.reshape(-1, 1, 1)


def _add_channels(_: Operation, planes: Floats, padding: NDArray[Any]) -> Floats:
    return np.concatenate([planes, np.zeros((padding[3, 1], *planes.shape[1:]), np.float32)])


def _double(_: Operation, planes: Floats, __: NDArray[Any]) -> Floats:
    """Bilinear enlargement to twice the size."""
    for _axis in range(2):
        channels, rows, columns = planes.shape
        near, far = planes * 0.75, pad_edges(planes, 1, 0) * 0.25
        halves = np.stack([near + far[:, :-2], near + far[:, 2:]], axis=2)
        planes = halves.reshape(channels, 2 * rows, columns).swapaxes(1, 2)
    return np.ascontiguousarray(planes)


# By TensorFlow Lite's operator numbers. Each takes the layer, then its inputs.
_OPERATORS: dict[int, Callable[..., Floats]] = {
    0: lambda _, first, second: first + second,
    1: lambda _, planes: planes.mean(axis=(1, 2), keepdims=True),
    2: lambda _, *parts: np.concatenate(parts),
    3: _convolve,
    4: _convolve_each,
    14: lambda _, planes: logistic(planes),
    17: _max_pool,
    18: lambda _, first, second: first * second,
    19: lambda _, planes: _relu(planes),
    22: lambda operation, planes: planes.transpose(1, 2, 0).reshape(-1, operation.channels),
    23: _double,
    32: _spread,
    34: _add_channels,
    54: _prelu,
    117: _hard_swish,
}
