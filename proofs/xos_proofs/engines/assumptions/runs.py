"""What a theorem takes for granted about a run, tried through `xos_auction.run`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Final, NamedTuple

from xos_auction import Additive, Branch, Coins, Group, InputError, Instance, LimitError, Result
from xos_auction.core.errors import quoted
from xos_auction.core.mechanisms.mechanism import CoinRecord, Mechanism, papers_coins_in
from xos_auction.core.run import run_with_coins
from xos_auction.core.shape import shape_of
from xos_auction.mechanisms.guards import crash_message
from xos_proofs.engines.assumptions.failure import Failed, require
from xos_proofs.engines.common.named_run import Names, public_run
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.markets import some_names, some_options, some_profile
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds
from xos_proofs.engines.samples.written import TYPES
from xos_proofs.statements.all_sizes.settings import SETTINGS
from xos_proofs.statements.all_sizes.truthfulness import names_its_share

_SIZES: Final = (
    *((bidders, items) for bidders in range(1, 5) for items in range(1, 6)),
    *((13, 3), (3, 17), (14, 20), (40, 6), (6, 40), (30, 30)),
)
_LARGEST_OPTIMIZED: Final = 60
"""Bidders times items. The optimizer has a check of its own."""
_SEEDS_TRIED: Final = 12
_NAMES_READ: Final = 3


class _Trial(NamedTuple):
    subject: Subject
    market: Instance
    seed: int

    def result(self, coins: Coins | None = None) -> Result:
        subject = self.subject
        function = subject.users_function()
        mechanism = function if callable(function) else subject.name
        seed = self.seed if coins is None else None
        return public_run(mechanism, subject.options, self.market, coins, seed)


def check_runs_return(subject: Subject) -> None:
    """A theorem about the runs that return says little unless runs of every kind do."""
    for trials in _trials(subject):
        reached = set()
        for trial in trials:
            try:
                result = trial.result()
                _check_reading(trial, result)
            except LimitError:
                continue
            except Exception as error:
                what = (
                    str(error) if isinstance(error, InputError | Failed) else crash_message(error)
                )
                size = f"{len(trial.market.bidders)} x {len(trial.market.items)}"
                raise Failed(f"a run of {size} with the seed {trial.seed} fails: {what}") from error
            reached.add(result.branch)
        require(reached, "every run is refused")
        missing = _branches_of(trials[0].subject.load()) - reached
        require(not missing, f"no run reaches the branch {', '.join(sorted(missing))}")


def _check_reading(trial: _Trial, result: Result) -> None:
    """The kernel proves this of a built-in mechanism, but the plain engine starts below `run`."""
    bare = run_with_coins(trial.subject.unguarded(), trial.market, result.coins)
    require(result.outcome == bare.outcome, "`run` has another outcome than the mechanism")
    for number in range(min(len(trial.market.bidders), _NAMES_READ)):
        require(names_its_share(trial.market, result, number), "a name gets another's share")


def _branches_of(mechanism: Mechanism) -> set[Branch]:
    if mechanism.chunking is not None:
        return set(Branch)
    return {Branch.SECOND_PRICE, Branch.UNIFORM} if mechanism.has_one_lot else set()


def check_instances() -> None:
    random = Random(0)
    for size in (*range(1, 20), *range(1, 20), *sizes_past(thresholds("core/instance.py"), 1), 200):
        names = Names(some_names(random, size), some_names(random, size))
        written = some_profile(random, TYPES, size, min(size, 3), Fraction(1))
        profile = [own.shipped() for own in written]
        market = names.market(profile)
        require((market.items, market.names) == names, "`Instance` changes or reorders names")
        is_kept = list(map(id, market.bidders)) == list(map(id, profile))
        require(is_kept and type(market.bidders) is tuple, "`Instance` changes or reorders bidders")
    faulty = {
        "no items": ([], {"a": Additive({})}),
        "no bidders": (["x"], {}),
        "an item twice": (["x", "x"], {"a": Additive({})}),
        "a bid on an item that is not for sale": (["x"], {"a": Additive({1: 1})}),
    }
    for fault, (items, bidders) in faulty.items():
        with suppress(InputError):
            Instance(items, bidders)
            raise Failed(f"`Instance` accepts a market with {fault}")


def check_seeds(subject: Subject) -> None:
    """The coins that a run reports are drawn again, later and with no bidder in sight."""
    random = Random(0)
    large = sizes_past(
        thresholds(
            "core/seeds.py", "core/mechanisms/known_range.py", "core/mechanisms/uniform_price.py"
        ),
        1,
    )
    for trials in _trials(subject):
        for trial in trials:
            mechanism, size = trial.subject.load(), _size_of(trial.market)
            with suppress(LimitError):
                drawn = trial.result().coins
                require(drawn == mechanism.coins_from_seed(trial.seed, *size), "the coins vary")
        mechanism = trials[0].subject.load()
        for size in (*_SIZES * 4, *((count, count) for count in large)):
            seed = random.getrandbits(random.choice((4, 64, 300)))
            coins = mechanism.coins_from_seed(seed, *size)
            require(_are_valid(coins, mechanism, *size), f"the seed {seed} gives invalid coins")


def check_invalid_coins(subject: Subject) -> None:
    """A theorem says nothing of them, so `run` must refuse them."""
    for trials in _trials(subject):
        for trial in trials:
            mechanism, size = trial.subject.load(), _size_of(trial.market)
            coins = mechanism.coins_from_seed(trial.seed, *size)
            for spoiled in _spoiled(coins) if isinstance(coins, Coins) else ():
                if not _are_valid(spoiled, mechanism, *size):
                    with suppress(InputError):
                        trial.result(spoiled)
                        raise Failed(f"`run` accepts the invalid coins {quoted(spoiled)}")


def _spoiled(coins: Coins) -> Iterator[Coins]:
    order, bidders = coins.order, len(coins.groups)
    others = [number for number in range(bidders) if number not in order][-1:]
    for changed in (order[1:], order * 2, (*order[1:], *order[-1:]), (*order[1:], *others)):
        yield replace(coins, order=changed)
    yield replace(coins, order=(*order, *others))
    yield replace(coins, order=tuple(number - bidders for number in order))
    yield replace(coins, groups=(*coins.groups, Group.FINAL))
    for number in (0, 1000):
        yield replace(coins, r=number)
        yield replace(coins, stop_at=number)


def _are_valid(coins: CoinRecord, mechanism: Mechanism, bidders: int, items: int) -> bool:
    """As the settings ask. Of other coins than the paper's they ask no more than the runner."""
    if type(coins) is not mechanism.coins_type or mechanism.flaw_in(coins, bidders, items):
        return False
    if (papers := papers_coins_in(coins)) is None:
        return not hasattr(coins, "groups") or len(coins.groups) == bidders
    coins = papers
    shape = mechanism.chunking(items).shape if mechanism.chunking else shape_of(items)
    uniform = [number for number, group in enumerate(coins.groups) if group == Group.UNIFORM]
    return (
        isinstance(coins.grand_bundle, bool)
        and len(coins.groups) == bidders
        and set(coins.groups) <= set(Group)
        and sorted(coins.order) == uniform
        and 1 <= coins.r <= shape.width
        and (coins.stop_at is None or 1 <= coins.stop_at <= shape.chunks)
    )


