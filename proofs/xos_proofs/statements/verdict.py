"""The four verdicts, and the signal that a check cannot reach one of the first three."""

from enum import StrEnum


class Verdict(StrEnum):
    PROVED = "proved"
    """For all inputs in a stated scope."""
    TESTED = "tested"
    """No counterexample among the inputs tried."""
    REFUTED = "refuted"
    UNKNOWN = "unknown"

    @property
    def exit_status(self) -> int:
        return {Verdict.REFUTED: 1, Verdict.UNKNOWN: 3}.get(self, 0)


class Undecided(BaseException):
    """The verdict is `unknown`, for the reason given.

    It is no `Exception`, so that the code under check does not catch it by accident.
    """
