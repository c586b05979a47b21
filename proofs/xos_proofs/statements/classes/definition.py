"""What a class of valuations has to say of itself."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeAlias

from xos_auction import Amount, Bidder, Bundle
from xos_auction.core.amounts import ZERO
from xos_auction.core.bidder import NOTHING
from xos_proofs.statements.demand import subsets

Table: TypeAlias = Mapping[Bundle, Amount]
"""The value of every bundle."""
Plain: TypeAlias = Callable[[Amount], Amount]
"""An unknown amount → its value in one example."""


class Unknowns(Protocol):
    """Where a class gets its parameters. It may add them up, but compares them only here."""

    def amount(self, name: str) -> Amount:
        """Any non-negative real. A name is letters, digits, `_` and `.`."""

    def largest(self, name: str, candidates: Iterable[Amount]) -> Amount: ...

    def smallest(self, name: str, candidates: Iterable[Amount]) -> Amount: ...

    def require_at_least(self, high: Amount, low: Amount) -> None: ...

    def require_one_of(self, own: Sequence[Amount], options: Iterable[Sequence[Amount]]) -> None:
        """The amounts equal those of some option, one by one."""


class Member(NamedTuple):
    """Any one valuation of a class, in terms of unknown parameters."""

    values: Table
    example: Callable[[Plain], Bidder]
    """The shipped valuation that has these values."""
    tie_weights: Sequence[Amount] | None = None
    """One for each item, if its demand breaks ties by weight."""


@dataclass(frozen=True)
class ValuationClass:
    name: str
    any_member: Callable[[Unknowns, int], Member] = field(repr=False, compare=False)
    """From the unknowns and the number of items."""
    on_grid: Callable[[int, Sequence[Amount]], Iterator[Bidder]] = field(repr=False, compare=False)
    """From the number of items and the grid: the members with all parameters on it."""
    like: Callable[[int, Table], Bidder] = field(repr=False, compare=False)
    """From the number of items and any monotone values: a member with similar ones."""

    def __str__(self) -> str:
        return self.name

    def near(self, items: int, wish: Callable[[Bundle], Amount]) -> Bidder:
        """A member whose values are like those wished for, which may be any numbers."""
        values = {NOTHING: ZERO}
        for bundle in subsets(range(items))[1:]:
            values[bundle] = max(wish(bundle), *(values[bundle - {item}] for item in bundle))
        return self.like(items, values)

    def no_bid(self, items: int) -> Bidder:
        return self.near(items, lambda _: ZERO)


def sum_of(row: Sequence[Amount] | Mapping[int, Amount], bundle: Bundle) -> Amount:
    return sum((row[item] for item in bundle), ZERO)


def singles(items: int, values: Table) -> list[Amount]:
    return [values[frozenset({item})] for item in range(items)]


def value_name(bundle: Iterable[int]) -> str:
    """`v0_2` is the value of items 0 and 2."""
    return "v" + "_".join(map(str, sorted(bundle)))
