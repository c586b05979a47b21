"""Replaying a case in a new process, as whoever gets its file will.

The code is in doubt. It may remember the search's earlier runs, or go by the hashes of strings.
"""

import os
import pickle
import subprocess
import sys
from dataclasses import fields, is_dataclass
from io import BytesIO
from typing import Final

from xos_auction.core.mechanisms.mechanism import CoinRecord, Mechanism
from xos_auction.core.valuations.base import Valuation
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.engines.common.core_functions import functions_of_the_core
from xos_proofs.engines.common.counterexample import Witness, replay
from xos_proofs.engines.samples.written import TYPES

_FAILS: Final = 7
"""An exit status that no crash gives."""


def _as_written(own: Valuation) -> tuple[type, tuple[object, ...]]:
    """A valuation is made again from its fields, and so forgets what it has cached."""
    assert is_dataclass(own)
    return type(own), tuple(getattr(own, field.name) for field in fields(own))


def fails_afresh(mechanism: Mechanism, case: Witness, coins: CoinRecord, hash_seed: int) -> bool:
    """For a built-in mechanism. If a caller has replaced functions, only its process can tell."""
    message = BytesIO()
    pickler = pickle.Pickler(message)
    pickler.dispatch_table = {kind.shipped_type: _as_written for kind in TYPES}
    pickler.dump((mechanism.name, mechanism.options, case, coins, _files_of_functions()))
    settings = {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": str(hash_seed)}
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=message.getvalue(),
        env=os.environ | settings,
        capture_output=True,
        check=False,
    )
    return done.returncode == _FAILS


def _files_of_functions() -> dict[str, str]:
    """The file of each function that the core's modules and classes hold."""
    return {name: own.__code__.co_filename for name, own in functions_of_the_core().items()}


def main() -> None:
    name, options, case, coins, theirs = pickle.load(sys.stdin.buffer)
    is_replaced = any(theirs.get(key, file) != file for key, file in _files_of_functions().items())
    fails = is_replaced or replay(mechanism_named(name, options), case, coins).fails
    sys.exit(_FAILS if fails else 0)


if __name__ == "__main__":
    main()
