"""The plain engine's task: decide the question for one family of coin records."""

from collections.abc import Iterable, Sequence

from xos_auction import Instance
from xos_proofs.symbolic.solver import Solver
from xos_proofs.symbolic.valuations import AbstractValuation, any_valuation, known_valuation
from xos_proofs.truthfulness.counterexample import Case, first_confirmed, flaws_in
from xos_proofs.truthfulness.dominance import threats
from xos_proofs.truthfulness.ex_post import violations
from xos_proofs.truthfulness.findings import Findings, Menu, Tally
from xos_proofs.truthfulness.free_answers import free_sessions
from xos_proofs.truthfulness.market import Bench, Market, Paths
from xos_proofs.truthfulness.own_instance import menu_of, violations_by
from xos_proofs.truthfulness.playing import play
from xos_proofs.truthfulness.properties import utility
from xos_proofs.truthfulness.question import Question, described


def check_family(question: Question, family: Sequence[object], solver: Solver) -> Findings:
    bench = Bench(question.subject.load(), question.items, solver, question.max_paths)
    valuations = [
        any_valuation(f"bidder{number}", question.items, question.kind)
        for number in range(question.bidders)
    ]
    if question.instance is None:
        return check_all_profiles(Market(bench, valuations), family, question.dominant)
    return _check_instance(question.instance, bench, valuations, family, question.menus)


def check_all_profiles(market: Market, family: Sequence[object], dominant: bool) -> Findings:
    tally = Tally(coin_records=1)
    seen: set[object] = set()
    for coins in family:
        cases: Iterable[Case] = ()
        if paths := market.new_paths(coins):
            tally += _tally(paths)
            cases = violations(market, paths)
        found = first_confirmed(market.bench.mechanism, cases, coins)
        if dominant and not found:
            sessions = free_sessions(market.bench, len(market.bidders), coins)
            signature = tuple((path.steps, path.result) for path in sessions)
            if signature not in seen:
                seen.add(signature)
                tally += Tally(paths=len(sessions), replays=len(sessions))
                found = first_confirmed(market.bench.mechanism, threats(market, sessions), coins)
        if found:
            return Findings(tally, found)
    return Findings(tally)


def _check_instance(
    instance: Instance,
    bench: Bench,
    reports: Sequence[AbstractValuation],
    family: Sequence[object],
    with_menus: bool,
) -> Findings:
    profile = instance.bidders
    known = [known_valuation(bidder, bench.items) for bidder in profile]
    markets = [Market(bench, [*known[:i], lie, *known[i + 1 :]]) for i, lie in enumerate(reports)]
    tally = Tally(coin_records=1)
    menus: list[Menu] = []
    found = None
    for coins in family:
        truthful = play(bench.mechanism, profile, bench.items, coins).outcome
        found = first_confirmed(bench.mechanism, flaws_in(truthful, profile, bench.items), coins)
        for liar, market in enumerate(markets):
            baseline = utility(profile[liar], truthful, liar)
            if paths := market.new_paths(coins, also=baseline):
                tally += _tally(paths)
                cases = violations_by(liar, profile, baseline, market, paths)
                found = found or first_confirmed(bench.mechanism, cases, coins)
                if with_menus:
                    entries = menu_of(liar, profile, market, paths, coins)
                    menus.append(Menu(liar, described(coins), baseline, entries))
        if found:
            break
    return Findings(tally, found, tuple(menus))


def _tally(paths: Paths) -> Tally:
    branches = frozenset(path.result.branch for path in paths if path.result.branch)
    return Tally(paths=len(paths), replays=len(paths), branches=branches)
