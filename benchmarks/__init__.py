"""Measurements of xos-auction. They run from a checkout and are not installed."""
