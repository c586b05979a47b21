"""What happened in one run of Dobzinski's mechanism, or of one that is built like it."""

from dataclasses import dataclass
from enum import StrEnum

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bundle
from xos_auction.core.coins import Group
from xos_auction.core.outcome import Outcome


class Branch(StrEnum):
    """The step that gave the outcome: 1, 7b or 8."""

    SECOND_PRICE = "second_price"
    UNIFORM = "uniform"
    FINAL = "final"


@dataclass(frozen=True)
class ChunkTrace:
    """One pass through Step 7."""

    number: int
    price: Amount
    """What every item cost in this chunk's auction."""
    sales: Outcome
    new_price: Amount | None
    """The final price that the items sold got; None if the mechanism stopped here."""


@dataclass(frozen=True)
class Round:
    """The prices that `learned-prices` posts from one turn on."""

    first_turn: int
    floor: Amount
    """The price of every item that is not dear."""
    dear_items: Bundle
    dear_price: Amount


@dataclass(frozen=True)
class Trace:
    """The outcome and the steps to it. A step that was not reached leaves its field empty."""

    branch: Branch
    outcome: Outcome
    groups: tuple[Group, ...] = ()
    greedy_welfare: Amount | None = None
    scale: Amount | None = None
    chunks: tuple[ChunkTrace, ...] = ()
    final_prices: tuple[Amount, ...] | None = None
    rounds: tuple[Round, ...] = ()
    """Only in `learned-prices`, whose branch is `FINAL` as for any sale at learned prices."""
