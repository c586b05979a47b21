"""From what a mechanism's auctions guarantee to the statement about `xos_auction.run`."""

from xos_auction import run
from xos_proofs.kernel.rules import Theorem, prove
from xos_proofs.kernel.terms import implies
from xos_proofs.statements.all_sizes.truthfulness import Truthfulness
from xos_proofs.theorems.parts.guarantee import bidder_facts
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.tools.lists import list_facts


def run_is_truthful(claim: Truthfulness, served: Theorem) -> Theorem:
    parts = []
    for name, conclusion in claim.conclusions.items():
        with lemma(name, run):
            facts = [served, *bidder_facts(), *list_facts(conclusion)]
            parts.append(prove(implies(claim.premise, conclusion), *facts))
    return prove(claim.statement.formula, *parts)
