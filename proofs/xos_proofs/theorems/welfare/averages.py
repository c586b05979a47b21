"""Lower bounds pass through each of the four averages that make up the expectation."""

from xos_proofs.kernel.rules import Theorem, induct, instance, prove, unfold
from xos_proofs.kernel.terms import FALSE, INT, REAL, TRUE, Term, implies, put, term_of
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.statements.all_sizes import chances
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, LINE_UP, WEIGHT, WIDTH, coins_of
from xos_proofs.statements.all_sizes.runs import STOP_AT, STOPS, R
from xos_proofs.theorems.parts.shape import shape_facts
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.sums import Span
from xos_proofs.theorems.welfare.line_ups import (
    ALL,
    over_line_ups,
    some_line_up,
    weights_are_positive,
)
from xos_proofs.theorems.welfare.stopping import (
    REACHED,
    chances_fall,
    final_is_reached,
    passes,
    passes_all,
)

over_chunks, over_positions = Span(CHUNK, 0, CHUNKS), Span(R, 1, WIDTH + 1)
AT_CHUNK = {STOPS: TRUE, STOP_AT: CHUNK + 1}
NO_STOP = {STOPS: FALSE, STOP_AT: term_of(0, INT)}

_chunks, _width = term_of(CHUNKS, REAL), term_of(WIDTH, REAL)


def stops_of_constant(quantity: Term, value: Term, fact: Theorem, given: Term) -> Theorem:
    """If the fact shows the quantity to be `value` at every stop, so is its average."""
    stopped = put(quantity, AT_CHUNK)
    summand, following = passes / CHUNKS * stopped, chances.chance_to_pass(CHUNK + 1)
    so_far, stop = sum_of(CHUNK, 0, CHUNK, summand), term_of(1, REAL) / CHUNKS
    known = (_chunks >= 1) & stopped.eq(value) & following.eq(passes * (1 - stop))
    by_chunks = induct(
        CHUNK,
        0,
        implies(given & (CHUNK <= CHUNKS), so_far.eq(value - passes * value)),
        algebra(
            implies(known, (following * value).eq(passes * value - summand)),
            (passes / CHUNKS - passes * stop, _chunks),
            (stop * _chunks - 1, passes),
        ),
        algebra(implies(passes.eq(1), (passes * value).eq(value))),
        *(unfold(so_far), unfold(passes), instance(fact, AT_CHUNK), shape_facts()),
    )
    goal = implies(given, chances.over_stops(quantity).eq(value))
    return prove(goal, over_chunks.at_end(by_chunks), instance(fact, NO_STOP), shape_facts())


def stops_at_least(
    quantity: Term, trial: Term, final: Term, *facts: Theorem, given: Term
) -> Theorem:
    """The quantity is `trial` at a stop in `CHUNK`, and `final` at none. Neither is negative."""
    stopped, last = put(quantity, AT_CHUNK), put(quantity, NO_STOP)
    summand, share = passes / CHUNKS * stopped, term_of(REACHED, REAL) / WIDTH
    is_large = CHUNKS >= 3
    known = (passes >= 0) & (_chunks >= 1) & (_width >= _chunks) & stopped.eq(trial) & (trial >= 0)
    one = algebra(
        implies(known, (summand >= 0) & implies(passes >= REACHED, summand >= share * trial))
    )
    chance_facts = chances_fall(), final_is_reached(), shape_facts()
    summed = over_chunks.termwise(
        lambda sum_: (sum_(summand) >= 0) & implies(is_large, sum_(summand) >= sum_(share * trial)),
        *(one, *chance_facts, *facts),
        given=given,
    )
    ending = passes_all * last
    known = (passes_all >= 0) & last.eq(final) & (final >= 0)
    ends = algebra(
        implies(known, (ending >= 0) & implies(passes_all >= REACHED, ending >= REACHED * final))
    )
    average = chances.over_stops(quantity)
    goal = (average >= 0) & implies(
        is_large, average >= share * over_chunks(trial) + REACHED * final
    )
    return prove(
        implies(given, goal), summed, ends, over_chunks.scaled(share, trial), *chance_facts, *facts
    )


def line_ups_at_least(
    quantity: Term, base: Term, factor: Term, gain: Term, fact: Theorem, given: Term
) -> Theorem:
    """From quantity ≥ base + factor·gain in `LINE_UP`, the same of their averages."""
    own = put(quantity, coins_of(LINE_UP))
    is_above = implies(
        (WEIGHT > 0) & (own >= base + factor * gain),
        WEIGHT * own >= base * WEIGHT + factor * (WEIGHT * gain),
    )
    summed = over_line_ups.termwise(
        lambda sum_: sum_(WEIGHT * own) >= sum_(base * WEIGHT) + sum_(factor * (WEIGHT * gain)),
        *(algebra(is_above), fact, weights_are_positive()),
        given=given,
    )
    weighted, gains = over_line_ups(WEIGHT * own), over_line_ups(WEIGHT * gain)
    goal = chances.over_line_ups(quantity) >= base + factor * (gains / ALL)
    divides = algebra(
        implies(
            (ALL > 0) & (weighted >= base * ALL + factor * gains),
            weighted / ALL >= base + factor * (gains / ALL),
        ),
        (weighted / ALL - base - factor * (gains / ALL), ALL),
        (gains / ALL * ALL - gains, factor),
    )
    scaled = over_line_ups.scaled(base, WEIGHT), over_line_ups.scaled(factor, WEIGHT * gain)
    return prove(implies(given, goal), summed, divides, *scaled, some_line_up())
