"""One available bundle is better than all others, and no exchange of items improves it."""

from functools import cache

from xos_proofs.kernel.rules import (
    Theorem,
    extensionality,
    generalize,
    induct,
    instance,
    prove,
    unfold,
)
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    Term,
    choice,
    definition,
    for_all,
    implies,
    ite,
    put,
    variable,
)
from xos_proofs.statements.all_sizes.bidders import AVAILABLE, PRICES, items_where, m
from xos_proofs.statements.all_sizes.definitions import BUDGET, KEYS, VALUES
from xos_proofs.statements.all_sizes.valuations import EMPTY
from xos_proofs.theorems.valuations.budget.measures import (
    IS_OFFER,
    Measures,
    add_up,
    basics,
    grow_by,
    measures,
    offer_is_proper,
    only,
    overlap,
    rise,
    union,
    within,
    without,
)
from xos_proofs.theorems.valuations.item_order import is_lower, lower_is_transitive, one_is_lower

_A, _B, _C, _REST = (variable(MAP + BOOL) for _ in range(4))
_i, _j, _k = (variable(INT) for _ in range(3))


def wins_tie(one: Term, other: Term) -> Term:
    a, b = measures(one), measures(other)
    is_heavier = ite(a.worth.eq(b.worth), is_lower(one, other), a.worth > b.worth)
    return ite(a.size.eq(b.size), is_heavier, a.size < b.size)


def is_better(one: Term, other: Term) -> Term:
    a, b = measures(one).profit, measures(other).profit
    return ite(a.eq(b), wins_tie(one, other), a > b)


def dominates(one: Term, other: Term) -> Term:
    a, b = measures(one), measures(other)
    return (a.worth >= b.worth) & ite(a.cost.eq(b.cost), wins_tie(one, other), a.cost < b.cost)


def outranks(one: Term, other: Term) -> Term:
    """Of two items."""
    return ite(VALUES[one].eq(VALUES[other]), one < other, VALUES[one] > VALUES[other])


def pays(own: Term) -> Term:
    return KEYS[own] & AVAILABLE[own] & (VALUES[own] > PRICES[own])


# The induction is on k, over the available bundles that agree with `_REST` from item k on.
_BETTER = definition([_A, _B, PRICES], is_better(_A, _B))
_COMPETES = definition(
    [_A, _REST, _k, AVAILABLE],
    within(_A, AVAILABLE) & for_all(_j, implies(_j >= _k, _A[_j].eq(_REST[_j])), _A[_j]),
)
_WINS = definition(
    [_B, _REST, _k, AVAILABLE, PRICES],
    put(_COMPETES, {_A: _B}) & for_all(_A, implies(_COMPETES, ~_BETTER), _BETTER),
)
_WINNER = choice(_B, _WINS)
_IS_WON = definition(
    [_REST, _k, AVAILABLE, PRICES], implies(within(_REST, AVAILABLE), put(_WINS, {_B: _WINNER}))
)
_AT_END = {_k: m, _REST: EMPTY}

BEST = definition([AVAILABLE, PRICES], put(_WINNER, _AT_END))
OF_BEST: Measures = measures(BEST)


def _better(one: Term, other: Term) -> Term:
    return put(_BETTER, {_A: one, _B: other})


@cache
def _order() -> Theorem:
    """What is better than one bundle is better than any that is no better than that one."""
    steps = _better(_A, _C), _better(_B, _C), _better(_A, _B)
    premise = IS_OFFER & within(_B, AVAILABLE) & within(_C, AVAILABLE)
    return prove(
        implies(premise & steps[0] & ~steps[1], steps[2]) & ~(steps[2] & _better(_B, _A)),
        *(*map(unfold, (*steps, _better(_B, _A))), offer_is_proper()),
        *(one_is_lower(_B, _C), one_is_lower(_A, _B), lower_is_transitive(_A, _C, _B)),
    )


def _wins(bundle: Term, at: dict[Term, Term], rival: Term) -> Theorem:
    """What it means to win, for one rival."""
    return instance(_winning(), {_B: bundle, _A: rival, **at})


@cache
def _winning() -> Theorem:
    own = put(_COMPETES, {_A: _B})
    fact = implies(_WINS, own & within(_B, AVAILABLE) & implies(_COMPETES, ~_BETTER))
    return prove(fact, unfold(_WINS), unfold(own))


def _won_by(bundle: Term, unbeaten: Theorem, *facts: Theorem) -> tuple[Theorem, ...]:
    everyone = generalize(_A, unbeaten, _better(_A, bundle))
    return everyone, unfold(put(_WINS, {_B: bundle})), unfold(_IS_WON), *facts


@cache
def _won_at_first() -> Theorem:
    is_open = IS_OFFER & (_k <= 0) & within(_REST, AVAILABLE)
    unbeaten = prove(
        implies(is_open & _COMPETES, ~_better(_A, _REST)),
        *(unfold(_COMPETES), extensionality(_A, _REST), offer_is_proper()),
        instance(_order(), {_B: _REST}),
    )
    competes = unfold(put(_COMPETES, {_A: _REST}))
    return prove(implies(IS_OFFER & (_k <= 0), _IS_WON), *_won_by(_REST, unbeaten, competes))


