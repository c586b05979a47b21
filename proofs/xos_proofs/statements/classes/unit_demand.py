"""A bundle is worth its best item."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final

from xos_auction import Amount, Bidder, UnitDemand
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
    row = [unknowns.amount(f"v{item}") for item in range(items)]
    values = {
        s: unknowns.largest(value_name(s), [row[j] for j in s]) if len(s) > 1 else sum_of(row, s)
        for s in subsets(range(items))
    }
    return Member(values, lambda plain: UnitDemand(list(map(plain, row))))


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return map(UnitDemand, product(grid, repeat=items))


def _like(items: int, values: Table) -> Bidder:
    return UnitDemand(singles(items, values))


UNIT_DEMAND: Final = ValuationClass("unit_demand", _any_member, _on_grid, _like)
