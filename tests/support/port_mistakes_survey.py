"""Measure what docs/porting.md reports about the planted mistakes. It takes a few minutes."""

from collections import Counter

from mistakes.planting import planted
from port_mistakes import MISTAKES
from xos_auction.conformance.comparison import first_difference
from xos_auction.conformance.findings import suspects
from xos_auction.conformance.protocol import to_line
from xos_auction.conformance.published import vector_set
from xos_auction.conformance.random_cases import random_case
from xos_auction.conformance.trial import Failure, TrialScore


def failures(edit, cases):
    respond = planted(edit)["respond"]
    for case, line in cases:
        try:
            answer = respond(line)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            answer = {"error": repr(error)}
        if difference := first_difference(case, answer):
            yield Failure(case, difference)


def main():
    published = vector_set()
    vectors = [(vector, to_line(vector.request)) for vector in published.vectors]
    random = [(case, to_line(case.request)) for case in (random_case(1, n) for n in range(1000))]
    tried = Counter(flag for vector in published.vectors for flag in vector.flags)
    counts = Counter()
    for flag, mistakes in MISTAKES.items():
        for name, edit in mistakes.items():
            score = TrialScore(failures=list(failures(edit, vectors)), tried_by_flag=tried)
            blamed = [suspect.flag for suspect in suspects(score, published.rules)]
            missed = not any(failures(edit, random))
            counts["mistakes"] += 1
            counts["own rule listed first"] += flag == blamed[0]
            counts["own rule among the first five"] += flag in blamed[:5]
            counts["missed by 1,000 random cases"] += missed
            print(f"{flag}: {name}: blames {blamed[:3]}{', random misses it' * missed}")
    print(dict(counts))


if __name__ == "__main__":
    main()
