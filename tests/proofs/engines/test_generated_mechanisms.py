"""The checker against brute force, on generated mechanisms. `make fuzz` tries many more."""

import copy
import os
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from hypothesis import Phase, given, seed, settings

from checking import report_on
from user_mechanisms.grammar import mechanisms
from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, InputError, UnitDemand
from xos_proofs import Verdict
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.guards import stand_in
from xos_proofs.engines.guards.floats.runs import FloatBidder
from xos_proofs.engines.guards.scrutiny import Scrutiny

ZERO, TWO, FIVE, HUGE = map(Fraction, (0, 2, 5, 2000))
"""Shared between bidders, as the amounts of one file are."""


def shipped_valuations(items):
    rows = [[value] * items for value in (ZERO, TWO, FIVE, HUGE)]
    return [
        *map(Additive, rows),
        UnitDemand(rows[2]),
        BudgetAdditive(rows[3], HUGE),
        XOS([[FIVE] + [ZERO] * (items - 1), rows[1]]),
        XOR([(range(items), FIVE)]),
        Coverage({item: ["a"] for item in range(items)}, {"a": 3}),
    ]


def loaded(source):
    namespace = {"__name__": "generated"}
    exec(source, namespace)
    return namespace["mechanism"]


def called(mechanism, bidders, generated):
    """Floats round as they really do. Only the prices are made exact, as valuations need."""
    bidders = list(map(copy.copy, bidders))
    if "b.demand(" in generated.source:
        bidders = [FloatBidder(bidder, generated.items) for bidder in bidders]
    return mechanism(bidders, generated.items)


def slack(generated):
    return 1e-7 if generated.floats_as_reals else 0


def utility(valuation, outcome, bidder):
    return valuation.value(outcome.bundles[bidder]) - outcome.payments[bidder]


def fault_by_brute_force(generated):
    """By direct calls, with no solver and no stand-in for an amount."""
    mechanism, items = loaded(generated.source + generated.bad_luck), generated.items
    valuations = shipped_valuations(items)

    @cache
    def outcome(profile):
        return called(mechanism, [valuations[k] for k in profile], generated)

    for profile in product(range(len(valuations)), repeat=generated.bidders):
        bundles, payments = outcome(profile).bundles, outcome(profile).payments
        if sum(map(len, bundles)) > len(frozenset().union(*bundles)):
            return "an item is sold twice", profile
        for i, own in enumerate(profile):
            truthful = utility(valuations[own], outcome(profile), i)
            if truthful < -slack(generated) or payments[i] < 0 or (payments[i] and not bundles[i]):
                return f"bidder {i} pays amiss", profile
            for lie in range(len(valuations)):
                lying = outcome((*profile[:i], lie, *profile[i + 1 :]))
                if utility(valuations[own], lying, i) > truthful + slack(generated):
                    return f"bidder {i} gains by {valuations[lie]}", profile
    return None


def verdict_on(generated):
    subject = Subject(
        "mechanism",
        file=Path("generated.py"),
        source=generated.source,
        floats_as_reals=generated.floats_as_reals,
    )
    return report_on(subject, generated.bidders, generated.items)


def check_witness(generated, found):
    """The outcomes that it shows are those of the library, on a fresh copy of the code."""
    case, runs = found.case, [(found.case.profile, found.replay.truthful)]
    if case.lie is not None:
        reports = (*case.profile[: case.bidder], case.lie, *case.profile[case.bidder + 1 :])
        runs.append((reports, found.replay.lying))
    mechanism = loaded(generated.source + generated.bad_luck)
    for profile, run in runs:
        outcome = called(mechanism, profile, generated)
        gaps = [abs(a - b) for a, b in zip(outcome.payments, run.outcome.payments, strict=True)]
        assert outcome.bundles == run.outcome.bundles, generated.source
        assert max(gaps) <= slack(generated), generated.source
    if case.lie is not None:
        assert runs[1][1].utility > runs[0][1].utility + slack(generated), generated.source


def survey(examples, number=0):
    verdicts = Counter()

    @seed(number)
    @settings(max_examples=examples, phases=[Phase.generate], report_multiple_bugs=False)
    @given(mechanisms())
    def agrees(generated):
        try:
            report = verdict_on(generated)
        except InputError:
            verdicts["refused"] += 1  # It charges a float without the flag, or crashes.
            return
        verdicts[report.verdict] += 1
        if report.verdict is Verdict.PROVED:
            fault = fault_by_brute_force(generated)
            assert fault is None, f"wrongly proved: {fault}\n{generated.source}"
        elif report.verdict is Verdict.REFUTED:
            check_witness(generated, report.findings.counterexample)

    agrees()
    return verdicts


@pytest.mark.slow
def test_a_few_generated_mechanisms():
    verdicts = survey(10)
    assert verdicts[Verdict.PROVED] and verdicts.total() > verdicts[Verdict.PROVED]


@pytest.mark.thorough
def test_many_generated_mechanisms():
    examples = int(os.environ.get("XOS_FUZZ_EXAMPLES", 80))
    verdicts = survey(examples, int(os.environ.get("XOS_FUZZ_SEED", 1)))
    print(dict(verdicts))
    assert min(verdicts[v] for v in (Verdict.PROVED, Verdict.REFUTED, Verdict.UNKNOWN)) > 0


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("owner", "name", "planted"),
    [
        (Scrutiny, "_reason", lambda *_, **__: None),
        (stand_in, "are_equal_objects", lambda *_: False),
    ],
    ids=["no watch", "no twins"],
)
def test_the_survey_notices_a_guard_that_is_missing(monkeypatch, owner, name, planted):
    monkeypatch.setattr(owner, name, planted)
    with pytest.raises(AssertionError, match="wrongly proved"):
        survey(300)
