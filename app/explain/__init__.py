"""The search for another tool's figure, and the weighing of doubt. It knows no calculator."""
