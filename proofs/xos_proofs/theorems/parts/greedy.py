"""Greedy's welfare is at least any one item's value, and at most m times the highest value."""

from functools import cache

from xos_auction import greedy
from xos_auction.core.amounts import total
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    Term,
    between,
    for_all,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.kernel.translator.primitives import HIGH, LOW, sum_of
from xos_proofs.kernel.translator.values import Kind, entry_at, leaves
from xos_proofs.statements.all_sizes import bidders as model
from xos_proofs.statements.all_sizes.bidders import (
    ITEM,
    ITEMS,
    is_sincere,
    items_where,
    m,
    n,
    worth,
)
from xos_proofs.theorems.parts.amounts import summed_by
from xos_proofs.theorems.parts.guarantee import TESTED, bidder_facts, values_are_monotone
from xos_proofs.theorems.tools.code import Call, Loop, calls_of, entries, field, loops_in
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

HIGHEST = variable(REAL)
"""At least any bidder's value for all items."""

_number, _item = variable(INT), variable(INT)


def only(item: Term) -> Term:
    return put(items_where(lambda other: other.eq(ITEM)), {ITEM: item})


class _Greedy:
    """The loops of a general call: two hand the items out, and two may list who is interested."""

    def __init__(self, call: Call) -> None:
        self.bidders, self.size = entries(call.arguments[0]), call.arguments[0].terms[0]
        each = self.bidders[_number]
        is_fit = implies(
            self.is_bidder(_number), is_sincere(each) & (worth(each, ITEMS) <= HIGHEST)
        )
        self.premise = (
            call.arguments[1].terms[0].eq(m)
            & between(0, self.size, n + 1)
            & (HIGHEST >= 0)
            & for_all(_number, is_fit, each)
        )
        *self._listing, self.handing, self.comparing = loops_in(call.inside)
        (tracked,) = (
            v for v in self.handing.variables if v.parts and v.parts[0].kind is Kind.EITHER
        )
        self._marginals = tracked
        self.item = self.handing.turn
        self.interested = self.comparing.note.values[1].terms[2]
        (self.winner,), (self.best,) = (
            [
                value.terms[0]
                for value in self.comparing.variables
                if value.kind is kind and value.terms[0] in self.comparing.state
            ]
            for kind in (Kind.INT, Kind.AMOUNT)
        )

    def is_bidder(self, number: Term) -> Term:
        return between(0, number, self.size)

    def wants(self, number: Term, item: Term) -> Term:
        bidder = self.bidders[number]
        return self.is_bidder(number) & implies(
            model.is_sparse(bidder), model.support(bidder)[item]
        )

    def _held_and_tracked(self, number: Term) -> tuple[Term, Term]:
        either, bidder = entry_at(self._marginals, number), self.bidders[number]
        kinds = {part.kind: part for part in either.parts}
        fields = {part.kind: leaves(part)[0] for part in kinds[Kind.OBJECT].parts}
        state, is_sparse = kinds[Kind.FOREIGN].terms[0], model.is_sparse(bidder)
        by_queries = fields[Kind.AMOUNT].eq(worth(bidder, fields[Kind.SET]))
        held = ite(is_sparse, model.held(state), fields[Kind.SET])
        return held, ite(is_sparse, model.tracks(state, bidder), by_queries)

    def held(self, number: Term) -> Term:
        return self._held_and_tracked(number)[0]

    def grown(self, number: Term) -> Term:
        return items_where(lambda item: self.held(number)[item] | item.eq(self.item))

    def gain(self, number: Term) -> Term:
        bidder = self.bidders[number]
        return worth(bidder, self.grown(number)) - worth(bidder, self.held(number))

    def is_tracked(self, number: Term) -> Term:
        held, is_tracked = self._held_and_tracked(number)
        is_earlier = for_all(_item, implies(held[_item], between(0, _item, self.item)))
        return implies(self.is_bidder(number), is_tracked & is_earlier)

    def interest(self) -> Theorem:
        """The bidders that are compared for an item are those whose support has it."""
        goal = self.interested[_number].eq(self.wants(_number, self.item))
        facts = [self._listed(*self._listing)] if self._listing else bidder_facts()
        fact = prove(implies(self.premise & ITEMS[self.item], goal), *facts)
        return generalize(_number, fact, self.interested[_number])

    def _listed(self, outer: Loop, inner: Loop) -> Theorem:
        before, now = (_only(loop, MAP + MAP + BOOL)[ITEM][_number] for loop in (outer, inner))
        is_item = self.premise & ITEMS[ITEM]
        is_noted = _number.eq(outer.turn) & (inner.turn > ITEM) & self.wants(_number, ITEM)
        claim = implies(is_item & self.is_bidder(outer.turn), now.eq(before | is_noted))
        noted = induct(inner.turn, LOW, claim, inner.step, *bidder_facts())
        claim = implies(
            is_item & (outer.turn <= self.size),
            before.eq((_number < outer.turn) & self.wants(_number, ITEM)),
        )
        steps = outer.step, instance(noted, {inner.turn: HIGH}), *bidder_facts()
        listed = instance(induct(outer.turn, 0, claim, *steps), {outer.turn: self.size})
        return instance(listed, {ITEM: self.item})

    def comparison(self, interest: Theorem) -> Theorem:
        """The winner has the highest gain, `TESTED`'s included, or nobody gains."""
        loop, winner, best = self.comparing, self.winner, self.best
        number = loop.turn
        premise = self.premise & ITEMS[self.item] & self.all_tracked
        is_gain = ite(
            self.interested[winner] & (winner < number),
            best.eq(self.gain(winner)),
            best.eq(0) & winner.eq(0),
        )
        beats = implies(self.interested[TESTED] & (number > TESTED), best >= self.gain(TESTED))
        claim = implies(
            premise,
            is_gain & beats & between(0, winner, self.size + 1) & (best >= 0) & (best <= HIGHEST),
        )
        claim &= implies(premise & (number <= 0), best.eq(0) & winner.eq(0))
        facts = loop.step, interest, *_marginal_facts(), values_are_monotone(), *bidder_facts()
        return instance(induct(number, LOW, claim, *facts), {number: HIGH})

    @property
    def all_tracked(self) -> Term:
        return for_all(_number, self.is_tracked(_number), self.bidders[_number])


