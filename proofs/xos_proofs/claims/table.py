"""All claims: first the core functions, then the paper's, roughly in its order."""

from collections.abc import Mapping
from typing import Final

from xos_proofs.claims.claim import Claim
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
    theorem,
    uniform_price,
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
        *theorem.CLAIMS,
    )
}
