"""The paper's mechanism for a stated range of values."""

from functools import partial

from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms import known_range
from xos_auction.core.mechanisms.mechanism import Chunking, Mechanism, MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange, range_or_default


def set_up(name: str, options: MechanismOptions) -> Mechanism:
    values = options.value_range
    return Mechanism(
        name,
        options,
        "the paper's mechanism without STAT, for values in a stated range",
        partial(known_range.known_range, values),
        Coins,
        partial(known_range.known_range_records, values),
        partial(known_range.known_range_coins, values),
        guarantee_needs_xos=True,
        has_one_lot=True,
        assumed_range=partial(range_or_default, values),
        chunking=partial(_chunking, values),
    )


def _chunking(values: ValueRange | None, items: int) -> Chunking:
    shape, scale = known_range.shape_and_scale(values, items)
    return Chunking((Group.UNIFORM, Group.FINAL), shape, lambda stat: scale)
