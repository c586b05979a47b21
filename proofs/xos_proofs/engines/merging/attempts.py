"""When a user's code is merged: once it has many paths, and for as long as merging gets through."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Final

from xos_proofs.engines.common.findings import Findings
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.guards.scrutiny import ScrutinizedMechanism, with_models_if_needed
from xos_proofs.engines.merging.calls import MergingModels
from xos_proofs.engines.scheduling.time_limit import TimeIsUp
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.path import TooManyPaths

FEW_PATHS: Final = 24
"""Up to here the code runs as it is written, and each of its paths is replayed."""


def with_merging_if_needed(question: Question, check: Callable[[Question], Findings]) -> Findings:
    mechanism = question.subject.load()
    if isinstance(mechanism, ScrutinizedMechanism):
        short = replace(question, max_paths=min(FEW_PATHS, question.max_paths))
        with suppress(TooManyPaths):
            return with_models_if_needed(mechanism, partial(check, short))
        try:
            with mechanism.scrutiny.running_on(MergingModels):
                return check(question)
        except (TimeIsUp, TooManyPaths):
            raise
        except (Undecided, RecursionError):
            pass  # The code as it is written may be followed, or else gives the true reason.
    return with_models_if_needed(mechanism, partial(check, question))
