"""Several cases of which exactly one holds, such as which candidate is the best."""

from dataclasses import dataclass
from functools import cached_property

from xos_proofs.symbolic.logic.defined import largest
from xos_proofs.symbolic.logic.formula import Formula, all_of, at_least, negation
from xos_proofs.symbolic.logic.linear import Linear, remembered


@dataclass(frozen=True)
class Selector:
    """With a condition, case 0 is that it holds. Without one, the first highest score decides."""

    condition: Formula | None
    scores: tuple[Linear, ...] = ()
    """If there are any, the case that holds has the highest."""

    @cached_property
    def options(self) -> tuple[Formula, ...]:
        if self.condition is None:
            return _first_highest(self.scores)
        return self.condition, negation(self.condition)

    @cached_property
    def _hash(self) -> int:
        return hash((self.condition, self.scores))

    def __hash__(self) -> int:
        return self._hash

    def turned(self) -> "Selector":
        """The same two cases, as a contest for the lower score. More cases stay as they are."""
        if len(self.scores) != 2:
            return self
        return Selector(self.condition, tuple(score.times(-1) for score in self.scores[::-1]))


@remembered
def _first_highest(scores: tuple[Linear, ...]) -> tuple[Formula, ...]:
    if len(scores) == 2:
        return at_least(*scores), negation(at_least(*scores))
    top = largest(scores)
    reached = [at_least(score, top) for score in scores]
    missed = list(map(negation, reached))
    return tuple(all_of([own, *missed[:case]]) for case, own in enumerate(reached))
