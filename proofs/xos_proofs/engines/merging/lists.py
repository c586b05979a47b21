"""Lists that are made only once the code needs more of them than an end or a maximum."""

from collections.abc import Sequence

from xos_proofs.engines.merging.choices import LateList, settled
from xos_proofs.engines.merging.conditions import Condition
from xos_proofs.symbolic.path import current_path


class Candidates(LateList):
    """A list that `append` fills. Until it is made, its elements may be pending."""

    def __init__(self) -> None:
        self.elements: list[object] = []

    def _make(self) -> list[object]:
        return list(map(settled, self.elements))


class _Filtered(LateList):
    """N candidates can tie in 2^N ways, but only one of the N is the first that does."""

    def __init__(self, entries: Sequence[tuple[object, Condition]]) -> None:
        self._entries = entries

    def _make(self) -> list[object]:
        return [own for own, test in self._entries if current_path().decide(test.formula)]

    def _end(self, place: int) -> object:
        for own, test in self._entries[:: 1 if place == 0 else -1]:
            if current_path().decide(test.formula):
                return own
        return self.settle()[place]


def filtered(entries: Sequence[tuple[object, Condition]]) -> object:
    """`[element for element in ... if condition]`."""
    is_open = any(current_path().truth_of(test.formula) is None for _, test in entries)
    return _Filtered(entries) if is_open else _Filtered(entries).settle()
