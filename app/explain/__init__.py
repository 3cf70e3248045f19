"""Why another tool gives a different answer."""
