"""Known answers on files that others made."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

import xos_auction as xa
from cats_answers import CATS
from commands import command
from small_markets import is_allocation_worth
from xos_auction.cli import run
from xos_auction.core.greedy import Allocation


@pytest.mark.parametrize("name", CATS)
def test_every_cats_file_runs(outside_data, name, capsys):
    path, (items, bidders, optimum) = outside_data / "cats" / name, CATS[name]
    instance = xa.read_instance(path)
    assert (len(instance.items), len(instance.bidders)) == (items, bidders)
    results = [xa.run(instance, seed=seed) for seed in range(40)]
    assert {result.branch for result in results} == set(xa.Branch)
    assert all(result.revenue <= result.welfare <= Fraction(optimum) for result in results)
    assert any(result.revenue > 0 for result in results)
    run.command(str(path), seed=2, explain=True)
    assert "may not be XOS" in capsys.readouterr().out


@pytest.fixture
def adwords(outside_data):
    script = outside_data / "adwords" / "to_instance.py"
    return subprocess.check_output([sys.executable, script], text=True)


def test_adwords_gives_the_known_welfare(adwords):
    for seed, welfare in ((0, "5234"), (2, "51291/10")):
        done = command("xos-auction", "run", "-", "--seed", seed, "--json", input=adwords)
        assert json.loads(done.stdout)["welfare"] == welfare


@pytest.mark.slow
def test_adwords_gets_bounds_and_no_optimum_when_time_runs_out(adwords):
    flags = ("--samples", 1, "--time-limit", 0.001, "--json")
    report = json.loads(command("xos-auction", "evaluate", "-", *flags, input=adwords).stdout)
    assert (report["optimum_status"], report["optimum"], report["ratio"]) == ("bounds", None, None)
    lower, upper = map(Fraction, report["optimum_bounds"])
    instance = xa.instance_from_document(json.loads(adwords, parse_float=Fraction))
    numbers = {item: number for number, item in enumerate(instance.items)}
    bundles = [frozenset(map(numbers.get, report["best_allocation"][n])) for n in instance.names]
    assert is_allocation_worth(Allocation(tuple(bundles), lower), instance.bidders, lower)
    # The budgets sum to 17,850, and greedy gets half of the optimum of submodular bidders.
    assert upper / 2 <= lower < upper <= 17_850
