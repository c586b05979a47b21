"""Finding a loop's invariant among guesses. A wrong guess only costs time."""

from collections.abc import Sequence

from xos_proofs.kernel.rules import Theorem, Unproved, induct, instance, prove
from xos_proofs.kernel.terms import Term, between, implies
from xos_proofs.theorems.tools.code import Loop, all_of


def in_every_turn(
    loop: Loop, given: Term, goal: Term, guesses: Sequence[Term], *facts: Theorem
) -> Theorem:
    """The goal, from those guesses that hold at the start and together pass from turn to turn."""
    is_turn = given & between(loop.start, loop.turn, loop.stop)
    facts = (*facts, loop.step)
    at_start = [instance(fact, {loop.turn: loop.start}) for fact in facts]
    kept = [own for own in guesses if _follows(implies(given, loop.at(own, loop.start)), at_start)]
    while True:
        before = is_turn & all_of(kept)
        passing = [
            own for own in kept if _follows(implies(before, loop.at(own, loop.turn + 1)), facts)
        ]
        if len(passing) == len(kept):
            break
        kept = passing
    invariant = implies(given & (loop.turn <= loop.stop), all_of(kept))
    return prove(implies(is_turn, goal), induct(loop.turn, loop.start, invariant, *facts), *facts)


def _follows(goal: Term, facts: Sequence[Theorem]) -> bool:
    try:
        prove(goal, *facts)
    except Unproved:
        return False
    return True
