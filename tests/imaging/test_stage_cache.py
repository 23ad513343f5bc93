import numpy as np

from smalti.stages import StageCache
from smalti.steps import complete


def test_a_stage_reruns_when_any_argument_differs_and_only_then():
    cache, calls = StageCache(), []

    def stage(*arguments):
        calls.append(arguments)
        yield
        return len(calls)

    def call(*arguments):
        return complete(cache.call("stage", stage, *arguments))

    assert call(np.arange(3), (np.ones(2), 0.5), None) == 1
    assert cache.has_call("stage", np.arange(3), (np.ones(2), 0.5), None)
    assert call(np.arange(3), (np.ones(2), 0.5), None) == 1
    assert call(np.arange(4), (np.ones(2), 0.5), None) == 2
    assert call(np.arange(4), (np.ones(2), 0.6), None) == 3
    assert call(np.arange(4), (np.ones(2), 0.6), np.zeros(1)) == 4
    assert call(np.arange(4), (np.ones(2), 0.6)) == 5
