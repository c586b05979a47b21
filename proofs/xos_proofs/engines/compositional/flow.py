"""The contracts that stand in for the steps, and that track which reports each result reads."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Final, NamedTuple, Self

from xos_auction import Outcome, greedy, second_price_auction
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.auctions import buy as visit
from xos_auction.core.auctions import reprice
from xos_auction.core.coins import check_coins
from xos_auction.core.outcome import items_sold
from xos_auction.core.shape import Shape, bin_price, shape_of
from xos_proofs.engines.compositional.opaque import Opaque, Watch
from xos_proofs.engines.compositional.substitution import Function

PURE_STEPS: Final = (
    bin_price,
    check_coins,
    greedy,
    items_sold,
    reprice,
    round_up_to_power_of_two,
    second_price_auction,
    visit,
)


class Unknown(Opaque):
    """Some function of the coins and of the reports in the bit mask `reads`."""

    def __init__(self, watch: Watch, reads: int) -> None:
        self.watch = watch
        self.reads = reads


class TracedBidder(Unknown):
    """A bidder. Only the steps may ask it anything."""


class Price(Unknown):
    """A non-negative amount."""

    def __truediv__(self, factor: object) -> Self:
        if not isinstance(factor, int | Fraction) or factor <= 0:
            self.watch.refuse("a price is scaled by something else than a positive constant")
        return self

    __mul__ = __rmul__ = __truediv__


class PriceList(Unknown):
    """One non-negative amount for each item."""


class Stock(Unknown):
    """The items sold so far in one fixed-price auction. It starts empty; only `visit` adds."""


class Sale(NamedTuple):
    """One `visit`. The offer is the prices and the items left."""

    buyer: TracedBidder
    stock: Stock
    offer_reads: int
    bundle: Unknown
    payment: Unknown


class _Greedy(NamedTuple):
    bundles: Unknown
    welfare: Unknown


class Flow(Watch):
    """With `watching`, an answer also reads everything that was said before it."""

    def __init__(self, bidders: int, items: int, watching: bool) -> None:
        super().__init__()
        self.shape = shape_of(items)
        self.reports = tuple(TracedBidder(self, 1 << number) for number in range(bidders))
        self.any_r = Unknown(self, 0)
        self._watching = watching
        self.start()

    def start(self) -> None:
        self.sales: list[Sale] = []
        self.second_price: Outcome | None = None
        self._said = 0

    def contracts(self) -> Mapping[Function, Function]:
        return {
            bin_price: self._bin_price,
            check_coins: lambda *_: None,
            greedy: self._greedy,
            items_sold: lambda outcome: Unknown(self, self._reads(outcome.bundles)),
            reprice: self._reprice,
            round_up_to_power_of_two: lambda amount: Price(self, self._reads([amount])),
            second_price_auction: self._second_price_auction,
            set: lambda *items: set(*items) if items else Stock(self, 0),
            type: lambda value: value.__class__,
            visit: self._visit,
        }

    def _answers(self, reads: int) -> int:
        self._said |= reads
        return self._said if self._watching else reads

    def _greedy(self, bidders: Sequence[object], items: int) -> _Greedy:
        result = Unknown(self, self._answers(self._reads([*bidders, items])))
        return _Greedy(result, result)

    def _bin_price(self, shape: Shape, scale: object, chunk: int, position: object) -> Price:
        in_chunk = position is self.any_r or position in range(1, shape.width + 1)
        if shape != self.shape or chunk not in range(1, shape.chunks + 1) or not in_chunk:
            self.refuse("the price of a bin that does not exist")
        return Price(self, self._price_reads(scale))

    def _reprice(self, prices: object, bundle: object, price: object) -> PriceList:
        reads = self._prices_read(prices) | self._reads([bundle]) | self._price_reads(price)
        return PriceList(self, reads)

    def _visit(self, bidder: object, prices: object, sold: object) -> Sale:
        if type(bidder) is not TracedBidder or type(sold) is not Stock:
            self.refuse("a visit by something else than a bidder, or to no auction")
        offer = self._prices_read(prices) | sold.reads
        sold.reads = offer | self._answers(bidder.reads)
        sale = Sale(bidder, sold, offer, Unknown(self, sold.reads), Unknown(self, sold.reads))
        self.sales.append(sale)
        return sale

    def _second_price_auction(self, bidders: Sequence[object], items: int) -> Outcome:
        if list(map(id, bidders)) != list(map(id, self.reports)) or items != self.shape.items:
            self.refuse("a second-price auction without all bidders and all items")
        if self._watching and self._said:
            self.refuse("the bids of the second-price auction are not sealed")
        parts = (Unknown(self, self._answers(self._reads(bidders))),) * len(bidders)
        self.second_price = Outcome(parts, parts)  # type: ignore[arg-type] # Opaque stand-ins.
        return self.second_price

    def _reads(self, values: Iterable[object]) -> int:
        reads = 0
        for value in values:
            if isinstance(value, Unknown):
                reads |= value.reads
            elif type(value) not in (frozenset, Fraction, int):
                self.refuse(f"a step is given a {type(value).__name__}")
        return reads

    def _price_reads(self, price: object) -> int:
        if type(price) is Price:
            return price.reads
        if type(price) is not Fraction or price.numerator < 0:
            self.refuse("a price may be negative")
        return 0

    def _prices_read(self, prices: object) -> int:
        if type(prices) is PriceList:
            return prices.reads
        if not isinstance(prices, tuple | list) or len(prices) != self.shape.items:
            self.refuse("the prices are not one for each item")
        reads, last = 0, None
        for price in prices:
            if price is not last or last is None:
                reads, last = reads | self._price_reads(price), price
        return reads
