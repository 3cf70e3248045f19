"""How to get the answer yourself: formulas and steps, a spreadsheet formula, and keystrokes."""
