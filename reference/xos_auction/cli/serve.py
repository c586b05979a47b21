"""`xos-auction serve`."""

import json
import sys

from xos_auction.conformance.protocol import answers
from xos_auction.core.errors import InputError


def command() -> None:
    """Be an oracle: answer each line of standard input.

    A request is {"instance": ..., "coins": ...} or {"instance": ..., "seed": N}. A bad line is
    answered with {"error": ..., "line": N}, and the next one is read.
    """
    if sys.stdin is None:
        raise InputError("standard input: it is closed")
    for document in answers(sys.stdin.buffer):
        print(json.dumps(document), flush=True)
