"""Running one check: its search, and then the same search on its twin."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib.util import find_spec
from time import process_time
from typing import Final

from xos_proofs.claims.claim import ClaimCheck, Depth, Method, Planted
from xos_proofs.claims.conditions import Condition, tightened
from xos_proofs.claims.inputs import Inputs, Scenario
from xos_proofs.claims.methods import all_paths, exact, nonlinear
from xos_proofs.claims.methods.search import Search
from xos_proofs.statements.verdict import Verdict

_OPTIONAL: Final = {Method.CROSSHAIR: "crosshair", Method.HYPOTHESIS: "hypothesis"}
_EXAMPLES: Final = {Depth.DEFAULT: 100, Depth.THOROUGH: 1500}
_CROSSHAIR_SECONDS: Final = {Depth.DEFAULT: 300, Depth.THOROUGH: 3600}


@dataclass(frozen=True)
class CheckResult:
    search: Search
    twin: Search | None
    """None for a witness, and after a search that did not pass."""
    seconds: float


def is_installed(engine: Method) -> bool:
    return engine not in _OPTIONAL or find_spec(_OPTIONAL[engine]) is not None


def run_check(check: ClaimCheck, depth: Depth = Depth.DEFAULT) -> CheckResult:
    """A search that cannot refute its twin shows nothing, so its verdict is `unknown`."""
    start = process_time()
    search, twin = _search(check.engine, check.scenario, depth, is_twin=False), None
    if search.verdict in (Verdict.PROVED, Verdict.TESTED):
        if check.twin is None:
            search = replace(search, verdict=Verdict.UNKNOWN, detail="the witness refutes nothing")
        else:
            twin = _search(check.engine, _twin_of(check.scenario, check.twin), depth, is_twin=True)
            if twin.verdict is not Verdict.REFUTED:
                detail = f"the check missed its twin, where {twin_text(check.twin)}"
                search = replace(search, verdict=Verdict.UNKNOWN, detail=detail)
    return CheckResult(search, twin, process_time() - start)


def twin_text(twin: Fraction | Planted) -> str:
    return twin.mistake if isinstance(twin, Planted) else f"the bound is {twin} times as strong"


def _twin_of(scenario: Scenario, twin: Fraction | Planted) -> Scenario:
    if isinstance(twin, Planted):
        return twin.scenario

    def too_strong(inputs: Inputs) -> Iterable[Condition]:
        return tightened(scenario(inputs), twin)

    return too_strong


def _search(engine: Method, scenario: Scenario, depth: Depth, *, is_twin: bool) -> Search:
    match engine:
        case Method.EXACT:
            return exact.search(scenario)
        case Method.Z3:
            return all_paths.search(scenario)
        case Method.Z3_NONLINEAR:
            return nonlinear.search(scenario)
        case Method.HYPOTHESIS:
            from xos_proofs.claims.methods import sampled

            # A twin's search ends at its first counterexample. It may go on for longer, so that
            # no verdict hangs on which examples a version of Hypothesis draws first.
            examples = _EXAMPLES[Depth.THOROUGH if is_twin else depth]
            return sampled.search(scenario, examples, shrink=not is_twin)
        case Method.CROSSHAIR:
            from xos_proofs.claims.methods import crosshair_paths

            return crosshair_paths.search(scenario, _CROSSHAIR_SECONDS[depth])
