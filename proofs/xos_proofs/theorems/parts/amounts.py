"""`total` is the sum, and the rounding gives the next power of two."""

from functools import cache

from xos_auction.core.amounts import round_up_to_power_of_two, total
from xos_proofs.kernel.rules import Theorem, assume, generalize, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    INT,
    REAL,
    Term,
    implies,
    ite,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator import primitives
from xos_proofs.kernel.translator.primitives import A, X, denominator, numerator, two_to
from xos_proofs.kernel.translator.values import entry_at
from xos_proofs.kernel.translator.walks import walk
from xos_proofs.theorems.tools.code import Call, parts_of
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

_turn = variable(INT)
_x, _y, _a, _b, _c, _d = (variable(REAL) for _ in range(6))


def _summands(call: Call) -> tuple[Span, Term]:
    """What a call of `total` is asked to add up."""
    steps = walk(call.arguments[0])
    start, stop, counts = steps.terms
    return Span(_turn, start, stop), ite(counts[_turn], entry_at(steps, _turn).terms[0], 0)


def summed_by(call: Call) -> tuple[Span, Term, Theorem]:
    """The sum that a call of `total` gives, its summand, and the lemma that says so."""
    span, summand = _summands(call.general)
    start, stop = (put(term_of(limit, INT), call.binding) for limit in (span.start, span.stop))
    fact = call.given(_total_is_sum(call.general))
    return Span(_turn, start, stop), put(summand, call.binding), fact


@cache
@lemma("`total` is the sum of its terms", total)
def _total_is_sum(call: Call) -> Theorem:
    span, summand = _summands(call)
    body = call.unfolded()
    sums = [part for part in parts_of(body.formula) if Span.is_sum(part)]
    (plain,) = (part for part in sums if part.sort == REAL)
    own = Span.of(plain, _turn)
    same = span.termwise(lambda sum_: sum_(Span.summand(plain, _turn)).eq(sum_(summand)))
    facts = [body, _over_common_unit(body, plain, own), same]
    return prove(implies(span.stop >= span.start, call.result.terms[0].eq(span(summand))), *facts)


def common_unit(unit: Term, turn: Term) -> tuple[Theorem, ...]:
    """An `lcm` of denominators is positive, and the amount at this turn expands to it."""
    parameters = (primitives.START, primitives.STOP, primitives.COUNTS, primitives.ENTRIES)
    values = {**dict(zip(parameters, unit.arguments, strict=True)), A: turn}
    return (
        instance(assume(primitives.COMMON_MULTIPLE), values),
        generalize(X, assume(primitives.FRACTION), denominator(X)),
        generalize(X, instance(_expands(), {A: unit}), numerator(X)),
    )


def widened(one: Term, other: Term) -> Theorem:
    """Two integers have the same product as amounts."""
    fact = prove((term_of(A, REAL) * _turn).eq(A * _turn), nonlinear=True)
    return instance(fact, {A: one, _turn: other})


@cache
def _expands() -> Theorem:
    times = primitives.floor_division(A, denominator(X))
    premise = (X * denominator(X)).eq(numerator(X)) & (denominator(X) * times).eq(A)
    products = (X * denominator(X)) * times, X * (denominator(X) * times)
    regrouped = prove(products[0].eq(products[1]) & (X * A).eq(A * X), nonlinear=True)
    goal = implies(premise, (numerator(X) * times).eq(A * X))
    return prove(goal, regrouped, widened(numerator(X), times))


