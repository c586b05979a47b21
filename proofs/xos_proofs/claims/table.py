"""All claims: first the core functions, then the paper's, roughly in its order."""

from collections.abc import Mapping
from typing import Final

from xos_proofs.claims.claim import Claim, Topic
from xos_proofs.claims.groups import (
    case_two,
    core,
    demand,
    greedy,
    mechanism,
    posted_prices,
    random_order,
    repricing,
    sampling,
    uniform_price,
)
from xos_proofs.statements.verdict import Verdict

_NOT_CHECKED: Final = (
    Claim(
        "case-2b",
        "Lemma 5.10",
        "In Case IIb, the final prices support an allocation to FINAL of Ω(O^FU / α).",
        Verdict.UNKNOWN,
        (),
        Topic.ARGUMENT,
        note="Not established as printed: it rests on the printed Lemma 5.9.",
        rests_on=("available-value", "correctly-priced", "repricing", "repricing-on-average"),
    ),
    Claim(
        "theorem",
        "Theorem 3.1",
        "For XOS bidders, the expected welfare is Ω(OPT / √log m).",
        Verdict.UNKNOWN,
        (),
        Topic.ARGUMENT,
        note="Not machine-proved. Lemma 5.10 and the way the links combine are not checked.",
        rests_on=(
            "case-1",
            "sampling",
            "greedy-xos",
            "bins-cover",
            "last-chunk",
            "case-2a",
            "random-order",
            "available-value",
            "correctly-priced",
            "repricing",
            "repricing-on-average",
            "final-auction",
            "xos-revenue",
            "closing-step",
        ),
    ),
)

CLAIMS: Final[Mapping[str, Claim]] = {
    claim.id: claim
    for claim in (
        *core.CLAIMS,
        *uniform_price.CLAIMS,
        *sampling.CLAIMS,
        *posted_prices.CLAIMS,
        *random_order.CLAIMS,
        *mechanism.CLAIMS,
        *case_two.CLAIMS,
        *repricing.CLAIMS,
        *greedy.CLAIMS,
        *demand.CLAIMS,
        *_NOT_CHECKED,
    )
}
