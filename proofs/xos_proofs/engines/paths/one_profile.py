"""One given profile, against every misreport of each bidder in turn."""

from collections.abc import Iterator, Sequence
from functools import partial

from xos_auction import Amount, Bidder
from xos_proofs.engines.common.counterexample import Witness, replay
from xos_proofs.engines.common.findings import MenuEntry
from xos_proofs.engines.common.single_run import without_shortcuts
from xos_proofs.engines.paths.all_profiles import beats_the_truth, some_path
from xos_proofs.engines.paths.market import Paths, SymbolicMarket
from xos_proofs.statements.properties.incentives import TRUTHFUL
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.explore import merged
from xos_proofs.symbolic.logic.formula import FALSE, TRUE
from xos_proofs.symbolic.rounding import roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point


def violations_by(
    liar: int,
    profile: Sequence[Bidder],
    truthful_utility: Amount,
    market: SymbolicMarket,
    paths: Paths,
) -> Iterator[Witness]:
    """In the market the liar is any bidder of the class, and the others are the profile's."""
    pays = some_path(paths, partial(beats_the_truth, truthful_utility, profile[liar], liar))
    calls = roundings(max(path.roundings for path in paths))
    point = solve_real(market.bench.solver, [pays], calls, f"no lie pays, for bidder {liar}")
    if point is not None:
        lie = market.valuations[liar].at(small_point(point, [pays], market.variables(), calls))
        yield Witness(TRUTHFUL, len(profile), market.bench.items, liar, tuple(profile), lie)


def menu_of(
    liar: int, profile: Sequence[Bidder], market: SymbolicMarket, paths: Paths, coins: object
) -> tuple[MenuEntry, ...]:
    """Each outcome that the liar can reach, the best first, with a misreport that replays."""
    shares = [(path.result.bundles[liar], path.result.payments[liar]) for path in paths]
    calls = roundings(max(path.roundings for path in paths))
    entries = []
    for (bundle, payment), example in dict(zip(shares, paths, strict=True)).items():
        ends = (TRUE if share == (bundle, payment) else FALSE for share in shares)
        reaches = merged([(path.steps, end) for path, end in zip(paths, ends, strict=True)])
        point = small_point(example.point, [reaches], market.variables(), calls)
        lie = market.valuations[liar].at(point)
        case = Witness(TRUTHFUL, len(profile), market.bench.items, liar, tuple(profile), lie)
        run = replay(without_shortcuts(market.bench.mechanism), case, coins).lying
        paid = point.value(payment)
        if run is None or (run.outcome.bundles[liar], run.outcome.payments[liar]) != (bundle, paid):
            raise Undecided("an entry of a menu did not replay on plain numbers")
        entries.append(MenuEntry(bundle, paid, bool(payment.terms), run.utility, lie))
    return tuple(sorted(entries, key=lambda e: (-e.utility, len(e.bundle), sorted(e.bundle))))
