"""Bidders who watch the auction, on plain numbers.

The value queries that come before the first demand query are sealed bids: meanwhile each bidder
sees only its own. From then on, everybody sees every query and answer so far.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple, TypeAlias

from xos_auction import Amount, Bidder, Bundle, InputError
from xos_auction.core.bidder import Prices

Answer: TypeAlias = Amount | Bundle


class Query(NamedTuple):
    bidder: int
    bundle: Bundle
    """The bundle to value, or the items available."""
    prices: tuple[Amount, ...] | None
    """None for a value query."""


class Exchange(NamedTuple):
    query: Query
    answer: Answer


Strategy: TypeAlias = dict[Hashable, Answer]
"""What a bidder has seen, with the query put to it → its answer."""


class Room:
    """One run. A bidder with a valuation answers by it; the others answer by the strategy.

    Where the strategy has no entry yet, it takes the script's answer at that point. Two runs that
    share a strategy therefore face the same opponents, whatever their scripts say.
    """

    def __init__(self, bidders: int, script: Sequence[Answer], strategy: Strategy) -> None:
        self.exchanges: list[Exchange] = []
        self.bidders: list[Bidder] = [_Seat(self, number) for number in range(bidders)]
        self.valuations: dict[int, Bidder] = {}
        self.deviator: int | None = None
        self._script = script
        self._strategy = strategy

    def ask(self, query: Query) -> Answer:
        answer: Answer
        if valuation := self.valuations.get(query.bidder):
            if query.prices is None:
                answer = valuation.value(query.bundle)
            else:
                answer = valuation.demand(query.prices, query.bundle)
        elif query.bidder != self.deviator and self._view(query) in self._strategy:
            answer = self._strategy[self._view(query)]
        elif len(self.exchanges) < len(self._script):
            answer = self._strategy[self._view(query)] = self._script[len(self.exchanges)]
        else:
            raise InputError("the mechanism asks more queries than were recorded")
        self.exchanges.append(Exchange(query, answer))
        return answer

    def _view(self, query: Query) -> Hashable:
        demands = [turn for turn, past in enumerate(self.exchanges) if past.query.prices]
        if not demands and query.prices is None:
            return query, tuple(e for e in self.exchanges if e.query.bidder == query.bidder)
        opened = demands[0] if demands else len(self.exchanges)
        sealed = sorted(self.exchanges[:opened], key=lambda exchange: exchange.query.bidder)
        return query, (*sealed, *self.exchanges[opened:])


class _Seat:
    def __init__(self, room: Room, number: int) -> None:
        self._room = room
        self._number = number

    def value(self, bundle: Bundle) -> Amount:
        answer = self._room.ask(Query(self._number, bundle, None)) if bundle else Amount(0)
        if isinstance(answer, frozenset):
            raise InputError("a recorded answer is a bundle where a value is asked")
        return answer

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        answer = self._room.ask(Query(self._number, available, tuple(prices)))
        if not isinstance(answer, frozenset) or not answer <= available:
            raise InputError("a recorded answer is not a bundle of the available items")
        return answer
