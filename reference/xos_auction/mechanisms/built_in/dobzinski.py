"""The paper's mechanism."""

from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins, Group
from xos_auction.core.greedy import greedy
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.mechanisms.mechanism import Chunking, Mechanism, MechanismOptions
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.shape import shape_of


def set_up(name: str, options: MechanismOptions) -> Mechanism:
    return Mechanism(
        name,
        options,
        "the paper's O(sqrt(log m)) mechanism",
        dobzinski,
        Coins,
        coin_records,
        coins_from_seed,
        guarantee_needs_xos=True,
        has_one_lot=True,
        chunking=_chunking,
    )


def _chunking(items: int) -> Chunking:
    return Chunking(
        tuple(Group),
        shape_of(items),
        lambda stat: round_up_to_power_of_two(greedy(stat, items).welfare),
    )
