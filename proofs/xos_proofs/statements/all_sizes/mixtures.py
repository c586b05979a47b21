"""The welfare guarantee of a mechanism that has coins for `dobzinski` in a fixed share of its runs.

Those coins have the distribution of `chances`. The other records may be any, at any chances.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Final

from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import INT, MAP, REAL, TRUE, Term, for_all, implies, put, variable
from xos_proofs.kernel.translator.primitives import sum_of
from xos_proofs.kernel.translator.values import NONE, Kind, Unsupported, Value, leaves
from xos_proofs.statements.all_sizes.chances import IDEAL_DRAWS, expectation
from xos_proofs.statements.all_sizes.market import ALLOCATION
from xos_proofs.statements.all_sizes.records import HAS_PAPERS_COINS, setting_of
from xos_proofs.statements.all_sizes.runs import COINS
from xos_proofs.statements.all_sizes.statement import Statement
from xos_proofs.statements.all_sizes.welfare import (
    Translated,
    about_market,
    is_guaranteed,
    market_run,
    merging_is_harmless,
)

RECORD, RECORDS, CHANCES = variable(INT), variable(INT), variable(MAP + REAL)
ARE_CHANCES: Final = (RECORDS >= 0) & for_all(RECORD, CHANCES[RECORD] >= 0)
SHARE_OF_DRAWS: Final = Assumption(
    "with ideal draws, the mechanism's `dobzinski_share` of its records has such coins", TRUE
)


@dataclass(frozen=True)
class Mixture:
    statement: Statement
    # The rest is for the proof.
    expected: Term
    papers: Translated
    other: Translated
    numbered: dict[Term, Term]
    """The coins of `other`, as those of the record with the number `RECORD`."""


def mixture(mechanism: Mechanism, constant: Fraction, folded: frozenset[object]) -> Mixture:
    setting = setting_of(mechanism)
    if setting is None or HAS_PAPERS_COINS not in set(leaves(setting.coins)):
        raise Unsupported("coins without a field for those of `dobzinski`")

    def coins_with(inner: Value) -> Value:
        fields = (inner if own.kind is Kind.EITHER else own for own in setting.coins.parts)
        return replace(setting.coins, parts=tuple(fields))

    papers, other = (
        market_run(folded, replace(setting, coins=coins_with(inner))) for inner in (COINS, NONE)
    )
    numbered = {coin: variable(MAP + coin.sort)[RECORD] for coin in leaves(coins_with(NONE))}
    rest = sum_of(RECORD, 0, RECORDS, CHANCES[RECORD] * put(other.welfare, numbered))
    expected = mechanism.dobzinski_share * expectation(papers.welfare) + rest
    formula = implies(ARE_CHANCES, is_guaranteed(expected, constant))
    formula &= merging_is_harmless(papers.welfare)
    statement = about_market(formula, ALLOCATION, IDEAL_DRAWS, SHARE_OF_DRAWS)
    return Mixture(statement, expected, papers, other, numbered)
