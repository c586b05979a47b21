"""The welfare guarantee of a built-in mechanism: its proofs, and the verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction import InputError, run
from xos_auction.core.errors import quoted
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.engines.all_sizes.provers import Prover, provers_of
from xos_proofs.engines.all_sizes.tasks import theorem_tasks
from xos_proofs.engines.common.findings import Findings
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.scheduling.proof_run import Effort, Task, prove
from xos_proofs.statements.all_sizes.mixtures import mixture
from xos_proofs.statements.all_sizes.settings import WITHOUT_OPTIONS
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.all_sizes.welfare import CONSTANT, market_run, welfare_guarantee
from xos_proofs.statements.verdict import Verdict
from xos_proofs.theorems.mixtures import share_is_guaranteed
from xos_proofs.theorems.tools.lemmas import lemma
from xos_proofs.theorems.welfare.course import FOLDED
from xos_proofs.theorems.welfare.guarantee import guarantee_holds


@dataclass(frozen=True)
class Guarantee:
    """E[welfare] ≥ OPT / (constant·w)."""

    mechanism: str
    constant: Fraction
    prove: Callable[[Fraction], Proof]
    """With the constant that it is given. It raises `ProofStopped` if there is no proof."""

    def tasks(self) -> list[Task]:
        """Welfare means little if an item can be sold twice, so truthfulness is proved too."""
        own: Prover = partial(self.prove, self.constant)
        return theorem_tasks([own, *provers_of(self.mechanism)], Subject(self.mechanism))


@dataclass(frozen=True)
class GuaranteeAnswer:
    guarantee: Guarantee
    findings: Findings
    is_cross_checked: bool

    @property
    def verdict(self) -> Verdict:
        return Verdict.PROVED if self.findings.succeeded else Verdict.UNKNOWN


def prove_welfare(constant: Fraction) -> Proof:
    with lemma("`run` can be translated", run):
        translated = market_run(FOLDED)
        statement = welfare_guarantee(translated, constant)
    with lemma("the lemmas add up to the statement"):
        return statement.proved_by(guarantee_holds(translated, statement, constant))


def prove_share(name: str, constant: Fraction) -> Proof:
    with lemma("`run` can be translated", run):
        claim = mixture(mechanism_named(name), constant, FOLDED)
    with lemma("the lemmas add up to the statement"):
        return claim.statement.proved_by(share_is_guaranteed(claim, constant))


GUARANTEES: Final = (
    Guarantee(DEFAULT_MECHANISM, CONSTANT, prove_welfare),
    *(
        Guarantee(own.name, CONSTANT / own.dobzinski_share, partial(prove_share, own.name))
        for own in WITHOUT_OPTIONS
        if own.dobzinski_share
    ),
)


def guarantee_of(mechanism: str) -> Guarantee:
    for guarantee in GUARANTEES:
        if guarantee.mechanism == mechanism:
            return guarantee
    names = " and ".join(guarantee.mechanism for guarantee in GUARANTEES)
    raise InputError(f"--mechanism: the theorem is about {names}, not {quoted(mechanism)}")


def decide_guarantee(guarantee: Guarantee, effort: Effort) -> GuaranteeAnswer:
    findings = prove("theorem", guarantee.tasks(), effort, None)
    return GuaranteeAnswer(guarantee, findings, effort.cross_check and findings.succeeded)
