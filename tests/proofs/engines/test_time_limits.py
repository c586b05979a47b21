"""Each query here would take hours, so a limit that does not hold shows as a test that hangs."""

import re
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from xos_proofs.engines.common.findings import Findings, WorkDone
from xos_proofs.engines.scheduling.proof_run import Effort, prove
from xos_proofs.engines.scheduling.time_limit import TimeIsUp, time_limit
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.amount import unknown
from xos_proofs.symbolic.explore import explore
from xos_proofs.symbolic.logic import formula as f
from xos_proofs.symbolic.logic.cross_check import cvc5_answers, script_of
from xos_proofs.symbolic.logic.linear import constant, variable
from xos_proofs.symbolic.logic.solver import Obligation, Solver

PIGEONS = [variable(f"pigeon{number}") for number in range(18)]
IN_HOLES = [f.any_of(f.equal(p, constant(hole)) for hole in range(17)) for p in PIGEONS]
APART = [f.negation(f.equal(p, q)) for i, p in enumerate(PIGEONS) for q in PIGEONS[:i]]
HARD = (f.all_of(IN_HOLES + APART),)
DAY = 86_400


@pytest.mark.parametrize("seconds", [-5, 0.01])
def test_a_solver_that_runs_out_of_time_decides_nothing(seconds):
    with pytest.raises(Undecided, match="Z3 answered unknown"):
        Solver(seconds).solve(HARD, "pigeonhole")


def solve_within(seconds):
    with time_limit(time.time() + seconds), time_limit(time.time() + DAY):
        Solver(DAY).solve(HARD, "pigeonhole")


def test_the_deadline_ends_a_query_with_the_alarm_and_without():
    with pytest.raises(TimeIsUp):
        solve_within(0.5)
    with ThreadPoolExecutor() as thread, pytest.raises(TimeIsUp):
        thread.submit(solve_within, 0.5).result()
    assert Solver().solve(APART[:1], "easy") is not None


def test_ctrl_c_ends_a_query():
    main = threading.get_ident()
    solver = Solver(DAY)
    solver.solve([*HARD, f.greater(*PIGEONS[:2]), f.greater(*PIGEONS[1::-1])], "translated")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, signal.pthread_kill, [main, signal.SIGINT]).start()
        solver.solve(HARD, "pigeonhole")


def test_cvc5_has_one_limit_for_all_its_queries():
    pytest.importorskip("cvc5")
    answers = cvc5_answers(script_of([Obligation("pigeonhole", HARD)] * 2), 0.2)
    assert [answer.split()[0] for answer in answers] == ["unknown"] * 2


def test_a_time_out_says_how_far_it_came_and_what_to_try():
    def quick(solver):
        return Findings(WorkDone(coin_records=1, paths=5))

    def endless(solver):
        list(explore(lambda: unknown("x") > 0, solver))
        solver.solve(HARD, "pigeonhole")

    findings = prove("plain", [quick, endless, quick], Effort(time.time() + 3), None)
    assert findings.tally.paths == 7
    assert re.search(r"1 of 3 tasks done, 1 coin record, 7 paths\); try fewer", findings.unknown)
