import json

import pytest

from checking import report_on
from commands import command
from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.core.mechanisms import best_allocation, optima
from xos_auction.core.valuations import budget_additive
from xos_proofs.engines.contracts.valuations import CONTRACTS, check_contract, check_vcg
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.verdict import Verdict

TYPES = {
    "additive": Additive,
    "unit_demand": UnitDemand,
    "xos": XOS,
    "budget_additive": BudgetAdditive,
    "coverage": Coverage,
    "xor": XOR,
}


@pytest.mark.slow
def test_the_command_proves_every_contract():
    done = command("xos-verify", "contracts", "--jobs", 1, "--json")
    rows = json.loads(done.stdout)["contracts"]
    assert done.returncode == 0
    scopes = {row["id"]: row["scope"] for row in rows}
    for kind in TYPES:
        for method in ("value", "support", "marginals"):
            assert scopes[f"{kind}.{method}"].startswith("any number of items")
    assert {f"{kind}.{method}" for kind, method in CONTRACTS} < scopes.keys()
    assert scopes["budget_additive.demand"].startswith("any number of items")
    assert scopes["coverage.demand"].startswith("2 items")
    assert scopes["xos.supporting_prices"].startswith("2 items")
    assert scopes["round_up_to_power_of_two"] == "all amounts"
    assert {row["verdict"] for row in rows} == {"proved"}


# These take minutes together at three items.
SLOW = [(kind, "demand") for kind in ("budget_additive", "coverage", "xor")]


@pytest.mark.thorough
@pytest.mark.parametrize(("kind", "method"), [pair for pair in CONTRACTS if pair not in SLOW])
def test_the_quick_contracts_hold_at_three_items(kind, method):
    assert check_contract(kind, method, 3).verdict is Verdict.PROVED


@pytest.mark.parametrize("kind", TYPES)
def test_planted_mistakes_are_refuted(kind, monkeypatch):
    shipped = TYPES[kind]
    demand = shipped.demand

    def takes_free_items(self, prices, available):
        return demand(self, prices, available) | {j for j in available if prices[j] == 0}

    monkeypatch.setattr(shipped, "demand", takes_free_items)
    assert check_contract(kind, "demand", 2).verdict is Verdict.REFUTED


def test_a_wrong_tie_rule_is_refuted(monkeypatch):
    def capped_first(self, prices, available):
        capped = {item: min(value, self.budget) for item, value in self.values.items()}
        return demand(BudgetAdditive(capped, self.budget), prices, available)

    demand = BudgetAdditive.demand
    monkeypatch.setattr(BudgetAdditive, "demand", capped_first)
    assert check_contract("budget_additive", "demand", 2).verdict is Verdict.REFUTED


def test_a_forgotten_budget_is_refuted(monkeypatch):
    monkeypatch.setattr(budget_additive._BudgetMarginals, "add", lambda *_: None)
    assert check_contract("budget_additive", "supporting_prices", 2).verdict is Verdict.REFUTED


def test_a_shortcut_that_misses_the_optimum_is_refuted(monkeypatch):
    monkeypatch.setattr(best_allocation, "all_additive", lambda bidders: True)
    assert check_vcg("unit_demand").verdict is Verdict.REFUTED


def test_vcg_is_not_proved_if_its_shortcut_charges_first_prices(monkeypatch):
    def first_prices(bidders, items, best):
        return (best.welfare,) * len(bidders)

    monkeypatch.setattr(optima, "_passed_to_runners_up", first_prices)
    assert check_vcg("additive").verdict is Verdict.REFUTED
    assert report_on("vcg", 2, 1).verdict is Verdict.REFUTED
    assert report_on("vcg", 2, 1, kind=ADDITIVE, grid=(0, 1, 2)).verdict is Verdict.REFUTED
