"""A loan: an agreement that is settled first, and then what happens to it, payment by payment."""