@cache
def _won_later() -> Theorem:
    """The better of the winners without item k - 1, and with it."""
    last = _k - 1
    rests = (
        without(_REST, only(last)),
        items_where(lambda j: ite(j.eq(last), AVAILABLE[j], _REST[j])),
    )
    halves = [{_k: last, _REST: rest} for rest in rests]
    first, second = winners = [put(_WINNER, half) for half in halves]
    before = [put(_IS_WON, half) for half in halves]
    is_open = IS_OFFER & within(_REST, AVAILABLE) & before[0] & before[1]
    winner = ite(_better(first, second), first, second)
    facts = [*map(unfold, before)]
    facts += [_wins(own, half, _A) for own, half in zip(winners, halves, strict=True)]
    rivals = [put(_COMPETES, half) for half in halves]
    is_split = prove(implies(_COMPETES, rivals[0] | rivals[1]), *map(unfold, (_COMPETES, *rivals)))
    orders = [
        instance(_order(), {_A: rival, _B: loser, _C: own})
        for rival in (_A, first)
        for loser, own in (winners, winners[::-1])
    ]
    unbeaten = prove(implies(is_open & _COMPETES, ~_better(_A, winner)), *facts, is_split, *orders)
    own = [put(rival, {_A: bundle}) for rival, bundle in zip(rivals, winners, strict=True)]
    competes = put(_COMPETES, {_A: winner})
    is_in = prove(implies(is_open, competes), *facts, *map(unfold, (*own, competes)))
    goal = implies(IS_OFFER & before[0] & before[1], _IS_WON)
    return prove(goal, *_won_by(winner, unbeaten, is_in))


@cache
def _unbeaten() -> Theorem:
    always = implies(IS_OFFER, for_all(_REST, _IS_WON, _IS_WON))
    passes = prove(implies(IS_OFFER & put(always, {_k: _k - 1}), _IS_WON), _won_later())
    steps = _won_at_first(), instance(passes, {_k: _k + 1})
    won = put(_IS_WON, _AT_END)
    by_items = induct(
        _k,
        0,
        always,
        generalize(_REST, steps[0], _IS_WON),
        generalize(_REST, steps[1], put(_IS_WON, {_k: _k + 1})),
    )
    goal = within(BEST, AVAILABLE) & implies(within(_A, AVAILABLE), ~is_better(_A, BEST))
    return prove(
        implies(IS_OFFER, goal),
        *(instance(by_items, {_k: m}), _wins(BEST, _AT_END, _A), offer_is_proper(), basics()),
        *map(unfold, (BEST, won, put(_COMPETES, _AT_END), _better(_A, BEST))),
    )


def is_no_better(rival: Term) -> Theorem:
    """`BEST` is available, and no available rival is better."""
    return instance(_unbeaten(), {_A: rival})


def takes_only_paying(own: Term) -> Theorem:
    return instance(_only_paying(), {_j: own})


def prefers(one: Term, other: Term) -> Theorem:
    """If it takes the other, it takes one of the same price that outranks it."""
    return instance(_prefers(), {_i: one, _j: other})


def stops_when_full(part: Term, own: Term) -> Theorem:
    """If it takes the part and a further item, the part does not fill the budget."""
    return instance(_stops(), {_A: part, _j: own})


def takes_what_fits(own: Term) -> Theorem:
    """A paying item that it leaves would go over the budget."""
    return instance(_fits(), {_j: own})


def is_undominated(region: Term, rival: Term) -> Theorem:
    """No rival within an available region dominates the part of `BEST` in it."""
    return instance(_undominated(), {_C: region, _A: rival})


_LESS = without(BEST, only(_j))


def _dropping() -> tuple[Theorem, ...]:
    return grow_by(_LESS, _j, BEST), is_no_better(_LESS), offer_is_proper(), basics()


@cache
def _only_paying() -> Theorem:
    return prove(implies(IS_OFFER & BEST[_j], pays(_j)), *_dropping())


@cache
def _stops() -> Theorem:
    premise = IS_OFFER & within(_A, BEST) & BEST[_j] & ~_A[_j]
    return prove(implies(premise, measures(_A).worth < BUDGET), *_dropping(), rise(_A, _LESS))


@cache
def _prefers() -> Theorem:
    swapped = union(_LESS, only(_i))
    premise = IS_OFFER & KEYS[_i] & AVAILABLE[_i] & PRICES[_i].eq(PRICES[_j]) & outranks(_i, _j)
    is_first = implies((_i < _j) & ~BEST[_i], is_lower(swapped, BEST))
    named = prove(put(_A[_i], {_A: swapped}))
    return prove(
        implies(premise & BEST[_j], BEST[_i]),
        *(*_dropping(), _only_paying(), grow_by(_LESS, _i, swapped), is_no_better(swapped)),
        prove(is_first, unfold(is_lower(swapped, BEST)), named),
    )


@cache
def _fits() -> Theorem:
    more = union(BEST, only(_j))
    return prove(
        implies(IS_OFFER & pays(_j) & ~BEST[_j], OF_BEST.worth + VALUES[_j] > BUDGET),
        *(grow_by(BEST, _j, more), is_no_better(more), basics()),
    )


@cache
def _undominated() -> Theorem:
    part, rest = overlap(BEST, _C), without(BEST, _C)
    changed = union(_A, rest)
    orders = is_lower(_A, part), is_lower(changed, BEST)
    carries = prove(implies(within(_A, _C) & orders[0], orders[1]), *map(unfold, orders))
    return prove(
        implies(IS_OFFER & within(_A, _C) & within(_C, AVAILABLE), ~dominates(_A, part)),
        *(add_up(part, rest, BEST), add_up(_A, rest, changed), is_no_better(changed), carries),
    )
