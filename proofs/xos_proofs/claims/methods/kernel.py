"""The kernel proves the claim for all sizes, and each assumption of that proof is checked."""

from fractions import Fraction
from functools import partial

from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_proofs.claims.claim import TheoremCheck
from xos_proofs.claims.methods.search import Search
from xos_proofs.engines.all_sizes.provers import Prover
from xos_proofs.engines.all_sizes.tasks import theorem_task
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.verdict import Verdict
from xos_proofs.theorems.tools.lemmas import ProofStopped


def search(check: TheoremCheck) -> Search:
    steps = 0
    own: Prover = partial(check.prove, Fraction(1))
    for prover in (*check.also, own):
        findings = theorem_task(prover, Subject(DEFAULT_MECHANISM))
        steps += len(findings.scripts)
        if not findings.succeeded:
            return Search(Verdict.UNKNOWN, steps, 0, str(findings.stopped))
    return Search(Verdict.PROVED, steps, 0)


def search_twin(check: TheoremCheck) -> Search:
    """A kernel refutes nothing, so the best that can come of a twin is `unknown`."""
    try:
        return Search(Verdict.PROVED, len(check.prove(check.twin).obligations), 0)
    except ProofStopped as stop:
        return Search(Verdict.UNKNOWN, 0, 0, str(stop))
