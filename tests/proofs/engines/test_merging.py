"""Merged paths must say exactly what the code does: as its unmerged paths and its plain runs do."""

from fractions import Fraction
from functools import partial
from itertools import product

import pytest

from checking import report_on
from user_mechanisms import maximisers
from user_mechanisms.comparing_programs import program
from xos_auction import Outcome
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.single_run import play
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.merging import attempts, conditions, extremes
from xos_proofs.engines.merging.calls import MergingModels
from xos_proofs.engines.paths.coin_family import check_families
from xos_proofs.engines.paths.market import Bench, SymbolicMarket
from xos_proofs.engines.paths.run_copies import some_path
from xos_proofs.engines.scheduling.proof_run import Effort
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import any_valuation

ONE = frozenset({0})
THOROUGH = pytest.mark.thorough


def paths_of(subject, bidders, items, kind, merged):
    mechanism = subject.load()
    valuations = [any_valuation(f"bidder{i}", items, kind) for i in range(bidders)]
    market = SymbolicMarket(Bench(mechanism, items, Solver(), 5000), valuations)
    if not merged:
        return market, market.new_draws(None)[0][0]
    with mechanism.scrutiny.running_on(MergingModels):
        return market, market.new_draws(None)[0][0]


def check_against_plain_runs(subject, bidders, items, values):
    market, paths = paths_of(subject, bidders, items, ADDITIVE, merged=True)
    names = [f"bidder{i}.v{j}" for i in range(bidders) for j in range(items)]
    assert set(names) == set(market.variables())
    for numbers in product(map(Fraction, values), repeat=len(names)):
        point = Point(dict(zip(names, numbers, strict=True)))
        [path] = [own for own in paths if all(c.holds(point) for c in own.conditions())]
        assert path.result.at(point) == play(subject.load(), market.profile_at(point), items, None)


def check_programs(seeds, folder):
    given_up = 0
    for seed in seeds:
        (folder / f"program{seed}.py").write_text(program(seed))
        try:
            check_against_plain_runs(
                subject_named(f"{folder}/program{seed}.py:mechanism"), 3, 1, (0, 1, 2, "1/2")
            )
        except Undecided as reason:
            assert "on trial changed something" in str(reason), program(seed)
            given_up += 1
    assert given_up < len(seeds) / 3


@pytest.mark.parametrize("seeds", [range(15), pytest.param(range(15, 60), marks=THOROUGH)])
def test_random_programs_do_on_each_merged_path_what_they_do_on_numbers(seeds, tmp_path):
    check_programs(seeds, tmp_path)


def test_that_notices_a_wrong_tie_rule_in_merging(tmp_path, monkeypatch):
    monkeypatch.setitem(conditions.COMPARISONS, "gt", conditions.COMPARISONS["ge"])
    monkeypatch.setitem(extremes._BEATS, "max", "ge")
    with pytest.raises(AssertionError):
        check_programs(range(15), tmp_path)


def all_names(later, *quick):
    names = maximisers.TRUTHFUL
    return [name if name in quick else pytest.param(name, marks=later) for name in names]


@pytest.mark.parametrize("name", all_names(pytest.mark.slow, "from_zero", "by_pairs"))
def test_merged_and_unmerged_paths_have_the_same_outcome_everywhere(name):
    subject = Subject(name, function=maximisers.TRUTHFUL[name])
    marks = [unknown(f"mark{k}") for k in range(4)]

    def is_marked(outcome):
        codes = [sum(2**item for item in bundle) for bundle in outcome.bundles]
        return [*codes, *outcome.payments] == marks

    size = (2, 1) if name == "affine_maximiser" else (2, 2)
    merged, unmerged = (paths_of(subject, *size, MONOTONE, own)[1] for own in (True, False))
    marked, differs = some_path(merged, is_marked), some_path(unmerged, lambda o: not is_marked(o))
    assert len(merged) <= len(unmerged)
    assert Solver().solve([marked], "some outcome") is not None
    assert Solver().solve([marked, differs], "another outcome") is None


@pytest.mark.parametrize("name", all_names(THOROUGH, "manuals_vcg", "from_minus_infinity"))
def test_a_maximiser_is_proved_on_about_one_path_for_each_allocation(name):
    report = report_on(maximisers.TRUTHFUL[name], 3, 2)
    assert report.verdict is Verdict.PROVED
    assert report.findings.tally.paths <= 16


@pytest.mark.thorough
def test_three_by_three_is_proved_and_cvc5_agrees_at_three_by_two():
    assert report_on(maximisers.VCG["from_minus_infinity"], 3, 3).verdict is Verdict.PROVED
    report = report_on(maximisers.manuals_vcg, 3, 2, effort=Effort(cross_check=True))
    assert report.verdict is Verdict.PROVED


def pivot_with_the_bidder(bidders, items, among):
    """The pivot counts the bidder itself, who so pays its bid."""
    best, _ = maximisers.from_minus_infinity(bidders, items, range(len(bidders)))
    return best, maximisers.by_key(bidders, items, among)[1]


def never_the_last_allocation(bidders, items, among):
    listed = list(maximisers.allocations(bidders, items, among))
    best = max(listed[:-1] or listed, key=lambda bundles: maximisers.welfare(bidders, bundles))
    return maximisers.welfare(bidders, best), best


def better_by_a_margin(bidders, items, among):
    best, chosen = -1, None
    for bundles in maximisers.allocations(bidders, items, among):
        if maximisers.welfare(bidders, bundles) > best + Fraction(1, 1000):
            best, chosen = maximisers.welfare(bidders, bundles), bundles
    return best, chosen


def ties_broken_two_ways(bidders, items):
    """The first optimum is sold, at the payments of the last."""
    first = maximisers.VCG["from_minus_infinity"](bidders, items)
    return Outcome(first.bundles, maximisers.VCG["last_on_a_tie"](bidders, items).payments)


@pytest.mark.slow
@pytest.mark.parametrize(
    "mechanism",
    [
        partial(maximisers.clarke, pivot_with_the_bidder),
        partial(maximisers.clarke, never_the_last_allocation),
        partial(maximisers.clarke, better_by_a_margin),
        ties_broken_two_ways,
    ],
)
def test_a_planted_mistake_is_refuted_on_merged_paths(mechanism):
    question = Question(Subject("mechanism", function=mechanism), 2, 2)
    with question.subject.load().scrutiny.running_on(MergingModels):
        assert check_families(question, [[None]], Solver()).counterexample.replay.fails


def test_an_int_stays_an_int(monkeypatch):
    def half_price(bidders, items):
        price = max(0, bidders[1].value(ONE) - 1) / 2  # 0 / 2 is a float.
        wins = bidders[0].value(ONE) > price
        return Outcome((ONE if wins else (), ()), (price if wins else 0, 0))

    monkeypatch.setattr(attempts, "FEW_PATHS", 0)
    with pytest.raises(ValueError, match="not a float"):
        report_on(half_price, 2, 1)


def test_what_merging_cannot_follow_is_checked_unmerged(monkeypatch):
    def logged(bidders, items):
        log = []

        def charge():
            log.append("sold")
            return 1

        price = charge() if bidders[0].value(ONE) > 1 else 0
        return Outcome((ONE if log else (),), (price,))

    monkeypatch.setattr(attempts, "FEW_PATHS", 0)
    with pytest.raises(Undecided, match="on trial changed something"):
        paths_of(Subject("logged", function=logged), 1, 1, ADDITIVE, merged=True)
    assert report_on(logged, 1, 1).verdict is Verdict.PROVED