def _size_of(market: Instance) -> tuple[int, int]:
    return len(market.bidders), len(market.items)


def _trials(subject: Subject) -> Iterator[list[_Trial]]:
    """A list for each setting of the mechanism."""
    own = [setting.options for setting in SETTINGS if setting.mechanism == subject.built_in_name]
    for option_names in own or [{}]:
        random, trials = Random(0), []
        for bidders, items in _SIZES:
            options = some_options(random, option_names, items, Fraction(1))
            with_options = replace(subject, options=options)
            mechanism = with_options.load()
            if mechanism.is_optimal and bidders * items > _LARGEST_OPTIMIZED:
                continue
            names = Names(some_names(random, items), some_names(random, bidders))
            profile = some_profile(random, TYPES, bidders, items, Fraction(1))
            market = names.market([written.shipped() for written in profile])
            seeds = _seeds_for_each_ending(mechanism, random, bidders, items)
            trials += [_Trial(with_options, market, seed) for seed in seeds]
        yield trials


def _seeds_for_each_ending(
    mechanism: Mechanism, random: Random, bidders: int, items: int
) -> Sequence[int]:
    seeds: dict[object, int] = {}
    for seed in random.sample(range(10**6), _SEEDS_TRIED):
        coins = mechanism.coins_from_seed(seed, bidders, items)
        is_one_lot = getattr(coins, "grand_bundle", False)
        seeds.setdefault("one lot" if is_one_lot else getattr(coins, "stop_at", None), seed)
    return list(seeds.values())
