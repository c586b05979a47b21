"""Classic auctions, each in a few lines. docs/gallery.md has their verdicts. For example:

xos-verify truthful --bidders 3 --items 1 --mechanism examples/gallery.py:first_price

Ties go to the bidder with the lowest number.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import permutations, product

from xos_auction import Amount, Bidder, Bundle, Outcome
from xos_proofs import randomized

Bidders = Sequence[Bidder]
NOTHING: Bundle = frozenset()
ZERO = Fraction(0)


def outcome(bidders: Bidders, gets: Mapping[int, Bundle], pays: Mapping[int, Amount]) -> Outcome:
    """Whoever is not named gets nothing, or pays nothing."""
    numbers = range(len(bidders))
    return Outcome(
        tuple(gets.get(i, NOTHING) for i in numbers), tuple(pays.get(i, ZERO) for i in numbers)
    )


# One lot


def sealed_bids(bidders: Bidders, items: int) -> tuple[Bundle, list[Amount], int]:
    """All items as one lot, the bids for it, and the highest bidder."""
    lot = frozenset(range(items))
    bids = [bidder.value(lot) for bidder in bidders]
    return lot, bids, bids.index(max(bids))


def first_price(bidders: Bidders, items: int) -> Outcome:
    """The highest bidder pays its bid."""
    lot, bids, winner = sealed_bids(bidders, items)
    return outcome(bidders, {winner: lot}, {winner: bids[winner]})


def second_price(bidders: Bidders, items: int) -> Outcome:
    """Vickrey: the highest bidder pays the second-highest bid."""
    lot, bids, winner = sealed_bids(bidders, items)
    return outcome(bidders, {winner: lot}, {winner: sorted([ZERO, *bids])[-2]})


def third_price(bidders: Bidders, items: int) -> Outcome:
    """The highest bidder pays the third-highest bid."""
    lot, bids, winner = sealed_bids(bidders, items)
    return outcome(bidders, {winner: lot}, {winner: sorted([ZERO, ZERO, *bids])[-3]})


def all_pay(bidders: Bidders, items: int) -> Outcome:
    """The highest bidder wins, and everybody pays its bid."""
    lot, bids, winner = sealed_bids(bidders, items)
    return outcome(bidders, {winner: lot}, dict(enumerate(bids)))


def reserve_price(bidders: Bidders, items: int) -> Outcome:
    """Myerson's optimal auction for values drawn uniformly from 0 to 4: a reserve of 2."""
    reserve = Fraction(2)
    lot, bids, winner = sealed_bids(bidders, items)
    if bids[winner] < reserve:
        return outcome(bidders, {}, {})
    return outcome(bidders, {winner: lot}, {winner: sorted([reserve, *bids])[-2]})


@randomized(coins=lambda bidders, items: range(bidders))
def raffle(bidders: Bidders, items: int, drawn: int) -> Outcome:
    """Each bidder may pay 1 for the ticket with its number. One number is drawn."""
    lot = frozenset(range(items))
    buyers = [i for i, bidder in enumerate(bidders) if bidder.value(lot) / len(bidders) > 1]
    gets = {drawn: lot} if drawn in buyers else {}
    return outcome(bidders, gets, dict.fromkeys(buyers, Fraction(1)))


# Identical units


def unit_bids(bidders: Bidders, units: int) -> list[tuple[Amount, int]]:
    """What each further unit adds for each bidder, with the bidder's number; the highest first."""
    bids = [
        (bidder.value(frozenset(range(k + 1))) - bidder.value(frozenset(range(k))), i)
        for i, bidder in enumerate(bidders)
        for k in range(units)
    ]
    return sorted(bids, key=lambda bid: -bid[0])


def sell_units(
    bidders: Bidders, units: int, price: Callable[[list[Amount], list[Amount], Amount], Amount]
) -> Outcome:
    """The highest bids win. A price is made from a bidder's winning bids, the others' losing bids,
    and the highest losing bid of all.
    """
    bids = unit_bids(bidders, units)
    highest_losing = bids[units][0] if len(bids) > units else ZERO
    gets, pays = {}, {}
    for i in range(len(bidders)):
        gets[i] = frozenset(unit for unit in range(units) if bids[unit][1] == i)
        beaten = [amount for amount, j in bids[units:] if j != i]
        pays[i] = price([bids[unit][0] for unit in gets[i]], beaten, highest_losing)
    return outcome(bidders, gets, pays)


