"""The check that ties the seeds and the coin records to the theorem's distribution."""

from dataclasses import replace
from fractions import Fraction

import pytest

from kernel_checks.evaluator import Evaluator
from xos_auction import Group, coin_records, coins_from_seed
from xos_auction.core import seeds
from xos_auction.core.coin_records import line_ups
from xos_auction.core.shape import shape_of
from xos_proofs.engines.assumptions import draws
from xos_proofs.engines.assumptions.failure import Failed
from xos_proofs.kernel.terms import FALSE, REAL, TRUE, ite, term_of
from xos_proofs.kernel.translator.source import constant
from xos_proofs.statements.all_sizes import runs
from xos_proofs.statements.all_sizes.chances import expectation

REAL_DRAW = seeds.draw


def test_the_shipped_coins_pass():
    assert sum(draws.distribution(2, 17).values()) == 1
    draws.check_draws()


def test_the_check_has_the_distribution_of_the_statement():
    bidders, items = 2, 5
    shape, listed = shape_of(items), list(line_ups(bidders))

    def code(group):
        return Evaluator(range(0), {})(constant(group).terms[0])

    functions = {
        "α": lambda: shape.chunks,
        "w": lambda: shape.width,
        "how many line-ups": lambda: len(listed),
        "groups": lambda number: lambda k: code(listed[number][0][k]),
        "order": lambda number: lambda k: listed[number][1][k],
        "size of UNIFORM": lambda number: len(listed[number][1]),
    }
    chances = list(draws.distribution(bidders, items).items())
    for coins, chance in chances[:: len(chances) // 25 | 1]:
        is_record = (
            runs.GRAND_BUNDLE.eq(TRUE if coins.grand_bundle else FALSE)
            & runs.R.eq(coins.r)
            & ite(runs.STOPS, runs.STOP_AT, 0).eq(coins.stop_at or 0)
            & runs.ORDER_LENGTH.eq(len(coins.order))
        )
        for k, group in enumerate(coins.groups):
            is_record &= runs.GROUPS[k].eq(code(group))
        for k, number in enumerate(coins.order):
            is_record &= runs.ORDER[k].eq(number)
        indicator = ite(is_record, term_of(1, REAL), 0)
        assert Evaluator(range(0), {}, functions)(expectation(indicator)) == chance


def with_label(old, new):
    def from_seed(seed, bidders, items):
        draw = seeds.draw
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(seeds, "draw", lambda s, label, b: draw(s, label.replace(old, new), b))
            return coins_from_seed(seed, bidders, items)

    return from_seed


def changed(change):
    return lambda seed, *size: change(coins_from_seed(seed, *size), *size)


def no_final_in_crowds(coins, bidders, _):
    groups = tuple(Group.STAT if own is Group.FINAL else own for own in coins.groups)
    return replace(coins, groups=groups) if bidders > 12 else coins


@pytest.mark.parametrize(
    ("from_seed", "words"),
    [
        (with_label("group/1", "group/0"), "has another one at 2 x 2"),
        (with_label("stop/2", "stop/1"), "has another one at 3 x 3"),
        (changed(lambda c, *_: replace(c, order=tuple(sorted(c.order)))), "has another one"),
        (changed(lambda c, *_: replace(c, r=min(c.r, 7))), "has another one at 1 x 513"),
        (changed(no_final_in_crowds), "skew the first group"),
        (changed(lambda c, _, m: replace(c, r=1) if m > 4000 else c), "skew r"),
    ],
)
def test_other_seeds_fail(monkeypatch, from_seed, words):
    monkeypatch.setattr(draws, "coins_from_seed", from_seed)
    with pytest.raises(Failed, match=words):
        draws.check_draws()


def test_other_records_fail(monkeypatch):
    def equally_likely(*size):
        records = [coins for coins, _ in coin_records(*size)]
        return [(coins, Fraction(1, len(records))) for coins in records]

    monkeypatch.setattr(draws, "coin_records", equally_likely)
    with pytest.raises(Failed, match="`coin_records` has another one"):
        draws.check_draws()


def test_a_draw_that_ignores_its_label_fails(monkeypatch):
    monkeypatch.setattr(seeds, "draw", lambda seed, _, bound: REAL_DRAW(seed, "", bound))
    with pytest.raises(Failed, match="skew"):
        draws.check_draws()
