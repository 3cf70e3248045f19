"""What a page says, as plain data. Calculators make it, and `render` and the templates show it."""
