"""The vectors accept a correct port, and catch each planted mistake under the right flag."""

from functools import cache

import pytest

import naive_port
from mistakes.planting import LOG, planted
from port_mistakes import MISTAKES
from xos_auction.conformance.comparison import first_difference
from xos_auction.conformance.protocol import to_line
from xos_auction.conformance.published import vector_set
from xos_auction.conformance.random_cases import random_case

PUBLISHED = vector_set()
BOUNDARIES = (1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 256, 257, 512, 513)


def flagged(flag):
    return [vector for vector in PUBLISHED.vectors if flag in vector.flags]


def catching(edit, vectors):
    """The vectors that get a different answer. A mistake that only crashes fails the test."""
    respond = planted(edit)["respond"]
    return {v.id for v in vectors if first_difference(v, respond(to_line(v.request)))}


@cache
def caught_by(flag, name):
    return catching(MISTAKES[flag][name], flagged(flag))


def test_the_naive_port_agrees_on_every_vector_and_on_random_cases():
    for case in (*PUBLISHED.vectors, *(random_case(1, number) for number in range(500))):
        expected = {key: field for key, field in case.result.items() if key != "seed"}
        assert naive_port.respond(to_line(case.request)) == expected, case.id


def test_planting_nothing_is_not_caught():
    assert catching((), flagged("mixed")) == set()


def test_every_rule_has_vectors_and_mistakes():
    used = {flag for vector in PUBLISHED.vectors for flag in vector.flags}
    assert used == set(PUBLISHED.rules) == set(MISTAKES)


@pytest.mark.parametrize(("flag", "name"), [(f, n) for f in MISTAKES for n in MISTAKES[f]])
def test_each_mistake_is_caught_by_a_vector_with_its_flag(flag, name):
    assert caught_by(flag, name)


@pytest.mark.parametrize("flag", [flag for flag in MISTAKES if flag != "mixed"])
def test_each_vector_catches_a_mistake_for_each_flag_it_carries(flag):
    earned = set().union(*(caught_by(flag, name) for name in MISTAKES[flag]))
    assert {vector.id for vector in flagged(flag)} - earned == set()


@pytest.mark.parametrize("m", BOUNDARIES)
def test_a_shape_that_is_off_by_one_at_a_single_size_is_caught(m):
    vectors = [v for v in flagged("shape-width") if len(v.request["instance"]["items"]) == m]
    edits = [
        (LOG, f"{LOG} + 1"),
        ("return alpha, w", "return alpha + 1, w"),
        ("return alpha, w", "return alpha - 1, w"),
        ("return alpha, w", "return alpha, w + 1"),
        ("return alpha, w", "return alpha, w - 1"),
    ]
    if m > 2:
        edits.append((LOG, f"{LOG} - 1"))
    assert [edit for edit in edits if not catching(edit, vectors)] == []


def test_no_vector_can_tell_whether_a_draw_is_ever_rejected():
    """The known gap: a digest is rejected with a chance below bound / 2^256."""
    seeded = [vector for vector in PUBLISHED.vectors if "seed" in vector.request]
    assert catching(("if x < 2**256 - 2**256 % bound:", "if True:"), seeded) == set()