def _only(loop: Loop, sort: str) -> Term:
    (leaf,) = (leaf for leaf in loop.state if leaf.sort == sort)
    return leaf


def _marginal_facts() -> list[Theorem]:
    bidder, state, fact = model.BIDDER, model.STATE, assume(model.MARGINALS)
    first = model.marginals(bidder)
    starts = implies(
        is_sincere(bidder) & model.is_sparse(bidder),
        model.tracks(first, bidder) & model.is_empty(model.held(first)),
    )
    tracks = model.tracks(state, bidder)
    return [
        generalize(bidder, prove(starts, fact), first),
        generalize([bidder, state, ITEM], fact, tracks, model.gain(state, ITEM)),
        generalize([bidder, state, ITEM, HIGHEST], fact, tracks, model.added(state, ITEM, HIGHEST)),
    ]


@cache
@lemma("greedy's welfare lies between one item's value and m times the highest value", greedy)
def greedy_bounds(call: Call) -> Theorem:
    """For the bidder `TESTED` and the item `ITEM`."""
    run = _Greedy(call)
    loop, item, bidder = run.handing, run.item, run.bidders[TESTED]
    interest = run.interest()
    compared = run.comparison(interest)
    best = run.comparing.at(run.best, HIGH)
    known = [
        loop.step,
        interest,
        compared,
        *_marginal_facts(),
        values_are_monotone(),
        *bidder_facts(),
    ]
    in_time = run.premise & (item <= m) & (run.size > 0)
    tracked = induct(item, 0, implies(in_time, run.all_tracked), *known)

    so_far = sum_of(item, 0, item, best)
    is_worth = (worth(bidder, run.held(TESTED)) <= so_far) & implies(
        between(0, ITEM, item), worth(bidder, only(ITEM)) <= so_far
    )
    unwanted = instance(assume(model.SUPPORT), {model.BIDDER: bidder, model.BUNDLE: only(ITEM)})
    claim = implies(in_time & run.is_bidder(TESTED), is_worth)
    floor = induct(item, 0, claim, tracked, unfold(so_far), unwanted, *known)

    items = Span(item, 0, m)
    is_bounded = prove(
        implies(in_time & items.has, (best >= 0) & (best <= HIGHEST)),
        tracked,
        compared,
        assume(model.SIZES),
    )
    ceiling = items.termwise(
        lambda sum_: (sum_(best) >= 0) & (sum_(best) <= sum_(HIGHEST)),
        is_bounded,
        given=run.premise & (run.size > 0),
    )
    welfare = field(call.result, "welfare").terms[0]
    is_above = implies(run.is_bidder(TESTED) & ITEMS[ITEM], worth(bidder, only(ITEM)) <= welfare)
    return prove(
        implies(run.premise, is_above & (welfare >= 0) & (welfare <= items(HIGHEST))),
        *(call.unfolded(), items.at_end(floor), ceiling, _adds_the_gains(call, run, best)),
        items.termwise(lambda sum_: sum_(HIGHEST) >= 0, given=run.premise),
        assume(model.SIZES),
    )


def _adds_the_gains(call: Call, run: _Greedy, best: Term) -> Theorem:
    loop, item = run.handing, run.item
    if not calls_of(total, call.inside):  # The loop keeps a running sum.
        so_far = sum_of(item, 0, item, best)
        claim = loop.changing(Kind.AMOUNT).terms[0].eq(so_far)
        return instance(induct(item, 0, claim, loop.step, unfold(so_far)), {item: loop.stop})
    (adding,) = calls_of(total, call.inside)
    span, summand, is_sum = summed_by(adding)
    (gains,) = (v for v in loop.variables if v.parts and v.parts[0].kind is Kind.AMOUNT)
    own = put(best, {item: span.index})
    claim = gains.terms[0].eq(item) & implies(
        between(0, span.index, item), entries(gains)[span.index].eq(own)
    )
    listed = instance(induct(item, 0, claim, loop.step), {item: loop.stop})
    same = span.termwise(lambda sum_: sum_(summand).eq(sum_(own)), listed, given=loop.stop >= 0)
    goal = implies(run.premise, adding.result.terms[0].eq(sum_of(item, 0, m, best)))
    return prove(goal, is_sum, same, listed, assume(model.SIZES))
