"""One execution on symbolic amounts, steered by a point."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Final, NamedTuple, NoReturn

from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, Formula, negation
from xos_proofs.symbolic.logic.linear import Point, remembered
from xos_proofs.symbolic.selector import Selector

MAX_FORKS: Final = 250
NOT_DETERMINISTIC: Final = "the code is not deterministic: the same inputs took another path"


class Step(NamedTuple):
    """A fork, and the option taken. A fork's options cover all cases, unless there is just one."""

    options: tuple[Formula, ...]
    taken: int

    @property
    def condition(self) -> Formula:
        return self.options[self.taken]


class DeadEnd(BaseException):
    """The point meets none of a fork's options, so this execution stops."""


class NeedsModels(Undecided):
    """The code can be followed only with sets and dicts that compare their keys, or the like."""


class TooManyPaths(Undecided):
    """Or too many forks on one."""


class Path:
    """Follows the steps of `prefix`, and after them whatever holds at `point`."""

    def __init__(self, prefix: Sequence[Step], point: Point) -> None:
        self.steps: list[Step] = []
        self.untried: list[tuple[Step, ...]] = []
        """The other ways that this execution could have gone after its prefix."""
        self.roundings = 0
        self.ending: BaseException | None = None
        """What stopped the execution. It is kept because the code under check may catch it."""
        self.selected: dict[Selector, int] = {}
        self._prefix = prefix
        self._point = point
        self._known = {TRUE: True, FALSE: False}

    def fork(self, options: tuple[Formula, ...]) -> int:
        if self.ending is not None:
            raise self.ending
        depth = len(self.steps)
        if depth < len(self._prefix):
            step = self._prefix[depth]
            if step.options != options:
                self.give_up(NOT_DETERMINISTIC)
        else:
            step = self._first_visit(options)
        self.steps.append(step)
        return step.taken

    def decide(self, condition: Formula) -> bool:
        if condition not in self._known:
            opposite = negation(condition)
            holds = self.fork((condition, opposite)) == 0
            self._known |= {condition: holds, opposite: not holds}
        return self._known[condition]

    def truth_of(self, condition: Formula) -> bool | None:
        """None unless the path has decided it."""
        return self._known.get(condition)

    def select(self, selector: Selector) -> int:
        """The case that holds."""
        if selector not in self.selected:
            known = [self._known.get(option) for option in selector.options]
            self._note(selector, known.index(True) if True in known else self._select(selector))
        return self.selected[selector]

    def _select(self, selector: Selector) -> int:
        return self.fork(selector.options)

    def _note(self, selector: Selector, case: int) -> None:
        self.selected[selector] = case
        self._known |= {option: own == case for own, option in enumerate(selector.options)}
        self._known |= _consequences(selector.options[case])

    def assume(self, condition: Formula) -> None:
        if not self._known.get(condition):
            self.fork((condition,))
            self._known |= _consequences(condition)

    def give_up(self, reason: str, signal: type[Undecided] = Undecided) -> NoReturn:
        self._stop(signal(reason))

    def _first_visit(self, options: tuple[Formula, ...]) -> Step:
        if len(self.steps) >= MAX_FORKS:
            reason = f"one run forked more than {MAX_FORKS} times; does a loop lack a bound?"
            self.give_up(reason, TooManyPaths)
        taken = next((i for i, option in enumerate(options) if option.holds(self._point)), None)
        self.untried += [
            (*self.steps, Step(options, other))
            for other, option in enumerate(options)
            if other != taken and option is not FALSE
        ]
        if taken is None:
            self._stop(DeadEnd())
        return Step(options, taken)

    def _stop(self, ending: BaseException) -> NoReturn:
        if self.ending is None:
            self.ending = ending
        raise self.ending


@remembered
def _consequences(condition: Formula) -> dict[Formula, bool]:
    """So the runner's test that a value is not negative costs no fork."""
    facts = [condition, *(condition.parts if condition.operator == "and" else ())]
    return dict.fromkeys(facts, True) | dict.fromkeys(map(negation, facts), False)


CURRENT: Final[ContextVar[Path]] = ContextVar("path")


def current_path() -> Path:
    path = CURRENT.get(None)
    if path is None:
        raise Undecided("a symbolic amount was used outside its run: does the code keep state?")
    return path
