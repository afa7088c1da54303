import pytest


def some_slow(cases, slow):
    """The cases of a test, of which those in `slow` are left to CI."""
    return [pytest.param(case, marks=[pytest.mark.slow] * (case in slow)) for case in cases]
