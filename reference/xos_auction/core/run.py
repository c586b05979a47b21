"""The one runner: the library, the commands and the checkers all run a mechanism through it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xos_auction.core.amounts import Amount, to_amount, total
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import InputError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import (
    DEFAULT_MECHANISM,
    NO_OPTIONS,
    CoinRecord,
    Mechanism,
    MechanismOptions,
    outcome_in,
)
from xos_auction.core.outcome import Outcome
from xos_auction.core.queries import CountedBidder, QueryCounts, queries_asked
from xos_auction.core.trace import Branch, Trace


@dataclass(frozen=True)
class Result:
    """One run of a mechanism, by name. Every bidder appears in each map."""

    instance: Instance
    outcome: Outcome
    values: tuple[Amount, ...]
    """What its bundle is worth to each bidder, by number."""
    queries: QueryCounts
    coins: CoinRecord
    """None for a deterministic mechanism, and then so is the seed."""
    seed: int | None
    trace: Trace | None
    """None for a mechanism that has no branches."""
    # Pickles of the first release lack these two, and get the defaults.
    mechanism: str = DEFAULT_MECHANISM
    options: MechanismOptions = NO_OPTIONS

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

    @property
    def branch(self) -> Branch | None:
        return None if self.trace is None else self.trace.branch


def run_with_seed(mechanism: Mechanism, instance: Instance, seed: int) -> Result:
    coins = mechanism.coins_from_seed(seed, len(instance.bidders), len(instance.items))
    return run_with_coins(mechanism, instance, coins, seed if mechanism.has_coins else None)


def run_with_coins(
    mechanism: Mechanism, instance: Instance, coins: CoinRecord, seed: int | None = None
) -> Result:
    """The seed is only recorded, as where the coins came from."""
    happened, queries = play(mechanism, instance.bidders, len(instance.items), coins)
    outcome = outcome_in(happened)
    values = tuple(
        to_amount(bidder.value(bundle))
        for bidder, bundle in zip(instance.bidders, outcome.bundles, strict=True)
    )
    trace = happened if isinstance(happened, Trace) else None
    return Result(
        instance, outcome, values, queries, coins, seed, trace, mechanism.name, mechanism.options
    )


def play(
    mechanism: Mechanism, bidders: Sequence[Bidder], items: int, coins: CoinRecord
) -> tuple[Outcome | Trace, QueryCounts]:
    """The auction itself: the bidders get the mechanism's queries and no others."""
    if not isinstance(coins, mechanism.coins_type):
        raise InputError(f"coins: this is not a coin record of {mechanism.name}")
    flaw = mechanism.flaw_in(coins, len(bidders), items)
    if flaw is not None:
        raise InputError(flaw)
    counted = tuple(CountedBidder(bidder) for bidder in bidders)
    happened = mechanism.play(counted, items, coins)
    return happened, queries_asked(counted)
