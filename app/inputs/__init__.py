"""Between a query string and a Plan, in both directions."""
