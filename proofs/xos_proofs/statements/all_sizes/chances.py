"""The distribution of the coins of Dobzinski's mechanism, and the expectation over it."""

from typing import Final

from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    FALSE,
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
    loop,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import sum_of, two_to
from xos_proofs.statements.all_sizes.bidders import m, n
from xos_proofs.statements.all_sizes.runs import (
    FINAL,
    GRAND_BUNDLE,
    GROUPS,
    ORDER,
    ORDER_LENGTH,
    STOP_AT,
    STOPS,
    R,
    is_line_up,
)

LOG, CHUNKS, WIDTH = (function(name, INT)() for name in ("L", "α", "w"))
SHAPE: Final = Assumption(
    "L = max(1, ⌈log₂ m⌉), α = ⌈√L⌉ and w = ⌈4L / α⌉",
    (LOG >= 1)
    & (m <= two_to(LOG))
    & (LOG.eq(1) | (two_to(LOG - 1) < m))
    & (CHUNKS >= 1)
    & ((CHUNKS - 1) * (CHUNKS - 1) < LOG)
    & (LOG <= CHUNKS * CHUNKS)
    & ((WIDTH - 1) * CHUNKS < 4 * LOG)
    & (4 * LOG <= WIDTH * CHUNKS),
)

# A line-up is a split into groups with an order of UNIFORM. They are numbered in any way.
LINE_UP, CHUNK, _k = (variable(INT) for _ in range(3))
LINE_UPS: Final = function("how many line-ups", INT)()
number_of: Final = function("number of a line-up", INT)
groups_of, order_of = function("groups", MAP + INT), function("order", MAP + INT)
length_of: Final = function("size of UNIFORM", INT)


def coins_of(number: Term) -> dict[Term, Term]:
    return {GROUPS: groups_of(number), ORDER_LENGTH: length_of(number), ORDER: order_of(number)}


IS_VALID: Final = is_line_up(GROUPS, ORDER_LENGTH, ORDER)
# Fixed entries past the ends of the two lists make equal line-ups equal as maps.
IS_LINE_UP: Final = (
    IS_VALID
    & for_all(_k, between(0, _k, n) | GROUPS[_k].eq(FINAL))
    & for_all(_k, between(0, _k, ORDER_LENGTH) | ORDER[_k].eq(0))
)
_number = number_of(GROUPS, ORDER_LENGTH, ORDER)
NUMBERING: Final = Assumption(
    "the sum over the line-ups has each one once",
    implies(between(0, LINE_UP, LINE_UPS), put(IS_LINE_UP & _number.eq(LINE_UP), coins_of(LINE_UP)))
    & implies(
        IS_LINE_UP,
        between(0, _number, LINE_UPS)
        & groups_of(_number).eq(GROUPS)
        & length_of(_number).eq(ORDER_LENGTH)
        & order_of(_number).eq(ORDER),
    ),
)


def product_of(count: Operand, factor: Term) -> Term:
    """The product of `factor` over `_k` from 0 up to `count`."""
    so_far, limits = variable(REAL), (term_of(0, INT), term_of(count, INT))
    return loop(_k, *limits, {so_far: term_of(1, REAL)}, {so_far: so_far * factor})[so_far]


def chance_of_order(length: Operand) -> Term:
    """1 / length!"""
    return product_of(length, term_of(1, REAL) / (_k + 1))


def chance_to_pass(chunks: Operand) -> Term:
    """(1 − 1/α)^chunks"""
    return product_of(chunks, 1 - term_of(1, REAL) / CHUNKS)


WEIGHT: Final = chance_of_order(length_of(LINE_UP))
"""All splits are equally likely, and so are all orders of one split's UNIFORM."""


def over_stops(quantity: Term) -> Term:
    """Each chunk that is reached is the last with probability 1/α."""
    stopped = put(quantity, {STOPS: TRUE, STOP_AT: CHUNK + 1})
    to_the_end = put(quantity, {STOPS: FALSE, STOP_AT: 0})
    stops = sum_of(CHUNK, 0, CHUNKS, chance_to_pass(CHUNK) / CHUNKS * stopped)
    return stops + chance_to_pass(CHUNKS) * to_the_end


def over_r(quantity: Term) -> Term:
    return sum_of(R, 1, WIDTH + 1, quantity) / WIDTH


def over_lot(quantity: Term) -> Term:
    return (put(quantity, {GRAND_BUNDLE: TRUE}) + put(quantity, {GRAND_BUNDLE: FALSE})) / 2


def over_line_ups(quantity: Term) -> Term:
    weighted = sum_of(LINE_UP, 0, LINE_UPS, WEIGHT * put(quantity, coins_of(LINE_UP)))
    return weighted / sum_of(LINE_UP, 0, LINE_UPS, WEIGHT)


def expectation(quantity: Term) -> Term:
    """Of a term in the variables of `COINS`."""
    return over_line_ups(over_lot(over_r(over_stops(quantity))))


IDEAL_DRAWS: Final = Assumption(
    "`coins_from_seed` with ideal draws, and `coin_records`, have the theorem's distribution", TRUE
)
