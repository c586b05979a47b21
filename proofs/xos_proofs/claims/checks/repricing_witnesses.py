"""Two markets that refute Lemma 5.9 as printed."""

from collections.abc import Sequence
from fractions import Fraction

from xos_auction.core.amounts import Amount, total
from xos_auction.core.coins import Coins, Group, members
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.shape import shape_of
from xos_auction.core.valuations import Additive
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts.repricing import repricing_as_printed
from xos_proofs.claims.enclosures import log2
from xos_proofs.claims.expectations import crowd_means
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.sparse import sparse_chunks


def three_items(_: Inputs) -> Conditions:
    bidders = [Additive({0: 9}), Additive({1: 36}), Additive({2: 36})]
    coins = Coins(False, (Group.STAT, Group.UNIFORM, Group.UNIFORM), 4, (1, 2), None)
    q = {**bidders[1].values, **bidders[2].values}
    chunks = dobzinski(bidders, 3, coins).chunks
    return repricing_as_printed(shape_of(3), chunks, q, _optimum(bidders))


def inside_every_hypothesis(inputs: Inputs) -> Conditions:
    """At m = 2^25 the paper's α = 5 and w = 20 need no rounding."""
    shape = shape_of(2**25)
    owned = range(1024, 1024 + 2048)
    high, low, rivals = Fraction(3, 2), Fraction(1, 2**19), 64
    stat = [Additive({item: 1}) for item in range(owned.start)]
    owners = [Additive({item: high}) for item in owned]
    rival = Additive(dict.fromkeys(owned, low))
    bidders = [*stat, *owners, *[rival] * rivals]
    groups = (Group.STAT,) * len(stat) + (Group.UNIFORM,) * (len(owners) + rivals)
    coins = Coins(False, groups, shape.width, members(groups, Group.UNIFORM), None)
    chunks = sparse_chunks(bidders, owned.stop, shape, coins)
    optimum = _optimum([*stat, *owners, rival])

    # Nobody is dominant: v(M)² · log m < OPT².
    highest = max(bidder.value(bidder.support) for bidder in [*stat, *owners, rival])
    inputs.assume(highest**2 * log2(shape.items).high < optimum**2)
    # Case IIb: all of O^FU lies in the top bin of chunk 2, which is not easily approximable. The
    # bidders are additive and the items alike, so one item tells the expectation of all.
    top_bin = chunks[2].price
    one_item = crowd_means([(Additive([high]), 1), (Additive([low]), rivals)], [chunks[1].price])
    inputs.assume(top_bin <= high < 2 * top_bin and one_item.welfare < top_bin / 32)
    return repricing_as_printed(shape, chunks, dict.fromkeys(owned, high), optimum)


def _optimum(bidders: Sequence[Additive]) -> Amount:
    best: dict[int, Amount] = {}
    for bidder in bidders:
        for item, value in bidder.values.items():
            best[item] = max(value, best.get(item, value))
    return total(best.values())
