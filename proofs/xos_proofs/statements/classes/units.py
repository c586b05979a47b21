"""Items that are all alike, so that a bundle's value depends on its size alone."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, combinations_with_replacement, pairwise, product
from typing import Final

from xos_auction import Amount, Bidder
from xos_auction.core.amounts import ZERO
from xos_proofs.statements.classes.definition import Member, Table, Unknowns, ValuationClass
from xos_proofs.statements.classes.monotone import as_bids, with_any_ties
from xos_proofs.statements.demand import subsets


def _table(units: Sequence[Amount]) -> Table:
    """From what the first item adds, what the second adds, and so on."""
    by_size = list(accumulate(units, initial=ZERO))
    return {bundle: by_size[len(bundle)] for bundle in subsets(range(len(units)))}


def _any_member(unknowns: Unknowns, items: int, diminish: bool) -> Member:
    units = [unknowns.amount(f"unit{number}") for number in range(items)]
    for earlier, later in pairwise(units) if diminish else ():
        unknowns.require_at_least(earlier, later)
    values = _table(units)
    return with_any_ties(unknowns, items, values, partial(as_bids, values))


def _any_on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return (as_bids(_table(units)) for units in product(grid, repeat=items))


def _diminishing_on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    rising = combinations_with_replacement(sorted(grid), items)
    return (as_bids(_table(units[::-1])) for units in rising)


def _like(items: int, values: Table, diminish: bool) -> Bidder:
    by_size = (values[frozenset(range(size))] for size in range(items + 1))
    units = [more - fewer for fewer, more in pairwise(by_size)]
    return as_bids(_table(sorted(units, reverse=True) if diminish else units))


IDENTICAL_ITEMS: Final = ValuationClass(
    "identical_items",
    partial(_any_member, diminish=False),
    _any_on_grid,
    partial(_like, diminish=False),
)
DIMINISHING_UNITS: Final = ValuationClass(
    "diminishing_units",
    partial(_any_member, diminish=True),
    _diminishing_on_grid,
    partial(_like, diminish=True),
)
