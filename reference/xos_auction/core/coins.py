"""The coin record: every random choice of one run."""

from dataclasses import dataclass
from enum import StrEnum

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.shape import Shape


class Group(StrEnum):
    STAT = "stat"
    UNIFORM = "uniform"
    FINAL = "final"


@dataclass(frozen=True)
class Coins:
    grand_bundle: bool
    """Step 1: sell everything as one lot."""
    groups: tuple[Group, ...]
    """Step 2: each bidder's group."""
    r: int
    """Step 5: the position in each chunk of the bin that sets final prices, 1..w."""
    order: tuple[int, ...]
    """Step 6: the order of the UNIFORM bidders."""
    stop_at: int | None
    """Step 7b: the chunk, 1..α, whose auction is the outcome; None to reach Step 8."""


def members(groups: tuple[Group, ...], group: Group) -> tuple[int, ...]:
    """The numbers of one group's bidders, ascending."""
    return tuple(number for number, own in enumerate(groups) if own == group)


def check_coins(coins: Coins, bidders: int, shape: Shape) -> None:
    """Refuse a record that does not fit the market, naming the field."""
    if not isinstance(coins.grand_bundle, bool):
        raise InputError(f"grand_bundle: {quoted(coins.grand_bundle)} is not true or false")
    if len(coins.groups) != bidders:
        raise InputError(f"groups: {len(coins.groups)} entries for {bidders} bidders")
    for number, group in enumerate(coins.groups):
        if group not in (Group.STAT, Group.UNIFORM, Group.FINAL):
            raise InputError(f"groups[{number}]: {quoted(group)} is not stat, uniform or final")
    if not _is_between(coins.r, 1, shape.width):
        raise InputError(f"r: {quoted(coins.r)} is not a whole number from 1 to {shape.width}")
    uniform = list(members(coins.groups, Group.UNIFORM))
    is_numbers = all(_is_integer(number) for number in coins.order)
    if not is_numbers or len(coins.order) != len(uniform) or set(coins.order) != set(uniform):
        raise InputError(f"order: must list each UNIFORM bidder once; they are {quoted(uniform)}")
    if coins.stop_at is None:
        if shape.chunks == 1:
            raise InputError("stop_at: must be 1, since one or two items make a single chunk")
    elif not _is_between(coins.stop_at, 1, shape.chunks):
        raise InputError(f"stop_at: {quoted(coins.stop_at)} is no chunk from 1 to {shape.chunks}")


def _is_integer(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def _is_between(value: int, lowest: int, highest: int) -> bool:
    return _is_integer(value) and lowest <= value <= highest
