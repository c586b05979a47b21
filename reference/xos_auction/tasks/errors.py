"""What can go wrong with a task through no fault of its own."""

from xos_auction.core.errors import InputError


class LostTaskError(RuntimeError):
    """A task has no result, because what ran it is gone. Nothing follows about its answer."""


def other_code(worker: str) -> InputError:
    return InputError(
        f"--scheduler: the worker at {worker} has other xos-auction code or another z3-solver than "
        "this machine; install the same on every worker"
    )
