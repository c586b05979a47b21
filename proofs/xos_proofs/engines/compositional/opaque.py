"""Values that code may pass around but not look into."""

from typing import Any, NoReturn

from xos_proofs.engines.common.findings import Unfit
from xos_proofs.symbolic.places import current_place


class Watch:
    """Remembers a refusal, which the code under check might catch."""

    def __init__(self) -> None:
        self._refusal: Unfit | None = None

    def refuse(self, reason: str) -> NoReturn:
        self._refusal = self._refusal or Unfit(f"{current_place()}: {reason}")
        raise self._refusal

    def check(self) -> None:
        if self._refusal:
            raise self._refusal


def _refuse(value: "Opaque", *_: object) -> NoReturn:
    value.watch.refuse("the code looks into a value that the proof keeps unknown")


_look: Any = _refuse  # Any: it stands in for methods of many types.


class Opaque:
    """Code that runs through with these takes the same steps whatever they stand for."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch

    __class__ = property(_look)  # A failing `isinstance` reads it.
    __bool__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = _look
    __len__ = __iter__ = __contains__ = __getitem__ = __getattr__ = __call__ = _look
    __index__ = __int__ = __float__ = __repr__ = __format__ = __neg__ = __abs__ = _look
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = __rpow__ = _look
    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _look
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __lshift__ = __rlshift__ = _look
