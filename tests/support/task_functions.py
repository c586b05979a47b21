"""Tasks for the tests of workers, in a module that a worker process can import."""

import os
import signal
import sys
import time
from pathlib import Path


def square(number):
    print("a task may print")
    return number * number


def process_and_digits(_):
    return os.getpid(), sys.get_int_max_str_digits()


def die_at_two(number):
    if number == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    return number


class TwoPartError(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} {second}")


def raise_what_cannot_be_loaded(_):
    raise TwoPartError("odd", "error")


def wait_for_go(folder, number):
    """Says which process has the task, and which one started it, then waits for the file `go`."""
    Path(folder, f"{os.getpid()}.{os.getppid()}.started").touch()
    while number and not Path(folder, "go").exists():
        time.sleep(0.02)
    return number


def endless_solver_call(folder, _):
    import z3

    pigeons = z3.Ints(" ".join(f"p{number}" for number in range(40)))
    solver = z3.SimpleSolver()
    solver.add(z3.Distinct(pigeons), *(z3.And(p >= 0, p < 39) for p in pigeons))
    Path(folder, f"{os.getpid()}.{os.getppid()}.started").touch()
    return str(solver.check())
