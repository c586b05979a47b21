"""A market of truthful XOS bidders, and an allocation of its items, such as an optimal one."""

from typing import Final

from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    TRUE,
    Term,
    between,
    function,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.statements.all_sizes.bidders import (
    BIDDER,
    BUNDLE,
    ITEMS,
    LARGER,
    are_prices,
    cost,
    is_sincere,
    is_within,
    items_where,
    m,
    n,
    worth,
)

MARKET: Final = function("the bidders", MAP + INT)()
holder: Final = function("holder", INT)
"""item → the number of the bidder that gets it. Any other number leaves it unsold."""
clause: Final = function("clause", MAP + REAL)
"""(bidder's number, bundle) → an additive clause that gives the bundle its value."""


def share(number: Term) -> Term:
    return put(items_where(lambda item: ITEMS[item] & holder(item).eq(BIDDER)), {BIDDER: number})


def supporting_price(item: Term) -> Term:
    own = holder(item)
    return ite(between(0, own, n), clause(own, share(own))[item], 0)


OPTIMUM: Final = sum_of(BIDDER, 0, n, worth(MARKET[BIDDER], share(BIDDER)))

_BUNDLES: Final = variable(MAP + MAP + BOOL)
_own = clause(BIDDER, BUNDLE)
XOS_BIDDERS: Final = Assumption(
    "every bidder is truthful and XOS",
    implies(
        between(0, BIDDER, n),
        is_sincere(MARKET[BIDDER])
        & implies(
            is_within(BUNDLE, ITEMS) & is_within(LARGER, ITEMS),
            are_prices(m, _own)
            & cost(_own, BUNDLE).eq(worth(MARKET[BIDDER], BUNDLE))
            & (cost(_own, LARGER) <= worth(MARKET[BIDDER], LARGER)),
        ),
    ),
)
ALLOCATION: Final = Assumption("OPT is the welfare of any allocation, such as an optimal one", TRUE)


def welfare_by_number(bundles: Term) -> Term:
    summed = sum_of(BIDDER, 0, n, worth(MARKET[BIDDER], _BUNDLES[BIDDER]))
    return put(summed, {_BUNDLES: bundles})
