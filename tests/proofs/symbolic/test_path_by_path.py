"""The guards and exact results of exploring, one at a time."""

from dataclasses import FrozenInstanceError, fields
from fractions import Fraction
from functools import partial
from itertools import count

import pytest

from xos_auction import Additive, UnitDemand
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.demand import WithTieWeights
from xos_proofs.statements.verdict import Undecided, Verdict
from xos_proofs.symbolic import places
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.explore import MAX_PATHS, explore, merged
from xos_proofs.symbolic.forall import Finding, check_for_all
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.linear import Point, constant, variable
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.path import DeadEnd, Path, Step
from xos_proofs.symbolic.reals import ASK_FOR_REALS
from xos_proofs.symbolic.valuations import known_valuation

X, Y = variable("x"), variable("y")
POSITIVE, Y_POSITIVE = f.greater(X, constant(0)), f.greater(Y, constant(0))
EITHER = (POSITIVE, f.negation(POSITIVE))
AT_ONE = Point({"x": Fraction(1)})


def is_plain(amount):
    return type(amount) is Fraction


@pytest.mark.parametrize(
    ("operation", "what"),
    [
        (lambda x: x**x, "a power other than a whole one up to 8"),
        (lambda x: x + 0.5, "mixing an amount with a float; use Fraction, or " + ASK_FOR_REALS),
        (float, "float(), as an array of floats does too; do without, or " + ASK_FOR_REALS),
        (int, "int()"),
        (round, "rounding"),
        (hash, "hashing an amount here, as a set or a dict key does; use a list"),
        (str, "writing an amount as text"),
        (lambda x: x.numerator, "reading an amount's digits, as // and % do"),
    ],
)
def test_the_reason_says_what_could_not_be_followed(operation, what):
    reason = check_for_all(lambda inputs: operation(inputs.amount("x"))).reason
    assert reason.endswith(f": symbolic amounts cannot follow {what}")


def test_the_reason_for_a_negative_price():
    def statement(inputs):
        inputs.bidder("b", 1, ADDITIVE).demand([Fraction(-1)], frozenset())

    assert check_for_all(statement).reason.endswith("follow a demand query at a negative price")


def function_in(module, body):
    namespace = {"__name__": module}
    exec(compile(f"def function(inner):\n    return {body}", f"/a/{module}.py", "exec"), namespace)
    return namespace["function"]


def test_a_place_is_the_innermost_line_of_the_user_or_else_of_the_project():
    def place(*modules):
        call = places.current_place
        for module in reversed(modules):
            call = partial(function_in(module, "inner()"), call)
        return call()

    start = "xos_proofs.symbolic.explore"
    assert place(start, "outer", "mine", "xos_auction.a", "json.b") == "mine.py, line 2"
    assert place("mine", start, "xos_auction.a", "xos_proofs.b") == "xos_proofs.b.py, line 2"
    assert place("mine", start, "xos_proofs.b", "xos_auction.a") == "xos_auction.a.py, line 2"
    assert place("mine", start, "fractions", "xos_proofs.symbolic.amount") == "the checked code"


def test_a_path_forks_once_on_a_condition_and_lists_the_other_ways():
    path = Path((), AT_ONE)
    assert path.decide(f.TRUE) and not path.decide(f.FALSE)
    assert path.decide(POSITIVE) and path.decide(POSITIVE) and not path.decide(EITHER[1])
    path.assume(POSITIVE)
    assert path.steps == [Step(EITHER, 0)]
    assert path.fork((f.FALSE, EITHER[1], f.TRUE)) == 2
    assert [steps[-1].taken for steps in path.untried] == [1, 1]


def test_an_assumption_is_known_afterwards():
    path = Path((), AT_ONE)
    path.assume(POSITIVE)
    assert path.decide(POSITIVE) and not path.decide(EITHER[1])
    assert (path.steps, path.untried) == ([Step((POSITIVE,), 0)], [])


def test_a_path_that_has_ended_stays_ended_for_its_first_reason():
    path = Path((), AT_ONE)
    for go_on in (
        lambda: path.assume(EITHER[1]),
        lambda: path.fork((f.TRUE,)),
        lambda: path.give_up("a later reason"),
    ):
        with pytest.raises(DeadEnd):
            go_on()


def test_the_limits():
    path = Path((), AT_ONE)
    for _ in range(250):
        path.fork((f.TRUE,))
    with pytest.raises(Undecided) as stop:
        path.fork((f.TRUE,))
    assert str(stop.value) == "one run forked more than 250 times; does a loop lack a bound?"
    assert MAX_PATHS == 200_000


@pytest.mark.parametrize("later", [lambda: True, lambda: unknown("y") > 0])
def test_code_that_forks_otherwise_the_second_time_is_not_deterministic(later):
    runs = count()
    with pytest.raises(Undecided, match=r"^the code is not deterministic: the same inputs"):
        list(explore(lambda: later() if next(runs) else unknown("x") > 0, Solver()))


def test_merging_leaves_out_a_fork_that_changes_nothing_but_never_an_assumption():
    yes, no = Step(EITHER, 0), Step(EITHER, 1)
    assumed = Step((Y_POSITIVE,), 0)
    assert merged([([yes], Y_POSITIVE), ([no], Y_POSITIVE)]) == Y_POSITIVE
    assert merged([([yes], f.TRUE), ([no], f.FALSE)]) == POSITIVE
    assert merged([([assumed, yes], f.TRUE), ([assumed, no], f.TRUE)]) == Y_POSITIVE
    assert merged([([], POSITIVE)]) == POSITIVE


def test_findings_in_full():
    def below(bound):
        return lambda inputs: inputs.amount("x") < bound or None

    solver = Solver()
    assert check_for_all(below(1), solver) == Finding(Verdict.PROVED, 2, 1, "", {}, ())
    unmet = Finding(Verdict.UNKNOWN, 1, 0, "no input meets the premise")
    assert check_for_all(below(-1), solver) == unmet
    assert [obligation.label for obligation in solver.obligations] == ["a pruned branch"]

    def not_five(inputs):
        choices = inputs.choose("a"), inputs.choose("bc")
        bidder = inputs.bidder("b", 1, ADDITIVE)
        return choices != ("a", "c") or bidder.value(frozenset([0])) != 5

    found = check_for_all(not_five)
    assert (found.reason, found.counterexample, found.choices) == ("", {"b.v0": 5}, ("a", "c"))


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        (lambda inputs, plain: not plain or inputs.choose([True]), "other choices"),
        (lambda inputs, plain: inputs.assume(not plain) or True, "an assumption failed"),
    ],
)
def test_a_replay_that_goes_otherwise_is_unknown(statement, reason):
    finding = check_for_all(lambda inputs: statement(inputs, is_plain(inputs.amount("x"))))
    assert reason in finding.reason


def test_two_roundings_in_one_run_are_two_calls():
    def twice():
        return [round_up_to_power_of_two(unknown(name)).form for name in "xy"]

    [path] = explore(twice, Solver())
    assert (path.roundings, path.result) == (2, [variable("round0.out"), variable("round1.out")])


def test_results_are_immutable():
    [path] = explore(lambda: None, Solver())
    tied = WithTieWeights(UnitDemand([1]), (0,))
    for part in (path, tied, Finding(Verdict.PROVED, 1, 1), known_valuation(Additive([1]), 1)):
        with pytest.raises(FrozenInstanceError):
            setattr(part, fields(part)[0].name, None)
