"""That a mechanism draws coins for `dobzinski` as often as it says, and runs with them."""

from dataclasses import fields, replace
from fractions import Fraction
from typing import Final

from xos_auction import Additive, Coins, Instance, coin_records, coins_from_seed
from xos_auction.core.mechanisms.mechanism import CoinRecord, papers_coins_in
from xos_auction.core.run import run_with_seed
from xos_proofs.engines.assumptions.draws import distribution, over_all_draws
from xos_proofs.engines.assumptions.failure import require
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds

_ENUMERATED: Final = ((1, 1), (2, 2), (3, 3), (2, 17))
_LARGE: Final = ((40, 5), (5, 5_000), (1_000, 2**20))
_MOST_BIDDERS: Final = 5_000
_SEEDS_TRIED: Final = 3


def check_share(subject: Subject) -> None:
    mechanism = subject.load()
    share = mechanism.dobzinski_share
    for size in _ENUMERATED:
        drawn = over_all_draws(mechanism.coins_from_seed, *size)
        require(not any(mechanism.flaw_in(own, *size) for own in drawn), "a draw is refused")
        for name, found, due in (
            ("seeds", drawn, distribution(*size)),
            ("records", dict(mechanism.coin_records(*size)), dict(coin_records(*size))),
        ):
            papers = [own for own in found if papers_coins_in(own)]
            part = {papers_coins_in(own): found[own] for own in papers}
            others = set(map(_without_papers, papers))
            is_right = part == {coins: share * chance for coins, chance in due.items()}
            require(is_right and len(others) == 1, f"its {name} do not give {share} of the runs")

    # Where there are too many draws to list, the same seeds must lead to `dobzinski`.
    tried = range(int(10 * _SEEDS_TRIED / Fraction(share)))
    seeds = [seed for seed in tried if papers_coins_in(mechanism.coins_from_seed(seed, 1, 1))]
    require(seeds, "no seed gives coins for `dobzinski`")
    module = mechanism.coins_from_seed.__module__.partition(".")[2].replace(".", "/")
    past = [(min(size, _MOST_BIDDERS), size) for size in sizes_past(thresholds(f"{module}.py"), 1)]
    market = Instance(list("xyz"), {name: Additive([1, 2, 3]) for name in "abc"})
    for seed in seeds[:_SEEDS_TRIED]:
        run_with_seed(mechanism, market, seed)
        for size in (*_LARGE, *past):
            inner = papers_coins_in(mechanism.coins_from_seed(seed, *size))
            require(inner == coins_from_seed(seed, *size), f"the seed {seed} depends on the size")


def _without_papers(record: CoinRecord) -> object:
    names = (own.name for own in fields(record) if isinstance(getattr(record, own.name), Coins))
    return replace(record, **dict.fromkeys(names))
