"""What `xos-auction` and `xos-verify` share: printing, ending, and the common options."""
