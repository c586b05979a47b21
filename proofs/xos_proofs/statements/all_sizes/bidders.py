"""The bidders of a market with n bidders and m items, as the translated code meets them.

A bidder is an integer, and its answers are unknown functions. They may depend on all that was asked
and answered before. But value queries before the first demand query are sealed bids: meanwhile a
bidder hears only its own. Only of a *sincere* bidder, one that answers truthfully for a monotone
valuation, is more assumed. A bidder that reacts to what it hears has no `support` or `marginals`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from xos_auction.core.bidder import SparseBidder
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    TRUE,
    Operand,
    Term,
    between,
    for_all,
    function,
    implies,
    ite,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.calls import Interface, Stub
from xos_proofs.kernel.translator.library import is_instance_of
from xos_proofs.kernel.translator.primitives import HIGH, LOW, sum_of
from xos_proofs.kernel.translator.values import (
    Kind,
    Unsupported,
    Value,
    leaves,
    scalar,
    set_of,
    shared,
    tuple_of,
)
from xos_proofs.kernel.translator.walks import as_list

n: Final = function("n", INT)()
m: Final = function("m", INT)()

value: Final = function("value", REAL)  # (bidder, what it has heard, bundle)
demand: Final = function("demand", MAP + BOOL)  # (bidder, heard, len(prices), prices, available)
support: Final = function("support", MAP + BOOL)
is_sincere: Final = function("is sincere", BOOL)
_hearing: Final = function("hearing", INT)  # What all have heard after one more query.

# The state of a `Marginals` is an integer too. `tracks` and `held` only serve to say what it does.
marginals: Final = function("marginals", INT)
gain: Final = function("gain", REAL)
added: Final = function("added", INT)
tracks: Final = function("tracks", BOOL)
held: Final = function("held", MAP + BOOL)

_ZERO: Final = term_of(0, INT)
_item: Final = variable(INT)


def _world(heard: Term, demands: Term, sealed: Term) -> Value:
    """All queries so far, how many were demand queries, and each bidder's own value queries."""
    return tuple_of(scalar(heard), scalar(demands), Value(Kind.INT, (sealed,)))


SILENCE: Final = _world(_ZERO, _ZERO, map_of(_item, _ZERO))


def after_query(now: Value, *query: Term, demands: int = 0) -> Value:
    heard, earlier, sealed = leaves(now)
    return _world(_hearing(heard, *query), earlier + demands, sealed)


def _value(now: Value, bidder: Value, bundle: Value, /) -> tuple[Value, Value]:
    (heard, demands, sealed), who, items = leaves(now), bidder.terms[0], items_in(bundle)
    answer = value(who, ite(demands.eq(0), sealed[who], heard), items)
    sealed = map_of(_item, ite(_item.eq(who), _hearing(sealed[who], who, items), sealed[_item]))
    return _world(_hearing(heard, who, items), demands, sealed), scalar(answer)


def _demand(now: Value, bidder: Value, prices: Value, available: Value, /) -> tuple[Value, Value]:
    listed, who = as_list(prices), bidder.terms[0]
    query = listed.terms[0], listed.parts[0].term(Kind.AMOUNT), items_in(available)
    answer = shared(set_of(demand(who, leaves(now)[0], *query)))
    return after_query(now, who, *query, demands=1), answer


def items_in(bundle: Value) -> Term:
    if bundle.label is not Kind.INT:
        raise Unsupported("a query about anything but a set of item numbers")
    return bundle.term(Kind.SET)


def _marginals(now: Value, bidder: Value, /) -> tuple[Value, Value]:
    return now, Value(Kind.FOREIGN, (marginals(bidder.terms[0]),), label=_MARGINALS, owned=True)


def _gain(now: Value, state: Value, item: Value, /) -> tuple[Value, Value]:
    query = state.terms[0], item.term(Kind.INT)
    return after_query(now, *query), scalar(gain(*query))


def _add(now: Value, state: Value, item: Value, its_gain: Value, /) -> tuple[Value, Value]:
    after = added(state.terms[0], item.term(Kind.INT), its_gain.term(Kind.AMOUNT))
    return now, Value(Kind.FOREIGN, (after,), label=_MARGINALS, owned=True)


_MARGINALS: Final = Interface({}, {"gain": Stub(_gain), "add": Stub(_add)})
_BIDDER: Final = Interface(
    {"support": lambda bidder: shared(set_of(support(bidder)))},
    {"value": Stub(_value), "demand": Stub(_demand), "marginals": Stub(_marginals)},
)


def bidder_list(bidders: Term) -> Value:
    return Value(Kind.LIST, (n,), (Value(Kind.FOREIGN, (bidders,), label=_BIDDER),))


def is_sparse(bidder: Term) -> Term:
    return is_instance_of(SparseBidder, bidder)


def are_sincere(bidders: Term) -> Term:
    return for_all(_item, implies(between(0, _item, n), is_sincere(bidders[_item])))


def worth(bidder: Term, bundle: Term) -> Term:
    return value(bidder, _ZERO, bundle)


def items_where(holds: Callable[[Term], Term]) -> Term:
    return map_of(_item, holds(_item))


ITEMS: Final = items_where(lambda item: between(0, item, m))


def is_within(bundle: Term, other: Term) -> Term:
    return for_all(_item, implies(bundle[_item], other[_item]))


