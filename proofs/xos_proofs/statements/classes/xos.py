"""A bundle is worth the largest of several sums, the clauses."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final

from xos_auction import XOS, Amount, Bidder
from xos_auction.core.amounts import ZERO
from xos_proofs.statements.classes.definition import (
    Member,
    Plain,
    Table,
    Unknowns,
    ValuationClass,
    singles,
    sum_of,
    value_name,
)
from xos_proofs.statements.classes.monotone import any_table, with_any_ties
from xos_proofs.statements.demand import subsets


def _any_member(unknowns: Unknowns, items: int) -> Member:
    """Each bundle has a clause that gives its value, and no subset more than its own."""
    values = any_table(unknowns, items)
    clauses = []
    for bundle in filter(None, values):
        clause = {j: unknowns.amount(f"clause{value_name(bundle)[1:]}.item{j}") for j in bundle}
        unknowns.require_at_least(sum_of(clause, bundle), values[bundle])
        for part in subsets(bundle):
            unknowns.require_at_least(values[part], sum_of(clause, part))
        clauses.append(clause)

    def example(plain: Plain) -> Bidder:
        return XOS({item: plain(value) for item, value in clause.items()} for clause in clauses)

    return with_any_ties(unknowns, items, values, example)


def _on_grid(items: int, grid: Sequence[Amount]) -> Iterator[Bidder]:
    """With two clauses."""
    rows = []
    for row in product(grid, repeat=items):
        rows.append(row)
        yield from (XOS([earlier, row]) for earlier in rows)


def _like(items: int, values: Table) -> Bidder:
    """A bundle that needs a clause fills it item by item, each up to its value alone."""
    alone = singles(items, values)
    clauses: list[list[Amount]] = []
    for bundle in reversed(subsets(range(items))):
        if all(sum_of(clause, bundle) < values[bundle] for clause in clauses):
            clause = [ZERO] * items
            for item in sorted(bundle):
                clause[item] = min(alone[item], values[bundle] - sum(clause))
            clauses.append(clause)
    return XOS(clauses)


ANY_XOS: Final = ValuationClass("xos", _any_member, _on_grid, _like)
