"""The supporting prices q add up to OPT, and no bidder's part is worth less than its prices."""

from functools import cache

from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    REAL,
    Term,
    between,
    definition,
    for_all,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import LOW, sum_of
from xos_proofs.statements.all_sizes.bidders import (
    BIDDER,
    BUNDLE,
    ITEMS,
    LARGER,
    SIZES,
    is_sincere,
    items_where,
    m,
    n,
    worth,
)
from xos_proofs.statements.all_sizes.market import (
    MARKET,
    OPTIMUM,
    XOS_BIDDERS,
    clause,
    holder,
    share,
    supporting_price,
)
from xos_proofs.theorems.parts.prices import item, over_items, paid
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

number = variable(INT)
over_bidders = Span(number, 0, n)
q = definition([item], supporting_price(item))
owner = definition([item], ite(between(0, holder(item), n), holder(item), 0))
"""The holder of the `item`. An unsold one has q = 0, so any bidder will do."""
is_item = ITEMS[item]
is_owned = is_item & owner.eq(number)


def is_market(bidders: Term) -> Term:
    return for_all(number, implies(over_bidders.has, bidders[number].eq(MARKET[number])))


def _xos(bidder: Term, bundle: Term, other: Term) -> Theorem:
    return instance(assume(XOS_BIDDERS), {BIDDER: bidder, BUNDLE: bundle, LARGER: other})


@cache
def item_facts() -> Theorem:
    """Each item has an owner, and a supporting price that is not negative."""
    own = share(owner)
    goal = implies(is_item, between(0, owner, n) & (q >= 0))
    return prove(goal, *_unfolded(), _xos(owner, own, own), assume(SIZES))


def _unfolded() -> tuple[Theorem, Theorem]:
    return unfold(owner), unfold(q)


@cache
def all_are_sincere() -> Theorem:
    fact = prove(implies(over_bidders.has, is_sincere(MARKET[number])), _xos(number, ITEMS, ITEMS))
    return generalize(number, fact, MARKET[number])


def by_owner(amount: Term) -> Theorem:
    """A sum over the items can be taken bidder by bidder."""
    own = ite(is_owned, amount, 0)
    once = over_bidders.only_at(owner, own)
    same = over_items.termwise(
        lambda sum_: sum_(over_bidders(own)).eq(sum_(ite(is_item, amount, 0))),
        *(once, item_facts(), assume(SIZES)),
    )
    goal = over_bidders(over_items(own)).eq(over_items(ite(is_item, amount, 0)))
    return prove(goal, over_bidders.exchanged(over_items, own), same, assume(SIZES))


def supported(chosen: Term) -> tuple[Term, Theorem]:
    """The items of bidder `number` of which `chosen` holds are worth their supporting prices."""
    part = items_where(lambda own: put(is_owned & chosen, {item: own}))
    by_clause = paid(clause(number, share(number)), part)
    own = ite(is_owned & chosen, q, 0)
    is_xos = _xos(number, share(number), part)
    same = over_items.termwise(
        lambda sum_: sum_(by_clause) >= sum_(own), *_unfolded(), is_xos, given=over_bidders.has
    )
    goal = implies(over_bidders.has, over_items(own) <= worth(MARKET[number], part))
    return part, prove(goal, same, is_xos, assume(SIZES))


@cache
@lemma("the supporting prices add up to OPT")
def optimum_by_items() -> Theorem:
    own, value = ite(is_owned, q, 0), worth(MARKET[number], share(number))
    by_clause = paid(clause(number, share(number)), share(number))
    one = prove(
        implies(over_bidders.has, value.eq(over_items(own))),
        over_items.termwise(
            lambda sum_: sum_(by_clause).eq(sum_(own)), *_unfolded(), given=over_bidders.has
        ),
        *(_xos(number, share(number), share(number)), assume(SIZES)),
    )
    same = over_bidders.termwise(lambda sum_: sum_(value).eq(sum_(over_items(own))), one)
    return prove(OPTIMUM.eq(over_items(ite(is_item, q, 0))), same, by_owner(q), assume(SIZES))


def each_item(amount: Term) -> Theorem:
    """The same amount for each item is m times that amount."""
    so_far = sum_of(item, LOW, item, ite(is_item, amount, 0))
    count = term_of(ite(item <= 0, 0, ite(item <= m, item, m)), REAL)
    following = put(count, {item: item + 1})
    steps = (
        algebra(implies(following.eq(count + 1), (following * amount).eq(count * amount + amount))),
        algebra(implies(count.eq(0), (count * amount).eq(0))),
    )
    by_turns = induct(item, LOW, so_far.eq(count * amount), unfold(so_far), *steps, assume(SIZES))
    goal = over_items(ite(is_item, amount, 0)).eq(m * amount)
    return prove(goal, over_items.at_end(by_turns), assume(SIZES))
