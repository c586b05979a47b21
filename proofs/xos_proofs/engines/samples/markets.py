"""Drawing markets, and options for a mechanism."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from random import Random
from typing import Final

from xos_auction.core.mechanisms.mechanism import MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_proofs.engines.samples.valuations import Sampler
from xos_proofs.engines.samples.written import Written

_SPELLINGS: Final = ("b{}", "B{}", "{}", " b{}", "é{}")


def some_names(random: Random, count: int) -> tuple[str, ...]:
    """Unsorted, and some differ only in case or spaces."""
    kinds = len(_SPELLINGS)
    numbers = random.sample(range(count + kinds), count)
    return tuple(_SPELLINGS[number % kinds].format(number // kinds) for number in numbers)


def some_profile(
    random: Random, kinds: Sequence[type[Written]], bidders: int, items: int, unit: Fraction
) -> list[Written]:
    """Values are close, with twins and ties, or some powers of two apart, as the prices are."""
    spread = random.choice((0, 0, 2, 5))
    kinds = random.choice((kinds, kinds[:1], [random.choice(kinds)]))
    profile: list[Written] = []
    for _ in range(bidders):
        if profile and random.randrange(5) == 0:
            profile.append(random.choice(profile))
        else:
            own = unit * Fraction(2) ** random.randint(-spread, spread)
            profile.append(Sampler(random, items, own).valuation(random.choice(kinds)))
    return profile


def some_options(
    random: Random, names: Iterable[str], items: int, unit: Fraction
) -> MechanismOptions:
    """With the named fields set."""
    count = random.choice((1, items, items))
    prices = tuple(unit * Fraction(random.randint(0, 12), 2) for _ in range(count))
    low = unit * Fraction(random.randint(1, 6), 3)
    value_range = ValueRange(low, low * random.choice((1, 3, 8, 40)))
    names = set(names)
    return MechanismOptions(
        prices if "prices" in names else None, value_range if "value_range" in names else None
    )
