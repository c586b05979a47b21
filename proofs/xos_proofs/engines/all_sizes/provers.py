"""Which theorems answer a question about a mechanism."""

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import TypeAlias

from xos_proofs.engines.all_sizes.proofs import prove_truthful
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.all_sizes.statement import Proof
from xos_proofs.statements.all_sizes.truthfulness import PROPERTIES, properties_of
from xos_proofs.statements.all_sizes.variations import setting_of_variation

Prover: TypeAlias = Callable[[], Proof]
"""It raises `ProofStopped` if there is no proof, and can be sent to another process."""


def provers_for(question: Question) -> list[Prover]:
    """With neither sizes nor options, one for each of the mechanism's settings."""
    subject = question.subject
    if subject.built_in_name is None:
        has_setting = subject.has_dobzinskis_coins or not subject.load().has_coins
        return [partial(_prove_variation, subject)] if has_setting else []
    options = subject.options
    given = {field.name for field in fields(options) if getattr(options, field.name) is not None}
    return [
        partial(_prove_built_in, number)
        for number, setting in enumerate(SETTINGS)
        if setting.mechanism == subject.built_in_name
        and set(question.properties) & set(PROPERTIES) <= set(properties_of(setting))
        and (set(setting.options) == given or (question.every_size and not given))
    ]


def provers_of(built_in: str) -> list[Prover]:
    numbers = (k for k, setting in enumerate(SETTINGS) if setting.mechanism == built_in)
    return [partial(_prove_built_in, number) for number in numbers]


def is_covered(question: Question) -> bool:
    """Whether the theorems say all that is asked. One market or one record gets a closer look."""
    prices = question.subject.options.prices
    return (
        set(question.properties) <= set(PROPERTIES)
        and question.instance is None
        and question.only_coins is None
        and (question.every_size or prices is None or len(prices) in (1, question.items))
    )


def _prove_built_in(number: int) -> Proof:
    return prove_truthful(SETTINGS[number])


def _prove_variation(subject: Subject) -> Proof:
    return prove_truthful(setting_of_variation(subject.unguarded()))
