"""Sparse markets of any size. Each bidder writes down 300 amounts, whatever the size."""

import json
from pathlib import Path
from random import Random
from typing import Final

ITEMS_A_BIDDER: Final = 100
_CLAUSES: Final = 3
_CLAUSE_SIZE: Final = 100


def write_market(path: Path, kind: str, bidders: int) -> None:
    """A bidder at a time: a child's peak memory is never reported below this process's."""
    random, items = Random(0), bidders * ITEMS_A_BIDDER

    def values(count: int) -> dict[str, str]:
        chosen = random.sample(range(items), count)
        return {f"i{item}": f"{random.randint(1, 9999)}e-2" for item in chosen}

    with path.open("w") as file:
        file.write('{"items": [')
        file.writelines(f'{"," if item else ""}"i{item}"' for item in range(items))
        file.write('], "bidders": [')
        for number in range(bidders):
            bidder: dict[str, object] = {"name": f"b{number}", "type": kind}
            if kind == "xos":
                bidder["clauses"] = [values(_CLAUSE_SIZE) for _ in range(_CLAUSES)]
            else:
                bidder["values"] = values(_CLAUSES * _CLAUSE_SIZE)
                bidder["budget"] = random.randint(1000, 8000)
            file.write(("," if number else "") + json.dumps(bidder))
        file.write("]}")