def pay_as_bid(bidders: Bidders, units: int) -> Outcome:
    """Each winning bid is paid in full."""
    return sell_units(bidders, units, lambda won, beaten, highest: sum(won, ZERO))


def uniform_price(bidders: Bidders, units: int) -> Outcome:
    """Every unit costs the highest losing bid."""
    return sell_units(bidders, units, lambda won, beaten, highest: len(won) * highest)


def multi_unit_vickrey(bidders: Bidders, units: int) -> Outcome:
    """The winner of k units pays the k highest losing bids of the others."""
    return sell_units(bidders, units, lambda won, beaten, highest: sum(beaten[: len(won)], ZERO))


# Different items


@randomized(coins=lambda bidders, items: permutations(range(bidders)))
def posted_prices(bidders: Bidders, items: int, order: Sequence[int]) -> Outcome:
    """In a random order, each bidder buys what it likes of what is left, at 1 an item."""
    left, gets = frozenset(range(items)), {}
    for i in order:
        gets[i] = bidders[i].demand([Fraction(1)] * items, left)
        left -= gets[i]
    return outcome(bidders, gets, {i: Fraction(len(bundle)) for i, bundle in gets.items()})


def item_by_item(bidders: Bidders, items: int) -> Outcome:
    """One second-price auction after another, on what the item adds to a bidder's bundle."""
    gets, pays = [NOTHING] * len(bidders), [ZERO] * len(bidders)
    for item in range(items):
        bids = [b.value(own | {item}) - b.value(own) for b, own in zip(bidders, gets, strict=True)]
        winner = bids.index(max(bids))
        gets[winner] |= {item}
        pays[winner] += sorted([ZERO, *bids])[-2]
    return Outcome(tuple(gets), tuple(pays))


def allocations(bidders: int, items: int) -> list[tuple[Bundle, ...]]:
    return [
        tuple(frozenset(j for j in range(items) if owners[j] == i) for i in range(bidders))
        for owners in product(range(bidders), repeat=items)
    ]


def greedy_by_density(bidders: Bidders, items: int) -> Outcome:
    """Lehmann, O'Callaghan and Shoham, for single-minded bidders: bids are granted in order of
    value per item, and a winner pays the least with which it would still have won.
    """
    bundles = sorted((own for own, _ in allocations(2, items) if own), key=len)
    wants = [max(bundles, key=bidder.value) for bidder in bidders]
    density = [bidder.value(own) / len(own) for bidder, own in zip(bidders, wants, strict=True)]
    ranking = sorted((i for i, own in enumerate(density) if own > 0), key=lambda i: -density[i])

    def granted(order: Sequence[int]) -> list[int]:
        winners: list[int] = []
        for i in order:
            if not any(wants[i] & wants[j] for j in winners):
                winners.append(i)
        return winners

    pays = {}
    for i in granted(ranking):
        rivals = [j for j in granted([k for k in ranking if k != i]) if wants[j] & wants[i]]
        pays[i] = density[rivals[0]] * len(wants[i]) if rivals else ZERO
    return outcome(bidders, {i: wants[i] for i in pays}, pays)


def vcg(bidders: Bidders, items: int) -> Outcome:
    """Vickrey, Clarke and Groves: the best allocation; each pays what it costs the others."""
    every = allocations(len(bidders), items)

    def welfare(bundles: Sequence[Bundle], without: int | None = None) -> Amount:
        return sum((b.value(bundles[i]) for i, b in enumerate(bidders) if i != without), ZERO)

    best = max(every, key=welfare)
    pays = [max(welfare(own, i) for own in every) - welfare(best, i) for i in range(len(bidders))]
    return Outcome(best, tuple(pays))


def core_selecting(bidders: Bidders, items: int) -> Outcome:
    """For two items: VCG, and if a loser offers more for both, the winners split the shortfall."""
    sale = vcg(bidders, items)
    winners = [i for i, bundle in enumerate(sale.bundles) if bundle]
    offers = [b.value(frozenset(range(items))) for i, b in enumerate(bidders) if i not in winners]
    extra = max([sale.revenue, *offers]) - sale.revenue
    pays = {i: sale.payments[i] + extra / len(winners) for i in winners}
    return outcome(bidders, dict(enumerate(sale.bundles)), pays)
