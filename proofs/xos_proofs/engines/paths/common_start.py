"""The steps that a run takes before any liar has a say. All runs of a query take the same ones."""

from collections.abc import Sequence, Set
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from xos_proofs.engines.common.single_run import Played
from xos_proofs.engines.paths.market import Paths
from xos_proofs.symbolic.explore import Explored
from xos_proofs.symbolic.logic.formula import Formula, variables_of
from xos_proofs.symbolic.path import Step


class Split(NamedTuple):
    rests: dict[tuple[Step, ...], Paths]
    """Each start, and what is left of the paths that have it."""
    roundings: int
    """How many every start makes. They too are the same in all runs."""


def split_by_start(paths: Paths, others: Set[str]) -> Split:
    """A path's first step assumes the class of every valuation, and so stays with the rest."""
    count = min(_roundings_by(others, path.steps[1:]) for path in paths)
    owners = others | {f"round{k}" for k in range(count)}
    rests: dict[tuple[Step, ...], list[Explored[Played]]] = {}
    for path in paths:
        start = tuple(takewhile(lambda step: _owners_in(step.options) <= owners, path.steps[1:]))
        steps = (path.steps[0], *path.steps[1 + len(start) :])
        rests.setdefault(start, []).append(replace(path, steps=steps))
    return Split(dict(rests), count)


def _roundings_by(others: Set[str], steps: Sequence[Step]) -> int:
    made: set[str] = set()
    for step in steps:
        new = _owners_in(step.options) - others - made
        if new and new != {f"round{len(made)}"}:
            break
        made |= new
    return len(made)


@lru_cache(maxsize=1024)
def _owners_in(options: tuple[Formula, ...]) -> frozenset[str]:
    return frozenset(name.partition(".")[0] for name in variables_of(options))
