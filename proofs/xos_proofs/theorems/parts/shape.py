"""`shape_of` gives α and w, and the prices of the bins double from each to the next."""

from functools import cache, cached_property

from xos_auction.core.shape import bin_price, shape_of
from xos_proofs.kernel.rules import Theorem, assume, induct, instance, prove, unfold
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    Operand,
    Term,
    between,
    choice,
    implies,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator import primitives
from xos_proofs.kernel.translator.primitives import A, B, two_to
from xos_proofs.statements.all_sizes.bidders import SIZES, m
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, LOG, SHAPE, WIDTH
from xos_proofs.statements.all_sizes.runs import R
from xos_proofs.theorems.parts.amounts import powers_are_positive, signs
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.code import Call, field, parts_of
from xos_proofs.theorems.tools.lemmas import lemma

SCALE, AMOUNT, LATER_CHUNK = variable(REAL), variable(REAL), variable(INT)
_e, _f, _COVERS = variable(INT), variable(INT), variable(MAP + BOOL)
_CHOSEN = choice(CHUNK, _COVERS[CHUNK])


def powers_rise(low: Operand, high: Operand) -> Theorem:
    return instance(_powers_rise(), {_e: low, _f: high})


@cache
def _powers_rise() -> Theorem:
    claim = implies(_e >= 0, two_to(_e) <= two_to(_f))
    return induct(_f, _e, claim, unfold(two_to(_f)), powers_are_positive())


@cache
def _powers_multiply() -> Theorem:
    a, b, next_b = two_to(_e), two_to(_f), two_to(_f + 1)
    steps = unfold(b), unfold(two_to(_e + _f))
    doubles = algebra(implies(next_b.eq(2 * b), (a * next_b).eq(2 * (a * b))))
    claim = implies(_e >= 0, two_to(_e + _f).eq(a * b))
    return induct(_f, 0, claim, *steps, doubles, algebra(implies(b.eq(1), (a * b).eq(a))))


@cache
def shape_facts() -> Theorem:
    """What the proof uses of α and w. From 17 items on there are three chunks."""
    shape = assume(SHAPE)
    related = (WIDTH >= CHUNKS) & (WIDTH >= 4) & (WIDTH <= 4 * CHUNKS)
    wide = implies(LOG >= 5, (CHUNKS >= 3) & (WIDTH >= 5))
    powers = (unfold(two_to(exponent)) for exponent in range(4))
    limits = CHUNKS - 1 - WIDTH, WIDTH - 1 - 4 * CHUNKS, 4 - WIDTH, CHUNKS - 3
    hints = (*((limit, CHUNKS) for limit in limits), (CHUNKS - 2, CHUNKS - 1))
    facts = algebra(implies(shape.formula, related & wide), *hints), powers_rise(LOG, 4), *powers
    goal = (CHUNKS >= 1) & related & implies(m > 16, (CHUNKS >= 3) & (WIDTH >= 5))
    return prove(goal, shape, *facts)


@cache
@lemma("`shape_of` gives α and w", shape_of)
def shape_is_right(call: Call) -> Theorem:
    body, shape = call.unfolded(), assume(SHAPE)
    items, chunks, width = (
        field(call.result, name).terms[0] for name in ("items", "chunks", "width")
    )

    def only(function: Term) -> Term:
        (found,) = (part for part in parts_of(body.formula) if part.head == function.head)
        return found

    digits, root = only(primitives.bit_length(A)), only(primitives.integer_root(A))
    quotient = only(primitives.floor_division(A, B))
    top, bottom = quotient.arguments
    premise = call.arguments[0].terms[0].eq(m)
    log = prove(
        implies(premise, root.arguments[0].eq(LOG - 1)),
        instance(assume(primitives.BIT_LENGTH), {A: digits.arguments[0]}),
        *(shape, assume(SIZES), unfold(two_to(0))),
        *(powers_rise(LOG, digits - 1), powers_rise(digits, LOG - 1)),
    )
    is_root = instance(assume(primitives.INTEGER_ROOT), {A: root.arguments[0]})
    known = shape.formula & is_root.formula & root.arguments[0].eq(LOG - 1)
    same_root = algebra(implies(known, root.eq(CHUNKS - 1)))
    rounds = instance(assume(primitives.FLOOR_DIVISION), {A: top, B: bottom})
    known = shape.formula & rounds.formula & top.eq(0 - 4 * LOG) & bottom.eq(CHUNKS)
    same_width = algebra(
        implies(known & (bottom > 0), quotient.eq(0 - WIDTH)),
        *((quotient + WIDTH + step, bottom) for step in (1, -1)),
        *((bottom - CHUNKS, WIDTH), (bottom - CHUNKS, quotient)),
    )
    goal = implies(premise, items.eq(m) & chunks.eq(CHUNKS) & width.eq(WIDTH))
    return prove(goal, body, shape, log, is_root, same_root, rounds, same_width)


