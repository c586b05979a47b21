"""The functions of `core/valuations/scaled.py`."""

from dataclasses import dataclass
from functools import cache

from xos_auction.core.valuations.scaled import (
    Sums,
    first_to_reach,
    highest_first,
    rounded_up,
    running_sums,
    scaled,
)
from xos_proofs.kernel.rules import Theorem, assume, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    REAL,
    Operand,
    Term,
    between,
    implies,
    ite,
    variable,
)
from xos_proofs.kernel.translator import primitives
from xos_proofs.kernel.translator.primitives import RANKS, STOP, A, B, two_to
from xos_proofs.kernel.translator.values import Kind, Value, leaves, scalar
from xos_proofs.statements.all_sizes.bidders import ITEM, ITEMS, SIZES
from xos_proofs.theorems.parts.amounts import common_unit, widened
from xos_proofs.theorems.tools.code import (
    Call,
    calls_of,
    entries,
    field,
    loops_in,
    parts_of,
    together,
)
from xos_proofs.theorems.tools.lemmas import lemma

_x, _y, _d, _e = (variable(REAL) for _ in range(4))
_a, _b, _c, _u = (variable(INT) for _ in range(4))


@dataclass(frozen=True)
class Table:
    """A `Scaled`."""

    numerators: Term
    denominator: Term

    @staticmethod
    def of(value: Value) -> "Table":
        return Table(entries(field(value, "numerators")), field(value, "denominator").terms[0])

    def __getitem__(self, item: Term) -> Term:
        return self.numerators[item] / self.denominator


def quotients(x: Operand, y: Operand, divisor: Term) -> Theorem:
    """All that the other steps know of division."""
    return instance(_quotients(), {_x: x, _y: y, _d: divisor})


@cache
def _quotients() -> Theorem:
    laws = (
        ((_x + _y) / _d).eq(_x / _d + _y / _d),
        (_x < _y).eq(_x / _d < _y / _d),
        (_y < _x).eq(_y / _d < _x / _d),
        (_x < _y * _d).eq(_x / _d < _y),
        implies(_x.eq(_d * _y), (_x / _d).eq(_y)),
        implies(_x.eq(0), (_x / _d).eq(0)),
    )
    return together(*(prove(implies(_d > 0, law), nonlinear=True) for law in laws))


def cross_multiplied(one: Table, other: Table, item: Term) -> Theorem:
    values = one.numerators[item], one.denominator, other.numerators[item], other.denominator
    return instance(_cross_multiplied(), dict(zip((_a, _b, _c, _u), values, strict=True)))


@cache
def _cross_multiplied() -> Theorem:
    are_positive, both = (_d > 0) & (_e > 0), _d * _e
    undone = prove(implies(_d > 0, _x.eq(_x / _d * _d)), nonlinear=True)
    regrouped = (_x * _d * _e).eq(_x * both) & (_y * _e * _d).eq(_y * both)
    orders = prove(implies(_d > 0, (_x * _d > _y * _d).eq(_x > _y)), nonlinear=True)
    divided = {_x: _x / _d, _y: _y / _e}
    law = prove(
        implies(are_positive, (_x * _e > _y * _d).eq(_x / _d > _y / _e)),
        *(undone, instance(undone, {_x: _y, _d: _e}), instance(orders, {**divided, _d: both})),
        instance(prove(regrouped & implies(are_positive, both > 0), nonlinear=True), divided),
    )
    return prove(
        implies((_b > 0) & (_u > 0), (_a * _u > _c * _b).eq(_a / _b > _c / _u)),
        instance(law, {_x: _a, _d: _b, _y: _c, _e: _u}),
        *(widened(_a, _u), widened(_c, _b)),
    )


@cache
@lemma("`scaled` keeps every amount", scaled)
def keeps_amounts(call: Call) -> Theorem:
    """At `ITEM`."""
    (keys, amounts), table, body = leaves(call.arguments[0]), Table.of(call.result), call.unfolded()
    (unit,) = (p for p in parts_of(body.formula) if p.head == primitives.common_multiple().head)
    is_kept = implies(keys[ITEM] & ITEMS[ITEM], table[ITEM].eq(amounts[ITEM]))
    return prove(
        (table.denominator > 0) & is_kept,
        *(body, *common_unit(unit, ITEM), assume(SIZES)),
        quotients(table.numerators[ITEM], amounts[ITEM], unit),
    )


