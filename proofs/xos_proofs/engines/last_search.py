"""A short search on real valuations, for code that the path engine cannot follow."""

import sys
import time
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from fractions import Fraction
from typing import Final

from xos_auction import InputError
from xos_proofs.engines.common.counterexample import Counterexample
from xos_proofs.engines.common.question import Question, families_of
from xos_proofs.engines.scheduling.time_limit import time_limit
from xos_proofs.engines.search.grid import check_grid_size, check_on_grid
from xos_proofs.statements.verdict import Undecided

_GRIDS: Final = ((0, 1), (0, 1, 2), (1, 3, 4), (0, 5, 6, 12), (0, 1000, 2000, 10**7))
_SECONDS_A_GRID: Final = 1


def last_search(question: Question, deadline: float) -> Counterexample | None:
    """Every profile of a grid is tried, so ties and twins are."""
    for values in _GRIDS:
        grid = tuple(map(Fraction, values))
        with (
            suppress(Undecided, InputError),
            redirect_stdout(sys.stderr),
            time_limit(min(deadline, time.time() + _SECONDS_A_GRID)),
        ):
            check_grid_size(question, grid, 1)
            for family in families_of(question):
                findings = check_on_grid(replace(question, grid=grid), grid, family[0])
                if findings.counterexample:
                    return findings.counterexample
    return None
