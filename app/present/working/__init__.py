"""The working shown under a result."""
