"""The kinds of property. An engine that does not know a kind leaves it undecided."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from xos_auction import Amount, Bidder, Bundle, Outcome

Places: TypeAlias = tuple[int, ...]
"""The numbers of the bidders who lie together."""


@dataclass(frozen=True)
class Property:
    name: str
    statement: str
    """It completes the sentence "It is true that ..."."""

    def __str__(self) -> str:
        return self.name


class Sale(NamedTuple):
    """A run with truthful reports."""

    profile: Sequence[Bidder]
    items: int
    outcome: Outcome


Remark: TypeAlias = Callable[[Sale, int, Sequence[str], Sequence[str]], str]
"""From a sale, a bidder's number, and the names of the bidders and of the items: what is amiss."""


@dataclass(frozen=True)
class RunProperty(Property, ABC):
    """A condition that the outcome of truthful reports must meet."""

    remark: Remark | None = field(default=None, repr=False, kw_only=True)

    @abstractmethod
    def bidders_among(self, count: int) -> range:
        """Those for whom it has to be checked."""

    @abstractmethod
    def is_met(self, sale: Sale, bidder: int) -> bool: ...


@dataclass(frozen=True)
class OutcomeProperty(RunProperty):
    """One that is about each bidder."""

    holds: Callable[[Sequence[Bidder], Sequence[Bundle], Sequence[Amount], int], bool] = field(
        repr=False
    )
    """From the true valuations, the bundles, the payments and the bidder's number."""

    def bidders_among(self, count: int) -> range:
        return range(count)

    def is_met(self, sale: Sale, bidder: int) -> bool:
        return self.holds(sale.profile, sale.outcome.bundles, sale.outcome.payments, bidder)


@dataclass(frozen=True)
class MarketProperty(RunProperty):
    """One that is about all bidders together."""

    margins: Callable[[Sale], Iterable[Amount]] = field(repr=False)
    """It holds if none is negative. They may be many, so they are made without comparing."""

    def bidders_among(self, count: int) -> range:
        return range(1)

    def is_met(self, sale: Sale, bidder: int) -> bool:
        return all(margin >= 0 for margin in self.margins(sale))


@dataclass(frozen=True)
class IncentiveProperty(Property):
    """No lies in some places of the market leave all who are behind them better off."""

    places: int
    """How many reports are false together."""
    utilities: Callable[[Sequence[Bidder], Outcome, Places], tuple[Amount, ...]] = field(repr=False)
    """From the true valuations and an outcome: the utility of each who is behind the lies."""
    has_alias: bool = False
    """Whether the second place is a false name of the first's bidder, and truly wants nothing."""
    on_average: bool = False
    """Whether utilities are averaged over the coins. If not, the runs share one record."""

    def honest_ways(self, places: Places) -> list[Places]:
        """Whose true valuations fill the places. The lies must do better than each way."""
        return [places, places[::-1]] if self.has_alias else [places]
