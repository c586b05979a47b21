"""Asking the checker a question in this process."""

from commands import ROOT
from xos_proofs.proving import Effort
from xos_proofs.truthfulness.deciding import decide
from xos_proofs.truthfulness.question import Engine, Question
from xos_proofs.truthfulness.subject import Subject, subject_named

BROKEN = ROOT / "examples" / "broken_mechanisms.py"


def broken(name):
    return f"{BROKEN}:{name}"


def report_on(mechanism, bidders, items, engine=Engine.AUTO, effort=None, **question):
    if isinstance(mechanism, str):
        mechanism = subject_named(mechanism)
    elif not isinstance(mechanism, Subject):
        mechanism = Subject("mechanism", function=mechanism)
    return decide(Question(mechanism, bidders, items, **question), engine, effort or Effort())
