"""Asking the checker a question in this process."""

from commands import ROOT
from xos_proofs.engines.common.question import Engine, Question
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.engines.selection import decide
from xos_proofs.statements.properties.table import standard_properties

BROKEN = ROOT / "examples" / "broken_mechanisms.py"


def broken(name):
    return f"{BROKEN}:{name}"


def report_on(
    mechanism, bidders, items, engine=Engine.AUTO, effort=None, dominant=False, **question
):
    question.setdefault("properties", standard_properties(dominant))
    if isinstance(mechanism, str):
        mechanism = subject_named(mechanism)
    elif not isinstance(mechanism, Subject):
        mechanism = Subject("mechanism", function=mechanism)
    return decide(Question(mechanism, bidders, items, **question), engine, effort or Effort())
