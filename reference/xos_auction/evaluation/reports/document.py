"""The JSON report. Amounts and chances are strings in lowest terms; ratios are plain numbers."""

from typing import Final

from xos_auction.evaluation.evaluate import Evaluation, Score
from xos_auction.evaluation.interval import CONFIDENCE

VERSION: Final = 1


def evaluation_to_document(evaluation: Evaluation) -> dict[str, object]:
    """The first mechanism's keys also stand at the top."""
    optimum, instance = evaluation.optimum, evaluation.instance
    scores = [_score(evaluation, score) for score in evaluation.scores]
    return {
        "version": VERSION,
        "bidders": len(instance.bidders),
        "items": len(instance.items),
        "optimum": None if optimum.welfare is None else str(optimum.welfare),
        "optimum_status": optimum.status.value,
        "optimum_bounds": [str(optimum.lower), str(optimum.upper)],
        "best_allocation": {
            name: [instance.items[item] for item in sorted(bundle)]
            for name, bundle in zip(instance.names, optimum.best.bundles, strict=True)
        },
        **scores[0],
        "mechanisms": scores,
        "notes": list(evaluation.notes),
    }


def _score(evaluation: Evaluation, score: Score) -> dict[str, object]:
    tally, sampled = score.tally, score.samples is not None
    ratio, bounds = evaluation.ratio(tally.welfare), evaluation.ratio_bounds(tally.welfare)
    queries = {
        "value": {"mean": str(tally.value_queries), "most": tally.most_queries.value},
        "demand": {"mean": str(tally.demand_queries), "most": tally.most_queries.demand},
    }
    return {
        "mechanism": score.mechanism.name,
        "truthful": score.mechanism.truthful,
        "method": "sampled" if sampled else "exact",
        "samples": score.samples,
        "seed": evaluation.seed if sampled else None,
        "expected_welfare": str(tally.welfare),
        "confidence": CONFIDENCE if sampled else None,
        "welfare_interval": score.interval and list(map(str, score.interval)),
        "expected_revenue": str(tally.revenue),
        "ratio": None if ratio is None else float(ratio),
        "ratio_bounds": bounds and list(map(float, bounds)),
        "chance_of_half": str(tally.chance_of_half),
        "queries": queries if score.counts_queries else None,
        "branches": [
            {
                "branch": ending.branch and ending.branch.value,
                "chunk": ending.chunk,
                "chance": str(part.chance),
                "welfare": str(part.welfare),
                "revenue": str(part.revenue),
            }
            for ending, part in tally.by_ending().items()
        ],
    }
