"""What every command needs to know about a mechanism."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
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


def without_coins(
    name: str,
    summary: str,
    play: Callable[[Sequence[Bidder], int], Outcome | Trace],
    *,
    truthful: bool = True,
) -> Mechanism[None]:
    """A deterministic mechanism in the common form."""
    return Mechanism(name, summary, truthful, partial(_play, play), _one_record, _no_coins)


def outcome_in(happened: Outcome | Trace) -> Outcome:
    return happened.outcome if isinstance(happened, Trace) else happened


def _play(
    play: Callable[[Sequence[Bidder], int], Outcome | Trace],
    bidders: Sequence[Bidder],
    items: int,
    coins: None,
) -> Outcome | Trace:
    return play(bidders, items)


def _one_record(bidders: int, items: int) -> Iterable[tuple[None, Fraction]]:
    return [(None, Fraction(1))]


def _no_coins(seed: int, bidders: int, items: int) -> None:
    return None
