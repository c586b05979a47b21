"""A fixed-price auction's welfare, item by item.

An item is credited with its price if it is sold. It is also credited with its owner's margin, q
less the price, if it is still there at its owner's turn. The welfare is at least all the credits.
"""

from functools import cache, cached_property

from xos_auction.core.auctions import fixed_price_auctions
from xos_proofs.kernel.rules import Theorem, assume, generalize, instance, prove, unfold
from xos_proofs.kernel.terms import (
    Term,
    between,
    choice,
    definition,
    for_all,
    implies,
    ite,
    put,
)
from xos_proofs.statements.all_sizes.bidders import BUNDLE, SIZES, worth
from xos_proofs.statements.all_sizes.market import MARKET, welfare_by_number
from xos_proofs.theorems.parts.fixed_price import AUCTION, TURN, sales_of
from xos_proofs.theorems.parts.guarantee import TESTED, bidder_facts
from xos_proofs.theorems.parts.prices import item, over_items, paid
from xos_proofs.theorems.tools.code import Call
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.welfare.supporting_prices import (
    all_are_sincere,
    by_owner,
    is_item,
    is_market,
    is_owned,
    number,
    over_bidders,
    owner,
    q,
    supported,
)


class Credits:
    """For a general call of `fixed_price_auctions`, its `AUCTION` and an `item`."""

    def __init__(self, call: Call) -> None:
        self.sales = sales = sales_of(call)
        self.is_valid = sales.is_valid & is_market(sales.bidders)
        self.price, self.is_sold = sales.prices[item], sales.is_sold(item)
        self.welfare = welfare_by_number(sales.bundles)
        self.revenue = over_bidders(sales.payments[number])
        self.takings = ite(is_item & self.is_sold, self.price, 0)

        self.is_owners_turn = between(0, TURN, sales.turns) & sales.order[TURN].eq(owner)
        is_there = self.is_owners_turn & ~sales.gone(TURN)[item] & (q > self.price)
        self._has_margin = put(is_there, {TURN: choice(TURN, self.is_owners_turn)})
        self._margin = ite(self._has_margin, q - self.price, 0)
        credit = self.takings + ite(is_item, self._margin, 0)
        self.credit = definition([*call.inputs, AUCTION, item], credit)

    @cached_property
    def of_one_item(self) -> Theorem:
        is_there = self.is_owners_turn & ~self.sales.gone(TURN)[item]
        goal = (self.credit >= self.takings) & (self.takings >= 0)
        goal &= implies(is_item & is_there, self.credit >= q - self.price)
        return prove(implies(self.is_valid, goal), unfold(self.credit))

    def _for_bidder(self, visited: Theorem, goal: Term) -> Theorem:
        """From the case that bidder `number` has `TURN`, and the facts about one that has none."""
        outcome = instance(self.sales.outcome_is, {TESTED: number})
        by_turn = generalize(TURN, visited, self.sales.order[TURN])
        idle = over_items.termwise(
            lambda sum_: (
                sum_(paid(self.sales.prices, self.sales.bundles[number])).eq(0)
                & sum_(ite(is_owned, self._margin, 0)).eq(0)
            ),
            outcome,
            given=self.is_valid & over_bidders.has & ~self.sales.has_turn(number, self.sales.turns),
        )
        goal = implies(self.is_valid & over_bidders.has, goal)
        return prove(goal, by_turn, idle, outcome, all_are_sincere(), *bidder_facts())

    @property
    def _is_its_turn(self) -> Term:
        has_turn = between(0, TURN, self.sales.turns) & self.sales.order[TURN].eq(number)
        return self.is_valid & has_turn

    @cached_property
    def revenue_covers_takings(self) -> Theorem:
        sales = self.sales
        own, payment = paid(sales.prices, sales.bundles[number]), sales.payments[number]
        is_within = implies(sales.bundles[number][item], is_item)
        facts = sales.outcome_is, sales.takes_what_is_left
        goal = payment.eq(over_items(own)) & for_all(item, is_within)
        pays = self._for_bidder(prove(implies(self._is_its_turn, goal), *facts), goal)
        is_buyer = over_bidders.has & sales.bundles[number][item]
        buyer = choice(number, is_buyer)
        one = prove(
            implies(self.is_valid, over_bidders(own) >= self.takings),
            over_bidders.at_least_term(buyer, own),
            generalize(number, pays, sales.bundles[number]),
            assume(SIZES),
        )
        return prove(
            implies(self.is_valid, self.revenue >= over_items(self.takings)),
            over_bidders.termwise(
                lambda sum_: sum_(payment).eq(sum_(over_items(own))), pays, given=self.is_valid
            ),
            over_bidders.exchanged(over_items, own),
            over_items.termwise(
                lambda sum_: sum_(over_bidders(own)) >= sum_(self.takings), one, given=self.is_valid
            ),
            assume(SIZES),
        )

    @cached_property
    def profits_cover_margins(self) -> Theorem:
        """At its turn, an owner could take all its items that have a margin."""
        sales, own = self.sales, ite(is_owned, self._margin, 0)
        value = worth(MARKET[number], sales.bundles[number])
        part, is_worth = supported(self._has_margin)
        margins = over_items.termwise(
            lambda sum_: sum_(own).eq(
                sum_(ite(is_owned & self._has_margin, q, 0)) - sum_(paid(sales.prices, part))
            )
        )
        goal = value - sales.payments[number] >= over_items(own)
        visited = prove(
            implies(self._is_its_turn, goal),
            *(sales.outcome_is, instance(sales.buys_the_best, {BUNDLE: part}), is_worth, margins),
            *(all_are_sincere(), assume(SIZES)),
        )
        summed = over_bidders.termwise(
            lambda sum_: sum_(value) - sum_(sales.payments[number]) >= sum_(over_items(own)),
            self._for_bidder(visited, goal),
            given=self.is_valid,
        )
        margins_in_all = over_items(ite(is_item, self._margin, 0))
        goal = (self.welfare - self.revenue >= margins_in_all) & (margins_in_all >= 0)
        signs = over_items.termwise(lambda sum_: sum_(ite(is_item, self._margin, 0)) >= 0)
        facts = summed, by_owner(self._margin), signs, assume(SIZES)
        return prove(implies(self.is_valid, goal), *facts)

    @cached_property
    def welfare_covers_credits(self) -> Theorem:
        parts = self.takings, ite(is_item, self._margin, 0)
        return prove(
            implies(self.is_valid, (self.welfare >= over_items(self.credit)) & (self.welfare >= 0)),
            over_items.termwise(
                lambda sum_: (
                    sum_(self.credit).eq(sum_(parts[0]) + sum_(parts[1])) & (sum_(self.credit) >= 0)
                ),
                *(unfold(self.credit), self.of_one_item),
                given=self.is_valid,
            ),
            *(self.revenue_covers_takings, self.profits_cover_margins, assume(SIZES)),
        )


@cache
@lemma("an auction's welfare covers its items' credits", fixed_price_auctions)
def credits_of(call: Call) -> Credits:
    credits = Credits(call)
    _ = credits.welfare_covers_credits, credits.sales.gone_is_sold
    return credits
