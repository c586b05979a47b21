"""Coins from a seed, by SHA-256, so that any language can repeat a run."""

from collections.abc import Iterable
from hashlib import sha256
from typing import Final

from xos_auction.core.amounts import MAX_DIGITS
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.errors import InputError
from xos_auction.core.shape import shape_of

_DIGESTS: Final = 2**256
_SEEDS: Final = 10**MAX_DIGITS


def coins_from_seed(seed: int, bidders: int, items: int) -> Coins:
    shape = shape_of(items)
    choices = (Group.STAT, Group.UNIFORM, Group.FINAL)
    groups = tuple(choices[draw(seed, f"group/{number}", 3)] for number in range(bidders))
    return Coins(
        grand_bundle=draw(seed, "grand_bundle", 2) == 0,
        groups=groups,
        r=draw(seed, "r", shape.width) + 1,
        order=draw_order(seed, members(groups, Group.UNIFORM)),
        stop_at=draw_stop(seed, shape.chunks),
    )


def draw(seed: int, label: str, bound: int) -> int:
    """A uniform number below `bound`, fixed by the seed and the label."""
    if isinstance(seed, bool) or not isinstance(seed, int) or not 0 <= seed < _SEEDS:
        raise InputError(f"seed: must be a non-negative integer of at most {MAX_DIGITS:,} digits")
    attempt = 0
    while True:
        digest = int.from_bytes(sha256(f"{seed}/{label}/{attempt}".encode()).digest())
        if digest < _DIGESTS - _DIGESTS % bound:
            return digest % bound
        attempt += 1


def draw_order(seed: int, numbers: Iterable[int]) -> tuple[int, ...]:
    order = list(numbers)
    for position in reversed(range(1, len(order))):
        other = draw(seed, f"order/{position}", position + 1)
        order[position], order[other] = order[other], order[position]
    return tuple(order)


def draw_stop(seed: int, chunks: int) -> int | None:
    return next((k for k in range(1, chunks + 1) if draw(seed, f"stop/{k}", chunks) == 0), None)
