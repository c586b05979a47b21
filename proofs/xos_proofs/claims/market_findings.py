"""Evaluating claims on a user's market."""

from dataclasses import dataclass

from xos_auction.core.errors import LimitError
from xos_proofs.claims.claim import Claim
from xos_proofs.claims.conditions import Bound, judge, shown, violation
from xos_proofs.claims.own_market import DoesNotApply, OwnMarket
from xos_proofs.statements.verdict import Verdict


@dataclass(frozen=True)
class MarketFinding:
    claim: Claim
    verdict: Verdict | None
    """None where the claim does not apply. One market never proves anything."""
    detail: str

    @property
    def is_surprise(self) -> bool:
        return self.verdict is Verdict.REFUTED and self.claim.documented is not Verdict.REFUTED


def evaluate(claim: Claim, market: OwnMarket) -> MarketFinding:
    if claim.on_market is None:
        return MarketFinding(claim, None, "it is not checked market by market")
    try:
        conditions = list(claim.on_market(market))
    except (DoesNotApply, LimitError) as reason:
        return MarketFinding(claim, None, str(reason))
    if failure := violation(conditions):
        return MarketFinding(claim, Verdict.REFUTED, failure)
    if judge(conditions) is None:
        return MarketFinding(claim, None, "its premise is not met, or only trivially")
    if bounds := [bound for bound in conditions if isinstance(bound, Bound) and bound.low > 0]:
        tightest = max(bounds, key=lambda bound: bound.low / bound.high)
        detail = f"{tightest.text}; {shown(tightest.low)} ≤ {shown(tightest.high)}"
        return MarketFinding(claim, Verdict.TESTED, detail)
    return MarketFinding(claim, Verdict.TESTED, "holds")
