"""What is proved of the shipped valuation types for a few items only.

The statements run the shipped methods on symbolic amounts. A demand must meet the very formula on
which the abstract bidders fork.
"""

from functools import partial
from typing import Final

from xos_auction import Instance, run
from xos_auction.core.amounts import total
from xos_auction.core.bidder import all_items
from xos_auction.core.valuations.base import XOSValuation
from xos_proofs.engines.contracts.definitions import DEFINITIONS, Defined, amounts, sum_of
from xos_proofs.statements.demand import subsets
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.demand import demand_conditions
from xos_proofs.symbolic.forall import Finding, ForAllInputs, check_for_all
from xos_proofs.symbolic.logic.formula import all_of, at_least, equal, is_largest
from xos_proofs.symbolic.logic.solver import Solver


def _demand(inputs: ForAllInputs, defined: Defined, items: int) -> bool:
    prices = amounts(inputs, "price", items)
    available = inputs.choose(subsets(range(items)))
    demanded = defined.shipped.demand(prices, available)
    conditions = demand_conditions(
        {bundle: form_of(value) for bundle, value in defined.values.items()},
        [form_of(sum_of(defined.tie_weights, frozenset({item}))) for item in range(items)],
        list(map(form_of, prices)),
        available,
    )
    return demanded in conditions and inputs.holds(conditions[demanded])


def _supporting_prices(inputs: ForAllInputs, defined: Defined, items: int) -> bool | None:
    if not isinstance(defined.shipped, XOSValuation):
        return None
    bundle = inputs.choose(subsets(range(items)))
    prices = defined.shipped.supporting_prices(bundle)
    sums = {part: form_of(total(prices[item] for item in part)) for part in subsets(bundle)}
    below = (at_least(form_of(defined.values[part]), sums[part]) for part in sums)
    return inputs.holds(all_of([equal(sums[bundle], form_of(defined.values[bundle])), *below]))


_METHODS: Final = {"demand": _demand, "supporting_prices": _supporting_prices}

CONTRACTS: Final = tuple(
    (kind, method)
    for kind in DEFINITIONS
    for method in _METHODS
    if (kind, method) != ("xor", "supporting_prices")
)


def statement(kind: str, method: str, items: int, inputs: ForAllInputs) -> bool | None:
    """For all real parameters and prices; the last item is mentioned in the valuation, or not."""
    defined = DEFINITIONS[kind](inputs, "bidder", items, inputs.choose([items, items - 1]))
    return _METHODS[method](inputs, defined, items)


def check_vcg(kind: str, solver: Solver | None = None) -> Finding:
    """With its shortcuts for the type, `vcg` on 2 bidders and 2 items is VCG by the definition."""
    everything = all_items(2)

    def is_vcg(inputs: ForAllInputs) -> bool:
        first, second = (DEFINITIONS[kind](inputs, name, 2, 2) for name in "ab")
        market = Instance(["x", "y"], {"a": first.shipped, "b": second.shipped})
        outcome = run(market, mechanism="vcg").outcome
        one, other = outcome.bundles
        welfare = first.values[one] + second.values[other]
        splits = (first.values[s] + second.values[everything - s] for s in subsets(everything))
        harms = (
            second.values[everything] - second.values[other],
            first.values[everything] - first.values[one],
        )
        is_best = inputs.holds(is_largest(form_of(welfare), map(form_of, splits)))
        return is_best and not one & other and outcome.payments == harms

    return check_for_all(is_vcg, solver)


def require_proved(what: str, finding: Finding) -> None:
    if finding.verdict is not Verdict.PROVED:
        raise Undecided(f"the contract of {what} is {finding.verdict}; see xos-verify contracts")


def check_contract(kind: str, method: str, items: int, solver: Solver | None = None) -> Finding:
    return check_for_all(partial(statement, kind, method, items), solver)
