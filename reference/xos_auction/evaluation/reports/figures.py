"""The look of every picture, and its way to a PNG or SVG file."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import cycle
from typing import Final

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from xos_auction.mechanisms.table import MECHANISM_NAMES

# The Okabe-Ito colours, which readers with colour blindness can tell apart.
_COLOURS: Final = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#D55E00",
    "#000000",
    "#8C8C8C",
    "#56B4E9",
)
MECHANISM_COLOURS: Final[Mapping[str, str]] = dict(zip(MECHANISM_NAMES, cycle(_COLOURS)))

_STYLE: Final = {
    "text.parse_math": False,
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    # For users' mechanisms, which have no colour of their own.
    "axes.prop_cycle": "cycler(color=['#882255', '#999933', '#332288', '#44AA99'])",
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "figure.constrained_layout.use": True,
    "svg.hashsalt": "xos-auction",
}


@contextmanager
def paper_style() -> Iterator[None]:
    """Ignores the user's matplotlibrc, so the same numbers give the same file and no TeX runs."""
    with matplotlib.style.context(["default", _STYLE]):
        yield


def drawable(text: str) -> str:
    """A user's text, with what the font lacks spelled out; it would be drawn as boxes."""
    letters = get_font(findfont(FontProperties())).get_charmap()
    return "".join(c if ord(c) in letters else c.encode("unicode_escape").decode() for c in text)


def picture_of(figure: Figure, kind: str, dpi: int = 300) -> bytes:
    picture = io.BytesIO()
    metadata = {"Date": None} if kind == "svg" else None
    figure.savefig(picture, format=kind, dpi=dpi, metadata=metadata)
    return picture.getvalue()
