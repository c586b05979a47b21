"""VCG leaves a bidder the welfare, less an optimum in which it has no say."""

from itertools import product

from xos_auction.core.mechanisms.vcg import vcg
from xos_proofs.kernel.rules import Theorem, assume, instance, prove
from xos_proofs.kernel.terms import INT, Term, ite, put, variable
from xos_proofs.kernel.translator.values import leaves
from xos_proofs.statements.all_sizes.bidders import n, worth
from xos_proofs.statements.all_sizes.optimum import (
    ABSENT,
    ALLOCATION,
    BEST,
    EXACT_OPTIMUM,
    MARKET,
    NOBODY,
    WELFARE,
)
from xos_proofs.statements.all_sizes.truthfulness import TESTED_BIDDER, Truthfulness
from xos_proofs.theorems.parts.guarantee import LIE, bidder_facts, differ_at
from xos_proofs.theorems.posted_prices import serves_tested
from xos_proofs.theorems.tools.code import parts_of
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.sums import Span

_k = variable(INT)
_over_bidders = Span(_k, 0, n)


def _welfare_splits(honest: Term, lying: Term) -> list[Theorem]:
    """The welfare is the tested bidder's value and the others', which no lie changes."""
    i = TESTED_BIDDER
    own = ite(_k.eq(i), worth(MARKET[i], ALLOCATION[i]), 0)
    whole, rest = (put(WELFARE, {ABSENT: absent}) for absent in (NOBODY, i))
    splits = _over_bidders.relate(lambda a, b, c: a.eq(b + c), [whole, rest, _over_bidders(own)])
    stays = _over_bidders.relate(
        Term.eq,
        [put(rest, {MARKET: market}) for market in (honest, lying)],
        given=differ_at(i, honest, lying),
    )
    return [splits, _over_bidders.only_at(i, own), stays]


@lemma("each bidder pays what the others lose by its presence", vcg)
def vcg_serves(claim: Truthfulness) -> Theorem:
    found = next(part for part in parts_of(*leaves(claim.outcome)) if part.head == BEST.head)
    markets = found.arguments[2], put(found.arguments[2], LIE)
    cases = [
        {MARKET: market, ABSENT: absent}
        for market, absent in product(markets, (NOBODY, TESTED_BIDDER))
    ]
    optima = [put(BEST, case) for case in cases]
    facts = [
        instance(fact, {**case, ALLOCATION: allocation})
        for fact in (assume(EXACT_OPTIMUM), *_welfare_splits(*markets))
        for case, allocation in product(cases, optima)
    ]
    return prove(serves_tested(claim), *facts, *bidder_facts())
