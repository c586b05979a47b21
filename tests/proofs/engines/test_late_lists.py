"""Lists and tables of candidates add no paths that the outcome does not need."""

import numpy as np
import pytest

from user_mechanisms.sales import bids_of, sale
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.merging.calls import MergingModels
from xos_proofs.engines.paths.market import Bench, SymbolicMarket
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.symbolic.logic.solver import Solver
from xos_proofs.symbolic.valuations import any_valuation


def first_of_the_tied(bidders, items):
    bids = bids_of(bidders, items)
    tied = [number for number, bid in enumerate(bids) if bid == max(bids)]
    return sale(bidders, tied[0], [0], 0)


def best_of_a_recursion(bidders, items):
    def best(number):
        options = []
        options.append((bidders[number].value({0}), {"winner": number}))
        if number:
            bid, found = best(number - 1)
            options.append((bid, {"last": number, **found}))
        return max(options, key=lambda option: option[0])

    return sale(bidders, best(len(bidders) - 1)[1]["winner"], [0], 0)


def ranked_pairs(bidders, items):
    _, second, *_ = sorted((bid, number) for number, bid in enumerate(bids_of(bidders, items)))
    return sale(bidders, second[1], [0], 0)


def record_in_a_table(bidders, items):
    bids = bids_of(bidders, items)
    best = {"bid": bids[0]}
    for bid in bids:
        if bid > best["bid"]:
            best["bid"] = bid
    return sale(bidders, 0, [0], best["bid"])


def maxima_of_columns(bidders, items):
    return sale(bidders, 0, [0], np.reshape(bids_of(bidders, items), (2, 2)).max(axis=0).sum())


@pytest.mark.parametrize(
    ("function", "paths"),
    [
        (first_of_the_tied, 4),
        (best_of_a_recursion, 4),
        (ranked_pairs, 24),
        (record_in_a_table, 1),
        (maxima_of_columns, 1),
    ],
)
def test_four_bidders_need_one_path_for_each_winner_or_order(function, paths):
    mechanism = Subject(function.__name__, function=function).load()
    valuations = [any_valuation(f"bidder{number}", 1, ADDITIVE) for number in range(4)]
    market = SymbolicMarket(Bench(mechanism, 1, Solver(), 100), valuations)
    with mechanism.scrutiny.running_on(MergingModels):
        [(explored, _)] = market.new_draws(None)
    assert len(explored) == paths
