"""Running a piece of code in each case that it asks about, while the path decides none."""

from collections.abc import Callable
from typing import Final, NoReturn

from xos_proofs.engines.guards.kept_state import Snapshots
from xos_proofs.engines.merging.choices import RULED_OUT, choice, where
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula, all_of
from xos_proofs.symbolic.logic.linear import Point
from xos_proofs.symbolic.path import CURRENT, Path, current_path
from xos_proofs.symbolic.selector import Selector

_MOST_RUNS: Final = 400
_MOST_QUESTIONS: Final = 8
"""In one run. Code that asks more is left to the path, where a solver prunes the cases."""


class _Question(BaseException):
    def __init__(self, selector: Selector) -> None:
        self.selector = selector


class _TooWide(Exception):
    pass


class _Trial(Path):
    """It knows what its parent does, and the cases that it is given. Any other question ends it."""

    def __init__(self, parent: Path, cases: dict[Selector, int]) -> None:
        super().__init__((), Point({}))
        self._known = dict(parent._known)
        self.selected = dict(parent.selected)
        for selector, case in cases.items():
            self._note(selector, case)

    def _select(self, selector: Selector) -> NoReturn:
        self._stop(_Question(selector))

    def decide(self, condition: Formula) -> bool:
        return self.select(Selector(condition)) == 0

    def fork(self, options: tuple[Formula, ...]) -> NoReturn:
        self.give_up("only the path itself can fork or assume")


def in_every_case(
    run: Callable[[], object], state: Snapshots, may_keep: Callable[[object], bool]
) -> object:
    """What `run` gives, as a choice. It is RULED_OUT where the run fails, and where it is not kept.

    `state` must hold all that the run can change. A change cannot be undone, and so ends merging.
    """
    path, runs = current_path(), iter(range(_MOST_RUNS))

    def given(cases: dict[Selector, int]) -> object:
        if len(cases) > _MOST_QUESTIONS or next(runs, None) is None:
            raise _TooWide
        trial = _Trial(path, cases)
        result = _result_on(trial, run)
        if state.first_changed() is not None:
            path.give_up("code that was run on trial changed something")
        if isinstance(trial.ending, _Question):
            selector = trial.ending.selector
            values = [given(cases | {selector: case}) for case in range(len(selector.options))]
            return choice(selector, values)
        return result if trial.ending is None and may_keep(result) else RULED_OUT

    try:
        return given({})
    except _TooWide:
        return RULED_OUT


def _result_on(trial: Path, run: Callable[[], object]) -> object:
    token = CURRENT.set(trial)
    try:
        return run()
    except (Exception, SystemExit):
        return RULED_OUT
    except (Undecided, _Question) as signal:
        if signal is not trial.ending:
            raise  # The time is up.
        return RULED_OUT
    finally:
        CURRENT.reset(token)


def failure_of(result: object, condition: Formula = TRUE) -> Formula:
    """Where the condition holds and a trial has failed. There the code must really run."""
    if condition is FALSE:
        return FALSE
    return all_of([condition, where(result, lambda leaf: leaf is RULED_OUT)])
