"""The paper's theorem: for all n, all m and truthful XOS bidders, E[welfare] ≥ OPT / (42·w).

The welfare is that of the `Result` that `xos_auction.run` returns. `market` says what the bidders
and OPT are, and `chances` what w and the expectation are.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Final

from xos_auction import Amount, Result
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import TRUE, Term, implies, put, variable
from xos_proofs.kernel.translator.statements import Note
from xos_proofs.kernel.translator.values import Kind, Value, leaves, substituted
from xos_proofs.statements.all_sizes.bidders import ABOUT_BIDDERS, NO_SIDE_EFFECTS
from xos_proofs.statements.all_sizes.chances import (
    CHUNKS,
    IDEAL_DRAWS,
    NUMBERING,
    SHAPE,
    WIDTH,
    expectation,
)
from xos_proofs.statements.all_sizes.market import ALLOCATION, MARKET, OPTIMUM, XOS_BIDDERS
from xos_proofs.statements.all_sizes.runs import (
    BIDDERS,
    COINS,
    GRAND_BUNDLE,
    RETURNS,
    STOPS,
    R,
    Reader,
    Setting,
    are_coins,
    reader,
)
from xos_proofs.statements.all_sizes.settings import DOBZINSKI
from xos_proofs.statements.all_sizes.statement import Statement

CONSTANT: Final = Fraction(42)

_ABOUT_MARKET: Final = ABOUT_BIDDERS | {XOS_BIDDERS, SHAPE, NUMBERING}
OTHER_COINS: Final = {coin: variable(coin.sort) for coin in leaves(COINS) if coin.variables}


@dataclass(frozen=True, eq=False)
class Translated:
    """One call: the world after it, what it returns, and notes for the proof."""

    reading: Reader
    world: Value
    result: Value
    notes: list[Note]

    @property
    def welfare(self) -> Term:
        return self.reading.call(welfare_of, self.result).term(Kind.AMOUNT)


def welfare_of(result: Result) -> Amount:
    return result.welfare


def market_run(folded: frozenset[object], setting: Setting = DOBZINSKI) -> Translated:
    """`xos_auction.run` on the market, with any coins of the setting."""
    reading = reader(folded, {})
    world, result, notes = setting.run(reading, coins=setting.coins)
    world, result = (substituted(value, {BIDDERS: MARKET}) for value in (world, result))
    return Translated(reading, world, result, notes)


def about_market(formula: Term, *modelled_by: Assumption) -> Statement:
    return Statement(formula, _ABOUT_MARKET, frozenset({RETURNS, NO_SIDE_EFFECTS, *modelled_by}))


def welfare_guarantee(run: Translated, constant: Fraction) -> Statement:
    formula = is_guaranteed(expectation(run.welfare), constant) & merging_is_harmless(run.welfare)
    return about_market(formula, ALLOCATION, IDEAL_DRAWS)


def is_guaranteed(expected: Term, constant: Fraction) -> Term:
    """α is ⌈√⌈log₂ m⌉⌉, so the second bound is the paper's O(√log m)."""
    by_width = expected >= OPTIMUM / (constant * WIDTH)
    return by_width & (expected >= OPTIMUM / (4 * constant * CHUNKS))


def merging_is_harmless(welfare: Term) -> Term:
    """`coin_records` gives one record for all with the lot, and one for all r at each stop."""
    with_lot = welfare.eq(put(welfare, OTHER_COINS | {GRAND_BUNDLE: TRUE}))
    with_stop = implies(STOPS & are_coins(CHUNKS, WIDTH), welfare.eq(put(welfare, {R: 1})))
    return implies(GRAND_BUNDLE, with_lot) & with_stop
