"""The CSV report: a row a mechanism, in decimals, since a spreadsheet reads 7/2 as a date."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import Final

from xos_auction.evaluation.evaluate import Evaluation, Score
from xos_auction.evaluation.reports.document import VERSION
from xos_auction.evaluation.reports.labels import decimal_text
from xos_auction.evaluation.tally import Ending, Tally, in_step_order

_DIGITS: Final = 15
_PLAIN_FILE_NAME: Final = re.compile(r"[^\W\d][\w -]*(?:\.[\w -]+)*\.[^\W\d]+")


def evaluation_to_csv(evaluation: Evaluation, name: str) -> str:
    endings = in_step_order(
        ending for score in evaluation.scores for ending in score.tally.by_ending() if ending.branch
    )
    rows = [_row(evaluation, name, score, endings) for score in evaluation.scores]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def as_text(name: str) -> str:
    """Anything but a plain file name gets an apostrophe, so it is no formula, number or date.

    Semicolons and tabs are spelled out: some spreadsheets would start a new cell there.
    """
    if _PLAIN_FILE_NAME.fullmatch(name):
        return name
    return "'" + re.sub(r"[;\x00-\x1f]", lambda found: f"\\x{ord(found[0]):02x}", name)


def _row(
    evaluation: Evaluation, name: str, score: Score, endings: Sequence[Ending]
) -> dict[str, object]:
    tally, optimum, counted = score.tally, evaluation.optimum, score.counts_queries
    low, high = score.interval or (None, None)
    least, most = evaluation.ratio_bounds(tally.welfare) or (None, None)
    mechanism = score.mechanism
    row: dict[str, object] = {
        "version": VERSION,
        "instance": as_text(name),
        "bidders": len(evaluation.instance.bidders),
        "items": len(evaluation.instance.items),
        "mechanism": mechanism.name if mechanism.is_built_in else as_text(mechanism.name),
        "truthful": {True: "yes", False: "no", None: "unknown"}[mechanism.truthful],
        "method": "sampled" if score.samples else "exact",
        "samples": score.samples,
        "seed": _seed(evaluation.seed) if score.samples else None,
        "expected_welfare": _number(tally.welfare),
        "welfare_low": _number(low),
        "welfare_high": _number(high),
        "expected_revenue": _number(tally.revenue),
        "optimum": _number(optimum.welfare),
        "optimum_status": optimum.status.value,
        "optimum_lower": decimal_text(optimum.lower, _DIGITS, ROUND_FLOOR),
        "optimum_upper": decimal_text(optimum.upper, _DIGITS, ROUND_CEILING),
        "ratio": _number(evaluation.ratio(tally.welfare)),
        "ratio_lower": _number(least),
        "ratio_upper": _number(most),
        "chance_of_half": _number(tally.chance_of_half),
        "value_queries": _number(tally.value_queries if counted else None),
        "demand_queries": _number(tally.demand_queries if counted else None),
    }
    parts = tally.by_ending()
    for ending in endings:
        suffix = f"chunk_{ending.chunk}" if ending.chunk else ending.branch
        part = parts.get(ending, Tally({}))
        row[f"chance_{suffix}"] = _number(part.chance)
        row[f"welfare_{suffix}"] = _number(part.welfare)
    return row


def _seed(seed: int) -> str:
    """A spreadsheet would round a long one."""
    return str(seed) if seed < 10**_DIGITS else f"'{seed}"


def _number(number: Fraction | None) -> str | None:
    return None if number is None else decimal_text(number, _DIGITS)
