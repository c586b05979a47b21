"""From a subset of Python to terms; docs/subset.md lists the subset.

If CPython runs a translated call and it returns, the terms give what it returns. Of a call that
raises they say nothing. What cannot be modelled that way is refused with `Unsupported`.
"""
