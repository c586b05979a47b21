"""Each shipped valuation type against its definition, on plain numbers.

One object gets many queries, so that an answer that depends on an earlier one shows.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction
from inspect import getsourcefile
from itertools import islice
from random import Random
from typing import Final

from xos_auction import Bundle, InputError, LimitError
from xos_auction.core.amounts import MAX_DIGITS
from xos_auction.core.bidder import Prices
from xos_auction.core.errors import quoted
from xos_auction.core.valuations.base import Valuation
from xos_auction.mechanisms.guards import crash_message
from xos_proofs.engines.assumptions.failure import Failed, require
from xos_proofs.engines.samples.thresholds import catches_errors, sizes_past, thresholds
from xos_proofs.engines.samples.valuations import Sampler, Suspect
from xos_proofs.engines.samples.written import (
    Written,
    WrittenBudgetAdditive,
    WrittenCoverage,
    WrittenXOR,
    moved,
)

_TYPES: Final = "core/valuations/**/*.py"
_CODE: Final = (_TYPES, "core/amounts.py", "core/bidder.py")
_FEW_STEPS: Final = 100
_SMALL: Final = 8
_UNITS: Final = (Fraction(1), Fraction(1, 12), Fraction(7, 10))
_LOOKS_AT_MARGINALS: Final = 24
_SEARCHED: Final = (WrittenBudgetAdditive, WrittenCoverage)
"""Their demand is a search, with many more ways to go wrong."""
_PUZZLE_SIZES: Final = (*range(4, 11), *range(4, 11), 13)
_PAST_THE_LIMIT: Final = 60
_MOST_PARTS: Final = 130


def check_type(kind: type[Written], most_items: int | None = None) -> None:
    """A claim about small markets only needs `most_items`."""
    random = Random(kind.name)
    _check_refusals(kind)
    for sampler in _samplers(random, 3 if kind in _SEARCHED else 1):
        if most_items is None or sampler.items <= most_items:
            _check(sampler.valuation(kind), sampler.items, _queries_of(sampler), sampler)
    if most_items is not None:
        return
    for first in sizes_past(thresholds(*_CODE), _SMALL):
        _check_last_items(Sampler(random, _SMALL, is_dense=True), kind, first)
    for sampler in _long_covers(random) if kind is WrittenCoverage else ():
        _check(sampler.valuation(kind), sampler.items, islice(_queries_of(sampler), 3), sampler)
    if kind in _SEARCHED:
        for items in (*_PUZZLE_SIZES, *[_PAST_THE_LIMIT] * _may_approximate()):
            written, prices = _puzzle(kind, random, items)
            _check(written, items, iter([(prices, written.mentioned())]))


def _check_last_items(sampler: Sampler, kind: type[Written], first: int) -> None:
    """A valuation of a large market that mentions only items with high numbers."""
    queries = (
        ([1] * first + prices, frozenset(first + item for item in offer))
        for prices, offer in islice(_queries_of(sampler), 3)
    )
    _check(moved(sampler.valuation(kind), first), first + sampler.items, queries)


def _may_approximate() -> bool:
    """Whether the code may do anything else than refuse when a search grows too long."""
    return catches_errors(_TYPES) or any(number > _FEW_STEPS for number in thresholds(_TYPES))


def _samplers(random: Random, effort: int) -> Iterator[Sampler]:
    numbers = thresholds(*_CODE)
    for items in range(1, _SMALL + 1):
        for _ in range(4 * effort):
            yield Sampler(random, items, random.choice(_UNITS), is_dense=not random.randrange(3))
    for number in (*(number for number in numbers if number > _SMALL), 10**20):
        for unit, grain in ((Fraction(number), 1), (Fraction(1, 31 * number), 1), (1, number + 1)):
            for _ in range(effort if number > 10**4 else 1):
                yield Sampler(random, random.randint(2, 7), Fraction(unit), True, grain)
    for items in sizes_past((*numbers, _SMALL), _SMALL):
        for _ in range(max(1, 40 * effort // items)):
            yield Sampler(random, items, random.choice(_UNITS), is_dense=True)


def _long_covers(random: Random) -> Iterator[Sampler]:
    """A threshold may count an item's elements, or the clusters, and not the items."""
    sizes = sizes_past((*thresholds(*_CODE), _SMALL), _SMALL)
    for count in sorted({min(size, _MOST_PARTS) for size in sizes}):
        for _ in range(max(1, 60 // count)):
            yield Sampler(random, 5, is_dense=True, grain=8 * count, padding=count)
        yield Sampler(random, 6 * count, is_dense=True, cluster=3)


def _queries_of(sampler: Sampler) -> Iterator[tuple[list[int], Bundle]]:
    """Uniform and mixed prices. Neighbouring queries look alike, to catch a careless cache."""
    random, items = sampler.random, range(sampler.items)
    everything = frozenset(items)
    low, high = sampler.number(1), sampler.number(4)
    mixed = [sampler.number(5) - sampler.is_dense * sampler.grain for _ in items]
    yield [low] * len(items), everything
    yield mixed, everything
    if sampler.items > 100:
        return
    part = frozenset(item for item in items if random.randrange(4))
    yield mixed, part
    yield mixed, frozenset(random.sample(items, len(part)))
    yield [random.choice((0, high))] * len(items), part
    yield [mixed[0], *mixed[:0:-1]], everything
    yield [*(random.choice((0, high)) for _ in items[1:]), 0], everything
    yield [*mixed[:-1], mixed[0]], everything


def _puzzle(kind: type[Written], random: Random, size: int) -> tuple[Written, list[int]]:
    """A query with many bundles that are nearly best. It may be refused, but not approximated."""
    items, unit = range(size), Fraction(1)
    if kind is WrittenBudgetAdditive:
        prices = [random.randint(50, 400) for _ in items]
        row = {item: price + 1 + price // 8 for item, price in enumerate(prices)}
        return WrittenBudgetAdditive(row, sum(prices) // 2, unit=unit, shares_amounts=True), prices
    half = size // 2
    wide = [f"{link}.{strand}" for link in range(size + 2) for strand in range(half)]
    covers = {item: wide[half * item : half * (item + 3)] for item in items}
    weights = dict.fromkeys(wide, 1)
    prices = [random.randint(size // 3, size) for _ in items]
    return WrittenCoverage(covers, weights, unit=unit, shares_amounts=True), prices


def _check(
    written: Written,
    items: int,
    queries: Iterator[tuple[list[int], Bundle]],
    sampler: Sampler | None = None,
) -> None:
    try:
        shipped = _made(written)
        _check_support(written, shipped, items)
        kept: list[Fraction] = []  # A caller may pass the same list each time, or tuples.
        for units, available in queries:
            kept[:] = map(written.amounts(), units)
            prices = tuple(kept) if written.shares_amounts else kept
            _check_demand(written, shipped, units, prices, available)
        _check_marginals(written, shipped, items)
    except Exception as error:
        what = str(error) if isinstance(error, Failed) else crash_message(error)
        given = quoted(written.arguments(lambda units: str(units * written.unit)))
        place = getsourcefile(written.shipped_type)
        suspect = Suspect(written, items, sampler=sampler)
        raise Failed(f"{place}: {what}, for {given}", suspect) from error


def _made(written: Written) -> Valuation:
    """The caller's lists are emptied afterwards, which the valuation must not notice."""
    amount = written.amounts()
    arguments = written.arguments(lambda units: _spelled(amount(units), units % 4))
    shipped = written.shipped_type(*arguments)
    for argument in arguments:
        _empty(argument)
    return shipped


def _spelled(amount: Fraction, way: int) -> object:
    if way == 0 and amount.denominator == 1:
        return int(amount)
    is_short = max(amount.numerator, amount.denominator) < 10**MAX_DIGITS
    return str(amount) if way == 1 and is_short else amount


def _empty(given: object) -> None:
    if isinstance(given, dict | list | tuple):
        for part in given.values() if isinstance(given, dict) else given:
            _empty(part)
    if isinstance(given, dict | list):
        given.clear()


def _check_value(written: Written, shipped: Valuation, bundle: Bundle) -> None:
    answer = shipped.value(bundle)
    if type(answer) is not Fraction or answer != written.value(bundle) * written.unit:
        raise Failed(f"`value` of {quoted(sorted(bundle))} is not as defined")


def _check_support(written: Written, shipped: Valuation, items: int) -> None:
    everything = frozenset(range(items))
    require(shipped.support <= everything, "`support` has an item that is not for sale")
    for bundle in (frozenset(), everything):
        _check_value(written, shipped, bundle)
    for item in written.mentioned() - shipped.support:
        for bundle in (frozenset({item}), everything, written.demand([0] * items, everything)):
            is_idle = written.value(bundle) == written.value(bundle & shipped.support)
            require(is_idle, f"`support` lacks an item that matters, such as {item}")


def _check_demand(
    written: Written, shipped: Valuation, units: list[int], prices: Prices, offer: Bundle
) -> None:
    before = list(prices)
    _check_value(written, shipped, offer)
    with suppress(LimitError):  # The run is refused, and no theorem speaks of it.
        answer = shipped.demand(prices, offer)
        require(list(prices) == before, "`demand` changes the prices")
        if answer != (defined := written.demand(units, offer)):
            raise Failed(
                f"`demand` among {quoted(sorted(offer))} at {quoted(list(map(str, prices)))} is "
                f"{quoted(sorted(answer))}, and not {quoted(sorted(defined))}"
            )
        _check_value(written, shipped, answer)


def _check_marginals(written: Written, shipped: Valuation, items: int) -> None:
    """Two of one bidder grow side by side. Of many items, only some are looked at."""
    random = Random(items)
    order = sorted(shipped.support)
    stride = 1 if len(order) <= _LOOKS_AT_MARGINALS else len(order) // 3
    growing = [(shipped.marginals(), set[int](), share) for share in (1.0, 0.5)]
    for place, item in enumerate(order if items % 2 else reversed(order)):
        for marginals, held, share in growing:
            gain = marginals.gain(item)
            if place % stride == 0 or place == len(order) - 1:
                defined = written.value(frozenset({item, *held})) - written.value(frozenset(held))
                require(gain == defined * written.unit, f"`marginals` is wrong about item {item}")
            if random.random() < share:
                marginals.add(item, gain)
                held.add(item)


def _check_refusals(kind: type[Written]) -> None:
    """What the definition does not cover must not get in."""
    written = Sampler(Random(0), 3, is_dense=True).valuation(kind)
    count = len(_amounts_in(written))
    faulty = [written.arguments(_negative_at(place)) for place in range(count)]
    if kind is WrittenXOR:
        faulty.append(([([], 1)],))
    if kind is WrittenCoverage:
        faulty.append(({0: ["unweighted"]}, {}))
    for arguments in faulty:
        with suppress(InputError):
            kind.shipped_type(*deepcopy(arguments))
            raise Failed(f"{getsourcefile(kind.shipped_type)}: it accepts {quoted(arguments)}")


def _amounts_in(written: Written) -> list[int]:
    amounts: list[int] = []
    written.arguments(amounts.append)
    return amounts


def _negative_at(place: int) -> Callable[[int], int]:
    signs = iter([1] * place + [-1])
    return lambda units: next(signs, 1) * units
