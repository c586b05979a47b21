"""A bundle is worth the sum of its items' values, up to a budget."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final

from xos_auction import Amount, Bidder, BudgetAdditive
from xos_auction.core.amounts import ZERO
from xos_proofs.statements.classes.definition import (
    Member,
    Table,
    Unknowns,
    ValuationClass,
    singles,
    sum_of,
    value_name,
)
from xos_proofs.statements.demand import subsets


def _any_member(unknowns: Unknowns, items: int) -> Member:
    budget = unknowns.amount("budget")
    row = [unknowns.amount(f"item{item}") for item in range(items)]
    values = {
        s: unknowns.smallest(value_name(s), [budget, sum_of(row, s)]) if s else ZERO
        for s in subsets(range(items))
    }
    return Member(values, lambda plain: BudgetAdditive(list(map(plain, row)), plain(budget)), row)


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return (BudgetAdditive(row, budget) for row in product(grid, repeat=items) for budget in grid)


def _like(items: int, values: Table) -> Bidder:
    return BudgetAdditive(singles(items, values), max(values.values()))


BUDGET_ADDITIVE: Final = ValuationClass("budget_additive", _any_member, _on_grid, _like)
