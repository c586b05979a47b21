"""What a port is held to: vectors, schemas, and the line protocol that compares two programs."""
