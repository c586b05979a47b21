"""Each engine must be able to pass, to fail, and to notice that it checked nothing."""

from fractions import Fraction

import pytest

from xos_proofs.claims.checking import run_check
from xos_proofs.claims.claim import SLIGHTLY, ClaimCheck, Method, Planted, witness
from xos_proofs.claims.conditions import Bound, Fact, judge, shown
from xos_proofs.claims.methods import crosshair_paths, exact
from xos_proofs.claims.methods.search import replayed
from xos_proofs.statements.verdict import Verdict

PASSES = {
    Method.Z3: Verdict.PROVED,
    Method.Z3_NONLINEAR: Verdict.PROVED,
    Method.CROSSHAIR: Verdict.PROVED,
    Method.HYPOTHESIS: Verdict.TESTED,
    Method.EXACT: Verdict.TESTED,
}


def test_only_the_kernel_runs_no_scenario():
    assert set(Method) - set(PASSES) == {Method.KERNEL}


def scenario_for(engine, low, high):
    def scenario(inputs):
        x = Fraction(inputs.choose(range(9))) if engine is Method.EXACT else inputs.amount("x")
        inputs.assume(x <= 5)
        yield Bound("low ≤ high", low(x), high(x))

    return scenario


@pytest.mark.parametrize("engine", PASSES)
def test_a_tight_bound_passes_and_its_twin_does_not(engine):
    scenario = scenario_for(engine, lambda x: x + x, lambda x: x + 5)
    result = run_check(ClaimCheck(engine, "", scenario, Fraction(3, 2)))
    assert result.search.verdict is PASSES[engine]
    assert result.search.premise_met > 0
    assert result.twin.verdict is Verdict.REFUTED


@pytest.mark.parametrize("engine", PASSES)
def test_a_false_bound_is_refuted_on_plain_numbers(engine):
    scenario = scenario_for(engine, lambda x: x + x, lambda x: x + 3)
    found = run_check(ClaimCheck(engine, "", scenario, SLIGHTLY)).search
    assert found.verdict is Verdict.REFUTED
    x = Fraction(found.draws[0].removeprefix("x = "))
    assert 3 < x <= 5
    assert found.detail == f"not true: low ≤ high; {shown(2 * x)} > {shown(x + 3)}"


@pytest.mark.parametrize("engine", PASSES)
def test_a_bound_that_says_nothing_does_not_pass(engine):
    scenario = scenario_for(engine, lambda x: x * 0, lambda x: x)
    found = run_check(ClaimCheck(engine, "", scenario, SLIGHTLY)).search
    assert (found.verdict, found.premise_met) == (Verdict.UNKNOWN, 0)
    assert "premise" in found.detail


@pytest.mark.parametrize("engine", PASSES)
def test_a_check_that_misses_its_twin_does_not_pass(engine):
    loose = scenario_for(engine, lambda x: x, lambda x: x + x)
    for twin in (SLIGHTLY, Planted("nothing is wrong", loose)):
        found = run_check(ClaimCheck(engine, "", loose, twin)).search
        assert found.verdict is Verdict.UNKNOWN
        assert "missed its twin" in found.detail


def test_a_witness_that_refutes_nothing_does_not_pass():
    found = run_check(witness("", lambda _: [Fact("true", True)])).search
    assert found.verdict is Verdict.UNKNOWN


def test_crosshair_out_of_time_is_no_proof():
    def endless(inputs):
        left = inputs.amount("x")
        while left > 0:
            left -= 1
        yield Fact("it ends", True)

    found = crosshair_paths.search(endless, seconds=0.3)
    assert found.verdict is Verdict.UNKNOWN
    assert "Not confirmed" in found.detail


def test_crosshair_finds_one_number_in_a_billion():
    def needle(inputs):
        yield Fact("not the needle", inputs.choose(range(7, 10**9)) != 123_456_789)

    assert crosshair_paths.search(needle, seconds=60).draws == ("123456782",)


def test_a_counterexample_that_does_not_replay_is_not_reported():
    scenario = scenario_for(Method.Z3, lambda x: x, lambda x: Fraction(3))
    assert replayed(scenario, [4], 1, 1).verdict is Verdict.REFUTED
    assert replayed(scenario, [2], 1, 1).verdict is Verdict.UNKNOWN
    assert replayed(scenario, [6], 1, 1).verdict is Verdict.UNKNOWN


def test_exact_search_meets_every_choice_once():
    seen = []

    def scenario(inputs):
        first = inputs.choose([1, 2, 3])
        seen.append((first, inputs.choose(range(first))))
        return [Fact("", True)]

    assert exact.search(scenario).cases == 6
    assert seen == [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)]


def test_a_violation_counts_even_where_the_bound_is_trivial():
    assert judge([Bound("", Fraction(0), Fraction(-1))]) is False
    assert judge([Bound("", Fraction(0), Fraction(1))]) is None
