"""What `xos-auction run` prints for people."""
