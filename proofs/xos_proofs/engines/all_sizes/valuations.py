"""Holding the scripts about the shipped valuations to their statements."""

from collections.abc import Iterable

from xos_auction.core.valuations.base import Valuation
from xos_proofs.kernel.rules import Assumption
from xos_proofs.statements.all_sizes.runs import reader
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.all_sizes.valuations import Answers
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.valuations.table import FOLDED, SCRIPTS


def prove_contracts(
    classes: Iterable[type[Valuation]] = SCRIPTS,
) -> dict[type[Valuation], dict[Assumption, Proof]]:
    """What has no entry has no script. A script that fails raises `ProofStopped`."""
    reading, proofs = reader(FOLDED, {}), {}
    for cls in classes:
        with lemma(f"`{cls.__name__}` can be translated", cls.value):
            answers = Answers(cls, reading, SCRIPTS[cls].with_demand)
        with lemma("the lemmas add up to the statement"):
            invariant, theorems = SCRIPTS[cls].prove(answers)
            statements = answers.statements(invariant).items()
            proofs[cls] = {name: claim.proved_by(theorems[name]) for name, claim in statements}
    return proofs
