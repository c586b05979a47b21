"""What counts as a difference, and which one is named."""

from decimal import Decimal

import pytest

from xos_auction.conformance.cases import PortCase
from xos_auction.conformance.comparison import first_difference

COINS = {"grand_bundle": False, "groups": ["uniform"] * 2, "r": 1, "order": [0, 1], "stop_at": 1}
RESULT = {
    "branch": "uniform",
    "coins": COINS,
    "allocation": {"a": ["x", "y"], "b c": []},
    "payments": {"a": "3/2", "b c": "0"},
    "welfare": "2",
}
SEEDED = PortCase("seeded", "", (), {"seed": 1}, RESULT)


@pytest.mark.parametrize(
    ("change", "place", "hint"),
    [
        ({"branch": "final", "coins": {**COINS, "r": 2}}, "coins.r", None),
        ({"coins": {**COINS, "grand_bundle": 0}}, "coins.grand_bundle", None),
        ({"coins": {**COINS, "order": [False, True]}}, "coins.order", None),
        ({"coins": None}, "coins", None),
        ({"branch": "final", "payments": {}}, "branch", None),
        ({"allocation": {"a": ["x", "y"]}}, 'allocation["b c"]', None),
        ({"allocation": {**RESULT["allocation"], "d": []}}, "allocation.d", None),
        ({"allocation": {"a": ["y", "x"], "b c": []}}, "allocation.a", "instance order"),
        ({"allocation": {"a": [1, {}], "b c": []}}, "allocation.a", None),
        ({"payments": {"a": "6/4", "b c": "0"}}, "payments.a", "lowest terms"),
        ({"payments": {"a": Decimal("1.5"), "b c": "0"}}, "payments.a", "lowest terms"),
        ({"payments": {"a": Decimal("1e999999999"), "b c": "0"}}, "payments.a", None),
        ({"payments": {"a": "2", "b c": "0"}}, "payments.a", None),
    ],
)
def test_a_difference(change, place, hint):
    difference = first_difference(SEEDED, RESULT | change)
    assert difference.place == place
    assert hint in difference.hint if hint else difference.hint is None


def test_only_the_agreed_keys_are_compared():
    others = {"welfare": "9", "time": 1, "error": None, "coins": {**COINS, "version": 1}}
    assert first_difference(SEEDED, RESULT | others) is None
    given_coins = PortCase("given", "", (), {"coins": COINS}, RESULT)
    assert first_difference(given_coins, RESULT | {"coins": None}) is None


def test_a_refusal_is_shown_and_cut():
    difference = first_difference(SEEDED, {"error": "no" * 1000})
    assert difference.place == "error"
    assert difference.got.startswith('"nono')
    assert len(difference.got) < 300
