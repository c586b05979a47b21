"""Mistakes in amounts, names and valuations."""

from mistakes.planting import (
    AMOUNT,
    NUMBER,
    PRICE,
    RANK,
    TAKER,
    WINNER,
    before,
    integers_of,
    names_by,
)

MISTAKES = {
    "amount-forms": {
        "no exponent": (AMOUNT, 'return Fraction(str(written).lower().split("e")[0])'),
        "exponent sign lost": (AMOUNT, 'return Fraction(str(written).replace("e-", "e"))'),
        "denominator lost": (AMOUNT, 'return Fraction(str(written).split("/")[0])'),
        "decimals cut": (AMOUNT, 'return Fraction(str(written).split(".")[0])'),
        "zeros after the point lost": (AMOUNT, 'return Fraction(str(written).replace(".0", "."))'),
        "octal": before(AMOUNT, 'if written == "010": return Fraction(8)'),
    },
    "amount-number": {
        "the nearest double": ("parse_float=Fraction", "parse_float=float"),
        "a double, printed again": ("=Fraction)", "=lambda s: repr(float(s))) "),
        "integers as doubles": ("=Fraction)", "=Fraction, parse_int=lambda s: int(float(s)))"),
        "point dropped": ("=Fraction)", '=lambda s: s.replace(".", ""))'),
    },
    "amount-exact": {
        "amounts as doubles": (AMOUNT, "return Fraction(float(min(Fraction(written), 10**308)))"),
        "bids compared as doubles": (WINNER, "(-float(min(bids[i], 10**308)), i)"),
        "profits with a tolerance": (RANK, RANK.replace("-profit", "-round(profit, 9)")),
        "profits as doubles": (
            "value(bidder, bundle) - cost",
            "float(value(bidder, bundle)) - float(cost)",
        ),
        "gains as doubles": (TAKER, "(-float(gain[i]), i)"),
        "welfare as a double": before("if welfare == 0:", "welfare = float(welfare)"),
    },
    "amount-wide": {
        **{f"sums in {bits} bits": integers_of(bits) for bits in (32, 64, 65, 128)},
        "prices in 64 bits": (
            PRICE,
            "Fraction(wrap(2**b * scale.numerator, 64), m**2) / scale.denominator",
        ),
        "a 32-bit shift": (PRICE, "2 ** (b % 32) * scale / m**2"),
        "cross products in 64 bits": (
            "winner = min(everyone, key=lambda i: (-bids[i], i))",
            "winner = 0\n        for i in everyone:\n"
            "            a, b = Fraction(bids[i]), Fraction(bids[winner])\n"
            "            left, right = a.numerator * b.denominator, b.numerator * a.denominator\n"
            "            if wrap(left, 64) > wrap(right, 64): winner = i",
        ),
    },
    "names": {
        "case folded": names_by("str.lower"),
        "trimmed": names_by("str.strip"),
        "normalised": names_by('(lambda s: unicodedata.normalize("NFC", s))'),
        "digits read as numbers": (
            NUMBER,
            "{a: int(a) % len(items) if a.isdigit() else j for j, a in enumerate(items)}",
        ),
        "escapes kept": ('"name": entry["name"]', '"name": json.dumps(entry["name"])[1:-1]'),
        "__proto__ lost": ("in amounts.items()}", 'in amounts.items() if name != "__proto__"}'),
    },
    "optional-keys": {
        f"{key} refused": before(
            'items = instance["items"]', f'if "{key}" in instance: return {{"error": "bad key"}}'
        )
        for key in ("version", "comment")
    },
    "additive": {
        "best item": (
            "return sum_over(values, bundle)",
            "return max([0] + [values.get(j, 0) for j in bundle])",
        ),
    },
    "unit-demand": {
        "sum": ("max((values.get(j, 0) for j in bundle), default=0)", "sum_over(values, bundle)"),
    },
    "xos": {
        "first clause": ('in bidder["clauses"]), default', 'in bidder["clauses"][:1]), default'),
        "last clause": ('in bidder["clauses"]), default', 'in bidder["clauses"][-1:]), default'),
        "best clause for each item": (
            'max((sum_over(clause, bundle) for clause in bidder["clauses"]), default=0)',
            'total(max([0] + [c.get(j, 0) for c in bidder["clauses"]]) for j in bundle)',
        ),
    },
    "budget-additive": {
        "no cap": ('min(bidder["budget"], sum_over(values, bundle))', "sum_over(values, bundle)"),
        "cap on each item": (
            'min(bidder["budget"], sum_over(values, bundle))',
            'total(min(bidder["budget"], values.get(j, 0)) for j in bundle)',
        ),
        "0 is no budget": ('min(bidder["budget"],', 'min(bidder["budget"] or 10**9,'),
        "max for min": ('min(bidder["budget"],', 'max(bidder["budget"],'),
    },
    "coverage": {
        "counted twice": (
            "covered = {element",
            "covered = [element",
            ".get(j, ())}",
            ".get(j, ())]",
        ),
        "unweighted": ('bidder["weights"][element] for', "1 for"),
        "all elements": ("element in covered)", 'element in (covered and bidder["weights"]))'),
    },
    "xor": {
        "bids added": ("max(inside, default=0)", "total(inside)"),
        "exact bundles only": ("set(items) <= set(bundle)", "set(items) == set(bundle)"),
        "any overlap": ("set(items) <= set(bundle)", "set(items) & set(bundle)"),
        "last bid on a bundle": (
            'worth in bidder["bids"] if',
            'worth in {tuple(b): v for b, v in bidder["bids"]}.items() if',
        ),
    },
}
