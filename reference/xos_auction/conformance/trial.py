"""Putting cases to a program and keeping the score."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, tee
from typing import Final

from xos_auction.conformance.cases import PortCase
from xos_auction.conformance.comparison import Difference, first_difference
from xos_auction.conformance.program import PortProcess, ProgramFault
from xos_auction.conformance.protocol import from_line, to_line
from xos_auction.conformance.shrinking import smaller_cases
from xos_auction.core.errors import InputError, quoted

_RANDOM_FAILURES_KEPT: Final = 3
_SHRINKING_TRIES: Final = 500


@dataclass(frozen=True)
class Failure:
    case: PortCase
    difference: Difference


@dataclass
class TrialScore:
    passed: int = 0
    failed: int = 0
    """A fault fails the case that was due, or else the last one if all had passed."""
    failures: list[Failure] = field(default_factory=list)
    """Every wrong answer to a given case, and the first few to random ones, shrunk."""
    tried_by_flag: Counter[str] = field(default_factory=Counter)
    fault: str | None = None
    unanswered: PortCase | None = None
    """The case whose answer was due at the fault."""
    notes: list[str] = field(default_factory=list)
    stderr: str = ""


def try_program(
    command: Sequence[str],
    given: Sequence[PortCase],
    random: Iterable[PortCase] | None,
    timeout: float,
) -> TrialScore:
    """Start the command once, ask it everything, shrink its random failures, and end it."""
    score = TrialScore()
    with PortProcess(command, timeout) as program:
        try:
            random_failures = _ask_all(program, given, random, score)
            if program.seemed_to_wait:
                score.notes.append(
                    "The program fell silent, so its input was closed and no case can be shrunk. "
                    "Flush after each line."
                )
            elif random_failures and not _shrink_last(program, random_failures, score):
                return score
            if oddity := program.finish():
                score.notes.append(f"The program {oddity}.")
        except ProgramFault as fault:
            if score.unanswered or not score.failed:
                score.failed += 1
                score.passed -= score.unanswered is None
            score.fault = f"The program {fault}."
        finally:
            score.stderr = program.stderr_tail
    return score


def _ask_all(
    program: PortProcess,
    given: Sequence[PortCase],
    random: Iterable[PortCase] | None,
    score: TrialScore,
) -> int:
    """Returns how many of the failures kept, the last ones, are random cases."""
    to_send, to_judge = tee(chain(given, random or ()))
    program.send((to_line(case.request) for case in to_send), are_last=random is None)
    random_failures = 0
    for number, case in enumerate(to_judge):
        score.unanswered = case
        difference = _judge(program, case)
        score.unanswered = None
        score.tried_by_flag.update(case.flags)
        if difference is None:
            score.passed += 1
            continue
        score.failed += 1
        if random_failures < _RANDOM_FAILURES_KEPT:
            score.failures.append(Failure(case, difference))
            random_failures += number >= len(given)
    return random_failures


def _judge(program: PortProcess, case: PortCase) -> Difference | None:
    line = program.receive()
    try:
        return first_difference(case, from_line(line, "answer"))
    except InputError as error:
        raise ProgramFault(
            f"printed {quoted(line[:200].decode(errors='replace'))}, which is no result ({error}). "
            "Print one JSON object a line, and all else to standard error"
        ) from None


def _shrink_last(program: PortProcess, how_many: int, score: TrialScore) -> bool:
    """Shrink the last failures in place. False if the program broke down on the way."""
    try:
        for position in range(-how_many, 0):
            tried: set[str] = set()
            while smaller := _smaller_failure(program, score.failures[position], tried):
                score.failures[position] = smaller
    except ProgramFault as fault:
        score.notes.append(f"Shrinking stopped early: the program {fault}.")
        return False
    return True


def _smaller_failure(program: PortProcess, failure: Failure, tried: set[str]) -> Failure | None:
    for case in smaller_cases(failure.case):
        line = to_line(case.request)
        if len(tried) >= _SHRINKING_TRIES:
            break
        if line not in tried:
            tried.add(line)
            program.send([line])
            difference = _judge(program, case)
            # A wrong result must not turn into a refusal, which is likely another mistake.
            if difference and (difference.place == "error") == (
                failure.difference.place == "error"
            ):
                return Failure(case, difference)
    return None
