"""What can be claimed: verdicts, properties and classes of valuations, in plain Python."""
