"""One non-empty bundle, or any superset, has one value. All other bundles have none."""

from collections.abc import Iterator, Sequence
from typing import Final

from xos_auction import XOR, Amount, Bidder
from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import all_items
from xos_proofs.statements.classes.definition import Member, Table, Unknowns, ValuationClass
from xos_proofs.statements.classes.monotone import any_table, as_bids
from xos_proofs.statements.demand import subsets


def _any_member(unknowns: Unknowns, items: int) -> Member:
    values = any_table(unknowns, items)
    worth = values[all_items(items)]
    unknowns.require_one_of(
        list(values.values()),
        ([worth if wanted <= bundle else ZERO for bundle in values] for wanted in values if wanted),
    )
    return Member(values, lambda plain: as_bids(values, plain))


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    return (XOR([(wanted, worth)]) for wanted in subsets(range(items))[1:] for worth in grid)


def _like(items: int, values: Table) -> Bidder:
    wanted = max(subsets(range(items))[1:], key=values.__getitem__)
    return XOR([(wanted, values[wanted])])


SINGLE_MINDED: Final = ValuationClass("single_minded", _any_member, _on_grid, _like)
