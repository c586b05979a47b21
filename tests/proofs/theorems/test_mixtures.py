"""The guarantee of `learned-prices` follows from the paper's, and only with its true share."""

from fractions import Fraction

import pytest

from edits.copies import edited_copy, edits_of, run_on_copy, verify
from xos_proofs.engines.all_sizes.welfare import prove_share
from xos_proofs.theorems.tools.lemmas import ProofStopped

CODE, COINS = (f"core/mechanisms/learned_prices{end}.py" for end in ("", "_coins"))
pytestmark = pytest.mark.slow


def test_the_guarantee_is_proved_with_its_constant(tmp_path):
    status, report = verify(tmp_path, "theorem", "--mechanism", "learned-prices")
    assert (status, report["verdict"], report["constant"]) == (0, "proved", "4200")
    assert any("dobzinski_share" in line and "tested" in line for line in report["assumptions"])


def test_a_better_constant_is_not_proved():
    with pytest.raises(ProofStopped, match="pays for the constant"):
        prove_share("learned-prices", Fraction(4199))


CHECK = """
from fractions import Fraction
from xos_proofs.engines.all_sizes.welfare import prove_share
from xos_proofs.engines.assumptions.shares import check_share
from xos_proofs.engines.common.subject import Subject
check_share(Subject("learned-prices"))
prove_share("learned-prices", Fraction(4200))
"""
DRAW = 'draw(seed, "dobzinski", DOBZINSKI_ONE_IN) == 0'


@pytest.mark.parametrize(
    ("reason", "file", "old", "new"),
    [
        (
            "is that of `dobzinski`",
            CODE,
            "dobzinski is not None",
            "dobzinski is not None and items < 1_000_000",
        ),
        (
            "is that of `dobzinski`",
            CODE,
            "return dobzinski(bidders, items,",
            "return dobzinski(bidders, min(items, 1_000_000),",
        ),
        ("seeds do not give 1/100", COINS, DRAW, DRAW.replace("_IN", "_IN + 1")),
        ("seeds do not give 1/100", COINS, DRAW, 'draw(seed, "r", 100) == 0 and items > 2'),
        ("depends on the size", COINS, DRAW, f"{DRAW} and items < 77_777"),
        ("records do not give 1/100", COINS, "chance / DOBZINSKI_ONE_IN", "chance / 99"),
    ],
)
def test_a_planted_mistake_stops_it(reason, file, old, new, tmp_path):
    edited_copy(tmp_path, edits_of(file, old, new))
    assert reason in run_on_copy(tmp_path, CHECK).stderr.splitlines()[-1]
