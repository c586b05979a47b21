"""From a score to what an implementer should look at first."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import Final, NamedTuple

from xos_auction.conformance.shrinking import size
from xos_auction.conformance.trial import Failure, TrialScore

_SHOWN: Final = 5


class Suspect(NamedTuple):
    flag: str
    failed: int
    tried: int


def suspects(score: TrialScore, rules: Iterable[str]) -> list[Suspect]:
    """The rules with failed vectors: the largest share first, and then in the order given."""
    failed = Counter(flag for failure in score.failures for flag in failure.case.flags)
    found = [
        Suspect(flag, failed[flag], score.tried_by_flag[flag]) for flag in rules if failed[flag]
    ]
    return sorted(found, key=lambda suspect: -Fraction(suspect.failed, suspect.tried))


def telling_failures(score: TrialScore, rules: Iterable[str]) -> list[Failure]:
    """The smallest failed vector of each leading suspect, then some cases that have no flag."""
    by_size = sorted(score.failures, key=lambda failure: size(failure.case))
    chosen: dict[str, Failure] = {}
    for suspect in suspects(score, rules)[:_SHOWN]:
        smallest = next(failure for failure in by_size if suspect.flag in failure.case.flags)
        chosen[smallest.case.id] = smallest
    return [*chosen.values(), *[failure for failure in by_size if not failure.case.flags][:_SHOWN]]
