"""Putting some cases of a test off until `make verify`."""

import pytest


def slow_among(cases, *slow):
    assert set(slow) <= set(cases)
    return [pytest.param(case, marks=[pytest.mark.slow] * (case in slow)) for case in cases]
