"""The optimizer of `vcg`, whose code is not read. It is assumed to be exact."""

from typing import Final

from xos_auction.core.mechanisms.optima import Optima
from xos_auction.core.queries import CountedBidder
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    Term,
    between,
    for_all,
    function,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.calls import Stub
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.kernel.translator.values import (
    Kind,
    Unsupported,
    Value,
    contents,
    list_of,
    object_of,
    scalar,
    set_of,
    shared,
)
from xos_proofs.statements.all_sizes.bidders import ITEMS, after_query, are_sincere, m, n, worth

MARKET, ALLOCATION, ABSENT = variable(MAP + INT), variable(MAP + MAP + BOOL), variable(INT)
NOBODY: Final = term_of(-1, INT)
_k, _other, _item = (variable(INT) for _ in range(3))

_SHARE: Final = ite(_k.eq(ABSENT), 0, worth(MARKET[_k], ALLOCATION[_k]))
WELFARE: Final = sum_of(_k, 0, n, _SHARE)
"""What the allocation is worth to all bidders of the market but the absent one."""

_best: Final = function("best allocation", MAP + MAP + BOOL)  # (n, m, bidders, absent)
BEST: Final = _best(n, m, MARKET, ABSENT)


def is_allocation(bundles: Term) -> Term:
    has, other_has = (between(0, k, n) & bundles[k][_item] for k in (_k, _other))
    is_for_sale = for_all([_k, _item], implies(has, ITEMS[_item]))
    return is_for_sale & for_all([_k, _other, _item], implies(has & other_has, _k.eq(_other)))


EXACT_OPTIMUM: Final = Assumption(
    "on monotone valuations, the optima that `vcg` is given are exact",
    implies(
        are_sincere(MARKET),
        is_allocation(BEST)
        & implies(is_allocation(ALLOCATION), put(WELFARE, {ALLOCATION: BEST}) >= WELFARE),
    ),
)


def _optima(now: Value, resources: Value, bidders: Value, items: Value, /) -> tuple[Value, Value]:
    """The resources only decide whether it returns."""
    count, (cls, counted) = bidders.term(Kind.LIST), contents(bidders.parts[0])
    if cls is not CountedBidder:
        raise Unsupported("an optimizer that is given anything but the market's own bidders")
    market = counted["original"].term(Kind.FOREIGN)
    best = _best(count, items.term(Kind.INT), market, ABSENT)
    welfare = put(sum_of(_k, 0, count, _SHARE), {MARKET: market, ALLOCATION: best})
    fields = {
        "bundles": list_of(count, _k, set_of(put(best, {ABSENT: NOBODY})[_k])),
        "welfare": scalar(put(welfare, {ABSENT: NOBODY})),
        "without": list_of(count, ABSENT, scalar(welfare)),
    }
    # Its queries count as one open query, so whatever is asked later may depend on them.
    return after_query(now, market, demands=1), shared(object_of(Optima, fields))


OPTIMIZER: Final = Stub(_optima)
