"""How a check says that an assumption does not hold."""

from xos_proofs.engines.samples.valuations import Suspect


class Failed(Exception):
    def __init__(self, what: str, suspect: Suspect | None = None) -> None:
        super().__init__(what)
        self.suspect = suspect


def require(holds: object, what: str) -> None:
    """`what` says what is wrong otherwise."""
    if not holds:
        raise Failed(what)
