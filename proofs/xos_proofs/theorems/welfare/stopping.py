"""From three chunks on, each auction of Steps 7 and 8 is the outcome often enough."""

from fractions import Fraction
from functools import cache
from typing import Final

from xos_proofs.kernel.rules import Theorem, induct, instance, prove, unfold
from xos_proofs.kernel.terms import INT, REAL, Term, implies, term_of, variable
from xos_proofs.statements.all_sizes.chances import CHUNK, CHUNKS, chance_to_pass
from xos_proofs.theorems.parts.shape import shape_facts
from xos_proofs.theorems.tools.algebra import algebra
from xos_proofs.theorems.tools.lemmas import lemma

REACHED: Final = Fraction(8, 27)
"""(1 − 1/α)^α at α = 3. It grows with α."""

_earlier = variable(INT)
_chunks = term_of(CHUNKS, REAL)
_stop = term_of(1, REAL) / _chunks
passes, passes_all = chance_to_pass(CHUNK), chance_to_pass(CHUNKS)


def _cubic(count: Term, x: Term) -> Term:
    """The first four terms of (1 − x)^count."""
    pairs = count * (count - 1) / 2
    return 1 - count * x + pairs * (x * x) - pairs * (count - 2) / 3 * (x * x * x)


@cache
def chances_fall() -> Theorem:
    """The chance to pass `CHUNK` chunks is not negative, and no less than that to pass all."""
    keeps = (passes * (1 - _stop) >= 0) & (passes * (1 - _stop) <= passes)
    shrinks = algebra(implies((_chunks >= 1) & (passes >= 0), keeps))
    claim = (passes >= 0) & implies(
        (_earlier >= 0) & (_earlier <= CHUNK), passes <= chance_to_pass(_earlier)
    )
    falls = induct(CHUNK, 0, claim, unfold(passes), shrinks, shape_facts())
    goal = (passes_all >= 0) & implies((CHUNK >= 0) & (CHUNK <= CHUNKS), passes >= passes_all)
    return prove(goal, instance(falls, {CHUNK: CHUNKS, _earlier: CHUNK}), shape_facts())


@cache
@lemma("the final auction is reached with probability 8/27 or more")
def final_is_reached() -> Theorem:
    count = term_of(CHUNK, REAL)
    x, k, chance, least = (variable(REAL) for _ in range(4))
    # One more factor loses no more than the cubic does, as the fourth term is not negative.
    triples, fourth_power = k * (k - 1) * (k - 2), (x * x) * (x * x)
    rest = triples * fourth_power / 6
    is_whole = k.eq(0) | k.eq(1) | (k >= 2)
    steps = (
        algebra((_cubic(k, x) * (1 - x)).eq(_cubic(k + 1, x) + rest)),
        algebra(implies(is_whole, triples >= 0), (k - 1, k), (k - 2, k * (k - 1))),
        instance(algebra(implies(chance >= 0, chance * fourth_power >= 0)), {chance: triples}),
        algebra(
            implies((x <= 1) & (chance >= least), chance * (1 - x) >= least * (1 - x)),
            (chance - least, 1 - x),
        ),
        algebra(implies(k.eq(0), _cubic(k, x).eq(1))),
    )
    values = {x: _stop, k: count, chance: passes, least: _cubic(count, _stop)}
    facts = [instance(step, values) for step in steps]
    is_chance = algebra(implies(_chunks >= 1, (_stop <= 1) & (_stop > 0) & (_chunks * _stop).eq(1)))
    claim = passes >= _cubic(count, _stop)
    by_chunks = induct(CHUNK, 0, claim, unfold(passes), *facts, is_chance, shape_facts())
    is_inverse = (k * x).eq(1)
    y, excess = k * x, variable(REAL)
    cofactor = 2 * (x * x) - 3 * (x * y) + y * y - 2 * y + 4
    vanishes = algebra(implies(excess.eq(0), (excess * least).eq(0)))
    ends = (
        algebra(_cubic(k, x).eq((1 - x * x) / 3 - (y - 1) * cofactor / 6)),
        instance(vanishes, {excess: y - 1, least: cofactor}),
        algebra(
            implies(is_inverse & (k >= 3), (1 - x * x) / 3 >= REACHED),
            (k - 3, x),
            (1 - 3 * x, 1 + 3 * x),
        ),
    )
    return prove(
        implies(CHUNKS >= 3, passes_all >= REACHED),
        *(instance(end, {x: _stop, k: _chunks}) for end in ends),
        *(instance(by_chunks, {CHUNK: CHUNKS}), is_chance),
    )
