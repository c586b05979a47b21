"""The measuring tools measure what they say. No speed is asserted here."""

import sys

import pytest

from commands import ROOT
from xos_auction import read_instance


@pytest.fixture(autouse=True)
def from_the_checkout(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)


def test_memory_is_summed_over_processes():
    from benchmarks.measuring import measure

    hold = "import os, time; os.fork(); held = b'x' * 100_000_000; time.sleep(1.5)"
    measurement = measure([sys.executable, "-c", hold])
    assert measurement.status == 0
    assert measurement.megabytes > 200


def test_a_command_is_ended_at_the_time_limit():
    from benchmarks.measuring import measure

    measurement = measure([sys.executable, "-c", "import time; time.sleep(600)"], limit=0.1)
    assert measurement.timed_out and measurement.status != 0


@pytest.mark.parametrize("kind", ["xos", "budget_additive"])
def test_the_sparse_markets_are_instances(kind, tmp_path):
    from benchmarks.markets import write_market

    write_market(tmp_path / "market.json", kind, 4)
    instance = read_instance(tmp_path / "market.json")
    assert (len(instance.bidders), len(instance.items)) == (4, 400)


def test_each_mutant_differs_in_one_place_and_has_its_own_name():
    from benchmarks.mutation.mutants import mutants_of

    source = "class A:\n  def f(self, x: int = 1):\n    'Text.'\n    return x < x or x < x\n"
    mutants = list(mutants_of(source))
    assert len({mutant.name for mutant in mutants}) == len(mutants) == 10
    assert {mutant.function for mutant in mutants} == {"", "A.f"}
    by_name = {mutant.name: mutant.source for mutant in mutants}
    assert by_name["A.f: x < x => x <= x #2"].endswith("return x < x or x <= x")
