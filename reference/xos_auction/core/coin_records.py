"""Every coin record that can matter, with its exact probability."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations, product
from math import factorial, perm

from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.shape import Shape, shape_of


def coin_records(bidders: int, items: int) -> Iterator[tuple[Coins, Fraction]]:
    """The records and their probabilities, which sum to 1.

    Records that differ only in coins that cannot change the outcome come as one: all those with
    `grand_bundle`, and those that stop in Step 7b and differ in `r`.
    """
    endings = list(endings_of(shape_of(items)))
    yield Coins(True, (Group.STAT,) * bidders, 1, (), 1), Fraction(1, 2)
    for groups, order in line_ups(bidders):
        chance = Fraction(1, 2 * 3**bidders * factorial(len(order)))
        for r, stop_at, ending_chance in endings:
            yield Coins(False, groups, r, order, stop_at), chance * ending_chance


def count_coin_records(bidders: int, items: int) -> int:
    """How many records `coin_records` yields."""
    orders = sum(perm(bidders, size) * (1 << (bidders - size)) for size in range(bidders + 1))
    return 1 + orders * len(list(endings_of(shape_of(items))))


def line_ups(bidders: int) -> Iterator[tuple[tuple[Group, ...], tuple[int, ...]]]:
    """Every split into groups, with every order of its UNIFORM bidders."""
    for groups in product(Group, repeat=bidders):
        for order in permutations(members(groups, Group.UNIFORM)):
            yield groups, order


def endings_of(shape: Shape) -> Iterator[tuple[int, int | None, Fraction]]:
    """Each `r` and `stop_at` that can matter, with its probability once past Step 1."""
    reached = Fraction(1)
    for chunk in range(1, shape.chunks + 1):
        yield 1, chunk, reached / shape.chunks
        reached -= reached / shape.chunks
    if reached:
        for r in range(1, shape.width + 1):
            yield r, None, reached / shape.width
