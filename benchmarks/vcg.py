"""Exact VCG against plain HiGHS, in CPU time."""

import json
import sys
from collections.abc import Sequence
from fractions import Fraction
from math import isclose
from pathlib import Path
from statistics import median
from typing import Final

from benchmarks.measuring import SCRIPTS, measure_success
from benchmarks.tables import against, print_header, print_row

_LONG_SECONDS: Final = 10


def against_highs(files: Sequence[Path], repeats: int) -> None:
    print_header("VCG", "file", "winners", "plain HiGHS", "`vcg`", "times the baseline", "target")
    for file in files:
        winners, baseline, run = _one_round(file)
        more = [_one_round(file) for _ in range(repeats if baseline < _LONG_SECONDS else 0)]
        if more:
            baseline, run = median(each[1] for each in more), median(each[2] for each in more)
        times = f"{baseline:.2f}", f"{run:.2f}", f"{run / baseline:.2f}"
        print_row(file.stem, str(winners), *times, against("1.5 times", run <= 1.5 * baseline))


def _one_round(file: Path) -> tuple[int, float, float]:
    """The winners, and the seconds of the baseline and of `vcg`, whose answers must agree."""
    baseline = measure_success([sys.executable, "-m", "benchmarks.highs_baseline", file])
    options = "--mechanism", "vcg", "--time-limit", 3600, "--json"
    run = measure_success([SCRIPTS / "xos-auction", "run", file, *options])
    result = json.loads(run.output)
    for key, rough in json.loads(baseline.output).items():
        if not isclose(Fraction(result[key]), rough, rel_tol=1e-6, abs_tol=1e-6):
            sys.exit(f"{file}: the {key} is {result[key]}, but {rough} in the baseline")
    return sum(map(bool, result["allocation"].values())), baseline.cpu_seconds, run.cpu_seconds
