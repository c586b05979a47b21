"""A run's queries and answers as variables, so that a formula can compare two runs."""

from collections.abc import Iterable, Sequence
from typing import Final

from xos_auction import Bundle
from xos_proofs.engines.paths.free_answers import Turn
from xos_proofs.engines.paths.run_copies import LIE
from xos_proofs.symbolic.amount import ZERO_FORM
from xos_proofs.symbolic.logic.formula import TRUE, Formula, all_of, equal, implies, negation
from xos_proofs.symbolic.logic.linear import constant, variable

_UNUSED: Final = constant(-1)


class Slots:
    """Each slot has the variables `who`, `what`, one price for each item, and `reply`."""

    def __init__(self, turns: Iterable[Turn], items: int) -> None:
        owners = {turn.slot: turn.bidder for turn in turns}
        self._items = items
        self._open = _in_order(slot for slot in owners if slot.startswith("open"))
        self._sealed = {
            slot: owners[slot] for slot in _in_order(s for s in owners if s.startswith("sealed"))
        }
        self.variables = [name for slot in owners for name in (*self._query(slot), f"{slot}.reply")]

    def written(self, turn: Turn) -> Formula:
        what = 2 * _code(turn.bundle) + (turn.prices is not None)
        query = [constant(turn.bidder), constant(what), *(turn.prices or [ZERO_FORM] * self._items)]
        reply = turn.reply if turn.demanded is None else constant(_code(turn.demanded))
        fields = map(variable, self._query(turn.slot))
        return all_of([*map(equal, fields, query), equal(turn.reply, reply)])

    def others_unused(self, turns: Sequence[Turn]) -> Formula:
        """Sealed slots that a run leaves empty must not pass for a difference between two runs."""
        used = {turn.slot for turn in turns}
        return all_of(
            all_of([equal(variable(f"{slot}.reply"), ZERO_FORM), *self._blank(slot)])
            for slot in self._sealed
            if slot not in used
        )

    def same_strategies(self, deviator: int) -> Formula:
        """Whoever else has seen the same in both runs, and is asked the same, answers the same."""
        rules = []
        own_bids_alike: dict[int, Formula] = {}
        for slot, owner in self._sealed.items():
            seen = all_of([own_bids_alike.get(owner, TRUE), _alike(self._query(slot))])
            own_bids_alike[owner] = all_of([seen, _alike([f"{slot}.reply"])])
            if owner != deviator:
                rules.append(implies(seen, _alike([f"{slot}.reply"])))
        all_alike = all_of(own_bids_alike.values())
        for slot in self._open:
            seen = all_of([all_alike, _alike(self._query(slot))])
            all_alike = all_of([seen, _alike([f"{slot}.reply"])])
            is_other = negation(equal(variable(f"{slot}.who"), constant(deviator)))
            rules.append(implies(all_of([seen, is_other]), _alike([f"{slot}.reply"])))
        return all_of(rules)

    def _query(self, slot: str) -> list[str]:
        return [f"{slot}.who", f"{slot}.what", *(f"{slot}.price{j}" for j in range(self._items))]

    def _blank(self, slot: str) -> list[Formula]:
        return [equal(variable(name), _UNUSED) for name in self._query(slot)]


def _in_order(slots: Iterable[str]) -> list[str]:
    """Slots of one kind and bidder differ only in a last number."""
    return sorted(slots, key=lambda slot: (len(slot), slot))


def _alike(names: Iterable[str]) -> Formula:
    return all_of(equal(variable(name), variable(LIE + name)) for name in names)


def _code(bundle: Bundle) -> int:
    return sum(1 << item for item in bundle)
