"""Case II, with STAT fixed: Claim 5.7, Case IIa and the closing step of Case IIb."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from xos_auction.core.amounts import Amount, total
from xos_auction.core.shape import Shape, bin_price
from xos_proofs.claims.benchmark import SupportingPrices
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.enclosures import exp


class Means(NamedTuple):
    """One chunk's auction, in expectation over UNIFORM and its order."""

    welfare: Amount
    sold: Mapping[int, Fraction]
    """The probability that each item is sold."""


@dataclass(frozen=True)
class Chunk:
    means: Means
    stop_chance: Fraction
    """The probability, once past Step 1, that its auction is the outcome."""
    q: SupportingPrices
    """The items of O^FU in its bins."""
    value: Amount
    """val(C_k): the sum of those items' bin prices, which are their q rounded down."""

    @property
    def is_easy(self) -> bool:
        return self.means.welfare >= self.value / 32

    @property
    def available(self) -> Amount:
        return total(q * self.means.sold.get(item, 0) for item, q in self.q.items())


def chunk_of(
    shape: Shape, scale: Amount, number: int, q: SupportingPrices, means: Means, stop: Fraction
) -> Chunk:
    bins = [bin_price(shape, scale, number, position + 1) for position in range(shape.width)]
    rounded = {item: price for price in bins for item in q if price <= q[item] < 2 * price}
    return Chunk(means, stop, {item: q[item] for item in rounded}, total(rounded.values()))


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
