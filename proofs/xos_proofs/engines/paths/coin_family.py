"""The plain engine's task: decide the question for one family of coin records."""

from collections.abc import Iterable, Sequence

from xos_auction import Instance
from xos_proofs.engines.common.counterexample import (
    Witness,
    first_confirmed,
    flaws_in,
    require_steady,
    utility_in,
)
from xos_proofs.engines.common.findings import Findings, Menu, WorkDone, decided
from xos_proofs.engines.common.question import Question, described
from xos_proofs.engines.common.single_run import play, without_shortcuts
from xos_proofs.engines.paths.all_profiles import violations
from xos_proofs.engines.paths.dominance import threats
from xos_proofs.engines.paths.free_answers import free_sessions
from xos_proofs.engines.paths.market import Bench, Paths, SymbolicMarket
from xos_proofs.engines.paths.one_profile import menu_of, violations_by
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import AbstractValuation, any_valuation, known_valuation


def check_family(question: Question, family: Sequence[object], solver: Solver) -> Findings:
    bench = Bench(question.subject.load(), question.items, solver, question.max_paths)
    valuations = [
        any_valuation(f"bidder{number}", question.items, question.kind)
        for number in range(question.bidders)
    ]
    if question.instance is None:
        return check_all_profiles(SymbolicMarket(bench, valuations), family, question)
    return _check_instance(question.instance, bench, valuations, family, question)


def check_all_profiles(
    market: SymbolicMarket, family: Sequence[object], question: Question
) -> Findings:
    tally = WorkDone(coin_records=1) + decided(TRUTHFUL, DOMINANT, *question.outcome_properties)
    seen: set[object] = set()
    for coins in family:
        cases: Iterable[Witness] = ()
        if paths := market.new_paths(coins):
            tally += _tally(paths)
            cases = violations(market, paths, question)
        found = first_confirmed(market.bench.mechanism, cases, coins)
        if question.dominant and not found:
            sessions = free_sessions(market.bench, len(market.bidders), coins)
            signature = tuple((path.steps, path.result) for path in sessions)
            if signature not in seen:
                seen.add(signature)
                tally += WorkDone(paths=len(sessions), replays=len(sessions))
                found = first_confirmed(market.bench.mechanism, threats(market, sessions), coins)
        if found:
            return Findings(tally, found)
    return Findings(tally)


def _check_instance(
    instance: Instance,
    bench: Bench,
    reports: Sequence[AbstractValuation],
    family: Sequence[object],
    question: Question,
) -> Findings:
    profile = instance.bidders
    known = [known_valuation(bidder, bench.items) for bidder in profile]
    markets = [
        SymbolicMarket(bench, [*known[:i], lie, *known[i + 1 :]]) for i, lie in enumerate(reports)
    ]
    tally = WorkDone(coin_records=1) + decided(TRUTHFUL, *question.outcome_properties)
    menus: list[Menu] = []
    found = None
    for coins in family:
        require_steady(bench.mechanism, list(profile), bench.items, coins)
        truthful = play(without_shortcuts(bench.mechanism), profile, bench.items, coins).outcome
        flaws = flaws_in(truthful, profile, bench.items, question.outcome_properties)
        found = first_confirmed(bench.mechanism, flaws, coins)
        for liar, market in enumerate(markets if TRUTHFUL in question.properties else []):
            baseline = utility_in(truthful, profile[liar], liar)
            if paths := market.new_paths(coins, also=baseline):
                tally += _tally(paths)
                cases = violations_by(liar, profile, baseline, market, paths)
                found = found or first_confirmed(bench.mechanism, cases, coins)
                if question.menus:
                    entries = menu_of(liar, profile, market, paths, coins)
                    menus.append(Menu(liar, described(coins), baseline, entries))
        if found:
            break
    return Findings(tally, found, tuple(menus))


def _tally(paths: Paths) -> WorkDone:
    branches = frozenset(path.result.branch for path in paths if path.result.branch)
    return WorkDone(paths=len(paths), replays=len(paths), branches=branches)
