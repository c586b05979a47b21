"""One given profile, against every misreport of each bidder in turn."""

from collections.abc import Iterator, Sequence

from xos_auction import Amount, Bidder
from xos_proofs.symbolic.amount import form_of
from xos_proofs.symbolic.explore import merged
from xos_proofs.symbolic.formula import FALSE, TRUE, greater
from xos_proofs.symbolic.linear import Linear
from xos_proofs.symbolic.rounding import roundings, solve_real
from xos_proofs.symbolic.small_numbers import small_point
from xos_proofs.truthfulness.counterexample import Case, replay
from xos_proofs.truthfulness.ex_post import bad_outcomes, some_path
from xos_proofs.truthfulness.findings import MenuEntry
from xos_proofs.truthfulness.market import Market, Paths
from xos_proofs.truthfulness.playing import Played
from xos_proofs.truthfulness.properties import Property
from xos_proofs.verdict import Undecided


def violations_by(
    liar: int, profile: Sequence[Bidder], truthful_utility: Amount, market: Market, paths: Paths
) -> Iterator[Case]:
    """In the market the liar is any bidder of the class, and the others are the profile's."""

    def utility_of_lie(played: Played) -> Linear:
        return form_of(profile[liar].value(played.bundles[liar])).minus(played.payments[liar])

    pays = some_path(paths, utility_of_lie, lambda form: greater(form, form_of(truthful_utility)))
    calls = roundings(max(path.roundings for path in paths))
    point = solve_real(market.bench.solver, [pays], calls, f"no lie pays, for bidder {liar}")
    if point is not None:
        lie = market.valuations[liar].at(small_point(point, [pays], market.variables(), calls))
        yield Case(Property.TRUTHFUL, len(profile), market.bench.items, liar, tuple(profile), lie)
    yield from bad_outcomes(market, paths)


def menu_of(
    liar: int, profile: Sequence[Bidder], market: Market, paths: Paths, coins: object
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
        case = Case(Property.TRUTHFUL, len(profile), market.bench.items, liar, tuple(profile), lie)
        run = replay(market.bench.mechanism, case, coins).lying
        paid = point.value(payment)
        if run is None or (run.outcome.bundles[liar], run.outcome.payments[liar]) != (bundle, paid):
            raise Undecided("an entry of a menu did not replay on plain numbers")
        entries.append(MenuEntry(bundle, paid, bool(payment.terms), run.utility, lie))
    return tuple(sorted(entries, key=lambda e: (-e.utility, len(e.bundle), sorted(e.bundle))))
