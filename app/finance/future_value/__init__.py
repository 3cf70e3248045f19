"""The future value engine."""