class Bins:
    """The lemmas about `bin_price` at a `SCALE` that is not negative. Chunks count from 0."""

    def __init__(self, call: Call) -> None:
        self._call = call
        shape, scale, chunk, position = call.arguments
        sizes = {"items": m, "chunks": CHUNKS, "width": WIDTH}
        self._values = {field(shape, name).terms[0]: size for name, size in sizes.items()}
        self._values |= {scale.terms[0]: SCALE, chunk.terms[0]: CHUNK + 1, position.terms[0]: R}

    def price(self, chunk: Operand, position: Operand) -> Term:
        general = put(self._call.result.terms[0], self._values)
        return put(general, {CHUNK: chunk, R: position})

    def covers(self, chunk: Term) -> Term:
        """Whether `AMOUNT` lies in one of the chunk's bins."""
        is_inside = (self.price(chunk, 1) <= AMOUNT) & (2 * self.price(chunk, WIDTH) > AMOUNT)
        return between(0, chunk, CHUNKS) & is_inside

    @property
    def chunk_of_amount(self) -> Term:
        return put(_CHOSEN, {_COVERS: map_of(CHUNK, self.covers(CHUNK))})

    @cached_property
    @lemma("bin b has the price 2^b·A / m²", bin_price)
    def _formula(self) -> Theorem:
        body = instance(self._call.unfolded(), self._values)
        (power,) = (part for part in parts_of(body.formula) if part.head == two_to(0).head)
        exponent = algebra(power.arguments[1].eq(CHUNK * WIDTH + R))
        goal = implies(m >= 1, (self.price(CHUNK, R) * (m * m)).eq(SCALE * power))
        by_code = prove(goal, body, nonlinear=True)
        goal = (self.price(CHUNK, R) * (m * m)).eq(SCALE * two_to(CHUNK * WIDTH + R))
        return prove(goal, by_code, exponent, assume(SIZES))

    def _is_double(self, chunk: Term, position: Operand, after: Term, at: Operand) -> Theorem:
        low, high = self.price(chunk, position), self.price(after, at)
        exponent, next_exponent = chunk * WIDTH + position, after * WIDTH + at
        first, second = (term_of(two_to(e), REAL) for e in (exponent, next_exponent))
        square = term_of(m * m, REAL)
        known = (low * square).eq(SCALE * first) & (high * square).eq(SCALE * second)
        return prove(
            implies((chunk >= 0) & (term_of(position, INT) >= 0), high.eq(2 * low)),
            instance(self._formula, {CHUNK: chunk, R: position}),
            instance(self._formula, {CHUNK: after, R: at}),
            algebra(next_exponent.eq(exponent + 1)),
            algebra(implies(known & (square > 0) & second.eq(2 * first), high.eq(2 * low))),
            *(unfold(two_to(exponent)), shape_facts(), assume(SIZES), *signs()),
        )

    @cached_property
    def doubles(self) -> Theorem:
        return self._is_double(CHUNK, R, CHUNK, R + 1)

    @cached_property
    def wraps(self) -> Theorem:
        return self._is_double(CHUNK, WIDTH, CHUNK + 1, 1)

    @cached_property
    def rises(self) -> Theorem:
        """Within a chunk, from its first bin to the one at `R`."""
        first, own = self.price(CHUNK, 1), self.price(CHUNK, R)
        square = term_of(m * m, REAL)
        sign = prove(
            implies(SCALE >= 0, first >= 0),
            instance(self._formula, {R: 1}),
            algebra(implies((square > 0) & (first * square >= 0), first >= 0)),
            *(assume(SIZES), *signs()),
        )
        claim = (first >= 0) & (own >= first) & implies(R >= 5, own >= 16 * first)
        early = (instance(self.doubles, {R: r}) for r in range(1, 5))
        return induct(R, 1, implies((SCALE >= 0) & (CHUNK >= 0), claim), sign, self.doubles, *early)

    @cached_property
    def later_is_dearer(self) -> Theorem:
        is_dearer = self.price(LATER_CHUNK, 1) >= 2 * self.price(CHUNK, WIDTH)
        steps = (
            instance(fact, {CHUNK: LATER_CHUNK, R: WIDTH}) for fact in (self.wraps, self.rises)
        )
        claim = implies((SCALE >= 0) & (CHUNK >= 0), is_dearer)
        return induct(LATER_CHUNK, CHUNK + 1, claim, self.wraps, *steps, shape_facts())

    @cached_property
    def is_geometric(self) -> Theorem:
        first, power, twice = self.price(CHUNK, 1), *(term_of(two_to(e), REAL) for e in (R, R + 1))
        doubles = algebra(implies(twice.eq(2 * power), (twice * first).eq(2 * (power * first))))
        starts = algebra(implies(power.eq(2), (power * first).eq(2 * first)))
        claim = implies(CHUNK >= 0, (2 * self.price(CHUNK, R)).eq(power * first))
        steps = unfold(two_to(R)), unfold(two_to(0)), self.doubles
        return induct(R, 1, claim, doubles, starts, *steps)

    @cached_property
    @lemma("the bins cover every amount from 2A / m² to A·m²", bin_price)
    def cover(self) -> Theorem:
        square = term_of(m * m, REAL)
        lowest, highest = self.price(0, 1), self.price(CHUNKS - 1, WIDTH)
        top = (CHUNKS - 1) * WIDTH + WIDTH
        once, twice, fourfold = (two_to(e) for e in (LOG, LOG + LOG, LOG + LOG + (LOG + LOG)))
        known = (m >= 1) & (m <= once) & twice.eq(once * once) & fourfold.eq(twice * twice)
        is_high = prove(
            two_to(top) >= m * m * (m * m),
            *(instance(_powers_multiply(), {_e: e, _f: e}) for e in (LOG, LOG + LOG)),
            algebra(implies((m >= 1) & (m <= once), m * m <= once * once)),
            algebra(
                implies((m * m >= 1) & (m * m <= twice), m * m * (m * m) <= twice * twice),
                (twice - m * m, twice + m * m),
            ),
            *(algebra(top.eq(WIDTH * CHUNKS)), powers_rise(LOG + LOG + (LOG + LOG), top)),
            *(assume(SHAPE), assume(SIZES), *signs()),
        )
        power = term_of(two_to(top), REAL)
        is_between = (AMOUNT * square >= 2 * SCALE) & (SCALE * square >= AMOUNT) & (SCALE > 0)
        known = is_between & (square >= 1) & (power >= square * square)
        known &= (lowest * square).eq(SCALE * term_of(two_to(0 * WIDTH + 1), REAL))
        known &= term_of(two_to(0 * WIDTH + 1), REAL).eq(2) & (highest * square).eq(SCALE * power)
        is_inside = (lowest <= AMOUNT) & (2 * highest > AMOUNT)
        ends = prove(
            implies(is_between, is_inside),
            *(
                algebra(
                    implies(known, is_inside),
                    (AMOUNT - lowest, square),
                    (2 * highest - AMOUNT, square),
                    (power - square * square, SCALE),
                    (square - 1, SCALE * square),
                ),
                is_high,
                unfold(two_to(0)),
            ),
            instance(self._formula, {CHUNK: 0, R: 1}),
            instance(self._formula, {CHUNK: CHUNKS - 1, R: WIDTH}),
            prove(term_of(m * m * (m * m), REAL).eq(square * square), nonlinear=True),
            *(assume(SIZES), *signs()),
        )
        is_below = (CHUNK < CHUNKS) & (lowest <= AMOUNT) & (2 * self.price(CHUNK, WIDTH) > AMOUNT)
        is_found = self.covers(self.chunk_of_amount)
        chooses = prove(implies(_COVERS[CHUNK], _COVERS[_CHOSEN]))
        found = instance(chooses, {_COVERS: map_of(CHUNK, self.covers(CHUNK))})
        steps = self.wraps, found, instance(found, {CHUNK: CHUNK + 1}), shape_facts()
        by_chunks = induct(CHUNK, 0, implies(is_below, is_found), *steps)
        last = instance(by_chunks, {CHUNK: CHUNKS - 1})
        return prove(implies(is_between, is_found), ends, last, shape_facts())
