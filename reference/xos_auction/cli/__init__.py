"""The `xos-auction` command."""
