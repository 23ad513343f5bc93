"""Reading the layers and weights of a TensorFlow Lite file, which is a FlatBuffer."""

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Places of the fields that we read, from TensorFlow Lite's schema.fbs.
_MODEL_CODES, _MODEL_GRAPHS, _MODEL_BUFFERS = 1, 2, 4
_GRAPH_TENSORS, _GRAPH_INPUTS, _GRAPH_OUTPUTS, _GRAPH_OPERATORS = 0, 1, 2, 3
_TENSOR_SHAPE, _TENSOR_TYPE, _TENSOR_BUFFER = 0, 1, 2
_OPERATOR_CODE, _OPERATOR_INPUTS, _OPERATOR_OUTPUTS = 0, 1, 2
_CODE_NUMBER = _BUFFER_DATA = 0
_DTYPES = {0: "<f4", 1: "<f2", 2: "<i4"}
_DEQUANTIZE = 6  # the operator that widens float16 weights


@dataclass(frozen=True)
class Operation:
    """One operator. `inputs` and `output` are tensor numbers."""

    code: int
    inputs: tuple[int, ...]
    output: int
    stride: int  # input rows per output row
    channels: int  # of the output


@dataclass(frozen=True, eq=False)
class Model:
    """Layers in running order, and the constant tensors by number."""

    operations: tuple[Operation, ...]
    constants: dict[int, NDArray[Any]]
    input: int
    outputs: tuple[int, ...]


@dataclass(frozen=True)
class _Table:
    data: bytes
    start: int

    def _read(self, kind: str, position: int) -> int:
        return int(struct.unpack_from("<" + kind, self.data, position)[0])

    def _locate(self, field: int) -> int | None:
        directory = self.start - self._read("i", self.start)
        entry = 4 + 2 * field
        offset = self._read("H", directory + entry) if entry < self._read("H", directory) else 0
        return self.start + offset if offset else None

    def _vector(self, field: int) -> tuple[int, int]:
        """Where the items start, and how many there are."""
        position = self._locate(field)
        if position is None:
            return 0, 0
        position += self._read("I", position)
        return position + 4, self._read("I", position)

    def number(self, field: int, kind: str) -> int:
        position = self._locate(field)
        return 0 if position is None else self._read(kind, position)

    def numbers(self, field: int) -> tuple[int, ...]:
        start, count = self._vector(field)
        return struct.unpack_from(f"<{count}i", self.data, start)

    def raw(self, field: int) -> bytes:
        start, count = self._vector(field)
        return self.data[start : start + count]

    def tables(self, field: int) -> list["_Table"]:
        start, count = self._vector(field)
        places = range(start, start + 4 * count, 4)
        return [_Table(self.data, place + self._read("I", place)) for place in places]


def read_model(data: bytes) -> Model:
    """Read the first graph. Layer options are left out: the shapes tell all that ours need."""
    root = _Table(data, int.from_bytes(data[:4], "little"))
    codes = [code.number(_CODE_NUMBER, "b") for code in root.tables(_MODEL_CODES)]
    buffers = root.tables(_MODEL_BUFFERS)
    graph = root.tables(_MODEL_GRAPHS)[0]

    shapes, constants = [], {}
    for number, tensor in enumerate(graph.tables(_GRAPH_TENSORS)):
        shapes.append(tensor.numbers(_TENSOR_SHAPE))
        if raw := buffers[tensor.number(_TENSOR_BUFFER, "I")].raw(_BUFFER_DATA):
            dtype = _DTYPES[tensor.number(_TENSOR_TYPE, "b")]
            constants[number] = np.frombuffer(raw, dtype).reshape(shapes[-1])

    operations = []
    for operator in graph.tables(_GRAPH_OPERATORS):
        code = codes[operator.number(_OPERATOR_CODE, "I")]
        inputs, (output,) = operator.numbers(_OPERATOR_INPUTS), operator.numbers(_OPERATOR_OUTPUTS)
        if code == _DEQUANTIZE:
            constants[output] = constants.pop(inputs[0]).astype(np.float32)
        else:
            stride = shapes[inputs[0]][1] // shapes[output][1]
            operations.append(Operation(code, inputs, output, stride, shapes[output][-1]))
    return Model(
        tuple(operations), constants, graph.numbers(_GRAPH_INPUTS)[0], graph.numbers(_GRAPH_OUTPUTS)
    )
