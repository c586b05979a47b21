"""The `xos-verify` command."""
