"""A bundle is worth the sum of its items' values."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final

from xos_auction import Additive, Amount, Bidder
from xos_proofs.statements.classes.definition import (
    Member,
    Table,
    Unknowns,
    ValuationClass,
    singles,
    sum_of,
)
from xos_proofs.statements.demand import subsets


def _any_member(unknowns: Unknowns, items: int) -> Member:
    row = [unknowns.amount(f"v{item}") for item in range(items)]
    values = {bundle: sum_of(row, bundle) for bundle in subsets(range(items))}
    return Member(values, lambda plain: Additive(list(map(plain, row))))


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return map(Additive, product(grid, repeat=items))


def _like(items: int, values: Table) -> Bidder:
    return Additive(singles(items, values))


ADDITIVE: Final = ValuationClass("additive", _any_member, _on_grid, _like)
