"""VCG on XOR bids as one would first write it: a float program for each optimum, not checked."""

import json
import sys
from collections.abc import Sequence

import highspy
import numpy

from xos_auction import XOR, read_instance


def optimum(bidders: Sequence[XOR], items: int) -> tuple[float, dict[int, float]]:
    """The welfare, and each winner's value."""
    bids = [(number, bid) for number, bidder in enumerate(bidders) for bid in bidder.bids]
    model = highspy.HighsLp()
    model.sense_ = highspy.ObjSense.kMaximize
    model.num_col_, model.num_row_ = len(bids), items + len(bidders)
    model.col_cost_ = numpy.array([float(bid.value) for _, bid in bids])
    model.col_lower_, model.col_upper_ = numpy.zeros(len(bids)), numpy.ones(len(bids))
    model.row_lower_ = numpy.full(model.num_row_, -highspy.kHighsInf)
    model.row_upper_ = numpy.ones(model.num_row_)
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(bids)
    columns = [[*sorted(bid.items), items + number] for number, bid in bids]
    model.a_matrix_.start_ = numpy.cumsum([0, *map(len, columns)]).tolist()
    model.a_matrix_.index_ = [row for column in columns for row in column]
    model.a_matrix_.value_ = [1.0] * sum(map(len, columns))
    highs = highspy.Highs()  # type: ignore[no-untyped-call]  # highspy leaves it untyped
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.passModel(model)
    highs.run()
    taken = zip(bids, highs.getSolution().col_value, strict=True)
    values = {number: float(bid.value) for (number, bid), level in taken if level > 0.5}
    return sum(values.values()), values


def main(file: str) -> None:
    market = read_instance(file)
    bidders = [bidder for bidder in market.bidders if isinstance(bidder, XOR)]
    if len(bidders) < len(market.bidders):
        sys.exit("the baseline takes XOR bidders only")
    welfare, winners = optimum(bidders, len(market.items))
    revenue = sum(
        optimum([*bidders[:number], *bidders[number + 1 :]], len(market.items))[0] - welfare + value
        for number, value in winners.items()
    )
    print(json.dumps({"welfare": welfare, "revenue": revenue}))


if __name__ == "__main__":
    main(sys.argv[1])
