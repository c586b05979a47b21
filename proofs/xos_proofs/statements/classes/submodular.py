"""An item adds no more to a bundle than to any part of it."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Final

from xos_auction import Amount, Bidder, BudgetAdditive, Bundle
from xos_proofs.statements.classes.definition import (
    Member,
    Table,
    Unknowns,
    ValuationClass,
    singles,
)
from xos_proofs.statements.classes.monotone import (
    any_table,
    as_bids,
    tables_on_grid,
    with_any_ties,
)
from xos_proofs.statements.demand import subsets


def _inequalities(v: Table, s: Bundle) -> Iterator[tuple[Amount, Amount]]:
    """Pairs of a higher and a lower amount."""
    for one, other in combinations(sorted(s), 2):
        yield v[s - {one}] + v[s - {other}], v[s] + v[s - {one, other}]


def _any_member(unknowns: Unknowns, items: int) -> Member:
    values = any_table(unknowns, items)
    for bundle in values:
        for high, low in _inequalities(values, bundle):
            unknowns.require_at_least(high, low)
    return with_any_ties(unknowns, items, values, lambda plain: as_bids(values, plain))


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return tables_on_grid(
        items, grid, lambda v, s: all(high >= low for high, low in _inequalities(v, s))
    )


def _like(items: int, values: Table) -> Bidder:
    """Each value is lowered as far as it must be. That may leave none to give a bundle."""
    own: dict[Bundle, Amount] = {}
    for bundle in subsets(range(items)):
        own[bundle] = values[bundle]
        own[bundle] -= max([Amount(0), *(low - high for high, low in _inequalities(own, bundle))])
        if any(own[bundle] < own[bundle - {item}] for item in bundle):
            return BudgetAdditive(singles(items, values), max(values.values()))
    return as_bids(own)


SUBMODULAR: Final = ValuationClass("submodular", _any_member, _on_grid, _like)
