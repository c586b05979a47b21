"""What the runner and every command need to know about a mechanism."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from types import NoneType
from typing import Any, Final, TypeAlias

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.outcome import Outcome
from xos_auction.core.shape import Shape
from xos_auction.core.trace import Trace

DEFAULT_MECHANISM: Final = "dobzinski"

CoinRecord: TypeAlias = Any  # Any: each mechanism has its own type of coins.


@dataclass(frozen=True)
class MechanismOptions:
    """What the seller states before any bid is seen."""

    prices: tuple[Amount, ...] | None = None
    """One for each item, or one for all."""
    value_range: ValueRange | None = None


NO_OPTIONS: Final = MechanismOptions()


@dataclass(frozen=True)
class Chunking:
    """What the mechanisms that follow Steps 7 and 8 of the paper differ in."""

    groups: tuple[Group, ...]
    shape: Shape
    scale_of: Callable[[Sequence[Bidder]], Amount]
    """The scale of all prices, given the bidders in STAT."""


def _one_record(bidders: int, items: int) -> Iterable[tuple[None, Fraction]]:
    return [(None, Fraction(1))]


def _no_coins(seed: int, bidders: int, items: int) -> None:
    return None


def _no_flaw(coins: CoinRecord, bidders: int, items: int) -> None:
    return None


@dataclass(frozen=True)
class Mechanism:
    """A mechanism with its options set. By default it has no coins: its one record is None."""

    name: str
    options: MechanismOptions
    summary: str
    play: Callable[[Sequence[Bidder], int, CoinRecord], Outcome | Trace]
    """(bidders, items, coins) → what happens."""
    coins_type: type = NoneType
    """The dataclass of its coin records; `object` if a user's function lists them."""
    coin_records: Callable[[int, int], Iterable[tuple[CoinRecord, Fraction]]] = _one_record
    """(bidders, items) → every record that can matter, with its probability."""
    coins_from_seed: Callable[[int, int, int], CoinRecord] = _no_coins
    """(seed, bidders, items) → one record."""
    is_built_in: bool = True
    truthful: bool | None = True
    """None if that is not known."""
    guarantee_needs_xos: bool = False
    is_optimal: bool = False
    """It finds exact optima. So it reads whole valuations, and may refuse a hard market."""
    has_one_lot: bool = False
    """All records with `grand_bundle` have the outcome of the first of `coin_records`."""
    assumed_range: Callable[[int], ValueRange] | None = None
    """items → the range of values that its prices are made for."""
    chunking: Callable[[int], Chunking] | None = None
    """items → its chunks, with which an exact evaluation needs far fewer runs."""
    flaw_in: Callable[[CoinRecord, int, int], str | None] = _no_flaw
    """(coins, bidders, items) → why the runner must refuse the record, or None."""
    dobzinski_share: Fraction = Fraction(0)
    """The chance that a record holds coins for `dobzinski`, which it then runs.

    `coin_records` lists those records last.
    """

    @property
    def has_coins(self) -> bool:
        return self.coins_type is not NoneType


def ignoring_coins(
    play: Callable[[Sequence[Bidder], int], Outcome | Trace],
    bidders: Sequence[Bidder],
    items: int,
    coins: None,
) -> Outcome | Trace:
    """With `partial`, this makes the `play` of a deterministic mechanism."""
    return play(bidders, items)


def outcome_in(happened: Outcome | Trace) -> Outcome:
    return happened.outcome if isinstance(happened, Trace) else happened


def papers_coins_in(record: CoinRecord) -> Coins | None:
    """The record itself, or one of its fields."""
    parts = record, *getattr(record, "__dict__", {}).values()
    return next((part for part in parts if isinstance(part, Coins)), None)
