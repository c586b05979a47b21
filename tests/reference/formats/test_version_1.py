"""The files in version_1/ never change: what one release wrote or read, all later ones read."""

import json
import pickle
from fractions import Fraction

import pytest

import xos_auction as xa
from format_samples import VERSION_1
from xos_auction.cli import run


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


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("uniform-price", "known-range", "second-price", "vcg", "greedy")),
        ("fixed-price", {"prices": "1"}),
        ("uniform-price-in-range", {"value_range": "1/2:40"}),
        ("known-range-in-range", {"value_range": "1/2:40"}),
    ],
)
def test_a_result_of_another_mechanism_repeats_given_the_options_it_lacks(capsys, name, options):
    path = VERSION_1 / "results" / f"{name}.json"
    run.command(str(VERSION_1 / "instance.json"), coins=str(path), json=True, **options)
    again, saved = json.loads(capsys.readouterr().out), json.loads(path.read_bytes())
    saved.pop("seed", None)
    assert {key: again[key] for key in saved} == saved


def test_a_result_that_may_lack_its_range_says_so(capsys):
    instance, results = str(VERSION_1 / "instance.json"), VERSION_1 / "results"
    run.command(instance, coins=str(results / "known-range.json"))
    assert "If it ran with --value-range, give that again" in capsys.readouterr().out
    with pytest.raises(xa.InputError, match="If it ran with --value-range, give that again"):
        run.command(instance, coins=str(results / "uniform-price-in-range.json"))


def test_pickles_open_and_equal_what_is_made_today():
    stored = pickle.loads((VERSION_1 / "objects.pickle").read_bytes())
    instance, coins = stored["instance"], stored["coins"]
    assert instance == xa.read_instance(VERSION_1 / "instance.json")
    assert coins == xa.read_coins(VERSION_1 / "coins.json")
    assert stored["result"] == xa.run(instance, coins=coins)
    assert {result.branch for result in stored["seeded"]} == set(xa.Branch)
    for seed, result in enumerate(stored["seeded"]):
        today = xa.run(instance, seed=seed)
        assert (result, xa.result_to_document(result)) == (today, xa.result_to_document(today))
    assert stored["greedy"] == xa.greedy(instance.bidders, 4)
    assert [type(error) for error in stored["errors"]] == [xa.InputError, xa.LimitError]
