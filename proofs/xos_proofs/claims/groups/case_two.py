"""Case II, with STAT fixed: Claim 5.7, Case IIa and the closing step of Case IIb."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount, total
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Method, Topic, planting, witness
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.enclosures import exp
from xos_proofs.claims.mathematics.expectations import Chunk, chunks_by_running, chunks_of_crowd
from xos_proofs.claims.mathematics.supported_allocation import benchmark_of
from xos_proofs.statements.verdict import Verdict

# What is claimed


def is_case_2a(chunks: Sequence[Chunk]) -> bool:
    return _easy_value(chunks) >= total(chunk.value for chunk in chunks if not chunk.is_easy) / 5


def available_value(chunks: Sequence[Chunk]) -> Conditions:
    for chunk in chunks:
        if not chunk.is_easy:
            yield Bound("3/4 · val(C_k) ≤ E[available value]", chunk.value * 3 / 4, chunk.available)
    if not is_case_2a(chunks):
        available = total(chunk.available for chunk in chunks)
        yield Bound("5/8 · O^FU ≤ E[available value]", _benchmark(chunks) * 5 / 8, available)


def easy_share(chunks: Sequence[Chunk], divisor: int = 12) -> Conditions:
    """Printed with the divisor 6, as if the values of the chunks summed to O^FU."""
    if is_case_2a(chunks):
        share = _benchmark(chunks) / divisor
        yield Bound(f"O^FU / {divisor} ≤ Σ val(easy chunks)", share, _easy_value(chunks))


def case_2a(chunks: Sequence[Chunk]) -> Conditions:
    if is_case_2a(chunks):
        easy = [chunk for chunk in chunks if chunk.is_easy and chunk.value > 0]
        welfare = total(chunk.stop_chance * chunk.means.welfare for chunk in easy)
        share = exp(-1).high / (32 * len(chunks))
        yield Bound("Σ val(easy) / (32eα) ≤ E[welfare]", _easy_value(chunks) * share, welfare)
        yield Bound("O^FU / (384eα) ≤ E[welfare]", _benchmark(chunks) * share / 12, welfare)


def closing_step(log: Amount) -> Conditions:
    """(1/(256 log m) − 1/(2 log² m)) / 2 ≥ 1/(1024 log m), with both sides times log² m."""
    yield Bound("log m / 1024 + 1/4 ≤ log m / 512", log / 1024 + Fraction(1, 4), log / 512)


def _easy_value(chunks: Sequence[Chunk]) -> Amount:
    return total(chunk.value for chunk in chunks if chunk.is_easy)


def _benchmark(chunks: Sequence[Chunk]) -> Amount:
    return total(q for chunk in chunks for q in chunk.q.values())


# Planted mistakes


def rarely_stopping(bidders: int, items: int) -> Iterator[tuple[Coins, Fraction]]:
    for coins, chance in coin_records(bidders, items):
        yield coins, chance if coins.stop_at is None else chance / 10_000


# The inputs of the checks


_Contract = Callable[[Sequence[Chunk]], Conditions]


_Records = Callable[[int, int], Iterable[tuple[Coins, Fraction]]]


_ITEMS: Final = 16


_SCALE: Final = Fraction(256)
"""With 16 items, this makes p(b) = 2^b. There are two chunks of 8 bins."""


def _price(number: int) -> Amount:
    return bin_price(shape_of(_ITEMS), _SCALE, 1, number)


def _contested(number: int, within: Fraction, rivals: int, quiet: int, decoy: bool) -> list[Chunk]:
    """Item 0 lies in the bin of this number, and rivals want it at just over its chunk's price.

    A second owner has `quiet` items in bin 8 that nobody contests. With a `decoy`, each rival and
    the first owner can be content with the last item instead.
    """
    asked = _price(0 if number <= 8 else 8)
    q = {0: _price(number) * within} | dict.fromkeys(range(1, 1 + quiet), _price(8))
    owner = XOS([{0: q[0]}, {_ITEMS - 1: q[0] * decoy}])
    rival = XOS([{0: asked * 65 / 64}, {_ITEMS - 1: asked * 33 / 32 * decoy}])
    second = Additive({item: price for item, price in q.items() if item})
    return chunks_of_crowd([(owner, 1), (second, 1), (rival, rivals)], _ITEMS, _SCALE, q)


def in_a_crowd(contract: _Contract, inputs: Inputs) -> Conditions:
    number = inputs.choose([16, 14, 8, 3])
    within = inputs.choose([Fraction(1), Fraction(199, 100)])
    rivals, quiet = inputs.choose([0, 35, 140]), inputs.choose([0, 13])
    return contract(_contested(number, within, rivals, quiet, inputs.choose([False, True])))


def on_the_mechanism(inputs: Inputs, records: _Records = coin_records) -> Conditions:
    bidders, items = draws.market(inputs, draws.some_xos, (range(2, 5), range(3, 6)))
    bundles = draws.allocation(inputs, len(bidders) - 1, items, whole=True)
    q = benchmark_of(bidders[1:], bundles).q
    return case_2a(chunks_by_running(bidders, items, (0,), q, records(len(bidders), items)))


def easy_share_witness(_: Inputs) -> Conditions:
    return easy_share(_contested(14, Fraction(3, 2), 120, 13, decoy=False), divisor=6)


def huge_markets(inputs: Inputs) -> Conditions:
    return closing_step(256 + inputs.amount("more"))


def closing_witness(_: Inputs) -> Conditions:
    return closing_step(Fraction(255))


_CROWD: Final = "m = 16, 2 owners and up to 140 rivals"


CLAIMS: Final = (
    Claim(
        "easy-chunks",
        "Case IIa",
        "In Case IIa the easily approximable chunks have a value of O^FU / 12.",
        Verdict.TESTED,
        (ClaimCheck(Method.EXACT, _CROWD, partial(in_a_crowd, easy_share), Fraction(6, 5)),),
        on_market=lambda m: easy_share(m.chunks),
    ),
    Claim(
        "easy-chunks-as-printed",
        "Case IIa",
        "In Case IIa the easily approximable chunks have a value of O^FU / 6.",
        Verdict.REFUTED,
        (witness("m = 16, 2 owners and 120 rivals", easy_share_witness),),
    ),
    Claim(
        "case-2a",
        "Case IIa",
        "In Case IIa, past Step 1, E[welfare] ≥ Σ val(easy chunks) / 32eα ≥ O^FU / 384eα.",
        Verdict.TESTED,
        (
            ClaimCheck(Method.EXACT, _CROWD, partial(in_a_crowd, case_2a), Fraction(3, 2)),
            planting(
                Method.HYPOTHESIS,
                "to 4 × 5, on the mechanism itself",
                on_the_mechanism,
                "Step 7b almost never stops",
                records=rarely_stopping,
            ),
        ),
        on_market=lambda m: case_2a(m.chunks),
    ),
    Claim(
        "available-value",
        "Claim 5.7",
        "A chunk that is not easy has 3/4 of its value available; in Case IIb, 5/8 of O^FU is.",
        Verdict.TESTED,
        (ClaimCheck(Method.EXACT, _CROWD, partial(in_a_crowd, available_value), Fraction(4, 3)),),
        on_market=lambda m: available_value(m.chunks),
    ),
    Claim(
        "closing-step",
        "Section 5.2.3",
        "For log m ≥ 256, the bound of Lemma 5.10 gives OPT / (1024·√log m).",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3, "every m ≥ 2^256", huge_markets, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "closing-step-as-printed",
        "Section 5.2.3",
        "For every m, the bound of Lemma 5.10 gives OPT / (1024·√log m).",
        Verdict.REFUTED,
        (witness("m = 2^255", closing_witness),),
        Topic.ARGUMENT,
    ),
)
