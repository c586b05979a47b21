"""How a randomized mechanism declares its coins."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import factorial
from typing import Final, Generic, TypeAlias, TypeVar

from xos_auction.core.bidder import Bidder
from xos_auction.core.coin_records import line_ups
from xos_auction.core.coins import Coins
from xos_auction.core.errors import LimitError
from xos_auction.core.outcome import Outcome
from xos_auction.core.seeds import draw
from xos_auction.core.shape import Shape, shape_of
from xos_auction.core.trace import Trace
from xos_auction.mechanisms.guards import MechanismError
from xos_auction.mechanisms.source_lines import line_of

MAX_LISTED_RECORDS: Final = 1_000_000

CoinsT = TypeVar("CoinsT")
Play: TypeAlias = Callable[[Sequence[Bidder], int, CoinsT], Outcome | Trace]


@dataclass(frozen=True)
class Randomized(Generic[CoinsT]):
    play: Play[CoinsT]
    coins: Callable[[int, int], Iterable[CoinsT]]

    def __call__(self, bidders: Sequence[Bidder], items: int, coins: CoinsT) -> Outcome | Trace:
        return self.play(bidders, items, coins)


def randomized(
    coins: Callable[[int, int], Iterable[CoinsT]],
) -> Callable[[Play[CoinsT]], Randomized[CoinsT]]:
    """Decorates `mechanism(bidders, items, coins)`; `coins(n, m)` lists every record it can get."""
    if not callable(coins):
        raise TypeError("coins must be a function of the numbers of bidders and items")
    return lambda play: Randomized(play, coins)


class ListedCoins:
    """The records that a user's function lists, all equally likely."""

    def __init__(self, name: str, coins: Callable[[int, int], Iterable[object]]) -> None:
        self._name = name
        self._coins = coins
        self._listed: dict[tuple[int, int], list[object]] = {}

    def with_chances(self, bidders: int, items: int) -> Iterator[tuple[object, Fraction]]:
        records = self._records(bidders, items)
        return ((record, Fraction(1, len(records))) for record in records)

    def from_seed(self, seed: int, bidders: int, items: int) -> object:
        records = self._records(bidders, items)
        return records[draw(seed, "record", len(records))]

    def _records(self, bidders: int, items: int) -> list[object]:
        if (bidders, items) not in self._listed:
            self._listed[bidders, items] = self._list(bidders, items)
        return self._listed[bidders, items]

    def _list(self, bidders: int, items: int) -> list[object]:
        try:
            listed = islice(self._coins(bidders, items), MAX_LISTED_RECORDS + 1)
            # A generator may yield one list again and again, changed in between.
            records = [r if isinstance(r, Hashable) else deepcopy(r) for r in listed]
        except (Exception, SystemExit) as error:
            raise MechanismError(
                f"{line_of(error)}: listing the coins raised {type(error).__name__}: {error}"
            ) from error
        if not records:
            raise MechanismError(f"{self._name}: it declares no coin record")
        if len(records) > MAX_LISTED_RECORDS:
            raise LimitError(
                f"{self._name} lists more than {MAX_LISTED_RECORDS:,} coin records for "
                f"{bidders:,} bidders; list fewer, such as seeds from which it makes its choices"
            )
        return records


def dobzinski_coins(bidders: int, items: int) -> Iterator[Coins]:
    """Every valid coin record of Dobzinski's mechanism, for checking it or a variation."""
    shape = shape_of(items)
    for grand_bundle in (True, False):
        for groups, order in line_ups(bidders):
            for stop_at in stops_of(shape):
                for r in range(1, shape.width + 1):
                    yield Coins(grand_bundle, groups, r, order, stop_at)


def dobzinski_coins_with_chances(bidders: int, items: int) -> Iterator[tuple[Coins, Fraction]]:
    """As a seed draws them. None are merged, since a variation may read any coin."""
    shape = shape_of(items)
    go_on = 1 - Fraction(1, shape.chunks)
    for coins in dobzinski_coins(bidders, items):
        stop = coins.stop_at
        ending = go_on**shape.chunks if stop is None else go_on ** (stop - 1) / shape.chunks
        yield coins, ending / (2 * 3**bidders * factorial(len(coins.order)) * shape.width)


def stops_of(shape: Shape) -> list[int | None]:
    return [1] if shape.chunks == 1 else [*range(1, shape.chunks + 1), None]
