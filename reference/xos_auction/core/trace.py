"""What happened in one run of Dobzinski's mechanism."""

from dataclasses import dataclass
from enum import StrEnum

from xos_auction.core.amounts import Amount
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
class Trace:
    """The outcome and the steps to it. A step that was not reached leaves its field empty."""

    branch: Branch
    outcome: Outcome
    groups: tuple[Group, ...] = ()
    greedy_welfare: Amount | None = None
    scale: Amount | None = None
    chunks: tuple[ChunkTrace, ...] = ()
    final_prices: tuple[Amount, ...] | None = None
