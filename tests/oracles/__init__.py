"""Independent ledgers, from which the tests take their expected values. They share no code with the app."""
