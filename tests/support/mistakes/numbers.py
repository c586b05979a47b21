"""Mistakes in the shape, the scale, the prices and the seeds."""

from mistakes.planting import (
    ALPHA,
    DIGEST,
    LEARNED,
    LOG,
    OFFER,
    PRICE,
    SCALE,
    SHUFFLE,
    TEXT,
    WIDTH,
    before,
)

MISTAKES = {
    "shape-log": {
        "rounded down": (LOG, "max(1, m.bit_length() - 1)"),
        "the bit length": (LOG, "m.bit_length()"),
        "to the nearest": (LOG, "max(1, round(math.log2(m)))"),
        "natural": (LOG, "max(1, math.ceil(math.log(m)))"),
    },
    "shape-chunks": {
        "rounded down": (ALPHA, "math.isqrt(log)"),
        "rounded down, plus 1": (ALPHA, "math.isqrt(log) + 1"),
        "to the nearest": (ALPHA, "round(math.sqrt(log))"),
        "one chunk too many": ("return alpha, w", "return alpha + 1, w"),
    },
    "shape-width": {
        "rounded down": (WIDTH, "4 * log // alpha"),
        "rounded down, plus 1": (WIDTH, "4 * log // alpha + 1"),
        "to the nearest": (WIDTH, "round(4 * log / alpha)"),
        "rounded before the 4": (WIDTH, "4 * math.ceil(log / alpha)"),
        "over the unrounded root": (WIDTH, "math.ceil(4 * math.sqrt(log))"),
        "from the unrounded logarithm": (WIDTH, "math.ceil(4 * max(1, math.log2(m)) / alpha)"),
        "one bin too many": ("return alpha, w", "return alpha, w + 1"),
    },
    "scale-round-up": {
        "not rounded": (SCALE, "return welfare"),
        "rounded down": (SCALE, "return Fraction(2) ** math.floor(math.log2(welfare))"),
        "to the nearest": (SCALE, "return Fraction(2) ** round(math.log2(welfare))"),
        "cut to an integer first": before(SCALE, "if welfare > 1: welfare = int(welfare)"),
    },
    "scale-power": {
        "strictly above": ("scale < welfare", "scale <= welfare", "2 >= welfare", "2 > welfare"),
        "strictly above, below 1": ("2 >= welfare", "2 > welfare"),
        "by float logarithm": (SCALE, "return Fraction(2) ** math.ceil(math.log(welfare, 2))"),
    },
    "scale-small": {
        "at least 1": ("while scale / 2 >= welfare", "while False"),
        "halved once only": ("while scale / 2 >= welfare", "if scale / 2 >= welfare"),
        "halved once too often": ("while scale / 2 >= welfare", "while scale > welfare"),
    },
    "scale-zero": {
        "scale 1": ("return Fraction(0)", "return Fraction(1)"),
        "nothing is sold": before("final_prices = [0] * m", "if scale == 0: order = final = []"),
    },
    "price": {
        "not halved": (OFFER, "p((k - 1) * w + 1)"),
        "the top bin": (OFFER, "p(k * w) / 2"),
        "bin r": (OFFER, LEARNED),
        "over m": (PRICE, "2**b * scale / m"),
        "over 2m": (PRICE, "2**b * scale / (2 * m)"),
        "m rounded up": (PRICE, "2**b * scale / 4 ** (m - 1).bit_length()"),
    },
    "seed-draw": {
        "little-endian": (DIGEST, '.digest(), "little")'),
        "first 8 bytes": (DIGEST, '.digest()[:8], "big")'),
        "last 8 bytes": (DIGEST, '.digest()[-8:], "big")'),
        "signed": (DIGEST, '.digest(), "big", signed=True)'),
        "scaled, not reduced": ("return x % bound", "return x * bound >> 256"),
        "no attempt": (TEXT, "{seed}/{label}"),
        "attempts from 1": ("attempt in count()", "attempt in count(1)"),
        "a line end": (TEXT, TEXT + "\\n"),
    },
    "seed-digits": {
        "0 is no seed": (TEXT, "{seed or ''}/{label}/{attempt}"),
        "signed 32 bits": (TEXT, "{wrap(seed, 32)}/{label}/{attempt}"),
        "unsigned 32 bits": (TEXT, "{seed % 2**32}/{label}/{attempt}"),
        "printed as %g": (TEXT, "{seed:g}/{label}/{attempt}"),
        "printed as %.15g": (TEXT, "{seed:.15g}/{label}/{attempt}"),
    },
    "seed-grand-bundle": {
        "1 means true": ('"grand_bundle", 2) == 0', '"grand_bundle", 2) == 1'),
        "the rest not drawn": (
            SHUFFLE,
            f"() if grand else {SHUFFLE}",
            "r = 1 + ",
            "r = 1 if grand else 1 + ",
        ),
    },
    "seed-groups": {
        "labels from 1": ("group/{i}", "group/{i + 1}"),
        "one character a number": ("group/{i}", "group/{chr(48 + i)}"),
        "alphabetical": ('("stat", "uniform", "final")', '("final", "stat", "uniform")'),
    },
    "seed-r": {
        "from 0": ("r = 1 + draw", "r = draw"),
        "below alpha": ('draw("r", w)', 'draw("r", alpha)'),
    },
    "seed-order": {
        "not shuffled": (SHUFFLE, "()"),
        "upwards": (SHUFFLE, "range(1, len(order))"),
        "last swap left out": (SHUFFLE, "range(len(order) - 1, 1, -1)"),
        "never in place": ('{t}", t + 1)', '{t}", t)'),
        "any position": ('{t}", t + 1)', '{t}", len(order))'),
        "labelled by bidder": ("order/{t}", "order/{order[t]}"),
        "one character a number": ("order/{t}", "order/{chr(48 + t)}"),
    },
    "seed-stop": {
        "the last": ("min(stops,", "max(stops,"),
        "labels from 0": ("stop/{k}", "stop/{k - 1}"),
        "never null": ("default=None", "default=alpha"),
        "not at the last chunk": ("alpha + 1) if draw", "alpha) if draw"),
        "one draw": ("min(stops, default=None)", 'draw("stop", alpha + 1) or None'),
    },
}
