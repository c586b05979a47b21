"""Checks of Lemma 5.9 and Claim 5.8."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final, NamedTuple

from xos_auction.core.amounts import Amount, round_up_to_power_of_two
from xos_auction.core.bidder import Bidder
from xos_auction.core.coins import Coins, Group
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.core.valuations import XOS, Additive
from xos_proofs.claims import draws
from xos_proofs.claims.benchmark import SupportingPrices
from xos_proofs.claims.checks.repricing_witnesses import inside_every_hypothesis, three_items
from xos_proofs.claims.claim import SLIGHTLY, Claim, ClaimCheck, Depth, Method, Topic, witness
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.contracts import repricing as contracts
from xos_proofs.claims.expectations import traces_for_each_r
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict


class RepricingMarket(NamedTuple):
    """Bidder 0 is STAT and the others are UNIFORM. Step 7c reads nothing of FINAL."""

    bidders: Sequence[Bidder]
    items: int
    q: SupportingPrices
    r: int = 1

    def coins(self) -> Coins:
        order = tuple(range(1, len(self.bidders)))
        return Coins(False, (Group.STAT, *[Group.UNIFORM] * len(order)), self.r, order, None)


_Source = Callable[[Inputs], RepricingMarket]


def repricing(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    chunks = dobzinski(case.bidders, case.items, case.coins()).chunks
    return contracts.repricing(case.bidders, shape_of(case.items), case.r, chunks, case.q)


def on_average(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    traces = traces_for_each_r(case.bidders, case.items, case.coins())
    return contracts.repricing_on_average(traces, case.q)


def correctly_priced(source: _Source, inputs: Inputs) -> Conditions:
    case = source(inputs)
    traces = traces_for_each_r(case.bidders, case.items, case.coins())
    return contracts.correctly_priced(shape_of(case.items), traces, case.q)


def _any_welfare(inputs: Inputs) -> Bidder:
    """STAT acts through its greedy welfare alone, and this one has any."""
    return Additive([inputs.amount("stat")])


def any_three_items(uniform: int, inputs: Inputs) -> RepricingMarket:
    bidders, items = draws.market(inputs, draws.every_bidder, (uniform, 3))
    q = dict(enumerate(draws.amounts(inputs, "q", items)))
    return RepricingMarket([_any_welfare(inputs), *bidders], items, q, inputs.choose(range(1, 5)))


def one_item_followed(inputs: Inputs) -> RepricingMarket:
    bidders, items = draws.market(inputs, draws.every_bidder, (1, 3))
    return RepricingMarket([_any_welfare(inputs), *bidders], items, {0: inputs.amount("q")})


def two_items_valued(inputs: Inputs) -> RepricingMarket:
    """Few paths for CrossHair, which cannot bound the rounding of an unknown welfare."""
    q = dict(enumerate(draws.amounts(inputs, "q", 2)))
    bidders = [Additive([9]), draws.additive(inputs, "bidder", 2)]
    return RepricingMarket(bidders, 3, q, inputs.choose([1, 2, 3, 4]))


def aimed(inputs: Inputs) -> RepricingMarket:
    """Random values are almost never repriced, so each item gets a coloured bin and a rival."""
    shape = shape_of(inputs.choose([17, 33, 64, 513]))
    welfare = 1 + inputs.amount("stat")
    scale = round_up_to_power_of_two(welfare)
    r = inputs.choose([shape.width, inputs.choose(range(1, shape.width))])
    q: dict[int, Amount] = {}
    rivals: list[list[dict[int, Amount]]] = [[{}, {}], [{}, {}]]
    for item in range(inputs.choose(range(1, 6))):
        chunk = inputs.choose(range(1, shape.chunks))
        within = Fraction(inputs.choose([199, 100, 175, 200, 99]), 100)
        q[item] = bin_price(shape, scale, chunk, r) * within
        later = bin_price(shape, scale, inputs.choose(range(chunk + 1, shape.chunks + 1)), 1) / 2
        inputs.choose(inputs.choose(rivals))[item] = later * inputs.choose([2, 1, 3])
    owner = Additive(q)
    uniform = draws.permutation(inputs, [owner, *map(XOS, rivals)])
    return RepricingMarket([Additive([welfare]), *uniform], shape.items, q, r)


def step(inputs: Inputs) -> Conditions:
    """Powers of two are any positive reals here, and so are the numbers of items."""
    unit, two_r, two_w = (inputs.amount(name) for name in ("unit", "two_to_r", "two_to_w"))
    # 2^((k′−1)w) for the coloured chunk k′, which is at most k−1, and 2^((k−2)w).
    coloured, previous = inputs.amount("coloured"), inputs.amount("previous")
    repriced, sold, lost = (inputs.amount(name) for name in ("repriced", "sold", "lost"))
    inputs.assume(two_w > 0)
    inputs.assume(coloured <= previous)
    inputs.assume(repriced <= sold)
    inputs.assume(lost <= repriced * 2 * (unit * coloured * two_r))
    revenue = sold * (unit * previous * two_w * 2) / 2
    yield Bound("q(repriced) ≤ 2^(r+1−w) · revenue", lost, two_r * 2 / two_w * revenue)


_AIMED: Final = "m = 17 to 513, so α = 3 or 4"

CLAIMS: Final = (
    Claim(
        "correctly-priced",
        "Claim 5.8",
        "Over r, each available item is priced correctly with probability 1/w.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "m = 3, one monotone UNIFORM bidder, for item 0",
                partial(correctly_priced, one_item_followed),
                SLIGHTLY,
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(correctly_priced, aimed), SLIGHTLY),
        ),
    ),
    Claim(
        "repricing",
        "Lemma 5.9",
        "What an iteration sells from earlier coloured bins is worth at most 2^(r+1−w)·OPT.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "m = 3, one monotone UNIFORM bidder, any scale, q and r",
                partial(repricing, partial(any_three_items, 1)),
                SLIGHTLY,
            ),
            ClaimCheck(
                Method.Z3,
                "m = 3, two monotone UNIFORM bidders",
                partial(repricing, partial(any_three_items, 2)),
                SLIGHTLY,
                Depth.THOROUGH,
            ),
            ClaimCheck(
                Method.CROSSHAIR,
                "m = 3, A = 16, one additive bidder on 2 items",
                partial(repricing, two_items_valued),
                Fraction(21, 20),
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(repricing, aimed), Fraction(3, 2)),
        ),
    ),
    Claim(
        "repricing-step",
        "Lemma 5.9",
        "The algebra of the corrected bound, from the bins' prices and the auction's.",
        Verdict.PROVED,
        (ClaimCheck(Method.Z3_NONLINEAR, "all sizes", step, SLIGHTLY),),
        Topic.ARGUMENT,
    ),
    Claim(
        "repricing-on-average",
        "Lemma 5.9",
        "Averaged over r, the value repriced is at most 2/w times the revenue of Step 7.",
        Verdict.PROVED,
        (
            ClaimCheck(
                Method.Z3,
                "m = 3, one monotone UNIFORM bidder, for item 0",
                partial(on_average, one_item_followed),
                Fraction(11, 10),
            ),
            ClaimCheck(Method.HYPOTHESIS, _AIMED, partial(on_average, aimed), Fraction(2)),
        ),
    ),
    Claim(
        "repricing-as-printed",
        "Lemma 5.9",
        "If α < log m / log log m, an iteration reprices at most OPT / (2·log² m).",
        Verdict.REFUTED,
        (
            witness("m = 3, on the mechanism itself", three_items),
            witness("m = 2^25 in Case IIb, computed sparsely", inside_every_hypothesis),
        ),
    ),
)
