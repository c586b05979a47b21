"""Checks of demand: the shipped one, and the paper's program for budget-additive bidders."""

from contextlib import nullcontext
from functools import partial
from typing import Final, cast
from unittest.mock import patch

from xos_auction.core.bidder import all_items
from xos_auction.core.valuations import XOS, BudgetAdditive
from xos_auction.core.valuations.base import Valuation
from xos_proofs.claims import draws, mistakes
from xos_proofs.claims.claim import (
    SLIGHTLY,
    Claim,
    ClaimCheck,
    Depth,
    Method,
    Topic,
    planting,
    witness,
)
from xos_proofs.claims.conditions import Conditions, Fact
from xos_proofs.claims.contracts.budget import budget_dp
from xos_proofs.claims.contracts.core import most_profitable
from xos_proofs.claims.draws import Size
from xos_proofs.claims.inputs import Inputs
from xos_proofs.engines.contracts.valuations import statement
from xos_proofs.statements.verdict import Verdict
from xos_proofs.symbolic import forall


def shipped_demand(size: Size, levels: int, inputs: Inputs) -> Conditions:
    """The items share at most `levels` prices."""
    (bidder,), items = draws.market(inputs, draws.budget_additive, size)
    amounts = draws.amounts(inputs, "price", levels)
    prices, available = [inputs.choose(amounts) for _ in range(items)], all_items(items)
    return most_profitable(bidder, prices, available, bidder.demand(prices, available))


def program(items: int, highest: int, inputs: Inputs, may_skip: bool = True) -> Conditions:
    prices = [inputs.choose(range(highest + 1)) for _ in range(items)]
    bidder = draws.budget_additive(inputs, "bidder", items)
    return budget_dp(bidder, prices, may_skip=may_skip)


def skipped_item(_: Inputs) -> Conditions:
    return budget_dp(BudgetAdditive([10, 0, 10], budget=100), [1, 1, 1], may_skip=False)


def demand_rule(
    kind: str, items: int, inputs: Inputs, broken: type[Valuation] | None = None
) -> Conditions:
    """The statement of `xos-verify contracts`, ties included, on which abstract bidders rest."""
    with patch.object(broken, "demand", mistakes.item_by_item) if broken else nullcontext():
        holds = statement(kind, "demand", items, cast(forall.ForAllInputs, inputs))
    yield Fact("the demand is the bundle that the rule names", bool(holds))


def _by_its_contract(kind: str, shipped: type[Valuation], items: int, depth: Depth) -> ClaimCheck:
    scope = f"{items} items, any prices, ties included"
    scenario = partial(demand_rule, kind, items)
    return planting(Method.Z3, scope, scenario, "items are judged singly", depth, broken=shipped)


CLAIMS: Final = (
    Claim(
        "xos-demand",
        "Section 1",
        "The shipped demand of an XOS bidder with 2 clauses is a most profitable bundle.",
        Verdict.PROVED,
        (_by_its_contract("xos", XOS, 3, Depth.DEFAULT),),
    ),
    Claim(
        "budget-demand",
        "Proposition 6.1",
        "The shipped budget-additive demand is a most profitable bundle.",
        Verdict.PROVED,
        (
            _by_its_contract("budget_additive", BudgetAdditive, 2, Depth.DEFAULT),
            ClaimCheck(
                Method.Z3,
                "3 items at one price, as in Step 7",
                partial(shipped_demand, (1, 3), 1),
                SLIGHTLY,
            ),
            _by_its_contract("budget_additive", BudgetAdditive, 3, Depth.THOROUGH),
            ClaimCheck(
                Method.HYPOTHESIS,
                "to 8 items at 5 prices",
                partial(shipped_demand, (1, range(3, 9)), 5),
                SLIGHTLY,
            ),
        ),
    ),
    Claim(
        "budget-dp",
        "Proposition 6.1",
        "With the case A(j−1, k) added, the dynamic program finds a most profitable bundle.",
        Verdict.PROVED,
        tuple(
            planting(engine, scope, scenario, "the case is left out", depth, may_skip=False)
            for engine, scope, scenario, depth in [
                (Method.Z3, "3 items, prices 0 or 1", partial(program, 3, 1), Depth.DEFAULT),
                (Method.Z3, "3 items, prices 0 to 3", partial(program, 3, 3), Depth.THOROUGH),
                (
                    Method.HYPOTHESIS,
                    "6 items, prices 0 to 4",
                    partial(program, 6, 4),
                    Depth.DEFAULT,
                ),
            ]
        ),
        Topic.ARGUMENT,
    ),
    Claim(
        "budget-dp-as-printed",
        "Proposition 6.1",
        "The printed recurrence finds a most profitable bundle.",
        Verdict.REFUTED,
        (witness("values (10, 0, 10), prices (1, 1, 1)", skipped_item),),
        Topic.ARGUMENT,
    ),
)
