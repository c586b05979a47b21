"""Coins, bundles and valuations in a line of text."""

import json
from collections.abc import Mapping, Sequence
from decimal import Decimal, localcontext
from typing import Final

from xos_auction import XOR, XOS, Additive, Amount, Bidder, BudgetAdditive, Bundle, UnitDemand
from xos_auction.core.amounts import ZERO
from xos_auction.core.valuations.xor import Bid
from xos_auction.formats.wording import counted
from xos_proofs.statements.demand import WithTieWeights, subsets

_FLOATS_DENOMINATOR: Final = 2**44
_DIGITS: Final = 10
_NO_VALUE: Final = "0 for everything"


def coins_text(coins: object) -> str:
    return coins if isinstance(coins, str) else json.dumps(coins)


def amount_text(amount: Amount) -> str:
    """A fraction that only a float can have made is written as a decimal."""
    if amount.denominator < _FLOATS_DENOMINATOR:
        return str(amount)
    with localcontext(prec=_DIGITS):
        short = (Decimal(amount.numerator) / amount.denominator).normalize()
    is_short = abs(Amount(short) - amount) <= abs(amount) / _FLOATS_DENOMINATOR
    return f"{short:f}" if is_short else f"about {short:f}"


def bundle_text(bundle: Bundle, items: Sequence[str]) -> str:
    return f"{{{', '.join(items[item] for item in sorted(bundle))}}}" if bundle else "nothing"


def valuation_text(bidder: Bidder, items: Sequence[str]) -> str:
    def row(values: Mapping[int, Amount]) -> str:
        return f"({', '.join(amount_text(values.get(item, ZERO)) for item in range(len(items)))})"

    match bidder:
        case WithTieWeights():
            weights = row(dict(enumerate(bidder.tie_weights)))
            return f"{valuation_text(bidder.valuation, items)}; ties go by the weights {weights}"
        case Additive():
            return f"additive {row(bidder.values)}"
        case UnitDemand():
            return f"unit demand {row(bidder.values)}"
        case BudgetAdditive():
            return f"additive {row(bidder.values)} up to {amount_text(bidder.budget)}"
        case XOS():
            return f"the best of the clauses {', '.join(dict.fromkeys(map(row, bidder.clauses)))}"
        case XOR() if len(items) > 2 and 2 * len(bidder.bids) < 2 ** len(items):
            return _bids_text([bid for bid in bidder.bids if bid.value], items)
    return _table_text(bidder, items)


def _table_text(bidder: Bidder, items: Sequence[str]) -> str:
    values = {bundle: bidder.value(bundle) for bundle in subsets(range(len(items)))[1:]}
    if not any(values.values()):
        return _NO_VALUE
    by_size = dict.fromkeys((len(bundle), value) for bundle, value in values.items())
    if len(by_size) == len(items) > 2:
        return ", ".join(
            f"{amount_text(value)} for any {counted(size, 'item')}" for size, value in by_size
        )
    return ", ".join(
        f"{amount_text(value)} for {bundle_text(own, items)}" for own, value in values.items()
    )


def _bids_text(bids: Sequence[Bid], items: Sequence[str]) -> str:
    """It leaves no bundle's value to be guessed."""
    worded = ", ".join(
        f"{amount_text(bid.value)} for {bundle_text(bid.items, items)}" for bid in bids
    )
    if len(bids) > 1:
        return f"{worded}; a bundle is worth the best of these that it holds"
    if not bids:
        return _NO_VALUE
    [(wanted, value)] = bids
    which = "" if len(wanted) == len(items) else "any bundle with "
    return f"{amount_text(value)} for {which}{bundle_text(wanted, items)}, else 0"