def _over_common_unit(body: Theorem, plain: Term, span: Span) -> Theorem:
    """The sum of the numerators over a common denominator, divided by that, is the plain sum."""
    lcm = primitives.common_multiple().head
    found = [part for part in parts_of(body.formula) if part.head == lcm]
    if not found:
        return body
    (unit,) = found
    (quotient,) = (part for part in parts_of(body.formula) if term_of(unit, REAL) in part.arguments)
    whole = quotient.arguments[0].arguments[0]
    term = Span.summand(plain, _turn)
    nothing = prove(implies(term.eq(0), (unit * term).eq(0)), nonlinear=True)
    one = prove(
        (unit > 0) & implies(span.has, Span.summand(whole, _turn).eq(unit * term)),
        *(*common_unit(unit, _turn), nothing),
    )
    so_far = [Span(_turn, span.start, _turn)(Span.summand(part, _turn)) for part in (whole, plain)]
    spreads = prove((unit * (_x + _y)).eq(unit * _x + unit * _y), nonlinear=True)
    partial = induct(
        _turn,
        span.start,
        implies(_turn <= span.stop, so_far[0].eq(unit * so_far[1])),
        *(one, *map(unfold, so_far), instance(spreads, {_x: so_far[1], _y: term})),
        prove(implies(so_far[1].eq(0), (unit * so_far[1]).eq(0)), nonlinear=True),
    )
    cancels = prove(
        implies((unit > 0) & whole.eq(unit * plain), quotient.eq(plain)), nonlinear=True
    )
    goal = implies(span.stop >= span.start, quotient.eq(plain))
    return prove(goal, span.at_end(partial), cancels, one)


@cache
def powers_are_positive() -> Theorem:
    power = two_to(_turn)
    fact = prove(power >= 1, induct(_turn, 0, power >= 1, unfold(power)), unfold(power))
    return generalize(_turn, fact, power)


@cache
@lemma("the rounding gives the next power of two", round_up_to_power_of_two)
def rounds_up(call: Call) -> Theorem:
    """The result is 2^i / 2^k for whole i and k, at least the amount and below twice the amount."""
    amount, result = call.arguments[0].terms[0], call.result.terms[0]
    top, bottom = numerator(amount), denominator(amount)
    i, k = primitives.bit_length(top), primitives.bit_length(bottom)
    fraction = instance(assume(primitives.FRACTION), {X: amount})
    digits = [instance(assume(primitives.BIT_LENGTH), {A: number}) for number in (top, bottom)]
    ratio = two_to(i) / two_to(k)
    leads = (_c <= 2 * _a) & (_a < _c) & (_d <= 2 * _b) & (_b < _d) & (_b > 0) & (_x * _b).eq(_a)
    is_near = prove(implies(leads, (_x < 2 * (_c / _d)) & (_c / _d < 2 * _x)), nonlinear=True)
    signs = prove(implies((amount > 0) & fraction.formula, top > 0), nonlinear=True)
    doubles = prove(implies(_d > 0, ((2 * _c) / _d).eq(2 * (_c / _d))), nonlinear=True)
    named = {_x: amount, _a: top, _b: bottom, _c: two_to(i), _d: two_to(k)}
    is_power = result.eq(ratio) | result.eq(two_to(i + 1) / two_to(k))
    return prove(
        ite(amount > 0, (amount <= result) & (result < 2 * amount) & is_power, result.eq(0)),
        *(call.unfolded(), fraction, *digits, signs, instance(is_near, named)),
        *(instance(doubles, named), *(unfold(two_to(e)) for e in (i - 1, k - 1, i))),
    )


@cache
def signs() -> tuple[Theorem, ...]:
    """For steps in which the solver knows nothing else of products, quotients and powers."""
    facts = [powers_are_positive()]
    for sort in (INT, REAL):
        x, y = variable(sort), variable(sort)
        keeps = implies((x >= 0) & (y >= 0), x * y >= 0) & implies((x > 0) & (y > 0), x * y > 0)
        facts.append(generalize([x, y], prove(keeps, nonlinear=True), x * y))
    keeps = implies(_y > 0, (_x >= 0).eq(_x / _y >= 0) & (_x > 0).eq(_x / _y > 0))
    return (*facts, generalize([_x, _y], prove(keeps, nonlinear=True), _x / _y))
