"""Figures, labels, the answer’s sentence and the notes."""
