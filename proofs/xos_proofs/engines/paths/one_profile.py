"""One given profile, against every misreport in some of its places."""

from collections.abc import Iterator, Sequence

from xos_auction import Bidder
from xos_proofs.engines.common.counterexample import Witness, replay, require_steady, witness_of
from xos_proofs.engines.common.deviation import (
    draws_of,
    expected_utilities,
    honest_profiles,
    true_profile,
)
from xos_proofs.engines.common.findings import Menu, MenuEntry
from xos_proofs.engines.common.question import described
from xos_proofs.engines.common.single_run import play, without_shortcuts
from xos_proofs.engines.paths.market import Bench, Drawn, SymbolicMarket
from xos_proofs.engines.paths.run_copies import Comparison, Utilities
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.properties.definition import IncentiveProperty, Places
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.explore import merged
from xos_proofs.symbolic.logic.formula import FALSE, TRUE
from xos_proofs.symbolic.rounding import roundings
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.symbolic.valuations import any_valuation, known_valuation


class Liars:
    """In its market the places hold any bidders of the class, and the others are the profile's."""

    def __init__(
        self,
        bench: Bench,
        kind: ValuationClass,
        profile: Sequence[Bidder],
        entry: IncentiveProperty,
        places: Places,
    ) -> None:
        self.entry = entry
        self._places = places
        self._profile = true_profile(entry, profile, places, kind.no_bid(bench.items))
        valuations = [
            any_valuation(f"bidder{place}", bench.items, kind)
            if place in places
            else known_valuation(bidder, bench.items)
            for place, bidder in enumerate(profile)
        ]
        self.market = SymbolicMarket(bench, valuations)

    def honest_utilities(self, coins: object) -> tuple[Utilities, ...]:
        bench, found = self.market.bench, []
        mechanism = without_shortcuts(bench.mechanism)
        for reports in honest_profiles(self.entry, self._profile, self._places):
            if self.entry.has_alias:
                require_steady(bench.mechanism, list(reports), bench.items, coins)
            outcomes = [
                (play(mechanism, reports, bench.items, record).outcome, chance)
                for record, chance in draws_of(coins)
            ]
            found.append(expected_utilities(self.entry, self._profile, self._places, outcomes))
        return tuple(found)

    def cases(self, drawn: Drawn, honest: Sequence[Utilities]) -> Iterator[Witness]:
        runs = Comparison(self.market, drawn, self.entry, self._places, known=self._profile)
        if found := runs.paying_lies(honest):
            yield self._case(found[1])

    def menu(self, drawn: Drawn, honest: Sequence[Utilities], coins: object) -> Menu:
        """Each outcome that one liar can reach, the best first, with a misreport that replays."""
        market, [liar], [(paths, _)] = self.market, self._places, drawn
        shares = [(path.result.bundles[liar], path.result.payments[liar]) for path in paths]
        calls = roundings(max(path.roundings for path in paths))
        entries = []
        for (bundle, payment), example in dict(zip(shares, paths, strict=True)).items():
            ends = (TRUE if share == (bundle, payment) else FALSE for share in shares)
            reaches = merged([(path.steps, end) for path, end in zip(paths, ends, strict=True)])
            point = small_point(example.point, [reaches], market.variables(), calls)
            lie = market.valuations[liar].at(point)
            run = replay(without_shortcuts(market.bench.mechanism), self._case([lie]), coins).lying
            paid = point.value(payment)
            if not run or (run.outcome.bundles[liar], run.outcome.payments[liar]) != (bundle, paid):
                raise Undecided("an entry of a menu did not replay on plain numbers")
            entries.append(MenuEntry(bundle, paid, bool(payment.terms), run.utility, lie))
        entries.sort(key=lambda entry: (-entry.utility, len(entry.bundle), sorted(entry.bundle)))
        return Menu(liar, described(coins), honest[0][0], tuple(entries))

    def _case(self, lies: Sequence[Bidder]) -> Witness:
        return witness_of(self.entry, self._profile, self.market.bench.items, self._places, lies)
