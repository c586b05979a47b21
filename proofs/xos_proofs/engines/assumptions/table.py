"""The one table from each assumption to its checks. An assumption with no entry ends a proof."""

from collections.abc import Callable, Collection, Hashable, Mapping
from functools import lru_cache
from typing import Final, NamedTuple

from xos_auction.mechanisms.guards import crash_message
from xos_proofs.engines.assumptions import arithmetic, draws, optimum, runs, shares, valuations
from xos_proofs.engines.assumptions.failure import Failed
from xos_proofs.engines.common.core_functions import functions_of_the_core
from xos_proofs.engines.common.findings import Findings, Ground, WorkDone
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.written import TYPES, Written
from xos_proofs.kernel.rules import Assumption
from xos_proofs.statements.all_sizes import bidders
from xos_proofs.statements.all_sizes.chances import IDEAL_DRAWS, NUMBERING, SHAPE
from xos_proofs.statements.all_sizes.definitions import WELL_FORMED
from xos_proofs.statements.all_sizes.market import ALLOCATION, XOS_BIDDERS
from xos_proofs.statements.all_sizes.mixtures import SHARE_OF_DRAWS
from xos_proofs.statements.all_sizes.optimum import EXACT_OPTIMUM
from xos_proofs.statements.all_sizes.runs import RETURNS
from xos_proofs.statements.all_sizes.statement import ARITHMETIC
from xos_proofs.statements.all_sizes.truthfulness import SEEDS
from xos_proofs.statements.all_sizes.variations import GUARDS

CONTRACTS: Final = (bidders.ABOUT_BIDDERS - {bidders.SIZES}) | {bidders.NO_SIDE_EFFECTS}
"""What a bidder of one's own must meet, and each shipped type is shown to."""


class Check(NamedTuple):
    """A function that raises `Failed`, with its arguments."""

    function: Callable[..., None] | None
    arguments: tuple[Hashable, ...] = ()
    about: str = ""


SCOPE: Final = (Check(None),)
"""For an assumption that only says what the theorem is about."""


def _table(
    subject: Subject, types: Collection[type[Written]], most_items: int | None
) -> Mapping[Assumption, Collection[Check]]:
    of_each_type = [Check(valuations.check_type, (kind, most_items), kind.name) for kind in types]
    return {
        **dict.fromkeys((bidders.SIZES, XOS_BIDDERS, ALLOCATION, SHAPE, NUMBERING), SCOPE),
        IDEAL_DRAWS: [Check(draws.check_draws)],
        SHARE_OF_DRAWS: [Check(shares.check_share, (subject,))],
        **dict.fromkeys(ARITHMETIC, (Check(arithmetic.check_arithmetic),)),
        arithmetic.ROUNDING: [Check(arithmetic.check_rounding)],
        **dict.fromkeys({*CONTRACTS, WELL_FORMED}, of_each_type),
        RETURNS: [
            Check(arithmetic.check_written_amounts),
            Check(runs.check_instances),
            Check(runs.check_runs_return, (subject,)),
        ],
        SEEDS: [Check(runs.check_seeds, (subject,)), Check(runs.check_invalid_coins, (subject,))],
        GUARDS: [Check(runs.check_runs_return, (subject,))],
        EXACT_OPTIMUM: [Check(optimum.check_optimum)],
    }


def check_assumptions(
    assumptions: Collection[Assumption],
    subject: Subject,
    types: Collection[type[Written]] = TYPES,
    most_items: int | None = None,
) -> Findings:
    """The subject is the mechanism that they are about."""
    if (name := subject.built_in_name) is not None:
        subject = Subject(name, check_id="")
    table, grounds, code = (
        _table(subject, types, most_items),
        set(),
        tuple(functions_of_the_core().values()),
    )
    if unlisted := [assumption.name for assumption in assumptions if assumption not in table]:
        return Findings(WorkDone(), stopped=f'nothing checks the assumption "{min(unlisted)}"')
    for assumption in (entry for entry in _in_order(table) if entry in assumptions):
        for check in table[assumption]:
            try:
                _pass(check, code)
            except Failed as failure:
                what = "a valuation type" if check.about else f'the assumption "{assumption.name}"'
                reason = f"the check of {what} fails: {failure}"
                return Findings(WorkDone(), stopped=reason, suspect=failure.suspect)
            standing = "tested" if check.function else "the scope"
            grounds.add(Ground(assumption.name, standing, check.about))
    assumed = frozenset(assumption.name for assumption in assumptions)
    return Findings(WorkDone(assumed=assumed, grounds=frozenset(grounds)))


def _in_order(table: Mapping[Assumption, Collection[Check]]) -> list[Assumption]:
    """The valuations first, since a fault in them upsets the other checks too."""
    return sorted(table, key=lambda entry: (entry not in CONTRACTS, entry.name))


@lru_cache(maxsize=64)
def _pass(check: Check, code: tuple[object, ...]) -> None:
    """A process makes a check once, unless one of the functions has been replaced since."""
    try:
        if check.function is not None:
            check.function(*check.arguments)
    except Failed:
        raise
    except Exception as error:
        raise Failed(crash_message(error)) from error
