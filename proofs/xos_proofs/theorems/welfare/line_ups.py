"""Moving one bidder to FINAL keeps the distribution of the line-ups.

A line-up with the bidder in FINAL comes from one with it in STAT, and from u + 1 with it in
UNIFORM, where u is the size of UNIFORM without it. Each of those has 1 / (u + 1) of the weight.
"""

from functools import cache

from xos_proofs.kernel.rules import (
    Theorem,
    assume,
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
    REAL,
    Operand,
    Term,
    between,
    choice,
    definition,
    for_all,
    implies,
    ite,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.statements.all_sizes.bidders import n
from xos_proofs.statements.all_sizes.chances import (
    IS_LINE_UP,
    LINE_UP,
    LINE_UPS,
    NUMBERING,
    WEIGHT,
    chance_of_order,
    coins_of,
    groups_of,
    length_of,
    number_of,
    order_of,
)
from xos_proofs.statements.all_sizes.runs import FINAL, GROUPS, ORDER, ORDER_LENGTH, STAT, UNIFORM
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

MOVED, PLACE, _group, _other, _k = (variable(INT) for _ in range(5))
"""The number of the bidder that moves, and its place in the order before it does."""

over_line_ups = Span(LINE_UP, 0, LINE_UPS)
ALL = over_line_ups(WEIGHT)

_BEFORE = (GROUPS, ORDER_LENGTH, ORDER)
_AFTER = _groups, _length, _order = tuple(variable(coin.sort) for coin in _BEFORE)
_EVENT = variable(MAP + BOOL)


def weight_of(event: Term) -> Term:
    """The probability of an event about `LINE_UP`, times `ALL`."""
    return over_line_ups(weighed(event))


def weighed(event: Term) -> Term:
    return ite(event, WEIGHT, 0)


def is_in(group: Term, number: Term = MOVED) -> Term:
    return groups_of(LINE_UP)[number].eq(group)


def _move() -> Term:
    """`_AFTER` is `_BEFORE` with `MOVED` taken from `_group`, and from `PLACE`, to FINAL."""
    is_listed = _group.eq(UNIFORM)
    closes_up = is_listed & (_k >= PLACE)
    return (
        between(0, MOVED, n)
        & (is_listed | _group.eq(STAT))
        & GROUPS[MOVED].eq(_group)
        & _groups[MOVED].eq(FINAL)
        & for_all(_k, _k.eq(MOVED) | _groups[_k].eq(GROUPS[_k]))
        & ite(is_listed, between(0, PLACE, ORDER_LENGTH) & ORDER[PLACE].eq(MOVED), PLACE.eq(0))
        & _length.eq(ORDER_LENGTH - ite(is_listed, 1, 0))
        & for_all(
            _k, ite(closes_up, _order[_k].eq(ORDER[_k + 1]), _order[_k].eq(ORDER[_k])), _order[_k]
        )
        & for_all(
            _k,
            ite(closes_up, _k.eq(PLACE) | ORDER[_k].eq(_order[_k - 1]), ORDER[_k].eq(_order[_k])),
            ORDER[_k],
        )
    )


def _with(before: tuple[Term, ...], after: tuple[Term, ...]) -> dict[Term, Term]:
    return dict(zip(_BEFORE + _AFTER, before + after, strict=True))


def _coins(number: Term) -> tuple[Term, ...]:
    return tuple(coins_of(number).values())


def is_move(before: Term, after: Term, place: Operand) -> Term:
    return put(_move(), {**_with(_coins(before), _coins(after)), PLACE: place})


def numbered(number: Term) -> Theorem:
    """What a number stands for is a line-up, and has that number."""
    goal = put(IS_LINE_UP & number_of(*_BEFORE).eq(LINE_UP), coins_of(LINE_UP))
    return instance(prove(implies(over_line_ups.has, goal), assume(NUMBERING)), {LINE_UP: number})


def _has_number(coins: tuple[Term, ...]) -> Theorem:
    number = number_of(*_BEFORE)
    goal = between(0, number, LINE_UPS)
    for own, coin in zip(_coins(number), _BEFORE, strict=True):
        goal &= own.eq(coin)
    fact = prove(implies(IS_LINE_UP, goal), assume(NUMBERING))
    return instance(fact, dict(zip(_BEFORE, coins, strict=True)))


@cache
def _moves_keep_line_ups() -> Theorem:
    after = put(IS_LINE_UP, dict(zip(_BEFORE, _AFTER, strict=True)))
    forwards, backwards = (
        implies(_move() & a, b) for a, b in ((IS_LINE_UP, after), (after, IS_LINE_UP))
    )
    return prove(forwards & backwards, prove(forwards), prove(backwards))


_is_listed = is_in(UNIFORM)
place = ite(
    _is_listed,
    choice(_k, between(0, _k, length_of(LINE_UP)) & order_of(LINE_UP)[_k].eq(MOVED)),
    0,
)
_TAKEN_OUT = (
    map_of(_k, ite(_k.eq(MOVED), FINAL, groups_of(LINE_UP)[_k])),
    length_of(LINE_UP) - ite(_is_listed, 1, 0),
    map_of(_k, order_of(LINE_UP)[ite(_is_listed & (_k >= place), _k + 1, _k)]),
)
moved = definition([LINE_UP, MOVED], number_of(*_TAKEN_OUT))
"""The number of `LINE_UP` with `MOVED` in FINAL."""

_joins = _group.eq(UNIFORM)
_PUT_IN = (
    map_of(_k, ite(_k.eq(MOVED), _group, groups_of(LINE_UP)[_k])),
    length_of(LINE_UP) + ite(_joins, 1, 0),
    map_of(
        _k,
        ite(
            _joins & _k.eq(PLACE), MOVED, order_of(LINE_UP)[ite(_joins & (_k > PLACE), _k - 1, _k)]
        ),
    ),
)
_origin = definition([LINE_UP, MOVED, _group, PLACE], number_of(*_PUT_IN))
_is_mover = between(0, MOVED, n) & (_joins | _group.eq(STAT))
_origins = ite(_joins, length_of(LINE_UP) + 1, 1)


@cache
def _moves() -> Theorem:
    premise = over_line_ups.has & _is_mover & is_in(_group)
    values = {**_with(_coins(LINE_UP), _TAKEN_OUT), PLACE: place}
    fits = prove(implies(premise, put(_move(), values)), numbered(LINE_UP))
    return prove(
        implies(premise, between(0, moved, LINE_UPS) & is_move(LINE_UP, moved, place)),
        *(fits, instance(_moves_keep_line_ups(), values), numbered(LINE_UP)),
        *(_has_number(_TAKEN_OUT), unfold(moved)),
    )


def moves_from(group: Term) -> Theorem:
    """`moved` is a line-up, with the same groups but one and the same order before `place`."""
    return instance(_moves(), {_group: group})


@cache
def _has_origin() -> Theorem:
    premise = over_line_ups.has & _is_mover & is_in(FINAL) & between(0, PLACE, _origins)
    values = _with(_PUT_IN, _coins(LINE_UP))
    fits = prove(implies(premise, put(_move(), values)))
    return prove(
        implies(premise, between(0, _origin, LINE_UPS) & is_move(_origin, LINE_UP, PLACE)),
        *(fits, instance(_moves_keep_line_ups(), values), numbered(LINE_UP)),
        *(_has_number(_PUT_IN), unfold(_origin)),
    )


@cache
def _moves_are_unique() -> Theorem:
    """The line-up before a move fixes the one after it and the place, and these two fix it."""
    a, b, c, d, other_place = (variable(INT) for _ in range(5))
    premise = is_move(a, b, PLACE) & is_move(c, d, other_place)
    for number in (a, b, c, d):
        premise &= between(0, number, LINE_UPS)

    def same(x: Term, y: Term, known: Term) -> Theorem:
        equal = (extensionality(listed(x), listed(y)) for listed in (groups_of, order_of))
        numbers = (
            prove(implies(between(0, z, LINE_UPS), number_of(*_coins(z)).eq(z)), numbered(z))
            for z in (x, y)
        )
        return prove(implies(premise & known, x.eq(y)), *equal, *numbers)

    same_place = prove(implies(premise & a.eq(c), PLACE.eq(other_place)), numbered(a))
    facts = (
        same_place,
        same(b, d, a.eq(c) & PLACE.eq(other_place)),
        same(a, c, b.eq(d) & PLACE.eq(other_place)),
    )
    fact = prove(implies(premise, a.eq(c).eq(b.eq(d) & PLACE.eq(other_place))), *facts)
    own = {LINE_UP: _other}
    return instance(
        fact, {a: _origin, b: LINE_UP, c: _other, d: put(moved, own), other_place: put(place, own)}
    )


@cache
def weights_are_positive() -> Theorem:
    chance, factor = chance_of_order(_k), term_of(1, REAL) / (_k + 1)
    stays = algebra(implies((chance > 0) & (term_of(_k + 1, REAL) > 0), chance * factor > 0))
    fact = prove(chance > 0, induct(_k, 0, chance > 0, unfold(chance), stays), unfold(chance))
    return instance(fact, {_k: length_of(LINE_UP)})


@cache
def some_line_up() -> Theorem:
    """There is a line-up, the one with everybody in FINAL, so `ALL` is positive."""
    coins = map_of(_k, FINAL), term_of(0, INT), map_of(_k, term_of(0, INT))
    positive = generalize(LINE_UP, weights_are_positive(), length_of(LINE_UP))
    first = over_line_ups.at_least_term(number_of(*coins), WEIGHT)
    return prove((LINE_UPS >= 1) & (ALL > 0), _has_number(coins), first, positive)


@cache
def _origins_weigh_as_much() -> Theorem:
    """The line-ups, numbered `_other`, from which `MOVED` comes to `LINE_UP` have its weight."""
    own, others = {LINE_UP: _other}, Span(_other, 0, LINE_UPS)
    arrives = put(is_in(_group) & moved.eq(_k), own | {_k: LINE_UP})
    weight, its_place = put(WEIGHT, own), put(place, own)
    each = chance_of_order(length_of(LINE_UP) + ite(_joins, 1, 0))
    premise = over_line_ups.has & _is_mover & is_in(FINAL)
    moves = instance(_moves(), own)

    def weighs(condition: Term) -> Term:
        return ite(arrives & condition, weight, 0)

    at_place, at_origin = weighs(its_place.eq(PLACE)), ite(_other.eq(_origin), each, 0)
    is_place = premise & between(0, PLACE, _origins)
    is_origin = prove(
        implies(is_place & others.has, at_place.eq(at_origin)),
        *(moves, _has_origin(), _moves_are_unique()),
    )
    before, through = weighs(its_place < PLACE), put(weighs(its_place < PLACE), {PLACE: PLACE + 1})
    grows = prove(
        implies(is_place, others(through).eq(others(before) + each)),
        others.termwise(
            lambda sum_: sum_(through).eq(sum_(before) + sum_(at_origin)), is_origin, given=is_place
        ),
        *(others.only_at(_origin, at_origin), _has_origin(), some_line_up()),
    )
    is_inside = prove(
        implies(premise & others.has & arrives, between(0, its_place, _origins)), moves
    )
    ends = others.termwise(
        lambda sum_: (
            implies(PLACE.eq(0), sum_(before).eq(0))
            & implies(PLACE.eq(_origins), sum_(before).eq(sum_(ite(arrives, weight, 0))))
        ),
        is_inside,
        given=premise,
    )
    count = term_of(PLACE, REAL)
    counted = induct(
        PLACE,
        0,
        implies(premise & (_origins >= PLACE), others(before).eq(count * each)),
        *(grows, ends, some_line_up(), algebra(implies(count.eq(0), (count * each).eq(0)))),
        algebra(
            implies(
                put(count, {PLACE: PLACE + 1}).eq(count + 1),
                put(count * each, {PLACE: PLACE + 1}).eq(count * each + each),
            )
        ),
    )
    size = term_of(length_of(LINE_UP) + 1, REAL)
    fraction = implies(
        (size > 0) & count.eq(size) & each.eq(WEIGHT * (term_of(1, REAL) / size)),
        (count * each).eq(WEIGHT),
    )
    whole = implies(count.eq(1), (count * each).eq(each))
    facts = counted, ends, algebra(fraction), algebra(whole)
    arriving = others(ite(arrives, weight, 0))
    from_final = prove(
        implies(premise, arriving.eq(WEIGHT)),
        *(instance(fact, {PLACE: _origins}) for fact in facts),
        *(
            unfold(WEIGHT),
            some_line_up(),
            prove(implies(over_line_ups.has, length_of(LINE_UP) >= 0), numbered(LINE_UP)),
        ),
    )
    elsewhere = others.termwise(
        lambda sum_: sum_(ite(arrives, weight, 0)).eq(0), moves, given=_is_mover & ~is_in(FINAL)
    )
    goal = implies(over_line_ups.has & _is_mover, arriving.eq(weighed(is_in(FINAL))))
    return prove(goal, from_final, elsewhere, some_line_up())


@cache
@lemma("moving a bidder to FINAL keeps the distribution")
def _moving_keeps_weight() -> Theorem:
    own, others = {LINE_UP: _other}, Span(_other, 0, LINE_UPS)
    arrives = put(is_in(_group) & moved.eq(_k), own | {_k: LINE_UP})
    arriving = ite(arrives, put(WEIGHT, own), 0)
    cell = ite(_EVENT[LINE_UP], arriving, 0)
    before, after = weighed(is_in(_group) & _EVENT[moved]), weighed(is_in(FINAL) & _EVENT[LINE_UP])
    rows = others.termwise(
        lambda sum_: sum_(over_line_ups(cell)).eq(sum_(put(before, own))),
        *(over_line_ups.only_at(put(moved, own), cell), instance(_moves(), own), some_line_up()),
        given=_is_mover,
    )
    columns = over_line_ups.termwise(
        lambda sum_: sum_(others(cell)).eq(sum_(after)),
        others.termwise(lambda sum_: sum_(cell).eq(ite(_EVENT[LINE_UP], sum_(arriving), 0))),
        *(_origins_weigh_as_much(), some_line_up()),
        given=_is_mover,
    )
    goal = implies(_is_mover, over_line_ups(before).eq(over_line_ups(after)))
    return prove(goal, rows, columns, others.exchanged(over_line_ups, cell), some_line_up())


def moving_keeps_weight(group: Term, number: Term, event: Term) -> Theorem:
    """Pr[in `group`, and the event after the move] = Pr[in FINAL, and the event]."""
    values = {_group: group, MOVED: number, _EVENT: map_of(LINE_UP, event)}
    general = weighed(is_in(_group) & _EVENT[moved]), weighed(is_in(FINAL) & _EVENT[LINE_UP])
    own = (
        weighed(is_in(group, number) & after_move(number, event)),
        weighed(is_in(FINAL, number) & event),
    )
    same = [
        over_line_ups.agree(put(over_line_ups(a), values), over_line_ups(b))
        for a, b in zip(general, own, strict=True)
    ]
    goal = implies(between(0, number, n), over_line_ups(own[0]).eq(over_line_ups(own[1])))
    return prove(goal, instance(_moving_keeps_weight(), values), *same, some_line_up())


def after_move(number: Term, event: Term) -> Term:
    return put(event, {LINE_UP: put(moved, {MOVED: number})})


def thirds(number: Term, event: Term, *facts: Theorem) -> Theorem:
    """If the facts show that a move leaves the event as it is, each group has a third of it."""
    groups = [weighed(is_in(group, number) & event) for group in (STAT, UNIFORM, FINAL)]
    moving = [
        weighed(is_in(group, number) & after_move(number, event)) for group in (STAT, UNIFORM)
    ]
    is_bidder = between(0, number, n)
    parts = over_line_ups.termwise(
        lambda sum_: (
            sum_(weighed(event)).eq(sum_(groups[0]) + sum_(groups[1]) + sum_(groups[2]))
            & sum_(groups[0]).eq(sum_(moving[0]))
            & sum_(groups[1]).eq(sum_(moving[1]))
        ),
        *(numbered(LINE_UP), *facts),
        given=is_bidder,
    )
    goal = weight_of(event).eq(3 * over_line_ups(groups[0])) & weight_of(event).eq(
        3 * over_line_ups(groups[2])
    )
    keeps = (moving_keeps_weight(group, number, event) for group in (STAT, UNIFORM))
    return prove(implies(is_bidder, goal), parts, *keeps, some_line_up())
