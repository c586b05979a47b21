"""The files in version_1/ never change: what one release wrote or read, all later ones read."""

import json
from fractions import Fraction

import pytest

import xos_auction as xa
from format_samples import VERSION_1


def test_the_instance_means_what_it_meant():
    instance = xa.read_instance(VERSION_1 / "instance.json")
    assert instance.items == ("Zürich", "b", "c", "d")
    assert dict(zip(instance.names, instance.bidders, strict=True)) == {
        "additive": xa.Additive([1, Fraction(1, 10), Fraction(1, 5)]),
        "unit": xa.UnitDemand({1: Fraction(7, 2), 3: 3}),
        "xos": xa.XOS([[4, Fraction(3, 2)], {2: 5}]),
        "budget": xa.BudgetAdditive({0: 2, 3: Fraction(7, 4)}, Fraction(5, 2)),
        "cover": xa.Coverage({1: ["p"], 2: ["p", "q"]}, {"p": 2, "q": Fraction(1, 3)}),
        "xor": xa.XOR([([0, 3], 6), ([2], 1)]),
    }


@pytest.mark.parametrize("coins", ["coins.json", "result.json"])
def test_the_coins_and_the_result_repeat_the_run(coins):
    instance = xa.read_instance(VERSION_1 / "instance.json")
    result = xa.result_to_document(xa.run(instance, coins=xa.read_coins(VERSION_1 / coins)))
    saved = json.loads((VERSION_1 / "result.json").read_bytes())
    assert saved["branch"] == "final"
    assert {key: result[key] for key in saved} == saved