def is_empty(bundle: Term) -> Term:
    return for_all(_item, ~bundle[_item])


def cost(prices: Term, bundle: Term) -> Term:
    summed = sum_of(_item, LOW, HIGH, ite(BUNDLE[_item], PRICES[_item], 0))
    return put(summed, {PRICES: prices, BUNDLE: bundle})


def are_prices(count: Operand, prices: Term) -> Term:
    return m.eq(count) & for_all(_item, implies(between(0, _item, m), prices[_item] >= 0))


# The variables of the assumptions, each of which holds for all their values.
BIDDER, HEARD, COUNT, STATE, ITEM = (variable(INT) for _ in range(5))
BUNDLE, LARGER, AVAILABLE = (variable(MAP + BOOL) for _ in range(3))
PRICES: Final = variable(MAP + REAL)


@dataclass(frozen=True)
class Progress:
    """One state of a `Marginals`."""

    is_on_track: Term
    held: Term


def with_item(bundle: Term) -> Term:
    return put(items_where(lambda item: BUNDLE[item] | item.eq(ITEM)), {BUNDLE: bundle})


@dataclass(frozen=True)
class Contracts:
    """What it is to answer truthfully. The same is assumed of a bidder and proved of a class."""

    worth: Callable[[Term], Term]
    demanded: Term
    """At `COUNT` `PRICES`, among the `AVAILABLE` items."""
    support: Term

    def legal(self, answer: Term, is_sparse: Term = TRUE) -> Term:
        is_for_sale = implies(is_sparse, is_within(self.support, ITEMS))
        return (answer >= 0) & is_within(self.demanded, AVAILABLE) & is_for_sale

    @property
    def monotone(self) -> Term:
        rises = implies(is_within(BUNDLE, LARGER), self.worth(BUNDLE) <= self.worth(LARGER))
        return implies(is_empty(BUNDLE), self.worth(BUNDLE).eq(0)) & rises

    @property
    def is_open(self) -> Term:
        """The query is a proper one, and `BUNDLE` could be the answer."""
        is_offer = are_prices(COUNT, PRICES) & is_within(AVAILABLE, ITEMS)
        return is_offer & is_within(BUNDLE, AVAILABLE)

    @property
    def best_demand(self) -> Term:
        return implies(self.is_open, self.profit(BUNDLE) <= self.profit(self.demanded))

    @property
    def support_suffices(self) -> Term:
        part = items_where(lambda item: BUNDLE[item] & self.support[item])
        return self.worth(BUNDLE).eq(self.worth(part))

    def marginals_agree(self, first: Progress, now: Progress, gain: Term, then: Progress) -> Term:
        """In any state `now`, `ITEM` has this gain, and adding it leads to `then`."""
        grown = with_item(now.held)
        is_right = gain.eq(self.worth(grown) - self.worth(now.held))
        is_new = now.is_on_track & self.support[ITEM] & ~now.held[ITEM]
        step = implies(is_new, is_right & then.is_on_track & then.held.eq(grown))
        return first.is_on_track & is_empty(first.held) & step

    def profit(self, bundle: Term) -> Term:
        return self.worth(bundle) - cost(PRICES, bundle)


_answer = demand(BIDDER, HEARD, COUNT, PRICES, AVAILABLE)
_own = Contracts(lambda bundle: worth(BIDDER, bundle), _answer, support(BIDDER))
_sincere, _sparse = is_sincere(BIDDER), is_sparse(BIDDER)
_first, _now, _then = (
    Progress(tracks(state, BIDDER), held(state))
    for state in (marginals(BIDDER), STATE, added(STATE, ITEM, gain(STATE, ITEM)))
)

SIZES: Final = Assumption(
    "there is at least one bidder and one item", (n >= 1) & (m >= 1) & (LOW <= 0) & (m + n <= HIGH)
)
LEGAL_ANSWERS: Final = Assumption(
    "no value is negative, and no demand or support has an item that is not for sale",
    _own.legal(value(BIDDER, HEARD, BUNDLE), _sparse),
)
STEADY: Final = Assumption(
    "a truthful bidder's answers do not depend on earlier queries",
    implies(
        _sincere,
        value(BIDDER, HEARD, BUNDLE).eq(worth(BIDDER, BUNDLE))
        & _answer.eq(demand(BIDDER, _ZERO, COUNT, PRICES, AVAILABLE)),
    ),
)
MONOTONE: Final = Assumption(
    "a truthful bidder's `value` is monotone, and 0 for no items", implies(_sincere, _own.monotone)
)
BEST_DEMAND: Final = Assumption(
    "a truthful bidder's `demand` is a most profitable bundle", implies(_sincere, _own.best_demand)
)
SUPPORT: Final = Assumption(
    "a truthful bidder's `support`, if it has one, holds every item that matters to it",
    implies(_sincere & _sparse, _own.support_suffices),
)
MARGINALS: Final = Assumption(
    "a truthful bidder's `marginals`, if it has them, agree with its `value`",
    implies(_sincere & _sparse, _own.marginals_agree(_first, _now, gain(STATE, ITEM), _then)),
)
NO_SIDE_EFFECTS: Final = Assumption(
    "a query changes no other bidder, and none of its arguments", TRUE
)

ABOUT_BIDDERS: Final = frozenset(
    {SIZES, LEGAL_ANSWERS, STEADY, MONOTONE, BEST_DEMAND, SUPPORT, MARGINALS}
)
