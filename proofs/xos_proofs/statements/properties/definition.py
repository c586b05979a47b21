"""The kinds of property. An engine that does not know a kind leaves it undecided."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from xos_auction import Amount, Bidder, Bundle


@dataclass(frozen=True)
class Property:
    name: str
    statement: str
    """It completes the sentence "It is true that ..."."""

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class OutcomeProperty(Property):
    """A condition that the outcome of truthful reports must meet, for each bidder."""

    holds: Callable[[Sequence[Bidder], Sequence[Bundle], Sequence[Amount], int], bool] = field(
        repr=False
    )
    """From the true valuations, the bundles, the payments and the bidder's number."""
