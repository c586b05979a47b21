"""Runs on plain numbers, each made once, and the properties that they break."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import TypeAlias

from xos_auction import Amount, Bidder, Outcome
from xos_proofs.engines.common.counterexample import Witness, flaws_in, witness_of
from xos_proofs.engines.common.deviation import (
    draws_of,
    expected_utilities,
    honest_profiles,
    true_profile,
    with_reports,
)
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.single_run import play
from xos_proofs.engines.search.closer_lies import oddness
from xos_proofs.statements.properties.definition import IncentiveProperty, Places, RunProperty
from xos_proofs.statements.properties.incentives import lies_pay

Numbers: TypeAlias = tuple[int, ...]
"""Valuations, by the numbers that `Trials.add` gave them."""


class Trials:
    """All under one coin record, or one lottery."""

    def __init__(self, question: Question, coins: object) -> None:
        self.branches: set[str] = set()
        self._mechanism = question.subject.load()
        self._items = question.items
        self._draws = draws_of(coins)
        self._listed: list[Bidder] = []
        self._outcomes: dict[Numbers, list[tuple[Outcome, Amount]]] = {}
        self._menus: dict[object, list[list[Numbers]]] = {}
        [self._no_bid] = self.add([question.kind.no_bid(question.items)])

    @property
    def runs(self) -> int:
        return len(self._outcomes) * len(self._draws)

    def add(self, valuations: Iterable[Bidder]) -> Numbers:
        start = len(self._listed)
        self._listed += valuations
        return tuple(range(start, len(self._listed)))

    def bidders(self, numbers: Numbers) -> tuple[Bidder, ...]:
        return tuple(self._listed[number] for number in numbers)

    def flaws(self, profile: Numbers, properties: Sequence[RunProperty]) -> Iterator[Witness]:
        if properties:
            [(outcome, _)] = self._played(profile)
            yield from flaws_in(outcome, self.bidders(profile), self._items, properties)

    def paying_lies(
        self, entry: IncentiveProperty, profile: Numbers, places: Places, lies: Numbers
    ) -> Iterator[Witness]:
        """Those closest to the truth come first."""
        profile = true_profile(entry, profile, places, self._no_bid)
        truth = self.bidders(profile)

        def utilities(reports: Numbers) -> tuple[Amount, ...]:
            return expected_utilities(entry, truth, places, self._played(reports))

        honest = [utilities(way) for way in honest_profiles(entry, profile, places)]
        cases = [
            witness_of(entry, truth, self._items, places, self.bidders(told))
            for alike in self._menu(profile, places, lies)
            if lies_pay(honest, utilities(with_reports(profile, places, alike[0])))
            for told in alike
        ]
        yield from sorted(cases, key=oddness)

    def _menu(self, profile: Numbers, places: Places, lies: Numbers) -> list[list[Numbers]]:
        """The lies, grouped by the bundles and payments that they bring to the places."""
        key = with_reports(profile, places, (-1 for _ in places)), lies
        if key not in self._menus:
            groups: dict[object, list[Numbers]] = {}
            for told in product(lies, repeat=len(places)):
                outcomes = self._played(with_reports(profile, places, told))
                shares = tuple((o.bundles[i], o.payments[i]) for o, _ in outcomes for i in places)
                groups.setdefault(shares, []).append(told)
            self._menus[key] = list(groups.values())
        return self._menus[key]

    def _played(self, profile: Numbers) -> list[tuple[Outcome, Amount]]:
        if profile not in self._outcomes:
            bidders, outcomes = self.bidders(profile), []
            for coins, chance in self._draws:
                played = play(self._mechanism, bidders, self._items, coins)
                outcomes.append((played.outcome, chance))
                self.branches.update([played.branch] if played.branch else [])
            self._outcomes[profile] = outcomes
        return self._outcomes[profile]
