"""The proof script for each mechanism. Most need no line here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import Final

from xos_auction.core import mechanisms
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.core.mechanisms.uniform_price import highest_bid
from xos_proofs.kernel.rules import Theorem
from xos_proofs.statements.all_sizes.truthfulness import Truthfulness
from xos_proofs.theorems import posted_prices
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.truthfulness import run_is_truthful
from xos_proofs.theorems.vcg import vcg_serves


@dataclass(frozen=True)
class ProofScript:
    serves: Callable[[Truthfulness], Theorem] = posted_prices.posted_prices_serve
    """Shows `serves_tested` of the claim."""
    folded: frozenset[object] = posted_prices.FOLDED

    def prove(self, claim: Truthfulness) -> Theorem:
        with lemma("no bidder has a say in what it is offered", _mechanism_in(claim)):
            served = self.serves(claim)
        return run_is_truthful(claim, served)


SCRIPTS: Final[Mapping[str, ProofScript]] = {
    "uniform-price": ProofScript(folded=posted_prices.FOLDED | {highest_bid}),
    "vcg": ProofScript(vcg_serves, frozenset()),
}
"""Only for a mechanism that needs more than the lemmas about posted prices."""


def script_for(mechanism: str) -> ProofScript:
    return SCRIPTS.get(mechanism, ProofScript())


def _mechanism_in(claim: Truthfulness) -> FunctionType | None:
    """The outermost function from the folder of the mechanisms, or from a user's file."""
    for function in (note.function for note in reversed(claim.notes)):
        if isinstance(function, FunctionType) and function.__module__ != Mechanism.__module__:
            is_users = function.__module__.partition(".")[0] != "xos_auction"
            if is_users or function.__module__.startswith(mechanisms.__name__):
                return function
    return None
