"""Every feasible path of a function, and the formula that merges them."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Generic, TypeVar

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula, all_of, any_of
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.path import CURRENT, NOT_DETERMINISTIC, DeadEnd, Path, Step, TooManyPaths
from xos_proofs.symbolic.rounding import made_real, roundings

MAX_PATHS: Final = 200_000
_PRUNED: Final = "a pruned branch"

Result = TypeVar("Result")
Found = TypeVar("Found", covariant=True)


@dataclass(frozen=True)
class Explored(Generic[Found]):
    """One path: on every input that meets its conditions, the function returns `result`."""

    steps: tuple[Step, ...]
    result: Found
    roundings: int
    point: Point
    """Plain numbers that take this path."""

    def conditions(self) -> list[Formula]:
        return [step.condition for step in self.steps]


def explore(
    function: Callable[[], Result], solver: Solver, max_paths: int = MAX_PATHS
) -> Iterator[Explored[Result]]:
    """Run the function once for each path, depth first. Only `unsat` prunes a branch."""
    randomness = random.getstate()
    untried: list[tuple[Step, ...]] = [()]
    paths = 0
    while untried:
        prefix = untried.pop()
        point = solver.solve([step.condition for step in prefix], _PRUNED)
        if point is None:
            continue
        if paths >= max_paths:
            raise TooManyPaths(f"there are more paths than the limit of {max_paths:,}")
        path = Path(prefix, point)
        results = _execute(function, path)
        if len(path.steps) < len(prefix):
            raise Undecided(NOT_DETERMINISTIC)
        untried += path.untried
        for result in results:
            conditions = [step.condition for step in path.steps]
            if real := made_real(point, conditions, roundings(path.roundings), solver, _PRUNED):
                paths += 1
                solver.paths += 1
                yield Explored(tuple(path.steps), result, path.roundings, real)
    if random.getstate() != randomness:
        raise Undecided("the code is not deterministic: it draws from the module `random`")


def condition_of(predicate: Callable[[], bool]) -> Formula:
    """Where a function that compares symbolic amounts returns True. No solver is asked."""
    paths = []
    untried: list[tuple[Step, ...]] = [()]
    while untried:
        path = Path(untried.pop(), Point({}))
        paths += [(path.steps, TRUE if holds else FALSE) for holds in _execute(predicate, path)]
        untried += path.untried
    return merged(paths)


def _execute(function: Callable[[], Result], path: Path) -> list[Result]:
    """The function's result, or none at a dead end."""
    token = CURRENT.set(path)
    try:
        results = [function()]
    except (Exception, DeadEnd):
        if path.ending is None:
            raise
    finally:
        CURRENT.reset(token)
    if isinstance(path.ending, Undecided):
        raise path.ending
    return results if path.ending is None else []


def merged(paths: Sequence[tuple[Sequence[Step], Formula]], depth: int = 0) -> Formula:
    """The formula that some path is taken and its own last formula holds.

    The paths are all those of one exploration, so they form a tree. A fork after which every option
    leads to the same formula is left out, as one of its options is always taken.
    """
    steps, last = paths[0]
    if len(steps) == depth:
        return last
    groups: dict[int, list[tuple[Sequence[Step], Formula]]] = {}
    for path in paths:
        groups.setdefault(path[0][depth].taken, []).append(path)
    options = steps[depth].options
    below = {taken: merged(group, depth + 1) for taken, group in groups.items()}
    if len(options) > 1 and len(set(below.values())) == 1:
        return below.popitem()[1]
    return any_of(all_of([options[taken], rest]) for taken, rest in below.items())
