"""Holding each proof script to its statement. These raise `ProofStopped` if there is no proof."""

from xos_auction import run
from xos_proofs.statements.all_sizes.runs import Setting
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.all_sizes.truthfulness import truthfulness
from xos_proofs.theorems.table import script_for
from xos_proofs.theorems.tools.lemmas import lemma


def prove_truthful(setting: Setting) -> Proof:
    script = script_for(setting.mechanism)
    with lemma("`run` can be translated", run):
        claim = truthfulness(setting, script.folded)
    with lemma("the lemmas add up to the statement"):
        return claim.statement.proved_by(script.prove(claim))
