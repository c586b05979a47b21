"""One run of any mechanism on a named instance."""

from dataclasses import asdict, dataclass, is_dataclass

from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import CoinsT, Mechanism, outcome_in
from xos_auction.core.queries import QueryCounter
from xos_auction.core.run import Settlement, values_of
from xos_auction.core.trace import Trace


@dataclass(frozen=True)
class Play(Settlement):
    coins: object
    """The mechanism's own record; None if it is deterministic."""
    trace: Trace | None
    """None for a mechanism that has no branches."""

    def coins_document(self) -> dict[str, object] | None:
        """The coins as JSON values."""
        if is_dataclass(self.coins) and not isinstance(self.coins, type):
            return asdict(self.coins)
        return None


def play(mechanism: Mechanism[CoinsT], instance: Instance, seed: int) -> Play:
    coins = mechanism.coins_from_seed(seed, len(instance.bidders), len(instance.items))
    return play_coins(mechanism, instance, coins)


def play_coins(mechanism: Mechanism[CoinsT], instance: Instance, coins: CoinsT) -> Play:
    counter = QueryCounter(instance.bidders, len(instance.items))
    happened = mechanism.play(counter.bidders, len(instance.items), coins)
    outcome = outcome_in(happened)
    trace = happened if isinstance(happened, Trace) else None
    return Play(instance, outcome, values_of(instance, outcome), counter.counts(), coins, trace)
