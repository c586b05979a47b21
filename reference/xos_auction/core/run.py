"""One run on a named instance."""

from collections.abc import Mapping
from dataclasses import dataclass

from xos_auction.core.amounts import Amount, to_amount, total
from xos_auction.core.coins import Coins
from xos_auction.core.errors import InputError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import QueryCounter, QueryCounts
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.trace import Branch, Trace


@dataclass(frozen=True)
class Settlement:
    """The outcome of any mechanism, by name. Every bidder appears in each map."""

    instance: Instance
    outcome: Outcome
    values: tuple[Amount, ...]
    """What its bundle is worth to each bidder, by number."""
    queries: QueryCounts

    @property
    def allocation(self) -> Mapping[str, tuple[str, ...]]:
        return {
            name: tuple(self.instance.items[item] for item in sorted(bundle))
            for name, bundle in zip(self.instance.names, self.outcome.bundles, strict=True)
        }

    @property
    def payments(self) -> Mapping[str, Amount]:
        return dict(zip(self.instance.names, self.outcome.payments, strict=True))

    @property
    def welfare(self) -> Amount:
        return total(self.values)

    @property
    def revenue(self) -> Amount:
        return self.outcome.revenue


@dataclass(frozen=True)
class Result(Settlement):
    """A run of Dobzinski's mechanism."""

    coins: Coins
    seed: int | None
    trace: Trace

    @property
    def branch(self) -> Branch:
        return self.trace.branch


def run(instance: Instance, *, seed: int | None = None, coins: Coins | None = None) -> Result:
    """Run Dobzinski's mechanism from a seed or from a coin record."""
    items = len(instance.items)
    if seed is not None and coins is None:
        coins = coins_from_seed(seed, len(instance.bidders), items)
    elif seed is not None or coins is None:
        raise InputError("give either a seed or coins")
    counter = QueryCounter(instance.bidders, items)
    trace = dobzinski(counter.bidders, items, coins)
    values = values_of(instance, trace.outcome)
    return Result(instance, trace.outcome, values, counter.counts(), coins, seed, trace)


def values_of(instance: Instance, outcome: Outcome) -> tuple[Amount, ...]:
    return tuple(
        to_amount(bidder.value(bundle))
        for bidder, bundle in zip(instance.bidders, outcome.bundles, strict=True)
    )
