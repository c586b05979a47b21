"""Each shipped valuation type meets the contract that stands for it in the proofs.

The statements run the shipped methods on symbolic amounts. A demand must meet the very formula on
which the abstract bidders fork.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Final, NamedTuple

from xos_auction import XOR, XOS, Additive, Amount, BudgetAdditive, Bundle, Coverage, UnitDemand
from xos_auction.core.amounts import ZERO, total
from xos_auction.core.bidder import NOTHING
from xos_auction.core.valuations.base import Valuation, XOSValuation
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.demand import demand_conditions, subsets
from xos_proofs.symbolic.forall import Finding, Inputs, check_for_all
from xos_proofs.symbolic.formula import all_of, at_least, equal, is_largest, is_smallest
from xos_proofs.symbolic.solver import Solver


class Defined(NamedTuple):
    """A shipped valuation, and beside it its definition."""

    shipped: Valuation
    values: Mapping[Bundle, Amount]
    tie_weights: Sequence[Amount]


def _amounts(inputs: Inputs, name: str, count: int) -> list[Amount]:
    return [inputs.amount(f"{name}{number}") for number in range(count)]


def _by_extremes(
    inputs: Inputs, items: int, candidates: Callable[[Bundle], list[Amount]], largest: bool = True
) -> dict[Bundle, Amount]:
    """Each bundle's value is the largest, or smallest, of its candidates. Nothing forks here."""
    values = {}
    for number, bundle in enumerate(subsets(range(items))):
        values[bundle] = inputs.amount(f"defined{number}")
        is_extreme = is_largest if largest else is_smallest
        inputs.assume(is_extreme(form_of(values[bundle]), map(form_of, candidates(bundle))))
    return values


def _sum(row: Sequence[Amount], bundle: Bundle) -> Amount:
    """Items past the end of the row are not mentioned, and worth 0."""
    return sum((row[item] for item in bundle if item < len(row)), ZERO)


def _additive(inputs: Inputs, items: int, named: int) -> Defined:
    row = _amounts(inputs, "value", named)
    return Defined(Additive(row), {s: _sum(row, s) for s in subsets(range(items))}, ())


def _unit_demand(inputs: Inputs, items: int, named: int) -> Defined:
    row = _amounts(inputs, "value", named)
    values = _by_extremes(inputs, items, lambda s: [ZERO, *(row[j] for j in s if j < named)])
    return Defined(UnitDemand(row), values, ())


def _xos(inputs: Inputs, items: int, named: int) -> Defined:
    clauses = [_amounts(inputs, f"clause{number}.item", named) for number in range(2)]
    values = _by_extremes(inputs, items, lambda s: [_sum(clause, s) for clause in clauses])
    return Defined(XOS(clauses), values, ())


def _budget_additive(inputs: Inputs, items: int, named: int) -> Defined:
    row, budget = _amounts(inputs, "value", named), inputs.amount("budget")
    values = _by_extremes(inputs, items, lambda s: [budget, _sum(row, s)], largest=False)
    return Defined(BudgetAdditive(row, budget), values, row)


def _coverage(inputs: Inputs, items: int, named: int) -> Defined:
    """One element for each set of items that could cover it, which spells any coverage."""
    covered_by = {f"element{k}": s for k, s in enumerate(subsets(range(named))[1:])}
    weights = {element: inputs.amount(element) for element in covered_by}
    covers = {j: [e for e, s in covered_by.items() if j in s] for j in range(named)}
    values = {
        bundle: sum((weights[e] for e, s in covered_by.items() if s & bundle), ZERO)
        for bundle in subsets(range(items))
    }
    return Defined(Coverage(covers, weights), values, ())


def _xor(inputs: Inputs, items: int, named: int) -> Defined:
    bids = {s: inputs.amount(f"bid{k}") for k, s in enumerate(subsets(range(named))[1:])}
    values = _by_extremes(inputs, items, lambda s: [ZERO, *(bids[t] for t in bids if t <= s)])
    return Defined(XOR(bids.items()), values, ())


def _value(inputs: Inputs, defined: Defined, items: int) -> bool:
    bundle = inputs.choose(subsets(range(items)))
    value = defined.values[bundle]
    return (
        defined.shipped.value(bundle) == value == defined.values[bundle & defined.shipped.support]
    )


def _demand(inputs: Inputs, defined: Defined, items: int) -> bool:
    prices = _amounts(inputs, "price", items)
    available = inputs.choose(subsets(range(items)))
    demanded = defined.shipped.demand(prices, available)
    conditions = demand_conditions(
        {bundle: form_of(value) for bundle, value in defined.values.items()},
        [form_of(_sum(defined.tie_weights, frozenset({item}))) for item in range(items)],
        list(map(form_of, prices)),
        available,
    )
    return demanded in conditions and inputs.holds(conditions[demanded])


def _marginals(inputs: Inputs, defined: Defined, items: int) -> bool:
    """Asked as greedy asks: each item of the support in turn, won or not."""
    marginals, held = defined.shipped.marginals(), NOTHING
    for item in sorted(defined.shipped.support):
        if marginals.gain(item) != defined.values[held | {item}] - defined.values[held]:
            return False
        if inputs.choose([True, False]):
            marginals.add(item)
            held |= {item}
    return True


def _supporting_prices(inputs: Inputs, defined: Defined, items: int) -> bool | None:
    if not isinstance(defined.shipped, XOSValuation):
        return None
    bundle = inputs.choose(subsets(range(items)))
    prices = defined.shipped.supporting_prices(bundle)
    sums = {part: form_of(total(prices[item] for item in part)) for part in subsets(bundle)}
    below = (at_least(form_of(defined.values[part]), sums[part]) for part in sums)
    return inputs.holds(all_of([equal(sums[bundle], form_of(defined.values[bundle])), *below]))


_TYPES: Final = {
    "additive": _additive,
    "unit_demand": _unit_demand,
    "xos": _xos,
    "budget_additive": _budget_additive,
    "coverage": _coverage,
    "xor": _xor,
}
_METHODS: Final = {
    "value": _value,
    "demand": _demand,
    "marginals": _marginals,
    "supporting_prices": _supporting_prices,
}

CONTRACTS: Final = tuple(
    (kind, method)
    for kind in _TYPES
    for method in _METHODS
    if (kind, method) != ("xor", "supporting_prices")
)


def statement(kind: str, method: str, items: int, inputs: Inputs) -> bool | None:
    """For all real parameters and prices; the last item is mentioned in the valuation, or not."""
    defined = _TYPES[kind](inputs, items, inputs.choose([items, items - 1]))
    return _METHODS[method](inputs, defined, items)


def check_contract(kind: str, method: str, items: int, solver: Solver | None = None) -> Finding:
    return check_for_all(partial(statement, kind, method, items), solver)
