"""The plain engine's task: decide the question for some families of coin records."""

from collections.abc import Sequence

from xos_auction import Instance
from xos_proofs.engines.common.counterexample import (
    first_confirmed,
    flaws_in,
    require_steady,
)
from xos_proofs.engines.common.findings import Findings, Menu, WorkDone, decided, settled_by
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.single_run import play, without_shortcuts
from xos_proofs.engines.paths.all_profiles import violations
from xos_proofs.engines.paths.dominance import threats
from xos_proofs.engines.paths.free_answers import free_sessions
from xos_proofs.engines.paths.market import Bench, Drawn, SymbolicMarket
from xos_proofs.engines.paths.one_profile import Liars
from xos_proofs.statements.properties.incentives import DOMINANT, TRUTHFUL
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import any_valuation


def check_families(
    question: Question, families: Sequence[Sequence[object]], solver: Solver
) -> Findings:
    """A record whose paths an earlier one had, in any of the families, adds no work."""
    bench = Bench(question.subject.load(), question.items, solver, question.max_paths)
    part = question.part_for(families[0][0])
    valuations = [
        any_valuation(f"bidder{number}", question.items, question.kind)
        for number in range(question.bidders)
    ]
    market, sessions_seen = SymbolicMarket(bench, valuations), set[object]()
    tally, menus = WorkDone(), list[Menu]()
    for family in families:
        if question.instance is None:
            findings = _check_all_profiles(market, family, part, sessions_seen)
        else:
            findings = _check_instance(question.instance, bench, family, part)
        tally += findings.tally + settled_by(family[0], question)
        menus += findings.menus
        if findings.counterexample:
            break
    return Findings(tally, findings.counterexample, tuple(menus))


def _check_all_profiles(
    market: SymbolicMarket, family: Sequence[object], question: Question, seen: set[object]
) -> Findings:
    bench = market.bench
    tally = decided(DOMINANT) if question.dominant else WorkDone()
    for coins in family:
        found = None
        if drawn := market.new_draws(coins):
            tally += _tally(drawn)
            found = first_confirmed(bench.mechanism, violations(market, drawn, question), coins)
        if question.dominant and not found:
            sessions = free_sessions(bench, len(market.bidders), coins)
            signature = tuple((path.steps, path.result) for path in sessions)
            if signature not in seen:
                seen.add(signature)
                tally += WorkDone(paths=len(sessions), replays=len(sessions))
                found = first_confirmed(bench.mechanism, threats(market, sessions), coins)
        if found:
            return Findings(tally, found)
    return Findings(tally)


def _check_instance(
    instance: Instance, bench: Bench, family: Sequence[object], question: Question
) -> Findings:
    profile, items = instance.bidders, bench.items
    all_liars = [
        Liars(bench, question.kind, profile, entry, places)
        for entry in question.incentives
        for places in question.places_of(entry)
    ]
    tally, menus, found = WorkDone(), list[Menu](), None
    for coins in family:
        require_steady(bench.mechanism, list(profile), items, coins)
        if question.outcome_properties:
            truthful = play(without_shortcuts(bench.mechanism), profile, items, coins).outcome
            flaws = flaws_in(truthful, profile, items, question.outcome_properties)
            found = first_confirmed(bench.mechanism, flaws, coins)
        for liars in all_liars:
            honest = liars.honest_utilities(coins)
            if drawn := liars.market.new_draws(coins, also=honest):
                tally += _tally(drawn)
                found = found or first_confirmed(bench.mechanism, liars.cases(drawn, honest), coins)
                if question.menus and liars.entry == TRUTHFUL:
                    menus.append(liars.menu(drawn, honest, coins))
        if found:
            break
    return Findings(tally, found, tuple(menus))


def _tally(drawn: Drawn) -> WorkDone:
    paths = [path for own, _ in drawn for path in own]
    branches = frozenset(path.result.branch for path in paths if path.result.branch)
    return WorkDone(paths=len(paths), replays=len(paths), branches=branches)
