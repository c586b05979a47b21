"""What every command needs to know about a mechanism."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from xos_auction.core.bidder import Bidder
from xos_auction.core.outcome import Outcome
from xos_auction.core.trace import Trace

CoinsT = TypeVar("CoinsT")


@dataclass(frozen=True)
class Mechanism(Generic[CoinsT]):
    """A deterministic mechanism has the single coin record None."""

    name: str
    summary: str
    truthful: bool
    play: Callable[[Sequence[Bidder], int, CoinsT], Outcome | Trace]
    """(bidders, items, coins) → what happens."""
    coin_records: Callable[[int, int], Iterable[tuple[CoinsT, Fraction]]]
    """(bidders, items) → every record that can matter, with its probability."""
    coins_from_seed: Callable[[int, int, int], CoinsT]
    """(seed, bidders, items) → one record."""
