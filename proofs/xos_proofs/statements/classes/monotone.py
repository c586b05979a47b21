"""Any valuation at all: a bundle is worth no less than its parts."""

from collections.abc import Callable, Iterator, Sequence
from typing import Final

from xos_auction import XOR, Amount, Bidder, Bundle
from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import NOTHING
from xos_proofs.statements.classes.definition import (
    Member,
    Plain,
    Table,
    Unknowns,
    ValuationClass,
    value_name,
)
from xos_proofs.statements.demand import WithTieWeights, subsets


def any_table(unknowns: Unknowns, items: int) -> Table:
    values = {s: unknowns.amount(value_name(s)) if s else ZERO for s in subsets(range(items))}
    for bundle in values:
        for item in bundle:
            unknowns.require_at_least(values[bundle], values[bundle - {item}])
    return values


def as_bids(values: Table, plain: Plain = Amount) -> Bidder:
    return XOR(
        (bundle, plain(value))
        for bundle, value in values.items()
        if bundle and all(plain(value) > plain(values[bundle - {item}]) for item in bundle)
    )


def with_any_ties(
    unknowns: Unknowns, items: int, values: Table, example: Callable[[Plain], Bidder]
) -> Member:
    """A class that holds the budget-additive bidders must hold their tie rule too."""
    weights = [unknowns.amount(f"tie{item}") for item in range(items)]

    def with_ties(plain: Plain) -> Bidder:
        own = tuple(map(plain, weights))
        return WithTieWeights(example(plain), own) if any(own) else example(plain)

    return Member(values, with_ties, weights)


def tables_on_grid(
    items: int,
    grid: Sequence[Amount],
    admits: Callable[[Table, Bundle], bool] = lambda table, bundle: True,
) -> Iterator[Bidder]:
    """`admits` judges a bundle's value, once all smaller bundles have theirs."""

    def completions(table: Table, rest: Sequence[Bundle]) -> Iterator[Bidder]:
        if not rest:
            yield XOR((bundle, value) for bundle, value in table.items() if bundle)
            return
        bundle = rest[0]
        for value in grid:
            grown = {**table, bundle: value}
            if all(value >= table[bundle - {item}] for item in bundle) and admits(grown, bundle):
                yield from completions(grown, rest[1:])

    return completions({NOTHING: ZERO}, subsets(range(items))[1:])


def _any_member(unknowns: Unknowns, items: int) -> Member:
    values = any_table(unknowns, items)
    return with_any_ties(unknowns, items, values, lambda plain: as_bids(values, plain))


def _like(items: int, values: Table) -> Bidder:
    return as_bids(values)


MONOTONE: Final = ValuationClass("monotone", _any_member, tables_on_grid, _like)
