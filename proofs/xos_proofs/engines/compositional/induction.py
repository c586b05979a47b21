"""The fixed-price auction for any number of bidders and items, by induction over its loop body.

Invariant: in each auction `sold` is the union of the bundles bought so far, and these are disjoint.
The shipped body runs once, from any such state and for any next bidder. It must ask that bidder one
demand query an auction, note the answer at its price, add it to `sold`, and touch nothing else. So
a bidder's offer is settled before its turn, and later turns leave its purchase alone. Z3 then shows
that at any offer the true demand is the best answer.
"""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from xos_auction.core import auctions
from xos_auction.core.bidder import SparseBidder, all_items, price_of
from xos_auction.mechanisms.source_lines import line_of
from xos_proofs.engines.common.findings import Unfit
from xos_proofs.engines.compositional.loop_body import loop_of
from xos_proofs.engines.compositional.opaque import Opaque, Watch
from xos_proofs.engines.compositional.regions import (
    EVERY_REGION,
    ItemSet,
    MutableItemSet,
    Trait,
    regions_with,
)
from xos_proofs.engines.compositional.stand_ins import (
    AnyBidder,
    AnySparseBidder,
    Cost,
    Ledger,
    Lookup,
    Offer,
    Regions,
)
from xos_proofs.engines.compositional.substitution import Substitution
from xos_proofs.statements.properties.incentives import lie_pays
from xos_proofs.symbolic.amount import ZERO_FORM, amount_of
from xos_proofs.symbolic.explore import condition_of
from xos_proofs.symbolic.logic.formula import Formula, at_least, greater
from xos_proofs.symbolic.logic.linear import Linear, variable
from xos_proofs.symbolic.logic.solver import Solver


def check_induction(auction_count: int, solver: Solver) -> None:
    """Raises `Unfit` if the base or the step fails with so many auctions side by side."""
    try:
        _check_base(auction_count)
        lies = [_step(auction_count, Trait.CLAIMED, shown) for shown in (None, Trait.SHOWN)]
        truths = {s: _step(auction_count, Trait.DEMANDED, s) for s in (None, Trait.SUPPORTED)}
    except Exception as error:
        raise Unfit(f"{line_of(error)}: the loop over the bidders fails on unknowns") from None
    for truth_turns in truths.values():
        for lie_turns in lies:
            for truth, lie in dict.fromkeys(zip(truth_turns, lie_turns, strict=True)):
                _check_incentives(truth, lie, solver)


def _check_base(auction_count: int) -> None:
    watch = Watch()
    scope: dict[str, Any] = {  # Any: these are the shipped function's local variables.
        **vars(auctions),
        "bidders": Opaque(watch),
        "order": Opaque(watch),
        "price_lists": [Opaque(watch) for _ in range(auction_count)],
    }
    exec(loop_of(auctions.fixed_price_auctions).before, scope)
    watch.check()
    for state, empty in ((scope["sold"], set[int]()), (scope["purchases"], {})):
        if state != [empty] * auction_count or len(set(map(id, state))) < auction_count:
            raise Unfit("the fixed-price auctions do not start empty and apart")


def _step(auction_count: int, takes: Trait, support: Trait | None) -> list[Offer]:
    watch = Watch()
    number, item_count = Opaque(watch), Opaque(watch)
    price_lists = [Opaque(watch) for _ in range(auction_count)]
    sold = [MutableItemSet(watch, regions_with(Trait.SOLD)) for _ in price_lists]
    purchases = [Ledger(watch) for _ in price_lists]
    bidder = AnyBidder(watch, takes) if support is None else AnySparseBidder(watch, takes, support)

    def only(expected: list[Opaque], result: object) -> Callable[[object], object]:
        def function(argument: object) -> object:
            if id(argument) not in map(id, expected):
                watch.refuse("the loop body reads more than one bidder's turn")
            return result

        return function

    def is_sparse(value: object, kind: object) -> bool:
        if kind is not SparseBidder:
            watch.refuse("the loop body asks for a type")
        return isinstance(value, SparseBidder)

    substitution = Substitution(
        {
            isinstance: is_sparse,
            type: lambda _: watch.refuse("the loop body asks for a type"),
            len: only(price_lists, item_count),
            all_items: only([item_count], ItemSet(watch, EVERY_REGION)),
            price_of: lambda bundle, prices: Cost(watch, bundle.regions, prices),
        }
    )
    scope = substitution.namespace(vars(auctions)) | {
        "bidders": Lookup(watch, only([number], bidder)),
        "number": number,
        "price_lists": tuple(price_lists),
        "sold": tuple(sold),
        "purchases": tuple(purchases),
    }
    state = {name: scope[name] for name in ("bidders", "price_lists", "sold", "purchases")}
    exec(loop_of(auctions.fixed_price_auctions).body, scope)
    watch.check()
    if any(scope[name] is not value for name, value in state.items()):
        raise Unfit("the loop body replaces the state of the auctions")
    if [id(prices) for prices, _ in bidder.turns] != list(map(id, price_lists)):
        raise Unfit("a turn is not one demand query for each auction")
    for (prices, turn), stock, ledger in zip(bidder.turns, sold, purchases, strict=True):
        if turn.offered & regions_with(Trait.SOLD):
            raise Unfit("a sold item is offered again")
        if stock.regions != regions_with(Trait.SOLD) | turn.bought:
            raise Unfit("the sold items do not grow by just the bundle bought")
        if not ledger.holds_only(number, turn.bought, prices):
            raise Unfit("the purchase noted is not the demand at its price")
    return [turn for _, turn in bidder.turns]


def _check_incentives(truth: Offer, lie: Offer, solver: Solver) -> None:
    def value(regions: Regions) -> Linear:
        code = sum(1 << region for region in regions & regions_with(Trait.SUPPORTED))
        return variable(f"value{code}") if code else ZERO_FORM

    def cost(regions: Regions) -> Linear:
        return reduce(Linear.plus, (variable(f"price{r}") for r in sorted(regions)), ZERO_FORM)

    def profit(regions: Regions) -> Linear:
        return value(regions).minus(cost(regions))

    facts: list[Formula] = [at_least(cost(frozenset({r})), ZERO_FORM) for r in sorted(EVERY_REGION)]
    # The contract of demand, for the two subsets of the offer that the argument needs.
    for rival in (frozenset[int](), lie.bought & truth.offered):
        facts.append(at_least(profit(truth.bought), profit(rival)))
    failures = {
        "no answer beats the true demand": condition_of(
            partial(lie_pays, amount_of(profit(truth.bought)), amount_of(profit(lie.bought)))
        ),
        "a truthful buyer never loses": greater(ZERO_FORM, profit(truth.bought)),
        "a buyer's payment is non-negative": greater(ZERO_FORM, cost(lie.bought)),
    }
    for claim, failure in failures.items():
        if solver.solve([*facts, failure], claim) is not None:
            raise Unfit(f"it does not follow that {claim}")
