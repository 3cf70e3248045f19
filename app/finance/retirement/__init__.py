"""Saving for retirement and spending in it, month by month."""
