"""Any valuation of each shipped type, beside the values that its definition gives.

Of the `items`, the valuation mentions the first `named`.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Final, NamedTuple

from xos_auction import XOR, XOS, Additive, Amount, BudgetAdditive, Bundle, Coverage, UnitDemand
from xos_auction.core.amounts import ZERO
from xos_auction.core.valuations.base import Valuation
from xos_proofs.statements.demand import subsets
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.forall import ForAllInputs
from xos_proofs.symbolic.logic.formula import is_largest, is_smallest


class Defined(NamedTuple):
    """A shipped valuation, and beside it its definition."""

    shipped: Valuation
    values: Mapping[Bundle, Amount]
    tie_weights: Sequence[Amount]


def amounts(inputs: ForAllInputs, name: str, count: int) -> list[Amount]:
    return [inputs.amount(f"{name}{number}") for number in range(count)]


def _by_extremes(
    inputs: ForAllInputs,
    name: str,
    items: int,
    candidates: Callable[[Bundle], list[Amount]],
    largest: bool = True,
) -> dict[Bundle, Amount]:
    """Each bundle's value is the largest, or smallest, of its candidates. Nothing forks here."""
    values = {}
    for number, bundle in enumerate(subsets(range(items))):
        values[bundle] = inputs.amount(f"{name}.defined{number}")
        is_extreme = is_largest if largest else is_smallest
        inputs.assume(is_extreme(form_of(values[bundle]), map(form_of, candidates(bundle))))
    return values


def sum_of(row: Sequence[Amount], bundle: Bundle) -> Amount:
    """Items past the end of the row are not mentioned, and worth 0."""
    return sum((row[item] for item in bundle if item < len(row)), ZERO)


def _additive(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    row = amounts(inputs, f"{name}.value", named)
    return Defined(Additive(row), {s: sum_of(row, s) for s in subsets(range(items))}, ())


def _unit_demand(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    row = amounts(inputs, f"{name}.value", named)
    values = _by_extremes(inputs, name, items, lambda s: [ZERO, *(row[j] for j in s if j < named)])
    return Defined(UnitDemand(row), values, ())


def _xos(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    clauses = [amounts(inputs, f"{name}.clause{number}.item", named) for number in range(2)]
    values = _by_extremes(inputs, name, items, lambda s: [sum_of(clause, s) for clause in clauses])
    return Defined(XOS(clauses), values, ())


def _budget_additive(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    row, budget = amounts(inputs, f"{name}.value", named), inputs.amount(f"{name}.budget")
    values = _by_extremes(inputs, name, items, lambda s: [budget, sum_of(row, s)], largest=False)
    return Defined(BudgetAdditive(row, budget), values, row)


def _coverage(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    """One element for each set of items that could cover it, which spells any coverage."""
    covered_by = {f"element{k}": s for k, s in enumerate(subsets(range(named))[1:])}
    weights = {element: inputs.amount(f"{name}.{element}") for element in covered_by}
    covers = {j: [e for e, s in covered_by.items() if j in s] for j in range(named)}
    values = {
        bundle: sum((weights[e] for e, s in covered_by.items() if s & bundle), ZERO)
        for bundle in subsets(range(items))
    }
    return Defined(Coverage(covers, weights), values, ())


def _xor(inputs: ForAllInputs, name: str, items: int, named: int) -> Defined:
    bids = {s: inputs.amount(f"{name}.bid{k}") for k, s in enumerate(subsets(range(named))[1:])}
    values = _by_extremes(inputs, name, items, lambda s: [ZERO, *(bids[t] for t in bids if t <= s)])
    return Defined(XOR(bids.items()), values, ())


DEFINITIONS: Final = {
    "additive": _additive,
    "unit_demand": _unit_demand,
    "xos": _xos,
    "budget_additive": _budget_additive,
    "coverage": _coverage,
    "xor": _xor,
}