@cache
@lemma("`rounded_up` gives no less", rounded_up)
def gives_no_less(call: Call) -> Theorem:
    amount, result = call.arguments[0].terms[0], call.result.terms[0]
    top, bottom = primitives.numerator(amount), primitives.denominator(amount)
    floor = primitives.floor_division(0 - top, bottom)
    is_below = prove(implies((_d > 0) & (_d * _y + _x * _d <= 0), _y + _x <= 0), nonlinear=True)
    return prove(
        result >= amount,
        *(call.unfolded(), instance(assume(primitives.FRACTION), {primitives.X: amount})),
        instance(assume(primitives.FLOOR_DIVISION), {A: 0 - top, B: bottom}),
        instance(is_below, {_d: bottom, _y: floor, _x: amount}),
        widened(bottom, floor),
    )


@dataclass(frozen=True)
class Sorting:
    """A call of `sorted` with a key."""

    order: Term

    @staticmethod
    def within(*terms: Term) -> "Sorting":
        (order,) = (part for part in parts_of(*terms) if part.head == primitives.sorting().head)
        return Sorting(order)

    def place_of(self, old: Term) -> Term:
        return primitives.place_when_sorted(*self.order.arguments)[old]

    def at(self, first: Operand, second: Operand = 0) -> Theorem:
        size, ranks = self.order.arguments
        return instance(assume(primitives.SORTED), {STOP: size, RANKS: ranks, A: first, B: second})


@cache
@lemma("`highest_first` sorts", highest_first)
def sorts(call: Call) -> tuple[Sorting, Theorem]:
    """At the places `A` and `B`."""
    (size, old), (length, new) = leaves(call.arguments[0]), leaves(call.result)
    body, numerators = call.unfolded(), Table.of(call.arguments[1]).numerators
    sorting = Sorting.within(body.formula)
    source, place = sorting.order, sorting.place_of(A)
    first, second = numerators[new[A]], numerators[new[B]]
    is_ordered = ite(first.eq(second), source[A] < source[B], first > second)
    goal = between(0, source[A], size) & new[A].eq(old[source[A]])
    goal &= between(0, place, size) & new[place].eq(old[A])
    goal &= implies(between(A + 1, B, size), is_ordered)
    fact = prove(length.eq(size) & implies(between(0, A, size), goal), body, sorting.at(A, B))
    return sorting, fact


@cache
@lemma("`running_sums` adds one item at a time", running_sums)
def adds_each(call: Call) -> Theorem:
    """At the place `A`."""
    (size, items), table = leaves(call.arguments[0]), Table.of(call.arguments[1])
    (loop,) = loops_in(call.inside)
    (length, sums), (so_far,) = (leaves(loop.changing(kind)) for kind in (Kind.LIST, Kind.INT))

    def is_step(listed: Term, stop: Term) -> Term:
        return implies(
            between(0, A, stop), listed[A + 1].eq(listed[A] + table.numerators[items[A]])
        )

    claim = length.eq(loop.turn + 1) & so_far.eq(sums[loop.turn]) & is_step(sums, loop.turn)
    by_turns = instance(induct(loop.turn, 0, claim, loop.step), {loop.turn: size})
    _, result, denominator = leaves(call.result)
    return prove(
        is_step(result, size) & denominator.eq(table.denominator), by_turns, call.unfolded()
    )


@cache
@lemma("`first_to_reach` finds where the target is reached", first_to_reach)
def finds_the_place(call: Call) -> Theorem:
    start, end, target = (own.terms[0] for own in call.arguments[1:])
    (loop,), (adding,) = loops_in(call.inside), calls_of(Sums.between, call.inside)
    found, body = call.result.terms[0], call.unfolded()
    low, high = map(loop.starting_as, (start, end))

    def encloses(low: Term, high: Term) -> Term:
        below, above = (
            adding.on(call.arguments[0], scalar(start), scalar(k)) for k in (low - 1, high)
        )
        return (
            ((start <= low) & (low <= high) & (high <= end))
            & implies(low > start, below.result.terms[0] < target)
            & implies(high < end, above.result.terms[0] >= target)
        )

    left = loop.stop - loop.turn
    claim = implies((start <= end) & (left >= 0), encloses(low, high) & (high - low < two_to(left)))
    powers = unfold(two_to(left - 1)), unfold(two_to(left))
    halves = instance(assume(primitives.FLOOR_DIVISION), {A: low + high, B: 2})
    digits = instance(assume(primitives.BIT_LENGTH), {A: end - start})
    by_turns = induct(loop.turn, 0, claim, loop.step, halves, digits, *powers)
    at_end = (instance(fact, {loop.turn: loop.stop}) for fact in (by_turns, powers[1]))
    return prove(implies(start <= end, encloses(found, found)), body, *at_end)
