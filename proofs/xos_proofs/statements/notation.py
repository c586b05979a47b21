"""Coins, bundles and valuations in a line of text."""

import json
from collections.abc import Mapping, Sequence

from xos_auction import XOR, XOS, Additive, Amount, Bidder, BudgetAdditive, Bundle, UnitDemand
from xos_auction.core.valuations.xor import Bid
from xos_proofs.statements.demand import WithTieWeights, subsets


def coins_text(coins: object) -> str:
    return coins if isinstance(coins, str) else json.dumps(coins)


def bundle_text(bundle: Bundle, items: Sequence[str]) -> str:
    return f"{{{', '.join(items[item] for item in sorted(bundle))}}}" if bundle else "nothing"


def valuation_text(bidder: Bidder, items: Sequence[str]) -> str:
    def row(values: Mapping[int, Amount]) -> str:
        return f"({', '.join(str(values.get(item, 0)) for item in range(len(items)))})"

    match bidder:
        case WithTieWeights():
            weights = row(dict(enumerate(bidder.tie_weights)))
            return f"{valuation_text(bidder.valuation, items)}; ties go by the weights {weights}"
        case Additive():
            return f"additive {row(bidder.values)}"
        case UnitDemand():
            return f"unit demand {row(bidder.values)}"
        case BudgetAdditive():
            return f"additive {row(bidder.values)} up to {bidder.budget}"
        case XOS():
            return f"the best of the clauses {', '.join(dict.fromkeys(map(row, bidder.clauses)))}"
        case XOR():
            bids = list(bidder.bids)
        case _:
            bids = [Bid(bundle, bidder.value(bundle)) for bundle in subsets(range(len(items)))]
    worded = [f"{bid.value} for {bundle_text(bid.items, items)}" for bid in bids if bid.value]
    return ", ".join(worded) or "0 for everything"
