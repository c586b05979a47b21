"""How a randomized mechanism declares its coins."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from xos_auction.core.bidder import Bidder
from xos_auction.core.coin_records import line_ups
from xos_auction.core.coins import Coins
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape, shape_of
from xos_auction.core.trace import Trace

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


def dobzinski_coins(bidders: int, items: int) -> Iterator[Coins]:
    """Every valid coin record of Dobzinski's mechanism, for checking it or a variation."""
    shape = shape_of(items)
    for grand_bundle in (True, False):
        for groups, order in line_ups(bidders):
            for stop_at in stops_of(shape):
                for r in range(1, shape.width + 1):
                    yield Coins(grand_bundle, groups, r, order, stop_at)


def stops_of(shape: Shape) -> list[int | None]:
    return [1] if shape.chunks == 1 else [*range(1, shape.chunks + 1), None]
